//! Exercises and verdicts in words.

use unicode_width::UnicodeWidthStr;

use super::{Change, Exercise, Sheet, Task, Verdict};
use crate::session::{Problem, Session};
use crate::syntax::highlight;
use crate::tactic::Refusal;
use crate::term::check::Program;
use crate::term::{Name, Routine};
use crate::view::{self, Layout, Row, Source, Style, Text, Voice, heap};

pub const NO_ANSWER: &str = "No answer.";

impl Verdict {
    /// One word, for tables and for programs.
    pub fn word(&self) -> &'static str {
        match self {
            Verdict::Proved => "proved",
            Verdict::Broken(_) => "refuted",
            Verdict::Missing => "missing",
            Verdict::Unfinished => "open",
            Verdict::Admitted => "admitted",
            Verdict::Assuming(_) => "assuming",
            Verdict::Partial(_) => "partial",
            Verdict::Changed(_) => "changed",
            Verdict::Banned(_) => "banned",
            Verdict::Rejected(rejection) => match &rejection.problem {
                Problem::Refused(refusal) if matches!(**refusal, Refusal::Banned { .. }) => {
                    "banned"
                }
                _ => "rejected",
            },
            Verdict::UnreadableState(..) => "rejected",
            Verdict::StopsShort { .. } | Verdict::ExcludedState(_) | Verdict::HarmlessState => {
                "wrong"
            }
            Verdict::TooSlow => "stopped",
        }
    }
}

/// Why the answer in `session` got this verdict. `file` holds the answer, if it came from one.
pub fn reason(
    verdict: &Verdict,
    exercise: &Exercise,
    session: &Session,
    file: Source,
    layout: Layout,
) -> Text {
    let entry = session.entry(Name::new(&exercise.proof_name().text));
    let voice = Voice::new(entry.map_or(&session.setting.scope, |e| &e.proof.scope), layout);
    let with_run = |sentence: &str, style, run| {
        let mut text = Text::of(style, sentence);
        text.verbatim(2, &heap::broken_run(run, session.program(), voice.drawing(2)));
        text
    };
    let sentence = match verdict {
        Verdict::Proved => return Text::of(Style::Good, "Proved."),
        Verdict::Broken(run) => return with_run("That state breaks it.", Style::Good, run),
        Verdict::ExcludedState(run) => {
            return with_run(
                "That state does not meet `require`, so it shows nothing.",
                Style::Bad,
                run,
            );
        }
        Verdict::Rejected(rejection) => return view::rejection(rejection, file, layout),
        Verdict::UnreadableState(state, error) => {
            let message =
                format!("This is no start state: {}.", heap::start_state_error(error, &state.text));
            return view::part(file, state).error(error.span, &message, "", layout);
        }
        Verdict::Missing => NO_ANSWER.into(),
        Verdict::Unfinished => match entry.and_then(|entry| entry.proof.goal()) {
            Some(goal) => format!("The proof has no `qed`. It stops at  {}", voice.term(goal.term)),
            None => "The proof lacks only its `qed`.".into(),
        },
        Verdict::Admitted => "The proof uses `admit`.".into(),
        Verdict::Assuming(lemmas) => {
            let noun = if lemmas.len() == 1 { "lemma" } else { "lemmas" };
            format!("Proved, assuming {noun} {}, where `admit` is used.", view::list(lemmas, "and"))
        }
        Verdict::Partial(all) => format!("Proved, {}.", view::assumptions(all).unwrap_or_default()),
        Verdict::Banned(rule) => {
            format!("The proof uses `{rule}`, which is not allowed in this exercise.")
        }
        Verdict::Changed(Change::Program) => "The program is not the sheet's.".into(),
        Verdict::Changed(Change::Statement) => "The statement is not the sheet's.".into(),
        Verdict::Changed(Change::Scope) => {
            "The scope or the variables are not the sheet's, so the statement means something else."
                .into()
        }
        Verdict::Changed(Change::Abbreviation(text)) => {
            format!("An abbreviation was changed. The sheet has  {text}")
        }
        Verdict::Changed(Change::Hypothesis(term)) => {
            format!("The sheet does not give the hypothesis  {}", voice.term(*term))
        }
        Verdict::StopsShort { found, wanted: Some(wanted) } => {
            format!(
                "The calculation ends at  {}  and must reach  {}",
                voice.term(*found),
                voice.term(*wanted)
            )
        }
        Verdict::StopsShort { found, wanted: None } => {
            format!("The calculation must end without `;`, and ends at  {}", voice.term(*found))
        }
        Verdict::HarmlessState => {
            "From that state nothing goes wrong: the contract is kept.".into()
        }
        Verdict::TooSlow => "Checking this answer was stopped: it takes too many steps.".into(),
    };
    Text::of(Style::Bad, sentence)
}

