//! Proofs of contracts: `prove NAME`, and the callees that such a proof leans on.

use std::rc::Rc;

use super::proofs::Head;
use super::setting::Texts;
use super::{Entry, Event, Located, Problem, ProofRecord, Session, Setting};
use crate::kernel::{KernelError, Theorem};
use crate::prover::Budget;
use crate::prover::auto::{Knowledge, try_prove};
use crate::prover::routines::{
    Contract, Facts, Options, Plan, Subject, called_in, fact_variables, group_of, infer, verify,
};
use crate::prover::solver::tautology;
use crate::syntax::Ident;
use crate::syntax::command::Step;
use crate::tactic::{
    Goal, GoalKind, Hypothesis, Named, Policy, Proof, Refusal, in_reading_order, unknown,
};
use crate::term::check::{LanguageError, Scope, Wanted};
use crate::term::print::Printer;
use crate::term::{Expr, Instr, Name, Part, Routine, RoutineKind, Term};

const AUTO_ALL: &str = "auto all";
const REWORDING_BUDGET: u64 = 1_000_000;
const OPTIONS: Options = Options { proposals: Some(crate::alias::proposals) };

/// The goals of a contract, and the facts from which they were made.
pub struct Planned {
    pub routine: Routine,
    pub facts: Facts,
    pub plan: Plan,
}

/// The facts as a file holds them.
pub(super) fn texts_of(facts: &Facts) -> Vec<Vec<Located>> {
    let printer = Printer::default().with_limit(usize::MAX);
    let printed = |facts: &Vec<Term>| facts.iter().map(|f| printer.term(*f).into()).collect();
    facts.loops.iter().map(printed).collect()
}

pub(super) fn name_of(routine: Routine) -> Name {
    Name::new(&routine.to_string())
}

impl ProofRecord {
    /// Whether it is a contract that `auto` proved alone.
    pub fn is_automatic(&self) -> bool {
        self.statement.is_empty() && self.steps.iter().map(|step| &step.text).eq([AUTO_ALL, "qed"])
    }
}

impl Session {
    /// The class may be left out if only one has such a routine.
    pub fn routine_named(&self, name: &Ident) -> Result<Routine, Problem> {
        let program = self.program();
        let mut bare = program.routines().filter(|r| r.signature().name.as_str() == name.text);
        let only = || bare.next().filter(|_| bare.next().is_none());
        let all = program.routines().map(name_of);
        program.routine(&name.text).or_else(only).ok_or_else(|| {
            let both = all.chain(program.routines().map(|routine| routine.signature().name));
            unknown(Named::Routine, name, both).into()
        })
    }

    /// `prove NAME`. It infers the facts at the loops, unless they are given.
    pub(super) fn prove(&mut self, ident: &Ident, facts: Option<Facts>) -> Result<Event, Problem> {
        let routine = self.routine_named(ident)?;
        let name = name_of(routine);
        if self.unfinished().any(|entry| entry.proof.name == name && entry.is_contract()) {
            return self.resume(Some(Ident { text: name.to_string(), ..ident.clone() }));
        }
        // What `auto` proved alone, a user may prove again by hand.
        if let Some(entry) = self.entry(name).filter(|entry| !entry.record().is_automatic()) {
            return Err(match entry.is_contract() {
                true => Problem::ProvedAlready(name),
                false => Box::new(Refusal::NameTaken { name, span: ident.span }).into(),
            });
        }
        self.supply_callees(routine)?;
        let facts = facts
            .or_else(|| self.facts_on_record(routine))
            .map_or_else(|| self.inferred(routine), Ok)?;
        self.open_contract(routine, facts)
    }

    /// The facts at a routine's loops: those of its proof, or else newly inferred ones.
    pub fn facts_of(&self, routine: Routine) -> Result<Facts, Problem> {
        if let Some(facts) = self.facts_on_record(routine) {
            return Ok(facts);
        }
        let mut scratch = self.clone();
        scratch.supply_callees(routine)?;
        scratch.inferred(routine)
    }

    fn facts_on_record(&self, routine: Routine) -> Option<Facts> {
        Some(self.entry(name_of(routine))?.planned()?.facts.clone())
    }

