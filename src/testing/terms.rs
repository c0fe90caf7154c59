//! Random well-typed terms.

use super::{Generator, Scope};
use crate::term::{Attr, Class, Expr, Name, Op, Quantifier, Term, Type, Var, Walk};

impl Generator {
    /// A term of type `ty`, nested about `depth` deep.
    pub fn term(&mut self, ty: Type, scope: &Scope, depth: usize) -> Term {
        if matches!(ty, Type::Map(..) | Type::Heap) {
            return self.whole(ty, scope, depth);
        }
        let Some(inner) = depth.checked_sub(1).filter(|_| !self.one_in(6)) else {
            return self.leaf(ty, scope);
        };
        match self.rng.u8(..16) {
            0 | 1 if scope.allows_old => self.term(ty, scope, inner).old(),
            2 | 3 if scope.allows_instructions => {
                let instr = self.instr(scope, inner.min(1));
                self.term(ty, &scope.with_old(), inner).after(instr)
            }
            4..=6 => {
                let class = if self.one_in(5) { self.holder } else { self.node };
                let (path, there) = self.journey(class, scope);
                path.dot(self.term(ty, &there, inner))
            }
            7 => {
                let test = self.boolean(scope, inner);
                Term::if_else(test, self.term(ty, scope, inner), self.term(ty, scope, inner))
            }
            8..=10 if self.features.model && scope.allows_instructions => {
                self.modelled(ty, scope, inner).unwrap_or_else(|| self.leaf(ty, scope))
            }
            _ => self.operation(ty, scope, inner),
        }
    }

    pub fn boolean(&mut self, scope: &Scope, depth: usize) -> Term {
        self.term(Type::Boolean, scope, depth)
    }

    pub fn integer(&mut self, scope: &Scope, depth: usize) -> Term {
        self.term(Type::Integer, scope, depth)
    }

    /// A reference to a `NODE`.
    pub fn reference(&mut self, scope: &Scope, depth: usize) -> Term {
        self.term(Type::Ref(self.node), scope, depth)
    }

    /// A sequence of `NODE`s.
    pub fn sequence(&mut self, scope: &Scope, depth: usize) -> Term {
        self.term(Type::sequence_of(Type::Ref(self.node)), scope, depth)
    }

    pub fn any_term(&mut self, scope: &Scope, depth: usize) -> Term {
        let ty = self.any_type();
        self.term(ty, scope, depth)
    }

    /// A path to an object of `class`.
    pub fn path(&mut self, class: Class, scope: &Scope) -> Term {
        self.journey(class, scope).0
    }

    /// `p.∫a`, `p.⊗a` or `p.↓a`.
    pub fn walk(&mut self, walk: Walk, scope: &Scope) -> Term {
        self.path(self.node, scope).walk(walk, self.link())
    }

    pub fn any_walk(&mut self) -> Walk {
        self.pick(&[Walk::Integral, Walk::Integral, Walk::Acyclic, Walk::Depth])
    }

    /// An attribute of `class` with this type, if there is one.
    pub fn attribute(&mut self, class: Class, ty: Type) -> Option<Attr> {
        if class == self.node && ty == Type::Ref(class) {
            return Some(self.link());
        }
        class.attributes()?.iter().copied().find(|attr| attr.ty() == ty)
    }

    pub fn variable(&mut self, among: &[Var], ty: Type) -> Option<Var> {
        let fitting: Vec<Var> = among.iter().copied().filter(|var| var.ty() == ty).collect();
        self.rng.choice(fitting)
    }

    /// A path to an object of `class`, and the scope at its end.
    pub fn journey(&mut self, class: Class, scope: &Scope) -> (Term, Scope) {
        let (mut steps, mut there) = (Vec::new(), scope.clone());
        while steps.is_empty() || there.class() != class || self.one_in(4) {
            let wanted = if self.one_in(12) { self.holder } else { class };
            let named = self.variable(&scope.readable, Type::Ref(wanted));
            let step = match (self.rng.u8(..12), named, there.places.as_slice()) {
                (0, _, &[.., behind, _]) => Term::new(Expr::Back(Name::new("a"), behind)),
                (1, ..) if steps.is_empty() => Term::current(there.class()),
                (2..=6, Some(var), _) if steps.is_empty() => Term::var(var),
                _ => {
                    let direct = self.attribute(there.class(), Type::Ref(wanted));
                    let way =
                        direct.or_else(|| self.attribute(there.class(), Type::Ref(self.node)));
                    Term::attr(way.expect("each class has a field of type NODE"))
                }
            };
            match (step.expr(), step.ty()) {
                (Expr::Back(..), _) => drop(there.places.pop()),
                (Expr::Var(_) | Expr::Attr(_), Type::Ref(next)) => there.places.push(next),
                _ => {}
            }
            steps.push(step);
        }
        (Term::along(&steps[..steps.len() - 1], steps[steps.len() - 1]), there)
    }

