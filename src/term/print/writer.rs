//! The text being written, its limit and its mark.

use std::ops::Range;

use super::Printer;
use crate::term::{Name, Part};

/// The way from the term being written to the marked one, if that lies in it.
pub type Mark<'a> = Option<&'a [usize]>;

pub fn child(mark: Mark<'_>, index: usize) -> Mark<'_> {
    mark?.strip_prefix(&[index])
}

pub fn is_here(mark: Mark<'_>) -> bool {
    mark.is_some_and(<[usize]>::is_empty)
}

#[derive(Clone, Copy)]
pub enum Layout {
    Inline,
    /// At this depth of indentation.
    Lines(usize),
}

pub struct Writer<'a> {
    pub printer: &'a Printer,
    text: String,
    is_full: bool,
    /// How many steps of the marked path are marked.
    pub prefix: Option<usize>,
    pub marked: Range<usize>,
    /// The variables of the quantifiers around this point, which hide abbreviations.
    pub bound: Vec<Name>,
    /// Where the latest call starts. An `if` there would be read as an instruction.
    pub call_start: Option<usize>,
}

impl<'a> Writer<'a> {
    pub fn new(printer: &'a Printer, prefix: Option<usize>) -> Self {
        let (text, bound) = Default::default();
        Writer { printer, text, is_full: false, prefix, marked: 0..0, bound, call_start: None }
    }

    pub fn finish(self) -> (String, Range<usize>) {
        (self.text, self.marked)
    }

    pub fn position(&self) -> usize {
        self.text.len()
    }

    pub fn is_full(&self) -> bool {
        self.is_full
    }

    pub fn put(&mut self, text: &str) {
        if self.is_full {
            return;
        }
        self.is_full = self.text.len() >= self.printer.limit;
        self.text.push_str(if self.is_full { self.spelling("…", "...") } else { text });
    }

    pub fn spelling(&self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.printer.ascii { ascii } else { unicode }
    }

    pub fn between(&mut self, open: &str, close: &str, inner: impl FnOnce(&mut Self)) {
        self.put(open);
        inner(self);
        self.put(close);
    }

    pub fn bracketed_if(&mut self, needed: bool, inner: impl FnOnce(&mut Self)) {
        if needed { self.between("(", ")", inner) } else { inner(self) }
    }

    pub fn commas<T>(&mut self, items: &[T], mut each: impl FnMut(&mut Self, usize, &T)) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.put(", ");
            }
            each(self, index, item);
        }
    }

    pub fn abbreviation(&self, part: Part) -> Option<Name> {
        self.printer.abbreviations.get(&part).copied().filter(|name| !self.bound.contains(name))
    }
}
