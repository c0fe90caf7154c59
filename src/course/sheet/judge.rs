//! Whether a session answers an exercise. The shell, the course and the grader all ask here.

use super::{Exercise, Sheet, Task};
use crate::eval::{self, Fuel, StartError};
use crate::kernel::Assumption;
use crate::prover::refute::BrokenRun;
use crate::session::{Entry, Located, Problem, ProofRecord, Rejection, Session};
use crate::syntax::{Cursor, essence};
use crate::tactic::{Lemma, Policy};
use crate::term::check::{LanguageError, Piece, Scope, Untyped, Wanted};
use crate::term::{Name, Term};

/// For the run from a student's start state.
const RUN_FUEL: u64 = 5_000_000;

pub enum Verdict {
    Proved,
    /// The start state breaks the contract, as was asked.
    Broken(Box<BrokenRun>),
    Missing,
    Unfinished,
    Admitted,
    /// Proved from these other proofs, in which something is admitted.
    Assuming(Vec<Name>),
    /// Proved if these loops and recursions end, which the exercise does not grant.
    Partial(Vec<Assumption>),
    Changed(Change),
    Banned(Name),
    /// The calculation ends elsewhere than at `wanted`, or still runs an instruction.
    StopsShort {
        found: Term,
        wanted: Option<Term>,
    },
    Rejected(Box<Rejection>),
    UnreadableState(Located, StartError),
    /// The start state does not meet `require`.
    ExcludedState(Box<BrokenRun>),
    HarmlessState,
    TooSlow,
}

/// How what was proved differs from what was asked.
pub enum Change {
    Program,
    Scope,
    /// The sheet's text of it.
    Abbreviation(String),
    Statement,
    Hypothesis(Term),
}

impl Verdict {
    pub fn earns(&self) -> bool {
        matches!(self, Verdict::Proved | Verdict::Broken(_))
    }
}

impl Sheet {
    pub fn judge(&self, session: &Session, exercise: &Exercise) -> Verdict {
        if !self.has_program(session.program().sources()) {
            return Verdict::Changed(Change::Program);
        }
        let Some(asked) = self.statement(exercise) else { return judge_state(session, exercise) };
        match session.entry(Name::new(&asked.name.text)) {
            Some(entry) => self.judge_proof(session, exercise, entry),
            None => Verdict::Missing,
        }
    }

    /// `entry` may have any name.
    pub fn judge_proof(&self, session: &Session, exercise: &Exercise, entry: &Entry) -> Verdict {
        let Some(asked) = self.statement(exercise) else { return Verdict::Missing };
        let scope = match compare(session, &asked, entry) {
            Ok(scope) => scope,
            Err(verdict) => return verdict,
        };
        let Some(lemma) = &entry.lemma else { return Verdict::Unfinished };
        if let Some(rule) = banned_in(lemma, &asked.policy()) {
            return Verdict::Banned(rule);
        }
        let assumptions = lemma.theorem.assumptions();
        let admitted = assumptions.iter().filter_map(|assumption| match assumption {
            Assumption::Admitted(name) => Some(*name),
            _ => None,
        });
        match (admitted.collect::<Vec<_>>(), stops_short(exercise, &scope, lemma)) {
            (names, _) if names.contains(&lemma.name) => Verdict::Admitted,
            (_, Some(verdict)) => verdict,
            (names, _) if !names.is_empty() => Verdict::Assuming(names),
            _ if !assumptions.is_empty() && !exercise.partial => {
                Verdict::Partial(assumptions.into())
            }
            _ => Verdict::Proved,
        }
    }

    /// Whether these texts are the sheet's program, but for comments and spacing.
    pub fn has_program<'a>(&'a self, texts: impl Iterator<Item = &'a str>) -> bool {
        texts.flat_map(essence).eq(essence(&self.program.text))
    }
}

