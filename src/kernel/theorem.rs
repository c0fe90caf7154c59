//! Theorems, and the rules of logic that do not depend on the form of a term.

use std::rc::Rc;

use super::KernelError;
use crate::term::{Expr, IndexSet, Instr, Name, Op, Routine, Term, Type, Var, VarKind};

/// Something that a theorem rests on and that nobody proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assumption {
    /// A goal of the proof with this name was admitted.
    Admitted(Name),
    /// This loop, which has no variant, ends.
    LoopEnds(Instr),
    /// This recursive routine, which has no variant, ends.
    RecursionEnds(Routine),
}

/// Says that wherever its hypotheses hold, so does its claim: in every state and old state, at
/// every stack of places, for all values of its bound variables. `Current` may be `Void` there.
#[derive(Clone, Debug)]
pub struct Theorem {
    claim: Term,
    /// `None` for none: most theorems have neither, and so need no allocation.
    support: Option<Rc<Support>>,
}

#[derive(Debug)]
struct Support {
    hypotheses: Vec<Term>,
    assumptions: Vec<Assumption>,
}

type Derived = Result<Theorem, KernelError>;

impl Theorem {
    /// The one constructor. The result inherits the assumptions of `premises`, and no hypotheses.
    pub(super) fn derive<'a>(
        hypotheses: impl IntoIterator<Item = Term>,
        claim: Term,
        premises: impl IntoIterator<Item = &'a Theorem>,
    ) -> Derived {
        let inherited = premises.into_iter().flat_map(Theorem::assumptions);
        Theorem::assuming(hypotheses, claim, inherited.copied())
    }

    pub(super) fn assuming(
        hypotheses: impl IntoIterator<Item = Term>,
        claim: Term,
        assumptions: impl IntoIterator<Item = Assumption>,
    ) -> Derived {
        let hypotheses = Vec::from_iter(IndexSet::from_iter(hypotheses));
        let assumptions = Vec::from_iter(IndexSet::from_iter(assumptions));
        // As one term, so that all parts must also agree on the classes of the places.
        let whole = hypotheses.iter().fold(claim, |whole, h| h.implies(whole));
        if whole.ty() != Type::Boolean {
            return Err(KernelError::IllTyped(whole));
        }
        let supported = !hypotheses.is_empty() || !assumptions.is_empty();
        let support = supported.then(|| Rc::new(Support { hypotheses, assumptions }));
        Ok(Theorem { claim, support })
    }

    /// `claim`, under the hypotheses of all `premises`.
    pub(super) fn from_all(premises: &[&Theorem], claim: Term) -> Derived {
        let hypotheses = premises.iter().flat_map(|premise| premise.hypotheses());
        Theorem::derive(hypotheses.copied(), claim, premises.iter().copied())
    }

    pub(crate) fn claim(&self) -> Term {
        self.claim
    }

    pub(crate) fn hypotheses(&self) -> &[Term] {
        self.support.as_ref().map_or(&[], |support| &support.hypotheses)
    }

    pub(crate) fn assumptions(&self) -> &[Assumption] {
        self.support.as_ref().map_or(&[], |support| &support.assumptions)
    }

    pub(crate) fn sides(&self) -> Result<(Term, Term), KernelError> {
        self.claim.as_equation().ok_or(KernelError::NotAnEquation(self.claim))
    }

    pub(super) fn hypotheses_but(&self, dropped: Term) -> impl Iterator<Item = Term> {
        self.hypotheses().iter().copied().filter(move |h| *h != dropped)
    }

    /// `P ⊢ P`.
    pub(crate) fn assume(claim: Term) -> Derived {
        Theorem::derive([claim], claim, [])
    }

    /// Any claim at all, marked for good as admitted in the proof `name`.
    pub(crate) fn admit(hypotheses: &[Term], claim: Term, name: Name) -> Derived {
        Theorem::assuming(hypotheses.iter().copied(), claim, [Assumption::Admitted(name)])
    }

    /// `⊢ True`.
    pub(crate) fn truth() -> Theorem {
        Theorem { claim: Term::bool(true), support: None }
    }

    /// `⊢ e = e`.
    pub(crate) fn reflexive(term: Term) -> Derived {
        Theorem::derive([], term.equals(term), [])
    }

    /// From `e = f`, `f = e`.
    pub(crate) fn symmetric(&self) -> Derived {
        let (left, right) = self.sides()?;
        Ok(Theorem { claim: right.equals(left), support: self.support.clone() })
    }

    /// From `e = f` and `f = g`, `e = g`.
    pub(crate) fn then(&self, next: &Theorem) -> Derived {
        let ((left, middle), (start, right)) = (self.sides()?, next.sides()?);
        expect(middle, start)?;
        Theorem::from_all(&[self, next], left.equals(right))
    }

    /// From `P = Q` or `P implies Q`, and `P`, `Q`.
    pub(crate) fn applied_to(&self, premise: &Theorem) -> Derived {
        let (left, right) = self.claim.as_binary(Op::Implies).map_or_else(|| self.sides(), Ok)?;
        expect(left, premise.claim)?;
        Theorem::from_all(&[self, premise], right)
    }

    /// Replaces the hypothesis that `lemma` proves by the hypotheses of `lemma`.
    pub(crate) fn using(&self, lemma: &Theorem) -> Derived {
        if !self.hypotheses().contains(&lemma.claim) {
            return Ok(self.clone());
        }
        let kept = self.hypotheses_but(lemma.claim);
        let hypotheses = kept.chain(lemma.hypotheses().iter().copied());
        Theorem::derive(hypotheses, self.claim, [self, lemma])
    }

    /// From `P ⊢ Q`, `⊢ P implies Q`.
    pub(crate) fn discharge(&self, hypothesis: Term) -> Derived {
        Theorem::derive(self.hypotheses_but(hypothesis), hypothesis.implies(self.claim), [self])
    }

    /// From `P ⊢ R` and `not P ⊢ R`, `R`.
    pub(crate) fn by_cases(case: Term, if_true: &Theorem, if_false: &Theorem) -> Derived {
        expect(if_true.claim, if_false.claim)?;
        let hypotheses =
            if_true.hypotheses_but(case).chain(if_false.hypotheses_but(case.negated()));
        Theorem::derive(hypotheses, if_true.claim, [if_true, if_false])
    }

    /// Drops the hypothesis `v = value`, where the bound variable `v` occurs nowhere else: it only
    /// gave the value a name that means the same everywhere.
    pub(crate) fn forget(&self, var: Var, value: Term) -> Derived {
        let naming = Term::var(var).equals(value);
        fresh(var, self.hypotheses_but(naming).chain([self.claim, value]))?;
        Theorem::derive(self.hypotheses_but(naming), self.claim, [self])
    }

    /// What strong induction on the bound variable `n` may assume: `∀ k: 0 .. n - 1 | claim (k)`.
    pub(crate) fn induction_hypothesis(n: Var, claim: Term) -> Result<Term, KernelError> {
        let stamp = claim.stamp().max(n.stamp()).checked_add(1);
        let stamp = stamp.ok_or(KernelError::NotFresh { var: n, term: claim })?;
        let k = Var::new(VarKind::Bound, n.name(), n.ty(), stamp);
        let below = Term::op(Op::Range, &[Term::int(0), Term::var(n).minus(Term::int(1))]);
        Ok(Term::for_all(k, below, super::substitute(claim, &[(n, Term::var(k))])?))
    }

    /// Drops the [`Theorem::induction_hypothesis`], if no other hypothesis speaks of `n`.
    pub(crate) fn by_induction(&self, n: Var) -> Derived {
        let smaller = Theorem::induction_hypothesis(n, self.claim)?;
        fresh(n, self.hypotheses_but(smaller))?;
        Theorem::derive(self.hypotheses_but(smaller), self.claim, [self])
    }

    /// From `e1 = f1`, …, `en = fn`, the equation between an operator's two applications.
    pub(crate) fn congruent(op: Op, operands: &[&Theorem]) -> Derived {
        let sides: Result<(Vec<_>, Vec<_>), _> = operands.iter().map(|eq| eq.sides()).collect();
        let (left, right) = sides?;
        Theorem::from_all(operands, Term::op(op, &left).equals(Term::op(op, &right)))
    }
}

pub(super) fn expect(expected: Term, found: Term) -> Result<(), KernelError> {
    if expected == found { Ok(()) } else { Err(KernelError::WrongPremise { expected, found }) }
}

/// Checks that `var` is a bound variable that none of `terms` mentions.
pub(super) fn fresh(var: Var, terms: impl IntoIterator<Item = Term>) -> Result<(), KernelError> {
    let local = (var.kind() == VarKind::Local).then(|| Term::new(Expr::Var(var)));
    match local.or_else(|| terms.into_iter().find(|term| term.mentions(var))) {
        Some(term) => Err(KernelError::NotFresh { var, term }),
        None => Ok(()),
    }
}
