//! A shell that leads through the course, and keeps each step.

mod commands;

use std::rc::Rc;

use super::progress::{Progress, Work};
use super::{Course, Level, Notebook, words};
use crate::course::sheet::{self, Verdict, after_word};
use crate::session::{Entry, Located, Session};
use crate::shell::{Engine, Outcome, Reply, Shell};
use crate::syntax::command::{self, Change, Command};
use crate::term::Name;
use crate::view::{self, Layout, Source, Style, Text};

pub struct Tutor {
    course: Rc<Course>,
    notebook: Notebook,
    shell: Shell,
    /// Of the exercise at hand.
    number: usize,
    /// The session before the student's first step.
    start: Session,
    /// The shell's revision that the notebook holds.
    kept: u64,
    has_warned: bool,
}

type Said = Result<Text, Text>;

impl Tutor {
    /// At the exercise with this number, or else where the student stopped; and what it says first.
    pub fn new(
        course: Rc<Course>,
        notebook: Notebook,
        number: Option<usize>,
        layout: Layout,
    ) -> (Tutor, Text) {
        let mut text = words::welcome(&course, &notebook.progress);
        let last = course.find(&notebook.progress.current).ok();
        let (shell, start) = Default::default();
        let at = last.map_or(1, |level| level.number);
        let mut tutor =
            Tutor { course, notebook, shell, number: at, start, kept: 0, has_warned: false };
        tutor.shell.set_layout(layout);
        let resumed = if tutor.is_solved() { tutor.following().unwrap_or(at) } else { at };
        text.append(tutor.open(number.unwrap_or(resumed)).unwrap_or_else(|refusal| refusal));
        (tutor, text)
    }

    fn level(&self) -> Level<'_> {
        level(&self.course, self.number)
    }

    fn is_solved(&self) -> bool {
        self.notebook.progress.is_solved(self.level().name())
    }

    /// The first unsolved exercise after this one, or else before it.
    fn following(&self) -> Option<usize> {
        let is_open = |level: &Level| !self.notebook.progress.is_solved(level.name());
        let open = self.course.levels().filter(is_open).map(|level| level.number);
        open.filter(|number| *number != self.number).min_by_key(|n| (*n < self.number, *n))
    }

    fn open(&mut self, number: usize) -> Said {
        let course = self.course.clone();
        let (level, layout) = (level(&course, number), self.shell.layout());
        let rejected = |rejection: Box<_>| view::rejection(&rejection, typed(""), layout);
        let ground = level.ground().map_err(rejected)?;
        self.start = level.sheet.open(&ground, level.exercise).map_err(rejected)?;
        let work = self.notebook.progress.work(level.name()).cloned().unwrap_or_default();
        let (session, is_whole) = resumed(level, ground, &work).map_err(rejected)?;
        self.shell.adopt(session);
        self.number = number;
        // Taken as commands, so that `undo` reaches back into an earlier sitting.
        let is_taken = |step: &&Located| self.take_again(level, &step.text);
        let is_whole =
            work.steps.iter().take_while(is_taken).count() == work.steps.len() && is_whole;
        self.kept = self.shell.revision();
        let mut text = self.lesson();
        if !is_whole {
            text.say(Style::Warning, "Some of your saved steps no longer hold, and are left out.");
        }
        text.append(self.note(|progress| progress.current = level.name().into()));
        Ok(text)
    }

    fn take_again(&mut self, level: Level, step: &str) -> bool {
        let mut session = self.shell.session().clone();
        match after_word(step, "state") {
            Some(state) => session = level.exercise.answered(&session, state.into()),
            None if session.replay_step(&step.into()).is_ok() => {}
            None => return false,
        }
        self.shell.commit(session, step);
        true
    }

    fn lesson(&self) -> Text {
        let (session, layout) = (self.shell.session(), self.shell.layout());
        let mut text = words::lesson(self.level(), self.course.count(), session, layout);
        let own = self.entry().map(|entry| &entry.proof);
        if let Some(proof) = own.filter(|proof| proof.commands().next().is_some()) {
            // A calculation shows its lines. Any other proof would bury the lesson.
            if proof.steps().all(|step| step.opened.is_empty()) && proof.stated.len() == 1 {
                text.append(view::Voice::new(&proof.scope, layout).proof(proof));
            } else {
                text.blank();
                proof.commands().for_each(|command| text.append(view::to_type("    ", command)));
            }
            if self.verdict(session).earns() {
                text.say(
                    Style::Good,
                    "That is your solution. `restart` lets you try again, and `next` goes on.",
                );
                return text;
            }
            text.say(Style::Faint, "Those are your steps so far. You are here:");
        }
        text.append(self.shell.position());
        if self.is_solved() {
            text.say(Style::Faint, "You have solved this before: `next` goes on.");
        }
        text
    }

    fn entry(&self) -> Option<&Entry> {
        self.shell.session().entry(self.proof_name())
    }

    fn proof_name(&self) -> Name {
        Name::new(&self.level().exercise.proof_name().text)
    }

    fn verdict(&self, session: &Session) -> Verdict {
        self.level().sheet.judge(session, self.level().exercise)
    }

    fn reason(&self, verdict: &Verdict, session: &Session) -> Text {
        let exercise = self.level().exercise;
        sheet::words::reason(verdict, exercise, session, typed(""), self.shell.layout())
    }

    /// Only the first failure is told.
    fn note(&mut self, change: impl Fn(&mut Progress)) -> Text {
        match self.notebook.change(change) {
            Err(error) if !std::mem::replace(&mut self.has_warned, true) => {
                words::notebook_error(&error)
            }
            _ => Text::default(),
        }
    }

    fn keep(&mut self) -> Text {
        let (session, name) = (self.shell.session(), self.level().name());
        let state = session.states.last().map(|answer| format!("state {}", answer.state.text));
        let steps = self.entry().map(|entry| entry.record().steps);
        let own = session.entries().filter(|entry| self.start.entry(entry.proof.name).is_none());
        let work = Work {
            name: name.into(),
            solved: self.verdict(session).earns(),
            lemmas: own.map(Entry::record).collect(),
            steps: steps.unwrap_or_else(|| state.into_iter().map(Located::from).collect()),
        };
        self.note(|progress| progress.put(work.clone()))
    }

    /// Says so when the exercise has just been solved, or lacks only its `qed`.
    fn encouragement(&self, was_solved: bool) -> Text {
        let session = self.shell.session();
        if self.verdict(session).earns() {
            let progress = &self.notebook.progress;
            return if was_solved {
                Text::default()
            } else {
                words::success(&self.course, progress, self.number)
            };
        }
        // Where no goal is left, the shell says so itself.
        let has_goal = session.current().is_some_and(|entry| entry.proof.goal().is_some());
        match session.changed("qed", &Change::Qed) {
            Ok((after, _)) if has_goal && self.verdict(&after).earns() => {
                Text::of(Style::Good, "You are there: `qed` ends the proof.")
            }
            _ => Text::default(),
        }
    }

    /// After a proof on the side, the exercise is next.
    fn return_to_exercise(&mut self) -> Text {
        let is_waiting = self.entry().is_some_and(|entry| entry.lemma.is_none());
        if !is_waiting || self.shell.session().current().is_some() {
            return Text::default();
        }
        self.shell.run(&format!("resume {}", self.proof_name()), None).text
    }
}

