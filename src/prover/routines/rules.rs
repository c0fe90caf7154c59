//! WHILE and CALL, as a proof by hand uses them.

use super::values::starting_values;
use super::{Plan, Proofs, Subject, loops_of};
use crate::kernel::effects::may_change;
use crate::kernel::routines::{Extra, Promise};
use crate::kernel::{KernelError, Mismatch, Theorem, substitute};
use crate::prover::Budget;
use crate::prover::auto::try_prove;
use crate::stack::deep;
use crate::term::{Expr, Instr, Stmt, Term, Type, Var};

const STEPS: u64 = 1_000_000;

/// The goals for a triple whose first loops have these invariants and variants, besides their own.
/// `known` may say `E = value` for invariants of the first loop that are no claims.
pub fn while_rule(
    triple: &Subject,
    supplied: &[Extra],
    known: &[Term],
) -> Result<Plan, KernelError> {
    let loops = loops_of(triple.instr());
    if loops.len() < supplied.len().max(1) {
        return Err(Mismatch::Shape.into());
    }
    let mut extras = supplied.to_vec();
    extras.resize(loops.len(), Extra::default());
    let mut history = false;
    // An invariant that is no claim helps only once its value is known.
    let values = starting_values(triple, &loops, &extras[0].invariants);
    for (of, (at, extra)) in loops.iter().zip(&mut extras).enumerate() {
        let written = at.parts.invariants.iter().map(|assertion| assertion.term);
        for value in written.chain(extra.invariants.clone()).filter(|e| e.ty() != Type::Boolean) {
            let gives_value = |fact: &&Term| fact.as_equation().is_some_and(|e| e.0 == value);
            match Vec::from_iter(values[of].iter().filter(gives_value)).as_slice() {
                [fact] if of == 0 => extra.invariants.push(**fact),
                _ if let (0, Some(fact)) = (of, known.iter().find(gives_value)) => {
                    extra.invariants.push(*fact)
                }
                _ => history = true,
            }
        }
    }
    Plan::with_extras(triple, &extras, history)
        .or_else(|_| Plan::with_extras(triple, &extras, true))
}

/// `succeeds (call) and (call ; ensure)`, under the call's conditions if its contract is proved,
/// and else under `succeeds (call)`.
pub fn call_rule(instr: Instr, proofs: &Proofs) -> Result<Theorem, KernelError> {
    let Stmt::Call(call) = instr.stmt() else { return Err(Mismatch::Shape.into()) };
    let success = match proofs.contract(call.routine) {
        Some(contract) => contract.admits(instr)?,
        None => Theorem::assume(Term::succeeds(instr))?,
    };
    let promise = Promise::of(instr)?;
    let ensured = promise.theorems.iter().filter_map(|theorem| match theorem.claim().expr() {
        Expr::After(_, clause) => Some(clause),
        _ => None,
    });
    let plain = |clause| {
        let names = promise.names.iter();
        names.fold(clause, |clause, &(name, value)| with_old_value(clause, name, value, instr))
    };
    let Some(ensure) = ensured.map(plain).reduce(Term::and) else { return Ok(success) };
    let claim = success.claim().and(ensure.after(instr));
    let proof = try_prove(&[success.claim()], claim, &proofs.knowledge(), &mut Budget::new(STEPS));
    proof.map_or(Ok(success.clone()), |proof| proof.using(&success))
}

/// A clause that stands under `instr ;`, with what `value` was before `instr` for `name`.
fn with_old_value(clause: Term, name: Var, value: Term, instr: Instr) -> Term {
    let now = if may_change(instr, value).is_some() { value.old() } else { value };
    replaced(clause, name, now, value)
        .unwrap_or_else(|| Term::for_all(name, now.singleton(), clause))
}

/// `name` becomes `before` under `old`, and `now` elsewhere.
fn replaced(term: Term, name: Var, now: Term, before: Term) -> Option<Term> {
    let inner = |term, now| deep(|| replaced(term, name, now, before));
    match term.expr() {
        _ if !term.has_old()
            && let Ok(plain) = substitute(term, &[(name, now)]) =>
        {
            Some(plain)
        }
        _ if term.size() > 200 => substitute(term, &[(name, now)]).ok(),
        Expr::Old(value) => Some(inner(value, before)?.old()),
        // `x.(old e)` is `old x.e`, since `x` stands for the target before the call.
        Expr::Dot(step, tail)
            if step == Term::var(name)
                && let Expr::Old(e) = tail.expr() =>
        {
            Some(inner(step.dot(e), before)?.old())
        }
        Expr::Op(op, operands) => {
            let operands: Option<Vec<_>> = operands.iter().map(|e| inner(*e, now)).collect();
            Some(Term::op(op, &operands?))
        }
        _ => substitute(term, &[(name, now)]).ok(),
    }
}
