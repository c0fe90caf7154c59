//! Opening, continuing and finishing the proofs of a session.

use std::rc::Rc;

use super::setting::Texts;
use super::{Event, Located, Planned, Problem, ProofRecord, Session};
use crate::kernel::{Assumption, Theorem};
use crate::prover::routines::{Subject, functions_in};
use crate::syntax::Ident;
use crate::syntax::ast::{Expr, Phrase};
use crate::syntax::command::{self, Given};
use crate::tactic::{Goal, GoalKind, Lemma, Named, Policy, Proof, Refusal, scope_of, unknown};
use crate::term::check::{Assumed, Piece, Untyped, Wanted};
use crate::term::{Name, Type};

#[derive(Clone)]
pub struct Entry {
    pub proof: Proof,
    /// What `qed` made of it.
    pub lemma: Option<Rc<Lemma>>,
    head: Rc<Head>,
    /// The rules in force when it was opened.
    policy: Rc<Policy>,
}

/// How a proof was stated.
pub(super) struct Head {
    setting: Rc<Texts>,
    statement: Located,
    hypotheses: Vec<Located>,
    contract: Option<Planned>,
}

impl Head {
    pub fn of_contract(setting: Rc<Texts>, planned: Planned) -> Head {
        Head {
            setting,
            statement: Located::default(),
            hypotheses: Vec::new(),
            contract: Some(planned),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    Proved,
    /// Proved, if its loops and recursions without a variant end.
    Partial,
    /// It rests on `admit`, its own or a lemma's.
    Admitted,
    Open,
}

/// The statement of a goal, or one of its hypotheses.
pub struct Stated<'a> {
    pub text: &'a str,
    pub tag: Option<&'a Ident>,
    pub expr: &'a Expr,
}

impl<'a> Stated<'a> {
    /// The parts of one command: the statement, then the hypotheses.
    pub fn typed(command: &'a str, statement: &'a Expr, given: &'a [Given]) -> Vec<Stated<'a>> {
        let part = |tag: Option<&'a Ident>, expr: &'a Expr| {
            let start = tag.map_or(expr.span.start, |tag| tag.span.start);
            Stated { text: &command[start..expr.span.end], tag, expr }
        };
        let given = given.iter().map(|given| part(given.tag.as_ref(), &given.claim));
        [part(None, statement)].into_iter().chain(given).collect()
    }
}

impl Entry {
    pub fn standing(&self) -> Standing {
        match self.lemma.as_ref().map(|lemma| lemma.theorem.assumptions()) {
            None => Standing::Open,
            Some([]) => Standing::Proved,
            Some(all) if all.iter().any(|a| matches!(a, Assumption::Admitted(_))) => {
                Standing::Admitted
            }
            Some(_) => Standing::Partial,
        }
    }

    /// Whether it proves a routine's contract, and so has no statement of its own.
    pub fn is_contract(&self) -> bool {
        self.head.contract.is_some()
    }

    pub fn planned(&self) -> Option<&Planned> {
        self.head.contract.as_ref()
    }

    /// Whether it has had its `qed`, and waits for the proofs of routines that call it in turn.
    pub fn is_waiting(&self) -> bool {
        self.lemma.is_none() && self.proof.last_step().is_some_and(|step| step.command == "qed")
    }

    pub fn record(&self) -> ProofRecord {
        let texts = |names: &[Name]| names.iter().map(|name| name.as_str().into()).collect();
        let Head { setting, statement, hypotheses, contract } = &*self.head;
        ProofRecord {
            name: self.proof.name.as_str().into(),
            scope: if contract.is_some() { Located::default() } else { setting.scope.clone() },
            variables: setting.variables.clone(),
            abbreviations: setting.abbreviations.clone(),
            statement: statement.clone(),
            hypotheses: hypotheses.clone(),
            allowed: self.policy.allowed.as_deref().map(texts),
            banned: texts(&self.policy.banned),
            inferred: contract
                .as_ref()
                .map(|planned| super::contracts::texts_of(&planned.facts))
                .unwrap_or_default(),
            from_entry: contract.as_ref().is_some_and(|planned| planned.facts.history),
            steps: self.proof.commands().map(Located::from).collect(),
        }
    }
}

impl Session {
    pub fn current(&self) -> Option<&Entry> {
        self.current.as_ref()
    }

    pub fn last_finished(&self) -> Option<&Entry> {
        self.finished.last()
    }

    /// The finished proofs in their order, then the others, the current one last.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        let standing = self.finished.iter().enumerate().filter(|(i, e)| !self.is_superseded(*i, e));
        standing.map(|(_, entry)| entry).chain(self.unfinished())
    }

