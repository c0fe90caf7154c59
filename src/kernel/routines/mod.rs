//! Loops, calls and contracts.
//!
//! One rule does the work. It follows a routine or a triple from its entry, and lists
//! [`Condition`]s that together imply its correctness: LOOP at each loop, CALL at each call, SAFE
//! elsewhere. Theorems of those conditions make a [`Derivation`], and derivations make a
//! [`Contract`]. A call's success is assumed only further down the path that makes the call, so
//! recursion is an induction on the run itself, and no contract can justify itself.

mod call;
mod condition;
mod contract;
mod entry;
mod frame;
mod subject;
mod walk;

#[cfg(test)]
pub(crate) mod tests;

pub use call::{Promise, at_call};
pub use condition::{Condition, Duty, Given, Origin, Premise};
pub use contract::{Conditions, Contract, Derivation};
pub use frame::FRAME_BY_TARGET;
pub use subject::{Extra, Subject, silent};

use super::laws::{Audience, Group};

pub static GROUPS: &[&Group] =
    &[&Group { title: "Calls", audience: Audience::Prover, laws: &[&FRAME_BY_TARGET] }];
