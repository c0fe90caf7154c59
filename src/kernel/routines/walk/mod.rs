//! The conditions of a subject, found by following its code from the entry.

mod calls;
mod loops;
mod paths;

pub(super) use calls::before_call;

use rustc_hash::FxHashMap;

use super::entry::Entry;
use super::subject::silent;
use super::{Conditions, Duty, Extra, Given, Origin, Premise, Subject};
use crate::eval::Spot;
use crate::kernel::{KernelError, effects};
use crate::stack::deep;
use crate::term::{IndexSet, Instr, Part, Stmt, Term, Type};
use paths::Path;

/// A longer run of statements has one condition, or the conditions would grow quadratically.
const LONG_RUN: usize = 200;

/// Conditionals that hold loops multiply the paths. With `history` there is only one.
const MAX_PATHS: usize = 32;

#[derive(Clone, Copy, Default)]
struct Holds {
    a_loop: bool,
    recursion: bool,
}

pub(super) struct Walker<'a> {
    extras: &'a [Extra],
    history: bool,
    entry: Entry,
    /// What holds at every point.
    always: Vec<Given>,
    loops: usize,
    holds: FxHashMap<Instr, Holds>,
    found: Conditions,
}

type Walked<T = ()> = Result<T, KernelError>;

impl Walker<'_> {
    pub fn conditions(subject: &Subject, extras: &[Extra], history: bool) -> Walked<Conditions> {
        let bystanders = subject.bystanders();
        let mut always = silent(subject.class()).map(given(Premise::Silent)).to_vec();
        always.extend(bystanders.iter().map(|bystander| bystander.exists()));
        let added = extras.iter().flat_map(|extra| extra.invariants.iter().chain(&extra.variant));
        let texts = added.map(|term| term.equals(*term)).chain(always.iter().map(|g| g.term));
        let whole = Term::all_of(texts.chain(subject.texts()));
        if whole.ty() != Type::Boolean {
            return Err(KernelError::IllTyped(whole));
        }
        let found = Conditions {
            subject: subject.clone(),
            list: Vec::new(),
            named: Vec::new(),
            callees: IndexSet::default(),
            recursive: IndexSet::default(),
            assumptions: IndexSet::default(),
        };
        let (entry, holds) = (Entry::new(whole), FxHashMap::default());
        let mut walker = Walker { extras, history, entry, always, loops: 0, holds, found };
        let mut paths = vec![walker.start(subject)?];
        walker.block(subject.instr(), 0, &mut paths)?;
        for (duty, spot, term) in subject.post() {
            walker.demand(&paths, duty, spot, term)?;
        }
        let named = walker.entry.named.iter().map(|(value, var)| (*var, value.old()));
        Ok(Conditions { named: named.collect(), ..walker.found })
    }

    fn start(&mut self, subject: &Subject) -> Walked<Path> {
        let mut known = subject.pre();
        let mut path = self.path(Origin::Entry, known.clone());
        let is_cut = !self.history && self.holds(subject.instr()).a_loop;
        for bystander in subject.bystanders() {
            for listed in subject.modify().into_iter().flatten() {
                let apart =
                    |listed| given(Premise::Bystander)(Term::var(bystander.0).apart(listed));
                path.given.push(apart(listed));
                if is_cut {
                    known.push(apart(self.without_old(listed.old())?));
                }
            }
        }
        if is_cut {
            // Names all entry values now, so that those which no code changes stay known.
            let added = self.extras.iter().flat_map(|e| e.invariants.iter().chain(&e.variant));
            let post = subject.post().into_iter().map(|(.., term)| term);
            let variant = subject.routine().and_then(|routine| routine.body().variant);
            let variant = variant.map(|clause| clause.assertion.term.old());
            for term in post.chain(assertions(subject.instr())).chain(variant).chain(added.copied())
            {
                self.without_old(term)?;
            }
            let named = self.entry.named.iter().map(|(value, var)| value.equals(Term::var(*var)));
            known.extend(named.map(given(Premise::Named)));
        }
        Ok(Path { known: if is_cut { known } else { Vec::new() }, ..path })
    }

    /// Walks `instr`, whose first statement has the number `at`, and gives the code that stands
    /// for it in the paths.
    fn block(&mut self, instr: Instr, mut at: usize, paths: &mut Vec<Path>) -> Walked<Instr> {
        let mut code = Vec::new();
        let statements = instr.statements();
        let mut is_simple = |instr: Instr| {
            let holds = self.holds(instr);
            !holds.a_loop && !holds.recursion && !instr.has_old()
        };
        let marked: Vec<_> = statements.iter().map(|&instr| (instr, is_simple(instr))).collect();
        for run in marked.chunk_by(|a, b| a.1 && b.1) {
            let whole = Instr::block(run.iter().map(|(instr, _)| *instr));
            if run[0].1 && whole.statement_count() > LONG_RUN {
                self.demand(paths, Duty::Succeeds, Spot::Statement(at), Term::succeeds(whole))?;
                self.assume(paths, Premise::Succeeded, Term::succeeds(whole))?;
                code.push(self.advance(paths, whole));
                at = at.saturating_add(whole.statement_count());
                continue;
            }
            for &(instr, _) in run {
                code.push(deep(|| self.statement(instr, at, paths))?);
                at = at.saturating_add(instr.statement_count());
            }
        }
        Ok(Instr::block(code))
    }

    fn statement(&mut self, instr: Instr, at: usize, paths: &mut Vec<Path>) -> Walked<Instr> {
        let spot = Spot::Statement(at);
        match instr.stmt() {
            Stmt::Skip | Stmt::Seq(..) | Stmt::Create(_) => {}
            Stmt::Assign(_, value) => self.demand_safe(paths, spot, value)?,
            Stmt::Call(call) => return self.call(call, spot, paths),
            Stmt::If(test, then, otherwise) => {
                return self.conditional(instr, test, [then, otherwise], at, paths);
            }
            Stmt::Loop(whole) => return self.repeat(instr, whole, at, paths),
            Stmt::Cut(left, right) => self.check(paths, spot, left.apart(right))?,
            Stmt::Check(assertions) => {
                for (clause, assertion) in assertions.iter().enumerate() {
                    self.check(paths, Spot::Check { statement: at, clause }, assertion.term)?;
                }
            }
        }
        let is_silent = matches!(instr.stmt(), Stmt::Check(_) | Stmt::Cut(..));
        Ok(if is_silent { Instr::skip() } else { self.advance(paths, instr) })
    }

    fn check(&mut self, paths: &mut [Path], spot: Spot, term: Term) -> Walked {
        self.demand(paths, Duty::Check, spot, term)?;
        self.assume(paths, Premise::Checked, term)
    }

    fn conditional(
        &mut self,
        whole: Instr,
        test: Term,
        branches: [Instr; 2],
        at: usize,
        paths: &mut Vec<Path>,
    ) -> Walked<Instr> {
        self.demand_safe(paths, Spot::Condition(at), test)?;
        let mut at = at.saturating_add(1);
        let mut ends = Vec::new();
        for (guard, branch) in [test, test.negated()].into_iter().zip(branches) {
            let mut inner = paths.clone();
            self.assume(&mut inner, Premise::Branch, guard)?;
            ends.push((self.block(branch, at, &mut inner)?, inner));
            at = at.saturating_add(branch.statement_count());
        }
        let code = Instr::new(Stmt::If(test, ends[0].0, ends[1].0));
        if !self.history && self.holds(whole).a_loop {
            *paths = ends.into_iter().flat_map(|(_, inner)| inner).collect();
            let too_many = KernelError::NoSuchPlace(Term::succeeds(whole));
            return if paths.len() > MAX_PATHS { Err(too_many) } else { Ok(code) };
        }
        for (index, path) in paths.iter_mut().enumerate() {
            let common = path.given.len();
            for (_, inner) in &ends {
                let Some((guard, gained)) = inner[index].given[common..].split_first() else {
                    continue;
                };
                let guarded = |g: &Given| Given { term: guard.term.implies(g.term), ..*g };
                path.given.extend(gained.iter().map(guarded));
            }
        }
        Ok(self.advance(paths, code))
    }

    fn holds(&mut self, instr: Instr) -> Holds {
        if let Some(holds) = self.holds.get(&instr) {
            return *holds;
        }
        let mut both = |a, b| {
            let (a, b) = deep(|| (self.holds(a), self.holds(b)));
            Holds { a_loop: a.a_loop || b.a_loop, recursion: a.recursion || b.recursion }
        };
        let holds = match instr.stmt() {
            Stmt::Seq(a, b) | Stmt::If(_, a, b) => both(a, b),
            Stmt::Loop(whole) => Holds { a_loop: true, ..both(whole.from, whole.body) },
            Stmt::Call(call) => Holds { a_loop: false, recursion: self.is_recursive(call.routine) },
            _ => Holds::default(),
        };
        self.holds.insert(instr, holds);
        holds
    }
}

/// The invariants, variants and checks in some code.
fn assertions(instr: Instr) -> Vec<Term> {
    let mut found = Vec::new();
    Part::Instr(instr).visit(|part| match part {
        Part::Instr(instr) => instr.has_old(),
        Part::Term(term) => {
            found.push(term);
            false
        }
    });
    found
}

/// `code ; term`, without an empty `code` that no `old` needs.
pub(super) fn after(code: Instr, term: Term) -> Term {
    if code == Instr::skip() && !term.has_old() { term } else { term.after(code) }
}

fn may_change(instr: Instr, term: Term) -> bool {
    effects::may_change(instr, term).is_some()
}

fn joined(first: Instr, second: Instr) -> Instr {
    Instr::block([first, second].into_iter().filter(|instr| *instr != Instr::skip()))
}

fn given(premise: Premise) -> impl Fn(Term) -> Given {
    move |term| Given { premise, term }
}
