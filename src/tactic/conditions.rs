//! Side conditions: each is carried back to the start state, and closed, left open or refuted there.

use std::rc::Rc;

use super::bench::Bench;
use super::policy::speaks_of_code;
use super::progress::{Progress, closed_by};
use super::rewrite::{Match, Rewrite};
use super::rule::Move;
use super::{
    AUTO, AUTO_ON_CODE, Attempt, Closer, Miss, NearMiss, Note, Refusal, Rule, SIMPLIFY,
    SideCondition,
};
use crate::kernel::{Condition, Context, Guards, Need, Theorem};
use crate::prover::refute::Counterexample;
use crate::term::{Name, Term};

/// What to do with a condition that is not evident.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Effort {
    /// Leave every condition open, as it stands.
    None,
    /// Try to prove it.
    Prove,
    /// Try to prove it, then to refute it.
    Decide,
}

/// A condition, carried back to the start and tried there.
#[derive(Clone)]
pub struct Settled {
    carried: Term,
    closer: Closer,
    /// The condition at the top of the goal, under `carried` if that is open.
    theorem: Theorem,
    heap: Option<Counterexample>,
    /// What a user would have needed to get as far.
    rules: Vec<Name>,
}

/// A rewrite whose conditions were tried.
pub struct Checked {
    pub rewrite: Rewrite,
    pub conditions: Vec<SideCondition>,
    /// Breaks the last of the conditions.
    heap: Option<Counterexample>,
}

impl Checked {
    pub fn open(&self) -> impl Iterator<Item = &SideCondition> {
        self.conditions.iter().filter(|condition| condition.closer == Closer::Open)
    }

    /// Itself, unless a condition is false.
    pub fn tenable(mut self) -> Attempt<Checked> {
        match self.heap.take().and_then(|heap| Some((heap, self.conditions.pop()?))) {
            Some((heap, condition)) => {
                Refusal::FalseCondition { condition, heap, elsewhere: Vec::new() }.raise()
            }
            None => Ok(self),
        }
    }
}

