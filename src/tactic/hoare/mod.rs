//! The textbook rules on triples `{P} i {Q}`, derived from the calculus.
//!
//! A triple is the claim `P implies succeeds (i) and (i ; Q)`, so each rule only states the goals
//! that a course would expect, and has the kernel check that they are enough.

mod calls;
mod loops;
mod olds;
mod outline;
mod sequence;

pub use outline::outline;

use std::rc::Rc;

use super::bench::Bench;
use super::progress::{Progress, closed_by};
use super::{Attempt, Closer, Effect, Form, Goal, Refusal};
use crate::kernel::{Context, KernelError, Theorem, effects};
use crate::prover::routines::{Duty, Obligation};
use crate::prover::solver::tautology;
use crate::term::{Instr, Name, Op, Stmt, Term};

pub const SEQ: &str = "SEQ";
pub const ASSIGN: &str = "ASSIGN";
pub const COND: &str = "COND";
pub const WHILE: &str = "WHILE";
pub const LOOP: &str = "LOOP";
pub const CONSEQ: &str = "CONSEQ";
pub const CALL: &str = "CALL";
pub const AC: &str = "AC";
pub const AC_WITH_BODY: &str = "AC'";
pub const GC: &str = "GC";

pub const HOARE_RULES: [&str; 10] =
    [SEQ, ASSIGN, COND, WHILE, LOOP, CONSEQ, CALL, AC, AC_WITH_BODY, GC];

/// Why a rule does not fit a triple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Misfit {
    /// The rule is about another kind of instruction.
    Kind,
    /// The code has this many instructions, and cannot be cut where the user asked.
    Cut(usize),
    /// The code has only this many loops.
    Loops(usize),
    /// No one variable can stand for this `old` term.
    Old(Term),
}

#[derive(Clone, Copy)]
pub struct Triple {
    pre: Term,
    instr: Instr,
    post: Term,
}

impl Triple {
    fn term(self) -> Term {
        Term::triple(self.pre, self.instr, self.post)
    }

    fn misfit<T>(self, rule: &'static str, why: Misfit) -> Attempt<T> {
        Refusal::Misfit { rule, instr: self.instr, why }.raise()
    }
}

/// A goal about the state after some code.
struct Later {
    goal: Goal,
    code: Instr,
    /// That its hypotheses hold there.
    facts: Vec<Theorem>,
}

impl Later {
    /// From a proof of the goal, `code ; goal` at the start.
    fn lifted(&self, proof: &Theorem) -> Result<Theorem, KernelError> {
        closed_by(&proof.within(Context::After(self.code))?, &self.facts)
    }

    fn claim(&self) -> Term {
        self.goal.term.after(self.code)
    }
}

/// The conjunction of `claims`, without brackets, repeats or a needless `True`.
fn conjoined(claims: impl IntoIterator<Item = Term>) -> Term {
    let parts = claims.into_iter().flat_map(|claim| claim.flatten(Op::And));
    Term::all_of(crate::term::IndexSet::from_iter(parts.filter(|part| *part != Term::bool(true))))
}

/// The indices of `goals` in the order of a proof on paper: initialisation, invariant, exit,
/// termination, and then all that can fail on the way.
pub fn in_reading_order(goals: &[Obligation]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..goals.len()).collect();
    order.sort_by_key(|index| match goals[*index].duty {
        Duty::Initially { .. } => 0,
        Duty::Kept { .. } => 1,
        Duty::Ensure(_) | Duty::Modify(_) => 2,
        Duty::VariantBounded { .. } | Duty::VariantDecreases { .. } => 3,
        Duty::RecursionBounded | Duty::RecursionDecreases => 3,
        Duty::Safe | Duty::Succeeds | Duty::Require(..) | Duty::Check => 4,
    });
    order
}

fn implication(premise: Term, conclusion: Term) -> Term {
    if premise == Term::bool(true) { conclusion } else { premise.implies(conclusion) }
}

fn assumed(claims: &[Term]) -> Result<Vec<Theorem>, KernelError> {
    claims.iter().map(|claim| Theorem::assume(*claim)).collect()
}

/// `premise implies claim`, from a proof of `claim` that may assume the parts of `premise`.
fn implied_by(premise: Term, proof: &Theorem) -> Result<Theorem, KernelError> {
    let whole = [Theorem::assume(premise)?];
    let parts = premise.flatten(Op::And).into_iter().filter_map(|part| tautology(&whole, part));
    closed_by(proof, &parts.collect::<Vec<_>>())?.discharge(premise)
}

/// `goal` with each part of `premise` as one more hypothesis.
fn assuming_parts(goal: &Goal, premise: Term) -> Goal {
    let is_new = |part: &Term| goal.hypotheses.iter().all(|h| h.term != *part);
    let parts = premise.flatten(Op::And).into_iter().filter(|part| *part != Term::bool(true));
    parts.filter(is_new).fold(goal.clone(), |goal, part| goal.assuming(None, part))
}

