//! One rule at a place that the user chose, or at the first.

use super::bench::Bench;
use super::chain::Chain;
use super::derived::{Action, Derived, Run, Script};
use super::progress::Progress;
use super::rewrite::Matches;
use super::rule::{Direction, Move};
use super::{Attempt, Citation, Note, Place, Refusal, Rule, place};
use crate::kernel::laws::calculus::{SUM_ASSOC, VOID};
use crate::syntax::{Span, TokenKind, highlight};
use crate::term::print::Printer;
use crate::term::{Instr, Name, Part, Term};

pub enum Selector<'t> {
    First,
    /// Counted from 1.
    Number(usize),
    Subterm(Pattern<'t>),
    All,
}

/// A subterm as the user wrote it. Under a dot its names mean something else than in the goal's
/// scope, so its text counts as well as its meaning.
pub struct Pattern<'t> {
    pub text: &'t str,
    pub span: Span,
    pub meaning: Option<Term>,
    /// Which of several equal subterms, from 1.
    pub occurrence: usize,
}

fn bare(text: &str) -> String {
    let tokens = highlight(text).into_iter().filter(|(_, kind)| *kind != TokenKind::Comment);
    tokens.filter_map(|(span, _)| text.get(span.start..span.end)).collect()
}

impl Pattern<'_> {
    fn test<'s>(&'s self, printers: &'s [Printer]) -> impl Fn(Term) -> bool + 's {
        let text = bare(self.text);
        move |subterm| {
            let reads_so = |printer: &Printer| {
                let printed = bare(&printer.term(subterm));
                printed == text || format!("({printed})") == text
            };
            self.meaning == Some(subterm) || printers.iter().any(reads_so)
        }
    }
}

