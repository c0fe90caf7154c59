//! A message with the line that it is about, and carets under the place.

use std::fmt;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::{Message, explain};
use crate::syntax::Span;
use crate::term::check::LanguageError;

const CUT: &str = "...";
const NARROWEST_WINDOW: usize = 24;

/// Prints as the heading, the excerpt and the hint, without a last line break.
#[derive(Clone, Debug)]
pub struct Diagnostic<'a> {
    text: &'a str,
    span: Span,
    message: Message,
    first_line: Option<usize>,
    ascii: bool,
    width: usize,
}

impl<'a> Diagnostic<'a> {
    /// A span that does not fit the text is moved into it.
    pub fn new(text: &'a str, span: Span, message: Message) -> Self {
        let inside = |offset: usize| {
            (0..=offset.min(text.len())).rfind(|at| text.is_char_boundary(*at)).unwrap_or(0)
        };
        let span = Span { start: inside(span.start), end: inside(span.end.max(span.start)) };
        Diagnostic { text, span, message, first_line: None, ascii: false, width: 100 }
    }

    pub fn of(text: &'a str, error: &LanguageError) -> Self {
        Diagnostic::new(text, error.span, explain(&error.problem))
    }

    /// For a text that is a part of a longer input, and starts on this line of it.
    pub fn starting_on(self, line: usize) -> Self {
        Diagnostic { first_line: Some(line), ..self }
    }

    pub fn ascii(self, ascii: bool) -> Self {
        Diagnostic { ascii, ..self }
    }

    /// How many columns the excerpt may take.
    pub fn width(self, width: usize) -> Self {
        Diagnostic { width, ..self }
    }

    /// From 1.
    pub fn line(&self) -> usize {
        self.first_line.unwrap_or(1) + self.text[..self.span.start].matches('\n').count()
    }

    /// One line typed at a prompt needs no number.
    fn is_numbered(&self) -> bool {
        self.first_line.is_some() || self.text.trim_end().contains('\n')
    }

    /// The place, and what is wrong there.
    pub fn heading(&self) -> String {
        let place =
            if self.is_numbered() { format!("line {}: ", self.line()) } else { String::new() };
        self.shown(&format!("{place}{}", self.message.text))
    }

    pub fn hint(&self) -> Option<String> {
        self.message.hint.as_deref().map(|hint| self.shown(hint))
    }

    /// The line and its carets. Neither may be wrapped.
    pub fn excerpt(&self) -> [String; 2] {
        let number = if self.is_numbered() { self.line().to_string() } else { String::new() };
        let (gutter, blank) = match number.len() {
            0 => ("  ".to_owned(), "  ".to_owned()),
            digits => (format!("  {number} | "), format!("  {:digits$} | ", "")),
        };
        let room = self.width.saturating_sub(gutter.len()).max(NARROWEST_WINDOW);
        let [before, marked, after] = self.pieces().map(|piece| self.shown(piece));
        let (before, after) = (before.trim_start(), after.trim_end());
        let wanted = (marked.width() + after.width()).max(1);
        let before = last_columns(before, room - wanted.min(room / 2));
        let rest = first_columns(&format!("{marked}{after}"), room - before.width());
        let carets = "^".repeat(marked.width().min(rest.width()).max(1));
        let line = format!("{gutter}{before}{rest}").trim_end().to_owned();
        [line, format!("{blank}{}{carets}", " ".repeat(before.width()))]
    }

    /// The span's first line: before the span, in it and after it.
    fn pieces(&self) -> [&'a str; 3] {
        let (text, Span { start, end }) = (self.text, self.span);
        let first = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let last = text[start..].find(['\n', '\r']).map_or(text.len(), |at| start + at);
        [&text[first..start], &text[start..end.min(last)], &text[end.min(last)..last]]
    }

    /// Text that is safe to print: a file may hold escape sequences.
    fn shown(&self, text: &str) -> String {
        let mut shown = String::with_capacity(text.len());
        for c in text.chars() {
            match c {
                '\t' => shown.push_str("    "),
                _ if c.is_whitespace() => shown.push(' '),
                '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => shown.push('?'),
                _ if c.is_control() => shown.push('?'),
                _ if self.ascii && !c.is_ascii() => shown.push_str(in_ascii(c)),
                _ => shown.push(c),
            }
        }
        shown
    }
}

impl fmt::Display for Diagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [line, carets] = self.excerpt();
        write!(f, "{}\n{line}\n{carets}", self.heading())?;
        self.hint().map_or(Ok(()), |hint| write!(f, "\n  {hint}"))
    }
}

fn in_ascii(c: char) -> &'static str {
    match c {
        '∫' => "integral ",
        '⊗' => "acyclic ",
        '↓' => "depth ",
        '≢' => "apart",
        '∈' => "in",
        '∀' => "all",
        '∃' => "some",
        '∧' => "and",
        '∨' => "or",
        '¬' => "not ",
        '⇒' => "implies",
        '≠' => "/=",
        '≤' => "<=",
        '≥' => ">=",
        '…' => "...",
        '–' | '−' | '—' => "-",
        '’' | '′' => "'",
        _ => "?",
    }
}

/// As many characters as fit beside the sign of a cut.
fn fitting(characters: impl Iterator<Item = char>, columns: usize) -> Vec<char> {
    let mut used = CUT.len();
    let fits = |c: &char| {
        used += c.width().unwrap_or(0).max(1);
        used <= columns
    };
    characters.take_while(fits).collect()
}

fn first_columns(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        return text.to_owned();
    }
    fitting(text.chars(), columns).into_iter().chain(CUT.chars()).collect()
}

fn last_columns(text: &str, columns: usize) -> String {
    if text.width() <= columns {
        return text.to_owned();
    }
    CUT.chars().chain(fitting(text.chars().rev(), columns).into_iter().rev()).collect()
}
