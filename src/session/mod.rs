//! A session: a program, the proofs about it, and the file that keeps them.
//!
//! A session is a value. A command makes a new one and leaves the old one whole, so a refused
//! command changes nothing. The terminal, a pipe, a replay and the grader all run the same code.

mod contracts;
pub mod files;
mod proofs;
mod record;
mod replay;
mod setting;
pub mod shipped;
mod tactics;

pub use contracts::Planned;
pub use proofs::{Entry, Standing, Stated};
pub use record::{
    FileKind, FormatError, Located, ProofRecord, SessionRecord, StateRecord, VERSION, bare, is_ron,
    kind_of, parse, to_ron,
};
pub use replay::{Rejection, Replay, Replayed};
pub use setting::Setting;
pub use tactics::TacticFileError;

use std::rc::Rc;

use rpds::{HashTrieMap, Vector};

use crate::prover::Budget;
use crate::prover::auto::Undefinable;
use crate::syntax::command::Change;
use crate::syntax::{Span, SyntaxError};
use crate::tactic::{Library, Policy, Refusal};
use crate::term::check::{Assumed, LanguageError, Program};
use crate::term::{Function, Name};

const DEFINITION_BUDGET: u64 = 5_000_000;

#[derive(Clone)]
pub struct Session {
    pub setting: Setting,
    pub library: Library,
    /// The program as it was before its first class: there a goal may declare its own names.
    classless: Program,
    tactic_files: Vector<Rc<str>>,
    /// The library without this session's own proofs: all that a tactic file may draw on.
    tools: Library,
    finished: Vector<Entry>,
    by_name: HashTrieMap<Name, usize>,
    /// Unfinished proofs that a later goal pushed aside, oldest first.
    aside: Vec<Rc<Entry>>,
    current: Option<Entry>,
    manual: bool,
    /// The text of the exercise sheet that this session answers.
    pub sheet: Option<Rc<str>>,
    pub states: Vec<StateRecord>,
}

/// What a command did.
pub enum Event {
    Declared,
    /// The scope of later goals changed, and these declarations no longer fit.
    Scoped {
        dropped: Vec<String>,
    },
    Abbreviated,
    Manual(bool),
    Opened {
        assumed: Vec<Assumed>,
        set_aside: Option<Name>,
    },
    Stepped,
    Finished,
    Aborted(Name),
}

#[derive(Debug)]
pub enum Problem {
    Refused(Box<Refusal>),
    NoProof,
    NothingAside,
    ProvedAlready(Name),
    /// A step cites this proof of the same file, which did not hold up.
    CitesRejected(Name),
    /// A record holds a part that its kind of proof does not have.
    Misplaced(Span),
    Undefinable(Function, Box<Undefinable>),
    /// A proof speaks of this function, whose variant is not proved.
    UsesUndefined(Function),
    /// A session file holds a command that is no step of a proof.
    NotAStep(Span),
    TacticFile(Box<TacticFileError>),
}

impl Problem {
    /// Whether a text could not be parsed or typed, as against something in it not holding.
    pub fn is_about_form(&self) -> bool {
        match self {
            Problem::Refused(refusal) => matches!(**refusal, Refusal::Language(_)),
            Problem::TacticFile(error) => {
                !matches!(**error, TacticFileError::Rejected(_) | TacticFileError::Unfinished(_))
            }
            _ => false,
        }
    }
}

impl<E: Into<Box<Refusal>>> From<E> for Problem {
    fn from(error: E) -> Problem {
        Problem::Refused(error.into())
    }
}

impl From<SyntaxError> for Box<Refusal> {
    fn from(error: SyntaxError) -> Self {
        LanguageError::from(error).into()
    }
}

impl Default for Session {
    fn default() -> Session {
        Session::with_library(tactics::built_in())
    }
}

impl Session {
    fn with_library(library: Library) -> Session {
        Session {
            setting: Setting::default(),
            tools: library.clone(),
            library,
            classless: Program::default(),
            tactic_files: Vector::new(),
            finished: Vector::new(),
            by_name: HashTrieMap::new(),
            aside: Vec::new(),
            current: None,
            manual: false,
            sheet: None,
            states: Vec::new(),
        }
    }

