//! Classes, types, resolved and shared terms, the type checker and the printer.
//!
//! Terms are interned for the life of their thread, so a handle is `Copy` and equality is one
//! comparison. Hashes come from structure and never from addresses, so every run repeats exactly.
//! A term points at the declarations that it uses: no program needs to travel beside it.

mod build;
mod circular;
mod declaration;
mod expr;
mod instr;
mod intern;
mod model;
mod names;
mod op;
mod summary;
mod types;
mod walk;

pub mod check;
pub mod print;

pub use declaration::{
    Clause, Function, FunctionBody, Routine, RoutineBody, RoutineKind, Signature, StatementSpans,
};
pub use expr::{Component, Expr, Quantifier, Term, Walk};
pub use instr::{Assertion, Call, Instr, Loop, Stmt, Target};
pub use model::ModelOp;
pub use names::{Name, Var, VarKind};
pub use op::Op;
pub use types::{Attr, Class, Type};
pub use walk::Part;

pub type IndexMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;
pub type IndexSet<T> = indexmap::IndexSet<T, rustc_hash::FxBuildHasher>;