    /// With the contracts that are proved so far.
    fn inferred(&self, routine: Routine) -> Result<Facts, Problem> {
        let facts = infer(&Subject::Routine(routine), self.library.proofs(), &OPTIONS)?;
        Ok(self.read_back(routine, facts))
    }

    /// The facts as a replay will read them from their text.
    fn read_back(&self, routine: Routine, facts: Facts) -> Facts {
        let read = |text: &Located| self.read_fact(routine, &text.text).ok();
        let loops =
            texts_of(&facts).into_iter().map(|texts| texts.iter().filter_map(read).collect());
        Facts { loops: loops.collect(), ..facts }
    }

    fn supply_callees(&mut self, routine: Routine) -> Result<(), Problem> {
        let (own, called) = (group_of(routine), called_in(&Subject::Routine(routine).texts()));
        self.supply(called.into_iter().filter(|callee| !own.contains(callee)))
    }

    fn open_contract(&mut self, routine: Routine, facts: Facts) -> Result<Event, Problem> {
        let name = name_of(routine);
        // Abbreviations carry over as far as they fit the routine's own names.
        let texts = Texts::of(&name.as_str().into(), &[], &self.setting.texts.abbreviations);
        let setting = Setting::build(self.program(), &texts).0;
        let plan = Plan::new(Subject::Routine(routine), &facts)?;
        let variables = plan.variables.iter().map(|(var, _)| *var).chain(fact_variables(routine));
        let variables: Rc<[_]> = variables.collect();
        let goals = in_reading_order(&plan.goals).into_iter().map(|index| &plan.goals[index]);
        let goals = goals.map(|goal| Goal {
            name: goal.name,
            kind: GoalKind::Claim,
            term: goal.claim,
            hypotheses: goal
                .hypotheses
                .iter()
                .map(|h| Hypothesis { name: h.name, term: h.term.plainly() })
                .collect(),
            variables: variables.clone(),
        });
        let proof = Proof::new(name, setting.scope, goals.collect());
        let planned = Planned { routine, facts, plan };
        Ok(self.open(proof, Head::of_contract(setting.texts, planned), Vec::new()))
    }

    pub(super) fn read_fact(&self, routine: Routine, text: &str) -> Result<Term, LanguageError> {
        let scope = Scope::of_routine(self.program(), routine).with_extras(fact_variables(routine));
        let written = crate::syntax::Cursor::new(text).only(crate::syntax::Cursor::expression)?;
        scope.term(&written, Wanted::ANY.with_free_old())
    }

    /// Has `auto` prove the contracts that `claims` need in order to say that a call succeeds.
    pub(super) fn supply_for(&mut self, claims: &[Term]) -> Result<(), Problem> {
        let mut successes = Vec::new();
        Part::Term(Term::all_of(claims.iter().map(|claim| claim.equals(*claim)))).visit(|part| {
            let Part::Term(term) = part else { return false };
            successes.extend(matches!(term.expr(), Expr::Succeeds(_)).then_some(term));
            term.runs()
        });
        self.supply(called_in(&successes))
    }

    /// Those that are proved join the session, so that a replay need not infer their facts.
    fn supply(&mut self, callees: impl IntoIterator<Item = Routine>) -> Result<(), Problem> {
        let lacks = |session: &Session, routine: Routine| {
            session.library.proofs().contract(routine).is_none()
                && session.entry(name_of(routine)).is_none()
        };
        for callee in callees {
            if !lacks(self, callee) {
                continue;
            }
            let mut found = self.library.proofs().clone();
            verify(&[callee], &mut found, &OPTIONS, &mut |_, _| ())?;
            if self.program().source_of(callee).is_none() {
                // A setter that a goal declared by using it has no text to keep.
                self.library.update_proofs(|proofs| *proofs = found);
                continue;
            }
            for (routine, verdict) in found.verdicts() {
                if let Some(facts) = verdict.facts().filter(|_| lacks(self, routine)) {
                    // Without it, the proof that needs it says so.
                    let _ = self.keep(routine, facts.clone());
                }
            }
        }
        Ok(())
    }

