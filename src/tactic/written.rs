//! A line written as on paper: `= TERM by RULES`.

use super::bench::Bench;
use super::chain::Chain;
use super::progress::Progress;
use super::rewrite::Matches;
use super::rule::Direction;
use super::search::{Search, UNNAMED_RULES};
use super::{
    AUTO, Attempt, Citation, Closer, GoalKind, Line, Note, Place, Refusal, Rule, SIMPLIFY,
    Shortfall, simplify,
};
use crate::kernel::{Guards, Theorem};
use crate::term::{Name, Op, Term};

/// What stands after `by`.
#[derive(Default)]
pub struct Reasons {
    /// As the user named them, each with the rules that it stands for.
    pub named: Vec<(Name, Vec<Rule>)>,
    pub auto: bool,
    pub simplify: bool,
}

impl Bench<'_> {
    /// The places that a written line may replace, likeliest first.
    pub fn line_places(&self) -> Vec<Place> {
        let compares = |op| self.goal.term.as_binary(op).is_some();
        let left = self.goal.kind == GoalKind::Claim
            && [Op::Eq, Op::Ne, Op::Lt, Op::Le, Op::Gt, Op::Ge].into_iter().any(compares);
        left.then(|| Place::child(0)).into_iter().chain([Place::default()]).collect()
    }

    pub fn write_line(&mut self, place: &Place, to: Term, reasons: &Reasons) -> Attempt<Progress> {
        let whole = self.goal.term;
        let names: Vec<Name> = reasons.named.iter().map(|(name, _)| *name).collect();
        let mut rules: Vec<Rule> = Vec::new();
        for (name, parts) in &reasons.named {
            for rule in parts {
                self.admit_rule(rule, Some(*name).filter(|name| *name != rule.name()))?;
                rules.push(rule.clone());
            }
        }
        let (mut by, mut notes) = (names.clone(), Vec::new());
        let chain = if reasons.auto {
            by.push(Name::new(AUTO));
            let (chain, closer) = self.line_by_auto(place, to, &rules)?;
            notes.push(Note::ClosedBy(closer));
            chain
        } else {
            let simplified =
                if reasons.simplify { self.line_by_simplify(place, to)? } else { None };
            by.extend(reasons.simplify.then(|| Name::new(SIMPLIFY)));
            if reasons.simplify && simplified.is_none() {
                rules.extend(self.simplifying_rules());
            }
            match simplified.map_or_else(|| self.connect(&rules, place, to), |c| Ok(Some(c)))? {
                Some(chain) => chain,
                None => {
                    let (from, why) = (place.subterm(whole), self.shortfall(&rules, place, to)?);
                    return Refusal::LineNotReached { from, to, rules: by, why }.raise();
                }
            }
        };
        if !reasons.auto {
            notes.extend(self.remarks(reasons, &chain)?);
        }
        let by = by.into_iter().map(|name| Citation { name, back: false }).collect();
        let line = chain.summary(whole, by);
        Ok(Progress::rewritten(self.goal, chain, line).noting(notes))
    }

    fn connect(&mut self, rules: &[Rule], place: &Place, to: Term) -> Attempt<Option<Chain>> {
        let mut search = Search::new(self, rules, self.goal.term, place);
        let chain = search.connect(self, to)?;
        self.rules_used.extend(search.unnamed_used);
        Ok(chain)
    }

    fn remarks(&mut self, reasons: &Reasons, chain: &Chain) -> Attempt<Vec<Note>> {
        let used: Vec<Name> = chain.citations().iter().map(|citation| citation.name).collect();
        let (mut notes, mut idle) = (Vec::new(), Vec::new());
        for (named, rules) in &reasons.named {
            let cases = rules.iter().flat_map(Rule::names);
            let cases: Vec<Name> = cases.filter(|name| used.contains(name)).collect();
            for rule in rules.iter().filter(|rule| matches!(rule, Rule::Laws(..))) {
                let mut taken = rule.names().into_iter().filter(|name| cases.contains(name));
                taken.try_for_each(|name| self.admit_name(name, None))?;
            }
            match cases.last().copied() {
                Some(used) if rules.len() == 1 && used != rules[0].name() => {
                    notes.push(Note::StoodFor { named: *named, used });
                }
                None if !UNNAMED_RULES.contains(&named.as_str()) => idle.push(*named),
                _ => {}
            }
        }
        notes.extend((!idle.is_empty()).then_some(Note::NotNeeded(idle)));
        Ok(notes)
    }

    fn line_by_auto(
        &mut self,
        place: &Place,
        to: Term,
        rules: &[Rule],
    ) -> Attempt<(Chain, Closer)> {
        self.admit_name(Name::new(AUTO), None)?;
        let equation = self.decide_with(rules, place.subterm(self.goal.term).equals(to))?;
        let closer = Closer::Auto(self.used_by(&equation));
        Ok((self.jump(place, equation, AUTO)?, closer))
    }

    fn line_by_simplify(&mut self, place: &Place, to: Term) -> Attempt<Option<Chain>> {
        self.admit_name(Name::new(SIMPLIFY), None)?;
        let left = self.simplify(place.subterm(self.goal.term))?.chain;
        let right = self.simplify(to)?.chain;
        if left.term != right.term {
            return Ok(None);
        }
        self.rules_used.extend(left.citations().iter().chain(&right.citations()).map(|c| c.name));
        let mut chain =
            self.jump(place, left.equation.then(&right.equation.symmetric()?)?, SIMPLIFY)?;
        chain.lines[0].conditions = left.conditions().chain(right.conditions()).cloned().collect();
        Ok(Some(chain))
    }

    fn jump(&self, place: &Place, mut equation: Theorem, by: &str) -> Attempt<Chain> {
        for (parent, index) in place.ancestors(self.goal.term).0 {
            equation = equation.inside(parent, index, Guards::Ignore)?;
        }
        let (by, term) = (vec![Citation { name: Name::new(by), back: false }], equation.sides()?.1);
        let mut chain = Chain::new(self.goal.term)?;
        chain
            .extend(&equation, Line { term, changed: place.clone(), by, conditions: Vec::new() })?;
        Ok(chain)
    }

    fn shortfall(&mut self, rules: &[Rule], place: &Place, to: Term) -> Attempt<Shortfall> {
        let (whole, from) = (self.goal.term, place.subterm(self.goal.term));
        let heap = self.refute_quickly(from.equals(to))?;
        let reached = Search::new(self, rules, whole, place).reached(self)?;
        let near = |rule: &Rule| {
            let sides = [from, to]
                .map(|side| Matches::of(rule, Direction::Forward, side, self.scope.class()));
            let applies =
                !sides[0].found.is_empty() && !UNNAMED_RULES.contains(&rule.name().as_str());
            let (_, miss) =
                sides.into_iter().flat_map(|side| side.misses).next().filter(|_| !applies)?;
            Some((rule.clone(), miss))
        };
        let miss = rules.iter().find_map(near);
        let mut wanted = Vec::new();
        if heap.is_none() {
            let mut all = rules.to_vec();
            all.extend(self.simplifying_rules());
            all.extend(Rule::laws(simplify::SEQUENCE_RULES));
            all.retain(|rule| !matches!(rule, Rule::Laws(name, _) if !self.library.policy.permits(name.as_str())));
            let found = self.connect(&all, place, to).unwrap_or_default();
            wanted =
                found.iter().flat_map(Chain::citations).map(|citation| citation.name).collect();
            wanted.retain(|name| !UNNAMED_RULES.contains(&name.as_str()));
        }
        Ok(Shortfall { heap, wanted, reached, miss })
    }
}
