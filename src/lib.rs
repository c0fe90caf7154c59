//! A proof shell for Bertrand Meyer's Calculus of Object Programs.
//!
//! The crate is the `objcalc` command: [`run`] is its only public item.

mod alias;
mod cli;
mod course;
mod eval;
mod kernel;
mod prover;
mod session;
mod shell;
mod stack;
mod syntax;
mod tactic;
mod term;
mod view;

pub use cli::run;

#[cfg(any(fuzzing, test))]
pub mod fuzzing;

#[cfg(test)]
mod testing;
