//! Results as text, JSON, HTML and LaTeX; heap drawings.

mod calculation;
mod hint;
mod mismatch;
mod outline;
mod problem;
#[cfg(test)]
mod reference;
mod refusal;
mod source;
mod symbols;
mod text;
mod triples;
mod voice;

pub mod aliases;
pub mod corrections;
pub mod effects;
pub mod export;
pub mod heap;
pub mod help;
pub mod language;
pub mod replay;
pub mod verdict;

pub use calculation::assumptions;
pub use hint::to_type;
pub use problem::{file_error, format_error, part, problem, rejection};
pub use source::Source;
pub use text::{Row, Style, Text};
pub use voice::{Layout, Voice, commas, count, list};

/// What a goal without a program took its names to be.
pub fn assumed(names: &[crate::term::check::Assumed]) -> Text {
    language::assumed(names).map(|sentence| Text::of(Style::Faint, sentence)).unwrap_or_default()
}
