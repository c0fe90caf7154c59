//! The kernel's conditions as goals with names, for a person or for `auto`.

use super::{Derivation, Duty, LoopAt, Origin, Premise, Proofs, Subject, loops_of};
use crate::eval::{Site, Spot};
use crate::kernel::routines::{Condition, Conditions, Extra, Given};
use crate::kernel::{KernelError, Theorem};
use crate::syntax::Span;
use crate::term::{Clause, Expr, IndexMap, IndexSet, Name, Routine, Term, Type, Var};

/// What a proof knows about the loops besides what is written. A plan checks all of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Facts {
    /// More invariants, by the number of their loop.
    pub loops: Vec<Vec<Term>>,
    /// Whether each goal holds all the code before it. Such goals know more, and read worse.
    pub history: bool,
}

/// The bound variables that facts about this routine may name. Each stands for any object of its
/// class that `modify` leaves out.
pub fn fact_variables(routine: Routine) -> Vec<Var> {
    Subject::Routine(routine).bystanders().into_iter().map(|bystander| bystander.0).collect()
}

#[derive(Clone, Copy, Debug)]
pub struct Hypothesis {
    pub name: Name,
    pub term: Term,
    pub premise: Premise,
}

#[derive(Clone, Debug)]
pub struct Obligation {
    pub name: Name,
    pub duty: Duty,
    pub spot: Spot,
    pub origin: Origin,
    /// Without the silent ones.
    pub hypotheses: Vec<Hypothesis>,
    pub claim: Term,
}

impl Obligation {
    pub fn given(&self) -> Vec<Term> {
        self.hypotheses.iter().map(|hypothesis| hypothesis.term).collect()
    }
}

#[derive(Clone, Debug)]
pub struct Plan {
    pub goals: Vec<Obligation>,
    /// The bound variables that hold values on entry, each with the `old` term that it stands for.
    pub variables: Vec<(Var, Term)>,
    conditions: Conditions,
}

impl Plan {
    /// It does no search, so the same facts always give the same goals.
    pub fn new(subject: Subject, facts: &Facts) -> Result<Plan, KernelError> {
        Plan::with_extras(&subject, &extras(&facts.loops), facts.history)
    }

    pub(super) fn with_extras(
        subject: &Subject,
        extras: &[Extra],
        history: bool,
    ) -> Result<Plan, KernelError> {
        let conditions = Conditions::of(subject, extras, history)?;
        let names = Names { subject, extras, loops: loops_of(subject.instr()) };
        let mut taken = Unique::default();
        let goals = conditions.list().iter().map(|condition| Obligation {
            name: taken.name(names.of_goal(condition)),
            duty: condition.duty,
            spot: condition.spot,
            origin: condition.origin,
            hypotheses: names.hypotheses(condition),
            claim: condition.claim,
        });
        Ok(Plan { goals: goals.collect(), variables: conditions.named().to_vec(), conditions })
    }

    pub fn subject(&self) -> &Subject {
        self.conditions.subject()
    }

    /// The routines whose contracts [`Plan::assemble`] needs.
    pub fn callees(&self) -> Vec<Routine> {
        self.conditions.callees().collect()
    }

    /// Takes one theorem for each goal, in their order.
    pub fn assemble(
        &self,
        theorems: &[Theorem],
        proofs: &Proofs,
    ) -> Result<Derivation, KernelError> {
        self.conditions.derive(theorems, |routine| proofs.contract(routine))
    }
}

pub(super) fn extras(facts: &[Vec<Term>]) -> Vec<Extra> {
    facts.iter().map(|facts| Extra { invariants: facts.clone(), variant: None }).collect()
}

pub(super) fn span_of(subject: &Subject, spot: Spot) -> Option<Span> {
    let span = |spot| Site { routine: subject.routine(), spot }.span();
    span(spot).or_else(|| match spot {
        Spot::Invariant { statement, .. } | Spot::LoopVariant(statement) => {
            span(Spot::Condition(statement))
        }
        _ => None,
    })
}

/// Without the silent hypotheses, and without the values of variables that nothing else names.
pub(super) fn relevant(condition: &Condition) -> Vec<Given> {
    let defined = |given: &Given| {
        let (left, right) = given.term.as_equation()?;
        match (given.premise, left.expr(), right.expr()) {
            (Premise::Default, Expr::Var(var), _) | (Premise::Named, _, Expr::Var(var)) => {
                Some(var)
            }
            _ => None,
        }
    };
    let mut given: Vec<_> = condition.given.clone();
    given.retain(|given| given.premise != Premise::Silent && given.term != Term::bool(true));
    if given.iter().any(|given| defined(given).is_some()) {
        let others = given.iter().filter(|g| defined(g).is_none()).map(|given| given.term);
        let named = Term::all_of(others.chain([condition.claim])).variables();
        let named = IndexSet::from_iter(named);
        given.retain(|given| defined(given).is_none_or(|var| named.contains(&var)));
    }
    given
}

