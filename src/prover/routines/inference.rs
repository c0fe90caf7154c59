//! Which guesses about the loops are true and needed.
//!
//! A goal is tried without guesses first. When the solver shows a state in which it fails, a guess
//! that rules out that state is added. A guess that a proof uses must be proved in turn; if it
//! cannot be, it is dropped, and what used it is tried again.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::{extras, relevant};
use super::runs::{is_false, is_true};
use super::{Duty, Facts, LoopAt, Premise, Subject};
use crate::eval::{Spot, World};
use crate::kernel::routines::{Condition, Conditions, Given, silent};
use crate::kernel::{KernelError, Theorem};
use crate::prover::auto::{Knowledge, Reason, try_prove};
use crate::prover::{Budget, Stop};
use crate::term::{Class, Expr, IndexMap, IndexSet, Term, Type, Var};

/// After so many states, a goal gets all the guesses that are left.
const ROUNDS: usize = 8;
const FEW_STEPS: u64 = 40_000;

/// A guess, by the number of its loop and its number among that loop's invariants.
type Guess = (usize, usize);

/// `auto`, with a memory of what it has proved.
pub struct Prover {
    knowledge: Knowledge,
    silent: [Term; 3],
    proved: FxHashMap<Term, Vec<Theorem>>,
}

impl Prover {
    pub fn new(knowledge: Knowledge, class: Class) -> Prover {
        Prover { knowledge, silent: silent(class), proved: FxHashMap::default() }
    }

    pub fn knowledge(&self) -> &Knowledge {
        &self.knowledge
    }

    pub fn prove(
        &mut self,
        given: &[Term],
        claim: Term,
        budget: &mut Budget,
    ) -> Result<Theorem, Reason> {
        if let Some(theorem) = self.recall(given, claim) {
            return Ok(theorem);
        }
        let theorem = try_prove(given, claim, &self.knowledge, budget)?;
        self.proved.entry(claim).or_default().push(theorem.clone());
        Ok(theorem)
    }

    fn recall(&self, given: &[Term], claim: Term) -> Option<Theorem> {
        let is_given = |h: &Term| given.contains(h) || self.silent.contains(h);
        self.proved.get(&claim)?.iter().find(|t| t.hypotheses().iter().all(is_given)).cloned()
    }
}

/// How hard to try.
#[derive(Clone, Copy)]
pub struct Effort {
    /// For one call of `auto`.
    pub steps: u64,
    /// After so many goals have failed, the rest is left untried.
    pub failures: usize,
    /// Once calls that prove nothing have taken so many steps, each further one gets only a few.
    pub waste: u64,
}

pub struct Failed {
    pub duty: Duty,
    pub spot: Spot,
    /// With every guess that is not known to be false.
    pub given: Vec<Term>,
    pub claim: Term,
    pub reason: Reason,
}

#[derive(Default)]
pub struct Inferred {
    /// Those that the proofs used.
    pub facts: Facts,
    pub failed: Vec<Failed>,
    /// The bound variables that hold values on entry, with their `old` terms.
    named: Vec<(Var, Term)>,
}

impl Inferred {
    /// Start states from which a run may come to a goal that failed.
    pub fn starts(&self) -> impl Iterator<Item = World> {
        self.failed.iter().filter_map(|failed| {
            let Reason::Unconfirmed(world) = &failed.reason else { return None };
            let mut state = world.state.clone();
            for (name, old) in &self.named {
                if let (Some(value), Expr::Old(cell)) = (world.bound.get(name), old.expr())
                    && let (Expr::Var(var), Type::Integer) = (cell.expr(), cell.ty())
                {
                    state.set_local(var, value.clone());
                }
            }
            Some(World::start(state, world.current()))
        })
    }
}

pub struct Inference<'a> {
    loops: &'a [LoopAt],
    guesses: &'a [Vec<Term>],
    history: bool,
    conditions: Conditions,
    /// For each guess, the conditions that prove it.
    duties: FxHashMap<Guess, Vec<usize>>,
    dropped: FxHashSet<Guess>,
    /// For each condition that is proved, the guesses that its proof uses.
    uses: IndexMap<usize, Vec<Guess>>,
}

