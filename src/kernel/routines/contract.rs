//! From theorems of the conditions to a contract.

use std::rc::Rc;

use super::subject::{is_plain, silent};
use super::walk::{self, Walker};
use super::{Condition, Extra, Subject};
use crate::kernel::theorem::expect;
use crate::kernel::{Assumption, KernelError, Theorem};
use crate::term::{Component, IndexSet, Instr, Routine, Stmt, Term, Var};

/// Conditions that together imply that a subject is correct, if the routines that it calls are.
#[derive(Clone, Debug)]
pub struct Conditions {
    pub(super) subject: Subject,
    pub(super) list: Vec<Condition>,
    pub(super) named: Vec<(Var, Term)>,
    pub(super) callees: IndexSet<Routine>,
    /// The callees that may call the subject again.
    pub(super) recursive: IndexSet<Routine>,
    pub(super) assumptions: IndexSet<Assumption>,
}

/// The subject is correct, if each recursive call that it makes succeeds.
#[derive(Clone, Debug)]
pub struct Derivation {
    subject: Subject,
    recursive: IndexSet<Routine>,
    assumptions: IndexSet<Assumption>,
}

/// The routine is correct: from each state that meets `require`, it succeeds.
#[derive(Clone, Debug)]
pub struct Contract {
    routine: Routine,
    assumptions: Rc<[Assumption]>,
}

impl Conditions {
    /// `extras` go by the number of their loop. With `history`, every condition speaks of the
    /// entry, and holds all the code before it. Without, a loop's head is a new start, where only
    /// its invariants and the facts that no instruction touched are known.
    pub fn of(subject: &Subject, extras: &[Extra], history: bool) -> Result<Self, KernelError> {
        subject.check()?;
        Walker::conditions(subject, extras, history)
    }

    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    pub fn list(&self) -> &[Condition] {
        &self.list
    }

    /// The bound variables that hold values on entry, each with the `old` term that it stands for.
    pub fn named(&self) -> &[(Var, Term)] {
        &self.named
    }

    /// The routines whose contracts [`Conditions::derive`] needs.
    pub fn callees(&self) -> impl Iterator<Item = Routine> {
        self.callees.iter().copied()
    }

    pub fn derive<'a>(
        &self,
        theorems: &[Theorem],
        contract: impl Fn(Routine) -> Option<&'a Contract>,
    ) -> Result<Derivation, KernelError> {
        let mut assumptions = self.assumptions.clone();
        for (index, condition) in self.list.iter().enumerate() {
            let theorem = theorems.get(index).ok_or(missing(condition.claim))?;
            expect(condition.claim, theorem.claim())?;
            let given: IndexSet<_> = condition.given.iter().map(|given| given.term).collect();
            if let Some(stray) = theorem.hypotheses().iter().find(|h| !given.contains(*h)) {
                return Err(missing(*stray));
            }
            assumptions.extend(theorem.assumptions());
        }
        for &callee in &self.callees {
            let contract = contract(callee).filter(|contract| contract.routine == callee);
            assumptions.extend(contract.ok_or(unproved(callee))?.assumptions());
        }
        let (subject, recursive) = (self.subject.clone(), self.recursive.clone());
        Ok(Derivation { subject, recursive, assumptions })
    }
}

impl Derivation {
    pub fn subject(&self) -> &Subject {
        &self.subject
    }

    pub fn assumptions(&self) -> impl Iterator<Item = Assumption> {
        self.assumptions.iter().copied()
    }

    /// `pre ⊢ succeeds (i) and (i ; post)`, under the silent hypotheses. For a routine that is
    /// recursive, see [`Contract::theorems`].
    pub fn theorem(&self) -> Result<Theorem, KernelError> {
        if let Some(&callee) = self.recursive.first() {
            return Err(unproved(callee));
        }
        let (instr, post) = (self.subject.instr(), Term::all_of(self.subject.ensure()));
        let claim = Term::succeeds(instr).and(post.after(instr));
        Theorem::assuming(hypotheses(&self.subject), claim, self.assumptions.iter().copied())
    }
}

impl Contract {
    /// The contracts of routines that call, recursively, only each other.
    pub fn of_group(group: &[Derivation]) -> Result<Vec<Contract>, KernelError> {
        let members: IndexSet<_> = group.iter().filter_map(|d| d.subject.routine()).collect();
        let called = group.iter().flat_map(|derivation| &derivation.recursive);
        if let Some(&callee) = called.into_iter().find(|callee| !members.contains(*callee)) {
            return Err(unproved(callee));
        }
        let all: IndexSet<_> = group.iter().flat_map(|d| d.assumptions.iter().copied()).collect();
        let assumptions: Rc<[_]> = all.into_iter().collect();
        let contract = |routine| Contract { routine, assumptions: assumptions.clone() };
        Ok(members.into_iter().map(contract).collect())
    }

    pub fn routine(&self) -> Routine {
        self.routine
    }

    pub fn assumptions(&self) -> &[Assumption] {
        &self.assumptions
    }

    /// That the body succeeds, then each clause of `ensure` after it. Their hypotheses are the
    /// silent ones, `require`, and the locals' default values.
    pub fn theorems(&self) -> Result<Vec<Theorem>, KernelError> {
        let subject = Subject::Routine(self.routine);
        let ensured = subject.ensure().into_iter().map(|term| walk::after(subject.instr(), term));
        let claims = [Term::succeeds(subject.instr())].into_iter().chain(ensured);
        let assumptions = || self.assumptions.iter().copied();
        claims.map(|claim| Theorem::assuming(hypotheses(&subject), claim, assumptions())).collect()
    }

    /// `succeeds (instr)` for a call of this routine, given a target, safe arguments and `require`.
    pub fn admits(&self, instr: Instr) -> Result<Theorem, KernelError> {
        let claim = Term::succeeds(instr);
        let call = match instr.stmt() {
            Stmt::Call(call) if call.routine == self.routine && is_plain(instr) => call,
            _ => return Err(KernelError::IllTyped(claim)),
        };
        let mut conditions = vec![Term::state(Component::WellFormed)];
        if let Some(class) = claim.current_class() {
            conditions.extend(silent(class));
        }
        conditions.extend(walk::before_call(call).into_iter().map(|(_, term)| term));
        Theorem::assuming(conditions, claim, self.assumptions.iter().copied())
    }
}

fn hypotheses(subject: &Subject) -> impl Iterator<Item = Term> {
    silent(subject.class()).into_iter().chain(subject.pre().into_iter().map(|given| given.term))
}

fn missing(expected: Term) -> KernelError {
    KernelError::WrongPremise { expected, found: Term::bool(true) }
}

fn unproved(routine: Routine) -> KernelError {
    missing(Term::succeeds(routine.body().instr))
}