/// Paragraphs are flowed. Lines that are indented beyond the rest stay as they are.
pub fn lesson(lesson: &str) -> Text {
    let indent = |line: &str| line.chars().take_while(|c| matches!(c, ' ' | '\t')).count();
    // A first line stands right after the quote, so it says nothing of the margin.
    let written = lesson.lines().skip(1).filter(|line| !line.trim().is_empty());
    let margin = written.map(indent).min().unwrap_or(0);
    let (mut text, mut flowing) = (Text::default(), false);
    for (number, line) in lesson.trim_end().lines().enumerate() {
        let is_prose = !line.trim().is_empty() && (number == 0 || indent(line) == margin);
        match text.rows.last_mut() {
            Some(row) if is_prose && flowing => {
                row.pieces.push((Style::Plain, format!(" {}", line.trim())))
            }
            _ if is_prose => text.say(Style::Plain, line.trim()),
            None if line.trim().is_empty() => {}
            _ if line.trim().is_empty() => text.blank(),
            _ => text.verbatim(0, &line[margin..]),
        }
        flowing = is_prose;
    }
    text
}

/// What to do, and by which rules. The goal itself is left to the shell.
pub fn task(sheet: &Sheet, exercise: &Exercise) -> Text {
    let mut text = Text::of(
        Style::Plain,
        match &exercise.task {
            Task::Prove { .. } => "Prove the goal, and end with `qed`.".into(),
            Task::Calculate { result, .. } if result.is_empty() => {
                "Calculate until no `;` is left, and end with `qed`.".into()
            }
            Task::Calculate { result, .. } => {
                format!("Calculate until you reach  {}  and end with `qed`.", result.text)
            }
            Task::Contract(routine) => {
                format!("Prove the contract of {}, and end with `qed`.", routine.text)
            }
            Task::Break(routine) => format!(
                "Find a start state from which {} breaks its contract. Answer with `state` and assignments, as in  state n = 3; first = [1, 2]",
                routine.text
            ),
        },
    );
    let Some(asked) = sheet.statement(exercise) else { return text };
    let policy = asked.policy();
    if let Some(allowed) = &policy.allowed {
        let rules = if allowed.is_empty() { "none".into() } else { view::commas(allowed) };
        text.push(Row::new(Style::Faint, "Rules allowed: ").plain(rules));
    }
    if !policy.banned.is_empty() {
        text.push(Row::new(Style::Faint, "Not allowed: ").plain(view::commas(&policy.banned)));
    }
    for abbreviation in &asked.abbreviations {
        text.say(Style::Faint, format!("  let {}", abbreviation.text));
    }
    text
}

pub const FIXED_PROGRAM: &str = "The program is the sheet's, and answers about any other earn nothing. `goal` states a lemma of your own.";

pub fn indented(mut text: Text, by: usize) -> Text {
    for row in text.rows.iter_mut().filter(|row| !row.pieces.is_empty()) {
        row.pieces.insert(0, (Style::Plain, " ".repeat(by)));
    }
    text
}

