//! Using a theorem inside a term.
//!
//! A hypothesis speaks of the state and the object where its theorem is used. So when the theorem
//! moves outward through `i ;`, `old`, `x.( )` or a quantifier, each hypothesis moves with it. That
//! one rule makes conditions travel, and keeps a goal's own hypotheses at the start state.

use super::theorem::expect;
use super::{KernelError, Theorem};
use crate::term::{Expr, Instr, Op, Term, Var};

/// One level of a term around a hole, as far as it matters to a claim made in the hole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Context {
    /// `i ; □`
    After(Instr),
    /// `old □`
    Old,
    /// `x.(□)`
    From(Term),
    /// `∀ v: s | □`
    Every(Var, Term),
    /// `P implies □`
    Given(Term),
}

/// Whether a condition under `P implies □`, `P and □`, `P or □` or a branch of `if` need hold only
/// when the hole is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guards {
    Use,
    Ignore,
}

impl Context {
    /// What surrounds the child of `parent` with this index, if that changes what a claim there means.
    pub fn of(parent: Term, index: usize, guards: Guards) -> Option<Context> {
        match (parent.expr(), index) {
            (Expr::After(instr, _), 0) => Some(Context::After(instr)),
            (Expr::Old(_), 0) => Some(Context::Old),
            (Expr::Dot(step, _), 1) => Some(Context::From(step)),
            (Expr::Quantified(_, var, domain, _), 1) => Some(Context::Every(var, domain)),
            _ if guards == Guards::Ignore => None,
            (Expr::Op(Op::And | Op::Implies | Op::If, &[guard, ..]), 1) => {
                Some(Context::Given(guard))
            }
            (Expr::Op(Op::Or, &[guard, _]), 1) | (Expr::Op(Op::If, &[guard, ..]), 2) => {
                Some(Context::Given(guard.negated()))
            }
            _ => None,
        }
    }

    pub fn around(self, inner: Term) -> Term {
        match self {
            Context::After(instr) => inner.after(instr),
            Context::Old => inner.old(),
            Context::From(step) => step.dot(inner),
            Context::Every(var, domain) => Term::for_all(var, domain, inner),
            Context::Given(guard) => guard.implies(inner),
        }
    }

    /// What must hold outside for `condition` to hold in the hole, or `None` if nothing must.
    pub fn outward(self, condition: Term) -> Option<Term> {
        match self {
            Context::Given(guard) if condition == guard => None,
            Context::Every(var, _) if !condition.mentions(var) => Some(condition),
            Context::Every(var, domain)
                if condition == Term::var(var).member_of(domain) && !domain.mentions(var) =>
            {
                None
            }
            _ => Some(self.around(condition)),
        }
    }
}

impl Theorem {
    /// From `H ⊢ P`, `context [H] ⊢ context [P]`.
    pub(crate) fn within(&self, context: Context) -> Result<Theorem, KernelError> {
        self.moved_out(Some(context), context.around(self.claim()))
    }

    /// From `e = f`, the equation between `parent`, whose child `index` is `e`, and `parent` with
    /// `f` there.
    pub(crate) fn inside(
        &self,
        parent: Term,
        index: usize,
        guards: Guards,
    ) -> Result<Theorem, KernelError> {
        let (from, to) = self.sides()?;
        let mut children = parent.children();
        expect(*children.get(index).ok_or(KernelError::NoSuchPlace(parent))?, from)?;
        if let (Expr::Dot(_, tail), 0) = (parent.expr(), index) {
            return self.followed_by(tail);
        }
        children[index] = to;
        let claim = parent.equals(parent.with_children(&children));
        self.moved_out(Context::of(parent, index, guards), claim)
    }

    /// From `p = q`, `p.tail = q.tail`. Equal targets may differ on the way back.
    pub(crate) fn followed_by(&self, tail: Term) -> Result<Theorem, KernelError> {
        let (from, to) = self.sides()?;
        if tail.escapes() {
            return Err(KernelError::PopsThroughTarget(tail));
        }
        self.moved_out(None, from.dot(tail).equals(to.dot(tail)))
    }

    fn moved_out(&self, context: Option<Context>, claim: Term) -> Result<Theorem, KernelError> {
        let moved = |&inner: &Term| context.map_or(Some(inner), |c| c.outward(inner));
        Theorem::derive(self.hypotheses().iter().filter_map(moved), claim, [self])
    }
}