impl Engine for Tutor {
    fn shell(&self) -> &Shell {
        &self.shell
    }

    fn shell_mut(&mut self) -> &mut Shell {
        &mut self.shell
    }

    fn run(&mut self, text: &str, line: Option<usize>) -> Reply {
        let source = Source { text, file: None, line };
        let was_solved = self.verdict(self.shell.session()).earns();
        let mut reply = match self.own_command(text).or_else(|| self.guarded(text)) {
            Some(Ok(text)) => Reply { text, outcome: Outcome::Done },
            Some(Err(text)) => Reply { text: source.introduce(text), outcome: Outcome::Refused },
            None => self.shell.run(text, line),
        };
        if let (Outcome::Refused, Some(said)) = (reply.outcome, self.bare_term(text)) {
            reply.text = source.introduce(said);
        }
        if matches!(command::parse(text), Ok(Command::Change(Change::Qed | Change::Abort))) {
            reply.text.append(self.return_to_exercise());
        }
        if std::mem::replace(&mut self.kept, self.shell.revision()) != self.shell.revision() {
            reply.text.append(self.keep());
            reply.text.append(self.encouragement(was_solved));
        }
        reply
    }

    fn prompt(&self) -> String {
        let open = self.shell.session().current().map(|entry| entry.proof.name.as_str());
        format!("{} {}> ", self.number, open.unwrap_or(self.level().name()))
    }

    /// To stop in the middle of an exercise is no fault: it is saved.
    fn loose_ends(&self) -> Text {
        Text::default()
    }

    fn saves_itself(&self) -> bool {
        true
    }

    fn completions(&self, line: &str) -> Option<(usize, Vec<String>)> {
        let (start, mut words) = self.shell.completions(line)?;
        let own: Vec<&str> = match line[..start].trim() {
            "" | "help" => {
                words::COMMANDS.iter().map(|(usage, _)| words::first_word(usage)).collect()
            }
            "exercise" => {
                words.clear();
                self.course.levels().map(Level::name).collect()
            }
            _ => Vec::new(),
        };
        words.retain(|word| {
            !own.contains(&word.as_str()) && !["load", "step", "recover"].contains(&word.as_str())
        });
        let fitting =
            own.into_iter().filter(|word| word.starts_with(&line[start..].to_lowercase()));
        words.extend(fitting.map(str::to_owned));
        Some((start, words))
    }
}

fn level(course: &Course, number: usize) -> Level<'_> {
    course.levels().nth(number - 1).expect("numbers come from the course")
}

/// The exercise opened after the student's own lemmas, and whether all of those still hold.
fn resumed(
    level: Level,
    mut session: Session,
    work: &Work,
) -> Result<(Session, bool), Box<crate::session::Rejection>> {
    let held = work.lemmas.iter().filter(|lemma| session.replay_proof(lemma).is_ok()).count();
    Ok((level.sheet.open(&session, level.exercise)?, held == work.lemmas.len()))
}

fn typed(text: &str) -> Source<'_> {
    Source { text, file: None, line: None }
}
