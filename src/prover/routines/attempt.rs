//! The work on one subject: cheap tries first, and a search for a counterexample between them.

use std::cell::OnceCell;

use super::candidates::Vocabulary;
use super::diagnosis::Diagnosis;
use super::inference::{Effort, Failed, Inference, Inferred, Prover};
use super::runs::Runs;
use super::suspects::{Patience, first_broken, search};
use super::values::starting_values;
use super::{Derivation, Facts, LoopAt, Open, Plan, Proofs, Subject, loops_of};
use crate::prover::auto::Reason;
use crate::prover::refute::BrokenRun;
use crate::prover::{Budget, Stop};
use crate::term::{Routine, Term, Type};

/// Enough for most true goals, so that a wrong routine soon gets its counterexample.
const QUICK: Effort = Effort { steps: 400_000, failures: 1, waste: 3_000_000 };
pub const THOROUGH: Effort = Effort { steps: 6_000_000, failures: 4, waste: 15_000_000 };
/// For goals that hold all the code before them: a last resort.
const WITH_HISTORY: Effort = Effort { steps: 2_000_000, waste: 5_000_000, ..THOROUGH };

/// A source of more guesses about a subject's loops, by their numbers.
pub type Proposer = fn(&Subject) -> Vec<Vec<Term>>;

#[derive(Clone, Copy, Default)]
pub struct Options {
    /// Asked only if the templates are not enough.
    pub proposals: Option<Proposer>,
}

/// The facts for a proof of `subject`: all that it needs, or those for the goals that can be proved.
pub fn infer(subject: &Subject, proofs: &Proofs, options: &Options) -> Result<Facts, Stop> {
    let mut attempt = Attempt::new(subject.clone(), proofs, options);
    let every_goal = Effort { failures: usize::MAX, ..QUICK };
    let falls_short =
        |found: &Option<Inferred>| found.as_ref().is_none_or(|f| !f.failed.is_empty());
    let mut plain = attempt.infer(false, every_goal)?;
    if falls_short(&plain) && attempt.add_proposals() {
        plain = attempt.infer(false, every_goal)?;
    }
    if falls_short(&plain)
        && let Some(whole) = attempt.infer(true, QUICK)?
        && (whole.failed.is_empty() || plain.is_none())
    {
        return Ok(whole.facts);
    }
    let mut facts = plain.map(|plain| plain.facts).unwrap_or_default();
    attempt.add_values_of_invariants(&mut facts);
    Ok(facts)
}

pub struct Attempt {
    subject: Subject,
    loops: Vec<LoopAt>,
    guesses: Vec<Vec<Term>>,
    proposer: Option<Proposer>,
    runs: OnceCell<Runs>,
    prover: Prover,
}

impl Attempt {
    pub fn new(subject: Subject, proofs: &Proofs, options: &Options) -> Attempt {
        let loops = loops_of(subject.instr());
        let mut attempt = Attempt {
            prover: Prover::new(proofs.knowledge(), subject.class()),
            proposer: options.proposals.filter(|_| !loops.is_empty()),
            guesses: Vec::new(),
            runs: OnceCell::new(),
            subject,
            loops,
        };
        if !attempt.loops.is_empty() {
            let vocabulary = Vocabulary::of(&attempt.subject);
            attempt.guesses = starting_values(&attempt.subject, &attempt.loops, &[]);
            for of in 0..attempt.loops.len() {
                attempt.add_guesses(of, vocabulary.guesses(&attempt.subject, &attempt.loops[of]));
            }
        }
        attempt
    }

    /// Whether any is new, and true in all the runs.
    fn add_guesses(&mut self, of: usize, guesses: impl IntoIterator<Item = Term>) -> bool {
        let is_new =
            |guess: &Term| guess.ty() == Type::Boolean && !self.guesses[of].contains(guess);
        let new = guesses.into_iter().filter(is_new).filter(|guess| self.runs().allow(of, *guess));
        let new: Vec<_> = new.collect();
        self.guesses[of].extend(&new);
        !new.is_empty()
    }

    fn add_proposals(&mut self) -> bool {
        let proposed = self.proposer.take().map(|propose| propose(&self.subject));
        let of_loops = (0..self.loops.len()).zip(proposed.unwrap_or_default());
        of_loops.fold(false, |any, (of, guesses)| self.add_guesses(of, guesses) | any)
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
    pub fn search(&mut self, routine: Routine) -> Result<Result<Inferred, BrokenRun>, Stop> {
        let mut suspects = Vec::from_iter(self.runs.get().and_then(|runs| runs.failing.clone()));
        if suspects.is_empty() {
            match self.infer(false, QUICK)? {
                Some(quick) if quick.failed.is_empty() => return Ok(Ok(quick)),
                quick => suspects.extend(quick.iter().flat_map(Inferred::starts)),
            }
        }
        let smallest = search(routine, Patience::Short)?;
        if let Some(run) = smallest.or_else(|| first_broken(routine, &suspects)) {
            return Ok(Err(run));
        }
        self.add_proposals();
        let plain = match self.infer(false, THOROUGH)? {
            Some(plain) if plain.failed.is_empty() => return Ok(Ok(plain)),
            plain => plain,
        };
        let whole = self.infer(true, WITH_HISTORY)?;
        let starts = plain.iter().chain(&whole).flat_map(Inferred::starts);
        let further = Vec::from_iter(starts.filter(|start| !suspects.contains(start)));
        if let Some(run) = first_broken(routine, &further) {
            return Ok(Err(run));
        }
        Ok(Ok(match (plain, whole) {
            (Some(mut plain), Some(whole)) if !whole.failed.is_empty() => {
                // What follows from the code before the loop is no fault of an invariant.
                let stays =
                    |f: &Failed| whole.failed.iter().any(|w| (w.duty, w.spot) == (f.duty, f.spot));
                if plain.failed.iter().any(stays) {
                    plain.failed.retain(stays);
                }
                plain
            }
            (plain, whole) => whole.or(plain).unwrap_or_default(),
        }))
    }

    /// The kernel's word on `plan`, or the goals that fail.
    pub fn derive(
        &mut self,
        plan: &Plan,
        proofs: &Proofs,
    ) -> Result<Result<Derivation, Vec<Failed>>, Stop> {
        let mut theorems = Vec::new();
        for goal in &plan.goals {
            let (duty, spot, given, claim) = (goal.duty, goal.spot, goal.given(), goal.claim);
            match self.prover.prove(&given, claim, &mut Budget::new(THOROUGH.steps)) {
                Ok(theorem) => theorems.push(theorem),
                Err(Reason::Interrupted) => return Err(Stop::Interrupted),
                Err(reason) => return Ok(Err(vec![Failed { duty, spot, given, claim, reason }])),
            }
        }
        Ok(plan.assemble(&theorems, proofs).map_err(|_| Vec::new()))
    }

    pub fn diagnose(&self, plan: &Plan, failed: &Failed) -> Open {
        let (loops, knowledge) = (&self.loops, self.prover.knowledge());
        Diagnosis { plan, loops, runs: self.runs(), knowledge }.of(failed)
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
