//! CALL, and the rules that move a qualified call to its target: AC, AC' and GC.

use super::{AC_WITH_BODY, CALL, GC, Misfit, assuming_parts, implied_by};
use crate::kernel::laws::calculus;
use crate::kernel::{Context, Guards, KernelError, Theorem};
use crate::prover::routines::call_rule;
use crate::prover::solver::tautology;
use crate::tactic::bench::Bench;
use crate::tactic::chain::Chain;
use crate::tactic::progress::Progress;
use crate::tactic::rewrite::{Match, Matches};
use crate::tactic::rule::{Direction, Move};
use crate::tactic::{Attempt, Citation, Closer, Form, Line, Place, Refusal, Rule, place};
use crate::term::{Expr, Instr, Name, Op, Stmt, Term};

impl Bench<'_> {
    /// CALL: what the contract says of the goal's first call becomes a hypothesis. A triple's
    /// precondition becomes one first, since the call's conditions may need it.
    pub fn by_contract(&mut self) -> Attempt<Progress> {
        let Some((pre, instr, post)) = self.goal.term.as_triple() else { return self.first_call() };
        let (succeeds, after) = (Term::succeeds(instr), post.after(instr));
        let goal = assuming_parts(self.goal, pre).with_term(succeeds.and(after));
        let mut inner = self.beside(&goal);
        let mut progress = inner.first_call()?;
        self.absorb(inner);
        // For a lone call, the contract has just shown the success.
        let rest = &mut progress.goals[0];
        let shortcut = tautology(&super::assumed(&[succeeds, after])?, rest.term)
            .filter(|_| rest.hypotheses.iter().any(|h| h.term == succeeds));
        if shortcut.is_some() {
            rest.term = after;
        }
        let justify = progress.justify;
        progress.justify = std::rc::Rc::new(move |proofs| {
            let mut proofs = proofs.to_vec();
            if let Some(shortcut) = &shortcut {
                proofs[0] = shortcut.using(&proofs[0])?;
            }
            implied_by(pre, &justify(&proofs)?)
        });
        Ok(progress)
    }

    fn first_call(&mut self) -> Attempt<Progress> {
        self.check_size(self.goal.term)?;
        for (before, instr) in calls_in(self.goal.term) {
            let Stmt::Call(call) = instr.stmt() else { continue };
            let promise = call_rule(instr, self.library.proofs())?;
            let parts = promise
                .claim()
                .as_binary(Op::And)
                .map_or(vec![promise.claim()], |p| vec![p.0, p.1]);
            let mut facts = Vec::new();
            for part in parts {
                let fact = tautology(std::slice::from_ref(&promise), part);
                let fact = fact.ok_or(KernelError::BadCertificate)?;
                facts.push(
                    before.map_or(Ok(fact.clone()), |code| fact.within(Context::After(code)))?,
                );
            }
            if facts.iter().all(|fact| self.knows(fact.claim())) {
                continue;
            }
            let proved = self.library.proofs().contract(call.routine).is_some();
            if !proved && self.prove_quickly(facts[0].claim())?.is_none() {
                return Refusal::UnprovedContract(call.routine).raise();
            }
            let mut goal = self.goal.clone();
            for fact in facts.iter().filter(|fact| !self.knows(fact.claim())) {
                goal = goal.assuming(None, fact.claim());
            }
            let needed = facts.iter().flat_map(Theorem::hypotheses).copied();
            let conditions = Vec::from_iter(crate::term::IndexSet::from_iter(needed));
            let justify = move |proofs: &[Theorem]| {
                facts.iter().try_fold(proofs[0].clone(), |proof, fact| proof.using(fact))
            };
            return self.provided(
                Progress::reduced(vec![goal], justify),
                Name::new(CALL),
                &conditions,
            );
        }
        self.wrong_form(CALL, Form::Call)
    }

    /// GC, at the first place where it fits.
    pub fn success_at_target(&mut self) -> Attempt<Progress> {
        let (start, mut chain) = (self.goal.term, Chain::new(self.goal.term)?);
        self.check_size(start)?;
        let places = place::collect(start, |place, _| self.gc_at(start, place));
        let Some((_, found)) = places.first() else {
            return self.wrong_form(GC, Form::SuccessOfQualifiedCall);
        };
        self.push_gc(&mut chain, found)?;
        let line = chain.lines[0].clone();
        Ok(Progress::rewritten(self.goal, chain, line))
    }

    fn gc_at(&self, root: Term, place: &Place) -> Option<Match> {
        let contexts = place.contexts(root, Guards::Ignore);
        let stepped = contexts.into_iter().find_map(|context| match context {
            Context::From(step) => step.ty().class(),
            _ => None,
        });
        let subterm = place.subterm(root);
        let terms = [subterm, Term::current(stepped.unwrap_or(self.scope.class()))];
        let conditions = calculus::GC.instance(&terms).ok()?.conditions;
        let equation = calculus::GC.apply(&terms).ok()?;
        let (by, result) =
            (Citation { name: Name::new(GC), back: false }, equation.sides().ok()?.1);
        let moves = vec![Move { by, result, equation, conditions, way_back: None }];
        Some(Match { place: place.clone(), subterm, moves })
    }

    fn push_gc(&mut self, chain: &mut Chain, found: &Match) -> Attempt<()> {
        let rule = Rule::Laws(Name::new(GC), [&calculus::GC].into());
        Ok(chain.push(self.apply_match(&rule, chain.term, found)?)?)
    }

    /// AC: `{P} x.r (l) {Q}` becomes `x.({x'.P} r (x'.l) {x'.Q})`. AC' also opens the call.
    pub fn at_target(&mut self, rule: &'static str) -> Attempt<Progress> {
        let (triple, start) = (self.triple(rule)?, self.goal.term);
        let (succeeds, after) = (Term::succeeds(triple.instr), triple.post.after(triple.instr));
        let Some(found) = self.gc_at(succeeds, &Place::default()) else {
            return triple.misfit(rule, Misfit::Kind);
        };
        // The conditions of each step may lean on the precondition.
        let knowing = assuming_parts(self.goal, triple.pre);
        let mut inner = self.beside(&knowing);
        let [mut safe, mut value] = [Chain::new(succeeds)?, Chain::new(after)?];
        inner.push_gc(&mut safe, &found)?;
        inner.push_law(&mut value, "QC", &Place::default())?;
        let steps = value.term.steps();
        let (path, at_end) = steps.split_at(steps.len() - 1);
        let there = Place { path: vec![1; path.len()], prefix: None };
        // QC has put one negative variable before the postcondition for each step of the path.
        let backs = Vec::from_iter(at_end[0].children()[0].steps().into_iter().take(path.len()));
        if rule == AC_WITH_BODY {
            inner.push_law(&mut safe, "SAFE", &there)?;
            inner.push_law(&mut value, "UC", &there)?;
        }
        let pre = if triple.pre.is_rigid() { triple.pre } else { Term::along(&backs, triple.pre) };
        let both = there.subterm(safe.term).and(there.subterm(value.term));
        let gathered = Term::along(path, pre.implies(both));
        let mut conditions = Vec::from_iter(safe.conditions().chain(value.conditions()).cloned());
        let mut equations = [safe.equation, value.equation];
        for open in conditions.iter_mut().filter(|condition| condition.closer == Closer::Open) {
            let (stated, carried) = (open.carried, triple.pre.implies(open.carried));
            let follows = tautology(&super::assumed(&[carried, triple.pre])?, stated);
            let follows = follows.ok_or(KernelError::BadCertificate)?;
            equations = [equations[0].using(&follows)?, equations[1].using(&follows)?];
            open.carried = carried;
        }
        let premises =
            [implied_by(triple.pre, &equations[0])?, implied_by(triple.pre, &equations[1])?];
        let mut chain = Chain::new(start)?;
        let by = vec![Citation { name: Name::new(rule), back: false }];
        let line = Line { term: gathered, changed: Place::default(), by, conditions };
        chain.extend(&self.bridge(&premises, start.equals(gathered))?, line)?;
        let line = chain.summary(start, chain.citations());
        Ok(Progress::rewritten(self.goal, chain, line))
    }

    fn push_law(&mut self, chain: &mut Chain, name: &str, place: &Place) -> Attempt<()> {
        let (rule, root) = (Rule::law(name).ok_or(KernelError::BadCertificate)?, chain.term);
        let mut matches = Matches::of(&rule, Direction::Forward, root, self.scope.class());
        let Some(found) = matches.found.iter().find(|found| found.place == *place) else {
            matches.misses.retain(|(at, _)| at == place);
            return Err(matches.refusal(&rule, false, place.subterm(root)));
        };
        Ok(chain.push(self.apply_match(&rule, root, found)?)?)
    }
}

/// The calls of which `claim` speaks, each with the code that runs before it. Calls in a branch or
/// a loop, or seen from another object, are left out.
fn calls_in(claim: Term) -> Vec<(Option<Instr>, Instr)> {
    let code_at = |place: &Place, subterm: Term| {
        let (Expr::After(instr, _) | Expr::Succeeds(instr)) = subterm.expr() else { return None };
        let mut code = Vec::new();
        for context in place.contexts(claim, Guards::Ignore).into_iter().rev() {
            let Context::After(earlier) = context else { return None };
            code.extend(earlier.statements());
        }
        let first = code.len();
        code.extend(instr.statements());
        Some((first, code))
    };
    let mut calls = Vec::new();
    for (_, (first, code)) in place::collect(claim, code_at) {
        for index in (first..code.len()).filter(|i| matches!(code[*i].stmt(), Stmt::Call(_))) {
            calls.push((
                index,
                (index > 0).then(|| Instr::block(code[..index].to_vec())),
                code[index],
            ));
        }
    }
    calls.sort_by_key(|(index, ..)| *index);
    calls.into_iter().map(|(_, before, call)| (before, call)).collect()
}
