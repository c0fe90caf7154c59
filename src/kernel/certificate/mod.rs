//! Checks a propositional refutation.
//!
//! A certificate is a list of clauses that ends in the empty one. Each clause is the denial of the
//! goal, a theorem, part of a connective's truth table, or follows from earlier clauses by unit
//! propagation. The certificate names those clauses in order, so the check needs no search.

mod clause;
#[cfg(test)]
mod tests;

pub use clause::{Literal, clause_of, definition};

use rustc_hash::FxHashMap;

use super::{KernelError, Theorem};
use crate::term::{Term, Type};

/// Where one clause comes from.
#[derive(Clone, Debug)]
pub enum Step {
    /// The goal is false.
    Denial,
    /// The theorem's claim holds. Its hypotheses pass to the result.
    Given(Theorem),
    /// The theorem's claim holds, or one of its hypotheses does not: see [`clause_of`].
    Lemma(Theorem),
    /// This clause of the term's [`definition`].
    Definition(Term, usize),
    /// Were this clause false, these earlier steps would force literals until one of them is false.
    Learnt(Vec<Literal>, Vec<usize>),
}

/// The theorem `goal`, if `steps` end in the empty clause.
pub fn check(goal: Term, steps: &[Step]) -> Result<Theorem, KernelError> {
    if goal.ty() != Type::Boolean {
        return Err(KernelError::IllTyped(goal));
    }
    let mut clauses: Vec<Vec<Literal>> = Vec::with_capacity(steps.len());
    let (mut hypotheses, mut premises) = (Vec::new(), Vec::new());
    for step in steps {
        let clause = match step {
            Step::Denial => Some(vec![!Literal::of(goal)]),
            Step::Given(theorem) => {
                hypotheses.extend(theorem.hypotheses());
                premises.push(theorem);
                Some(vec![Literal::of(theorem.claim())])
            }
            Step::Lemma(theorem) => {
                premises.push(theorem);
                Some(clause_of(theorem.hypotheses(), theorem.claim()))
            }
            Step::Definition(term, index) => definition(*term).into_iter().nth(*index),
            Step::Learnt(clause, hints) => follows(clause, hints, &clauses).then(|| clause.clone()),
        };
        clauses.push(clause.ok_or(KernelError::BadCertificate)?);
    }
    if !clauses.last().is_some_and(Vec::is_empty) {
        return Err(KernelError::BadCertificate);
    }
    Theorem::derive(hypotheses, goal, premises)
}

fn follows(clause: &[Literal], hints: &[usize], earlier: &[Vec<Literal>]) -> bool {
    let mut values = FxHashMap::default();
    values.insert(Term::bool(true), true);
    for literal in clause {
        if values.insert(literal.atom(), !literal.is_positive()) == Some(literal.is_positive()) {
            return true;
        }
    }
    for &hint in hints {
        let Some(hint) = earlier.get(hint) else { return false };
        let mut open = hint.iter().filter(|l| values.get(&l.atom()) != Some(&!l.is_positive()));
        let Some(forced) = open.next() else { return true };
        if open.all(|other| other == forced) {
            values.insert(forced.atom(), forced.is_positive());
        }
    }
    false
}
