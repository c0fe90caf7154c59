//! A routine or a triple with the assertion at each point, worked backward from its postcondition.

use super::{Facts, Subject};
use crate::kernel::substitute;
use crate::stack::deep;
use crate::term::{Expr, Instr, Loop, Stmt, Target, Term, Type};

/// A larger assertion keeps its `i ;`, which is shorter than the result of substituting.
const READABLE: u32 = 300;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Line {
    pub depth: usize,
    pub item: Item,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Item {
    /// What is known here. If a `Needed` follows, it must follow from this.
    Known(Term),
    /// What the rest of the code needs here. In it, `old` is the entry.
    Needed(Term),
    /// A statement with no statements in it.
    Statement(Instr),
    If(Term),
    Else,
    From,
    /// An invariant that is no claim: the loop keeps its value.
    Keeps(Term),
    Until(Term),
    Variant(Term),
    End,
}

/// Given a statement and what is needed after it, perhaps a better form of what is needed before.
pub type Shortener<'a> = &'a mut dyn FnMut(Instr, Term) -> Option<Term>;

pub fn outline(subject: &Subject, facts: &Facts, shorten: Shortener) -> Vec<Line> {
    let loops = super::loops_of(subject.instr());
    let facts = loops.iter().zip(&facts.loops).map(|(at, facts)| (at.statement, facts.as_slice()));
    let mut outline = Outline { facts: facts.collect(), shorten, lines: Vec::new() };
    outline.block(subject.instr(), 0, Term::all_of(subject.ensure()), 0);
    outline.push(0, Item::Known(Term::all_of(subject.pre().into_iter().map(|given| given.term))));
    outline.lines.reverse();
    outline.lines
}

struct Outline<'a> {
    facts: Vec<(usize, &'a [Term])>,
    shorten: Shortener<'a>,
    /// The last line comes first.
    lines: Vec<Line>,
}

impl Outline<'_> {
    fn push(&mut self, depth: usize, item: Item) {
        self.lines.push(Line { depth, item });
    }

    /// What is needed before `instr`, whose first statement has the number `at`.
    fn block(&mut self, instr: Instr, at: usize, mut needed: Term, depth: usize) -> Term {
        self.push(depth, Item::Needed(needed));
        let mut at = at + instr.statement_count();
        for statement in instr.statements().into_iter().rev() {
            at -= statement.statement_count();
            needed = deep(|| self.statement(statement, at, needed, depth));
            self.push(depth, Item::Needed(needed));
        }
        needed
    }

    fn statement(&mut self, instr: Instr, at: usize, needed: Term, depth: usize) -> Term {
        match instr.stmt() {
            Stmt::If(test, then, otherwise) => {
                self.push(depth, Item::End);
                let mut if_not = needed;
                if otherwise != Instr::skip() {
                    if_not =
                        self.block(otherwise, at + 1 + then.statement_count(), needed, depth + 1);
                    self.push(depth, Item::Else);
                }
                let if_so = self.block(then, at + 1, needed, depth + 1);
                self.push(depth, Item::If(test));
                let both = Term::if_else(test, if_so, if_not);
                let is_long = both.size() > READABLE && super::loops_of(instr).is_empty();
                if is_long { before(instr, needed) } else { both }
            }
            Stmt::Loop(whole) => self.repeat(whole, at, depth),
            _ => {
                self.push(depth, Item::Statement(instr));
                let exact = before(instr, needed);
                if exact.runs() { (self.shorten)(instr, needed).unwrap_or(exact) } else { exact }
            }
        }
    }

    fn repeat(&mut self, whole: Loop<'_>, at: usize, depth: usize) -> Term {
        let facts = self.facts.iter().find(|(statement, _)| *statement == at);
        let facts = facts.map_or(&[][..], |(_, facts)| facts).iter().copied();
        let all = whole.invariants.iter().map(|assertion| assertion.term).chain(facts);
        let (claims, values): (Vec<_>, Vec<_>) = all.partition(|term| term.ty() == Type::Boolean);
        let known = |exit| Item::Known(Term::all_of(claims.iter().copied().chain([exit])));
        let invariant = Term::all_of(claims.iter().copied());
        self.push(depth, known(whole.exit));
        self.push(depth, Item::End);
        whole.variant.into_iter().for_each(|variant| self.push(depth, Item::Variant(variant)));
        self.block(whole.body, at + 1 + whole.from.statement_count(), invariant, depth + 1);
        self.push(depth + 1, known(whole.exit.opposite()));
        self.push(depth, Item::Until(whole.exit));
        values.into_iter().rev().for_each(|value| self.push(depth, Item::Keeps(value)));
        let needed = self.block(whole.from, at + 1, invariant, depth + 1);
        self.push(depth, Item::From);
        needed
    }
}

/// What must hold before `instr` for `needed` to hold after it.
fn before(instr: Instr, needed: Term) -> Term {
    match instr.stmt() {
        Stmt::Check(assertions) => Term::all_of(assertions.iter().map(|a| a.term).chain([needed])),
        Stmt::Cut(left, right) => left.apart(right).and(needed),
        _ => moved_back(instr, needed),
    }
}

/// `instr ; term`, but with each `old` still the entry, and as little as possible left under `;`.
fn moved_back(instr: Instr, term: Term) -> Term {
    let assigned = match instr.stmt() {
        // An `old` must keep the variable that it names.
        Stmt::Assign(Target::Local(var), value) if !term.has_old() => {
            substitute(term, &[(var, value)]).ok()
        }
        Stmt::Assign(target, value) if target.term() == term => Some(value),
        _ => None,
    };
    let parts = || term.children().into_iter().map(|part| deep(|| moved_back(instr, part)));
    match term.expr() {
        _ if crate::kernel::effects::may_change(instr, term).is_none() => term,
        Expr::Old(_) => term,
        _ if let Some(assigned) = assigned.filter(|term| term.size() <= READABLE) => assigned,
        Expr::Op(..) | Expr::Quantified(..) if term.size() <= READABLE => {
            term.with_children(&Vec::from_iter(parts()))
        }
        _ => term.after(instr),
    }
}
