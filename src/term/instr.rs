//! Instructions, shared like expressions.

use std::fmt;

use super::intern::{Pool, handle, hash_of, keep};
use super::summary::Summary;
use super::{Attr, Name, Routine, Term, Type, Var};

/// What an instruction can assign: a local, or a field of the current object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Local(Var),
    Attr(Attr),
}

impl Target {
    pub fn term(self) -> Term {
        match self {
            Target::Local(var) => Term::var(var),
            Target::Attr(attr) => Term::attr(attr),
        }
    }

    pub fn ty(self) -> Type {
        self.term().ty()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Assertion {
    pub tag: Option<Name>,
    pub term: Term,
}

/// `result := target.routine (arguments)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Call<'a> {
    pub result: Option<Target>,
    /// `None` in an unqualified call.
    pub target: Option<Term>,
    pub routine: Routine,
    pub arguments: &'a [Term],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Loop<'a> {
    pub from: Instr,
    pub invariants: &'a [Assertion],
    pub exit: Term,
    pub body: Instr,
    pub variant: Option<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stmt<'a> {
    Skip,
    /// A block nests to the left, so each of its prefixes is shared.
    Seq(Instr, Instr),
    Assign(Target, Term),
    Call(Call<'a>),
    Create(Target),
    If(Term, Instr, Instr),
    Loop(Loop<'a>),
    Check(&'a [Assertion]),
    Cut(Term, Term),
}

pub struct InstrData {
    stmt: Stmt<'static>,
    /// `None` if the parts do not fit.
    summary: Option<Summary>,
    statement_count: usize,
}

handle!(Instr(InstrData));

impl Instr {
    pub fn new(stmt: Stmt<'_>) -> Instr {
        thread_local!(static POOL: Pool<InstrData> = const { Pool::new() });
        let make = || InstrData {
            stmt: stmt.kept(),
            summary: Summary::of_stmt(stmt),
            statement_count: stmt.count(),
        };
        Instr::wrap(POOL.with(|pool| pool.intern(hash_of(&stmt), |i| i.stmt == stmt, make)))
    }

    pub fn skip() -> Instr {
        Instr::new(Stmt::Skip)
    }

    pub fn assign(target: Target, value: Term) -> Instr {
        Instr::new(Stmt::Assign(target, value))
    }

    pub fn then(self, next: Instr) -> Instr {
        Instr::new(Stmt::Seq(self, next))
    }

    pub fn block(instrs: impl IntoIterator<Item = Instr>) -> Instr {
        instrs.into_iter().reduce(Instr::then).unwrap_or_else(Instr::skip)
    }

    pub fn stmt(self) -> Stmt<'static> {
        self.data().stmt
    }

    /// The statements of a block in the order in which they run, without `Seq` and `Skip`.
    pub fn statements(self) -> Vec<Instr> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(instr) = pending.pop() {
            match instr.stmt() {
                Stmt::Skip => {}
                Stmt::Seq(first, second) => pending.extend([second, first]),
                _ => found.push(instr),
            }
        }
        found
    }

    /// Statements are numbered from 0 in the order of the text: an `if` or a loop comes before
    /// the statements in it, and `Seq` and `Skip` have no number.
    pub fn statement_count(self) -> usize {
        self.data().statement_count
    }

    pub(super) fn summary(self) -> Option<&'static Summary> {
        self.data().summary.as_ref()
    }
}

impl Stmt<'_> {
    fn count(self) -> usize {
        let both = |a: Instr, b: Instr| a.statement_count().saturating_add(b.statement_count());
        match self {
            Stmt::Skip => 0,
            Stmt::Seq(first, second) => both(first, second),
            Stmt::If(_, first, second) | Stmt::Loop(Loop { from: first, body: second, .. }) => {
                both(first, second).saturating_add(1)
            }
            _ => 1,
        }
    }

    fn kept(self) -> Stmt<'static> {
        match self {
            Stmt::Call(Call { result, target, routine, arguments }) => {
                Stmt::Call(Call { result, target, routine, arguments: keep(arguments) })
            }
            Stmt::Loop(Loop { from, invariants, exit, body, variant }) => {
                Stmt::Loop(Loop { from, invariants: keep(invariants), exit, body, variant })
            }
            Stmt::Check(assertions) => Stmt::Check(keep(assertions)),
            Stmt::Skip => Stmt::Skip,
            Stmt::Seq(first, second) => Stmt::Seq(first, second),
            Stmt::Assign(target, value) => Stmt::Assign(target, value),
            Stmt::Create(target) => Stmt::Create(target),
            Stmt::If(condition, then, otherwise) => Stmt::If(condition, then, otherwise),
            Stmt::Cut(left, right) => Stmt::Cut(left, right),
        }
    }
}

impl fmt::Debug for Instr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.stmt().fmt(f)
    }
}
