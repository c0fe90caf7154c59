//! A session as a handout.
//!
//! A [`Handout`] holds only plain text, so each format has one job: to lay it out, and to escape
//! every string in it. No format can tell a user's text from ours, so none can forget one.

mod author;
mod example;
mod glossary;
mod handout;
mod html;
mod latex;
mod markdown;
mod prose;
mod tex;

pub use handout::Handout;

/// Stands at the start of each export, so that a later one may replace it.
const SIGNATURE: &str = "Written by objcalc export.";

const CREDIT: &str = "The Calculus of Object Programs is by Bertrand Meyer.";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Html,
    Latex,
    Markdown,
}

impl Format {
    pub fn of_extension(extension: &str) -> Option<Format> {
        match extension.to_ascii_lowercase().as_str() {
            "html" | "htm" => Some(Format::Html),
            "tex" => Some(Format::Latex),
            "md" | "markdown" => Some(Format::Markdown),
            _ => None,
        }
    }

    pub fn render(self, handout: &Handout) -> String {
        match self {
            Format::Html => html::page(handout),
            Format::Latex => latex::document(handout),
            Format::Markdown => markdown::document(handout),
        }
    }
}

/// Whether `text` came from [`Format::render`].
pub fn is_export(text: &str) -> bool {
    text.lines().take(2).any(|line| line.contains(SIGNATURE))
}
