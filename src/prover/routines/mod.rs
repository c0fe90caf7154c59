//! Whole routines: their goals, the facts that their loops need, and their verdicts.

mod candidates;
mod diagnosis;
mod inference;
mod loops;
mod outline;
mod plan;
mod proofs;
mod rules;
mod runs;
mod values;
mod verdict;
mod verify;

#[cfg(test)]
mod tests;

pub use crate::kernel::routines::{Contract, Derivation, Duty, Extra, Origin, Premise, Subject};
pub use loops::{LoopAt, loops_of};
pub use outline::{Item, Line, outline};
pub use plan::{Facts, Hypothesis, Obligation, Plan, fact_variables};
pub use proofs::{Proofs, group_of};
pub use rules::{call_rule, while_rule};
pub use verdict::{Hint, Open, Standing, Verdict, Why};
pub use verify::{Options, Proposer, define, infer, verify};
