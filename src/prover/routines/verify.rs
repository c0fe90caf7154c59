//! Verdicts for routines, callees first.

use std::cell::OnceCell;

use super::candidates::Vocabulary;
use super::diagnosis::Diagnosis;
use super::inference::{Effort, Failed, Inference, Inferred, Prover};
use super::loops::{called_in, subterms};
use super::plan::span_of;
use super::proofs::group_of;
use super::runs::Runs;
use super::values::starting_values;
use super::{Derivation, Facts, LoopAt, Open, Plan, Proofs, Subject, Verdict, Why, loops_of};
use crate::eval::{Spot, World};
use crate::kernel::effects;
use crate::prover::auto::{Reason, Undefinable};
use crate::prover::refute::{BrokenRun, confirm_routine, refute_routine};
use crate::prover::{Budget, Stop};
use crate::stack::deep;
use crate::term::{Expr, Function, IndexSet, Instr, Op, Routine, Stmt, Term, Type};

/// Enough for most true goals, so that a wrong routine soon gets its counterexample.
const QUICK: Effort = Effort { steps: 400_000, failures: 1 };
const THOROUGH: Effort = Effort { steps: 10_000_000, failures: 4 };
const SHORT_REFUTATION: u64 = 100_000;
const LONG_REFUTATION: u64 = 1_000_000;

/// A source of more guesses about a subject's loops, by their numbers.
pub type Proposer = fn(&Subject) -> Vec<Vec<Term>>;

#[derive(Clone, Copy, Default)]
pub struct Options {
    pub proposals: Option<Proposer>,
}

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

/// The facts for a proof of `subject`: all that it needs, or those for the goals that can be proved.
pub fn infer(subject: &Subject, proofs: &Proofs, options: &Options) -> Result<Facts, Stop> {
    let mut attempt = Attempt::new(subject.clone(), proofs, options);
    let plain = attempt.infer(false, Effort { failures: usize::MAX, ..QUICK })?;
    if plain.as_ref().is_none_or(|plain| !plain.failed.is_empty())
        && let Some(whole) = attempt.infer(true, QUICK)?
        && (whole.failed.is_empty() || plain.is_none())
    {
        return Ok(whole.facts);
    }
    let mut facts = plain.map(|plain| plain.facts).unwrap_or_default();
    attempt.add_values_of_invariants(&mut facts);
    Ok(facts)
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
            called.extend(called_in(&Subject::Routine(member)));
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
                (Ok(_), None) => match refuted(member, LONG_REFUTATION)? {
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
        let mut open = self.define_functions(&subject)?;
        let mut attempt = Attempt::new(subject, self.proofs, self.options);
        let (facts, failed) = match attempt.search(routine)? {
            Ok(found) => found,
            Err(verdict) => return Ok(Err(verdict)),
        };
        let Ok(plan) = Plan::new(attempt.subject.clone(), &facts) else {
            let span = span_of(&attempt.subject, Spot::Entry);
            return Ok(Err(Verdict::Unknown(vec![Open { span, goal: None, why: Why::Undecided }])));
        };
        let missing = plan.callees().into_iter().filter(|c| self.proofs.contract(*c).is_none());
        open.extend(missing.map(|callee| unproved(routine, callee)));
        let failed = match attempt.derive(&plan, failed, self.proofs)? {
            Ok(derivation) if open.is_empty() => {
                // Where termination is only assumed, a run that repeats itself says more.
                let is_total = derivation.assumptions().next().is_none();
                let refuted = if is_total { None } else { refuted(routine, SHORT_REFUTATION)? };
                return Ok(refuted.map_or(Ok((facts, derivation)), Err));
            }
            Ok(_) => Vec::new(),
            Err(failed) => failed,
        };
        if let Some(verdict) = refuted(routine, LONG_REFUTATION)? {
            return Ok(Err(verdict));
        }
        let (loops, runs, knowledge) = (&attempt.loops, attempt.runs(), attempt.prover.knowledge());
        let diagnosis = Diagnosis { plan: &plan, loops, runs, knowledge };
        let explained = |goal: &Open| matches!(goal.why, Why::UnprovedFunction(_));
        open.extend(failed.iter().map(|failed| diagnosis.of(failed)).filter(|g| !explained(g)));
        if open.is_empty() {
            let goals = failed.iter().map(|failed| diagnosis.of(failed));
            let span = span_of(&attempt.subject, Spot::Entry);
            open.extend(goals.chain([Open { span, goal: None, why: Why::Undecided }]).take(1));
        }
        Budget::new(0).spend(0)?;
        Ok(Err(Verdict::Unknown(open)))
    }

    /// Proves the variants of the functions that `subject` names, and lists those that fail.
    fn define_functions(&mut self, subject: &Subject) -> Result<Vec<Open>, Stop> {
        let applied = subterms(Term::all_of(subject.texts())).into_iter();
        let functions = applied.filter_map(|term| match term.expr() {
            Expr::Op(Op::Apply(function), _) => Some(function),
            _ => None,
        });
        let mut open = Vec::new();
        for function in IndexSet::from_iter(functions) {
            match define(function, self.proofs) {
                Ok(()) => {}
                Err(Undefinable::Unknown { reason: Reason::Interrupted, .. }) => {
                    return Err(Stop::Interrupted);
                }
                Err(_) => {
                    let (span, why) = (Some(function.body().span), Why::UnprovedFunction(function));
                    open.push(Open { span, goal: None, why });
                }
            }
        }
        Ok(open)
    }
}

