//! From a session to its record and back. Loading trusts nothing: every step is taken again.

use super::setting::Texts;
use super::{
    Entry, Located, Problem, ProofRecord, Session, SessionRecord, Setting, Stated, VERSION,
};
use crate::prover::routines::Facts;
use crate::syntax::command::{self, Change, Command, Given, Qualified};
use crate::syntax::{Cursor, Ident, Span};
use crate::tactic::{Named, Proof, Refusal};
use crate::term::{IndexSet, Name};

/// The first thing in a record that does not hold up.
pub struct Rejection {
    pub at: Located,
    pub problem: Problem,
    /// The proof as it stood.
    pub proof: Option<Proof>,
}

impl std::fmt::Debug for Rejection {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}: {:?}", self.at.text, self.problem)
    }
}

pub struct Replay {
    pub session: Session,
    pub proofs: Vec<Replayed>,
}

pub struct Replayed {
    pub name: Located,
    /// A rejected proof is left out of the session, and later ones are still tried.
    pub outcome: Result<Entry, Box<Rejection>>,
}

impl Replay {
    /// The session, unless a proof was rejected.
    pub fn whole(self) -> Rejected<Session> {
        self.proofs.into_iter().try_for_each(|replayed| replayed.outcome.map(drop))?;
        Ok(self.session)
    }
}

type Rejected<T> = Result<T, Box<Rejection>>;

fn at<P: Into<Problem>>(text: &Located) -> impl FnOnce(P) -> Box<Rejection> {
    move |problem| Box::new(Rejection { at: text.clone(), problem: problem.into(), proof: None })
}

/// Rejects the first of `parts`, which would have no effect and so mislead a reader.
fn misplaced<'a>(mut parts: impl Iterator<Item = &'a Located>) -> Rejected<()> {
    let whole = |part: &Located| Span { start: 0, end: part.text.len() };
    parts.next().map_or(Ok(()), |part| Err(at(part)(Problem::Misplaced(whole(part)))))
}

impl Session {
    pub fn record(&self) -> SessionRecord {
        let Texts { scope, variables, abbreviations } = (*self.setting.texts).clone();
        SessionRecord {
            version: VERSION,
            program: self.program().sources().map(Located::from).collect(),
            tactics: self.tactic_files.iter().map(|text| Located::from(&**text)).collect(),
            proofs: self.entries().map(Entry::record).collect(),
            scope,
            variables,
            abbreviations,
            states: self.states.clone(),
            sheet: self.sheet.as_deref().unwrap_or_default().into(),
        }
    }

    /// The program and the tactics of a record, without its proofs.
    pub fn ground_of(program: &[Located], tactics: &[Located]) -> Rejected<Session> {
        let mut session = Session::default();
        for source in program {
            session.declare_anyway(&source.text).map_err(at(source))?;
        }
        for file in tactics {
            session.load_tactics(&file.text).map_err(at(file))?;
        }
        Ok(session)
    }

    pub fn replay(record: &SessionRecord) -> Rejected<Replay> {
        let mut session = Session::ground_of(&record.program, &record.tactics)?;
        let mut proofs = Vec::new();
        let mut rejected = IndexSet::default();
        for proof in &record.proofs {
            let mut outcome = session.replay_proof(proof);
            if let Err(rejection) = &mut outcome {
                if let Problem::Refused(refusal) = &rejection.problem
                    && let Refusal::Unknown { name, .. } = **refusal
                    && rejected.contains(name.as_str())
                {
                    rejection.problem = Problem::CitesRejected(name);
                }
                rejected.insert(proof.name.text.as_str());
            }
            proofs.push(Replayed { name: proof.name.clone(), outcome });
        }
        // A routine's proof may have waited for that of another.
        for entry in proofs.iter_mut().filter_map(|replayed| replayed.outcome.as_mut().ok()) {
            if let Some(now) = session.entry(entry.proof.name).filter(|_| entry.is_waiting()) {
                *entry = now.clone();
            }
        }
        session.restore_setting(record)?;
        if session.current.is_none()
            && let Some(entry) = session.aside.pop()
        {
            session.take_up(std::rc::Rc::unwrap_or_clone(entry));
        }
        session.sheet = Some(record.sheet.text.as_str()).filter(|s| !s.is_empty()).map(Into::into);
        session.states = record.states.clone();
        session.manual = session.current().is_some_and(|entry| entry.proof.manual);
        Ok(Replay { session, proofs })
    }

    /// Takes up the scope in which the record's author stopped.
    pub fn restore_setting(&mut self, record: &SessionRecord) -> Rejected<()> {
        let SessionRecord { scope, variables, abbreviations, .. } = record;
        let program = self.program().clone();
        self.setting = self.setting_of(&Texts::of(scope, variables, abbreviations))?.over(&program);
        Ok(())
    }

