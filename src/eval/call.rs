//! Calls, contracts and recursion.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::expression::Evaluator;
use super::run::{Halt, Run, outcome_of};
use super::scope::{Bindings, Place, Reading, Scope};
use super::{Event, Fault, Integer, Object, OutOfFuel, Outcome, Spot, State, Trace, Value, World};
use crate::term::{Call, IndexSet, Part, Routine, Stmt, Term, Var};

/// A call that has not returned yet.
#[derive(Clone)]
pub struct Activation<'a> {
    pub routine: Routine,
    /// The calls between the run's start and its body.
    pub depth: usize,
    current: Option<Object>,
    entry: &'a State,
    /// The value of its variant on entry, in a checked run.
    variant: Option<Integer>,
    /// The caller at the last depth that was a power of two. An endless recursion that repeats
    /// itself comes to repeat one of these.
    landmark: Option<&'a Activation<'a>>,
}

impl Evaluator<'_> {
    pub fn run_routine(
        &mut self,
        routine: Routine,
        world: &World,
        trace: Option<&mut Trace>,
    ) -> Result<Outcome, OutOfFuel> {
        // A formal that has no value keeps none, so that a watch sees when it is first read.
        let formals = routine.signature().formals.iter();
        let given = formals.filter_map(|&f| Some((f, world.state.stored_local(f)?.clone())));
        let entry = world.state.with_locals(given.chain(fresh_locals(routine)));
        let current = world.current();
        let activation =
            Activation { routine, depth: 0, current, entry: &entry, variant: None, landmark: None };
        outcome_of(self.activate(activation, None, Reading::Checked, trace))
    }

    /// Runs a routine from its entry state. `caller` is the activation that calls it.
    fn activate(
        &mut self,
        mut activation: Activation<'_>,
        caller: Option<&Activation<'_>>,
        reading: Reading,
        trace: Option<&mut Trace>,
    ) -> Result<State, Halt> {
        let Activation { routine, entry, current, .. } = activation;
        let body = routine.body();
        let stack = [current];
        let (place, bound) = (Place::Given(&stack), Bindings::None);
        let scope = Scope { state: entry, old: entry, place, bound, reading };
        if let Some(variant) = body.variant.filter(|_| reading == Reading::Checked) {
            activation.variant = Some(self.total(variant.assertion.term, scope)?.as_integer());
        }
        let mut run = Run { activation: Some(&activation), ..Run::new(scope, reading, trace) };
        if activation.depth > 0 {
            run.record(Spot::Entry, || Event::Entered);
        }
        run.check_all(
            self,
            body.require.iter().map(|c| c.assertion),
            Spot::Require,
            Fault::Require,
        )?;
        run.check_progress(&activation, caller)?;
        run.block(self, body.instr, 0)?;
        run.check_all(self, body.ensure.iter().map(|c| c.assertion), Spot::Ensure, Fault::Ensure)?;
        run.check_modify(self, routine, scope)?;
        Ok(run.state)
    }
}

