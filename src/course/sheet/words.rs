//! Exercises and verdicts in words.

use super::{Change, Exercise, Sheet, Task, Verdict};
use crate::session::{Problem, Session};
use crate::tactic::Refusal;
use crate::term::Name;
use crate::view::{self, Layout, Row, Source, Style, Text, Voice, heap};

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
            let source = Source { text: &state.text, line: state.line_in(file.text), ..file };
            return source.error(error.span, &message, "", layout);
        }
        Verdict::Missing => "No answer.".into(),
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
