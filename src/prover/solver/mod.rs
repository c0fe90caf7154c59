//! Decides first-order formulas, and certifies what it finds.
//!
//! A SAT search with equality picks a case. The theories try to build a heap for it, and where they
//! fail they add instances of the kernel's laws, until no case is left or one stands. Only the
//! instances that the refutation needs become theorems.
//!
//! Operators and quantifiers are understood; any other term is an opaque leaf.

mod case;
mod egraph;
mod equality;
mod model;
mod problem;
mod realise;
mod sat;
mod theory;
mod trace;

#[cfg(test)]
mod tests;

pub use model::Model;

use batsat::Lit;

use super::{Budget, Stop};
use crate::kernel::{KernelError, Theorem};
use crate::term::{IndexSet, Term, Type};
use case::Case;
use problem::{Kind, Matters, Problem};
use sat::{Answer, Logic, Sat};

#[derive(Debug)]
pub enum Outcome {
    Proved(Theorem),
    /// No known law rules out this case.
    Satisfiable(Model),
    Unknown(Unknown),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unknown {
    Stopped(Stop),
    /// The question is ill-typed, or the kernel did not accept the certificate.
    Refused(KernelError),
}

/// Supplies theorems when they seem needed. They stay for later questions, and repeats are ignored.
pub trait Oracle {
    /// Sees each term once, when it first matters. The terms of its own theorems come here too.
    fn on_terms(&mut self, _new: &[Term], _: &mut Budget) -> Result<Vec<Theorem>, Stop> {
        Ok(Vec::new())
    }

    /// Sees a case that the solver cannot rule out.
    fn on_model(&mut self, _: &Model, _: &mut Budget) -> Result<Vec<Theorem>, Stop> {
        Ok(Vec::new())
    }
}

/// Far more than the steps between a few premises need.
const TAUTOLOGY_STEPS: u64 = 20_000_000;

/// `goal`, if it follows from the claims of `premises` by truth tables. It has the hypotheses of
/// those that it uses.
pub fn tautology(premises: &[Theorem], goal: Term) -> Option<Theorem> {
    let mut sat = Sat::new(Logic::Propositional);
    let mut assumed = vec![!sat.literal(goal)];
    assumed.extend(premises.iter().map(|premise| sat.literal(premise.claim())));
    let Ok(Answer::Refuted(core)) = sat.solve(&assumed, &mut Budget::new(TAUTOLOGY_STEPS)) else {
        return None;
    };
    sat.certify(goal, &places(&assumed, &core), |at| Ok(premises[at].clone())).ok()
}

/// The literals of `core` in the order of `assumed`. The first assumption denies the goal; each
/// other comes with its number among the rest.
fn places(assumed: &[Lit], core: &[Lit]) -> Vec<(Lit, Option<usize>)> {
    let mut left: rustc_hash::FxHashSet<&Lit> = core.iter().collect();
    let used = assumed.iter().enumerate().filter(|(_, literal)| left.remove(literal));
    used.map(|(at, literal)| (*literal, at.checked_sub(1))).collect()
}

/// For the instances that are only a guess at what a question needs.
const HOPEFUL_STEPS: u64 = 500_000;

/// Answers related questions, and keeps what it learns from each.
pub struct Solver {
    problem: Problem,
    integers: theory::Integers,
    /// By node: whether the oracle has seen it.
    shown: Vec<bool>,
    /// The denial of the goal, then the hypotheses.
    question: Vec<Term>,
    facts: IndexSet<Term>,
    /// What will be left of the budget when [`HOPEFUL_STEPS`] are spent.
    hopeful_until: Option<u64>,
}

impl Solver {
    pub fn new() -> Solver {
        Solver {
            problem: Problem::new(),
            integers: theory::Integers::default(),
            shown: Vec::new(),
            question: Vec::new(),
            facts: IndexSet::default(),
            hopeful_until: None,
        }
    }

