//! Commands on a session. The terminal and a pipe both feed this one engine.

mod aliases;
mod complete;
mod hint;
mod input;
mod outline;
mod queries;
mod report;
mod storage;
mod walk;

pub use aliases::find_routine;
pub use hint::Guidance;
pub use input::{awaits_more, commands};
pub use storage::{Fault, Loaded, fault_of, path_of, read, state_folder};

use std::path::PathBuf;

use crate::session::{Event, Problem, Session, Standing};
use crate::syntax::command::{self, Change, Command};
use crate::tactic::Refusal;
use crate::term::Name;
use crate::view::{self, Layout, Row, Source, Style, Text, Voice};
use walk::Walk;

/// Earlier states beyond this many are forgotten.
const UNDO_DEPTH: usize = 1_000;

#[derive(Default)]
pub struct Shell {
    now: State,
    /// Each earlier state, with the command that ended it.
    past: std::collections::VecDeque<(State, String)>,
    future: Vec<(State, String)>,
    revisions: u64,
    layout: Layout,
    storage: storage::Storage,
    /// The instruction of the last `aliases`.
    aliased: Option<aliases::Aliased>,
    hints: hint::Hints,
}

/// All that `undo` takes back.
#[derive(Clone, Default)]
struct State {
    session: Session,
    walk: Option<Walk>,
    /// The file from which each text of the program came.
    origins: rpds::Vector<Option<PathBuf>>,
    /// Tells this state from all others of this shell.
    revision: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Done,
    /// Nothing changed.
    Refused,
    Quit,
}

pub struct Reply {
    pub text: Text,
    pub outcome: Outcome,
}

/// What a command says when it is done, or when it is refused.
type Said = Result<Text, Text>;

/// What a terminal or a pipe talks to: a shell, or something that watches over one.
pub trait Engine {
    fn shell(&self) -> &Shell;

    fn shell_mut(&mut self) -> &mut Shell;

    /// Runs one command. `line` is where it starts in piped input.
    fn run(&mut self, text: &str, line: Option<usize>) -> Reply {
        self.shell_mut().execute(text, line)
    }

    fn prompt(&self) -> String {
        self.shell().prompt()
    }

    fn completions(&self, line: &str) -> Option<(usize, Vec<String>)> {
        self.shell().completions(line)
    }

    /// A line for each proof that is open, admitted or only partial.
    fn loose_ends(&self) -> Text {
        self.shell().loose_ends()
    }

    /// Whether it saves its work itself, and so needs no recovery file.
    fn saves_itself(&self) -> bool {
        false
    }
}

impl Engine for Shell {
    fn shell(&self) -> &Shell {
        self
    }

    fn shell_mut(&mut self) -> &mut Shell {
        self
    }
}

impl Shell {
    /// Starts afresh on `session`, with nothing to undo.
    pub fn adopt(&mut self, session: Session) {
        self.replace(session, None, "");
        self.past.clear();
    }

    /// Goes on with `session`, which `command` made of the present one.
    pub fn commit(&mut self, session: Session, command: &str) {
        self.advance(State { session, walk: None, ..self.now.clone() }, command);
    }

