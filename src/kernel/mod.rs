//! The only maker of [`Theorem`]: laws, rewriting at a place, certificates, loops and contracts.
//!
//! It does no search and no I/O. Code outside may ask for any step; a wrong request is an error,
//! never a theorem.

mod context;
mod error;
mod law;
mod substitute;
mod theorem;

pub mod arithmetic;
pub mod certificate;
pub mod effects;
pub mod functions;
pub mod laws;
pub mod routines;

pub use context::{Context, Guards};
pub use error::KernelError;
pub use law::{Condition, Form, Instance, Law, Mismatch, Need, Parameter};
pub use substitute::substitute;
pub use theorem::{Assumption, Theorem};
