//! `objcalc learn`.

use std::io::{self, IsTerminal};
use std::rc::Rc;

use super::output::{Output, Status};
use crate::course::learn::{Course, Notebook, NotebookError, Tutor, contents, notebook_error};
use crate::shell::state_folder;
use crate::view::{Style, Text};

/// Take the built-in course, from one assignment to the reversal of a list
#[derive(clap::Args)]
pub struct Arguments {
    /// The exercise to open, by its number or its name [default: where you stopped]
    exercise: Option<String>,
    /// List the exercises, and which are solved
    #[arg(long, conflicts_with = "exercise")]
    list: bool,
}

pub fn learn(arguments: &Arguments, output: Output) -> Status {
    let course = Rc::new(Course::built_in());
    let wanted = arguments.exercise.as_ref().map(|wanted| course.find(wanted)).transpose();
    let number = match wanted {
        Ok(level) => level.map(|level| level.number),
        Err(sentence) => {
            output.complain(Text::of(Style::Bad, sentence));
            output.complain(Text::of(Style::Plain, "`objcalc learn --list` shows them all."));
            return Status::BadInput;
        }
    };
    let (notebook, fault) = Notebook::read(state_folder());
    match &fault {
        Some(NotebookError::NoFolder) | None => {}
        Some(error) if arguments.list || matches!(error, NotebookError::Newer(..)) => {
            output.complain(notebook_error(error));
            return Status::BadInput;
        }
        // The tutor tells of it when it first saves.
        Some(_) => {}
    }
    if arguments.list {
        output.say(contents(&course, &notebook.progress));
        return Status::Proved;
    }
    let (tutor, opening) = Tutor::new(course, notebook, number, output.layout());
    if io::stdin().is_terminal() {
        return super::terminal::converse(tutor, output, opening);
    }
    output.say(opening);
    super::piped(tutor, output)
}
