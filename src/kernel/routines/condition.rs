//! What must be proved of a routine, and why each hypothesis may be used.

use crate::eval::Spot;
use crate::term::{Attr, Routine, Term};

/// Loops are numbered from 0 in the order of the text. A loop's invariants are numbered with the
/// written ones first, then those of its [`super::Extra`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Duty {
    /// No `Void` is followed or called, and nothing is divided by 0.
    Safe,
    /// A long run of statements succeeds.
    Succeeds,
    /// A clause of a callee's `require`.
    Require(Routine, usize),
    /// A clause of a `check`, or a `cut`.
    Check,
    Initially {
        of: usize,
        invariant: usize,
    },
    Kept {
        of: usize,
        invariant: usize,
    },
    VariantBounded {
        of: usize,
    },
    VariantDecreases {
        of: usize,
    },
    RecursionBounded,
    RecursionDecreases,
    Ensure(usize),
    /// The attribute changes on no object that `modify` leaves out.
    Modify(Attr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Premise {
    /// One of the [`super::silent`] hypotheses.
    Silent,
    Require(usize),
    /// A local starts at its default value.
    Default,
    /// A bound variable holds an earlier value.
    Named,
    /// About a [`super::subject::Bystander`].
    Bystander,
    Invariant {
        of: usize,
        invariant: usize,
    },
    Exit {
        of: usize,
    },
    NoExit {
        of: usize,
    },
    Branch,
    /// An earlier `check` or `cut` held.
    Checked,
    /// An earlier call succeeded.
    Succeeded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Given {
    pub premise: Premise,
    pub term: Term,
}

/// The state of which a condition speaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    Entry,
    /// The head of the loop with this number.
    Loop(usize),
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub duty: Duty,
    pub spot: Spot,
    pub origin: Origin,
    pub given: Vec<Given>,
    pub claim: Term,
}
