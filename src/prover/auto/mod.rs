//! From a goal of the calculus to a theorem, a counterexample that was really run, or a reason.
//!
//! The goal is lowered to a first-order formula, which the solver decides. What the solver cannot
//! know, about functions, loops, calls and new objects, it is told as the terms come up.

mod adviser;
mod candidate;
mod knowledge;
mod leaf;
mod lower;
mod objects;
mod prefix;
mod search;
mod stepwise;
mod summaries;
#[cfg(test)]
mod tests;
mod unfold;

pub use knowledge::{Knowledge, Summaries, Undefinable};
pub use lower::lower;

use super::refute::{self, Counterexample};
use super::{Budget, Stop};
use crate::eval::World;
use crate::kernel::{KernelError, Theorem};
use crate::term::{Class, Component, Function, Instr, ModelOp, Term};
use search::{Found, Search};

/// The steps of the solver's first turns, each with those of the search for counterexamples that
/// follows. Most true goals need only the first turn, and most false ones a few thousand steps.
const TURNS: [(u64, u64); 2] = [(40_000, 10_000), (500_000, 200_000)];
/// For a search that can only find a smaller counterexample.
const SHORT_REFUTATION: u64 = 100_000;
/// For a search that is the last hope of an answer.
const LONG_REFUTATION: u64 = 2_000_000;

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "an answer is matched at once, and never stored")]
pub enum Answer {
    Proved(Theorem),
    Refuted(Counterexample),
    Unknown(Reason),
    Interrupted,
}

/// Why there is no proof.
#[derive(Clone, Debug)]
pub enum Reason {
    Spent,
    Interrupted,
    /// The goal depends on this loop or call, and nothing is known about it.
    Opaque(Instr),
    /// What is known about this loop or call does not rule out this state after it, in which the
    /// goal is false.
    TooWeak(Instr, Box<World>),
    /// The goal depends on this function, whose variant is not proved.
    Undefined(Function),
    /// The solver could not rule out this start state. The evaluator has not found it to break the
    /// goal.
    Unconfirmed(Box<World>),
    /// The goal is ill-typed, or the kernel refused a step of the search.
    Incomplete,
}

impl From<Stop> for Reason {
    fn from(stop: Stop) -> Reason {
        match stop {
            Stop::Spent => Reason::Spent,
            Stop::Interrupted => Reason::Interrupted,
        }
    }
}

impl From<KernelError> for Reason {
    fn from(_: KernelError) -> Reason {
        Reason::Incomplete
    }
}

/// What a goal may assume silently: `Current` is an object, the state is well formed, and
/// `Current` is in use.
pub fn granted(class: Class) -> [Term; 3] {
    let (current, in_use) = (Term::current(class), Term::state(Component::InUse(class)));
    let well_formed = Term::state(Component::WellFormed);
    [current.attached(), well_formed, Term::model(ModelOp::Select, &[in_use, current])]
}

/// A theorem's claim is `goal`, and its hypotheses are some of those given and [`granted`].
pub fn prove(
    hypotheses: &[Term],
    goal: Term,
    knowledge: &Knowledge,
    budget: &mut Budget,
) -> Answer {
    match decide(hypotheses, goal, knowledge, budget) {
        Ok(answer) => answer,
        Err(Reason::Interrupted) => Answer::Interrupted,
        Err(reason) => Answer::Unknown(reason),
    }
}

/// As [`prove`], without looking for a counterexample.
pub fn try_prove(
    hypotheses: &[Term],
    goal: Term,
    knowledge: &Knowledge,
    budget: &mut Budget,
) -> Result<Theorem, Reason> {
    match Search::new(hypotheses, goal, knowledge)?.run(budget)? {
        Found::Proof(theorem) => Ok(theorem),
        Found::Candidate(_, reason) => Err(reason),
    }
}

/// The theorem that `False` follows from some of the hypotheses, if it can be found.
pub fn contradictory(
    hypotheses: &[Term],
    knowledge: &Knowledge,
    budget: &mut Budget,
) -> Option<Theorem> {
    try_prove(hypotheses, Term::bool(false), knowledge, budget).ok()
}

fn decide(
    hypotheses: &[Term],
    goal: Term,
    knowledge: &Knowledge,
    budget: &mut Budget,
) -> Result<Answer, Reason> {
    let smallest = |steps: u64, budget: &mut Budget| match budget
        .part(steps, |part| refute::refute(hypotheses, goal, part))
    {
        Err(Stop::Interrupted) => Err(Reason::Interrupted),
        found => Ok(found.ok().flatten()),
    };
    let mut search = Search::new(hypotheses, goal, knowledge);
    let mut attempt = |steps: u64, budget: &mut Budget| {
        budget.part(steps, |part| search.as_mut().map_err(|reason| reason.clone())?.run(part))
    };
    let reserve = LONG_REFUTATION.min(budget.left() / 8);
    let mut turns = TURNS.into_iter();
    let found = loop {
        let free = budget.left() - reserve;
        let Some((steps, refutation)) = turns.next().filter(|(a, b)| a + b < free) else {
            break attempt(free, budget);
        };
        match attempt(steps, budget) {
            Err(Reason::Spent) => {}
            found => break found,
        }
        if let Some(counterexample) = smallest(refutation, budget)? {
            return Ok(Answer::Refuted(counterexample));
        }
    };
    let (confirmed, reason) = match found {
        Ok(Found::Proof(theorem)) => return Ok(Answer::Proved(theorem)),
        Ok(Found::Candidate(world, reason)) => (refute::confirm(hypotheses, goal, *world), reason),
        Err(reason) => (None, reason),
    };
    let steps = if confirmed.is_some() { SHORT_REFUTATION } else { LONG_REFUTATION };
    smallest(steps, budget)?.or(confirmed).map(Answer::Refuted).ok_or(reason)
}
