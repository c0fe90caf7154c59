//! Sentences with terms in them.

use std::ops::Range;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Span {
    Words(String),
    Code(String),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prose(pub Vec<Span>);

impl Prose {
    pub fn new(words: impl Into<String>) -> Prose {
        Prose::default().words(words)
    }

    /// From a sentence with its terms between backticks.
    pub fn quoted(sentence: &str) -> Prose {
        if sentence.matches('`').count() % 2 == 1 {
            return Prose::new(sentence);
        }
        let spans = [Span::Words, Span::Code].into_iter().cycle().zip(sentence.split('`'));
        Prose(spans.filter(|(_, text)| !text.is_empty()).map(|(span, t)| span(t.into())).collect())
    }

    pub fn words(mut self, words: impl Into<String>) -> Prose {
        self.0.push(Span::Words(words.into()));
        self
    }

    pub fn code(mut self, code: impl Into<String>) -> Prose {
        self.0.push(Span::Code(code.into()));
        self
    }

    /// `a`, `a and b`, `a, b and c`.
    pub fn codes(self, codes: impl IntoIterator<Item = String>) -> Prose {
        let codes: Vec<String> = codes.into_iter().collect();
        let last = codes.len().saturating_sub(1);
        codes.into_iter().enumerate().fold(self, |prose, (index, code)| match index {
            0 => prose.code(code),
            _ => prose.words(if index == last { " and " } else { ", " }).code(code),
        })
    }

    pub fn render(&self, words: impl Fn(&str) -> String, code: impl Fn(&str) -> String) -> String {
        let each = self.0.iter().map(|span| match span {
            Span::Words(text) => words(text),
            Span::Code(text) => code(text),
        });
        each.collect()
    }
}

/// A term, cut around the part that a step changed.
pub struct Marked {
    pub before: String,
    pub changed: String,
    pub after: String,
}

impl Marked {
    pub fn new((text, mark): (String, Range<usize>)) -> Marked {
        let cut =
            || Some([text.get(..mark.start)?, text.get(mark.clone())?, text.get(mark.end..)?]);
        let [before, changed, after] = cut().unwrap_or([&text, "", ""]).map(str::to_owned);
        Marked { before, changed, after }
    }
}

/// Without the characters that would break a line, or reorder the text around them unseen.
pub fn visible(text: &str) -> impl Iterator<Item = char> {
    text.chars().map(|c| match c {
        '\t' | '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    })
}

/// The lines of a program, with tabs as four spaces.
pub fn source_lines(source: &str) -> impl Iterator<Item = String> {
    source.trim_matches(['\n', '\r']).lines().map(|line| line.trim_end().replace('\t', "    "))
}

/// The texts of some items, or of an optional one, joined.
pub fn each<T>(items: impl IntoIterator<Item = T>, render: impl FnMut(T) -> String) -> String {
    items.into_iter().map(render).collect()
}
