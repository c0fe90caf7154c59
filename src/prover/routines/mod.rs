//! Whole routines: their goals, the facts that their loops need, and their verdicts.

mod attempt;
mod candidates;
mod diagnosis;
mod hints;
mod inference;
mod loops;
mod outline;
mod plan;
mod proofs;
mod rules;
mod runs;
mod suspects;
mod values;
mod verdict;
mod verify;

#[cfg(test)]
mod tests;

pub use crate::kernel::routines::{Contract, Derivation, Duty, Extra, Origin, Premise, Subject};
pub use attempt::{Options, infer};
pub use loops::{LoopAt, called_in, functions_in, loops_of};
pub use outline::{Item, Line, outline};
pub use plan::{Facts, Obligation, Plan, fact_variables};
pub use proofs::{Proofs, group_of};
pub use rules::{call_rule, while_rule};
pub use verdict::{Hint, LoopState, Open, Standing, Verdict, Why};
pub use verify::{define, is_vacuous, verify};
