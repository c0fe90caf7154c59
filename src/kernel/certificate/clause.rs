//! Boolean terms, read as literals and clauses.

use std::ops::Not;

use rustc_hash::FxHashSet;

use crate::term::{Expr, Op, Term, Type};

/// A boolean term or its negation. `a = b`, `b = a` and `a /= b` share one atom, and so do `True`
/// and `False`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    atom: Term,
    positive: bool,
}

impl Literal {
    pub fn of(term: Term) -> Literal {
        let (mut atom, mut positive) = (term, true);
        while let Expr::Op(Op::Not, &[inner]) = atom.expr() {
            (atom, positive) = (inner, !positive);
        }
        match atom.expr() {
            Expr::Bool(false) => Literal { atom: Term::bool(true), positive: !positive },
            Expr::Op(op @ (Op::Eq | Op::Ne), &[a, b]) => {
                let (a, b) = if a.fingerprint() <= b.fingerprint() { (a, b) } else { (b, a) };
                Literal { atom: a.equals(b), positive: positive == (op == Op::Eq) }
            }
            _ => Literal { atom, positive },
        }
    }

    pub fn atom(self) -> Term {
        self.atom
    }

    pub fn is_positive(self) -> bool {
        self.positive
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal { positive: !self.positive, ..self }
    }
}

/// The clauses that tie a connective to its operands; none for any other term.
pub fn definition(term: Term) -> Vec<Vec<Literal>> {
    let Expr::Op(op @ (Op::And | Op::Or | Op::Implies | Op::Eq | Op::If), operands) = term.expr()
    else {
        return Vec::new();
    };
    if term.ty() != Type::Boolean || operands.iter().any(|operand| operand.ty() != Type::Boolean) {
        return Vec::new();
    }
    let both = |g: Literal, a: Literal, b: Literal| vec![vec![!g, a], vec![!g, b], vec![g, !a, !b]];
    let choice = |g: Literal, c: Literal, a: Literal, b: Literal| {
        vec![vec![!g, !c, a], vec![g, !c, !a], vec![!g, c, b], vec![g, c, !b]]
    };
    let (whole, part) = (Literal::of(term), |index: usize| Literal::of(operands[index]));
    match op {
        Op::And => both(whole, part(0), part(1)),
        Op::Or => both(!whole, !part(0), !part(1)),
        Op::Implies => both(!whole, part(0), !part(1)),
        Op::Eq => choice(whole, part(0), part(1), !part(1)),
        _ => choice(whole, part(0), part(1), part(2)),
    }
}

/// The clause that says `claim` holds if `hypotheses` do, with nested disjunctions opened.
pub fn clause_of(hypotheses: &[Term], claim: Term) -> Vec<Literal> {
    let mut pending = vec![Literal::of(claim)];
    pending.extend(hypotheses.iter().rev().map(|hypothesis| !Literal::of(*hypothesis)));
    let (mut clause, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(literal) = pending.pop() {
        if !seen.insert(literal) {
            continue;
        }
        let of = Literal::of;
        match (literal.atom.expr(), literal.positive) {
            (Expr::Op(Op::Or, &[a, b]), true) => pending.extend([of(b), of(a)]),
            (Expr::Op(Op::Implies, &[a, b]), true) => pending.extend([of(b), !of(a)]),
            (Expr::Op(Op::And, &[a, b]), false) => pending.extend([!of(b), !of(a)]),
            _ => clause.push(literal),
        }
    }
    clause
}
