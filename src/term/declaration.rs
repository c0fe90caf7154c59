//! Routines, theorems and functions. Each is declared first and defined once, later, so that
//! bodies can call each other.

use std::cell::OnceCell;
use std::fmt;

use super::intern::{handle, hash_of, store};
use super::{Assertion, Class, Instr, Name, Term, Type, Var};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoutineKind {
    /// A feature of its class. Its arguments are read-only.
    Feature,
    /// A `theorem`. Nothing calls it, its arguments may be assigned and `ensure` sees its locals.
    Theorem,
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub kind: RoutineKind,
    pub class: Class,
    pub name: Name,
    pub formals: Vec<Var>,
    /// The local `Result`.
    pub result: Option<Var>,
}

/// An assertion of a contract, and where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Clause {
    pub assertion: Assertion,
    pub span: Span,
}

/// Where one statement is written. Shared instructions cannot hold this themselves.
#[derive(Clone, Debug, Default)]
pub struct StatementSpans {
    pub whole: Span,
    /// The condition of an `if`, or the exit condition of a loop.
    pub condition: Option<Span>,
    /// The assertions of a `check`, or the invariants of a loop.
    pub assertions: Vec<Span>,
    pub variant: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct RoutineBody {
    pub require: Vec<Clause>,
    pub modify: Option<Vec<Clause>>,
    pub variant: Option<Clause>,
    /// Without `Result`.
    pub locals: Vec<Var>,
    pub instr: Instr,
    pub ensure: Vec<Clause>,
    /// The routine's name in its declaration.
    pub span: Span,
    /// By statement number: see [`Instr::statement_count`].
    pub statements: Vec<StatementSpans>,
}

pub struct RoutineData {
    signature: Signature,
    body: OnceCell<RoutineBody>,
}

handle!(Routine(RoutineData));

impl Routine {
    pub fn declare(signature: Signature) -> Routine {
        let hash = hash_of(&(signature.class, signature.name));
        Routine::wrap(store(hash, RoutineData { signature, body: OnceCell::new() }))
    }

    /// Only the first call counts.
    pub fn define(self, body: RoutineBody) {
        self.data().body.get_or_init(|| body);
    }

    pub fn signature(self) -> &'static Signature {
        &self.data().signature
    }

    pub fn body(self) -> &'static RoutineBody {
        let body = self.data().body.get();
        body.expect("the type checker hands out only defined routines")
    }
}

/// `LIST.reverse` for a feature, the bare name for a theorem.
impl fmt::Display for Routine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Signature { kind, class, name, .. } = self.signature();
        match kind {
            RoutineKind::Feature => write!(f, "{}.{name}", class.name()),
            RoutineKind::Theorem => write!(f, "{name}"),
        }
    }
}

impl fmt::Debug for Routine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Clone, Debug)]
pub struct FunctionBody {
    pub value: Term,
    pub variant: Option<Term>,
    /// The function's name in its declaration.
    pub span: Span,
}

pub struct FunctionData {
    name: Name,
    parameters: Vec<Var>,
    result: Type,
    body: OnceCell<FunctionBody>,
}

handle!(
    /// A mathematical function. Its parameters are bound variables, and it reads no state.
    Function(FunctionData)
);

impl Function {
    pub fn declare(name: Name, parameters: Vec<Var>, result: Type) -> Function {
        let data = FunctionData { name, parameters, result, body: OnceCell::new() };
        Function::wrap(store(hash_of(&name), data))
    }

    /// Only the first call counts.
    pub fn define(self, body: FunctionBody) {
        self.data().body.get_or_init(|| body);
    }

    pub fn name(self) -> Name {
        self.data().name
    }

    pub fn parameters(self) -> &'static [Var] {
        &self.data().parameters
    }

    pub fn result(self) -> Type {
        self.data().result
    }

    pub fn body(self) -> &'static FunctionBody {
        let body = self.data().body.get();
        body.expect("the type checker hands out only defined functions")
    }
}

impl fmt::Debug for Function {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.name())
    }
}
