//! Terms to text that reads back to the same terms.
//!
//! The forms that only the prover makes are printed for people, and do not read back.

mod expression;
mod instruction;
mod path;
#[cfg(test)]
mod random;
#[cfg(test)]
mod tests;
mod writer;

use std::fmt;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::check::Scope;
use super::{Expr, Instr, Name, Part, Term};
use crate::syntax::Level;
use writer::{Layout, Writer};

/// How many bytes are printed before `…`. Written out, a shared term can be astronomically long.
const DEFAULT_LIMIT: usize = 64 * 1024;

#[derive(Clone)]
pub struct Printer {
    ascii: bool,
    limit: usize,
    abbreviations: FxHashMap<Part, Name>,
    /// The abbreviations of paths, by their first steps. They may also start a longer path.
    paths: FxHashMap<Term, Vec<(Vec<Term>, Name)>>,
}

impl Default for Printer {
    fn default() -> Printer {
        let (abbreviations, paths) = Default::default();
        Printer { ascii: false, limit: DEFAULT_LIMIT, abbreviations, paths }
    }
}

impl Printer {
    /// With the scope's abbreviations.
    pub fn new(scope: &Scope) -> Printer {
        let mut printer = Printer::default();
        for (name, part) in scope.abbreviations() {
            match part {
                // After `let n = 0`, not every 0 is an `n`.
                Part::Term(_) if part.parts().is_empty() && !is_walk(part) => continue,
                Part::Term(path) if matches!(path.expr(), Expr::Dot(..)) => {
                    let steps = path.steps();
                    printer.paths.entry(steps[0]).or_default().push((steps, name));
                }
                _ => {}
            }
            printer.abbreviations.insert(part, name);
        }
        printer
    }

    pub fn ascii(self, ascii: bool) -> Printer {
        Printer { ascii, ..self }
    }

    /// Ends a text with `…` after about this many bytes.
    pub fn with_limit(self, limit: usize) -> Printer {
        Printer { limit, ..self }
    }

    pub fn term(&self, term: Term) -> String {
        let mut writer = Writer::new(self, None);
        writer.term(term, Level::Quantifier, None);
        writer.finish().0
    }

    /// The text, and the bytes in it of the subterm at `path`, which indexes [`Term::children`].
    /// With a `prefix`, only that many steps of the path that stands there. An abbreviation or a
    /// triple that would hide the subterm is written out.
    pub fn marked(
        &self,
        term: Term,
        path: &[usize],
        prefix: Option<usize>,
    ) -> (String, Range<usize>) {
        let mut writer = Writer::new(self, prefix);
        writer.term(term, Level::Quantifier, Some(path));
        writer.finish()
    }

    /// On one line, without brackets around it.
    pub fn instr(&self, instr: Instr) -> String {
        let mut writer = Writer::new(self, None);
        writer.block(instr, Layout::Inline);
        writer.finish().0
    }

    /// As it stands left of `;`: in brackets, unless it is a call or a name.
    pub fn operand(&self, instr: Instr) -> String {
        let mut writer = Writer::new(self, None);
        writer.operand(instr);
        writer.finish().0
    }

    /// One statement or assertion a line, indented by its depth.
    pub fn lines(&self, instr: Instr) -> String {
        let mut writer = Writer::new(self, None);
        writer.block(instr, Layout::Lines(0));
        writer.finish().0
    }
}

fn is_walk(part: Part) -> bool {
    matches!(part, Part::Term(term) if matches!(term.expr(), Expr::Walk(..)))
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Printer::default().term(*self))
    }
}

impl fmt::Display for Instr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&Printer::default().instr(*self))
    }
}
