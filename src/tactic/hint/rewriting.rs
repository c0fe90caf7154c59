//! Hints that apply one rule at one place: innermost first, as a calculation on paper goes.

use super::{Guide, Look, Obstacle, Suggestion, unless_refused};
use crate::tactic::conditions::Effort;
use crate::tactic::rewrite::Match;
use crate::tactic::rule::Direction;
use crate::tactic::search::Search;
use crate::tactic::{Attempt, Rule, place, simplify};
use crate::term::{Expr, Name, Term};

/// These remove a `;` whatever the aliasing, at the price of a longer term: a last resort.
const OPENING: &[&str] = &["WRITE", "UC", "QC", "DOT", "CREATE"];
/// These need no `;`, and make a term shorter or carry a reversal inward.
const TIDYING: &[&str] =
    &["NEG1", "NEG2", "CUR1", "CUR2", "REV_REV", "REV_SUM", "REV_ONE", "SUM_EMPTY", "ARITH"];
/// How many matches may fail for their conditions before the search gives up.
const MATCHES_TRIED: usize = 24;
const LEMMAS_TRIED: usize = 12;

/// One way to apply a rule, with its number among that rule's matches.
struct Candidate<'r> {
    rule: &'r Rule,
    number: usize,
    found: Match,
}

impl Guide<'_> {
    pub(super) fn by_paper_rule(&self) -> Attempt<Option<Suggestion>> {
        let paper = simplify::RULES.iter().copied().filter(|name| !OPENING.contains(name));
        self.first_of(&Vec::from_iter(paper), |subterm| subterm.runs() || subterm.escapes())
    }

    pub(super) fn by_opening_rule(&self) -> Attempt<Option<Suggestion>> {
        self.first_of(OPENING, Term::runs)
    }

    pub(super) fn tidying(&self) -> Attempt<Option<Suggestion>> {
        match self.first_of(TIDYING, |_| true)? {
            None => self.first_of(&["DOT"], goes_back),
            step => Ok(step),
        }
    }

    pub(super) fn permitted(&self, names: &[&str]) -> Vec<Rule> {
        let mut rules = Rule::laws(names);
        rules.retain(|rule| self.library.policy.permits(rule.name().as_str()));
        rules
    }

    /// The first match of these rules whose conditions hold, in a subterm that is `wanted`.
    fn first_of(&self, names: &[&str], wanted: fn(Term) -> bool) -> Attempt<Option<Suggestion>> {
        let (root, rules) = (self.goal.term, self.permitted(names));
        let mut bench = self.proof.bench(self.unrestricted, self.goal);
        if bench.check_size(root).is_err() {
            return Ok(None);
        }
        let mut candidates = Vec::new();
        for rule in &rules {
            let found = bench.matches(rule, Direction::Forward).found.into_iter().zip(1..);
            let useful = |m: &Match| wanted(m.subterm) && simplify::helps(rule, m.subterm);
            let found = found.filter(|(found, _)| useful(found));
            candidates.extend(found.map(|(found, number)| Candidate { rule, number, found }));
        }
        // A child's path sorts before its parent's.
        candidates.sort_by_cached_key(|c| [&c.found.place.path[..], &[usize::MAX]].concat());
        for Candidate { rule, number, found } in candidates.into_iter().take(MATCHES_TRIED) {
            let checked = unless_refused(bench.best_at(root, &found, Effort::Prove))?;
            if !matches!(checked, Some(Ok(step)) if step.open().next().is_none()) {
                continue;
            }
            let command = match number {
                1 => rule.name().to_string(),
                _ => format!("{} at {number}", rule.name()),
            };
            if let Some(step) =
                self.offer(Look::Part(found.place), rule.name().as_str(), command)?
            {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// A lemma that takes instructions out of the goal, once they are distributed.
    pub(super) fn by_lemma(&self) -> Attempt<Option<Suggestion>> {
        let whole = self.goal.term;
        if !whole.runs() {
            return Ok(None);
        }
        let mut bench = self.proof.bench(self.library, self.goal);
        let line = bench.line_places().swap_remove(0);
        let mut lemmas = Vec::from_iter(self.library.own_lemmas().take(LEMMAS_TRIED));
        lemmas.reverse();
        for lemma in lemmas {
            let Some((left, right)) = lemma.theorem.claim().as_equation() else { continue };
            if !left.runs() || right.runs() {
                continue;
            }
            let rules = [Rule::lemma(lemma.clone())];
            let reached = Search::new(&bench, &rules, whole, &line).reached(&mut bench);
            let Some(reached) = unless_refused(reached)?.flatten() else { continue };
            let command = format!("= {} by {}", self.text(reached), lemma.name);
            if let Some(step) = self.offer(Look::Known(left), lemma.name.as_str(), command)? {
                return Ok(Some(step));
            }
        }
        Ok(None)
    }

    /// Whether the paper's rules take all instructions out of the goal, within `most` lines.
    pub(super) fn rules_suffice(&self, most: usize) -> Attempt<bool> {
        let mut bench = self.proof.bench(self.unrestricted, self.goal);
        let Some(simplified) = unless_refused(bench.simplify(self.goal.term))? else {
            return Ok(false);
        };
        let (chain, opens) = (simplified.chain, |name: Name| OPENING.contains(&name.as_str()));
        let direct = chain.citations().iter().all(|citation| !opens(citation.name));
        Ok(direct && !chain.term.runs() && chain.lines.len() <= most)
    }

    pub(super) fn obstacle(&self) -> Attempt<Option<Obstacle>> {
        let mut bench = self.proof.bench(self.unrestricted, self.goal);
        let simplified = unless_refused(bench.simplify(self.goal.term))?;
        let blocked = simplified.filter(|s| s.chain.term.runs()).and_then(|s| s.blocked);
        let Some(condition) = blocked else { return Ok(None) };
        let heap = unless_refused(bench.refute_quickly(condition.carried))?.flatten();
        Ok(Some(Obstacle { condition, heap }))
    }
}

/// Whether a negative variable stands in it, which DOT may bring next to the step that it undoes.
fn goes_back(term: Term) -> bool {
    let is_back = |part: Term| matches!(part.expr(), Expr::Back(..)).then_some(());
    !term.runs() && !place::collect(term, |_, part| is_back(part)).is_empty()
}
