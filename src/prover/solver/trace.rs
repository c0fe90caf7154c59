//! The record of all clauses, and the part of it that a refutation needs.
//!
//! The SAT search tells what it learns but not from what. So each learnt clause is derived again
//! here by unit propagation, which also finds the order in which the kernel will check it.

use batsat::Lit;

use super::equality::index;
use crate::kernel::{Law, Theorem};
use crate::term::Term;

pub enum Origin {
    /// This clause of a connective's definition.
    Definition(Term, usize),
    Law(&'static Law, Box<[Term]>),
    Fact(Theorem),
    Equality,
    /// The unit clause `True`, which the kernel knows unasked.
    Truth,
    /// By unit propagation over these entries, which are found when the clause is replayed.
    Learnt(Vec<usize>),
}

pub struct Entry {
    pub clause: Vec<Lit>,
    pub origin: Origin,
}

/// Unit propagation over `hints` contradicts the literals `assumed`.
#[derive(Clone, Default)]
pub struct Refutation {
    pub assumed: Vec<Lit>,
    pub hints: Vec<usize>,
}

#[derive(Clone, Copy, Default)]
struct Variable {
    value: Option<bool>,
    /// The entry that forced it; `None` if it was assumed.
    reason: Option<usize>,
    position: usize,
    seen: bool,
}

#[derive(Default)]
pub struct Trace {
    /// Recorded, and replayed only if a certificate is wanted.
    waiting: Vec<Entry>,
    entries: Vec<Entry>,
    /// By literal: the entries in which it is one of the first two.
    watches: Vec<Vec<usize>>,
    variables: Vec<Variable>,
    trail: Vec<Lit>,
    /// Set once the clauses contradict each other with nothing assumed.
    contradiction: Option<Refutation>,
}

impl Trace {
    pub fn record(&mut self, clause: Vec<Lit>, origin: Origin) {
        self.waiting.push(Entry { clause, origin });
    }

    pub fn entry(&self, index: usize) -> &Entry {
        &self.entries[index]
    }

    pub fn refute(&mut self, assumed: &[Lit], variables: usize) -> Option<Refutation> {
        self.variables.resize(variables, Variable::default());
        self.watches.resize(2 * variables, Vec::new());
        for entry in std::mem::take(&mut self.waiting) {
            if self.contradiction.is_none() {
                self.replay(entry);
            }
        }
        self.contradiction.clone().or_else(|| self.contradict(assumed.iter().copied()))
    }

    /// The entries on which a refutation rests, in order.
    pub fn core(&self, refutation: &Refutation) -> Vec<usize> {
        let (mut needed, mut pending) = (vec![false; self.entries.len()], refutation.hints.clone());
        while let Some(entry) = pending.pop() {
            if !std::mem::replace(&mut needed[entry], true)
                && let Origin::Learnt(hints) = &self.entries[entry].origin
            {
                pending.extend(hints);
            }
        }
        (0..needed.len()).filter(|&entry| needed[entry]).collect()
    }

    fn value(&self, literal: Lit) -> Option<bool> {
        self.variables[index(literal)].value.map(|value| value == literal.sign())
    }

    fn assign(&mut self, literal: Lit, reason: Option<usize>) {
        let (value, position) = (Some(literal.sign()), self.trail.len());
        self.variables[index(literal)] = Variable { value, reason, position, seen: false };
        self.trail.push(literal);
    }

    fn replay(&mut self, Entry { mut clause, mut origin }: Entry) {
        if clause.iter().any(|literal| self.value(*literal) == Some(true)) {
            return;
        }
        if let Origin::Learnt(hints) = &mut origin {
            let Some(found) = self.contradict(clause.iter().map(|l| !*l)) else { return };
            *hints = found.hints;
        }
        clause.sort_unstable_by_key(|literal| (self.value(*literal).is_some(), *literal));
        clause.dedup();
        let open = clause.iter().take_while(|literal| self.value(**literal).is_none()).count();
        let (entry, start) = (self.entries.len(), self.trail.len());
        let conflict = match open {
            0 => Some(entry),
            1 => {
                self.assign(clause[0], Some(entry));
                None
            }
            _ => {
                clause[..2].iter().for_each(|l| self.watches[l.idx() as usize].push(entry));
                None
            }
        };
        self.entries.push(Entry { clause, origin });
        let conflict = conflict.or_else(|| self.propagate(start));
        self.settle(start);
        if let Some(entry) = conflict {
            self.contradiction = Some(self.analyse(entry));
        }
    }

