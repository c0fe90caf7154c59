//! Goals that a reader accepts at a glance.

use super::bench::Bench;
use super::rule::{acyclic_fact, user_laws};
use super::{Closer, Hypothesis};
use crate::kernel::Theorem;
use crate::prover::solver::tautology;
use crate::stack::deep;
use crate::term::{Expr, Op, Term};

/// What went into an evident claim.
#[derive(Default)]
struct Grounds {
    facts: Vec<Theorem>,
    acyclic: bool,
}

impl Bench<'_> {
    /// A proof of `True`, of `e = e`, of a hypothesis in either order, or of a conjunction of these.
    pub fn evident(&mut self, claim: Term) -> Option<(Theorem, Closer)> {
        self.glance(claim, false)
    }

    /// The same, with ACYCLIC.
    pub fn evident_by_acyclic(&mut self, claim: Term) -> Option<(Theorem, Closer)> {
        self.glance(claim, self.library.policy.permits("ACYCLIC"))
    }

    fn glance(&mut self, claim: Term, acyclic: bool) -> Option<(Theorem, Closer)> {
        let mut grounds = Grounds::default();
        let theorem = self.shown(claim, acyclic, &mut grounds)?;
        let used: Vec<Hypothesis> = self.used_by(&theorem);
        let closer = match (grounds.acyclic, used.is_empty(), theorem.hypotheses().is_empty()) {
            (true, ..) => Closer::Acyclic(used),
            (_, false, _) => Closer::Given(used),
            (_, _, false) => Closer::Granted,
            _ => Closer::Trivial,
        };
        Some((theorem, closer))
    }

    fn shown(&mut self, claim: Term, acyclic: bool, grounds: &mut Grounds) -> Option<Theorem> {
        if let Some(fact) = self.stated(claim, acyclic, grounds) {
            return Some(fact);
        }
        if let Some(fact) = rewordings(claim).find_map(|other| self.stated(other, acyclic, grounds))
        {
            return self.bridge(&[fact], claim).ok();
        }
        let Expr::Op(op, &[left, right]) = claim.expr() else { return None };
        let mut part = |part| deep(|| self.shown(part, acyclic, grounds));
        match op {
            Op::And => tautology(&[part(left)?, part(right)?], claim),
            Op::Or => tautology(&[part(left).or_else(|| part(right))?], claim),
            Op::Implies => {
                grounds.facts.push(Theorem::assume(left).ok()?);
                let conclusion = deep(|| self.shown(right, acyclic, grounds));
                grounds.facts.pop();
                conclusion?.discharge(left).ok()
            }
            _ => None,
        }
    }

    fn stated(&mut self, claim: Term, acyclic: bool, grounds: &mut Grounds) -> Option<Theorem> {
        match claim.expr() {
            Expr::Bool(true) => return Some(Theorem::truth()),
            Expr::Op(Op::Eq, &[left, right]) if left == right => {
                return Theorem::reflexive(left).ok();
            }
            _ => {}
        }
        let assumed = grounds.facts.iter().map(Theorem::claim);
        let mut known = assumed.chain(self.known());
        if let Some(fact) = known.find(|h| *h == claim || h.flatten(Op::And).contains(&claim)) {
            let fact = Theorem::assume(fact).ok()?;
            return if fact.claim() == claim { Some(fact) } else { tautology(&[fact], claim) };
        }
        drop(known);
        let mut laws = user_laws().filter(|law| acyclic && law.name == "ACYCLIC");
        let (fact, premise) = laws.find_map(|law| acyclic_fact(law, claim))?;
        let premise = deep(|| self.stated(premise, acyclic, grounds))?;
        grounds.acyclic = true;
        fact.using(&premise).ok()
    }
}

/// Other ways to write `claim`: with its sides swapped, or with a `not` put in or taken out.
fn rewordings(claim: Term) -> impl Iterator<Item = Term> {
    let plain = claim.plainly();
    let flipped = match plain.expr() {
        Expr::Op(op @ (Op::Eq | Op::Ne | Op::Apart), &[left, right]) => {
            Term::op(op, &[right, left])
        }
        _ => plain,
    };
    let forms = [plain, flipped].into_iter().flat_map(|form| [form, form.opposite().negated()]);
    forms.filter(move |form| *form != claim)
}
