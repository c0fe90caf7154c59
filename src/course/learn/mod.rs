//! The built-in course. Each chapter is an ordinary exercise sheet, compiled into the binary.

mod progress;
#[cfg(test)]
mod tests;
mod tutor;
mod words;

pub use progress::{Notebook, NotebookError};
pub use tutor::Tutor;
pub use words::{contents, notebook_error};

use super::sheet::{Exercise, Sheet};
use crate::session::{Rejection, Session};
use crate::term::check::nearest;

const CHAPTERS: &[&str] = &[
    include_str!("../../../sessions/course/1-values.ron"),
    include_str!("../../../sessions/course/2-triples.ron"),
    include_str!("../../../sessions/course/3-conditionals.ron"),
    include_str!("../../../sessions/course/4-loops.ron"),
    include_str!("../../../sessions/course/5-paths.ron"),
    include_str!("../../../sessions/course/6-integrals.ron"),
    include_str!("../../../sessions/course/7-aliasing.ron"),
    include_str!("../../../sessions/course/8-negative.ron"),
    include_str!("../../../sessions/course/9-reversal.ron"),
];

pub struct Course {
    chapters: Vec<Sheet>,
}

/// One exercise in its place in the course. Numbers count from 1.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    pub number: usize,
    pub chapter: usize,
    pub sheet: &'a Sheet,
    pub exercise: &'a Exercise,
}

impl Course {
    pub fn built_in() -> Course {
        let parse = |text: &&str| Sheet::parse(text).expect("a test parses every chapter");
        Course { chapters: CHAPTERS.iter().map(parse).collect() }
    }

    pub fn levels(&self) -> impl Iterator<Item = Level<'_>> {
        let chapters = self.chapters.iter().zip(1..);
        let all = chapters
            .flat_map(|(sheet, chapter)| sheet.exercises.iter().map(move |e| (sheet, chapter, e)));
        all.zip(1..).map(|((sheet, chapter, exercise), number)| Level {
            number,
            chapter,
            sheet,
            exercise,
        })
    }

    pub fn count(&self) -> usize {
        self.levels().count()
    }

    /// By its number or its name. The error is a sentence.
    pub fn find(&self, wanted: &str) -> Result<Level<'_>, String> {
        let number = wanted.parse().ok();
        let is_it = |l: &Level| Some(l.number) == number || l.name().eq_ignore_ascii_case(wanted);
        self.levels().find(is_it).ok_or_else(|| {
            let advice = match nearest(wanted, self.levels().map(Level::name)) {
                Some(name) if number.is_none() => format!("Did you mean `{name}`?"),
                _ => format!("Give a name from the list, or a number from 1 to {}.", self.count()),
            };
            format!("The course has no exercise `{wanted}`. {advice}")
        })
    }
}

impl<'a> Level<'a> {
    pub fn name(self) -> &'a str {
        &self.exercise.name.text
    }

    /// The earlier exercises that its solution cites.
    pub fn lemmas(self) -> impl Iterator<Item = &'a Exercise> {
        let commands = &self.exercise.solution;
        let is_cited = move |earlier: &&Exercise| {
            let mut words = commands.iter().flat_map(|command| command.text.split([' ', ',']));
            words.any(|word| word == earlier.name.text)
        };
        self.sheet.exercises.iter().take_while(move |e| e.name.text != self.name()).filter(is_cited)
    }

    /// The program and the lemmas. These have the course's own proofs, so that skipping an
    /// exercise blocks no later one.
    pub fn ground(self) -> Result<Session, Box<Rejection>> {
        let solve = |session: Session, lemma| self.sheet.solve(&session, lemma);
        self.lemmas().try_fold(self.sheet.ground()?, solve)
    }
}
