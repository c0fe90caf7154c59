//! Exercise sheets. A teacher's sheet and the built-in course share this format, and one judge.

mod check;
mod format;
mod hints;
mod judge;
mod retry;
pub mod words;
mod worksheet;

pub use check::Checker;
pub use format::{Exercise, Hint, Sheet, Task};
pub use judge::{Change, Verdict};
pub use worksheet::Worksheet;

use judge::rejected;

use crate::session::{Located, ProofRecord, Rejection, Session, StateRecord};
use crate::syntax::Cursor;
use crate::syntax::command::{self, Qualified};
use crate::tactic::Proof;
use crate::term::Part;

type Rejected<T> = Result<T, Box<Rejection>>;

impl Sheet {
    pub fn exercise(&self, name: &str) -> Option<&Exercise> {
        self.exercises.iter().find(|exercise| exercise.name.text == name)
    }

    pub fn points(&self) -> u64 {
        self.exercises.iter().map(|exercise| u64::from(exercise.points)).sum()
    }

    /// The program, the tactics and the scope, with no proof yet.
    pub fn ground(&self) -> Rejected<Session> {
        let program = Vec::from_iter(Some(self.program.clone()).filter(|text| !text.is_empty()));
        let mut session = Session::ground_of(&program, &self.tactics)?;
        session.restore_setting(&crate::session::SessionRecord {
            scope: self.scope.clone(),
            variables: self.variables.clone(),
            abbreviations: self.abbreviations.clone(),
            ..Default::default()
        })?;
        session.set_policy(self.rules().policy());
        Ok(session)
    }

    /// The rules for all that is no exercise, as a proof with nothing else in it.
    fn rules(&self) -> ProofRecord {
        let (allowed, banned) = (self.allowed.clone(), self.banned.clone());
        ProofRecord { allowed, banned, ..ProofRecord::default() }
    }

    /// The exercise as a proof without steps. `None` if it asks for no proof.
    pub fn statement(&self, exercise: &Exercise) -> Option<ProofRecord> {
        let rules = ProofRecord {
            name: exercise.proof_name().clone(),
            allowed: exercise.allowed.clone().or_else(|| self.allowed.clone()),
            banned: exercise.banned.clone().unwrap_or_else(|| self.banned.clone()),
            ..ProofRecord::default()
        };
        let (statement, hypotheses) = match &exercise.task {
            Task::Prove { statement, hypotheses } => (statement.clone(), hypotheses.clone()),
            Task::Calculate { term, hypotheses, .. } => (term.clone(), hypotheses.clone()),
            Task::Contract(_) => return Some(rules),
            Task::Break(_) => return None,
        };
        // The sheet's names were declared in the sheet's scope, and may mean nothing in another.
        let inherits = exercise.scope.is_none();
        let joined = |shared: &[Located], own: &[Located]| {
            shared.iter().filter(|_| inherits).chain(own).cloned().collect()
        };
        Some(ProofRecord {
            scope: exercise.scope.as_ref().unwrap_or(&self.scope).clone(),
            variables: joined(&self.variables, &exercise.variables),
            abbreviations: joined(&self.abbreviations, &exercise.abbreviations),
            statement,
            hypotheses,
            ..rules
        })
    }

    /// The steps of `own`, as a proof of the exercise as this sheet states it.
    fn restated(&self, exercise: &Exercise, own: ProofRecord) -> ProofRecord {
        match self.statement(exercise) {
            Some(ProofRecord { allowed, banned, statement, .. }) if statement.is_empty() => {
                ProofRecord { allowed, banned, ..own }
            }
            Some(asked) => ProofRecord { steps: own.steps, ..asked },
            None => own,
        }
    }

    /// `session` with the exercise's goal stated and its rules in force.
    pub fn open(&self, session: &Session, exercise: &Exercise) -> Rejected<Session> {
        let mut session = session.clone();
        let Some(asked) = self.statement(exercise) else { return Ok(session) };
        let Task::Contract(routine) = &exercise.task else {
            return session.open_record(&asked).map(|()| session);
        };
        // Unlike a replay, `prove` infers the facts at the routine's loops.
        session.set_policy(asked.policy());
        let name = Cursor::new(&routine.text).only(Qualified::read);
        let prove = command::Change::Prove(name.map_err(|error| rejected(routine, error))?);
        let changed = session.changed(&routine.text, &prove);
        Ok(changed.map_err(|problem| rejected(routine, problem))?.0)
    }
}

impl Exercise {
    /// The name under which a session keeps its answer, and later proofs cite it.
    pub fn proof_name(&self) -> &Located {
        match &self.task {
            Task::Contract(routine) => routine,
            _ => &self.name,
        }
    }

    /// Its own hints that fit the goal, in their order.
    pub fn hints_at(&self, proof: Option<&Proof>) -> Vec<&str> {
        let fits = |hint: &&Hint| {
            let Some(proof) = proof else { return hint.when.is_empty() };
            let Some(goal) = proof.goal() else { return false };
            if hint.when.is_empty() {
                return proof.stated.first().is_some_and(|stated| stated.term == goal.term);
            }
            let wanted = proof.scope.parse_term(&hint.when.text).ok().map(Part::Term);
            let mut found = false;
            Part::Term(goal.term).visit(|part| {
                found |= Some(part) == wanted;
                !found
            });
            found
        };
        self.hints.iter().filter(fits).map(|hint| hint.text.as_str()).collect()
    }

    /// `session` with `state` as the answer to this exercise.
    pub fn answered(&self, session: &Session, state: Located) -> Session {
        let mut session = session.clone();
        session.states.retain(|earlier| earlier.name != self.name);
        session.states.push(StateRecord { name: self.name.text.as_str().into(), state });
        session
    }
}

/// What follows `word`, if the command starts with it, in any case.
pub fn after_word<'a>(command: &'a str, word: &str) -> Option<&'a str> {
    let command = command.trim();
    let (first, rest) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
    first.eq_ignore_ascii_case(word).then(|| rest.trim())
}
