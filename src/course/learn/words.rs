//! What the tutor says.

use super::progress::Progress;
use super::{Course, Level, NotebookError};
use crate::course::sheet::{Task, words};
use crate::session::Session;
use crate::term::Routine;
use crate::term::check::Program;
use crate::view::{self, Layout, Row, Style, Text};

/// Prose is hard to read in longer lines.
const LESSON_WIDTH: usize = 84;

/// Each with what it does.
pub const COMMANDS: &[(&str, &str)] = &[
    ("hint", "Get a hint; ask again for a stronger one."),
    ("lesson", "Show the lesson and the goal again."),
    ("program", "Show the classes that the exercise is about."),
    ("state x = 1; y = new", "Answer an exercise that asks for a start state."),
    ("next", "Go on to the next exercise that is not solved."),
    ("skip", "Go on without solving this one. Your steps are kept."),
    ("list", "List the exercises, and which are solved."),
    ("exercise N", "Turn to an exercise, by its number or its name."),
    ("restart", "Start this exercise again."),
    ("solution", "Show one solution. Typing it in is still up to you."),
    ("quit", "Leave. Each step is saved as you take it."),
];

pub fn help() -> Text {
    let mut text = Text::of(Style::Plain, "In the course");
    let in_a_proof = ["rules", "goals", "undo", "proof", "help"];
    let of_the_shell = in_a_proof.map(|name| view::help::COMMANDS.iter().find(|c| c.name == name));
    let row = |(usage, summary): (&str, &str)| {
        Row::new(Style::Name, format!("  {usage}")).tab(26).plain(summary)
    };
    text.rows.extend(COMMANDS.iter().copied().map(row));
    text.say(Style::Plain, "In a proof");
    text.push(row(("AX, DIST, …", "Apply a rule, by its name.")));
    text.push(row(("= TERM by RULE, …", "Write the next line yourself.")));
    text.push(row(("qed", "End the proof, and have it checked.")));
    text.rows.extend(of_the_shell.into_iter().flatten().map(|c| row((c.usage, c.summary))));
    text.say(
        Style::Faint,
        r"Tab completes commands, and turns \int \acyclic \depth \apart into symbols.",
    );
    text.say(Style::Faint, "`help all` lists every command and rule of the shell.");
    text
}

pub fn welcome(course: &Course, progress: &Progress) -> Text {
    let mut text = Text::of(
        Style::Plain,
        match solved(course, progress) {
            0 => format!("A course in proving object programs, in {} exercises.", course.count()),
            count => format!("Welcome back. You have solved {count} of {}.", course.count()),
        },
    );
    text.say(
        Style::Faint,
        "`hint` helps when you are stuck, `help` lists the commands, and `quit` leaves.",
    );
    text
}

pub fn success(course: &Course, progress: &Progress, number: usize) -> Text {
    let (solved, all) = (solved(course, progress), course.count());
    let mut text =
        Text::of(Style::Good, format!("✓ Exercise {number} is solved: {solved} of {all}."));
    text.append(if solved == all {
        finished()
    } else {
        Text::of(Style::Plain, "Type `next` to go on.")
    });
    text
}

fn solved(course: &Course, progress: &Progress) -> usize {
    course.levels().filter(|level| progress.is_solved(level.name())).count()
}

/// The chapters and their exercises, each marked if it is solved or begun.
pub fn contents(course: &Course, progress: &Progress) -> Text {
    let (mut text, mut chapter) = (Text::default(), 0);
    for level in course.levels() {
        if std::mem::replace(&mut chapter, level.chapter) != level.chapter {
            text.say(Style::Plain, level.sheet.title.as_str());
        }
        let (name, is_solved) = (level.name(), progress.is_solved(level.name()));
        let row = Row::new(Style::Good, if is_solved { "  ✓" } else { "   " })
            .plain(format!(" {:>2}  ", level.number))
            .add(Style::Name, name)
            .tab(24)
            .plain(level.exercise.title.as_str());
        text.push(match (name == progress.current, progress.is_begun(name) && !is_solved) {
            (true, _) => row.add(Style::Warning, "  (you are here)"),
            (_, true) => row.add(Style::Warning, "  (begun)"),
            _ => row,
        });
    }
    text.say(Style::Plain, format!("Solved: {} of {}.", solved(course, progress), course.count()));
    text
}

