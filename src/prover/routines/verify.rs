//! Verdicts for routines, callees first.

use super::attempt::{Attempt, THOROUGH};
use super::inference::Inferred;
use super::loops::{called_in, functions_in, numbered};
use super::plan::span_of;
use super::suspects::{Patience, search};
use super::{Derivation, Facts, Open, Options, Plan, Proofs, Subject, Verdict, Why, group_of};
use crate::eval::Spot;
use crate::kernel::effects;
use crate::prover::auto::{Reason, Undefinable, contradictory};
use crate::prover::refute::samples;
use crate::prover::{Budget, Stop};
use crate::stack::deep;
use crate::term::{Function, IndexSet, Instr, Routine, Stmt, Term};

const VACUITY_STEPS: u64 = 100_000;

/// A derivation with its facts, or the verdict of a routine that has none.
type Outcome = Result<(Facts, Derivation), Verdict>;

/// Gives a verdict to each of `routines`, and first to all that it calls. A routine that has one
/// keeps it. `progress` hears of each new verdict.
pub fn verify(
    routines: &[Routine],
    proofs: &mut Proofs,
    options: &Options,
    progress: &mut dyn FnMut(Routine, &Verdict),
) -> Result<(), Stop> {
    let mut verifier = Verifier { proofs, options, progress, begun: IndexSet::default() };
    routines.iter().try_for_each(|routine| verifier.visit(*routine))
}

/// Proves the variant of `function`, so that `proofs` may use it.
pub fn define(function: Function, proofs: &mut Proofs) -> Result<(), Undefinable> {
    proofs.define(function, &mut Budget::new(THOROUGH.steps))
}

/// Whether no state meets the routine's `require`, so that its proof says nothing.
pub fn is_vacuous(routine: Routine, proofs: &Proofs) -> bool {
    let require = Vec::from_iter(routine.body().require.iter().map(|c| c.assertion.term));
    let (class, steps) = (routine.signature().class, || Budget::new(VACUITY_STEPS));
    !require.is_empty()
        && samples(&require, class, &[], 1, &mut steps()).is_empty()
        && contradictory(&require, &proofs.knowledge(), &mut steps()).is_some()
}

struct Verifier<'a> {
    proofs: &'a mut Proofs,
    options: &'a Options,
    progress: &'a mut dyn FnMut(Routine, &Verdict),
    begun: IndexSet<Routine>,
}