    /// Adds a proof of the contract by `auto` alone. If that fails, the session is as it was.
    pub fn keep(&mut self, routine: Routine, facts: Facts) -> Result<(), Problem> {
        let mut session = Session { current: None, manual: false, ..self.clone() };
        session.library.policy = Policy::default();
        session.setting = Setting { scope: self.setting.scope.clone(), texts: Rc::default() };
        let facts = self.read_back(routine, facts);
        session.open_contract(routine, facts)?;
        session.step(AUTO_ALL, &Step::AutoAll)?;
        session.qed()?;
        session.library.policy = self.library.policy.clone();
        let (setting, current) = (self.setting.clone(), self.current.take());
        *self = Session { setting, current, manual: self.manual, ..session };
        Ok(())
    }

    /// Files a proof whose goals have these theorems. Routines that call each other wait for the
    /// last of their proofs, and then all become lemmas.
    pub(super) fn finish_contract(
        &mut self,
        entry: Entry,
        planned: &Planned,
        theorems: &[Theorem],
    ) -> Result<(), Problem> {
        let proofs = self.library.proofs();
        if let Some(callee) =
            planned.plan.callees().into_iter().find(|c| proofs.contract(*c).is_none())
        {
            return Err(Box::new(Refusal::UnprovedContract(callee)).into());
        }
        let derivation = planned.plan.assemble(&planned.as_planned(theorems)?, proofs)?;
        let contracts = match planned.routine.signature().kind {
            // Nothing calls a theorem.
            RoutineKind::Theorem => Contract::of_group(&[derivation])?,
            RoutineKind::Feature => self.library.update_proofs(|proofs| proofs.accept(derivation)),
        };
        self.file(entry);
        for contract in contracts {
            let Some(&index) = self.by_name.get(&name_of(contract.routine())) else { continue };
            let Some(entry) = self.finished.get_mut(index) else { continue };
            let (hypotheses, theorem) = statement(&contract)?;
            let lemma = Rc::new(entry.proof.lemma(hypotheses, theorem));
            entry.lemma = Some(lemma.clone());
            self.library.add_lemma(lemma);
        }
        Ok(())
    }

    /// Whether a later proof by hand has taken the place of this one.
    pub(super) fn is_superseded(&self, index: usize, entry: &Entry) -> bool {
        self.by_name.get(&entry.proof.name) != Some(&index)
    }
}

impl Planned {
    /// The theorems of the goals, in the order and the very words of the plan.
    fn as_planned(&self, theorems: &[Theorem]) -> Result<Vec<Theorem>, KernelError> {
        let mut numbered: Vec<_> =
            in_reading_order(&self.plan.goals).into_iter().zip(theorems).collect();
        numbered.sort_by_key(|(index, _)| *index);
        let reworded = |(index, theorem): (usize, &Theorem)| {
            let mut given = self.plan.goals[index].given();
            given.retain(|h| h.plainly() != *h && theorem.hypotheses().contains(&h.plainly()));
            given.into_iter().try_fold(theorem.clone(), |theorem, h| {
                let budget = &mut Budget::new(REWORDING_BUDGET);
                let plain = try_prove(&[h], h.plainly(), &Knowledge::default(), budget);
                theorem.using(&plain.map_err(|_| KernelError::BadCertificate)?)
            })
        };
        numbered.into_iter().map(reworded).collect()
    }

    /// The routines that call this one and that it calls.
    pub fn partners(&self) -> impl Iterator<Item = Routine> {
        group_of(self.routine).into_iter().skip(1)
    }
}

/// A contract as a lemma.
fn statement(contract: &Contract) -> Result<(Rc<[Hypothesis]>, Theorem), KernelError> {
    let (subject, theorems) = (Subject::Routine(contract.routine()), contract.theorems()?);
    let says_nothing = Term::succeeds(Instr::skip());
    let claims = theorems.iter().map(Theorem::claim).filter(|claim| *claim != says_nothing);
    let whole = tautology(&theorems, Term::all_of(claims)).ok_or(KernelError::BadCertificate)?;
    // The lemma rests on all that the contract does, also where it has no clause.
    let whole = whole.discharge(theorems[0].claim())?.applied_to(&theorems[0])?;
    let named = subject.pre().into_iter().zip(1..);
    let named =
        named.map(|(given, n)| Hypothesis { name: Name::new(&format!("h{n}")), term: given.term });
    Ok((named.collect(), whole))
}
