//! Runs that show a routine wrong: from small states, or from near where a proof has failed.

use super::Subject;
use super::loops::subterms;
use crate::eval::{self, Fuel, Value, World};
use crate::prover::refute::{BrokenRun, confirm_routine, refute_routine};
use crate::prover::{Budget, Stop};
use crate::term::{Routine, Term, Type};

/// For all the runs near one suspect.
const FUEL: u64 = 400_000;
/// How many integer arguments are nudged.
const NUDGED: usize = 4;

#[derive(Clone, Copy)]
pub enum Patience {
    /// While a proof may still be found.
    Short,
    Long,
}

/// The smallest start from which the routine fails.
pub fn search(routine: Routine, patience: Patience) -> Result<Option<BrokenRun>, Stop> {
    let has_objects = || {
        let all = subterms(Term::all_of(Subject::Routine(routine).texts()));
        all.iter().any(|term| term.ty().holds_objects())
    };
    let steps = match patience {
        Patience::Short => 20_000,
        Patience::Long if has_objects() => 1_000_000,
        // Small integers are soon exhausted, and the solver's models supply the large ones.
        Patience::Long => 60_000,
    };
    match refute_routine(routine, &mut Budget::new(steps)) {
        Err(Stop::Interrupted) => Err(Stop::Interrupted),
        found => Ok(found.ok().flatten()),
    }
}

/// A state that breaks a proof may miss the fault by one, so its neighbours are run too.
pub fn first_broken(routine: Routine, suspects: &[World]) -> Option<BrokenRun> {
    let integers = routine.signature().formals.iter().filter(|var| var.ty() == Type::Integer);
    let nudges: Vec<_> = integers.take(NUDGED).flat_map(|var| [(*var, 1), (*var, -1)]).collect();
    suspects.iter().find_map(|suspect| {
        let neighbours = nudges.iter().map(|&(var, by)| {
            let mut state = suspect.state.clone();
            state.set_local(var, Value::Int(state.local(var).as_integer().plus(&by.into())));
            World::start(state, suspect.current())
        });
        let fuel = &mut Fuel::new(FUEL);
        let mut fails = |start: &World| {
            let outcome = eval::run_routine(routine, start, fuel, None);
            matches!(outcome, Ok(Err(failure)) if !failure.rejects_start())
        };
        confirm_routine(routine, suspect).or_else(|| {
            neighbours.filter(&mut fails).find_map(|start| confirm_routine(routine, &start))
        })
    })
}