impl Run<'_> {
    pub fn call(
        &mut self,
        eval: &mut Evaluator<'_>,
        call: Call<'_>,
        spot: Spot,
    ) -> Result<(), Halt> {
        let Call { result, target, routine, arguments } = call;
        let signature = routine.signature();
        let current = match target {
            Some(target) => self.operand(eval, target, spot)?.as_object(),
            None => self.place.current(signature.class),
        };
        let mut locals = Vec::new();
        for (&formal, &argument) in signature.formals.iter().zip(arguments) {
            locals.push((formal, self.operand(eval, argument, spot)?));
        }
        if current.is_none() && self.is_checked() {
            let target = target.unwrap_or(Term::current(signature.class));
            return Err(self.failure(Fault::VoidCall { target, routine }, spot));
        }
        locals.extend(fresh_locals(routine));
        // A call that does nothing ends in its entry state, where `Result` has its default value.
        let mut end = self.state.with_locals(locals);
        if current.is_some() {
            self.check_variant_sign(routine, spot)?;
            end = self.enter(eval, routine, current, &end, spot)?.unwrap_or(end);
        }
        let returned = signature.result.map(|result| end.local(result));
        self.state.take_objects_of(end);
        result.zip(returned).map_or(Ok(()), |(target, value)| self.assign(target, value, spot))
    }

    /// The callee's final state, or `None` for a recursion that would never end.
    fn enter(
        &mut self,
        eval: &mut Evaluator<'_>,
        routine: Routine,
        current: Option<Object>,
        entry: &State,
        spot: Spot,
    ) -> Result<Option<State>, Halt> {
        eval.fuel.spend(entry.weight())?;
        let (caller, reading, site) = (self.activation, self.reading, self.site(spot));
        let depth = caller.map_or(0, |caller| caller.depth) + 1;
        let landmark =
            caller.and_then(|c| if depth.is_power_of_two() { caller } else { c.landmark });
        let activation = Activation { routine, depth, current, entry, variant: None, landmark };
        let trace = self.trace.as_deref_mut();
        match eval.nested(|eval| eval.activate(activation, caller, reading, trace)) {
            Ok(end) => Ok(Some(end)),
            Err(Halt::Endless(repeated)) if !self.is_called_back_by(repeated) => Ok(None),
            Err(Halt::Failed(mut failure)) => {
                failure.calls.push(site);
                Err(Halt::Failed(failure))
            }
            Err(halt) => Err(halt),
        }
    }

    /// Whether a call of `callee` from here is recursive.
    fn is_called_back_by(&self, callee: Routine) -> bool {
        self.activation.is_some_and(|own| callees(callee).contains(&own.routine))
    }

    fn check_variant_sign(&self, callee: Routine, spot: Spot) -> Result<(), Halt> {
        if let Some(Activation { routine, variant: Some(value), .. }) = self.activation
            && let Some(clause) = routine.body().variant
            && *value < Integer::ZERO
            && self.is_called_back_by(callee)
        {
            let (variant, value) = (clause.assertion.term, value.clone());
            return Err(self.failure(Fault::VariantNegative { variant, value }, spot));
        }
        Ok(())
    }

    /// A recursive call must make the variant smaller, and may not repeat an earlier call.
    fn check_progress(
        &self,
        own: &Activation<'_>,
        caller: Option<&Activation<'_>>,
    ) -> Result<(), Halt> {
        if let Some(Activation { routine: calling, variant: Some(before), .. }) = caller
            && let Some((clause, after)) = own.routine.body().variant.zip(own.variant.clone())
            && after >= *before
            && callees(own.routine).contains(calling)
        {
            let (variant, before) = (clause.assertion.term, before.clone());
            let fault = Fault::VariantNotSmaller { variant, before, after };
            return Err(self.failure(fault, Spot::RoutineVariant));
        }
        let repeats = own.landmark.is_some_and(|earlier| {
            (earlier.routine, earlier.current, earlier.entry)
                == (own.routine, own.current, own.entry)
        });
        match self.reading {
            _ if !repeats => Ok(()),
            Reading::Total => Err(Halt::Endless(own.routine)),
            Reading::Checked => {
                Err(self.failure(Fault::EndlessRecursion(own.routine), Spot::Entry))
            }
        }
    }

    fn check_modify(
        &self,
        eval: &mut Evaluator<'_>,
        routine: Routine,
        entry: Scope<'_>,
    ) -> Result<(), Halt> {
        let Some(clauses) = routine.body().modify.as_ref().filter(|_| self.is_checked()) else {
            return Ok(());
        };
        let mut listed = IndexSet::default();
        for clause in clauses {
            listed.extend(eval.total(clause.assertion.term, entry)?.objects());
        }
        for (object, attr, after) in self.state.heap.all_stored() {
            eval.fuel.spend(1)?;
            if entry.state.is_in_use(object) && !listed.contains(&object) {
                let before = eval.field(entry.state, Some(object), attr);
                if before != *after {
                    let fault = Fault::Modify { object, attr, before, after: after.clone() };
                    return Err(self.failure(fault, Spot::Modify));
                }
            }
        }
        Ok(())
    }
}

fn fresh_locals(routine: Routine) -> impl Iterator<Item = (Var, Value)> {
    let locals = routine.body().locals.iter().copied().chain(routine.signature().result);
    locals.map(|local| (local, Value::default_of(local.ty())))
}

/// The routines that the code of `routine` may call, directly or not.
fn callees(routine: Routine) -> Rc<IndexSet<Routine>> {
    type Cache = RefCell<FxHashMap<Routine, Rc<IndexSet<Routine>>>>;
    thread_local!(static CACHE: Cache = Cache::default());
    let find = || {
        let (mut found, mut pending) = (IndexSet::default(), vec![routine]);
        while let Some(caller) = pending.pop() {
            Part::Instr(caller.body().instr).visit(|part| {
                let Part::Instr(instr) = part else { return false };
                if let Stmt::Call(call) = instr.stmt()
                    && found.insert(call.routine)
                {
                    pending.push(call.routine);
                }
                true
            });
        }
        Rc::new(found)
    };
    CACHE.with(|cache| cache.borrow_mut().entry(routine).or_insert_with(find).clone())
}
