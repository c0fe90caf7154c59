//! Counterexamples: start states on which the evaluator finds a goal false or a contract broken.
//!
//! A variable or a field gets a value only once it is read, so the search never looks at two states
//! that the goal cannot tell apart. A search that finds nothing proves nothing.

mod choices;
mod example;
mod problem;
mod reason;
mod sample;
mod schedule;
mod search;
mod shrink;
#[cfg(test)]
mod tests;

pub use example::example_start;
pub use reason::{Reason, reason};
pub use sample::{SampleRun, sample_runs, samples};

use super::{Budget, Stop};
use crate::eval::{self, Failure, Fuel, World};
use crate::term::{Routine, Term};
use problem::{Claim, Problem};
use shrink::Shrinker;

/// For the work on a state that is already known to be a counterexample.
const AMPLE_FUEL: u64 = 4_000_000;

/// A well-formed start state that meets the hypotheses, and on which `goal` is false.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub world: World,
    pub goal: Term,
    pub reason: Reason,
}

/// A start state that meets a routine's `require`, and what goes wrong in the run from it.
#[derive(Clone, Debug)]
pub struct BrokenRun {
    pub routine: Routine,
    pub start: World,
    pub failure: Failure,
}

/// The counterexample with the fewest objects, then the smallest integers and the least sharing.
///
/// Most true goals have endlessly many states to try, so expect [`Stop::Spent`] for them, and lend
/// only a part of a budget. A few thousand steps find most small counterexamples.
pub fn refute(
    hypotheses: &[Term],
    goal: Term,
    budget: &mut Budget,
) -> Result<Option<Counterexample>, Stop> {
    let problem = Problem::new(hypotheses, Claim::Goal(goal));
    let found = schedule::smallest(&problem, budget)?;
    Ok(found.and_then(|world| checked(&problem, goal, Shrinker::new(&problem).integers(world))))
}

/// Checks a state that was found elsewhere, as in a solver's model, and makes it smaller.
pub fn confirm(hypotheses: &[Term], goal: Term, model: World) -> Option<Counterexample> {
    let problem = Problem::new(hypotheses, Claim::Goal(goal));
    checked(&problem, goal, Shrinker::new(&problem).everything(&model)?)
}

/// The smallest start state from which the routine breaks its contract or fails on the way.
pub fn refute_routine(routine: Routine, budget: &mut Budget) -> Result<Option<BrokenRun>, Stop> {
    let problem = Problem::of_routine(routine, Claim::Correct(routine));
    let found = schedule::smallest(&problem, budget)?;
    Ok(found.and_then(|world| broken(routine, Shrinker::new(&problem).integers(world))))
}

/// As [`confirm`], for a state from which a routine is thought to fail.
pub fn confirm_routine(routine: Routine, model: &World) -> Option<BrokenRun> {
    let problem = Problem::of_routine(routine, Claim::Correct(routine));
    broken(routine, Shrinker::new(&problem).everything(model)?)
}

/// Only a plain evaluation, which owes nothing to the search, makes a counterexample.
fn checked(problem: &Problem, goal: Term, world: World) -> Option<Counterexample> {
    let fuel = &mut Fuel::new(AMPLE_FUEL);
    let met = problem.hypotheses.iter().all(|h| eval::holds(*h, &world, fuel) == Ok(true));
    if !met || eval::holds(goal, &world, fuel) != Ok(false) || !world.state.is_well_formed() {
        return None;
    }
    Some(Counterexample { reason: reason(goal, &world), world, goal })
}

fn broken(routine: Routine, start: World) -> Option<BrokenRun> {
    let outcome = eval::run_routine(routine, &start, &mut Fuel::new(AMPLE_FUEL), None).ok()?;
    let failure = *outcome.err().filter(|failure| !failure.rejects_start())?;
    Some(BrokenRun { routine, start, failure })
}