    /// Gives each literal that holds outright a unit clause, so that no hint list repeats its proof.
    fn settle(&mut self, start: usize) {
        for position in start..self.trail.len() {
            let literal = self.trail[position];
            let Some(reason) = self.variables[index(literal)].reason else { continue };
            let others = self.entries[reason].clause.iter().filter(|other| **other != literal);
            let mut hints: Vec<_> =
                others.filter_map(|l| self.variables[index(*l)].reason).collect();
            if !hints.is_empty() {
                hints.push(reason);
                self.variables[index(literal)].reason = Some(self.entries.len());
                self.entries.push(Entry { clause: vec![literal], origin: Origin::Learnt(hints) });
            }
        }
    }

    fn contradict(&mut self, assumed: impl Iterator<Item = Lit>) -> Option<Refutation> {
        let start = self.trail.len();
        let mut found = None;
        for literal in assumed {
            match self.value(literal) {
                None => self.assign(literal, None),
                Some(true) => {}
                Some(false) => {
                    let mut refutation = self.causes(vec![literal]);
                    refutation.assumed.push(literal);
                    found = Some(refutation);
                    break;
                }
            }
        }
        let found = found.or_else(|| self.propagate(start).map(|entry| self.analyse(entry)));
        for literal in self.trail.drain(start..) {
            self.variables[index(literal)].value = None;
        }
        found
    }

    /// Draws the consequences of the trail from `start` on, up to an entry that is false.
    fn propagate(&mut self, start: usize) -> Option<usize> {
        let mut position = start;
        while let Some(&literal) = self.trail.get(position) {
            position += 1;
            let lost = !literal;
            let mut watches = std::mem::take(&mut self.watches[lost.idx() as usize]);
            let mut conflict = None;
            watches.retain(|&entry| {
                if conflict.is_some() {
                    return true;
                }
                if self.entries[entry].clause[0] == lost {
                    self.entries[entry].clause.swap(0, 1);
                }
                let clause = &self.entries[entry].clause;
                let first = clause[0];
                if self.value(first) == Some(true) {
                    return true;
                }
                if let Some(at) =
                    (2..clause.len()).find(|&at| self.value(clause[at]) != Some(false))
                {
                    self.watches[clause[at].idx() as usize].push(entry);
                    self.entries[entry].clause.swap(1, at);
                    return false;
                }
                match self.value(first) {
                    None => self.assign(first, Some(entry)),
                    Some(_) => conflict = Some(entry),
                }
                true
            });
            self.watches[lost.idx() as usize] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    fn analyse(&mut self, conflict: usize) -> Refutation {
        let mut refutation = self.causes(self.entries[conflict].clause.clone());
        refutation.hints.push(conflict);
        refutation
    }

    /// What gave these literals' variables their values.
    fn causes(&mut self, mut pending: Vec<Lit>) -> Refutation {
        let mut positions = Vec::new();
        while let Some(literal) = pending.pop() {
            let variable = &mut self.variables[index(literal)];
            if !std::mem::replace(&mut variable.seen, true) {
                positions.push(variable.position);
                pending.extend(variable.reason.iter().flat_map(|&r| &self.entries[r].clause));
            }
        }
        positions.sort_unstable();
        let mut refutation = Refutation::default();
        for literal in positions.into_iter().map(|position| self.trail[position]) {
            let variable = &mut self.variables[index(literal)];
            variable.seen = false;
            match variable.reason {
                Some(reason) => refutation.hints.push(reason),
                None => refutation.assumed.push(literal),
            }
        }
        refutation
    }
}
