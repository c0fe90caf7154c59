//! Tidy forms of integer terms, for goals that people read.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::fact::magnitude;
use super::{is_comparison, is_interpreted};
use crate::eval::Integer;
use crate::kernel::Theorem;
use crate::kernel::arithmetic::{Monomial, Polynomial, Ring};
use crate::stack::deep;
use crate::term::{Expr, Op, Term, Type};

/// The equation of an integer term with its normal form, if that has fewer operators, or of a
/// comparison of numbers with its truth value. The operands of `//` and `\\` stay as they are.
pub fn fold(term: Term) -> Option<Theorem> {
    if is_comparison(term) {
        let is_number = |side: &Term| matches!(side.expr(), Expr::Int(_));
        return term.children().iter().all(is_number).then(|| Ring::default().decide(term).ok())?;
    }
    if term.ty() != Type::Integer || !is_interpreted(term) {
        return None;
    }
    let (mut ring, mut counted) = (Ring::default(), FxHashMap::default());
    let tidy = term_of(&ring.form(term), &ring);
    if operators(tidy, &mut counted) >= operators(term, &mut counted) {
        return None;
    }
    ring.decide(term.equals(tidy)).ok()?.symmetric().ok()?.applied_to(&Theorem::truth()).ok()
}

/// How many arithmetic operators the term shows when it is written out.
fn operators(term: Term, counted: &mut FxHashMap<Term, u64>) -> u64 {
    let (Expr::Op(_, operands), true) = (term.expr(), is_interpreted(term)) else { return 0 };
    if let Some(count) = counted.get(&term) {
        return *count;
    }
    let inner = operands.iter().map(|operand| deep(|| operators(*operand, counted)));
    let count = inner.fold(1, u64::saturating_add);
    counted.insert(term, count);
    count
}

/// Higher degrees first and the constant last, but with no sign in front if that can be helped.
pub fn term_of(polynomial: &Polynomial, ring: &Ring) -> Term {
    let mut parts = polynomial.parts().to_vec();
    parts.sort_by_key(|(monomial, _)| Reverse(ring.factors(monomial).len()));
    if let Some(positive) = parts.iter().position(|(_, c)| *c > Integer::ZERO) {
        parts[..=positive].rotate_right(1);
    }
    let Some(((monomial, coefficient), rest)) = parts.split_first() else { return Term::int(0) };
    rest.iter().fold(multiple(coefficient, *monomial, ring), |sum, (monomial, coefficient)| {
        let op = if *coefficient > Integer::ZERO { Op::Add } else { Op::Sub };
        Term::op(op, &[sum, multiple(&magnitude(coefficient), *monomial, ring)])
    })
}

fn multiple(coefficient: &Integer, monomial: Monomial, ring: &Ring) -> Term {
    let mut factors = ring.factors(&monomial).iter().filter_map(|factor| ring.unknown(*factor));
    let number = Term::int(coefficient.to_big());
    let first = factors.next().map_or(number, |first| match coefficient.to_i64() {
        Some(1) => first,
        Some(-1) => Term::op(Op::Neg, &[first]),
        _ => number.times(first),
    });
    factors.fold(first, Term::times)
}
