//! Why the kernel refused a step.

use super::Mismatch;
use crate::term::{Term, Var};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum KernelError {
    /// The law does not match.
    Mismatch(Mismatch),
    IllTyped(Term),
    NotAnEquation(Term),
    /// A premise is not the one that the rule needs.
    WrongPremise {
        expected: Term,
        found: Term,
    },
    NoSuchPlace(Term),
    /// A negative variable in this term pops through the target that was to be rewritten.
    PopsThroughTarget(Term),
    /// The term would mean something else where the variable stands.
    Captured {
        var: Var,
        value: Term,
    },
    /// A certificate does not show what it claims.
    BadCertificate,
    /// The variable must not occur in this term.
    NotFresh {
        var: Var,
        term: Term,
    },
}

impl From<Mismatch> for KernelError {
    fn from(mismatch: Mismatch) -> Self {
        KernelError::Mismatch(mismatch)
    }
}
