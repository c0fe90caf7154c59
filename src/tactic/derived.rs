//! Derived tactics: rules put together by sequence, choice and repetition. They are no more trusted
//! than a user who types the same steps.

use serde::Deserialize;

use super::bench::Bench;
use super::chain::Chain;
use super::rewrite::Matches;
use super::rule::Direction;
use super::{Attempt, Library, Place, Refusal, Rule};
use crate::term::Name;

/// A derived tactic that has not ended after this many steps is stopped.
pub const MOST_STEPS: usize = 2_000;

#[derive(Debug)]
pub struct Derived {
    pub name: Name,
    pub explanation: String,
    /// It names only what was defined before it, so it cannot call itself.
    pub script: Script<Action>,
}

#[derive(Clone, Debug, Deserialize)]
pub enum Script<A> {
    /// One step at the leftmost innermost place where no condition is false.
    Rule(A),
    /// The same, from right to left.
    Back(A),
    /// Each in turn; fails if one does.
    Then(Vec<Script<A>>),
    /// The first that does not fail.
    First(Vec<Script<A>>),
    /// As often as it changes the goal, perhaps never.
    Repeat(Box<Script<A>>),
    /// Once if it can.
    Try(Box<Script<A>>),
    /// Only inside what the last step changed.
    There(Box<Script<A>>),
}

#[derive(Clone, Debug)]
pub enum Action {
    Rule(Rule),
    Tactic(std::rc::Rc<Derived>),
}

impl Action {
    pub fn named(name: &str, library: &Library) -> Option<Action> {
        let rule = || Rule::law(name).or_else(|| library.lemma(name).map(Rule::lemma));
        library.derived(name).map(Action::Tactic).or_else(|| rule().map(Action::Rule))
    }
}

impl<A> Script<A> {
    pub fn resolve<B, E>(&self, find: &impl Fn(&A) -> Result<B, E>) -> Result<Script<B>, E> {
        let each =
            |all: &[Script<A>]| all.iter().map(|s| s.resolve(find)).collect::<Result<_, E>>();
        Ok(match self {
            Script::Rule(name) => Script::Rule(find(name)?),
            Script::Back(name) => Script::Back(find(name)?),
            Script::Then(all) => Script::Then(each(all)?),
            Script::First(all) => Script::First(each(all)?),
            Script::Repeat(inner) => Script::Repeat(Box::new(inner.resolve(find)?)),
            Script::Try(inner) => Script::Try(Box::new(inner.resolve(find)?)),
            Script::There(inner) => Script::There(Box::new(inner.resolve(find)?)),
        })
    }
}

impl Derived {
    /// The rules that it may apply, each once.
    pub fn rules(&self) -> Vec<Rule> {
        self.parts().1
    }

    /// The tactics that it may run, itself included, and their rules.
    pub fn parts(&self) -> (Vec<Name>, Vec<Rule>) {
        let (mut rules, mut tactics) = (Vec::<Rule>::new(), vec![self.name]);
        let mut pending = vec![&self.script];
        while let Some(script) = pending.pop() {
            match script {
                Script::Rule(action) | Script::Back(action) => match action {
                    Action::Rule(rule) if rules.iter().all(|r| r.name() != rule.name()) => {
                        rules.push(rule.clone());
                    }
                    Action::Tactic(inner) if !tactics.contains(&inner.name) => {
                        tactics.push(inner.name);
                        pending.push(&inner.script);
                    }
                    _ => {}
                },
                Script::Then(all) | Script::First(all) => pending.extend(all.iter().rev()),
                Script::Repeat(inner) | Script::Try(inner) | Script::There(inner) => {
                    pending.push(inner);
                }
            }
        }
        (tactics, rules)
    }
}

pub struct Run<'r, 'a> {
    pub bench: &'r mut Bench<'a>,
    /// The name that the user typed.
    pub name: Name,
    pub chain: Chain,
    pub steps: usize,
}

impl Run<'_, '_> {
    /// Runs `script` inside `region`. If it fails, the chain is as it was.
    pub fn script(&mut self, script: &Script<Action>, region: &Place) -> Attempt<()> {
        self.steps += 1;
        if self.chain.lines.len() > MOST_STEPS || self.steps > 100 * MOST_STEPS {
            return Refusal::Endless { name: self.name, limit: MOST_STEPS }.raise();
        }
        crate::stack::deep(|| match script {
            Script::Rule(Action::Rule(rule)) => self.rule(rule, Direction::Forward, region),
            Script::Back(Action::Rule(rule)) => self.rule(rule, Direction::Back, region),
            Script::Rule(Action::Tactic(tactic)) => {
                self.bench.admit_citation(tactic.name)?;
                self.script(&tactic.script, region)
            }
            Script::Back(Action::Tactic(tactic)) => Refusal::DerivedBackwards(tactic.name).raise(),
            Script::Then(all) => {
                let mark = self.chain.mark();
                let outcome = all.iter().try_for_each(|script| self.script(script, region));
                outcome.inspect_err(|_| self.chain.rewind(mark))
            }
            Script::First(all) => {
                let mut refusal = Box::new(Refusal::DerivedDidNothing(self.name));
                for script in all {
                    match self.attempt(script, region)? {
                        None => return Ok(()),
                        Some(other) if matches!(*other, Refusal::NoMatch { .. }) => {}
                        Some(other) => refusal = other,
                    }
                }
                Err(refusal)
            }
            Script::Repeat(inner) => loop {
                let before = self.chain.lines.len();
                if self.attempt(inner, region)?.is_some() || self.chain.lines.len() == before {
                    break Ok(());
                }
            },
            Script::Try(inner) => self.attempt(inner, region).map(drop),
            Script::There(inner) => {
                let last = self.chain.lines.last().map_or(region, |line| &line.changed);
                self.script(inner, &Place { prefix: None, ..last.clone() })
            }
        })
    }

    /// The refusal, if it is one after which a script may try something else.
    fn attempt(
        &mut self,
        script: &Script<Action>,
        region: &Place,
    ) -> Attempt<Option<Box<Refusal>>> {
        match self.script(script, region) {
            Ok(()) => Ok(None),
            Err(refusal) => match *refusal {
                Refusal::NoMatch { .. }
                | Refusal::FalseCondition { .. }
                | Refusal::DerivedDidNothing(_) => Ok(Some(refusal)),
                _ => Err(refusal),
            },
        }
    }

    pub fn rule(&mut self, rule: &Rule, direction: Direction, region: &Place) -> Attempt<()> {
        let root = self.chain.term;
        self.bench.check_size(root)?;
        self.bench.spend(4 * u64::from(root.size()))?;
        let matches = Matches::of(rule, direction, root, self.bench.scope.class()).within(region);
        let mut first_refusal = None;
        for found in &matches.found {
            self.bench.admit_rule(rule, Some(self.name).filter(|name| *name != rule.name()))?;
            match self.bench.apply_match(rule, root, found) {
                Ok(step) => {
                    if let Rule::Laws(..) = rule {
                        self.bench.admit_name(step.rewrite.by.name, None)?;
                    }
                    return Ok(self.chain.push(step)?);
                }
                Err(refusal) if matches!(*refusal, Refusal::FalseCondition { .. }) => {
                    first_refusal.get_or_insert(refusal);
                }
                Err(refusal) => return Err(refusal),
            }
        }
        let back = !matches!(direction, Direction::Forward);
        Err(first_refusal.unwrap_or_else(|| matches.refusal(rule, back, region.subterm(root))))
    }
}
