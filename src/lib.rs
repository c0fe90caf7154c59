//! A proof shell for Bertrand Meyer's Calculus of Object Programs.

mod stack;

mod syntax;

mod term;

mod eval;

mod kernel;

mod prover;

mod alias;

mod tactic;

mod session;

mod view;

mod shell;

mod course;

mod cli;

pub use cli::run;

#[cfg(any(fuzzing, test))]
pub mod fuzzing;

#[cfg(test)]
mod testing;
