//! `hint`: each asking in the same state says more.

use std::collections::VecDeque;

use super::Shell;
use crate::session::Problem;
use crate::tactic::hint::{Aim, Hint, Look, Suggestion};
use crate::view::{Style, Text};

/// What an exercise adds to the hints that are worked out.
#[derive(Default)]
pub struct Guidance {
    pub aim: Aim,
    /// They come first.
    pub own: Vec<Text>,
    /// What it says at its start, which is worth saying again when a goal has become false.
    pub opening: Vec<Text>,
}

/// The grades that are still to be given in the state with this revision.
#[derive(Default)]
pub(super) struct Hints {
    revision: Option<u64>,
    left: VecDeque<Text>,
}

impl Shell {
    pub(super) fn hint(&mut self) -> Result<Text, Problem> {
        self.guided_hint(Guidance::default())
    }

    pub fn guided_hint(&mut self, guidance: Guidance) -> Result<Text, Problem> {
        self.next_grade(|shell| {
            let (proof, library) = (shell.open_proof()?, &shell.session().library);
            let hint = proof.hint(library, &guidance.aim)?;
            let mut grades = shell.voice().hint(&hint, proof.goal(), library);
            match hint {
                // The last grade is repeated, so it says how to get out.
                Hint::False { .. } if !guidance.opening.is_empty() => {
                    grades = [grades.clone(), guidance.opening, grades].concat();
                }
                // After the exercise's own words on a triple, general ones would be a step back.
                Hint::Step(Suggestion { look: Look::Triple(_), .. })
                    if !guidance.own.is_empty() =>
                {
                    grades.drain(..grades.len() - 1);
                }
                _ => {}
            }
            Ok([guidance.own, grades].concat())
        })
    }

    /// The first grade that was not given in this state yet, or the last once more. `grades` is
    /// asked once in each state.
    pub fn next_grade<E>(
        &mut self,
        grades: impl FnOnce(&Shell) -> Result<Vec<Text>, E>,
    ) -> Result<Text, E> {
        if self.hints.revision != Some(self.revision()) {
            self.hints = Hints { revision: Some(self.revision()), left: grades(self)?.into() };
        }
        let left = &mut self.hints.left;
        let mut text = left.front().cloned().unwrap_or_default();
        if left.len() > 1 {
            left.pop_front();
            text.say(Style::Faint, "  `hint` again says more.");
        }
        Ok(text)
    }
}
