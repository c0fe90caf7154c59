//! Instances and witnesses of quantifiers.

use crate::kernel::Parameter::{self, Reference, Shaped};
use crate::kernel::substitute;
use crate::term::{Expr, Quantifier, Term};

pub(super) const QUANTIFIED: Parameter = Shaped("∀ c: s | P or ∃ c: s | P");

/// An element is decisive if it alone settles the quantifier: it breaks `∀` or fulfils `∃`. Gives
/// that the quantifier is so settled, and that `element`, or else the first such one, is decisive.
fn settled(quantified: Term, element: Option<Term>) -> Option<(Term, Term)> {
    let Expr::Quantified(kind, var, domain, body) = quantified.expr() else { return None };
    let (settled, decisive) = match kind {
        Quantifier::All => (quantified.negated(), body.negated()),
        Quantifier::Some => (quantified, body),
        Quantifier::First => return None,
    };
    let first = || Term::new(Expr::Quantified(Quantifier::First, var, domain, decisive));
    let element = element.unwrap_or_else(first);
    Some((settled, element.member_of(domain).and(substitute(decisive, &[(var, element)]).ok()?)))
}

facts! {
    "Quantifiers";

    INSTANCE (quantified: QUANTIFIED, element: Reference)
        "(∀ c: s | P) and e ∈ s implies P [e], and e ∈ s and P [e] implies (∃ c: s | P)",
        "A quantifier speaks of each element."
        => settled(quantified, Some(element)).map(|(settled, decisive)| decisive.implies(settled))?;

    WITNESS (quantified: QUANTIFIED)
        "a false ∀ or a true ∃ has an element that shows it",
        "The first such element serves as its name."
        => settled(quantified, None).map(|(settled, decisive)| settled.implies(decisive))?;
}
