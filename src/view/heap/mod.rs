//! Drawings of heaps, and the sentences that go with a counterexample or a run.
//!
//! A [`Focus`] says what matters, a scene is that part of one state, and a plan puts the scene's
//! objects into chains. Text and SVG are drawn from the same plan. Every text is made of whole
//! lines, with drawings indented by four columns.

mod focus;
mod frames;
mod labels;
mod notation;
mod page;
mod plan;
mod run;
mod scene;
mod sentences;
mod svg;
#[cfg(test)]
mod tests;
mod text;

pub use focus::Focus;
pub use frames::{Medium, frames};
pub use notation::start_state_error;
pub use run::{Detail, Ending, run};
pub use sentences::{broken_run, counterexample};

use crate::eval::World;
use crate::term::print::Printer;
use crate::term::{Assertion, Instr, Term};

/// A longer term would bury the drawing that it belongs to.
const MAX_TERM_BYTES: usize = 400;

#[derive(Clone, Copy)]
pub struct Style<'a> {
    /// Knows the abbreviations.
    pub printer: &'a Printer,
    pub ascii: bool,
    /// The columns that a line may take.
    pub width: usize,
}

impl Style<'_> {
    fn term(self, term: Term) -> String {
        self.brief_printer().term(term)
    }

    fn instr(self, instr: Instr) -> String {
        self.brief_printer().instr(instr)
    }

    fn instrs(self, instrs: &[Instr]) -> String {
        self.instr(Instr::block(instrs.iter().copied()))
    }

    fn assertion(self, Assertion { tag, term }: Assertion) -> String {
        tag.map_or(String::new(), |tag| format!("{tag}: ")) + &self.term(term)
    }

    fn brief_printer(self) -> Printer {
        self.printer.clone().ascii(self.ascii).with_limit(MAX_TERM_BYTES)
    }

    fn ellipsis(self) -> &'static str {
        self.pick("…", "...")
    }

    fn pick(self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.ascii { ascii } else { unicode }
    }
}

/// One state on its own.
pub fn drawing(world: &World, focus: &Focus, style: Style<'_>) -> String {
    let mut page = page::Page::new(style);
    let picture = page.picture(world, focus, &[]);
    page.draw(&picture);
    page.finish()
}
