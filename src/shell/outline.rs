//! `outline`.

use super::Shell;
use crate::prover::routines::{Facts, Subject, loops_of};
use crate::session::Problem;
use crate::syntax::Ident;
use crate::tactic::{Form, Goal, Note, Proof, Refusal};
use crate::term::check::Scope;
use crate::term::{Expr, Instr, Term};
use crate::view::{Text, Voice};

impl Shell {
    /// Of the routine with this name, or else of the latest proof.
    pub(super) fn outline(&self, name: Option<Ident>) -> Result<Text, Problem> {
        let session = self.session();
        let (scope, subject, facts) = match name {
            Some(name) => {
                let routine = session.routine_named(&name)?;
                let scope = Scope::of_routine(session.program(), routine);
                (scope, Subject::Routine(routine), session.facts_of(routine)?)
            }
            None => {
                let entry =
                    session.current().or(session.last_finished()).ok_or(Problem::NoProof)?;
                let (subject, facts) = match entry.planned() {
                    Some(planned) => (planned.plan.subject().clone(), planned.facts.clone()),
                    None => of_goal(&entry.proof)?,
                };
                (entry.proof.scope.clone(), subject, facts)
            }
        };
        let lines = crate::tactic::outline(&session.library, &scope, &subject, &facts)?;
        Ok(Voice::new(&scope, self.layout).outline(&lines))
    }
}

fn of_goal(proof: &Proof) -> Result<(Subject, Facts), Problem> {
    let found = proof.stated[0].term;
    let wrong_form = Refusal::WrongForm { tactic: "outline", needs: Form::Triple, found };
    let subject = subject_of(&proof.stated[0], proof).ok_or(Box::new(wrong_form))?;
    let facts = supplied(proof, subject.instr());
    Ok((subject, facts))
}

/// A triple, or a claim `i ; j ; Q` read as one.
fn subject_of(goal: &Goal, proof: &Proof) -> Option<Subject> {
    let mut pre: Vec<Term> = goal.hypotheses.iter().map(|hypothesis| hypothesis.term).collect();
    let class = proof.scope.class();
    if let Some((first, instr, post)) = goal.term.as_triple() {
        pre.push(first);
        return Some(Subject::Triple { class, pre, instr, post });
    }
    let (mut code, mut post) = (Vec::new(), goal.term);
    // An `old` belongs to the last `;`, so the code before that is left out of the chain.
    while let Expr::After(instr, inner) = post.expr()
        && (code.is_empty() || !inner.has_old())
    {
        code.extend(instr.statements());
        post = inner;
    }
    let is_claim = post.ty() == crate::term::Type::Boolean && !code.is_empty();
    is_claim.then(|| Subject::Triple { class, pre, instr: Instr::block(code), post })
}

/// The invariants that WHILE was given so far.
fn supplied(proof: &Proof, code: Instr) -> Facts {
    let of_loop = |wanted: Instr| {
        let mut notes = proof.steps().flat_map(|step| &step.notes);
        notes.find_map(|note| match note {
            Note::Supplied(instr, extra) if *instr == wanted => Some(extra.invariants.clone()),
            _ => None,
        })
    };
    let loops = loops_of(code).into_iter().map(|at| of_loop(at.instr).unwrap_or_default());
    Facts { loops: loops.collect(), history: false }
}
