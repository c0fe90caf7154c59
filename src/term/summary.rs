//! What each node caches about itself: its type, and what its value depends on.
//!
//! The kernel relies on this for typing, so it need not trust the type checker's output.

use super::intern::keep;
use super::{
    Assertion, Attr, Call, Class, Component, Expr, Instr, Loop, Quantifier, RoutineKind, Stmt,
    Target, Term, Type, Var, VarKind, Walk,
};

/// The class needed at the current place, at the one behind it, and so on.
type Places = &'static [Option<Class>];

#[derive(Clone, Copy)]
pub struct Summary {
    places: Places,
    /// A filter over the variables that occur.
    variables: u64,
    size: u32,
    stamp: u32,
    has_old: bool,
    runs: bool,
    reads_state: bool,
}

impl Summary {
    pub const EMPTY: Summary = Summary {
        places: &[],
        variables: 0,
        size: 1,
        stamp: 0,
        has_old: false,
        runs: false,
        reads_state: false,
    };

    fn at(places: &[Option<Class>]) -> Summary {
        Summary { places: keep(places), ..Summary::EMPTY }
    }

    fn of_var(var: Var) -> Summary {
        Summary {
            variables: var.bit(),
            stamp: var.stamp(),
            reads_state: var.kind() == VarKind::Local,
            ..Summary::EMPTY
        }
    }

    fn reading(self) -> Summary {
        Summary { reads_state: true, ..self }
    }

    fn running(self) -> Summary {
        Summary { runs: true, has_old: false, ..self.reading() }
    }

    fn join(self, other: Summary) -> Option<Summary> {
        Some(Summary {
            places: join_places(self.places, other.places)?,
            variables: self.variables | other.variables,
            size: self.size.saturating_add(other.size),
            stamp: self.stamp.max(other.stamp),
            has_old: self.has_old || other.has_old,
            runs: self.runs || other.runs,
            reads_state: self.reads_state || other.reads_state,
        })
    }

    fn of_terms(terms: &[Term]) -> Option<Summary> {
        terms.iter().try_fold(Summary::EMPTY, |summary, term| {
            require(term.ty() != Type::Invalid)?;
            summary.join(*term.summary())
        })
    }

    /// Outside its assertions, an instruction holds no `old` and no `;`.
    fn of_operands(terms: &[Term]) -> Option<Summary> {
        Summary::of_terms(terms).filter(|summary| !summary.has_old && !summary.runs)
    }

    fn of_assertions(assertions: &[Assertion]) -> Option<Summary> {
        Summary::of_terms(&assertions.iter().map(|a| a.term).collect::<Vec<_>>())
    }

    fn with(self, instr: Instr) -> Option<Summary> {
        self.join(*instr.summary()?)
    }

    fn of_target(target: Target) -> Option<Summary> {
        require(!matches!(target, Target::Local(var) if var.kind() == VarKind::Bound))?;
        Summary::of_terms(&[target.term()])
    }

    fn of_field(attr: Attr) -> Option<Summary> {
        require(attr.class().attributes().is_none_or(|all| all.contains(&attr)))?;
        Some(Summary::at(&[Some(attr.class())]).reading())
    }

    fn of_dot(step: Term, tail: Term) -> Option<Summary> {
        let class = step.ty().class()?;
        let inner = Summary::of_terms(&[tail])?;
        require(!matches!(inner.places, [Some(needed), ..] if *needed != class))?;
        let places = match step.expr() {
            Expr::Current(_) => inner.places,
            Expr::Back(..) => keep(&[&[None], inner.places].concat()),
            _ => inner.places.get(1..).unwrap_or_default(),
        };
        step.summary().join(Summary { places, ..inner })
    }

    pub fn of_expr(expr: Expr<'_>) -> Option<(Type, Summary)> {
        Some(match expr {
            Expr::Int(_) => (Type::Integer, Summary::EMPTY),
            Expr::Bool(_) => (Type::Boolean, Summary::EMPTY),
            Expr::Void(class) => (Type::Ref(class), Summary::EMPTY),
            Expr::Empty(element) => (Type::sequence_of(element), Summary::EMPTY),
            Expr::Var(var) => (var.ty(), Summary::of_var(var)),
            Expr::Current(class) => (Type::Ref(class), Summary::at(&[Some(class)])),
            Expr::Back(_, class) => (Type::Ref(class), Summary::at(&[None, Some(class)])),
            Expr::Attr(attr) => (attr.ty(), Summary::of_field(attr)?),
            Expr::Walk(walk, link) => {
                require(link.is_link())?;
                let ty = match walk {
                    Walk::Integral => Type::sequence_of(link.ty()),
                    Walk::Acyclic => Type::Boolean,
                    Walk::Depth => Type::Integer,
                };
                (ty, Summary::of_field(link)?)
            }
            Expr::Power(start, link, count) => {
                require(link.is_link() && start.ty() == link.ty() && count.ty() == Type::Integer)?;
                Summary::of_field(link)?;
                (link.ty(), Summary::of_terms(&[start, count])?.reading())
            }
            Expr::Reach(start, _) => {
                start.ty().class()?;
                (Type::Objects, Summary::of_terms(&[start])?.reading())
            }
            Expr::Dot(step, tail) => (tail.ty(), Summary::of_dot(step, tail)?),
            Expr::Old(inner) => {
                (inner.ty(), Summary { has_old: true, ..Summary::of_terms(&[inner])? })
            }
            Expr::After(instr, inner) => {
                (inner.ty(), Summary::of_terms(&[inner])?.with(instr)?.running())
            }
            Expr::Succeeds(instr) => (Type::Boolean, Summary::EMPTY.with(instr)?.running()),
            Expr::Op(op, operands) => (op.result(operands)?, Summary::of_terms(operands)?),
            Expr::Quantified(kind, var, domain, body) => {
                require(var.kind() == VarKind::Bound && body.ty() == Type::Boolean)?;
                require(domain.ty().element() == Some(var.ty()))?;
                let ty = if kind == Quantifier::First { var.ty() } else { Type::Boolean };
                (ty, Summary::of_terms(&[Term::var(var), domain, body])?)
            }
            Expr::State(component) => {
                let ty = match component {
                    Component::Field(attr) => {
                        Summary::of_field(attr)?;
                        Type::map(attr.class(), attr.ty())
                    }
                    Component::InUse(class) => Type::map(class, Type::Boolean),
                    Component::Heap => Type::Heap,
                    Component::WellFormed => Type::Boolean,
                };
                (ty, Summary::EMPTY.reading())
            }
        })
    }

