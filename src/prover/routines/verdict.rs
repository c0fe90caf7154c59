//! What becomes of a routine or a theorem.

use super::{Facts, Obligation};
use crate::eval::World;
use crate::kernel::Assumption;
use crate::prover::auto::Undefinable;
use crate::prover::refute::BrokenRun;
use crate::syntax::Span;
use crate::term::{Function, Routine, Term, Var};

#[derive(Clone, Debug)]
pub enum Verdict {
    /// With the facts that the proof used.
    Proved(Facts),
    Partial(Facts, Vec<Assumption>),
    Refuted(Box<BrokenRun>),
    Unknown(Vec<Open>),
}

/// A verdict without its reasons.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Proved,
    Partial,
    Refuted,
    Unknown,
}

impl Standing {
    pub const ALL: [Standing; 4] =
        [Standing::Proved, Standing::Partial, Standing::Refuted, Standing::Unknown];

    /// Of a function that cannot be used.
    pub fn of_function(why: &Undefinable) -> Standing {
        if matches!(why, Undefinable::Refuted { .. }) {
            Standing::Refuted
        } else {
            Standing::Unknown
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Standing::Proved => "proved",
            Standing::Partial => "partial",
            Standing::Refuted => "refuted",
            Standing::Unknown => "unknown",
        }
    }
}

impl Verdict {
    pub fn standing(&self) -> Standing {
        match self {
            Verdict::Proved(_) => Standing::Proved,
            Verdict::Partial(..) => Standing::Partial,
            Verdict::Refuted(_) => Standing::Refuted,
            Verdict::Unknown(_) => Standing::Unknown,
        }
    }

    pub fn word(&self) -> &'static str {
        self.standing().word()
    }

    pub fn facts(&self) -> Option<&Facts> {
        match self {
            Verdict::Proved(facts) | Verdict::Partial(facts, _) => Some(facts),
            Verdict::Refuted(_) | Verdict::Unknown(_) => None,
        }
    }
}

/// One thing that keeps a routine from being proved.
#[derive(Clone, Debug)]
pub struct Open {
    pub span: Option<Span>,
    /// `None` if the cause lies in another declaration.
    pub goal: Option<Obligation>,
    pub why: Why,
}

#[derive(Clone, Debug)]
pub enum Why {
    WeakInvariant(Box<LoopState>),
    /// The goal does not follow from what this routine's contract says.
    WeakContract {
        callee: Routine,
        call: Option<Span>,
        /// A state after the call that the contract allows, and from which the goal fails.
        after: Option<Box<World>>,
    },
    UnprovedCallee(Routine),
    UnprovedFunction(Function),
    Spent,
    /// The prover found neither a proof nor a counterexample, and has nothing more to try.
    Undecided,
}

/// A state at the head of a loop that its invariants allow, and in which a goal is false.
#[derive(Clone, Debug)]
pub struct LoopState {
    /// The loop's number.
    pub of: usize,
    pub world: World,
    pub claim: Term,
    /// The bound variables that hold values on entry, with their `old` terms.
    pub entry_values: Vec<(Var, Term)>,
    pub hints: Vec<Hint>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    /// The loop changes this, the goal reads it, and no invariant mentions it.
    Unmentioned(Term),
    /// This is false in the state, and was true at the loop's head in every run tried.
    Observed(Term),
    /// As `Observed`, and the goal follows from it.
    Enough(Term),
}
