//! The assertion before each instruction, as the rules work it out.

use super::olds::Olds;
use super::{conjoined, implication};
use crate::prover::routines::{self, Facts, Item, Line, Subject, fact_variables};
use crate::tactic::bench::Bench;
use crate::tactic::{Attempt, Closer, Goal, GoalKind, Library};
use crate::term::check::Scope;
use crate::term::{Instr, Name, Op, Term};

pub fn outline(
    library: &Library,
    scope: &Scope,
    subject: &Subject,
    facts: &Facts,
) -> Attempt<Vec<Line>> {
    let (name, kind, term) = (Name::new("outline"), GoalKind::Claim, Term::bool(true));
    let variables = subject.routine().map(fact_variables).unwrap_or_default().into();
    let goal = Goal { name, kind, term, hypotheses: [].into(), variables };
    Bench::new(library, scope, &goal, false).outline(subject, facts)
}

impl Bench<'_> {
    /// Rules such as ICX give short assertions, but add their conditions to them. Where that asks
    /// more of the code than is so, the exact and longer assertions are shown.
    fn outline(&mut self, subject: &Subject, facts: &Facts) -> Attempt<Vec<Line>> {
        let short =
            routines::outline(subject, facts, &mut |instr, needed| self.before(instr, needed));
        let exact = routines::outline(subject, facts, &mut |_, _| None);
        for (short_step, exact_step) in
            Vec::from_iter(consequences(&short).zip(consequences(&exact)))
        {
            if short_step != exact_step
                && self.refute_quickly(short_step)?.is_some()
                && self.refute_quickly(exact_step)?.is_none()
            {
                return Ok(exact);
            }
        }
        Ok(short)
    }

    /// In both assertions, `old` is the entry.
    fn before(&mut self, instr: Instr, needed: Term) -> Option<Term> {
        let mut olds = Olds::default();
        let named = olds.named(self, needed, None).ok()?;
        let goal = olds.introduced(self.goal.clone());
        let (mut conditions, mut parts) = (Vec::new(), Vec::new());
        for part in named.flatten(Op::And) {
            let chain = self.beside(&goal).simplify_on_conditions(part.after(instr)).ok()?;
            let open = chain.conditions().filter(|condition| condition.closer == Closer::Open);
            conditions.extend(open.map(|condition| condition.carried));
            parts.push(chain.term);
        }
        let all = conjoined(conditions.into_iter().chain(parts));
        olds.restored(all).filter(|_| !all.runs())
    }
}

/// The steps from what is known to what is needed, as claims about any state.
fn consequences(lines: &[Line]) -> impl Iterator<Item = Term> {
    lines.windows(2).filter_map(|pair| match (pair[0].item, pair[1].item) {
        (Item::Known(known), Item::Needed(needed)) => Some(implication(known, needed)),
        _ => None,
    })
}