    pub fn unfinished(&self) -> impl Iterator<Item = &Entry> {
        self.aside.iter().map(|entry| &**entry).chain(&self.current)
    }

    pub fn entry(&self, name: Name) -> Option<&Entry> {
        let finished = || self.by_name.get(&name).and_then(|index| self.finished.get(*index));
        self.unfinished().find(|entry| entry.proof.name == name).or_else(finished)
    }

    fn unused_name(&self, ident: Option<&Ident>) -> Result<Name, Problem> {
        let is_taken = |name: Name| {
            let is_routine = self.program().routine(name.as_str()).is_some();
            self.entry(name).is_some() || self.tools.has_own_lemma(name) || is_routine
        };
        let Some(ident) = ident else {
            let count =
                self.finished.len() + self.aside.len() + usize::from(self.current.is_some());
            let numbered = (count + 1..).map(|n| Name::new(&format!("goal_{n}")));
            return numbered.into_iter().find(|name| !is_taken(*name)).ok_or(Problem::NoProof);
        };
        let name = Name::new(&ident.text);
        if is_taken(name) {
            return Err(Box::new(Refusal::NameTaken { name, span: ident.span }).into());
        }
        Ok(name)
    }

    /// `parts` are the statement and the hypotheses. A fault in one of them comes with its index.
    pub(super) fn state_goal(
        &mut self,
        name: Option<&Ident>,
        parts: &[Stated],
    ) -> Result<Event, (Option<usize>, Problem)> {
        let name = self.unused_name(name).map_err(|problem| (None, problem))?;
        let ty = |index: usize| (index > 0).then_some(Type::Boolean);
        let pieces: Vec<_> =
            parts.iter().enumerate().map(|(i, part)| Piece::Expr(part.expr, ty(i))).collect();
        let (scope, assumed) = self.setting.scope.infer(&pieces, Untyped::Integers);
        let read = |index: usize| {
            let wanted = Wanted { ty: ty(index), free_old: false };
            scope.term(parts[index].expr, wanted).map_err(|error| (Some(index), error.into()))
        };
        let term = read(0)?;
        let kind = if term.ty() == Type::Boolean { GoalKind::Claim } else { GoalKind::Calculation };
        let mut goal = Goal { name, kind, term, hypotheses: [].into(), variables: [].into() };
        for (index, part) in parts.iter().enumerate().skip(1) {
            if let Some(tag) = part.tag.filter(|tag| goal.hypothesis(&tag.text).is_some()) {
                let taken = Refusal::NameTaken { name: Name::new(&tag.text), span: tag.span };
                return Err((Some(index), Box::new(taken).into()));
            }
            goal = goal.assuming(part.tag.map(|tag| Name::new(&tag.text)), read(index)?);
        }
        let hypotheses = parts[1..].iter().map(|part| part.text.into()).collect();
        let head = Head {
            setting: self.setting.texts.clone(),
            statement: parts[0].text.into(),
            hypotheses,
            contract: None,
        };
        self.supply_for(&Vec::from_iter(goal.terms())).map_err(|problem| (None, problem))?;
        Ok(self.open(Proof::new(name, scope, vec![goal]), head, assumed))
    }

    pub(super) fn open(&mut self, proof: Proof, head: Head, assumed: Vec<Assumed>) -> Event {
        let (set_aside, policy) = (self.set_aside(), Rc::new(self.library.policy.clone()));
        self.current = Some(Entry { proof, lemma: None, head: Rc::new(head), policy });
        self.set_manual(self.manual);
        Event::Opened { assumed, set_aside }
    }

    pub fn set_aside(&mut self) -> Option<Name> {
        let entry = self.current.take()?;
        let name = entry.proof.name;
        self.aside.push(Rc::new(entry));
        Some(name)
    }

    /// With no name, the proof that was set aside last.
    pub(super) fn resume(&mut self, name: Option<Ident>) -> Result<Event, Problem> {
        let names = || self.aside.iter().map(|entry| entry.proof.name);
        let index = match name {
            None => self.aside.len().checked_sub(1).ok_or(Problem::NothingAside)?,
            Some(name) if self.current().is_some_and(|e| e.proof.name.as_str() == name.text) => {
                return Ok(Event::Opened { assumed: Vec::new(), set_aside: None });
            }
            Some(name) => {
                let index = names().position(|other| other.as_str() == name.text);
                index.ok_or_else(|| unknown(Named::Proof, &name, names()))?
            }
        };
        let entry = Rc::unwrap_or_clone(self.aside.remove(index));
        let set_aside = self.set_aside();
        self.take_up(entry);
        Ok(Event::Opened { assumed: Vec::new(), set_aside })
    }

