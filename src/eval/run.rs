//! What each statement does: in a total run, as in `i ; e`, or a checked one, as in `succeeds (i)`.

use super::call::Activation;
use super::expression::{Evaluator, Undefined};
use super::scope::{Bindings, Place, Reading, Scope};
use super::{
    Event, Failure, Fault, Integer, OutOfFuel, Outcome, Site, Spot, State, Step, Trace, Value,
    World,
};
use crate::stack::deep;
use crate::term::{Assertion, Instr, Loop, Routine, Stmt, Target, Term, Type};

/// Why a run stopped early.
pub enum Halt {
    OutOfFuel,
    /// Only in a checked run.
    Failed(Box<Failure>),
    /// Only in a total run, on the way out to the call that then does nothing.
    Endless(Routine),
}

impl From<OutOfFuel> for Halt {
    fn from(_: OutOfFuel) -> Halt {
        Halt::OutOfFuel
    }
}

/// The run of one routine's body, or of the instruction at the top.
pub struct Run<'a> {
    pub state: State,
    /// What `old` means in its assertions.
    pub entry: &'a State,
    pub place: Place<'a>,
    pub bound: Bindings<'a>,
    pub reading: Reading,
    pub activation: Option<&'a Activation<'a>>,
    pub trace: Option<&'a mut Trace>,
}

impl Evaluator<'_> {
    pub fn execute(&mut self, instr: Instr, world: &World) -> Result<State, OutOfFuel> {
        self.state_after(instr, Scope::of(world))
    }

    pub fn run_checked(
        &mut self,
        instr: Instr,
        world: &World,
        trace: Option<&mut Trace>,
    ) -> Result<Outcome, OutOfFuel> {
        self.outcome(instr, Scope::of(world), trace)
    }

    pub fn state_after(&mut self, instr: Instr, scope: Scope<'_>) -> Result<State, OutOfFuel> {
        let mut run = Run::new(scope, Reading::Total, None);
        self.fuel.spend(scope.state.weight())?;
        run.block(self, instr, 0).map_err(|_| OutOfFuel)?;
        Ok(run.state)
    }

    pub fn outcome(
        &mut self,
        instr: Instr,
        scope: Scope<'_>,
        trace: Option<&mut Trace>,
    ) -> Result<Outcome, OutOfFuel> {
        let mut run = Run::new(scope, Reading::Checked, trace);
        self.fuel.spend(scope.state.weight())?;
        outcome_of(run.block(self, instr, 0).map(|()| run.state))
    }
}

pub fn outcome_of(ended: Result<State, Halt>) -> Result<Outcome, OutOfFuel> {
    match ended {
        Ok(state) => Ok(Ok(state)),
        Err(Halt::Failed(mut failure)) => {
            failure.calls.reverse();
            Ok(Err(failure))
        }
        Err(Halt::OutOfFuel | Halt::Endless(_)) => Err(OutOfFuel),
    }
}

