//! Results as text, JSON, HTML and LaTeX; heap drawings.

pub mod heap;
pub mod language;
pub mod verdict;
