//! Text to trees with spans.
//!
//! The lexer never fails, and the grammar chooses by looking ahead, never by trying twice, so
//! reading takes linear time. A run of operators, steps or statements is one flat node: only
//! brackets and structures make a tree deep, and their depth is capped.

pub mod ast;
pub mod command;
mod cursor;
mod declaration;
mod decode;
mod editing;
mod error;
mod expression;
mod input;
mod instruction;
mod lexer;
mod operator;
mod path;
mod span;
#[cfg(test)]
mod tests;
mod token;

pub use ast::Ident;
pub use cursor::Cursor;
pub use declaration::{declarations, end_of_declaration};
pub use decode::{DecodeError, decode};
pub use editing::{Balance, TokenKind, highlight, is_unfinished, starts_declaration};
pub use error::{Expected, Found, Habit, Missing, SyntaxError, SyntaxProblem};
pub use lexer::essence;
pub use operator::{BinaryOp, Level};
pub use span::Span;

/// How deep brackets, structures and prefix operators may nest.
pub const MAX_NESTING: usize = 256;

/// How many steps a path may have. What makes it safe speaks of each of its beginnings.
pub const MAX_PATH: usize = 1_000;

/// How many digits a number may have.
pub const MAX_DIGITS: usize = 10_000;