/// Gives a repeated name a number.
#[derive(Default)]
struct Unique(IndexMap<String, usize>);

impl Unique {
    fn name(&mut self, stem: String) -> Name {
        let uses = self.0.entry(stem.clone()).or_default();
        *uses += 1;
        match *uses {
            1 => Name::new(&stem),
            number => self.name(format!("{stem}_{number}")),
        }
    }
}

struct Names<'a> {
    subject: &'a Subject,
    extras: &'a [Extra],
    loops: Vec<LoopAt>,
}

impl Names<'_> {
    fn of_goal(&self, condition: &Condition) -> String {
        match condition.duty {
            Duty::Safe => "safe".into(),
            Duty::Succeeds => "no_failure".into(),
            Duty::Require(callee, clause) => {
                let stem = tag(&callee.body().require, clause, "require");
                format!("{}_{stem}", callee.signature().name)
            }
            Duty::Check => "check_holds".into(),
            Duty::Initially { of, invariant } => self.invariant(of, invariant) + "_initially",
            Duty::Kept { of, invariant } => self.invariant(of, invariant) + "_kept",
            Duty::VariantBounded { of } => self.in_loop(of, "variant_bounded"),
            Duty::VariantDecreases { of } => self.in_loop(of, "variant_decreases"),
            Duty::RecursionBounded => "recursion_bounded".into(),
            Duty::RecursionDecreases => "recursion_decreases".into(),
            Duty::Ensure(clause) => {
                let clauses = self.subject.routine().map_or(&[][..], |r| &r.body().ensure);
                tag(clauses, clause, "postcondition")
            }
            Duty::Modify(attr) => format!("modify_{}", attr.name()),
        }
    }

    fn hypotheses(&self, condition: &Condition) -> Vec<Hypothesis> {
        let mut taken = Unique::default();
        let named = |Given { premise, term }| Hypothesis {
            name: taken.name(self.of_hypothesis(premise)),
            term,
            premise,
        };
        relevant(condition).into_iter().map(named).collect()
    }

    fn of_hypothesis(&self, premise: Premise) -> String {
        match premise {
            Premise::Require(clause) => {
                let clauses = self.subject.routine().map_or(&[][..], |r| &r.body().require);
                tag(clauses, clause, "precondition")
            }
            Premise::Silent | Premise::Default => "default".into(),
            Premise::Named => "unchanged".into(),
            Premise::Bystander => "outside_modify".into(),
            Premise::Invariant { of, invariant } => self.invariant(of, invariant) + "_holds",
            Premise::Exit { of } => self.in_loop(of, "exit"),
            Premise::NoExit { of } => self.in_loop(of, "no_exit"),
            Premise::Branch => "branch".into(),
            Premise::Checked => "checked".into(),
            Premise::Succeeded => "succeeded".into(),
        }
    }

    /// A fact that gives a written invariant its value goes by that invariant's name.
    fn invariant(&self, of: usize, number: usize) -> String {
        let written = self.loops[of].parts.invariants;
        let Some(fact) = number.checked_sub(written.len()) else {
            return match written[number].tag {
                Some(tag) => tag.to_string(),
                None if written.len() == 1 => self.in_loop(of, "invariant"),
                None => self.in_loop(of, &format!("invariant_{}", number + 1)),
            };
        };
        let value_of = |fact: Term| {
            let value = fact.as_equation()?.0;
            written.iter().position(|a| a.term == value && value.ty() != Type::Boolean)
        };
        let facts = &self.extras[of].invariants;
        if let Some(written) = value_of(facts[fact]) {
            return self.invariant(of, written);
        }
        let number = facts[..=fact].iter().filter(|fact| value_of(**fact).is_none()).count();
        self.in_loop(of, &format!("fact_{number}"))
    }

    fn in_loop(&self, of: usize, stem: &str) -> String {
        if self.loops.len() == 1 { stem.into() } else { format!("loop_{}_{stem}", of + 1) }
    }
}

fn tag(clauses: &[Clause], clause: usize, stem: &str) -> String {
    match clauses.get(clause).and_then(|clause| clause.assertion.tag) {
        Some(tag) => tag.to_string(),
        None if clauses.len() <= 1 => stem.into(),
        None => format!("{stem}_{}", clause + 1),
    }
}
