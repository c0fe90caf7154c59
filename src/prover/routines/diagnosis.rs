//! Why a goal of a routine stays open when no run shows the routine wrong.

use super::inference::Failed;
use super::loops::numbered;
use super::plan::span_of;
use super::runs::{Runs, is_false};
use super::{Hint, LoopAt, LoopState, Open, Origin, Plan, Why, hints};
use crate::eval::{Spot, World};
use crate::prover::Budget;
use crate::prover::auto::{Answer, Knowledge, Reason, prove, try_prove};
use crate::term::{Expr, Instr, Stmt, Term, Type};

const STEPS: u64 = 1_000_000;
const STEPS_PER_HINT: u64 = 50_000;
/// How many facts are tried on the goal, and how many are shown if none of them proves it.
const TRIED: usize = 8;
const SHOWN: usize = 2;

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
            && let Some(state) = self.loop_state(of, failed)
        {
            return Why::WeakInvariant(Box::new(state));
        }
        match &failed.reason {
            Reason::Spent | Reason::Interrupted => Why::Spent,
            Reason::Undefined(function) => Why::UnprovedFunction(*function),
            Reason::Opaque(instr) => self.weak_contract(*instr, None),
            Reason::TooWeak(instr, after) => self.weak_contract(*instr, Some(after.clone())),
            Reason::Unconfirmed(_) | Reason::Incomplete => Why::Undecided,
        }
    }

    fn weak_contract(&self, instr: Instr, after: Option<Box<World>>) -> Why {
        let Stmt::Call(call) = instr.stmt() else { return Why::Undecided };
        let subject = self.plan.subject();
        let own = numbered(subject.instr()).into_iter().find(|(_, own)| *own == instr);
        let call_span = own.and_then(|(number, _)| span_of(subject, Spot::Statement(number)));
        Why::WeakContract { callee: call.routine, call: call_span, after }
    }

    fn loop_state(&self, of: usize, failed: &Failed) -> Option<LoopState> {
        let whole = Term::all_of(failed.given.iter().copied().chain([failed.claim]));
        let mut entry_values = self.plan.variables.clone();
        entry_values.retain(|(var, _)| whole.mentions(*var));
        // No list ever held `Void`, and a state that says so would only puzzle.
        let plausible = entry_values.iter().filter_map(|(var, _)| match var.ty() {
            Type::Sequence(Type::Ref(class)) => {
                Some(Term::void(*class).member_of(Term::var(*var)).negated())
            }
            _ => None,
        });
        let given = Vec::from_iter(failed.given.iter().copied().chain(plausible));
        let answer = prove(&given, failed.claim, self.knowledge, &mut Budget::new(STEPS));
        let Answer::Refuted(counterexample) = answer else { return None };
        let hints = self.hints(of, failed, &counterexample.world);
        Some(LoopState {
            of,
            world: counterexample.world,
            claim: failed.claim,
            entry_values,
            hints,
        })
    }

    fn hints(&self, of: usize, failed: &Failed, state: &World) -> Vec<Hint> {
        let at = &self.loops[of];
        let guesses = hints::guesses(self.plan.subject(), at).into_iter();
        let at_head = guesses.filter_map(|fact| Some((fact, self.without_old(fact)?)));
        let excluding = at_head.filter(|(fact, at_head)| {
            self.runs.reach(of) && is_false(*at_head, state) && self.runs.allow(of, *fact)
        });
        let excluding: Vec<_> = excluding.take(TRIED).collect();
        let is_enough = |(_, at_head): &&(Term, Term)| {
            let given = [&failed.given[..], &[*at_head]].concat();
            try_prove(&given, failed.claim, self.knowledge, &mut Budget::new(STEPS_PER_HINT))
                .is_ok()
        };
        let facts = match excluding.iter().find(is_enough) {
            Some((fact, _)) => vec![Hint::Enough(*fact)],
            None => excluding.iter().take(SHOWN).map(|(fact, _)| Hint::Observed(*fact)).collect(),
        };
        hints::unmentioned(at, failed.claim).chain(facts).collect()
    }

    /// With the plan's variables for values on entry, if it has them all.
    fn without_old(&self, term: Term) -> Option<Term> {
        let parts = |whole: Term, image: &dyn Fn(Term) -> Term| {
            let parts = whole.children().into_iter().map(|part| self.without_old(image(part)));
            Some(whole.with_children(&parts.collect::<Option<Vec<_>>>()?))
        };
        match term.expr() {
            _ if !term.has_old() => Some(term),
            Expr::Old(value) if value.is_stateless() => Some(value),
            Expr::Old(value) if matches!(value.expr(), Expr::Op(..)) => parts(value, &Term::old),
            Expr::Op(..) | Expr::Quantified(..) => parts(term, &|part| part),
            _ => self.plan.variables.iter().find(|named| named.1 == term).map(|n| Term::var(n.0)),
        }
    }
}
