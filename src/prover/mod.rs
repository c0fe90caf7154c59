//! Untrusted search for certificates and counterexamples. A bug here may lose a proof, and cannot
//! make one.

mod budget;

pub mod arithmetic;
pub mod auto;
pub mod refute;
pub mod routines;
pub mod solver;

pub use budget::{Budget, Stop, interrupt, rationed};
