//! Where the text stands that a message is about.

use super::language::{Diagnostic, Message};
use super::{Layout, Row, Style, Text};
use crate::syntax::Span;
use crate::term::check::LanguageError;

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub file: Option<&'a str>,
    /// The line of the file or pipe on which `text` starts. `None` for what was just typed.
    pub line: Option<usize>,
}

impl<'a> Source<'a> {
    pub fn file(name: &'a str, text: &'a str) -> Source<'a> {
        Source { text, file: Some(name), line: Some(1) }
    }

    pub fn language_error(self, error: &LanguageError, layout: Layout) -> Text {
        self.render(Diagnostic::of(self.text, error), layout)
    }

    pub fn error(self, span: Span, message: &str, hint: &str, layout: Layout) -> Text {
        let message =
            Message { text: message.into(), hint: (!hint.is_empty()).then(|| hint.into()) };
        self.render(Diagnostic::new(self.text, span, message), layout)
    }

    fn render(self, diagnostic: Diagnostic<'a>, layout: Layout) -> Text {
        let mut diagnostic = diagnostic.ascii(layout.ascii).width(layout.width);
        if let Some(line) = self.line {
            diagnostic = diagnostic.starting_on(line);
        }
        let mut text = Text::default();
        match self.file {
            Some(_) => text.push(
                self.heading(diagnostic.line())
                    .add(Style::Bad, without_line(&diagnostic.heading())),
            ),
            None => text.say(Style::Bad, diagnostic.heading()),
        }
        text.verbatim(0, &diagnostic.excerpt().join("\n"));
        diagnostic.hint().into_iter().for_each(|hint| text.say(Style::Plain, format!("  {hint}")));
        text
    }

    fn heading(self, line: usize) -> Row {
        let file = self.file.map_or(String::new(), |file| format!("{file}, "));
        Row::new(Style::Bad, format!("{file}line {line}: "))
    }

    /// Puts the command and its line before a message, unless the user has just typed it.
    pub fn introduce(self, message: Text) -> Text {
        let Some(line) = self.line else { return message };
        let command: String =
            self.text.trim().lines().next().unwrap_or_default().chars().take(200).collect();
        let mut text =
            Text { rows: vec![self.heading(line).add(Style::Bad, "refused: ").plain(command)] };
        text.append(message);
        text
    }
}

fn without_line(heading: &str) -> &str {
    heading
        .strip_prefix("line ")
        .and_then(|rest| rest.split_once(": "))
        .map_or(heading, |(_, rest)| rest)
}
