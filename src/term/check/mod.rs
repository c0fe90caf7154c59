//! The type checker: trees to terms.
//!
//! A [`Program`] holds the declarations, and a [`Scope`] the names that one goal may use. The
//! kernel types each term again as it is built, so the job here is to resolve names and to say
//! exactly what is wrong, and where.

mod abbreviation;
mod checker;
mod declare;
mod error;
mod expression;
mod infer;
mod instruction;
mod path;
mod places;
mod program;
mod readable;
mod scope;
#[cfg(test)]
mod scope_tests;
mod setter;
mod table;
#[cfg(test)]
mod tests;
mod unify;

pub use abbreviation::MAX_ABBREVIATION_SIZE;
pub use error::{LanguageError, NameKind, Need, Problem, nearest};
pub use infer::{Assumed, Piece, Untyped};
pub use places::step_name;
pub use program::{Feature, Program};
pub use scope::{Scope, Wanted};

type Checked<T> = Result<T, LanguageError>;
