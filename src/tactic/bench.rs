//! What one step works with: a goal's hypotheses, the library, and a budget.

use rustc_hash::FxHashMap;

use super::conditions::{Effort, Settled};
use super::{Attempt, Goal, Hypothesis, Library, Refusal, Rule};
use crate::kernel::Theorem;
use crate::prover::auto::{self, Answer};
use crate::prover::refute::Counterexample;
use crate::prover::{Budget, Stop};
use crate::term::check::Scope;
use crate::term::{IndexSet, Name, Term};

/// For one command: a few seconds at most.
const STEP_BUDGET: u64 = 30_000_000;
const CONDITION_BUDGET: u64 = 1_000_000;
const CONTRADICTION_BUDGET: u64 = 100_000;
const REFUTATION_BUDGET: u64 = 500_000;
/// Rules look at every place, so a goal written out must stay below this many nodes.
const LARGEST_GOAL: u32 = 200_000;

pub struct Bench<'a> {
    pub library: &'a Library,
    /// The proof's scope, and the names that this step declares by using them.
    pub declared: Scope,
    /// The same, with the goal's own variables.
    pub scope: Scope,
    pub goal: &'a Goal,
    pub granted: [Term; 3],
    pub manual: bool,
    pub budget: Budget,
    pub settled: FxHashMap<(Term, Effort), Settled>,
    /// How many conditions are being carried back, one for the sake of another.
    pub depth: usize,
    pub rules_used: IndexSet<Name>,
    pub lemmas_cited: IndexSet<Name>,
}

