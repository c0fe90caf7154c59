//! How terms and lists are put into sentences.

use super::Text;
use crate::prover::refute::Counterexample;
use crate::tactic::Place;
use crate::term::check::Scope;
use crate::term::print::Printer;
use crate::term::{Instr, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// No other characters are printed.
    pub ascii: bool,
    pub width: usize,
}

impl Default for Layout {
    fn default() -> Layout {
        Layout { ascii: false, width: 100 }
    }
}

/// Speaks of terms with the abbreviations of one scope.
pub struct Voice {
    pub printer: Printer,
    pub layout: Layout,
}

impl Voice {
    pub fn new(scope: &Scope, layout: Layout) -> Voice {
        Voice { printer: Printer::new(scope).ascii(layout.ascii), layout }
    }

    pub fn term(&self, term: Term) -> String {
        self.printer.term(term)
    }

    pub fn instr(&self, instr: Instr) -> String {
        self.printer.operand(instr)
    }

    pub fn marked(&self, term: Term, place: &Place) -> (String, std::ops::Range<usize>) {
        self.printer.marked(term, &place.path, place.prefix)
    }

    pub fn heap(&self, text: &mut Text, heap: &Counterexample) {
        text.verbatim(2, &super::heap::counterexample(heap, self.drawing(2)));
    }

    /// For a drawing that is indented so far.
    pub fn drawing(&self, indent: usize) -> super::heap::Style<'_> {
        super::heap::Style {
            printer: &self.printer,
            ascii: self.layout.ascii,
            width: self.layout.width.saturating_sub(indent),
        }
    }
}

/// `a`, `a and b`, `a, b and c`, with `last` as the last joining word.
pub fn list<T: ToString>(items: impl IntoIterator<Item = T>, last: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(end) if !items.is_empty() => format!("{} {last} {end}", items.join(", ")),
        end => end.unwrap_or_default(),
    }
}

pub fn commas<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// `1 goal`, `2 goals`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
