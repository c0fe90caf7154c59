//! Heaps and the evaluator: the meaning of everything.
//!
//! Each law of the kernel is tested against this module, and each counterexample is run by it, so
//! it is written to be read. It shares no code with the laws.

mod call;
mod expression;
mod failure;
mod fuel;
mod integer;
mod model;
mod notation;
mod operator;
mod run;
mod scope;
mod state;
#[cfg(test)]
pub mod tests;
mod trace;
mod value;

pub use failure::{Failure, Fault, Site, Spot};
pub use fuel::{Fuel, OutOfFuel};
pub use integer::Integer;
pub use notation::{StartError, StartProblem, read_start, write_start};
pub use operator::apply;
pub use state::{Cell, Heap, State, World};
pub use trace::{Event, Step, Trace};
pub use value::{Map, Object, Value};

use crate::term::{IndexSet, Instr, Routine, Term};
use expression::Evaluator;

/// How a checked run ended: in a state, or with the first thing that went wrong.
pub type Outcome = Result<State, Box<Failure>>;

/// The value of `term`. An ill-typed term has none, and runs out of fuel at once.
pub fn evaluate(term: Term, world: &World, fuel: &mut Fuel) -> Result<Value, OutOfFuel> {
    Evaluator::new(fuel, None).evaluate(term, world)
}

/// Whether a boolean `term` is true.
pub fn holds(term: Term, world: &World, fuel: &mut Fuel) -> Result<bool, OutOfFuel> {
    Ok(evaluate(term, world, fuel)?.is_true())
}

/// The state in which `instr ; e` evaluates `e`.
pub fn execute(instr: Instr, world: &World, fuel: &mut Fuel) -> Result<State, OutOfFuel> {
    Evaluator::new(fuel, None).execute(instr, world)
}

/// The run that `succeeds (instr)` asks about.
pub fn run_checked(
    instr: Instr,
    world: &World,
    fuel: &mut Fuel,
    trace: Option<&mut Trace>,
) -> Result<Outcome, OutOfFuel> {
    Evaluator::new(fuel, None).run_checked(instr, world, trace)
}

/// Runs a routine or theorem with its whole contract. The arguments are the locals of `world` that
/// are its formals, and the final state holds its own locals.
pub fn run_routine(
    routine: Routine,
    world: &World,
    fuel: &mut Fuel,
    trace: Option<&mut Trace>,
) -> Result<Outcome, OutOfFuel> {
    Evaluator::new(fuel, None).run_routine(routine, world, trace)
}

/// Evaluates as usual, and notes the cells that are read. The result depends on no others, which is
/// what lets a search skip most states.
#[derive(Default)]
pub struct Watch {
    pub read: IndexSet<Cell>,
    /// Those that had no value of their own, in the order of their first reading.
    pub unset: IndexSet<Cell>,
}

impl Watch {
    pub fn evaluate(
        &mut self,
        term: Term,
        world: &World,
        fuel: &mut Fuel,
    ) -> Result<Value, OutOfFuel> {
        Evaluator::new(fuel, Some(self)).evaluate(term, world)
    }

    pub fn run_routine(
        &mut self,
        routine: Routine,
        world: &World,
        fuel: &mut Fuel,
    ) -> Result<Outcome, OutOfFuel> {
        Evaluator::new(fuel, Some(self)).run_routine(routine, world, None)
    }
}
