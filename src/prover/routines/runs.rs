//! A few concrete runs, which show most guesses about a loop to be wrong at no cost.

use super::{LoopAt, Subject};
use crate::eval::{self, Event, Fuel, Spot, Trace, Value, World};
use crate::prover::Budget;
use crate::prover::refute::{sample_runs, samples};
use crate::term::{Term, Var};

const RUNS: usize = 10;
const STEPS: u64 = 40_000;
const FUEL: u64 = 20_000;
const TRACE_STEPS: usize = 400;

pub struct Runs {
    /// For each loop, the worlds met at its head.
    heads: Vec<Vec<World>>,
    bystanders: Vec<Var>,
    listed: Vec<Term>,
    /// A start from which the subject fails.
    pub failing: Option<World>,
}

impl Runs {
    pub fn of(subject: &Subject, loops: &[LoopAt]) -> Runs {
        let mut runs = Runs {
            heads: vec![Vec::new(); loops.len()],
            bystanders: subject.bystanders().into_iter().map(|bystander| bystander.0).collect(),
            listed: subject.modify().unwrap_or_default(),
            failing: None,
        };
        for (start, trace, succeeded) in traces(subject, &mut Budget::new(STEPS)) {
            if !succeeded {
                runs.failing.get_or_insert(start);
            }
            for step in trace.steps {
                if let (Event::LoopHead { .. }, Spot::Condition(at)) = (&step.event, step.site.spot)
                    && let Ok(number) = loops.binary_search_by_key(&at, |at| at.statement)
                {
                    runs.heads[number].push(step.world);
                }
            }
        }
        // Large states tell more guesses apart.
        runs.heads.iter_mut().for_each(|worlds| worlds.reverse());
        runs
    }

    pub fn reach(&self, of: usize) -> bool {
        !self.heads[of].is_empty()
    }

    /// False if `fact` was seen to be false at the head of the loop.
    pub fn allow(&self, of: usize, fact: Term) -> bool {
        let bystander = self.bystanders.iter().copied().find(|var| fact.mentions(*var));
        self.heads[of].iter().all(|world| match bystander {
            None => !is_false(fact, world),
            Some(var) => self.as_each_bystander(var, world).all(|world| !is_false(fact, &world)),
        })
    }

    fn as_each_bystander(&self, var: Var, world: &World) -> impl Iterator<Item = World> {
        let objects = world.old.objects().filter(move |o| Some(o.class) == var.ty().class());
        let worlds = objects.map(move |object| {
            let mut world = world.clone();
            world.bound.insert(var, Value::object(object));
            world
        });
        let outside = Term::all_of(self.listed.iter().map(|l| Term::var(var).apart(l.old())));
        worlds.filter(move |world| !is_false(outside, world))
    }
}

pub fn is_false(claim: Term, world: &World) -> bool {
    eval::holds(claim, world, &mut Fuel::new(FUEL)) == Ok(false)
}

pub fn is_true(claim: Term, world: &World) -> bool {
    eval::holds(claim, world, &mut Fuel::new(FUEL)) == Ok(true)
}

fn traces(subject: &Subject, budget: &mut Budget) -> Vec<(World, Trace, bool)> {
    match subject {
        Subject::Routine(routine) => {
            let runs = sample_runs(*routine, RUNS, budget).into_iter();
            runs.map(|run| (run.start, run.trace, run.outcome.is_ok())).collect()
        }
        Subject::Triple { class, pre, instr, post } => {
            let run = |start: World| {
                let (mut trace, fuel) = (Trace::new(TRACE_STEPS, 0), &mut Fuel::new(FUEL));
                let outcome = eval::run_checked(*instr, &start, fuel, Some(&mut trace)).ok()?;
                Some((start, trace, outcome.is_ok()))
            };
            let read = [Term::succeeds(*instr), post.after(*instr)];
            samples(pre, *class, &read, RUNS, budget).into_iter().filter_map(run).collect()
        }
    }
}
