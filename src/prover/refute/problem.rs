//! What a search looks for.

use rustc_hash::FxHashSet;

use crate::eval::{Fuel, Integer, Map, OutOfFuel, State, Watch, World};
use crate::term::{Attr, Class, Component, Expr, Op, Part, Routine, Stmt, Term};

/// What is asked of a state that meets the hypotheses.
#[derive(Clone)]
pub enum Claim {
    /// Wanted if this is false.
    Goal(Term),
    /// Wanted if the run fails.
    Correct(Routine),
    /// Always wanted, with values for what these terms read.
    Reads(Vec<Term>),
    /// Always wanted, with values for what the run reads.
    Runs(Routine),
}

pub struct Problem {
    /// Conjunctions are split, so that each part can reject a state on its own.
    pub hypotheses: Vec<Term>,
    pub claim: Claim,
    /// The class of `Current`, if anything depends on it.
    pub class: Option<Class>,
    /// The integers that are written in it, or in what it calls.
    pub constants: Vec<Integer>,
    /// Its distinct terms and instructions.
    pub size: u64,
    /// The attributes of open classes, which no declaration lists.
    undeclared: Vec<Attr>,
}

impl Problem {
    pub fn new(hypotheses: &[Term], claim: Claim) -> Problem {
        let mut terms = hypotheses.to_vec();
        let mut routine = None;
        match &claim {
            Claim::Goal(goal) => terms.push(*goal),
            Claim::Reads(read) => terms.extend(read),
            Claim::Correct(run) | Claim::Runs(run) => routine = Some(*run),
        }
        let own_class = routine.map(|routine| routine.signature().class);
        let mut problem = Problem {
            hypotheses: conjuncts(hypotheses),
            claim,
            class: own_class.or_else(|| terms.iter().find_map(|term| term.current_class())),
            constants: Vec::new(),
            size: 0,
            undeclared: Vec::new(),
        };
        let of_routine = routine.into_iter().flat_map(parts_of);
        problem.survey(terms.into_iter().map(Part::Term).chain(of_routine).collect());
        problem
    }

    pub fn of_routine(routine: Routine, claim: Claim) -> Problem {
        let require = routine.body().require.iter().map(|clause| clause.assertion.term);
        Problem::new(&require.collect::<Vec<_>>(), claim)
    }

    fn survey(&mut self, mut pending: Vec<Part>) {
        let mut seen = FxHashSet::default();
        while let Some(part) = pending.pop() {
            if !seen.insert(part) {
                continue;
            }
            pending.extend(part.parts());
            match part {
                Part::Instr(instr) => {
                    if let Stmt::Call(call) = instr.stmt() {
                        pending.extend(parts_of(call.routine));
                    }
                }
                Part::Term(term) => match term.expr() {
                    Expr::Int(value) => self.constants.push(value.into()),
                    Expr::Op(Op::Apply(function), _) => {
                        pending.push(Part::Term(function.body().value));
                    }
                    Expr::Attr(attr)
                    | Expr::Walk(_, attr)
                    | Expr::Power(_, attr, _)
                    | Expr::State(Component::Field(attr))
                        if attr.class().attributes().is_none() =>
                    {
                        self.undeclared.push(attr);
                    }
                    _ => {}
                },
            }
        }
        self.constants.sort();
        self.size = seen.len() as u64;
    }

    /// The state with no object but `Current`, in which nothing has a value yet.
    pub fn blank(&self) -> World {
        let mut state = State::default();
        for &attr in &self.undeclared {
            state.heap.set_map(attr, Map::new(attr.class(), attr.ty()));
        }
        let current = self.class.map(|class| state.create(class));
        World::start(state, current)
    }

    /// The tests of a state are the hypotheses, then the claim.
    pub fn tests(&self) -> usize {
        self.hypotheses.len() + 1
    }

    pub fn passes(
        &self,
        test: usize,
        world: &World,
        watch: &mut Watch,
        fuel: &mut Fuel,
    ) -> Result<bool, OutOfFuel> {
        if let Some(hypothesis) = self.hypotheses.get(test) {
            return Ok(watch.evaluate(*hypothesis, world, fuel)?.is_true());
        }
        Ok(match &self.claim {
            Claim::Goal(goal) => !watch.evaluate(*goal, world, fuel)?.is_true(),
            Claim::Correct(routine) => watch.run_routine(*routine, world, fuel)?.is_err(),
            Claim::Runs(routine) => watch.run_routine(*routine, world, fuel).map(|_| true)?,
            Claim::Reads(terms) => {
                terms.iter().try_for_each(|term| watch.evaluate(*term, world, fuel).map(drop))?;
                true
            }
        })
    }

    pub fn wants(&self, world: &World, watch: &mut Watch, fuel: &mut Fuel) -> bool {
        (0..self.tests()).all(|test| self.passes(test, world, watch, fuel) == Ok(true))
    }
}

fn conjuncts(hypotheses: &[Term]) -> Vec<Term> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending: Vec<Term> = hypotheses.iter().rev().copied().collect();
    while let Some(term) = pending.pop() {
        match term.as_binary(Op::And) {
            _ if !seen.insert(term) => {}
            Some((left, right)) => pending.extend([right, left]),
            None => found.push(term),
        }
    }
    found
}

/// The body of a routine, and each term of its contract.
fn parts_of(routine: Routine) -> impl Iterator<Item = Part> {
    let body = routine.body();
    let clauses = body.require.iter().chain(body.modify.iter().flatten());
    let clauses = clauses.chain(&body.variant).chain(&body.ensure);
    clauses.map(|clause| Part::Term(clause.assertion.term)).chain([Part::Instr(body.instr)])
}