fn points(number: u32) -> String {
    view::count(number as usize, "point")
}

fn score(sheet: &Sheet, session: &Session) -> String {
    let done = sheet.exercises.iter().filter(|exercise| sheet.judge(session, exercise).earns());
    let earned: u64 = done.map(|exercise| u64::from(exercise.points)).sum();
    format!("{earned} of {}", sheet.points())
}

pub fn earned(sheet: &Sheet, exercise: &Exercise, session: &Session) -> Row {
    let done = sheet.exercises.iter().all(|exercise| sheet.judge(session, exercise).earns());
    let next = if done { "`save FILE` keeps your answers." } else { "`exercise` opens the next." };
    Row::new(Style::Good, format!("That earns {}. ", points(exercise.points)))
        .plain(format!("You have {}. {next}", score(sheet, session)))
}

/// Each exercise with how it stands.
pub fn overview(sheet: &Sheet, session: &Session) -> Text {
    let mut text = Text::of(Style::Name, &sheet.title);
    let widest =
        sheet.exercises.iter().map(|exercise| exercise.name.text.width()).max().unwrap_or(0);
    for (number, exercise) in (1..).zip(&sheet.exercises) {
        let (style, word) = match sheet.judge(session, exercise) {
            Verdict::Missing => (Style::Plain, "to do"),
            verdict if verdict.earns() => (Style::Good, verdict.word()),
            verdict => (Style::Warning, verdict.word()),
        };
        let row =
            Row::new(Style::Plain, format!("{number:3}  ")).add(Style::Name, &exercise.name.text);
        let row =
            row.tab(widest + 7).add(style, word).tab(widest + 17).plain(points(exercise.points));
        text.push(if exercise.title.is_empty() {
            row
        } else {
            row.tab(widest + 28).plain(&exercise.title)
        });
    }
    text.say(Style::Plain, format!("You have {} points.", score(sheet, session)));
    text.say(
        Style::Faint,
        "`exercise NAME` opens one, `exercises` lists them, and `save FILE` keeps your answers.",
    );
    text
}

/// All that a student reads on opening an exercise, but for its goal.
pub fn introduction(sheet: &Sheet, exercise: &Exercise, program: &Program) -> Text {
    let title =
        if exercise.title.is_empty() { String::new() } else { format!(": {}", exercise.title) };
    let heading = Row::new(Style::Name, format!("{}{title}", exercise.name.text));
    let mut text = Text { rows: vec![heading.plain(format!(" ({})", points(exercise.points)))] };
    if !exercise.lesson.is_empty() {
        text.append(lesson(&exercise.lesson));
        text.blank();
    }
    if let Task::Contract(name) | Task::Break(name) = &exercise.task
        && let Some(declaration) = program.routine(&name.text).and_then(|r| declaration(r, program))
    {
        text.append(declaration);
        text.blank();
    }
    text.append(task(sheet, exercise));
    text
}

/// The lines from the routine's name to its `end`.
pub fn declaration(routine: Routine, program: &Program) -> Option<Text> {
    let ((_, source), body) = (program.source_of(routine)?, routine.body());
    let clauses = body.require.iter().chain(&body.ensure).map(|clause| clause.span);
    let parts = clauses.chain(body.statements.iter().map(|statement| statement.whole));
    let last = parts.map(|span| span.end).max().unwrap_or(body.span.end);
    let rest = &source[last..];
    let mut tokens = highlight(rest).into_iter().map(|(span, _)| span);
    let end = tokens.find(|span| rest[span.start..span.end].eq_ignore_ascii_case("end"))?.end;
    let start = source[..body.span.start].rfind('\n').map_or(0, |before| before + 1);
    let lines = source[start..last + end].replace('\t', "    ");
    let margin = &lines[..lines.len() - lines.trim_start().len()];
    let mut text = Text::default();
    lines.lines().for_each(|line| text.verbatim(4, line.strip_prefix(margin).unwrap_or(line)));
    Some(text)
}
