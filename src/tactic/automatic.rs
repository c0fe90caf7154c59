//! `simplify`, `auto`, `admit`, and the explanation of what `auto` found.

use super::bench::Bench;
use super::chain::Chain;
use super::policy::{AUTO_ON_CODE, speaks_of_code};
use super::progress::Progress;
use super::rule::Direction;
use super::{
    ADMIT, AUTO, Attempt, Citation, Closer, Hypothesis, Line, Note, Refusal, Rule, SIMPLIFY, place,
};
use crate::kernel::Theorem;
use crate::term::{Name, Term};

/// A goal that `auto` closed, proved again with named rules as far as they go.
pub struct Explanation {
    pub lines: Vec<Line>,
    /// What is left after the lines, and what closes it.
    pub rest: Term,
    pub closer: Closer,
}

impl Bench<'_> {
    pub fn simplify_goal(&mut self) -> Attempt<Progress> {
        self.admit_name(Name::new(SIMPLIFY), None)?;
        let start = self.goal.term;
        self.check_size(start)?;
        let simplified = self.simplify(start)?;
        let chain = simplified.chain;
        if chain.lines.is_empty() && start.runs() {
            return Refusal::NothingToSimplify { term: start, blocked: simplified.blocked }.raise();
        }
        self.rules_used.extend(chain.citations().iter().map(|citation| citation.name));
        let line = chain.summary(start, vec![Citation { name: Name::new(SIMPLIFY), back: false }]);
        let blocked = simplified.blocked.filter(|_| chain.term.runs()).map(Note::Blocked);
        Ok(Progress::rewritten(self.goal, chain, line).noting(blocked))
    }

    /// `auto`, with instances of the lemmas among `rules`.
    pub fn auto(&mut self, rules: &[Rule]) -> Attempt<Progress> {
        self.admit_name(Name::new(AUTO), None)?;
        rules.iter().try_for_each(|rule| self.admit_rule(rule, None))?;
        let theorem = self.decide_with(rules, self.claim(AUTO)?)?;
        let closer = Closer::Auto(self.used_by(&theorem));
        Ok(Progress::closed(theorem, closer))
    }

    /// Each lemma is taken as it stands, and wherever it matches a part of `claim`.
    pub fn decide_with(&mut self, rules: &[Rule], claim: Term) -> Attempt<Theorem> {
        if claim.runs() {
            self.admit_name(Name::new(AUTO_ON_CODE), None)?;
        }
        let mut facts = Vec::new();
        for rule in rules {
            let Rule::Lemma(lemma, _) = rule else { continue };
            self.check_size(claim)?;
            let moves =
                place::collect(claim, |_, subterm| rule.moves(subterm, Direction::Forward).ok());
            let instances =
                moves.into_iter().flat_map(|(_, moves)| moves).map(|step| step.equation);
            for instance in [lemma.theorem.clone()].into_iter().chain(instances) {
                let mut premises = instance.hypotheses().to_vec().into_iter();
                let fact = premises.try_fold(instance, |fact, premise| fact.discharge(premise))?;
                if claim.implies(fact.claim()).ty() == claim.ty() {
                    facts.push(fact);
                }
            }
        }
        let theorem = self.decide(facts.iter().map(Theorem::claim).collect(), claim)?;
        let theorem = facts.iter().try_fold(theorem, |theorem, fact| theorem.using(fact))?;
        if speaks_of_code(&theorem) {
            self.admit_name(Name::new(AUTO_ON_CODE), None)?;
        }
        Ok(theorem)
    }

    pub fn admit(&mut self, proof: Name) -> Attempt<Progress> {
        self.library.policy.check_unbanned(Name::new(ADMIT))?;
        let theorem = Theorem::admit(&self.hypotheses(), self.claim(ADMIT)?, proof)?;
        Ok(Progress::closed(theorem, Closer::Admitted))
    }

    /// `used` are the hypotheses on which the proof by `auto` rests.
    pub fn explain(&mut self, used: &[Hypothesis]) -> Attempt<Explanation> {
        let start = self.goal.term;
        let readable = self.check_size(start).is_ok();
        let chain = if readable { self.simplify(start)?.chain } else { Chain::new(start)? };
        let closer = match self.evident_by_acyclic(chain.term) {
            Some((_, closer)) => closer,
            None => Closer::Auto(match self.prove_quickly(chain.term)? {
                Some(theorem) => self.used_by(&theorem),
                None => used.to_vec(),
            }),
        };
        Ok(Explanation { rest: chain.term, lines: chain.lines, closer })
    }
}
