//! Random surroundings for a term or a theorem that stands in `NODE`.

use super::{Generator, Scope};
use crate::kernel::{Context, Guards, Theorem};
use crate::term::{Expr, Op, Quantifier, Term, Type};

impl Generator {
    pub fn context(&mut self, scope: &Scope) -> Context {
        match self.rng.u8(..7) {
            0 | 1 => Context::After(self.instr(scope, 1)),
            2 => Context::Old,
            3 | 4 => Context::From(self.path(self.node, scope)),
            5 => Context::Every(self.bound[0], self.sequence(scope, 0)),
            _ => Context::Given(self.boolean(scope, 1)),
        }
    }

    /// A term that has `child` as its child of the index given, unless it is ill-typed.
    pub fn parent(&mut self, child: Term, scope: &Scope) -> (Term, usize) {
        let (ty, test) = (child.ty(), self.boolean(scope, 1));
        let other = if Term::default_of(ty).is_some() { self.term(ty, scope, 0) } else { child };
        match (self.rng.u8(..12), ty) {
            (0..=2, _) => (child.after(self.instr(scope, 1)), 0),
            (3, _) => (child.old(), 0),
            (4..=6, _) => (self.path(self.node, scope).steps()[0].dot(child), 1),
            (7 | 8, Type::Boolean) => {
                let kind = self.pick(&[Quantifier::All, Quantifier::Some, Quantifier::First]);
                (
                    Term::new(Expr::Quantified(
                        kind,
                        self.bound[0],
                        self.sequence(scope, 0),
                        child,
                    )),
                    1,
                )
            }
            (9, Type::Boolean) => {
                let op = self.pick(&[Op::And, Op::Or, Op::Implies]);
                (Term::op(op, &[test, child]), 1)
            }
            (7..=9, Type::Ref(class)) if !matches!(child.expr(), Expr::Dot(..)) => {
                (child.dot(self.any_term(&scope.entering(class), 1)), 0)
            }
            (10, _) => (Term::if_else(test, child, other), 1),
            _ => (Term::if_else(test, other, child), 2),
        }
    }

    /// The theorem, used one level further out, if the kernel allows the context drawn.
    pub fn surround(&mut self, theorem: &Theorem, scope: &Scope) -> Option<Theorem> {
        match theorem.sides() {
            Ok((left, _)) if !self.one_in(4) => {
                let (parent, index) = self.parent(left, scope);
                let guards = self.pick(&[Guards::Use, Guards::Use, Guards::Ignore]);
                theorem.inside(parent, index, guards).ok()
            }
            _ => theorem.within(self.context(scope)).ok(),
        }
    }
}
