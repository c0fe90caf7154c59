//! Varied start states that meet some hypotheses: to try guesses on, and to show as examples.

use super::choices::{Choice, Menu, Size};
use super::problem::{Claim, Problem};
use super::search::Search;
use crate::eval::{self, Fuel, Outcome, Trace, World};
use crate::prover::{Budget, Stop};
use crate::term::{Class, Routine, Term};

const STEPS_PER_ATTEMPT: u64 = 2_000;
const ATTEMPTS_PER_SAMPLE: usize = 4;
const RUN_FUEL: u64 = 50_000;
const TRACE_STEPS: usize = 400;

/// The objects that successive attempts may use.
const OBJECTS: [usize; 8] = [3, 1, 4, 2, 5, 0, 3, 7];

pub struct SampleRun {
    pub start: World,
    /// The routine's own steps, without those of its callees.
    pub trace: Trace,
    pub outcome: Outcome,
}

/// Up to `count` different states that meet the hypotheses, with `Current` of `class` and with
/// values for all that `also_read` reads. Fewer, if the budget ends first.
pub fn samples(
    hypotheses: &[Term],
    class: Class,
    also_read: &[Term],
    count: usize,
    budget: &mut Budget,
) -> Vec<World> {
    let mut problem = Problem::new(hypotheses, Claim::Reads(also_read.to_vec()));
    problem.class = Some(class);
    varied(&problem, count, budget)
}

/// Checked runs of a routine from up to `count` different states that meet its `require`.
pub fn sample_runs(routine: Routine, count: usize, budget: &mut Budget) -> Vec<SampleRun> {
    let run = |start: World| {
        let mut trace = Trace::new(TRACE_STEPS, 0);
        let outcome =
            eval::run_routine(routine, &start, &mut Fuel::new(RUN_FUEL), Some(&mut trace));
        Some(SampleRun { start, trace, outcome: outcome.ok()? })
    };
    let starts = varied(&Problem::of_routine(routine, Claim::Runs(routine)), count, budget);
    starts.into_iter().filter_map(run).collect()
}

fn varied(problem: &Problem, count: usize, budget: &mut Budget) -> Vec<World> {
    let (mut found, mut menu, mut dice) = (Vec::new(), Menu::new(problem), Dice(1));
    for objects in OBJECTS.into_iter().cycle().take(count.saturating_mul(ATTEMPTS_PER_SAMPLE)) {
        if found.len() == count || budget.left() == 0 {
            break;
        }
        let shuffle = &mut |choices: &mut Vec<Choice>| dice.shuffle(choices);
        let room = Size { objects, weight: 100 };
        let mut search = Search::new(problem, &mut menu, room, Some(shuffle));
        match budget.part(STEPS_PER_ATTEMPT + 10 * problem.size, |budget| search.run(budget)) {
            Ok(Some(world)) if !found.contains(&world) => found.push(world),
            Err(Stop::Interrupted) => break,
            _ => {}
        }
    }
    found.sort_by_key(|world| world.state.objects().count());
    found
}

/// A linear congruential generator with a fixed seed, so that samples repeat.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    /// Mostly puts a new object first, or lists would seldom be longer than one.
    fn shuffle(&mut self, choices: &mut [Choice]) {
        for last in (1..choices.len()).rev() {
            choices.swap(last, self.below(last + 1));
        }
        if let Some(growing) = choices.iter().position(|choice| !choice.new.is_empty())
            && self.below(5) < 3
        {
            choices.swap(0, growing);
        }
    }
}