/// The heading, the lesson and the task. The goal itself is left to the shell.
pub fn lesson(level: Level, of: usize, session: &Session, layout: Layout) -> Text {
    let Level { number, chapter, sheet, exercise } = level;
    let mut text = Text::default();
    text.blank();
    text.say(Style::Faint, format!("Chapter {chapter}: {}", sheet.title));
    text.say(Style::Changed, format!("Exercise {number} of {of}: {}", exercise.title));
    text.blank();
    text.append(flush(words::lesson(&exercise.lesson), layout));
    text.blank();
    let Task::Break(name) = &exercise.task else {
        text.append(words::task(sheet, exercise));
        return text;
    };
    let program = session.program();
    text.append(program.routine(&name.text).and_then(|r| numbered(r, program)).unwrap_or_default());
    text.blank();
    text.say(Style::Plain, "Find a start state that breaks it, and answer with `state`.");
    text
}

/// With the numbers by which a run speaks of its lines.
fn numbered(routine: Routine, program: &Program) -> Option<Text> {
    let before = program.source_of(routine)?.1.get(..routine.body().span.start)?;
    let mut text = words::declaration(routine, program)?;
    for (row, number) in text.rows.iter_mut().zip(before.matches('\n').count() + 1..) {
        row.pieces.insert(0, (Style::Faint, format!("{number:>3}")));
    }
    Some(text)
}

/// Wraps paragraphs with no hanging indent.
fn flush(text: Text, layout: Layout) -> Text {
    let mut rows = Vec::new();
    for paragraph in text.rows {
        // A symbol is longer when it is spelled out, so that comes first.
        let spelled = Text { rows: vec![paragraph.clone()] }.render(layout.ascii, |_, s| s.into());
        if paragraph.verbatim {
            rows.push(paragraph);
            continue;
        }
        let mut line = String::new();
        for word in spelled.split_inclusive(' ').map(|word| word.trim_end_matches('\n')) {
            let length = line.chars().count() + word.trim_end().chars().count();
            if length > layout.width.min(LESSON_WIDTH) && !line.is_empty() {
                rows.push(Row::new(Style::Plain, std::mem::take(&mut line).trim_end()));
            }
            line.push_str(if line.is_empty() { word.trim_start() } else { word });
        }
        rows.push(Row::new(Style::Plain, line));
    }
    Text { rows }
}

pub fn notebook_error(error: &NotebookError) -> Text {
    let sentence = match error {
        NotebookError::NoFolder => {
            "Your progress is not saved: there is no folder for it. Set OBJCALC_HOME to one that you may write to.".into()
        }
        NotebookError::File(path, error) => {
            format!("Your progress is not saved. {}", view::file_error(path, error))
        }
        NotebookError::Newer(path, version) => format!(
            "{} has format version {version}, from a newer objcalc. It is left as it is: upgrade, or set OBJCALC_HOME to another folder.",
            path.display()
        ),
        NotebookError::Damaged(path) => format!(
            "{} is damaged, so no progress is shown. `objcalc learn` keeps it aside and starts a new one.",
            path.display()
        ),
        NotebookError::SetAside(path, aside) => format!(
            "{} was damaged. It is kept as {}, and a new one is started.",
            path.display(),
            aside.display()
        ),
    };
    Text::of(Style::Warning, sentence)
}

pub fn help_on(topic: &str) -> Option<Text> {
    let is_it = |(usage, _): &&(&str, &str)| first_word(usage).eq_ignore_ascii_case(topic);
    let (usage, summary) = COMMANDS.iter().find(is_it)?;
    let mut text = Text::of(Style::Name, *usage);
    text.say(Style::Plain, format!("  {summary}"));
    Some(text)
}

pub fn first_word(usage: &str) -> &str {
    usage.split(' ').next().unwrap_or(usage)
}

pub fn finished() -> Text {
    let mut text = Text::of(Style::Good, "You have finished the course.");
    text.say(Style::Plain, "`objcalc` opens the same shell for goals of your own, and `objcalc verify FILE.e` proves whole programs.");
    text
}