impl Bench<'_> {
    pub fn triple(&self, rule: &'static str) -> Attempt<Triple> {
        match self.goal.term.as_triple() {
            Some((pre, instr, post)) => Ok(Triple { pre, instr, post }),
            None => self.wrong_form(rule, Form::Triple),
        }
    }

    /// A goal after `code`. It keeps the hypotheses that `code` cannot touch.
    fn later(&mut self, name: &str, code: Instr, claim: Term) -> Attempt<Later> {
        let (mut kept, mut facts) = (Vec::new(), Vec::new());
        for known in self.known() {
            if known.has_old()
                || !self.granted.contains(&known) && effects::may_change(code, known).is_some()
            {
                continue;
            }
            if let Some(fact) = self.follows_quickly(&assumed(&[known])?, known.after(code))? {
                kept.extend(self.goal.hypotheses.iter().filter(|h| h.term == known));
                facts.push(fact);
            }
        }
        Ok(Later {
            goal: Goal { hypotheses: kept.into(), ..self.goal.claim(name, claim) },
            code,
            facts,
        })
    }

    /// As [`Bench::provided`], for a rule that may leave no goal at all.
    fn on_conditions(
        &mut self,
        progress: Progress,
        rule: &'static str,
        conditions: &[Term],
    ) -> Attempt<Progress> {
        let mut progress = self.provided(progress, Name::new(rule), conditions)?;
        if progress.goals.is_empty() {
            progress.effect = Effect::Closed(Closer::Cited(Name::new(rule)));
        }
        Ok(progress)
    }

    /// COND. What follows the conditional goes into both branches.
    pub fn conditional(&mut self) -> Attempt<Progress> {
        let triple = self.triple(COND)?;
        let statements = triple.instr.statements();
        let Some(Stmt::If(test, then, otherwise)) = statements.first().map(|first| first.stmt())
        else {
            return triple.misfit(COND, Misfit::Kind);
        };
        let branch = |name, guard: Term, code: Instr| {
            let code = code.statements().into_iter().chain(statements[1..].iter().copied());
            let instr = Instr::block(code.filter(|instr| *instr != Instr::skip()));
            let pre = conjoined([triple.pre, guard]);
            self.goal.claim(name, Triple { pre, instr, ..triple }.term())
        };
        let goals =
            vec![branch("if_true", test, then), branch("if_false", test.opposite(), otherwise)];
        let needed = crate::kernel::laws::calculus::safe(test).flatten(Op::And).into_iter();
        let safe = conjoined(needed.filter(|part| !self.granted.contains(part)));
        let conditions =
            Vec::from_iter((safe != Term::bool(true)).then(|| implication(triple.pre, safe)));
        let premises = [&[goals[0].term, goals[1].term], conditions.as_slice()].concat();
        let step = self.bridge(&assumed(&premises)?, self.goal.term)?;
        self.on_conditions(Progress::by_theorem(goals, step), COND, &conditions)
    }

    /// CONSEQ. Without `post`, the postcondition stays.
    pub fn consequence(&mut self, pre: Term, post: Option<Term>) -> Attempt<Progress> {
        let triple = self.triple(CONSEQ)?;
        let inner = Triple { pre, post: post.unwrap_or(triple.post), ..triple };
        let stronger = Vec::from_iter((pre != triple.pre).then(|| implication(triple.pre, pre)));
        let mut premises = [&[inner.term()], stronger.as_slice()].concat();
        let goals = vec![self.goal.with_term(inner.term())];
        if inner.post == triple.post {
            let step = self.bridge(&assumed(&premises)?, self.goal.term)?;
            return self.on_conditions(Progress::by_theorem(goals, step), CONSEQ, &stronger);
        }
        let weaker = self.later("condition", triple.instr, inner.post.implies(triple.post))?;
        premises.push(weaker.claim());
        let step = self.bridge(&assumed(&premises)?, self.goal.term)?;
        let first =
            self.provided(Progress::by_theorem(goals, step), Name::new(CONSEQ), &stronger)?;
        let stated = Progress::by_theorem(Vec::new(), Theorem::assume(weaker.goal.term)?);
        let mut there = self.beside(&weaker.goal);
        let second = there.provided(stated, Name::new(CONSEQ), &[weaker.goal.term])?;
        self.absorb(there);
        let (own, justify_first, justify_second) =
            (first.goals.len(), first.justify, second.justify);
        Ok(Progress {
            goals: [first.goals, second.goals].concat(),
            notes: [first.notes, second.notes].concat(),
            effect: Effect::Reduced,
            justify: Rc::new(move |proofs| {
                let weakened = weaker.lifted(&justify_second(&proofs[own..])?)?;
                justify_first(&proofs[..own])?.using(&weakened)
            }),
        })
    }
}
