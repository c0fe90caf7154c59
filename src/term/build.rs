//! Short ways to make terms and to take them apart.

use num_bigint::BigInt;

use super::{Attr, Class, Component, Expr, Instr, ModelOp, Op, Quantifier, Term, Type, Var, Walk};

macro_rules! binary {
    ($($name:ident => $op:ident),* $(,)?) => {
        $(pub fn $name(self, other: Term) -> Term {
            Term::op(Op::$op, &[self, other])
        })*
    };
}

impl Term {
    pub fn int(value: impl Into<BigInt>) -> Term {
        Term::new(Expr::Int(&value.into()))
    }

    pub fn bool(value: bool) -> Term {
        Term::new(Expr::Bool(value))
    }

    pub fn void(class: Class) -> Term {
        Term::new(Expr::Void(class))
    }

    pub fn current(class: Class) -> Term {
        Term::new(Expr::Current(class))
    }

    pub fn var(var: Var) -> Term {
        Term::new(Expr::Var(var))
    }

    pub fn attr(attr: Attr) -> Term {
        Term::new(Expr::Attr(attr))
    }

    pub fn state(component: Component) -> Term {
        Term::new(Expr::State(component))
    }

    /// The value at which a variable of this type starts.
    pub fn default_of(ty: Type) -> Option<Term> {
        match ty {
            Type::Integer => Some(Term::int(0)),
            Type::Boolean => Some(Term::bool(false)),
            Type::Ref(class) => Some(Term::void(class)),
            Type::Sequence(element) => Some(Term::new(Expr::Empty(*element))),
            Type::Objects | Type::Map(..) | Type::Heap | Type::Invalid => None,
        }
    }

    pub fn op(op: Op, operands: &[Term]) -> Term {
        Term::new(Expr::Op(op, operands))
    }

    pub fn model(op: ModelOp, operands: &[Term]) -> Term {
        Term::op(Op::Model(op), operands)
    }

    binary! {
        and => And, or => Or, implies => Implies, equals => Eq, differs => Ne,
        less => Lt, at_most => Le, greater => Gt, at_least => Ge,
        plus => Add, minus => Sub, times => Mul,
        concat => Concat, member_of => Member, apart => Apart,
    }

    pub fn negated(self) -> Term {
        Term::op(Op::Not, &[self])
    }

    /// What [`Term::negated`] means, as a person would write it.
    pub fn opposite(self) -> Term {
        let Expr::Op(op, operands) = self.expr() else { return self.negated() };
        let pairs = [(Op::Eq, Op::Ne), (Op::Lt, Op::Ge), (Op::Le, Op::Gt)];
        match pairs.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]).find(|pair| pair.0 == op) {
            Some((_, other)) => Term::op(other, operands),
            None if op == Op::Not => operands[0],
            None => self.negated(),
        }
    }

    /// `a /= b` for `not a = b`, and the like; any other term as it is.
    pub fn plainly(self) -> Term {
        match self.expr() {
            Expr::Op(Op::Not, &[inner]) => inner.opposite(),
            _ => self,
        }
    }

    pub fn reversed(self) -> Term {
        Term::op(Op::Reverse, &[self])
    }

    pub fn count(self) -> Term {
        Term::op(Op::Count, &[self])
    }

    /// `<self>`.
    pub fn singleton(self) -> Term {
        Term::op(Op::List, &[self])
    }

    pub fn if_else(condition: Term, then: Term, otherwise: Term) -> Term {
        Term::op(Op::If, &[condition, then, otherwise])
    }

    /// The conjunction, or `True` for none.
    pub fn all_of(terms: impl IntoIterator<Item = Term>) -> Term {
        terms.into_iter().reduce(Term::and).unwrap_or_else(|| Term::bool(true))
    }

    pub fn for_all(var: Var, domain: Term, body: Term) -> Term {
        Term::new(Expr::Quantified(Quantifier::All, var, domain, body))
    }

    /// `self = Void`; invalid unless `self` is a reference.
    pub fn is_void(self) -> Term {
        self.equals(self.void_beside())
    }

    /// `self /= Void`; invalid unless `self` is a reference.
    pub fn attached(self) -> Term {
        self.differs(self.void_beside())
    }

    fn void_beside(self) -> Term {
        Term::void(self.ty().class().unwrap_or_else(Class::any))
    }

    pub fn old(self) -> Term {
        Term::new(Expr::Old(self))
    }

    /// `instr ; self`.
    pub fn after(self, instr: Instr) -> Term {
        Term::new(Expr::After(instr, self))
    }

    pub fn succeeds(instr: Instr) -> Term {
        Term::new(Expr::Succeeds(instr))
    }

    /// `{pre} instr {post}`.
    pub fn triple(pre: Term, instr: Instr, post: Term) -> Term {
        pre.implies(Term::succeeds(instr).and(post.after(instr)))
    }

    /// `self.tail`.
    pub fn dot(self, tail: Term) -> Term {
        Term::new(Expr::Dot(self, tail))
    }

    /// `self.tail`, without the `Current.` that a reader would leave out.
    pub fn follow(self, tail: Term) -> Term {
        match self.expr() {
            Expr::Current(_) if self.dot(tail).ty() != Type::Invalid => tail,
            _ => self.dot(tail),
        }
    }

    /// `self.∫link`, `self.⊗link` or `self.↓link`.
    pub fn walk(self, walk: Walk, link: Attr) -> Term {
        self.follow(Term::new(Expr::Walk(walk, link)))
    }

    /// `tail`, seen from the end of `steps`.
    pub fn along(steps: &[Term], tail: Term) -> Term {
        steps.iter().rev().fold(tail, |tail, step| step.dot(tail))
    }

    /// The parts between the dots. There is at least one.
    pub fn steps(self) -> Vec<Term> {
        let (mut steps, mut rest) = (Vec::new(), self);
        while let Expr::Dot(step, tail) = rest.expr() {
            steps.push(step);
            rest = tail;
        }
        steps.push(rest);
        steps
    }

    pub fn as_binary(self, op: Op) -> Option<(Term, Term)> {
        match self.expr() {
            Expr::Op(found, &[left, right]) if found == op => Some((left, right)),
            _ => None,
        }
    }

    pub fn as_equation(self) -> Option<(Term, Term)> {
        self.as_binary(Op::Eq)
    }

    /// The precondition, instruction and postcondition of [`Term::triple`].
    pub fn as_triple(self) -> Option<(Term, Instr, Term)> {
        let (pre, both) = self.as_binary(Op::Implies)?;
        let (succeeds, after) = both.as_binary(Op::And)?;
        match (succeeds.expr(), after.expr()) {
            (Expr::Succeeds(i), Expr::After(j, post)) if i == j => Some((pre, i, post)),
            _ => None,
        }
    }

    /// The operands of nested uses of a binary operator, left to right.
    pub fn flatten(self, op: Op) -> Vec<Term> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(term) = pending.pop() {
            match term.as_binary(op) {
                Some((left, right)) => pending.extend([right, left]),
                None => found.push(term),
            }
        }
        found
    }
}
