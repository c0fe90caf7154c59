//! CREATE: what a term is worth after `create x`.
//!
//! The kernel knows creation as a change to the heap's model, which only `auto` reads. So the rule
//! guesses the few answers that a new object allows, and has `auto` prove the right one.

use crate::kernel::Theorem;
use crate::prover::Budget;
use crate::prover::auto::{Knowledge, try_prove};
use crate::term::{Expr, Stmt, Term, Type, Walk};

const STEPS: u64 = 200_000;
/// Larger terms are taken apart by DIST first.
const LARGEST: u32 = 12;

/// `term = result`, under what every goal is granted.
pub fn after_creation(term: Term) -> Option<Theorem> {
    let Expr::After(instr, inner) = term.expr() else { return None };
    let Stmt::Create(target) = instr.stmt() else { return None };
    if inner.size() > LARGEST || inner.runs() {
        return None;
    }
    let (new, steps) = (target.term(), inner.steps());
    let is_new = steps.len() > 1 && steps[0] == new;
    let mut guesses = Vec::from_iter((!is_new && !inner.has_old()).then_some(inner));
    match (inner.ty(), steps.last().map(|last| last.expr())) {
        (Type::Boolean, _) => guesses.extend([true, false].map(Term::bool)),
        (_, Some(Expr::Walk(Walk::Integral, _))) if is_new && steps.len() == 2 => {
            guesses.push(new.singleton().after(instr));
        }
        (ty, _) => guesses.extend(Term::default_of(ty).filter(|_| is_new)),
    }
    let proved =
        |guess| try_prove(&[], term.equals(guess), &Knowledge::default(), &mut Budget::new(STEPS));
    guesses.into_iter().find_map(|guess| proved(guess).ok())
}
