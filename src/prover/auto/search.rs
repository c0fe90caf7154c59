//! One goal on its way through the solver, and its proof on the way back.

use super::adviser::Adviser;
use super::stepwise::Block;
use super::{Knowledge, Reason, candidate, granted, lower};
use crate::eval::World;
use crate::kernel::Theorem;
use crate::prover::Budget;
use crate::prover::solver::{Outcome, Solver, Unknown};
use crate::term::{Class, Component, IndexMap, Term, Type};

/// What the solver may spend before a long block is taken step by step.
const PLAIN_STEPS: u64 = 15_000;
/// With less than this left, that is not begun.
const LEAST_STEPS: u64 = 300_000;

pub enum Found {
    Proof(Theorem),
    /// A start state that may break the goal, and what to say if it does not.
    Candidate(Box<World>, Reason),
}

pub struct Search<'a> {
    /// The equation between each hypothesis and its lowered form, by that form.
    hypotheses: IndexMap<Term, Theorem>,
    goal: Theorem,
    class: Option<Class>,
    solver: Solver,
    adviser: Adviser<'a>,
    knowledge: &'a Knowledge,
    given: Vec<Term>,
    /// Whether the long blocks of the goal were taken step by step.
    is_stepped: bool,
}

impl<'a> Search<'a> {
    pub fn new(given: &[Term], goal: Term, knowledge: &'a Knowledge) -> Result<Search<'a>, Reason> {
        let whole = given.iter().fold(goal, |whole, hypothesis| hypothesis.implies(whole));
        if whole.ty() != Type::Boolean {
            return Err(Reason::Incomplete);
        }
        let class = whole.current_class();
        let well_formed = vec![Term::state(Component::WellFormed)];
        let silent = class.map_or(well_formed, |class| granted(class).to_vec());
        let mut hypotheses = IndexMap::default();
        for &hypothesis in silent.iter().chain(given) {
            let equation = lower(hypothesis)?;
            hypotheses.entry(equation.sides()?.1).or_insert(equation);
        }
        let (solver, adviser) = (Solver::new(), Adviser::new(knowledge));
        let (goal, given) = (lower(goal)?, given.to_vec());
        Ok(Search { hypotheses, goal, class, solver, adviser, knowledge, given, is_stepped: false })
    }

    /// After a spent budget it may be run again, and keeps what it has learnt.
    pub fn run(&mut self, budget: &mut Budget) -> Result<Found, Reason> {
        if !self.is_stepped && budget.left() > LEAST_STEPS {
            match budget.part(PLAIN_STEPS, |part| self.solve(part)) {
                Err(Reason::Spent) => self.is_stepped = true,
                found => return found,
            }
            for block in Block::all(&self.given, self.goal.sides()?.0) {
                let facts = budget.part(budget.left() / 2, |part| {
                    block.facts(&self.given, self.knowledge, part)
                })?;
                facts.into_iter().for_each(|fact| self.solver.add_fact(fact));
            }
        }
        self.solve(budget)
    }

    fn solve(&mut self, budget: &mut Budget) -> Result<Found, Reason> {
        let hypotheses: Vec<Term> = self.hypotheses.keys().copied().collect();
        match self.solver.prove(&hypotheses, self.goal.sides()?.1, &mut self.adviser, budget) {
            Outcome::Proved(theorem) => Ok(Found::Proof(self.raised(&theorem)?)),
            Outcome::Satisfiable(model) => {
                let start = Box::new(candidate::start(&model, self.class));
                let reason = self.adviser.shortfall(&model, self.class);
                let reason = reason.unwrap_or_else(|| Reason::Unconfirmed(start.clone()));
                Ok(Found::Candidate(start, reason))
            }
            Outcome::Unknown(Unknown::Stopped(stop)) => Err(stop.into()),
            Outcome::Unknown(Unknown::Refused(error)) => Err(error.into()),
        }
    }

    /// From the theorem about the lowered terms, the one about the terms as they were given.
    fn raised(&self, lowered: &Theorem) -> Result<Theorem, Reason> {
        let mut theorem = self.goal.symmetric()?.applied_to(lowered)?;
        for used in lowered.hypotheses() {
            let equation = self.hypotheses.get(used).ok_or(Reason::Incomplete)?;
            let given = equation.sides()?.0;
            if given != *used {
                theorem = theorem.using(&equation.applied_to(&Theorem::assume(given)?)?)?;
            }
        }
        Ok(theorem)
    }
}