/// The scope in which the sheet states `asked`, if `entry` states the same.
pub fn compare(session: &Session, asked: &ProofRecord, entry: &Entry) -> Result<Scope, Verdict> {
    if asked.statement.is_empty() {
        let is_contract = entry.is_contract().then(|| entry.proof.scope.clone());
        return is_contract.ok_or(Verdict::Changed(Change::Statement));
    }
    let mut scratch = session.without_proofs();
    scratch.open_record(asked).map_err(Verdict::Rejected)?;
    let sheets = &scratch.current().ok_or(Verdict::Missing)?.proof;
    let ([wanted], [found]) = (&*sheets.stated, &*entry.proof.stated) else {
        return Err(Verdict::Changed(Change::Statement));
    };
    let is_given = |term: &Term| wanted.hypotheses.iter().any(|given| given.term == *term);
    let added = found.hypotheses.iter().map(|given| given.term).find(|term| !is_given(term));
    let same = !entry.is_contract() && found.term == wanted.term;
    if same && added.is_none() {
        return Ok(sheets.scope.clone());
    }
    // The terms decide. The texts only help to say why.
    let written = entry.record();
    let is_kept = |text: &Located| {
        written.abbreviations.iter().any(|own| essence(&own.text).eq(essence(&text.text)))
    };
    let is_redefined = |text: &&Located| {
        let name = essence(&text.text).next();
        !is_kept(text) && written.abbreviations.iter().any(|own| essence(&own.text).next() == name)
    };
    Err(Verdict::Changed(match (asked.abbreviations.iter().find(is_redefined), added) {
        (Some(text), _) => Change::Abbreviation(text.text.clone()),
        (None, Some(hypothesis)) if same => Change::Hypothesis(hypothesis),
        _ if written.statement == asked.statement => Change::Scope,
        _ => Change::Statement,
    }))
}

/// A proof that was opened under other rules may hold one that this exercise does not allow.
fn banned_in(lemma: &Lemma, policy: &Policy) -> Option<Name> {
    let rule = lemma.rules.iter().find(|rule| !policy.permits(rule.as_str()));
    rule.or_else(|| lemma.cited.iter().find(|cited| policy.bans(cited.as_str()))).copied()
}

fn stops_short(exercise: &Exercise, scope: &Scope, lemma: &Lemma) -> Option<Verdict> {
    let Task::Calculate { result, .. } = &exercise.task else { return None };
    let Ok((_, found)) = lemma.theorem.sides() else {
        return Some(Verdict::Changed(Change::Statement));
    };
    if result.is_empty() {
        return found.runs().then_some(Verdict::StopsShort { found, wanted: None });
    }
    match read_result(result, scope, found) {
        Ok(wanted) => {
            (found != wanted).then_some(Verdict::StopsShort { found, wanted: Some(wanted) })
        }
        Err(error) => Some(Verdict::Rejected(rejected(result, error))),
    }
}

pub fn rejected(at: &Located, problem: impl Into<Problem>) -> Box<Rejection> {
    Box::new(Rejection { at: at.clone(), problem: problem.into(), proof: None })
}

/// The term at which a calculation must end, which has the type of `like`.
pub fn read_result(result: &Located, scope: &Scope, like: Term) -> Result<Term, LanguageError> {
    let expr = Cursor::new(&result.text).only(Cursor::expression)?;
    let (scope, _) = scope.infer(&[Piece::Expr(&expr, Some(like.ty()))], Untyped::Integers);
    scope.term(&expr, Wanted::of(like.ty()))
}

fn judge_state(session: &Session, exercise: &Exercise) -> Verdict {
    let answer = session.states.iter().rfind(|answer| answer.name == exercise.name);
    let (Task::Break(name), Some(answer)) = (&exercise.task, answer) else {
        return Verdict::Missing;
    };
    let Some(routine) = session.program().routine(&name.text) else { return Verdict::Missing };
    let start = match eval::read_start(&answer.state.text, routine) {
        Ok(start) => start,
        Err(error) => return Verdict::UnreadableState(answer.state.clone(), error),
    };
    match eval::run_routine(routine, &start, &mut Fuel::new(RUN_FUEL), None) {
        Err(_) => Verdict::TooSlow,
        Ok(Ok(_)) => Verdict::HarmlessState,
        Ok(Err(failure)) => {
            let run = Box::new(BrokenRun { routine, start, failure: *failure });
            if run.failure.rejects_start() {
                Verdict::ExcludedState(run)
            } else {
                Verdict::Broken(run)
            }
        }
    }
}