    /// If it is rejected, the session is as it was.
    pub fn replay_proof(&mut self, record: &ProofRecord) -> Rejected<Entry> {
        let mut session = self.clone();
        session.open_record(record)?;
        for step in &record.steps {
            session.replay_step(step)?;
        }
        let entry = session.current().or(session.last_finished()).cloned();
        *self = session;
        entry.ok_or_else(|| at(&record.name)(Problem::NoProof))
    }

    fn setting_of(&self, texts: &Texts) -> Rejected<Setting> {
        if *self.setting.texts == *texts {
            return Ok(self.setting.clone());
        }
        let program = if texts.scope.is_empty() { &self.classless } else { self.program() };
        let (setting, faults) = Setting::build(program, texts);
        faults.into_iter().next().map_or(Ok(setting), |(text, error)| Err(at(&text)(error)))
    }

    /// Opens the proof, before its first step.
    pub fn open_record(&mut self, record: &ProofRecord) -> Rejected<()> {
        let name =
            Cursor::new(&record.name.text).only(Qualified::read).map_err(at(&record.name))?;
        self.manual = false;
        self.set_policy(record.policy());
        if record.statement.is_empty() {
            return self.open_contract_record(&name.joined(), record);
        }
        // Only a contract is called `CLASS.routine`.
        let poses = name.feature.is_some() && self.program().routine(&name.joined().text).is_none();
        misplaced(record.inferred.iter().flatten().chain(poses.then_some(&record.name)))?;
        let statement = Cursor::new(&record.statement.text).only(Cursor::expression);
        let statement = statement.map_err(at(&record.statement))?;
        let read = |text: &Located| Cursor::new(&text.text).only(Given::read).map_err(at(text));
        let given = record.hypotheses.iter().map(read).collect::<Rejected<Vec<_>>>()?;
        let mut parts = vec![Stated { text: &record.statement.text, tag: None, expr: &statement }];
        for (text, given) in record.hypotheses.iter().zip(&given) {
            parts.push(Stated { text: &text.text, tag: given.tag.as_ref(), expr: &given.claim });
        }
        let ProofRecord { scope, variables, abbreviations, .. } = record;
        let texts = Texts::of(scope, variables, abbreviations);
        let (program, setting) = (self.program().clone(), self.setting_of(&texts)?);
        self.setting = setting;
        let stated = self.state_goal(Some(&name.joined()), &parts);
        self.setting = self.setting.over(&program);
        stated.map(drop).map_err(|(index, problem)| match index {
            None => at(&record.name)(problem),
            Some(0) => at(&record.statement)(problem),
            Some(index) => at(&record.hypotheses[index - 1])(problem),
        })
    }

    fn open_contract_record(&mut self, name: &Ident, record: &ProofRecord) -> Rejected<()> {
        let routine = self.routine_named(name).map_err(at(&record.name))?;
        let scope = Located::from(routine.to_string());
        if name.text != scope.text {
            let (what, nearest) = (Named::Routine, Some(Name::new(&scope.text)));
            let short =
                Refusal::Unknown { what, name: Name::new(&name.text), span: name.span, nearest };
            return Err(at(&record.name)(Box::new(short)));
        }
        let elsewhere = Some(&record.scope).filter(|own| !own.is_empty() && **own != scope);
        misplaced(record.hypotheses.iter().chain(&record.variables).chain(elsewhere))?;
        let read = |fact: &Located| self.read_fact(routine, &fact.text).map_err(at(fact));
        let loops = record.inferred.iter().map(|facts| facts.iter().map(read).collect());
        let facts = Facts { loops: loops.collect::<Rejected<_>>()?, history: record.from_entry };
        let setting = self.setting_of(&Texts::of(&scope, &[], &record.abbreviations))?;
        let earlier = std::mem::replace(&mut self.setting, setting);
        let is_open = self.unfinished().any(|entry| entry.proof.name.as_str() == scope.text);
        let opened = match is_open {
            true => {
                Err(Box::new(Refusal::NameTaken { name: Name::new(&name.text), span: name.span })
                    .into())
            }
            false => self.prove(name, Some(facts)),
        };
        self.setting = earlier;
        opened.map(drop).map_err(at(&record.name))
    }

    /// A file holds steps of proofs, and no command that could reach outside its proof.
    pub fn replay_step(&mut self, step: &Located) -> Rejected<()> {
        let proof = self.current().map(|entry| entry.proof.clone());
        let taken =
            command::parse(&step.text).map_err(Problem::from).and_then(|command| match command {
                Command::Empty => Ok(()),
                _ if proof.is_none() => Err(Problem::NoProof),
                Command::Change(Change::Step(tactic)) => self.step(&step.text, &tactic).map(drop),
                Command::Change(Change::Let(name, phrase)) => {
                    self.abbreviate(&step.text, &name, &phrase).map(drop)
                }
                Command::Change(Change::Manual(on)) => {
                    self.set_manual(on);
                    Ok(())
                }
                Command::Change(Change::Qed) => self.qed().map(drop),
                _ => Err(Problem::NotAStep(Span { start: 0, end: step.text.len() })),
            });
        taken.map_err(|problem| Box::new(Rejection { at: step.clone(), problem, proof }))
    }
}