impl<'a> Bench<'a> {
    pub fn new(library: &'a Library, scope: &Scope, goal: &'a Goal, manual: bool) -> Bench<'a> {
        Bench {
            library,
            declared: scope.clone(),
            scope: super::scope_of(scope, goal),
            goal,
            granted: auto::granted(scope.class()),
            manual,
            budget: Budget::new(STEP_BUDGET),
            settled: FxHashMap::default(),
            depth: 0,
            rules_used: IndexSet::default(),
            lemmas_cited: IndexSet::default(),
        }
    }

    /// For work on another goal within this step.
    pub fn beside<'b>(&self, goal: &'b Goal) -> Bench<'b>
    where
        'a: 'b,
    {
        Bench::new(self.library, &self.declared, goal, self.manual)
    }

    /// Counts what a bench [`Bench::beside`] this one has used.
    pub fn absorb(&mut self, other: Bench) {
        self.rules_used.extend(other.rules_used);
        self.lemmas_cited.extend(other.lemmas_cited);
    }

    pub fn effort(&self) -> Effort {
        if self.manual { Effort::None } else { Effort::Decide }
    }

    pub fn spend(&mut self, steps: u64) -> Attempt<()> {
        Ok(self.budget.spend(steps)?)
    }

    pub fn check_size(&self, term: Term) -> Attempt<()> {
        if term.size() <= LARGEST_GOAL {
            Ok(())
        } else {
            Refusal::TooLarge { limit: LARGEST_GOAL }.raise()
        }
    }

    pub fn can_read(&self, term: Term) -> bool {
        self.scope.can_read(term)
    }

    /// Notes the use of a law or command, if it is allowed.
    pub fn admit_name(&mut self, rule: Name, through: Option<Name>) -> Attempt<()> {
        self.library.policy.check(rule, through)?;
        self.rules_used.insert(rule);
        Ok(())
    }

    /// Notes the use of a lemma or derived tactic, if it is not banned.
    pub fn admit_citation(&mut self, name: Name) -> Attempt<()> {
        self.library.policy.check_unbanned(name)?;
        self.lemmas_cited.insert(name);
        Ok(())
    }

    pub fn admit_rule(&mut self, rule: &Rule, through: Option<Name>) -> Attempt<()> {
        match rule {
            Rule::Laws(..) | Rule::Arithmetic => self.admit_name(rule.name(), through),
            Rule::Hypothesis(..) => Ok(()),
            Rule::Definition(..) => self.admit_name(Name::new("unfold"), through),
            Rule::Lemma(lemma, _) => {
                for &cited in lemma.cited.iter().chain([&lemma.name]) {
                    self.admit_citation(cited)?;
                }
                lemma.rules.iter().try_for_each(|used| self.admit_name(*used, Some(lemma.name)))
            }
        }
    }

    pub fn hypotheses(&self) -> Vec<Term> {
        self.goal.hypotheses.iter().map(|h| h.term).collect()
    }

    /// The hypotheses, and what every goal is granted.
    pub fn known(&self) -> impl Iterator<Item = Term> + use<'a> {
        self.granted.into_iter().chain(self.goal.hypotheses.iter().map(|h| h.term))
    }

    pub fn knows(&self, claim: Term) -> bool {
        self.known().any(|known| known == claim)
    }

    pub fn used_by(&self, theorem: &Theorem) -> Vec<Hypothesis> {
        let used = |h: &&Hypothesis| theorem.hypotheses().contains(&h.term);
        self.goal.hypotheses.iter().filter(used).copied().collect()
    }

    /// A proof of `claim` from `given` and the hypotheses, or the refusal that says why there is none.
    pub fn decide(&mut self, mut given: Vec<Term>, claim: Term) -> Attempt<Theorem> {
        given.extend(self.known());
        match auto::prove(&given, claim, &self.library.knowledge, &mut self.budget) {
            Answer::Proved(theorem) => Ok(theorem),
            Answer::Refuted(heap) => Refusal::FalseGoal { goal: claim, heap }.raise(),
            Answer::Unknown(reason) => Refusal::Undecided { goal: claim, reason }.raise(),
            Answer::Interrupted => Err(Stop::Interrupted.into()),
        }
    }

    pub fn prove_quickly(&mut self, claim: Term) -> Attempt<Option<Theorem>> {
        self.prove_from(&self.hypotheses(), claim, CONDITION_BUDGET)
    }

    /// `claim` from the claims of `premises` alone, if that is quickly shown.
    pub fn follows_quickly(
        &mut self,
        premises: &[Theorem],
        claim: Term,
    ) -> Attempt<Option<Theorem>> {
        let given: Vec<Term> = premises.iter().map(Theorem::claim).collect();
        let step = self.prove_from(&given, claim, CONDITION_BUDGET)?;
        Ok(step.map(|step| super::progress::closed_by(&step, premises)).transpose()?)
    }

    fn prove_from(&mut self, given: &[Term], claim: Term, steps: u64) -> Attempt<Option<Theorem>> {
        let knowledge = &self.library.knowledge;
        let given = [given, &self.granted].concat();
        let found = self.budget.part(steps, |part| auto::try_prove(&given, claim, knowledge, part));
        self.spend(0)?;
        Ok(found.ok())
    }

    pub fn refute_quickly(&mut self, claim: Term) -> Attempt<Option<Counterexample>> {
        let (given, knowledge) = (Vec::from_iter(self.known()), &self.library.knowledge);
        let answer =
            self.budget.part(REFUTATION_BUDGET, |part| auto::prove(&given, claim, knowledge, part));
        self.spend(0)?;
        Ok(match answer {
            Answer::Refuted(heap) => Some(heap),
            _ => None,
        })
    }

    /// Some hypotheses that cannot all hold, if there are such.
    pub fn contradiction(&mut self) -> Option<Vec<Hypothesis>> {
        let given = Some(self.hypotheses()).filter(|given| !given.is_empty())?;
        let theorem = self.prove_from(&given, Term::bool(false), CONTRADICTION_BUDGET).ok()??;
        Some(self.used_by(&theorem))
    }

    /// Derives `claim` from `premises`, for a step of logic whose shape makes that certain.
    pub fn bridge(&mut self, premises: &[Theorem], claim: Term) -> Attempt<Theorem> {
        let given: Vec<Term> = premises.iter().map(Theorem::claim).collect();
        let step = self.prove_from(&given, claim, STEP_BUDGET)?.ok_or(Stop::Spent)?;
        Ok(super::progress::closed_by(&step, premises)?)
    }
}
