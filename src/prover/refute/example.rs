//! A start state to learn from.

use std::cmp::Reverse;

use super::{SampleRun, sample_runs, samples};
use crate::eval::{Event, Value, World};
use crate::prover::Budget;
use crate::term::{IndexSet, Routine, Term};

const CANDIDATES: usize = 96;

/// A picture of this many objects shows a pattern and still fits on a line.
const OBJECTS: usize = 3;

/// So many passes show that a loop repeats itself.
const PASSES: usize = 3;

/// A state that meets `require`. If it can be had, the run from there succeeds, visits most of the
/// routine, and has a few distinct objects and values.
pub fn example_start(routine: Routine, budget: &mut Budget) -> Option<World> {
    let runs = budget.part(budget.left() / 4 * 3, |part| sample_runs(routine, CANDIDATES, part));
    runs.into_iter().max_by_key(merit).map(|run| run.start).or_else(|| {
        // No run was seen to end.
        let require: Vec<Term> = routine.body().require.iter().map(|c| c.assertion.term).collect();
        samples(&require, routine.signature().class, &[], 1, budget).pop()
    })
}

fn merit(SampleRun { start, trace, outcome }: &SampleRun) -> impl Ord + use<> {
    let visited: IndexSet<_> = trace.steps.iter().map(|step| step.site).collect();
    let passes = trace.steps.iter().map(|step| match step.event {
        Event::LoopHead { passes, .. } => passes.min(PASSES),
        _ => 0,
    });
    let values: Vec<Value> = start.cells().map(|cell| start.get(cell)).collect();
    let distinct: IndexSet<_> = values.iter().filter(|value| !value.is_default()).collect();
    let misfit = start.state.objects().count().abs_diff(OBJECTS + 1);
    let dull = values.len() - distinct.len();
    let plain = Reverse((misfit, dull, trace.steps.len()));
    (outcome.is_ok(), visited.len(), passes.max(), plain)
}