impl Bench<'_> {
    /// The step, and the words that choose its place in a saved session.
    pub fn apply_rule(
        &mut self,
        rule: &Rule,
        back: bool,
        at: &Selector,
    ) -> Attempt<(Progress, String)> {
        let root = self.goal.term;
        self.check_size(root)?;
        self.admit_rule(rule, None)?;
        let instrs = if back { instructions_in(root) } else { Vec::new() };
        let direction = if back { Direction::BackAnyhow(&instrs) } else { Direction::Forward };
        if let Selector::All = at {
            let action = Action::Rule(rule.clone());
            let once = if back { Script::Back(action) } else { Script::Rule(action) };
            let by = Citation { name: rule.name(), back };
            return Ok((self.run(by, &repeated(once), &Place::default())?, " all".into()));
        }
        let matches = self.matches(rule, direction);
        let Some(index) = self.choose(rule, &matches, at)? else {
            if let Selector::First = at
                && let Some(progress) = self.after_regrouping(rule, back)?
            {
                return Ok((progress, String::new()));
            }
            let region = self.region(at)?;
            return Err(matches.within(&region).refusal(rule, back, region.subterm(root)));
        };
        let others = matches.found.iter().map(|found| found.subterm).zip(1..);
        let others: Vec<_> = others.filter(|(_, n)| *n != index + 1).map(|(t, n)| (n, t)).collect();
        let step = self.apply_match(rule, root, &matches.found[index]).map_err(|mut refusal| {
            if let Refusal::FalseCondition { elsewhere, .. } = &mut *refusal {
                elsewhere.clone_from(&others);
            }
            refusal
        })?;
        let mut chain = Chain::new(root)?;
        chain.push(step)?;
        let line = chain.lines[0].clone();
        let mut notes = Vec::new();
        if line.by[0].name != rule.name() {
            self.admit_name(line.by[0].name, None)?;
            notes.push(Note::StoodFor { named: rule.name(), used: line.by[0].name });
        }
        let subterms: Vec<Term> = matches.found.iter().map(|found| found.subterm).collect();
        let words = if others.is_empty() { String::new() } else { self.words(&subterms, index) };
        if matches!(at, Selector::First) && !others.is_empty() {
            notes.push(Note::OtherMatches(others));
        }
        Ok((Progress::rewritten(self.goal, chain, line).noting(notes), words))
    }

    /// `r + <x> + s` prints no brackets, so a reader sees `<x> + s` in it. The rule may too.
    fn after_regrouping(&mut self, rule: &Rule, back: bool) -> Attempt<Option<Progress>> {
        let (root, class) = (self.goal.term, self.scope.class());
        let regroup =
            Rule::law(SUM_ASSOC.name).filter(|_| self.library.policy.permits(SUM_ASSOC.name));
        let Some(regroup) = regroup else { return Ok(None) };
        let direction = if back { Direction::Back } else { Direction::Forward };
        for sum in
            Matches::of(&regroup, Direction::Forward, root, class).found.iter().take(SUMS_TRIED)
        {
            let first = self.apply_match(&regroup, root, sum)?;
            let regrouped = first.rewrite.result;
            let Some(found) =
                Matches::of(rule, direction, regrouped, class).found.into_iter().next()
            else {
                continue;
            };
            let mut chain = Chain::new(root)?;
            chain.push(first)?;
            chain.push(self.apply_match(rule, regrouped, &found)?)?;
            for citation in chain.citations() {
                if Rule::law(citation.name.as_str()).is_some() {
                    self.admit_name(citation.name, None)?;
                }
            }
            let line = chain.summary(root, chain.citations());
            return Ok(Some(Progress::rewritten(self.goal, chain, line)));
        }
        Ok(None)
    }

    /// A rule read backwards wraps a subterm only where nothing better offers itself.
    pub fn matches(&self, rule: &Rule, direction: Direction) -> Matches {
        if let Direction::BackAnyhow(_) = direction {
            let determined = Matches::of(rule, Direction::Back, self.goal.term, self.scope.class());
            if !determined.found.is_empty() || !determined.misses.is_empty() {
                return determined;
            }
        }
        Matches::of(rule, direction, self.goal.term, self.scope.class())
    }

    fn choose(&self, rule: &Rule, matches: &Matches, at: &Selector) -> Attempt<Option<usize>> {
        let found = &matches.found;
        match at {
            _ if found.is_empty() => Ok(None),
            Selector::First | Selector::All => Ok(Some(0)),
            Selector::Number(number) if (1..=found.len()).contains(number) => Ok(Some(number - 1)),
            Selector::Number(_) => {
                let matches = found.iter().map(|found| found.subterm).collect();
                Refusal::NoSuchMatch { rule: rule.name(), matches }.raise()
            }
            Selector::Subterm(pattern) => {
                let printers = self.printers();
                let is_it = pattern.test(&printers);
                let mut exact = found.iter().enumerate().filter(|(_, found)| is_it(found.subterm));
                if let Some((index, _)) = exact.nth(pattern.occurrence.saturating_sub(1)) {
                    return Ok(Some(index));
                }
                let region = self.region(at)?;
                Ok(found.iter().position(|found| found.place.lies_in(&region)))
            }
        }
    }

    fn region(&self, at: &Selector) -> Attempt<Place> {
        let Selector::Subterm(pattern) = at else { return Ok(Place::default()) };
        let printers = self.printers();
        let is_it = pattern.test(&printers);
        let places = place::collect(self.goal.term, |_, subterm| is_it(subterm).then_some(()));
        match places.into_iter().nth(pattern.occurrence.saturating_sub(1)) {
            Some((place, ())) => Ok(place),
            None => Refusal::NoSuchSubterm { span: pattern.span, goal: self.goal.term }.raise(),
        }
    }

    fn printers(&self) -> [Printer; 4] {
        let (short, long) = (Printer::new(&self.scope), Printer::default());
        [short.clone(), short.ascii(true), long.clone(), long.ascii(true)]
    }

    /// Names a place by its text, which still fits when an earlier step is edited.
    fn words(&self, found: &[Term], index: usize) -> String {
        let printer = Printer::new(&self.scope);
        let text = printer.term(found[index]);
        let earlier = found[..index].iter().filter(|other| printer.term(**other) == text);
        let occurrence = match earlier.count() {
            0 => String::new(),
            count => format!(" occurrence {}", count + 1),
        };
        match text {
            _ if text.contains('…') => format!(" at {}", index + 1),
            _ if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                format!(" at ({text}){occurrence}")
            }
            _ => format!(" at {text}{occurrence}"),
        }
    }

    pub fn apply_derived(
        &mut self,
        tactic: std::rc::Rc<Derived>,
        back: bool,
        at: &Selector,
    ) -> Attempt<(Progress, String)> {
        let by = Citation { name: tactic.name, back };
        let region = match at {
            _ if back => return Refusal::DerivedBackwards(tactic.name).raise(),
            Selector::Number(number) => self.numbered_region(&tactic, *number)?,
            _ => self.region(at)?,
        };
        let once = Script::Rule(Action::Tactic(tactic));
        let (script, words) = match at {
            Selector::All => (repeated(once), " all".into()),
            Selector::First => (once, String::new()),
            _ => {
                let (root, subterm) = (self.goal.term, region.subterm(self.goal.term));
                let equal = place::collect(root, |_, other| (other == subterm).then_some(()));
                let index = equal.iter().position(|(place, ())| *place == region).unwrap_or(0);
                (once, self.words(&vec![subterm; index + 1], index))
            }
        };
        Ok((self.run(by, &script, &region)?, words))
    }

    /// The places of a derived tactic are those of the first of its rules that matches.
    fn numbered_region(&self, tactic: &Derived, number: usize) -> Attempt<Place> {
        let mut matching =
            tactic.rules().into_iter().map(|rule| self.matches(&rule, Direction::Forward).found);
        let found = matching.find(|found| !found.is_empty()).unwrap_or_default();
        match number.checked_sub(1).and_then(|index| found.get(index)) {
            Some(found) => Ok(found.place.clone()),
            None => {
                let matches = found.iter().map(|found| found.subterm).collect();
                Refusal::NoSuchMatch { rule: tactic.name, matches }.raise()
            }
        }
    }

    fn run(&mut self, by: Citation, script: &Script<Action>, region: &Place) -> Attempt<Progress> {
        let start = self.goal.term;
        let mut run = Run { bench: self, name: by.name, chain: Chain::new(start)?, steps: 0 };
        run.script(script, region)?;
        let chain = run.chain;
        if chain.lines.is_empty() {
            return Refusal::DerivedDidNothing(by.name).raise();
        }
        let line = chain.summary(start, vec![by]);
        Ok(Progress::rewritten(self.goal, chain, line))
    }

    /// The rules that match the goal from left to right, each with the subterms where it does.
    pub fn matching_rules(&self) -> Vec<(Name, Vec<Term>)> {
        if self.goal.term.size() > LARGEST_SURVEYED {
            return Vec::new();
        }
        let mut rules = Rule::laws(&super::law_names());
        rules.retain(|rule| self.library.policy.permits(rule.name().as_str()));
        rules.extend(self.goal.hypotheses.iter().filter_map(|h| Rule::hypothesis(*h).ok()));
        rules.extend(self.library.own_lemmas().take(LEMMAS_TRIED).cloned().map(Rule::lemma));
        let is_offered = |rule: &Rule, step: &Move| {
            let is_shown = || step.conditions.iter().all(|condition| self.knows(condition.term));
            step.by.name == rule.name() && (!rule.is_any_of(&[&VOID]) || is_shown())
        };
        let places = |rule: &Rule| {
            let found = self.matches(rule, Direction::Forward).found.into_iter();
            let own = found.filter(|found| found.moves.iter().any(|step| is_offered(rule, step)));
            (rule.name(), own.map(|found| found.subterm).collect::<Vec<_>>())
        };
        rules.iter().map(places).filter(|(_, places)| !places.is_empty()).collect()
    }
}

/// Only the latest lemmas are offered, so that a long session stays quick.
const LEMMAS_TRIED: usize = 50;
const SUMS_TRIED: usize = 16;
/// In a goal with more parts, nobody reads a list of all matches, and making it is slow.
pub const LARGEST_SURVEYED: u32 = 2_000;

fn repeated(once: Script<Action>) -> Script<Action> {
    Script::Then(vec![once.clone(), Script::Repeat(Box::new(once))])
}

fn instructions_in(term: Term) -> Vec<Instr> {
    let mut found = Vec::new();
    Part::Term(term).visit(|part| match part {
        Part::Instr(instr) => {
            found.push(instr);
            false
        }
        Part::Term(_) => true,
    });
    found
}