    fn leaf(&mut self, ty: Type, scope: &Scope) -> Term {
        let named = self.variable(&scope.readable, ty).map(Term::var);
        let field = self.attribute(scope.class(), ty).map(Term::attr);
        let nodes = Type::sequence_of(Type::Ref(self.node));
        let drawn = match (self.rng.u8(..8), ty) {
            (_, Type::Objects) => Some(self.reach(scope, 0)),
            (1.., Type::Ref(class)) => Some(self.path(class, scope)),
            (0..=4, _) if ty == nodes => Some(self.walk(Walk::Integral, scope)),
            (0 | 1, Type::Integer) => Some(Term::int(self.rng.i64(0..4))),
            (0, Type::Boolean) => Some(Term::bool(true)),
            (2..=4, _) => field,
            (5.., _) => named,
            _ => None,
        };
        drawn.or(Term::default_of(ty)).expect("a type with a default value")
    }

    fn reach(&mut self, scope: &Scope, depth: usize) -> Term {
        let except = &[self.link()][..self.rng.usize(..2)];
        Term::new(Expr::Reach(self.reference(scope, depth), except))
    }

    /// A term whose top is an operator, a walk or a quantifier, where the type has one.
    pub fn operation(&mut self, ty: Type, scope: &Scope, depth: usize) -> Term {
        use Type::{Boolean, Integer, Objects, Ref, Sequence};
        let (node, choice) = (Ref(self.node), self.rng.u8(..12));
        let (nodes, compared) = (Type::sequence_of(node), self.any_type());
        let (op, operands) = match (ty, choice) {
            (Boolean, 0) => (Op::Not, vec![ty]),
            (Boolean, 1 | 2) => (self.pick(&[Op::And, Op::Or, Op::Implies]), vec![ty, ty]),
            (Boolean, 3..=5) => (self.pick(&[Op::Eq, Op::Ne]), vec![compared, compared]),
            (Boolean, 6) => (self.pick(&[Op::Lt, Op::Le, Op::Gt, Op::Ge]), vec![Integer, Integer]),
            (Boolean, 7) => (Op::Member, vec![node, self.pick(&[nodes, nodes, Objects])]),
            (Boolean, 8) => {
                let sides = [node, node, nodes, nodes, Objects];
                (Op::Apart, vec![self.pick(&sides), self.pick(&sides)])
            }
            (Boolean, 9) => return self.walk(Walk::Acyclic, scope),
            (Boolean, 10) if scope.allows_instructions => {
                return Term::succeeds(self.instr(scope, depth.min(1)));
            }
            (Boolean, _) => {
                let kind = self.pick(&[Quantifier::All, Quantifier::Some]);
                let element = self.pick(&[node, node, Integer]);
                return self.quantified(kind, element, scope, depth);
            }
            (Integer, 0) => (self.pick(&[Op::Neg, Op::Apply(self.function)]), vec![ty]),
            (Integer, 1 | 2) => (Op::Count, vec![nodes]),
            (Integer, 3) => return self.walk(Walk::Depth, scope),
            (Integer, 4..=6) => (self.pick(&[Op::Mul, Op::Div, Op::Mod]), vec![ty, ty]),
            (Integer, _) => (self.pick(&[Op::Add, Op::Sub]), vec![ty, ty]),
            (Sequence(Integer), 0..=4) => (Op::Range, vec![Integer, Integer]),
            (Sequence(_), 0..=2 | 5) => (Op::Concat, vec![ty, ty]),
            (Sequence(_), 3 | 4 | 6 | 7) => (Op::Reverse, vec![ty]),
            (Sequence(element), _) => (Op::List, vec![*element; self.pick(&[1, 1, 2, 3])]),
            (Objects, _) => return self.reach(scope, depth),
            (_, 0..=2) if ty == node => {
                let (start, link) = (self.path(self.node, scope), self.link());
                return Term::new(Expr::Power(start, link, self.integer(scope, depth.min(1))));
            }
            _ => return self.leaf(ty, scope),
        };
        let operands: Vec<_> = operands.into_iter().map(|ty| self.term(ty, scope, depth)).collect();
        Term::op(op, &operands)
    }

    pub fn quantified(&mut self, kind: Quantifier, of: Type, scope: &Scope, depth: usize) -> Term {
        let names = if of == Type::Integer { ["k", "j"] } else { ["o", "p"] };
        let var = Var::bound(Name::new(self.pick(&names)), of);
        let domain = self.term(Type::sequence_of(of), scope, depth.min(1));
        let inner = scope.with(var).with(var);
        Term::new(Expr::Quantified(kind, var, domain, self.boolean(&inner, depth.max(1))))
    }
}
