//! What is proved about a program so far, and how `auto` gets to know it.

use std::rc::Rc;

use super::{Contract, Derivation, Verdict};
use crate::kernel::laws::calculus::FRAME_BY_MODIFY;
use crate::kernel::routines::{FRAME_BY_TARGET, Promise};
use crate::kernel::{Theorem, effects};
use crate::prover::Budget;
use crate::prover::auto::{Knowledge, Summaries, Undefinable};
use crate::term::{
    Component, Expr, Function, IndexMap, Instr, Name, Routine, Stmt, Term, Type, Var, VarKind, Walk,
};

#[derive(Clone, Default)]
pub struct Proofs {
    functions: Knowledge,
    contracts: Rc<IndexMap<Routine, Contract>>,
    /// Recursive routines that wait for the rest of their group.
    waiting: Rc<IndexMap<Routine, Derivation>>,
    verdicts: Rc<IndexMap<Routine, Verdict>>,
}

impl Proofs {
    pub fn knowledge(&self) -> Knowledge {
        self.functions.with_summaries(Rc::new(Calls(self.contracts.clone())))
    }

    /// Only what is proved of the functions.
    pub fn without_contracts(&self) -> Proofs {
        Proofs { functions: self.functions.clone(), ..Proofs::default() }
    }

    pub fn contract(&self, routine: Routine) -> Option<&Contract> {
        self.contracts.get(&routine)
    }

    /// What [`super::verify`] found.
    pub fn verdict(&self, routine: Routine) -> Option<&Verdict> {
        self.verdicts.get(&routine)
    }

    /// Every verdict, with callees before their callers.
    pub fn verdicts(&self) -> impl Iterator<Item = (Routine, &Verdict)> {
        self.verdicts.iter().map(|(routine, verdict)| (*routine, verdict))
    }

    pub fn define(&mut self, function: Function, budget: &mut Budget) -> Result<(), Undefinable> {
        self.functions.define(function, budget)
    }

    /// The contracts that `derivation` completes: none while a routine of its recursion lacks one.
    pub fn accept(&mut self, derivation: Derivation) -> Vec<Contract> {
        let Some(routine) = derivation.subject().routine() else { return Vec::new() };
        let waiting = Rc::make_mut(&mut self.waiting);
        waiting.insert(routine, derivation);
        let group = group_of(routine);
        let members: Vec<_> = group.iter().filter_map(|r| waiting.get(r).cloned()).collect();
        let contracts = Contract::of_group(&members).unwrap_or_default();
        if group.len() == 1 {
            waiting.swap_remove(&routine);
        }
        let proved = contracts.iter().map(|contract| (contract.routine(), contract.clone()));
        Rc::make_mut(&mut self.contracts).extend(proved);
        contracts
    }

    pub(super) fn record(&mut self, routine: Routine, verdict: Verdict) {
        Rc::make_mut(&mut self.verdicts).insert(routine, verdict);
    }
}

/// The routine, and those that it calls and that call it.
pub fn group_of(routine: Routine) -> Vec<Routine> {
    if !effects::is_recursive(routine) {
        return vec![routine];
    }
    let callees = effects::callees(routine);
    let others = callees.iter().copied().filter(|callee| *callee != routine);
    let others = others.filter(|callee| effects::callees(*callee).contains(&routine));
    [routine].into_iter().chain(others).collect()
}

struct Calls(Rc<IndexMap<Routine, Contract>>);

impl Summaries for Calls {
    fn about(&self, instr: Instr, read: &[Term]) -> Vec<Theorem> {
        let Stmt::Call(call) = instr.stmt() else { return Vec::new() };
        let mut theorems = Promise::of(instr).map_or(Vec::new(), |promise| promise.theorems);
        theorems.extend(self.0.get(&call.routine).and_then(|contract| contract.admits(instr).ok()));
        for read in read.iter().flat_map(|cell| of_any_object(*cell, instr)) {
            let frames = [&FRAME_BY_TARGET, &FRAME_BY_MODIFY].into_iter();
            theorems.extend(frames.filter_map(|law| law.apply(&[read.after(instr)]).ok()));
        }
        theorems
    }
}

/// What can be read of an attribute's map, starting at a bound variable.
fn of_any_object(cell: Term, instr: Instr) -> Vec<Term> {
    let Expr::State(Component::Field(attr)) = cell.expr() else { return Vec::new() };
    let stamp = Term::succeeds(instr).stamp() + 1;
    let any = Var::new(VarKind::Bound, Name::new("any"), Type::Ref(attr.class()), stamp);
    let walks = [Walk::Integral, Walk::Acyclic].into_iter().filter(|_| attr.is_link());
    let walks = walks.map(|walk| Term::var(any).walk(walk, attr));
    [Term::var(any).dot(Term::attr(attr))].into_iter().chain(walks).collect()
}
