//! Sentences and drawings, one below the other, with the same numbers for the same objects.

use unicode_width::UnicodeWidthStr;

use super::labels::Labels;
use super::scene::Scene;
use super::text::{self, flowed, padded};
use super::{Focus, Style};
use crate::eval::{Object, Value, World};

const INDENT: usize = 4;

/// Narrower than this, no drawing can be read.
const MIN_WIDTH: usize = 24;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Picture {
    /// The references and the objects.
    pub heap: Vec<String>,
    /// Each other name with its value, as in `n = 5`.
    pub values: Vec<String>,
}

impl Picture {
    pub fn is_empty(&self) -> bool {
        self.heap.is_empty() && self.values.is_empty()
    }
}

pub struct Page<'a> {
    pub labels: Labels<'a>,
    /// The columns before a drawing.
    pub indent: usize,
    text: String,
}

impl<'a> Page<'a> {
    pub fn new(style: Style<'a>) -> Page<'a> {
        Page { labels: Labels::new(style), indent: INDENT, text: String::new() }
    }

    /// An object that was drawn once stays in the picture, even when nothing leads to it any more.
    pub fn picture(&mut self, world: &World, focus: &Focus, also: &[Object]) -> Picture {
        let earlier = self.labels.objects.iter().filter(|_| !focus.is_callee);
        let also: Vec<Object> = also.iter().chain(earlier).copied().collect();
        let (scene, width) = (Scene::new(world, focus, &also), self.width());
        let heap = text::lines(&scene, &mut self.labels, width);
        let value = |(name, value): &(_, Value)| format!("{name} = {}", self.labels.value(value));
        Picture { heap, values: scene.values.iter().map(value).collect() }
    }

    pub fn draw(&mut self, picture: &Picture) {
        let values = flowed(picture.values.iter().cloned(), self.width());
        picture.heap.iter().chain(&values).for_each(|line| self.indented(line));
    }

    /// Lines of the form `term  is  value`, with the values in one column.
    pub fn table(&mut self, rows: &[(String, Value)]) {
        let values: Vec<_> = rows.iter().map(|(_, value)| self.labels.value(value)).collect();
        let column = rows.iter().map(|(term, _)| term.width()).max().unwrap_or(0);
        let fits =
            values.iter().all(|value| column + "  is  ".len() + value.width() <= self.width());
        for ((term, _), value) in rows.iter().zip(values) {
            if fits {
                self.indented(&format!("{}  is  {value}", padded(term.clone(), column, " ")));
            } else {
                self.wrapped(self.indent, term);
                self.wrapped(self.indent + INDENT, &format!("is  {value}"));
            }
        }
    }

    /// A sentence, broken at spaces where it is too long.
    pub fn say(&mut self, sentence: &str) {
        self.wrapped(0, sentence);
    }

    pub fn wrapped(&mut self, indent: usize, sentence: &str) {
        self.hanging(&" ".repeat(indent), sentence, 2);
    }

    /// A sentence after `start`. Its later lines begin `hang` columns right of its first.
    pub fn hanging(&mut self, start: &str, sentence: &str, hang: usize) {
        let width = self.labels.style.width.max(MIN_WIDTH);
        let (mut line, mut has_word) = (start.to_owned(), false);
        for word in sentence.split_inclusive(' ') {
            let is_word = !word.trim().is_empty();
            if has_word && is_word && line.width() + word.trim_end().width() > width {
                self.line(&line);
                line = " ".repeat(start.width() + hang);
            }
            line += word;
            has_word |= is_word;
        }
        self.line(&line);
    }

    pub fn line(&mut self, line: &str) {
        self.text.extend([line.trim_end(), "\n"]);
    }

    pub fn finish(self) -> String {
        self.text
    }

    fn indented(&mut self, line: &str) {
        self.line(&format!("{}{line}", " ".repeat(self.indent)));
    }

    fn width(&self) -> usize {
        self.labels.style.width.saturating_sub(self.indent).max(MIN_WIDTH)
    }
}