    pub fn program(&self) -> &Program {
        self.setting.scope.program()
    }

    /// The program and the tactic files alone.
    pub fn without_proofs(&self) -> Session {
        let (setting, classless) = (self.setting.clone(), self.classless.clone());
        Session { setting, classless, ..Session::with_library(self.tools.clone()) }
    }

    /// For the proofs that are opened from now on.
    pub fn set_policy(&mut self, policy: Policy) {
        self.library.policy = policy;
    }

    /// `text` is the command that was read as `change`.
    pub fn changed(&self, text: &str, change: &Change) -> Result<(Session, Event), Problem> {
        let mut session = self.clone();
        let event = match change {
            Change::Declare => session.declare(text).map(|()| Event::Declared)?,
            Change::In(scope) => {
                let (setting, dropped) = self.setting.moved(self.program(), scope)?;
                session.setting = setting;
                Event::Scoped { dropped }
            }
            Change::Var(groups) => {
                session.setting.add_variables(after_first_word(text), groups)?;
                Event::Scoped { dropped: Vec::new() }
            }
            Change::Let(name, phrase) => {
                let later = session.setting.add_abbreviation(after_first_word(text), name, phrase);
                // It may make sense only in the open proof, or only for later goals.
                if !session.abbreviate(text, name, phrase).is_ok_and(|in_proof| in_proof) {
                    later?;
                }
                Event::Abbreviated
            }
            Change::Goal { name, statement, given } => {
                let stated = Stated::typed(text, statement, given);
                session.state_goal(name.as_ref(), &stated).map_err(|(_, problem)| problem)?
            }
            Change::Prove(name) => session.prove(&name.joined(), None)?,
            Change::Resume(name) => session.resume(name.as_ref().map(|name| name.joined()))?,
            Change::Manual(on) => session.set_manual(*on),
            Change::Step(step) => session.step(text, step)?,
            Change::Qed => session.qed()?,
            Change::Abort => {
                Event::Aborted(session.current.take().ok_or(Problem::NoProof)?.proof.name)
            }
        };
        Ok((session, event))
    }

    /// Adds the declarations of one text. A function comes in only with its variant proved.
    pub fn declare(&mut self, source: &str) -> Result<(), Problem> {
        let unusable = self.declare_anyway(source)?;
        unusable
            .map_or(Ok(()), |(function, why)| Err(Problem::Undefinable(function, Box::new(why))))
    }

    /// Leaves a function whose variant is not proved in the program, where no proof can use it.
    /// Gives the first such.
    fn declare_anyway(&mut self, source: &str) -> Result<Option<(Function, Undefinable)>, Problem> {
        let program = self.program().extended(source)?;
        // A replay reads the whole program first, and would then refuse the proof of that name.
        for routine in program.since(self.program()).routines {
            let (name, span) = (contracts::name_of(routine), routine.body().span);
            if self.entry(name).is_some() || self.tools.has_own_lemma(name) {
                return Err(Box::new(Refusal::NameTaken { name, span }).into());
            }
        }
        Ok(self.take_program(program))
    }

    /// A session with no proofs yet.
    pub fn of_program(program: &Program) -> Session {
        let mut session = Session::default();
        session.take_program(program.clone());
        session
    }

    /// `program` extends the present one.
    fn take_program(&mut self, program: Program) -> Option<(Function, Undefinable)> {
        let mut unusable = None;
        for function in program.since(self.program()).functions {
            let budget = &mut Budget::new(DEFINITION_BUDGET);
            let defined = self.library.update_proofs(|proofs| proofs.define(function, budget));
            unusable = unusable.or(defined.err().map(|why| (function, why)));
        }
        let functions = self.library.proofs().without_contracts();
        self.tools.update_proofs(|proofs| *proofs = functions);
        if program.classes().next().is_none() {
            self.classless = program.clone();
        }
        self.setting = self.setting.over(&program);
        if let Some(Entry { proof, .. }) = &mut self.current {
            proof.scope = proof.scope.with_program(if proof.scope.infers() {
                &self.classless
            } else {
                &program
            });
        }
        unusable
    }
}

fn after_first_word(command: &str) -> &str {
    command.trim().trim_start_matches(char::is_alphabetic).trim_start()
}
