//! Decides whether some comparisons of integers can hold together.
//!
//! Equations are solved and substituted, and what is left is solved as if it were linear. Where
//! that solution gets a product or a division wrong, the search adds a fact that rules it out, or
//! splits into cases. The kernel checks each refutation, and each model is computed and tried.

mod bounds;

mod division;
mod fact;
mod fold;
mod linear;
mod model;
mod products;
mod search;
mod system;

#[cfg(test)]
mod tests;

pub use fold::{fold, term_of};
pub use model::Model;

use super::{Budget, Stop};
use crate::kernel::Theorem;
use crate::kernel::arithmetic::Ring;
use crate::term::{Expr, Op, Term, Type};

#[derive(Debug)]
pub enum Answer {
    /// `False`, under some of the literals. Once in a search it may be under other hypotheses
    /// too, about the objects whose fields the literals read.
    Conflict(Theorem),
    /// All the literals hold in it.
    Model(Model),
    /// Neither was found. This is the closest guess.
    Unknown(Model),
}

/// What one search keeps between its questions.
#[derive(Default)]
pub struct Arithmetic {
    ring: Ring,
    laws: division::Instances,
}

impl Arithmetic {
    /// Each literal is a comparison of integers with its truth value.
    pub fn check(
        &mut self,
        literals: &[(Term, bool)],
        budget: &mut Budget,
    ) -> Result<Answer, Stop> {
        search::run(self, literals, budget)
    }
}

pub fn is_comparison(term: Term) -> bool {
    matches!(term.expr(), Expr::Op(Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge, [left, _])
        if left.ty() == Type::Integer)
}

/// Whether arithmetic looks into this term. Any other integer term is an unknown.
pub fn is_interpreted(term: Term) -> bool {
    matches!(
        term.expr(),
        Expr::Int(_) | Expr::Op(Op::Neg | Op::Add | Op::Sub | Op::Mul | Op::Div | Op::Mod, _)
    )
}