    fn of_call(call: Call<'_>) -> Option<Summary> {
        let signature = call.routine.signature();
        let formals = signature.formals.iter().map(|formal| formal.ty());
        require(signature.kind == RoutineKind::Feature)?;
        require(formals.eq(call.arguments.iter().map(|argument| argument.ty())))?;
        require(call.result.map(Target::ty) == signature.result.map(Var::ty))?;
        let target = call.target.unwrap_or(Term::current(signature.class));
        require(target.ty() == Type::Ref(signature.class))?;
        let read = Summary::of_operands(&[&[target], call.arguments].concat())?;
        read.join(call.result.map_or(Some(Summary::EMPTY), Summary::of_target)?)
    }

    pub fn of_stmt(stmt: Stmt<'_>) -> Option<Summary> {
        match stmt {
            Stmt::Skip => Some(Summary::EMPTY),
            Stmt::Seq(first, second) => first.summary()?.with(second),
            Stmt::Assign(target, value) => {
                require(target.ty() == value.ty())?;
                Summary::of_target(target)?.join(Summary::of_operands(&[value])?)
            }
            Stmt::Call(call) => Summary::of_call(call),
            Stmt::Create(target) => target.ty().class().and(Summary::of_target(target)),
            Stmt::If(condition, then, otherwise) => {
                require(condition.ty() == Type::Boolean)?;
                Summary::of_operands(&[condition])?.with(then)?.with(otherwise)
            }
            Stmt::Loop(Loop { from, invariants, exit, body, variant }) => {
                require(exit.ty() == Type::Boolean)?;
                require(variant.is_none_or(|variant| variant.ty() == Type::Integer))?;
                let code = Summary::of_operands(&[exit])?.with(from)?.with(body)?;
                code.join(Summary::of_assertions(invariants)?)?
                    .join(Summary::of_terms(variant.as_slice())?)
            }
            Stmt::Check(assertions) => {
                require(assertions.iter().all(|a| a.term.ty() == Type::Boolean))?;
                Summary::of_assertions(assertions)
            }
            Stmt::Cut(left, right) => {
                require(left.ty().holds_objects() && right.ty().holds_objects())?;
                Summary::of_terms(&[left, right])
            }
        }
    }

    pub fn may_mention(&self, var: Var) -> bool {
        self.variables & var.bit() != 0
    }
}

fn require(holds: bool) -> Option<()> {
    holds.then_some(())
}

fn join_places(a: Places, b: Places) -> Option<Places> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let pairs = || long.iter().zip(short);
    if pairs().all(|(l, s)| s.is_none() || l == s) {
        return Some(long);
    }
    require(pairs().all(|(l, s)| l.is_none() || s.is_none() || l == s))?;
    let joined = pairs().map(|(l, s)| l.or(*s)).chain(long[short.len()..].iter().copied());
    Some(joined.collect::<Vec<_>>().leak())
}

impl Term {
    /// Whether an `old` in it belongs to a `;` outside it.
    pub fn has_old(self) -> bool {
        self.summary().has_old
    }

    /// Whether it holds an instruction.
    pub fn runs(self) -> bool {
        self.summary().runs
    }

    /// Whether it has the same value in every state. It may still depend on the place.
    pub fn is_stateless(self) -> bool {
        !self.summary().reads_state
    }

    /// Whether it has the same value at every place. It may still depend on the state.
    pub fn is_placeless(self) -> bool {
        self.summary().places.is_empty()
    }

    /// Whether it means the same everywhere: it is made of constants and bound variables.
    pub fn is_rigid(self) -> bool {
        self.is_stateless() && self.is_placeless() && !self.has_old()
    }

    /// Whether a negative variable in it pops the place where it is evaluated.
    pub fn escapes(self) -> bool {
        self.summary().places.len() > 1
    }

    /// The class of the current object, if the value depends on that object.
    pub fn current_class(self) -> Option<Class> {
        self.summary().places.first().copied().flatten()
    }

    /// The highest stamp of a variable in it.
    pub fn stamp(self) -> u32 {
        self.summary().stamp
    }

    /// About the number of nodes when it is written out without sharing, up to `u32::MAX`.
    pub fn size(self) -> u32 {
        self.summary().size
    }
}

impl Instr {
    pub fn is_valid(self) -> bool {
        self.summary().is_some()
    }

    /// Whether one of its assertions speaks of the routine's entry.
    pub fn has_old(self) -> bool {
        self.summary().is_some_and(|summary| summary.has_old)
    }
}
