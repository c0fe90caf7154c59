//! What is wrong with a sheet, found before a student meets it.

use std::collections::HashSet;

use super::judge::read_result;
use super::{Exercise, Rejected, Sheet, Task, Verdict, after_word, words};
use crate::prover::Budget;
use crate::prover::refute::refute_routine;
use crate::session::{Located, Session};
use crate::shell::find_routine;
use crate::syntax::{Cursor, Span};
use crate::tactic::{GoalKind, Policy, Proof};
use crate::term::Name;
use crate::term::check::nearest;
use crate::view::{self, Layout, Row, Source, Style, Text, Voice};

/// For the search that stands in for a missing solution.
const SEARCH_BUDGET: u64 = 5_000_000;

/// A sheet with the text that it was parsed from, so that a fault can name its line.
pub struct Checker<'a> {
    pub sheet: &'a Sheet,
    pub file: Source<'a>,
    pub layout: Layout,
}

type Checked<T> = Result<T, Text>;

impl Sheet {
    /// The sheet in `file` and its ground, if each exercise can be opened.
    pub fn load(file: Source, layout: Layout) -> Checked<(Sheet, Session)> {
        let sheet = Sheet::parse(file.text)
            .map_err(|error| view::format_error(&error, "an exercise sheet", file, layout))?;
        let ground = Checker { sheet: &sheet, file, layout }.form()?;
        Ok((sheet, ground))
    }

    /// `session` after the exercise's own solution, which [`Sheet::judge`] may still find wanting.
    pub fn solve(&self, session: &Session, exercise: &Exercise) -> Rejected<Session> {
        if let Task::Break(_) = exercise.task {
            let Some(mut state) = exercise.solution.last().cloned() else {
                return Ok(session.clone());
            };
            state.text = after_word(&state.text, "state").unwrap_or(&state.text).into();
            return Ok(exercise.answered(session, state));
        }
        let mut session = self.open(session, exercise)?;
        exercise.solution.iter().try_for_each(|step| session.replay_step(step))?;
        Ok(session)
    }
}