/// A derivation with its facts, or the verdict of a routine that has none.
type Outcome = Result<(Facts, Derivation), Verdict>;

/// The work on one subject.
struct Attempt {
    subject: Subject,
    loops: Vec<LoopAt>,
    guesses: Vec<Vec<Term>>,
    runs: OnceCell<Runs>,
    prover: Prover,
}

impl Attempt {
    fn new(subject: Subject, proofs: &Proofs, options: &Options) -> Attempt {
        let (loops, prover) =
            (loops_of(subject.instr()), Prover::new(proofs.knowledge(), subject.class()));
        let mut attempt =
            Attempt { subject, loops, guesses: Vec::new(), runs: OnceCell::new(), prover };
        if !attempt.loops.is_empty() {
            attempt.guesses = attempt.guess(options);
        }
        attempt
    }

    fn guess(&self, options: &Options) -> Vec<Vec<Term>> {
        let vocabulary = Vocabulary::of(&self.subject);
        let proposed = options.proposals.map(|propose| propose(&self.subject)).unwrap_or_default();
        let values = starting_values(&self.subject, &self.loops, &[]);
        let of_loop = |(of, values): (usize, Vec<Term>)| {
            let mut shapes = vocabulary.guesses(&self.loops[of]);
            shapes
                .extend(proposed.get(of).into_iter().flatten().filter(|p| p.ty() == Type::Boolean));
            shapes.retain(|shape| !values.contains(shape) && self.runs().allow(of, *shape));
            values.into_iter().chain(shapes).collect()
        };
        values.into_iter().enumerate().map(of_loop).collect()
    }

    fn runs(&self) -> &Runs {
        self.runs.get_or_init(|| Runs::of(&self.subject, &self.loops))
    }

    /// `None` if the kernel has no conditions of this kind for the subject.
    fn infer(&mut self, history: bool, effort: Effort) -> Result<Option<Inferred>, Stop> {
        if history && self.loops.is_empty() {
            return Ok(None);
        }
        let inference = Inference::new(&self.subject, &self.loops, &self.guesses, history).ok();
        inference.map(|inference| inference.run(&mut self.prover, effort)).transpose()
    }