    /// Its hypotheses are conditions that the solver must meet.
    pub fn add_fact(&mut self, fact: Theorem) {
        self.facts.insert(fact.hypotheses().iter().fold(fact.claim(), |all, h| h.implies(all)));
        self.problem.fact(fact, Matters::Always);
    }

    /// The theorem has only the hypotheses and assumptions that its proof uses.
    pub fn prove(
        &mut self,
        hypotheses: &[Term],
        goal: Term,
        oracle: &mut dyn Oracle,
        budget: &mut Budget,
    ) -> Outcome {
        let refused = |error| Outcome::Unknown(Unknown::Refused(error));
        if let Some(bad) = hypotheses.iter().chain([&goal]).find(|term| term.ty() != Type::Boolean)
        {
            return refused(KernelError::IllTyped(*bad));
        }
        self.question = [&[goal.negated()], hypotheses].concat();
        self.hopeful_until = None;
        let assumed = self.problem.ask(&self.question);
        match self.search(&assumed, oracle, budget) {
            Ok(Found::Model(model)) => Outcome::Satisfiable(model),
            Ok(Found::Core(core)) => {
                let given = |at: usize| Theorem::assume(hypotheses[at]);
                let theorem = self.problem.sat.certify(goal, &places(&assumed, &core), given);
                theorem.map_or_else(refused, Outcome::Proved)
            }
            Err(stop) => Outcome::Unknown(Unknown::Stopped(stop)),
        }
    }

    fn search(
        &mut self,
        assumed: &[Lit],
        oracle: &mut dyn Oracle,
        budget: &mut Budget,
    ) -> Result<Found, Stop> {
        loop {
            theory::unfold::new_nodes(&mut self.problem, budget)?;
            let case = match self.problem.sat.solve(assumed, budget)? {
                Answer::Refuted(core) => return Ok(Found::Core(core)),
                Answer::Satisfied(assignment) => Case::new(&self.problem, assignment, assumed),
            };
            let changes = self.problem.changes;
            let model = self.examine(&case, oracle, budget)?;
            let added = self.problem.changes - changes;
            budget.spend(20 + case.nodes.len() as u64 + theory::LAW_COST * added)?;
            if let Some(model) = model.filter(|_| added == 0) {
                return Ok(Found::Model(model));
            }
        }
    }

    fn examine(
        &mut self,
        case: &Case,
        oracle: &mut dyn Oracle,
        budget: &mut Budget,
    ) -> Result<Option<Model>, Stop> {
        self.shown.resize(self.problem.node_count(), false);
        let unseen =
            case.nodes.iter().filter(|node| !std::mem::replace(&mut self.shown[**node], true));
        let new: Vec<Term> = unseen.map(|node| self.problem.term(*node)).collect();
        if !new.is_empty() && self.add_facts(oracle.on_terms(&new, budget)?) {
            theory::unfold::through_equalities(&mut self.problem, case);
            return Ok(None);
        }
        let picture = theory::examine(&mut self.problem, &mut self.integers, case, budget)?;
        let Some(picture) = picture else { return Ok(None) };
        let model = realise::model(&self.problem, case, &picture);
        // The model gives functions any values.
        let is_guessed = !case.of(Kind::Apply).is_empty();
        let is_broken = |formula: &Term| model.truth(*formula) == Some(false);
        if !self.add_facts(oracle.on_model(&model, budget)?)
            && (is_guessed || self.question.iter().chain(&self.facts).any(is_broken))
        {
            let until =
                self.hopeful_until.get_or_insert(budget.left().saturating_sub(HOPEFUL_STEPS));
            let is_hopeful = budget.left() > *until || *until == 0;
            theory::press(&mut self.problem, case, &picture, &model, is_hopeful, budget)?;
        }
        budget.spend(model.work())?;
        Ok(Some(model))
    }

    /// Whether any was new.
    fn add_facts(&mut self, facts: Vec<Theorem>) -> bool {
        let changes = self.problem.changes;
        facts.into_iter().for_each(|fact| self.add_fact(fact));
        self.problem.changes != changes
    }
}

enum Found {
    Core(Vec<Lit>),
    Model(Model),
}
