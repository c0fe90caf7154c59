//! The record of a checked run.

use super::{Site, Value, World};
use crate::term::{Assertion, Instr, Term};

#[derive(Clone, Debug)]
pub enum Event {
    /// A routine has been called, and has its arguments.
    Entered,
    /// An assignment, a `create`, a call or a `cut` is done.
    Done(Instr),
    /// The condition of an `if` has this value.
    Branch(Term, bool),
    /// A loop is at its head after this many passes, and its exit condition has this value.
    LoopHead { exit: Term, done: bool, passes: usize },
    /// A `require`, `ensure`, `check` or invariant was met, with this value.
    Met(Assertion, Value),
    /// A loop's variant went from the first value to the second.
    Decreased(Term, Value, Value),
}

#[derive(Clone, Debug)]
pub struct Step {
    pub event: Event,
    pub site: Site,
    /// How many calls lie between the run's start and `site`.
    pub depth: usize,
    /// The world just after the event.
    pub world: World,
}

/// The first steps of a run.
#[derive(Clone, Debug)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// The steps that came after those kept.
    pub omitted: usize,
    max_steps: usize,
    max_depth: usize,
}

impl Trace {
    /// Keeps at most `max_steps`, and ignores what happens more than `max_depth` calls down.
    pub fn new(max_steps: usize, max_depth: usize) -> Trace {
        Trace { steps: Vec::new(), omitted: 0, max_steps, max_depth }
    }

    pub(super) fn record(&mut self, depth: usize, step: impl FnOnce() -> Step) {
        if depth > self.max_depth {
            return;
        }
        if self.steps.len() < self.max_steps {
            self.steps.push(step());
        } else {
            self.omitted += 1;
        }
    }
}
