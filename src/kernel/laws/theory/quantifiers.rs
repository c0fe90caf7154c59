//! Instances and witnesses of quantifiers.

use super::before;
use crate::kernel::Parameter::{self, Reference, Shaped};
use crate::kernel::substitute;
use crate::term::{Expr, Quantifier, Term, Var};

pub(super) const QUANTIFIED: Parameter = Shaped("∀ c: s | P or ∃ c: s | P");

/// A `∀` or a `∃`, taken apart. An element is decisive if it breaks the one or fulfils the other.
pub struct Quantified {
    /// That there is a decisive element.
    settled: Term,
    pub var: Var,
    pub domain: Term,
    pub decisive: Term,
}

impl Quantified {
    pub fn of(term: Term) -> Option<Quantified> {
        let Expr::Quantified(kind, var, domain, body) = term.expr() else { return None };
        let (settled, decisive) = match kind {
            Quantifier::All => (term.negated(), body.negated()),
            Quantifier::Some => (term, body),
            Quantifier::First => return None,
        };
        Some(Quantified { settled, var, domain, decisive })
    }

    /// The first decisive element.
    pub fn witness(&self) -> Term {
        Term::new(Expr::Quantified(Quantifier::First, self.var, self.domain, self.decisive))
    }

    pub fn is_settled_by(&self, element: Term) -> Option<Term> {
        let decisive = substitute(self.decisive, &[(self.var, element)]).ok()?;
        Some(element.member_of(self.domain).and(decisive))
    }
}

facts! {
    "Quantifiers";

    INSTANCE (term: QUANTIFIED, element: Reference)
    "(∀ c: s | P) and e ∈ s implies P [e], and e ∈ s and P [e] implies (∃ c: s | P)",
    "A quantifier speaks of each element." => {
        let quantified = Quantified::of(term)?;
        quantified.is_settled_by(element)?.implies(quantified.settled)
    };

    WITNESS (term: QUANTIFIED)
    "a false ∀ or a true ∃ has an element that shows it",
    "The first such element serves as its name." => {
        let quantified = Quantified::of(term)?;
        quantified.settled.implies(quantified.is_settled_by(quantified.witness())?)
    };

    WITNESS_FIRST (term: QUANTIFIED, element: Reference)
    "no element that shows a ∀ false or a ∃ true comes before its witness",
    "This is induction: the claim may be assumed of all earlier elements." => {
        let quantified = Quantified::of(term)?;
        let no_earlier = before(quantified.domain, quantified.witness(), element);
        quantified.is_settled_by(element)?.implies(no_earlier)
    };
}