    /// Takes back the last change, beyond the reach of `redo`.
    pub fn retract(&mut self) {
        if let Some((state, _)) = self.past.pop_back() {
            self.now = state;
        }
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn set_layout(&mut self, layout: Layout) {
        self.layout = layout;
    }

    pub fn session(&self) -> &Session {
        &self.now.session
    }

    pub fn revision(&self) -> u64 {
        self.now.revision
    }

    fn prompt(&self) -> String {
        let name = self.session().current().map(|entry| entry.proof.name);
        format!("{}> ", name.map_or("objcalc", Name::as_str))
    }

    fn execute(&mut self, text: &str, line: Option<usize>) -> Reply {
        let source = Source { text, file: None, line };
        let said = match command::parse(text) {
            Ok(Command::Quit) => return Reply { text: Text::default(), outcome: Outcome::Quit },
            Ok(command) => self.dispatch(&command, source),
            Err(error) => Err(self.refusal(&error.into(), source)),
        };
        match said {
            Ok(text) => Reply { text, outcome: Outcome::Done },
            Err(text) => Reply { text, outcome: Outcome::Refused },
        }
    }

    fn dispatch(&mut self, command: &Command, source: Source) -> Said {
        let introduced = |said: Said| said.map_err(|text| source.introduce(text));
        match command {
            Command::Empty | Command::Quit => Ok(Text::default()),
            Command::Change(change) => self.change(change, source),
            Command::Query(query) => self.answer(query, source),
            Command::Load(path) => {
                introduced(self.load(&storage::path_of(path)).map_err(|(_, text)| text))
            }
            Command::Save { path, overwrite } => introduced(self.save(path.as_deref(), *overwrite)),
            Command::Walk(words) => introduced(self.start_walk(words)),
            Command::Next => introduced(self.next()),
            Command::Undo => introduced(self.undo()),
            Command::Redo => introduced(self.redo()),
            Command::Recover { discard } => introduced(self.recover(*discard)),
        }
    }

    fn refusal(&self, problem: &Problem, source: Source) -> Text {
        let proof = self.session().current().map(|entry| &entry.proof);
        let mut text = view::problem(problem, source, proof, self.layout);
        if let Problem::Refused(refusal) = problem
            && let Refusal::OpenGoals(goals) = &**refusal
        {
            text.append(self.false_goals(
                goals.iter(),
                "No rule can help: `undo` goes back, and `abort` drops the proof.",
            ));
        }
        text
    }

    fn change(&mut self, change: &Change, source: Source) -> Said {
        let changed = self.session().changed(source.text, change);
        let (session, event) = changed.map_err(|problem| self.refusal(&problem, source))?;
        let mut state = State { session, walk: None, ..self.now.clone() };
        let mut text = Text::default();
        if let Event::Declared = event {
            state.origins.push_back_mut(None);
            text = self.declared(&state.session, "Declared");
        }
        if self.now.walk.is_some() {
            text.say(Style::Faint, "You take over from here. `back` returns to the saved proof.");
        }
        if let Event::Opened { .. } = event {
            let supplied: Vec<_> =
                state.session.finished_since(self.session()).map(|e| e.proof.name).collect();
            if !supplied.is_empty() {
                let names = view::list(supplied, "and");
                text.say(
                    Style::Faint,
                    format!("What is called here was proved first, by auto: {names}."),
                );
            }
        }
        self.advance(state, source.text);
        text.append(self.report(&event));
        Ok(text)
    }

    fn advance(&mut self, mut state: State, command: &str) {
        self.revisions += 1;
        state.revision = self.revisions;
        let command = command.trim().lines().next().unwrap_or_default().to_owned();
        self.past.push_back((std::mem::replace(&mut self.now, state), command));
        if self.past.len() > UNDO_DEPTH {
            self.past.pop_front();
        }
        self.future.clear();
    }

    fn undo(&mut self) -> Said {
        let (state, command) =
            self.past.pop_back().ok_or_else(|| refuse("There is nothing to undo."))?;
        let mut text =
            Text { rows: vec![Row::new(Style::Faint, "Undone: ").plain(command.as_str())] };
        self.future.push((std::mem::replace(&mut self.now, state), command));
        text.append(self.position());
        Ok(text)
    }

    fn redo(&mut self) -> Said {
        let (state, command) =
            self.future.pop().ok_or_else(|| refuse("There is nothing to redo."))?;
        let mut text =
            Text { rows: vec![Row::new(Style::Faint, "Redone: ").plain(command.as_str())] };
        self.past.push_back((std::mem::replace(&mut self.now, state), command));
        text.append(self.position());
        Ok(text)
    }

    /// Speaks with the abbreviations of the open proof, or else of the next goal.
    fn voice(&self) -> Voice {
        let session = self.session();
        Voice::new(
            session.current().map_or(&session.setting.scope, |e| &e.proof.scope),
            self.layout,
        )
    }

    /// The goal that has the focus, if a proof is open.
    pub fn position(&self) -> Text {
        self.session()
            .current()
            .map(|entry| self.voice().overview(&entry.proof))
            .unwrap_or_default()
    }

    fn loose_ends(&self) -> Text {
        let loose = self.session().entries().filter(|entry| entry.standing() != Standing::Proved);
        Text { rows: loose.map(|entry| view::replay::summary(entry, self.layout)).collect() }
    }
}

fn refuse(sentence: impl std::fmt::Display) -> Text {
    Text::of(Style::Bad, format!("  {sentence}"))
}