impl Checker<'_> {
    fn fault<T>(&self, at: &Located, message: &str, hint: &str) -> Checked<T> {
        let whole = Span { start: 0, end: at.text.len() };
        Err(view::part(self.file, at).error(whole, message, hint, self.layout))
    }

    fn held<T>(&self, outcome: Rejected<T>) -> Checked<T> {
        outcome.map_err(|rejection| view::rejection(&rejection, self.file, self.layout))
    }

    fn form(&self) -> Checked<Session> {
        let Sheet { exercises, allowed, banned, .. } = self.sheet;
        if exercises.is_empty() {
            let name = self.file.file.unwrap_or("The sheet");
            return Err(Text::of(Style::Bad, format!("{name} has no exercise.")));
        }
        let ground = self.held(self.sheet.ground())?;
        let (mut names, mut proofs) = (HashSet::new(), HashSet::new());
        for exercise in exercises {
            let (name, proof) = (&exercise.name, exercise.proof_name());
            if Cursor::new(&name.text).only(Cursor::name).is_ok_and(|n| n.text == name.text) {
                if !names.insert(&name.text) || !proofs.insert(&proof.text) {
                    return self.fault(proof, "An earlier exercise has this name.", "");
                }
            } else {
                let hint = "It must be one word, as a variable's name is, and no keyword.";
                return self.fault(name, "This cannot be the name of an exercise.", hint);
            }
            self.task(&ground, exercise)?;
        }
        let own = exercises.iter().flat_map(|e| e.allowed.iter().chain(&e.banned));
        self.rules(&ground, allowed.iter().chain([banned]).chain(own).flatten())?;
        Ok(ground)
    }

    /// A misspelt ban would ban nothing.
    fn rules<'a>(&self, ground: &Session, named: impl Iterator<Item = &'a Located>) -> Checked<()> {
        let library = ground.library.rule_names().chain(ground.library.lemma_names());
        let mut known: Vec<&str> = library.map(Name::as_str).chain(Policy::commands()).collect();
        known.extend(self.sheet.exercises.iter().map(|e| e.proof_name().text.as_str()));
        for rule in named {
            if !known.iter().any(|name| name.eq_ignore_ascii_case(&rule.text)) {
                let hint = nearest(&rule.text, known.iter().copied())
                    .map_or("`help` in the shell lists them.".into(), |name| {
                        format!("Did you mean `{name}`?")
                    });
                return self.fault(rule, &format!("There is no rule `{}`.", rule.text), &hint);
            }
        }
        Ok(())
    }

    fn task(&self, ground: &Session, exercise: &Exercise) -> Checked<()> {
        let (text, kind) = match &exercise.task {
            Task::Prove { statement, .. } => (statement, GoalKind::Claim),
            Task::Calculate { term, .. } => (term, GoalKind::Calculation),
            Task::Contract(name) | Task::Break(name) => {
                return match find_routine(ground.program(), &name.text) {
                    Ok(routine) if routine.to_string() == name.text => Ok(()),
                    Ok(routine) => self.fault(name, &format!("Write `{routine}`."), ""),
                    Err(sentence) => self.fault(name, &sentence, ""),
                };
            }
        };
        if text.is_empty() {
            return self.fault(&exercise.name, "The task of this exercise states nothing.", "");
        }
        let opened = self.held(self.sheet.open(ground, exercise))?;
        let Some(Proof { scope, stated, .. }) = opened.current().map(|entry| &entry.proof) else {
            return Ok(());
        };
        match (stated[0].kind, kind) {
            (GoalKind::Claim, GoalKind::Calculation) => {
                return self.fault(text, "This is a claim, so its task is `Prove`.", "");
            }
            (GoalKind::Calculation, GoalKind::Claim) => {
                return self.fault(text, "This is no claim, so its task is `Calculate`.", "");
            }
            _ => {}
        }
        let unreadable = |at, error| view::part(self.file, at).language_error(&error, self.layout);
        if let Task::Calculate { result, .. } = &exercise.task
            && !result.is_empty()
        {
            read_result(result, scope, stated[0].term).map_err(|e| unreadable(result, e))?;
        }
        // A hint may speak of a variable that only a later step brings in.
        for when in exercise.hints.iter().map(|hint| &hint.when).filter(|when| !when.is_empty()) {
            let read = Cursor::new(&when.text).only(Cursor::expression);
            read.map_err(|error| unreadable(when, error.into()))?;
        }
        Ok(())
    }

    /// A report on each exercise, and whether all are sound.
    pub fn solutions(&self, ground: &Session) -> (Text, bool) {
        let (mut session, mut text, mut sound) = (ground.clone(), Text::default(), true);
        for exercise in &self.sheet.exercises {
            let checked =
                self.fair(&session, exercise).and_then(|()| self.solved(&mut session, exercise));
            let (style, word) = match &checked {
                Ok(()) if exercise.solution.is_empty() => (Style::Warning, "unsolved"),
                Ok(()) => (Style::Good, "solved"),
                Err(_) => (Style::Bad, "faulty"),
            };
            text.push(Row::new(style, format!("{word:9}")).add(Style::Name, &exercise.name.text));
            if let Err(why) = checked {
                text.append(words::indented(why, 2));
                sound = false;
            }
        }
        (text, sound)
    }

    fn solved(&self, session: &mut Session, exercise: &Exercise) -> Checked<()> {
        if exercise.solution.is_empty() {
            return Ok(());
        }
        let verdict = match crate::course::grade::rationed(|| self.sheet.solve(session, exercise)) {
            Ok(solved) => {
                *session = solved;
                self.sheet.judge(session, exercise)
            }
            Err(verdict) => verdict,
        };
        if verdict.earns() {
            return Ok(());
        }
        Err(words::reason(&verdict, exercise, session, self.file, self.layout))
    }

    /// An exercise must ask for something, and for nothing that a quick search shows impossible.
    fn fair(&self, session: &Session, exercise: &Exercise) -> Checked<()> {
        let refuse = |sentence: &str| Err(Text::of(Style::Bad, sentence));
        let idle = if matches!(exercise.task, Task::Break(_)) { "state" } else { "qed" };
        let lazy = Exercise { solution: vec![idle.into()], ..exercise.clone() };
        if self.sheet.solve(session, &lazy).is_ok_and(|s| self.sheet.judge(&s, exercise).earns()) {
            return refuse(&format!("`{idle}` alone earns its points."));
        }
        if let Task::Contract(name) | Task::Break(name) = &exercise.task {
            let routine =
                session.program().routine(&name.text).filter(|_| exercise.solution.is_empty());
            let run =
                routine.and_then(|r| refute_routine(r, &mut Budget::new(SEARCH_BUDGET)).ok()?);
            return match (&exercise.task, run) {
                (Task::Contract(_), Some(run)) => {
                    let mut text = Text::of(Style::Bad, "The contract does not hold.");
                    let verdict = Verdict::Broken(Box::new(run));
                    let run = words::reason(&verdict, exercise, session, self.file, self.layout);
                    text.rows.extend(run.rows.into_iter().skip(1));
                    Err(text)
                }
                (Task::Break(_), None) if routine.is_some() => refuse(
                    "No start state was found that breaks it. If there is one, give it as the solution.",
                ),
                _ => Ok(()),
            };
        }
        let opened = self.held(self.sheet.open(session, exercise))?;
        let Some(proof) = opened.current().map(|entry| &entry.proof) else { return Ok(()) };
        let goal = &proof.stated[0];
        let mut bench = proof.bench(&opened.library, goal);
        if bench.contradiction().is_some() {
            return refuse("Its hypotheses are contradictory, so anything follows from them.");
        }
        let claim = match &exercise.task {
            Task::Calculate { result, .. } => {
                read_result(result, &proof.scope, goal.term).ok().map(|end| goal.term.equals(end))
            }
            _ => Some(goal.term),
        };
        let heap = claim.and_then(|claim| bench.refute_quickly(claim).ok()?);
        heap.map_or(Ok(()), |heap| {
            let (voice, mut text) = (Voice::new(&proof.scope, self.layout), Text::default());
            voice.breaking(&mut text, &heap, !goal.hypotheses.is_empty(), "it is false");
            Err(text)
        })
    }
}
