//! What `auto` knows beyond the laws: proved functions, and theorems about loops and calls.

use std::rc::Rc;

use super::{Answer, Reason, prove};
use crate::kernel::Theorem;
use crate::kernel::functions::{self, Definition, Malformed};
use crate::prover::Budget;
use crate::prover::refute::Counterexample;
use crate::stack::deep;
use crate::term::{Function, IndexMap, Instr, Term};

/// A source of theorems about the instructions that `auto` does not take apart.
pub trait Summaries {
    /// Theorems that are stated just before `instr`. `read` holds the locals and parts of the state
    /// whose value after it matters; it is asked again when they grow.
    ///
    /// A hypothesis `v = e` for a bound variable `v` only names a value. Any other bound variable
    /// that is a reference, and that `instr` does not mention, is tried at the goal's own terms.
    fn about(&self, instr: Instr, read: &[Term]) -> Vec<Theorem>;
}

#[derive(Clone, Default)]
pub struct Knowledge {
    functions: Rc<IndexMap<Function, Known>>,
    summaries: Option<Rc<dyn Summaries>>,
}

#[derive(Clone)]
pub(super) struct Known {
    pub definition: Definition,
    pub is_recursive: bool,
}

/// Why a function cannot be used.
#[derive(Clone, Debug)]
pub enum Undefinable {
    Malformed(Malformed),
    /// It calls this function, which cannot be used.
    Calls(Function),
    /// For these values of the parameters, a recursive call does not descend.
    Refuted {
        obligation: Term,
        counterexample: Box<Counterexample>,
    },
    Unknown {
        obligation: Term,
        reason: Reason,
    },
}

impl Knowledge {
    pub fn with_summaries(&self, summaries: Rc<dyn Summaries>) -> Knowledge {
        Knowledge { functions: self.functions.clone(), summaries: Some(summaries) }
    }

    /// Proves that `function` and all that it calls are well defined.
    pub fn define(&mut self, function: Function, budget: &mut Budget) -> Result<(), Undefinable> {
        if self.functions.contains_key(&function) {
            return Ok(());
        }
        let obligations = functions::obligations(function).map_err(Undefinable::Malformed)?;
        let cycle: Vec<Function> = obligations.iter().map(|(member, _)| *member).collect();
        let members = if cycle.is_empty() { vec![function] } else { cycle.clone() };
        for member in &members {
            let callees = functions::applied_in(member.body().value);
            for callee in callees.into_iter().filter(|callee| !cycle.contains(callee)) {
                deep(|| self.define(callee, budget)).or(Err(Undefinable::Calls(callee)))?;
            }
        }
        let mut proofs = IndexMap::default();
        for (function, obligation) in obligations {
            proofs.insert(function, self.descent(obligation, budget)?);
        }
        for member in members {
            let own: Vec<Theorem> =
                functions::cycle_of(member).iter().map(|other| proofs[other].clone()).collect();
            let definition = Definition::new(member, &own).map_err(|error| {
                let obligation = Term::all_of(own.iter().map(Theorem::claim));
                Undefinable::Unknown { obligation, reason: error.into() }
            })?;
            let known = Known { definition, is_recursive: !cycle.is_empty() };
            Rc::make_mut(&mut self.functions).insert(member, known);
        }
        Ok(())
    }

    fn descent(&self, obligation: Term, budget: &mut Budget) -> Result<Theorem, Undefinable> {
        let reason = match prove(&[], obligation, self, budget) {
            Answer::Proved(theorem) => return Ok(theorem),
            Answer::Refuted(counterexample) => {
                let counterexample = Box::new(counterexample);
                return Err(Undefinable::Refuted { obligation, counterexample });
            }
            Answer::Unknown(reason) => reason,
            Answer::Interrupted => Reason::Interrupted,
        };
        Err(Undefinable::Unknown { obligation, reason })
    }

    /// `f (parameters) = body`, once [`Knowledge::define`] has proved it.
    pub fn definition(&self, function: Function) -> Option<Theorem> {
        Some(self.function(function)?.definition.equation().clone())
    }

    pub(super) fn function(&self, function: Function) -> Option<&Known> {
        self.functions.get(&function)
    }

    pub(super) fn about(&self, instr: Instr, read: &[Term]) -> Vec<Theorem> {
        self.summaries.as_ref().map_or_else(Vec::new, |summaries| summaries.about(instr, read))
    }
}
