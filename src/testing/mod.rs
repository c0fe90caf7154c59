//! Seeded random programs, terms and worlds, and checks of theorems against the evaluator.
//!
//! Everything is drawn from a small vocabulary, so that aliasing, cycles and clashes of names are
//! the rule. `OBJCALC_EFFORT=100` makes the tests that ask [`rounds`] a hundred times as long.

mod contexts;
mod generator;
mod instrs;
mod laws;
mod models;
mod routines;
mod terms;
mod tests;
mod validity;
mod worlds;

pub use fastrand::Rng;
pub use generator::{Features, Generator, Scope};
pub use laws::{by_parameters, check_law};
pub use validity::{assert_valid, find_world, truth};
pub use worlds::Vocabulary;

pub fn rounds(usual: usize) -> usize {
    let effort = std::env::var("OBJCALC_EFFORT").ok().and_then(|text| text.parse().ok());
    usual * effort.unwrap_or(1)
}
