//! Checks certificates about integers.
//!
//! Terms become polynomials over the subterms that arithmetic does not look into. A certificate
//! derives constraints on polynomials, line by line, until one is plainly false.

mod certificate;
mod division;
mod polynomial;
mod ring;

#[cfg(test)]
pub mod tests;

pub use certificate::{Constraint, Line, Relation, Step};
pub use division::DIVISION;
pub use polynomial::{Monomial, Polynomial, floor};
pub use ring::{Ring, is_huge};

use super::laws::Group;

pub static GROUPS: &[&Group] = &[&DIVISION];
