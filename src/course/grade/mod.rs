//! Marks one submission against a sheet. Nothing in a submission is trusted: its steps are taken
//! again on the sheet's program, under the sheet's rules.

pub mod report;

use serde::{Deserialize, Serialize};

use super::sheet::{Change, Sheet, Verdict, words};
use crate::prover;
use crate::session::{FileKind, FormatError, ProofRecord, Rejection, Session, SessionRecord};
use crate::view::{self, Layout, Source, Text};

/// Budgets count steps, so marks are the same on every machine.
const STEPS_FOR_A_PROOF: u64 = 100_000_000;
const STEPS_FOR_A_SUBMISSION: u64 = 500_000_000;
/// Of a submission's own lemmas that fail, only the first few are explained.
const MOST_NOTES: usize = 5;
const LONGEST_REASON: usize = 4_000;

#[derive(Debug, Serialize, Deserialize)]
pub struct Marks {
    /// One for each exercise of the sheet.
    pub marks: Vec<Mark>,
    /// What concerns the submission as a whole.
    pub notes: Vec<String>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Mark {
    pub verdict: String,
    pub earned: bool,
    /// Empty if it earned its points, or if the notes say why not.
    pub reason: String,
}

impl Marks {
    /// No exercise earns anything, for one reason.
    pub fn none(sheet: &Sheet, verdict: &str, note: String) -> Marks {
        let mark = |_| Mark { verdict: verdict.into(), earned: false, reason: String::new() };
        Marks { marks: sheet.exercises.iter().map(mark).collect(), notes: vec![note] }
    }

    pub fn unreadable(sheet: &Sheet, why: String) -> Marks {
        Marks::none(sheet, "unreadable", why)
    }

    /// What each exercise earned.
    pub fn points<'a>(&'a self, sheet: &'a Sheet) -> impl Iterator<Item = u64> + 'a {
        let each = self.marks.iter().zip(&sheet.exercises);
        each.map(|(mark, exercise)| if mark.earned { exercise.points.into() } else { 0 })
    }

    pub fn total(&self, sheet: &Sheet) -> u64 {
        self.points(sheet).sum()
    }
}

/// Runs the steps of one proof within its budget.
pub fn rationed<T>(work: impl FnOnce() -> Result<T, Box<Rejection>>) -> Result<T, Verdict> {
    prover::rationed(STEPS_FOR_A_PROOF, work).ok_or(Verdict::TooSlow)?.map_err(Verdict::Rejected)
}

/// All that holds of a submission, and why the rest does not.
pub struct Replay {
    pub session: Session,
    pub failed: Vec<(String, Verdict)>,
}

impl Replay {
    pub fn of(sheet: &Sheet, ground: Session, answers: &SessionRecord) -> Replay {
        let mut replay = Replay { session: ground, failed: Vec::new() };
        replay.session.states = answers.states.clone();
        prover::rationed(STEPS_FOR_A_SUBMISSION, || {
            for file in &answers.tactics {
                replay.attempt("a tactic file", |session| {
                    let rejected = |problem| Rejection { at: file.clone(), problem, proof: None };
                    session.load_tactics(&file.text).map(drop).map_err(|p| rejected(p).into())
                });
            }
            for proof in &answers.proofs {
                // The student's own lemmas keep their rules: what they used is checked where they are cited.
                let exercise = sheet.exercises.iter().find(|e| *e.proof_name() == proof.name);
                let rules = exercise.and_then(|e| sheet.statement(e));
                let ProofRecord { allowed, banned, .. } = rules.as_ref().unwrap_or(proof).clone();
                let proof = ProofRecord { allowed, banned, ..proof.clone() };
                replay.attempt(&proof.name.text, |session| session.replay_proof(&proof).map(drop));
            }
        });
        replay
    }