    /// Facts, and the goals that fail in spite of them; or a refutation.
    fn search(&mut self, routine: Routine) -> Result<Result<(Facts, Vec<Failed>), Verdict>, Stop> {
        let mut suspects = Vec::from_iter(self.runs.get().and_then(|runs| runs.failing.clone()));
        if suspects.is_empty() {
            match self.infer(false, QUICK)? {
                Some(quick) if quick.failed.is_empty() => return Ok(Ok((quick.facts, Vec::new()))),
                quick => suspects.extend(quick.iter().flat_map(|q| &q.failed).filter_map(state_of)),
            }
        }
        let confirmed = |suspects: &[_]| suspects.iter().find_map(|s| confirm_routine(routine, s));
        let smallest = refuted(routine, SHORT_REFUTATION)?;
        if let Some(verdict) = smallest.or_else(|| confirmed(&suspects).map(refutation)) {
            return Ok(Err(verdict));
        }
        let plain = self.infer(false, THOROUGH)?;
        if let Some(plain) = plain.as_ref().filter(|plain| plain.failed.is_empty()) {
            return Ok(Ok((plain.facts.clone(), Vec::new())));
        }
        let whole = self.infer(true, Effort { steps: THOROUGH.steps / 4, ..THOROUGH })?;
        let failures = plain.iter().chain(&whole).flat_map(|inferred| &inferred.failed);
        if let Some(run) = confirmed(&Vec::from_iter(failures.filter_map(state_of))) {
            return Ok(Err(refutation(run)));
        }
        Ok(Ok(match (plain, whole) {
            (Some(mut plain), Some(whole)) if !whole.failed.is_empty() => {
                // What follows from the code before the loop is no fault of an invariant.
                let stays =
                    |f: &Failed| whole.failed.iter().any(|w| (w.duty, w.spot) == (f.duty, f.spot));
                if plain.failed.iter().any(stays) {
                    plain.failed.retain(stays);
                }
                (plain.facts, plain.failed)
            }
            (_, Some(inferred)) | (Some(inferred), None) => (inferred.facts, inferred.failed),
            (None, None) => (Facts::default(), Vec::new()),
        }))
    }

    /// The kernel's word on `plan`, or the goals that fail.
    fn derive(
        &mut self,
        plan: &Plan,
        failed: Vec<Failed>,
        proofs: &Proofs,
    ) -> Result<Result<Derivation, Vec<Failed>>, Stop> {
        if !failed.is_empty() {
            return Ok(Err(failed));
        }
        let mut theorems = Vec::new();
        for goal in &plan.goals {
            let (duty, spot, given, claim) = (goal.duty, goal.spot, goal.given(), goal.claim);
            match self.prover.prove(&given, claim, THOROUGH.steps) {
                Ok(theorem) => theorems.push(theorem),
                Err(Reason::Interrupted) => return Err(Stop::Interrupted),
                Err(reason) => return Ok(Err(vec![Failed { duty, spot, given, claim, reason }])),
            }
        }
        Ok(plan.assemble(&theorems, proofs).map_err(|_| Vec::new()))
    }

    /// A proof by hand needs these even where `auto` has failed to use them.
    fn add_values_of_invariants(&self, facts: &mut Facts) {
        for ((facts, guesses), at) in facts.loops.iter_mut().zip(&self.guesses).zip(&self.loops) {
            for invariant in at.parts.invariants.iter().filter(|a| a.term.ty() != Type::Boolean) {
                let gives_value =
                    |fact: &&Term| fact.as_equation().is_some_and(|e| e.0 == invariant.term);
                let mut values = guesses.iter().filter(gives_value);
                if let (Some(value), None, None) =
                    (values.next(), values.next(), facts.iter().find(gives_value))
                {
                    facts.insert(0, *value);
                }
            }
        }
    }
}

fn state_of(failed: &Failed) -> Option<World> {
    match &failed.reason {
        Reason::Unconfirmed(world) => Some((**world).clone()),
        _ => None,
    }
}

fn refuted(routine: Routine, steps: u64) -> Result<Option<Verdict>, Stop> {
    match refute_routine(routine, &mut Budget::new(steps)) {
        Err(Stop::Interrupted) => Err(Stop::Interrupted),
        found => Ok(found.ok().flatten().map(refutation)),
    }
}

fn refutation(run: BrokenRun) -> Verdict {
    Verdict::Refuted(Box::new(run))
}

/// Points at the first call of `callee`, if `caller` makes one itself.
fn unproved(caller: Routine, callee: Routine) -> Open {
    let calls =
        |(_, instr): &(usize, Instr)| matches!(instr.stmt(), Stmt::Call(c) if c.routine == callee);
    let statement = super::loops::numbered(caller.body().instr).into_iter().find(calls);
    let spot = statement.map_or(Spot::Entry, |(number, _)| Spot::Statement(number));
    Open {
        span: span_of(&Subject::Routine(caller), spot),
        goal: None,
        why: Why::UnprovedCallee(callee),
    }
}