    /// With the unfinished proof `name` in hand.
    pub fn resumed(mut self, name: Name) -> Session {
        if let Some(index) = self.aside.iter().position(|entry| entry.proof.name == name) {
            let entry = Rc::unwrap_or_clone(self.aside.remove(index));
            self.set_aside();
            self.take_up(entry);
        }
        self
    }

    pub(super) fn take_up(&mut self, entry: Entry) {
        self.library.policy = Policy::clone(&entry.policy);
        self.current = Some(entry);
    }

    /// The setting changes which goals a step leaves, so a proof keeps it on record.
    pub(super) fn set_manual(&mut self, on: bool) -> Event {
        self.manual = on;
        if let Some(Entry { proof, .. }) = self.current.as_mut().filter(|e| e.proof.manual != on) {
            proof.manual = on;
            *proof = proof.clone().recording(format!("manual {}", if on { "on" } else { "off" }));
        }
        Event::Manual(on)
    }

    /// Adds an abbreviation to the open proof. False if there is none.
    pub(super) fn abbreviate(
        &mut self,
        command: &str,
        name: &Ident,
        phrase: &Phrase,
    ) -> Result<bool, Problem> {
        let Some(Entry { proof, .. }) = &mut self.current else { return Ok(false) };
        let scope = proof.goal().map_or(proof.scope.clone(), |goal| scope_of(&proof.scope, goal));
        proof.scope = scope.with_abbreviation(name, phrase)?.with_extras_of(&proof.scope);
        *proof = proof.clone().recording(command.trim().to_owned());
        Ok(true)
    }

    pub(super) fn step(&mut self, text: &str, step: &command::Step) -> Result<Event, Problem> {
        let Some(entry) = &mut self.current else {
            return Err(match step {
                command::Step::Rule { name, .. } | command::Step::Unreadable { name, .. }
                    if self
                        .library
                        .rule_names()
                        .all(|rule| !rule.as_str().eq_ignore_ascii_case(&name.text)) =>
                {
                    unknown(Named::Rule, name, self.library.rule_names()).into()
                }
                _ => Problem::NoProof,
            });
        };
        entry.proof =
            entry.proof.apply(&self.library, text, step).map_err(|refusal| match *refusal {
                Refusal::Unknown { name, .. }
                    if self.aside.iter().any(|e| e.proof.name == name) =>
                {
                    Box::new(Refusal::NotYetProved(name))
                }
                _ => refusal,
            })?;
        Ok(Event::Stepped)
    }

    pub(super) fn qed(&mut self) -> Result<Event, Problem> {
        let entry = self.current.take().ok_or(Problem::NoProof)?;
        let closed = entry.proof.close(&self.library)?;
        self.check_functions(&entry, &closed.theorems)?;
        let (head, entry) = (entry.head.clone(), Entry { proof: closed.proof, ..entry });
        if let Some(planned) = &head.contract {
            self.finish_contract(entry, planned, &closed.theorems)?;
            return Ok(Event::Finished);
        }
        let (goal, theorem) = (&entry.proof.stated[0], closed.theorems[0].clone());
        let lemma = Rc::new(entry.proof.lemma(goal.hypotheses.clone(), theorem));
        self.library.add_lemma(lemma.clone());
        self.file(Entry { lemma: Some(lemma), ..entry });
        Ok(Event::Finished)
    }

    /// A file's program may hold a function whose variant is not proved, and that may never end.
    fn check_functions(&self, entry: &Entry, theorems: &[Theorem]) -> Result<(), Problem> {
        let stated = entry.proof.stated.iter().flat_map(Goal::terms);
        let terms = match entry.planned() {
            Some(planned) => Subject::Routine(planned.routine).texts(),
            None => stated.chain(theorems.iter().map(Theorem::claim)).collect(),
        };
        let knowledge = self.library.proofs().knowledge();
        let unusable =
            functions_in(&terms).into_iter().find(|f| knowledge.definition(*f).is_none());
        unusable.map_or(Ok(()), |function| Err(Problem::UsesUndefined(function)))
    }

    pub(super) fn file(&mut self, entry: Entry) {
        self.by_name.insert_mut(entry.proof.name, self.finished.len());
        self.finished.push_back_mut(entry);
    }

    /// The proofs that were finished since `earlier`, a past state of this session.
    pub fn finished_since(&self, earlier: &Session) -> impl Iterator<Item = &Entry> {
        (earlier.finished.len()..self.finished.len()).filter_map(|index| self.finished.get(index))
    }
}
