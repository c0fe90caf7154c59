//! `objcalc grade`.

mod submissions;
mod worker;

use std::path::{Path, PathBuf};

use super::output::{Output, Status};
use crate::course::grade::Marks;
use crate::course::grade::report::{self, Graded};
use crate::course::sheet::{Checker, Sheet};
use crate::session::files::{self, Durability};
use crate::shell::read;
use crate::view::{self, Source, Style, Text};

/// Mark answers to an exercise sheet, or check the sheet itself
#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_name = "SHEET.ron")]
    sheet: PathBuf,
    /// Saved sessions, or folders of them. With none, the sheet's own solutions are checked
    #[arg(value_name = "SUBMISSION")]
    submissions: Vec<PathBuf>,
    /// Print a row of comma-separated values for each submission
    #[arg(long, group = "format", requires = "submissions")]
    csv: bool,
    /// Print one JSON object
    #[arg(long, group = "format", requires = "submissions")]
    json: bool,
    /// Print Gradescope's results.json for one student's file or folder
    #[arg(long, group = "format", requires = "submissions")]
    gradescope: bool,
    /// Write the sheet without its solutions
    #[arg(long, value_name = "FILE.ron", conflicts_with = "submissions")]
    student_copy: Option<PathBuf>,
    /// Mark the one file named, against the sheet on standard input.
    #[arg(long, hide = true)]
    worker: bool,
}

pub fn grade(arguments: &Arguments, output: Output) -> Status {
    if arguments.worker {
        return worker::serve(&arguments.sheet, output);
    }
    run(arguments, output).unwrap_or_else(|message| {
        output.complain(message);
        Status::BadInput
    })
}

fn bad(sentence: impl Into<String>) -> Text {
    Text::of(Style::Bad, sentence)
}

fn run(arguments: &Arguments, output: Output) -> Result<Status, Text> {
    let text = read(&arguments.sheet).map_err(|(_, message)| message)?;
    let (name, layout) = (arguments.sheet.display().to_string(), output.layout());
    let file = Source::file(&name, &text);
    let (sheet, ground) = Sheet::load(file, layout)?;
    if arguments.submissions.is_empty() {
        let (findings, sound) = Checker { sheet: &sheet, file, layout }.solutions(&ground);
        output.say(findings);
        if let Some(copy) = arguments.student_copy.as_ref().filter(|_| sound) {
            write_copy(&sheet, &arguments.sheet, copy)?;
            output.say(Text::of(
                Style::Plain,
                format!("Wrote {}, without the solutions.", copy.display()),
            ));
        }
        return Ok(if sound { Status::Proved } else { Status::NotProved });
    }
    if arguments.gradescope && arguments.submissions.len() > 1 {
        return Err(bad("`--gradescope` reports on one student: name one file or one folder."));
    }
    let paths = submissions::gather(&arguments.submissions, &arguments.sheet).map_err(bad)?;
    let marks = worker::mark_all(&sheet, &text, &paths, output);
    let graded = paths.iter().zip(submissions::names(&paths)).zip(marks);
    let graded: Vec<_> = graded
        .map(|((path, name), marks)| Graded { name, file: path.display().to_string(), marks })
        .collect();
    let mut counted: Vec<&Marks> = graded.iter().map(|one| &one.marks).collect();
    let absent = Marks::unreadable(&sheet, "No file was handed in.".into());
    if arguments.gradescope {
        // A student may hand in several files, the sheet among them.
        let was_read = |marks: &Marks| marks.marks.iter().any(|mark| !mark.reason.is_empty());
        let best = counted.into_iter().max_by_key(|marks| (marks.total(&sheet), was_read(marks)));
        counted = vec![best.unwrap_or(&absent)];
        output.json(&report::gradescope(&sheet, counted[0]));
    } else if graded.is_empty() {
        return Err(bad("There is no submission there."));
    } else if arguments.json {
        output.json(&report::json(&sheet, &graded));
    } else if arguments.csv {
        output.raw(&report::csv(&sheet, &graded));
    } else {
        output.say(report::table(&sheet, &graded));
    }
    let perfect = counted.iter().flat_map(|marks| &marks.marks).all(|mark| mark.earned);
    Ok(if perfect { Status::Proved } else { Status::NotProved })
}

/// Replaces only an earlier copy, so that no solutions and no other file can be lost.
fn write_copy(sheet: &Sheet, original: &Path, copy: &Path) -> Result<(), Text> {
    let is_copy = |text: String| Sheet::parse(&text).is_ok_and(|old| old.student_copy() == text);
    if copy.is_file()
        && (submissions::same(copy, original) || !files::read(copy).is_ok_and(is_copy))
    {
        return Err(bad(format!(
            "{} exists, and is no earlier copy for students.",
            copy.display()
        )));
    }
    files::write(copy, &sheet.student_copy(), Durability::Machine)
        .map_err(|error| bad(view::file_error(copy, &error)))
}