impl<'a> Inference<'a> {
    pub fn new(
        subject: &Subject,
        loops: &'a [LoopAt],
        guesses: &'a [Vec<Term>],
        history: bool,
    ) -> Result<Inference<'a>, KernelError> {
        let conditions = Conditions::of(subject, &extras(guesses), history)?;
        let (duties, dropped, uses) = Default::default();
        let mut inference =
            Inference { loops, guesses, history, conditions, duties, dropped, uses };
        for (index, condition) in inference.conditions.list().iter().enumerate() {
            if let Some(guess) = inference.proves(condition) {
                inference.duties.entry(guess).or_default().push(index);
            }
        }
        Ok(inference)
    }

    pub fn run(mut self, prover: &mut Prover, mut effort: Effort) -> Result<Inferred, Stop> {
        let list = self.conditions.list().to_vec();
        let own: Vec<_> = (0..list.len()).filter(|&i| self.proves(&list[i]).is_none()).collect();
        let (mut pending, mut failed) = (VecDeque::from(own.clone()), Vec::new());
        let mut wanted = IndexSet::default();
        while let Some(index) = pending.pop_front() {
            let (condition, guess) = (&list[index], self.proves(&list[index]));
            if self.uses.contains_key(&index) || guess.is_some_and(|g| self.dropped.contains(&g)) {
                continue;
            }
            match (self.attempt(condition, &wanted, prover, &mut effort), guess) {
                (Err(Failed { reason: Reason::Interrupted, .. }), _) => {
                    return Err(Stop::Interrupted);
                }
                (Ok(used), _) => {
                    for guess in used.iter().filter(|guess| wanted.insert(**guess)) {
                        let duties = self.duties.get(guess).into_iter().flatten();
                        duties.rev().for_each(|duty| pending.push_front(*duty));
                    }
                    self.uses.insert(index, used);
                }
                (Err(_), Some(guess)) => {
                    self.dropped.insert(guess);
                    let broken = self.uses.iter().filter(|(_, used)| used.contains(&guess));
                    broken.for_each(|(index, _)| pending.push_front(*index));
                    self.uses.retain(|_, used| !used.contains(&guess));
                }
                (Err(failure), None) => failed.push(failure),
            }
            if failed.len() == effort.failures {
                break;
            }
        }
        Ok(Inferred { facts: self.used_by(own), failed, named: self.conditions.named().to_vec() })
    }

    /// The guesses that a proof of `condition` uses.
    fn attempt(
        &self,
        condition: &Condition,
        wanted: &IndexSet<Guess>,
        prover: &mut Prover,
        effort: &mut Effort,
    ) -> Result<Vec<Guess>, Failed> {
        let (mut given, mut offered, mut spare) = (Vec::new(), Vec::new(), Vec::new());
        for Given { premise, term } in relevant(condition) {
            match self.guess_behind(premise) {
                None => given.push(term),
                Some(guess) if self.dropped.contains(&guess) => {}
                Some(guess) => offered.push((guess, term)),
            }
        }
        let certain = given.len();
        for &(guess, term) in &offered {
            let is_own = self.proves(condition) == Some(guess);
            if is_own || wanted.contains(&guess) { &mut given } else { &mut spare }.push(term);
        }
        let mut rounds = 0;
        loop {
            let steps = effort.steps.min(effort.waste.max(FEW_STEPS));
            let budget = &mut Budget::new(steps);
            let reason = match prover.prove(&given, condition.claim, budget) {
                Ok(theorem) => {
                    let used =
                        theorem.hypotheses().iter().filter(|h| !given[..certain].contains(h));
                    let guess = |h: &Term| offered.iter().find(|(_, term)| term == h);
                    return Ok(used.filter_map(guess).map(|(guess, _)| *guess).collect());
                }
                Err(reason) => reason,
            };
            effort.waste = effort.waste.saturating_sub(steps - budget.left());
            rounds += 1;
            let mut is_final = spare.is_empty() || matches!(reason, Reason::Interrupted);
            if let Reason::Unconfirmed(world) = &reason {
                let excluding = spare.iter().position(|guess| is_false(*guess, world));
                if let Some(position) = excluding.filter(|_| rounds < ROUNDS) {
                    given.push(spare.remove(position));
                    continue;
                }
                is_final |= excluding.is_none()
                    && is_false(condition.claim, world)
                    && given.iter().all(|hypothesis| is_true(*hypothesis, world));
            }
            given.append(&mut spare);
            if is_final {
                let Condition { duty, spot, claim, .. } = *condition;
                return Err(Failed { duty, spot, given, claim, reason });
            }
        }
    }

    /// The guesses that the proofs of these conditions rest on.
    fn used_by(&self, mut pending: Vec<usize>) -> Facts {
        let mut used = FxHashSet::default();
        while let Some(index) = pending.pop() {
            for guess in self.uses.get(&index).into_iter().flatten().filter(|g| used.insert(**g)) {
                pending.extend(self.duties.get(guess).into_iter().flatten());
            }
        }
        let of_loop = |(of, guesses): (usize, &Vec<Term>)| {
            let numbered = (self.loops[of].parts.invariants.len()..).zip(guesses);
            numbered.filter(|(n, _)| used.contains(&(of, *n))).map(|(_, fact)| *fact).collect()
        };
        Facts {
            loops: self.guesses.iter().enumerate().map(of_loop).collect(),
            history: self.history,
        }
    }

    fn proves(&self, condition: &Condition) -> Option<Guess> {
        match condition.duty {
            Duty::Initially { of, invariant } | Duty::Kept { of, invariant } => {
                self.guess_behind(Premise::Invariant { of, invariant })
            }
            _ => None,
        }
    }

    fn guess_behind(&self, premise: Premise) -> Option<Guess> {
        let Premise::Invariant { of, invariant } = premise else { return None };
        (invariant >= self.loops[of].parts.invariants.len()).then_some((of, invariant))
    }
}