impl Bench<'_> {
    /// A step that the user asked for.
    pub fn apply_match(&mut self, rule: &Rule, root: Term, found: &Match) -> Attempt<Checked> {
        let why = match self.best_at(root, found, self.effort())? {
            Ok(step) if self.can_read(step.rewrite.result) => return step.tenable(),
            Ok(step) => Miss::OutOfScope(step.rewrite.changed.subterm(step.rewrite.result)),
            Err(miss) => miss,
        };
        let miss = Some(Box::new(NearMiss { subterm: found.subterm, why }));
        let back = found.moves.iter().any(|step| step.by.back);
        Refusal::NoMatch { rule: rule.clone(), back, within: root, miss, others: Vec::new() }
            .raise()
    }

    /// The way to apply a match that leaves the user least to do.
    pub fn best_at(
        &mut self,
        root: Term,
        found: &Match,
        effort: Effort,
    ) -> Attempt<Result<Checked, Miss>> {
        let cost = |checked: &Checked| (checked.heap.is_some(), checked.open().count());
        let mut best = Err(super::rule::NO_MATCH);
        for step in &found.moves {
            match (Rewrite::new(root, &found.place, step), &best) {
                (Ok(rewrite), _) => {
                    if let Some(plain) = self.unguarded(root, found, step, &rewrite, effort)? {
                        return Ok(Ok(plain));
                    }
                    let checked = self.check(rewrite, effort)?;
                    if cost(&checked) == (false, 0) {
                        return Ok(Ok(checked));
                    }
                    if !best.as_ref().is_ok_and(|best| cost(best) <= cost(&checked)) {
                        best = Ok(checked);
                    }
                }
                (Err(miss), Err(_)) => best = Err(miss),
                (Err(_), Ok(_)) => {}
            }
        }
        Ok(best)
    }

    /// In `P and □`, a condition `C` is `P implies C`. It reads better without `P`, if it holds so.
    fn unguarded(
        &mut self,
        root: Term,
        found: &Match,
        step: &Move,
        guarded: &Rewrite,
        effort: Effort,
    ) -> Attempt<Option<Checked>> {
        let has_guard = guarded.contexts.iter().any(|context| matches!(context, Context::Given(_)));
        if !has_guard || guarded.conditions.is_empty() || effort == Effort::None {
            return Ok(None);
        }
        let Ok(plain) = Rewrite::with_guards(root, &found.place, step, Guards::Ignore) else {
            return Ok(None);
        };
        Ok(Some(self.check(plain, Effort::Prove)?).filter(|plain| plain.open().next().is_none()))
    }

    /// Tries the conditions of a rewrite, up to the first that is false.
    pub fn check(&mut self, mut rewrite: Rewrite, effort: Effort) -> Attempt<Checked> {
        let (mut conditions, mut heap) = (Vec::new(), None);
        for Condition { need, term } in rewrite.conditions.clone() {
            let Some(outward) = rewrite.outward(term) else { continue };
            // Even by hand, nobody need show what every goal is granted.
            let granted = effort == Effort::None
                && (need == Need::CurrentAttached || self.granted.contains(&term))
                && self.settle(outward, Effort::Prove)?.closer == Closer::Granted;
            let effort = if granted { Effort::Prove } else { effort };
            let settled = match need {
                Need::Premise => self.settle_premise(outward, effort)?,
                _ => self.settle(outward, effort)?,
            };
            rewrite.equation = rewrite.equation.using(&settled.theorem)?;
            let Settled { carried, closer, heap: broken, .. } = settled;
            if closer != Closer::Granted {
                let (rule, contexts) = (rewrite.by.name, rewrite.contexts.clone());
                conditions.push(SideCondition {
                    rule,
                    need,
                    stated: term,
                    before: rewrite.before,
                    contexts,
                    carried,
                    closer,
                });
            }
            heap = broken;
            if heap.is_some() {
                break;
            }
        }
        // What is left is a hypothesis that means the same at the place as at the top.
        for left in rewrite.equation.hypotheses().to_vec() {
            if heap.is_none() && !self.knows(left) && conditions.iter().all(|c| c.carried != left) {
                let settled = self.settle_premise(left, Effort::Prove)?;
                rewrite.equation = rewrite.equation.using(&settled.theorem)?;
                conditions.extend(settled.as_open(rewrite.by.name));
            }
        }
        Ok(Checked { rewrite, conditions, heap })
    }

    /// `progress`, whose justification leans on `premises`, with those as its side conditions.
    pub fn provided(
        &mut self,
        mut progress: Progress,
        rule: Name,
        premises: &[Term],
    ) -> Attempt<Progress> {
        let (main, mut facts) = (progress.goals.len(), Vec::new());
        for &stated in premises {
            let effort = if self.granted.contains(&stated) { Effort::Prove } else { self.effort() };
            let Settled { carried, closer, theorem, heap, .. } =
                self.settle_premise(stated, effort)?;
            let (need, contexts) = (Need::Premise, Vec::new());
            let condition =
                SideCondition { rule, need, stated, before: None, contexts, carried, closer };
            if let Some(heap) = heap {
                return Refusal::FalseCondition { condition, heap, elsewhere: Vec::new() }.raise();
            }
            if condition.closer == Closer::Open {
                progress.goals.push(self.goal.claim("condition", carried));
            }
            if condition.closer != Closer::Granted {
                progress.notes.push(Note::Condition(condition));
            }
            facts.push(theorem);
        }
        let justify = progress.justify;
        progress.justify = Rc::new(move |proofs| {
            closed_by(&closed_by(&justify(&proofs[..main])?, &facts)?, &proofs[main..])
        });
        Ok(progress)
    }

    /// Anyone can state a lemma with any premise, so a premise gets only the help that is allowed.
    fn settle_premise(&mut self, premise: Term, effort: Effort) -> Attempt<Settled> {
        let settled = self.settle(premise, effort)?;
        if settled.closer == Closer::Granted || settled.heap.is_some() {
            return Ok(settled);
        }
        if !settled.rules.iter().all(|rule| self.library.policy.permits(rule.as_str())) {
            return self.settle(premise, Effort::None);
        }
        self.rules_used.extend(&settled.rules);
        Ok(settled)
    }

    fn settle(&mut self, condition: Term, effort: Effort) -> Attempt<Settled> {
        if let Some(settled) = self.settled.get(&(condition, effort)) {
            return Ok(settled.clone());
        }
        let settled = self.settle_afresh(condition, effort)?;
        self.settled.insert((condition, effort), settled.clone());
        Ok(settled)
    }

    fn settle_afresh(&mut self, condition: Term, effort: Effort) -> Attempt<Settled> {
        if effort == Effort::None {
            let theorem = Theorem::assume(condition)?;
            return Ok(Settled {
                carried: condition,
                closer: Closer::Open,
                theorem,
                heap: None,
                rules: Vec::new(),
            });
        }
        if let Some((theorem, closer)) = self.evident_by_acyclic(condition) {
            let rules = rules_of(&closer, &theorem);
            return Ok(Settled { carried: condition, closer, theorem, heap: None, rules });
        }
        let chain = self.carry_back(condition)?;
        let carried = chain.term;
        let (mut proof, mut heap) = (self.evident_by_acyclic(carried), None);
        if proof.is_none() {
            proof = self.prove_quickly(carried)?.map(|theorem| {
                let silent = self.granted.contains(&innermost(condition));
                let closer =
                    if silent { Closer::Granted } else { Closer::Auto(self.used_by(&theorem)) };
                (theorem, closer)
            });
        }
        if proof.is_none() && effort == Effort::Decide {
            heap = self.refute_quickly(carried)?;
        }
        let (theorem, closer) = match proof {
            Some(proof) => proof,
            None => (Theorem::assume(carried)?, Closer::Open),
        };
        let mut rules = rules_of(&closer, &theorem);
        rules.extend((carried != condition).then(|| Name::new(SIMPLIFY)));
        rules.extend(chain.citations().iter().map(|citation| citation.name));
        let theorem = chain.equation.symmetric()?.applied_to(&theorem)?;
        Ok(Settled { carried, closer, theorem, heap, rules })
    }
}

impl Settled {
    fn as_open(&self, rule: Name) -> Option<SideCondition> {
        (self.closer == Closer::Open).then(|| SideCondition {
            rule,
            need: Need::Premise,
            stated: self.carried,
            before: None,
            contexts: Vec::new(),
            carried: self.carried,
            closer: Closer::Open,
        })
    }
}

/// What a user would have needed to make `theorem` as `closer` did.
fn rules_of(closer: &Closer, theorem: &Theorem) -> Vec<Name> {
    let names: &[&str] = match closer {
        Closer::Auto(_) if speaks_of_code(theorem) => &[AUTO, AUTO_ON_CODE],
        Closer::Auto(_) => &[AUTO],
        Closer::Acyclic(_) => &["ACYCLIC"],
        _ => &[],
    };
    names.iter().copied().map(Name::new).collect()
}

/// `condition` without the `;` and `old` through which it travelled.
fn innermost(mut condition: Term) -> Term {
    while let crate::term::Expr::After(_, inner) | crate::term::Expr::Old(inner) = condition.expr()
    {
        condition = inner;
    }
    condition
}