impl Verifier<'_> {
    fn visit(&mut self, routine: Routine) -> Result<(), Stop> {
        if self.proofs.verdict(routine).is_some() || self.begun.contains(&routine) {
            return Ok(());
        }
        let group = group_of(routine);
        self.begun.extend(&group);
        let mut called: Vec<_> = Vec::new();
        for &member in &group {
            called.extend(called_in(&Subject::Routine(member).texts()));
        }
        // A routine that is only named in an assertion may need the very contract that is at work.
        let is_at_work = |r: &Routine| self.begun.contains(r) && self.proofs.verdict(*r).is_none();
        called.retain(|callee| !effects::callees(*callee).iter().any(is_at_work));
        called.into_iter().try_for_each(|callee| deep(|| self.visit(callee)))?;
        let outcomes: Result<Vec<_>, _> = group.iter().map(|member| self.try_on(*member)).collect();
        let outcomes = outcomes?;
        let failed =
            group.iter().zip(&outcomes).find(|(_, outcome)| outcome.is_err()).map(|f| *f.0);
        for (_, derivation) in outcomes.iter().flatten().filter(|_| failed.is_none()) {
            self.proofs.accept(derivation.clone());
        }
        for (&member, outcome) in group.iter().zip(outcomes) {
            let verdict = match (outcome, self.proofs.contract(member).filter(|_| failed.is_none()))
            {
                (Err(verdict), _) => verdict,
                (Ok((facts, _)), Some(contract)) => match contract.assumptions() {
                    [] => Verdict::Proved(facts),
                    assumptions => Verdict::Partial(facts, assumptions.to_vec()),
                },
                (Ok(_), None) => match refuted(member, Patience::Long)? {
                    Some(verdict) => verdict,
                    None => Verdict::Unknown(vec![unproved(member, failed.unwrap_or(member))]),
                },
            };
            (self.progress)(member, &verdict);
            self.proofs.record(member, verdict);
        }
        Ok(())
    }

    fn try_on(&mut self, routine: Routine) -> Result<Outcome, Stop> {
        let subject = Subject::Routine(routine);
        let mut open = self.define_functions(routine)?;
        let mut attempt = Attempt::new(subject.clone(), self.proofs, self.options);
        let Inferred { facts, mut failed, .. } = match attempt.search(routine)? {
            Ok(inferred) => inferred,
            Err(run) => return Ok(Err(Verdict::Refuted(Box::new(run)))),
        };
        let undecided = Open { span: Some(routine.body().span), goal: None, why: Why::Undecided };
        let Ok(plan) = Plan::new(subject, &facts) else {
            return Ok(Err(Verdict::Unknown(vec![undecided])));
        };
        let missing = plan.callees().into_iter().filter(|c| self.proofs.contract(*c).is_none());
        open.extend(missing.map(|callee| unproved(routine, callee)));
        if failed.is_empty() && open.is_empty() {
            match attempt.derive(&plan, self.proofs)? {
                Ok(total) if total.assumptions().next().is_none() => return Ok(Ok((facts, total))),
                // Where termination is only assumed, a run that repeats itself says more.
                Ok(partial) => {
                    return Ok(refuted(routine, Patience::Short)?.map_or(Ok((facts, partial)), Err));
                }
                Err(goals) => failed = goals,
            }
        }
        if let Some(verdict) = refuted(routine, Patience::Long)? {
            return Ok(Err(verdict));
        }
        // What fails for want of a function or a contract needs no message of its own.
        let is_told = |why: &Why| match why {
            Why::UnprovedFunction(_) => {
                open.iter().any(|o| matches!(o.why, Why::UnprovedFunction(_)))
            }
            Why::WeakContract { callee, .. } => {
                open.iter().any(|o| matches!(o.why, Why::UnprovedCallee(other) if other == *callee))
            }
            _ => false,
        };
        let goals = failed.iter().map(|failed| attempt.diagnose(&plan, failed));
        let goals = Vec::from_iter(goals.filter(|goal| !is_told(&goal.why)));
        open.extend(goals);
        // A diagnosis that was interrupted is no verdict.
        Budget::new(0).spend(0)?;
        Ok(Err(Verdict::Unknown(if open.is_empty() { vec![undecided] } else { open })))
    }

    /// Proves the variants of the functions that `routine` needs, and lists those that fail.
    fn define_functions(&mut self, routine: Routine) -> Result<Vec<Open>, Stop> {
        let mut open = Vec::new();
        for function in functions_in(&[Term::all_of(Subject::Routine(routine).texts())]) {
            match define(function, self.proofs) {
                Ok(()) => {}
                Err(Undefinable::Unknown { reason: Reason::Interrupted, .. }) => {
                    return Err(Stop::Interrupted);
                }
                Err(_) => {
                    let (span, why) = (Some(routine.body().span), Why::UnprovedFunction(function));
                    open.push(Open { span, goal: None, why });
                }
            }
        }
        Ok(open)
    }
}

fn refuted(routine: Routine, patience: Patience) -> Result<Option<Verdict>, Stop> {
    Ok(search(routine, patience)?.map(|run| Verdict::Refuted(Box::new(run))))
}

/// Points at the first call of `callee`, if `caller` makes one itself.
fn unproved(caller: Routine, callee: Routine) -> Open {
    let calls =
        |(_, instr): &(usize, Instr)| matches!(instr.stmt(), Stmt::Call(c) if c.routine == callee);
    let statement = numbered(caller.body().instr).into_iter().find(calls);
    let spot = statement.map_or(Spot::Entry, |(number, _)| Spot::Statement(number));
    Open {
        span: span_of(&Subject::Routine(caller), spot),
        goal: None,
        why: Why::UnprovedCallee(callee),
    }
}