    fn attempt(
        &mut self,
        name: &str,
        work: impl FnOnce(&mut Session) -> Result<(), Box<Rejection>>,
    ) {
        let mut session = self.session.clone();
        match rationed(|| work(&mut session)) {
            Ok(()) => self.session = session,
            Err(verdict) => self.failed.push((name.into(), verdict)),
        }
    }
}

fn shortened(text: Text, layout: Layout) -> String {
    let mut text = text.render(layout.ascii, |_, piece| piece.into());
    if let Some((end, _)) = text.char_indices().nth(LONGEST_REASON) {
        text.replace_range(end.., " ...");
    }
    text.trim_end().to_owned()
}

/// `ground` is the sheet's.
pub fn mark(sheet: &Sheet, ground: Session, file: Source, layout: Layout) -> Marks {
    let answers = match SessionRecord::parse(file.text) {
        Ok(answers) => answers,
        Err(FormatError::Other(FileKind::Sheet)) => {
            let why = "This is an exercise sheet. The answers are in the file that `save` writes.";
            return Marks::unreadable(sheet, why.into());
        }
        Err(error) => {
            let why = view::format_error(&error, "a session", file, layout);
            return Marks::unreadable(sheet, shortened(why, layout));
        }
    };
    // Answers that were written by hand need not repeat the program.
    let program = answers.program.iter().map(|source| source.text.as_str());
    if !answers.program.is_empty() && !sheet.has_program(program) {
        let changed = Verdict::Changed(Change::Program);
        let why = words::reason(&changed, &sheet.exercises[0], &ground, file, layout);
        return Marks::none(sheet, changed.word(), shortened(why, layout));
    }
    let Replay { session, mut failed } = Replay::of(sheet, ground, &answers);
    let reason = |verdict: &Verdict, exercise| {
        shortened(words::reason(verdict, exercise, &session, file, layout), layout)
    };
    let mut marks = Vec::new();
    for exercise in &sheet.exercises {
        let failure = failed.iter().position(|(name, _)| *name == exercise.proof_name().text);
        let verdict = match (sheet.judge(&session, exercise), failure) {
            (Verdict::Missing, Some(index)) => failed.remove(index).1,
            (verdict, _) => verdict,
        };
        let earned = verdict.earns();
        let reason = if earned { String::new() } else { reason(&verdict, exercise) };
        marks.push(Mark { verdict: verdict.word().into(), earned, reason });
    }
    let note = |(name, verdict): &(String, Verdict)| {
        let name: String = name.chars().take(80).collect();
        format!(
            "Left out, since it does not hold up: {name}.\n{}",
            reason(verdict, &sheet.exercises[0])
        )
    };
    Marks { marks, notes: failed.iter().take(MOST_NOTES).map(note).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_answer_is_stopped_when_the_steps_run_out_and_earlier_ones_keep_their_points() {
        let sheet = r#"(version: 1, title: "", exercises: [
            (name: "a", task: Prove(statement: "(x := 1) ; x = 1")),
            (name: "b", task: Prove(statement: "(x := 1) ; (x + y) = 1 + y")),
        ])"#;
        let sheet = Sheet::parse(sheet).unwrap();
        let answers = format!(
            r#"(version: 1, proofs: [
                (name: "a", statement: "(x := 1) ; x = 1", steps: ["AX", "qed"]),
                (name: "b", statement: "(x := 1) ; (x + y) = 1 + y", steps: [{} "auto", "qed"]),
            ])"#,
            r#""= 1 + y by auto","#.repeat(50)
        );
        let verdicts = |steps| {
            let (file, mut found) = (Source::file("", &answers), Vec::new());
            prover::rationed(steps, || {
                found = mark(&sheet, sheet.ground().unwrap(), file, Layout::default()).marks;
            });
            Vec::from_iter(found.into_iter().map(|mark| mark.verdict))
        };
        assert_eq!(verdicts(STEPS_FOR_A_PROOF), ["proved", "proved"]);
        assert_eq!(verdicts(500), ["proved", "stopped"]);
    }
}
