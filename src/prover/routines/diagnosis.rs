//! Why a goal of a routine stays open when no run shows the routine wrong.

use super::inference::Failed;
use super::loops::subterms;
use super::plan::span_of;
use super::runs::{Runs, is_false};
use super::{Hint, LoopAt, Open, Origin, Plan, Subject, Why};
use crate::eval::World;
use crate::kernel::effects::may_change;
use crate::prover::Budget;
use crate::prover::auto::{Answer, Knowledge, Reason, prove};
use crate::term::{Expr, IndexSet, Op, Stmt, Term, Type, VarKind};

const STEPS: u64 = 1_000_000;
const OBSERVATIONS: usize = 2;
/// How many integer variables are compared with each other.
const INTEGERS: usize = 8;

pub struct Diagnosis<'a> {
    pub plan: &'a Plan,
    pub loops: &'a [LoopAt],
    pub runs: &'a Runs,
    pub knowledge: &'a Knowledge,
}

impl Diagnosis<'_> {
    pub fn of(&self, failed: &Failed) -> Open {
        let at_spot =
            self.plan.goals.iter().filter(|g| (g.duty, g.spot) == (failed.duty, failed.spot));
        let goal = at_spot.min_by_key(|goal| goal.claim != failed.claim).cloned();
        let origin = goal.as_ref().map_or(Origin::Entry, |goal| goal.origin);
        let span = span_of(self.plan.subject(), failed.spot);
        Open { span, goal, why: self.why(failed, origin) }
    }

    fn why(&self, failed: &Failed, origin: Origin) -> Why {
        if let Origin::Loop(of) = origin
            && let Answer::Refuted(counterexample) =
                prove(&failed.given, failed.claim, self.knowledge, &mut Budget::new(STEPS))
        {
            let state = Box::new(counterexample.world);
            let hints = self.hints(of, failed.claim, &state);
            let whole = Term::all_of(failed.given.iter().copied().chain([failed.claim]));
            let mut entry_values = self.plan.variables.clone();
            entry_values.retain(|(var, _)| whole.mentions(*var));
            return Why::WeakInvariant { of, state, entry_values, hints };
        }
        match failed.reason {
            Reason::Spent | Reason::Interrupted => Why::Spent,
            Reason::Undefined(function) => Why::UnprovedFunction(function),
            Reason::Opaque(instr) | Reason::TooWeak(instr, _) => match instr.stmt() {
                Stmt::Call(call) => Why::WeakContract(call.routine),
                _ => Why::Undecided,
            },
            Reason::Unconfirmed(_) | Reason::Incomplete => Why::Undecided,
        }
    }

    fn hints(&self, of: usize, claim: Term, state: &World) -> Vec<Hint> {
        let parts = self.loops[of].parts;
        let said = parts.invariants.iter().flat_map(|assertion| subterms(assertion.term));
        let said: IndexSet<_> = said.collect();
        let is_silent_on = |cell: &Term| {
            may_change(parts.body, *cell).is_some()
                && !said.contains(cell)
                && matches!(cell.expr(), Expr::Var(_) | Expr::Attr(_))
                && cell.ty().class().is_none()
        };
        let unmentioned = subterms(claim).into_iter().filter(is_silent_on).map(Hint::Unmentioned);
        let excludes =
            |fact: &Term| !fact.has_old() && is_false(*fact, state) && self.runs.allow(of, *fact);
        let facts = if self.runs.reach(of) { guesses(self.plan.subject()) } else { Vec::new() };
        let observed = facts.into_iter().filter(excludes).take(OBSERVATIONS).map(Hint::Observed);
        unmentioned.chain(observed).collect()
    }
}

/// The parts of the contract, then bounds on the integer variables.
fn guesses(subject: &Subject) -> Vec<Term> {
    let contract = subject.ensure().into_iter().chain(subject.pre().into_iter().map(|g| g.term));
    let mut found: IndexSet<_> = contract.flat_map(|clause| clause.flatten(Op::And)).collect();
    let variables = Term::all_of(subject.texts()).variables().into_iter();
    let integers = variables.filter(|v| v.ty() == Type::Integer && v.kind() == VarKind::Local);
    let integers: Vec<_> = integers.take(INTEGERS).map(Term::var).collect();
    found.extend(integers.iter().map(|x| x.at_least(Term::int(0))));
    found.extend(integers.iter().map(|x| x.greater(Term::int(0))));
    found.extend(integers.iter().flat_map(|x| integers.iter().map(|y| x.at_most(*y))));
    found.into_iter().collect()
}
