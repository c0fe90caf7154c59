//! The values with which a loop starts, in terms that a user could write.

use super::plan::extras;
use super::{Duty, LoopAt, Origin, Premise, Subject};
use crate::kernel::effects::{Effects, may_change};
use crate::kernel::routines::{Condition, Conditions};
use crate::kernel::substitute;
use crate::prover::auto::lower;
use crate::term::{Component, Expr, IndexSet, Instr, ModelOp, Op, Term, Type, Var, Walk};

/// A larger value would say nothing to a reader.
const READABLE: u32 = 80;
/// How many variables get a fact at one loop.
const VARIABLES: usize = 24;

/// For each loop, guesses `e = value`: for each invariant that is no claim, written or `supplied`
/// for the first loop, and for each variable that is set before the loop and left alone in it.
pub fn starting_values(subject: &Subject, loops: &[LoopAt], supplied: &[Term]) -> Vec<Vec<Term>> {
    let mut found = vec![IndexSet::default(); loops.len()];
    // The condition that `True` holds initially shows the code that leads to the loop.
    let probes = extras(&vec![vec![Term::bool(true)]; loops.len()]);
    let conditions = Conditions::of(subject, &probes, false).ok();
    for condition in conditions.iter().flat_map(Conditions::list) {
        let Duty::Initially { of, invariant } = condition.duty else { continue };
        let parts = loops[of].parts;
        if invariant != parts.invariants.len() {
            continue;
        }
        let code = match condition.claim.expr() {
            Expr::After(code, _) => code,
            _ => Instr::skip(),
        };
        let written = parts.invariants.iter().map(|assertion| assertion.term);
        let invariants = written.chain(supplied.iter().copied().filter(|_| of == 0));
        let effects = Effects::of(code);
        let set = effects.locals.iter().map(Term::var).chain(effects.direct.iter().map(Term::attr));
        let named = |e: &Term| e.variables().iter().all(|var| is_in_scope(subject, *var));
        let kept =
            set.filter(|e| may_change(parts.body, *e).is_none()).take(VARIABLES).filter(named);
        for term in invariants.filter(|term| term.ty() != Type::Boolean).chain(kept) {
            let value = value_after(code, term, condition, subject.instr());
            found[of].extend(value.filter(|value| *value != term).map(|value| term.equals(value)));
        }
    }
    found.into_iter().map(Vec::from_iter).collect()
}

fn is_in_scope(subject: &Subject, var: Var) -> bool {
    Term::succeeds(subject.instr()).mentions(var)
}

fn value_after(code: Instr, term: Term, condition: &Condition, whole: Instr) -> Option<Term> {
    if term.has_old() && condition.origin != Origin::Entry {
        return None;
    }
    let lowered = lower(term.after(code)).ok()?.sides().ok()?.1;
    if lowered.size() > READABLE {
        return None;
    }
    let defaults = condition.given.iter().filter(|given| given.premise == Premise::Default);
    let defaults = defaults.filter_map(|given| match given.term.as_equation()? {
        (local, value) if let Expr::Var(var) = local.expr() => Some((var, value)),
        _ => None,
    });
    let defaults: Vec<_> = defaults.filter(|(var, _)| lowered.mentions(*var)).collect();
    let value = raised(substitute(lowered, &defaults).ok()?)?;
    Some(if condition.origin == Origin::Entry { on_entry(value, whole) } else { value })
}

/// A first-order term in the calculus again, if it reads only maps that nothing was stored in.
fn raised(term: Term) -> Option<Term> {
    let Expr::Op(op, operands) = term.expr() else {
        let is_plain =
            !term.runs() && !matches!(term.expr(), Expr::State(_) | Expr::Quantified(..));
        return is_plain.then_some(term);
    };
    let Op::Model(op) = op else {
        let operands: Option<Vec<_>> = operands.iter().map(|operand| raised(*operand)).collect();
        return Some(tidy(op, &operands?));
    };
    let &[map, start] = operands else { return None };
    let Expr::State(Component::Field(attr)) = map.expr() else { return None };
    let start = raised(start)?;
    match op {
        _ if matches!(start.expr(), Expr::Void(_)) => Term::default_of(term.ty()),
        ModelOp::Select => Some(start.follow(Term::attr(attr))),
        ModelOp::Walk => Some(start.walk(Walk::Integral, attr)),
        _ => None,
    }
}

/// Leaves out the zeros and empty sequences that default values bring in.
fn tidy(op: Op, operands: &[Term]) -> Term {
    let is_nothing = |term: Term| Term::default_of(term.ty()) == Some(term);
    match (op, operands) {
        (Op::Add | Op::Concat, &[nothing, rest]) if is_nothing(nothing) => rest,
        (Op::Add | Op::Sub | Op::Concat, &[rest, nothing]) if is_nothing(nothing) => rest,
        (Op::Mul, &[a, b]) if is_nothing(a) || is_nothing(b) => Term::int(0),
        (Op::Mul, &[one, rest] | &[rest, one]) if one == Term::int(1) => rest,
        (Op::Neg | Op::Reverse, &[nothing]) if is_nothing(nothing) => nothing,
        (Op::Count, &[nothing]) if is_nothing(nothing) => Term::int(0),
        _ => Term::op(op, operands),
    }
}

/// `old term`, with `old` only where `whole` may change something.
fn on_entry(term: Term, whole: Instr) -> Term {
    match term.expr() {
        _ if may_change(whole, term).is_none() => term,
        Expr::Op(op, operands) => {
            Term::op(op, &Vec::from_iter(operands.iter().map(|operand| on_entry(*operand, whole))))
        }
        _ => term.old(),
    }
}