impl<'a> Run<'a> {
    pub fn new(scope: Scope<'a>, reading: Reading, trace: Option<&'a mut Trace>) -> Run<'a> {
        let Scope { state, place, bound, .. } = scope;
        Run { state: state.clone(), entry: state, place, bound, reading, activation: None, trace }
    }

    /// Runs `instr`, whose first statement has the number `at`.
    pub fn block(&mut self, eval: &mut Evaluator<'_>, instr: Instr, at: usize) -> Result<(), Halt> {
        eval.fuel.spend(1)?;
        let spot = Spot::Statement(at);
        match instr.stmt() {
            Stmt::Skip => return Ok(()),
            Stmt::Seq(first, second) => {
                deep(|| self.block(eval, first, at))?;
                return deep(|| self.block(eval, second, after(at, first)));
            }
            Stmt::If(condition, then, otherwise) => {
                let taken = self.operand(eval, condition, Spot::Condition(at))?.is_true();
                self.record(Spot::Condition(at), || Event::Branch(condition, taken));
                let inside = at.saturating_add(1);
                let (branch, at) =
                    if taken { (then, inside) } else { (otherwise, after(inside, then)) };
                return deep(|| self.block(eval, branch, at));
            }
            Stmt::Loop(whole) => return deep(|| self.repeat(eval, whole, at)),
            Stmt::Check(assertions) => {
                let spot = |clause| Spot::Check { statement: at, clause };
                return self.check_all(eval, assertions.iter().copied(), spot, Fault::Check);
            }
            Stmt::Assign(target, value) => {
                if let Target::Attr(attr) = target {
                    // A caller keeps its entry state, so a write may copy the field of every object.
                    eval.fuel.spend(self.state.heap.map(attr).capacity() / 64)?;
                }
                let value = self.operand(eval, value, spot)?;
                self.assign(target, value, spot)?;
            }
            Stmt::Create(target) => {
                let class = target.ty().class().ok_or(OutOfFuel)?;
                eval.fuel.spend(self.state.in_use_map(class).capacity() / 16)?;
                let object = self.state.create(class);
                self.assign(target, Value::object(object), spot)?;
            }
            Stmt::Call(call) => self.call(eval, call, spot)?,
            Stmt::Cut(left, right) => {
                if self.is_checked() && !self.asserted(eval, left.apart(right))?.is_true() {
                    return Err(self.failure(Fault::Cut(left, right), spot));
                }
            }
        }
        self.record(spot, || Event::Done(instr));
        Ok(())
    }

    pub fn assign(&mut self, target: Target, value: Value, spot: Spot) -> Result<(), Halt> {
        match target {
            Target::Local(var) => self.state.set_local(var, value),
            Target::Attr(attr) => match self.place.current(attr.class()) {
                Some(current) => self.state.set_field(current, attr, value),
                None if self.is_checked() => return Err(self.failure(Fault::VoidWrite(attr), spot)),
                None => {}
            },
        }
        Ok(())
    }

    fn repeat(&mut self, eval: &mut Evaluator<'_>, whole: Loop<'_>, at: usize) -> Result<(), Halt> {
        let Loop { from, invariants, exit, body, variant } = whole;
        let inside = at.saturating_add(1);
        self.block(eval, from, inside)?;
        let variant = variant.filter(|_| self.is_checked());
        let start = self.state.clone();
        // A repetition is found by comparing with the state after the last power of two of passes.
        let mut landmark = start.clone();
        let mut kept = Vec::new();
        self.check_invariants(eval, invariants, &mut kept, 0, at)?;
        for passes in 0.. {
            let done = self.operand(eval, exit, Spot::Condition(at))?.is_true();
            self.record(Spot::Condition(at), || Event::LoopHead { exit, done, passes });
            if done {
                break;
            }
            let before =
                variant.map(|variant| self.variant_before(eval, variant, at)).transpose()?;
            self.block(eval, body, after(inside, from))?;
            self.check_invariants(eval, invariants, &mut kept, passes + 1, at)?;
            if let Some((variant, before)) = variant.zip(before) {
                self.variant_after(eval, variant, before, at)?;
            }
            eval.fuel.spend(self.state.weight())?;
            if self.state == landmark {
                if self.is_checked() {
                    return Err(self.failure(Fault::EndlessLoop, Spot::Condition(at)));
                }
                self.state = start;
                break;
            }
            if (passes + 1).is_power_of_two() {
                landmark = self.state.clone();
            }
        }
        Ok(())
    }

    /// `kept` holds the values after `from`; the first call fills it.
    fn check_invariants(
        &mut self,
        eval: &mut Evaluator<'_>,
        invariants: &[Assertion],
        kept: &mut Vec<Value>,
        passes: usize,
        statement: usize,
    ) -> Result<(), Halt> {
        if !self.is_checked() {
            return Ok(());
        }
        for (clause, &assertion) in invariants.iter().enumerate() {
            let spot = Spot::Invariant { statement, clause };
            let after = self.asserted(eval, assertion.term)?;
            if passes == 0 {
                kept.push(after.clone());
            }
            if assertion.term.ty() == Type::Boolean && !after.is_true() {
                return Err(self.failure(Fault::Invariant { assertion, passes }, spot));
            }
            if after != kept[clause] {
                let before = kept[clause].clone();
                let fault = Fault::InvariantChanged { assertion, passes, before, after };
                return Err(self.failure(fault, spot));
            }
            self.record(spot, || Event::Met(assertion, after));
        }
        Ok(())
    }

    fn variant_before(
        &mut self,
        eval: &mut Evaluator<'_>,
        variant: Term,
        at: usize,
    ) -> Result<Integer, Halt> {
        let value = self.asserted(eval, variant)?.as_integer();
        if value < Integer::ZERO {
            let fault = Fault::VariantNegative { variant, value };
            return Err(self.failure(fault, Spot::LoopVariant(at)));
        }
        Ok(value)
    }

    fn variant_after(
        &mut self,
        eval: &mut Evaluator<'_>,
        variant: Term,
        before: Integer,
        at: usize,
    ) -> Result<(), Halt> {
        let (after, spot) = (self.asserted(eval, variant)?.as_integer(), Spot::LoopVariant(at));
        if after >= before {
            return Err(self.failure(Fault::VariantNotSmaller { variant, before, after }, spot));
        }
        self.record(spot, || Event::Decreased(variant, Value::Int(before), Value::Int(after)));
        Ok(())
    }

    pub fn check_all(
        &mut self,
        eval: &mut Evaluator<'_>,
        assertions: impl Iterator<Item = Assertion>,
        spot: impl Fn(usize) -> Spot,
        fault: fn(Assertion) -> Fault,
    ) -> Result<(), Halt> {
        if !self.is_checked() {
            return Ok(());
        }
        for (clause, assertion) in assertions.enumerate() {
            if !self.asserted(eval, assertion.term)?.is_true() {
                return Err(self.failure(fault(assertion), spot(clause)));
            }
            self.record(spot(clause), || Event::Met(assertion, Value::Bool(true)));
        }
        Ok(())
    }

    /// The value of an expression in the code, which may fail.
    pub fn operand(&self, eval: &mut Evaluator<'_>, term: Term, spot: Spot) -> Result<Value, Halt> {
        eval.value(term, self.scope()).map_err(|undefined| match undefined {
            Undefined::OutOfFuel => Halt::OutOfFuel,
            Undefined::Fault(fault) => self.failure(*fault, spot),
        })
    }

    pub fn asserted(&self, eval: &mut Evaluator<'_>, term: Term) -> Result<Value, OutOfFuel> {
        eval.total(term, self.scope())
    }

    pub fn is_checked(&self) -> bool {
        self.reading == Reading::Checked
    }

    pub fn scope(&self) -> Scope<'_> {
        let Run { entry, place, bound, reading, .. } = *self;
        Scope { state: &self.state, old: entry, place, bound, reading }
    }

    pub fn site(&self, spot: Spot) -> Site {
        Site { routine: self.activation.map(|activation| activation.routine), spot }
    }

    /// Each call adds itself to `calls` as the failure passes it.
    pub fn failure(&self, fault: Fault, spot: Spot) -> Halt {
        let (site, world) = (self.site(spot), self.scope().to_world());
        Halt::Failed(Box::new(Failure { fault, site, calls: Vec::new(), world }))
    }

    pub fn record(&mut self, spot: Spot, event: impl FnOnce() -> Event) {
        let Some(trace) = self.trace.take() else { return };
        let depth = self.activation.map_or(0, |activation| activation.depth);
        trace.record(depth, || Step {
            event: event(),
            site: self.site(spot),
            depth,
            world: self.scope().to_world(),
        });
        self.trace = Some(trace);
    }
}

/// The number of the statement that follows `instr`, which starts at `at`.
fn after(at: usize, instr: Instr) -> usize {
    at.saturating_add(instr.statement_count())
}
