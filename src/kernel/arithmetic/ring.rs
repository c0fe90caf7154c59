//! The normal form of integer terms.

use rustc_hash::FxHashMap;

use super::{Monomial, Polynomial};
use crate::eval::Integer;
use crate::stack::deep;
use crate::term::{Expr, IndexMap, IndexSet, Op, Term};

// A product beyond one of these limits is not multiplied out, and counts as an unknown.
const MOST_PARTS: usize = 1024;
const MOST_FACTORS: usize = 32;
const MOST_BITS: u64 = 1 << 15;

/// Keeping the form of each prefix of a longer sum would take quadratic space.
const SHORT_SUM: usize = 16;

#[derive(Debug, PartialEq, Eq, Hash)]
enum Meaning {
    Unknown(Term),
    /// Of unknowns, in ascending order, and never of just one.
    Product(Vec<Monomial>),
}

/// Gives monomials their meaning, and remembers normal forms.
#[derive(Debug)]
pub struct Ring {
    monomials: IndexSet<Meaning>,
    forms: FxHashMap<Term, Polynomial>,
    work: usize,
}

impl Default for Ring {
    fn default() -> Ring {
        let monomials = IndexSet::from_iter([Meaning::Product(Vec::new())]);
        Ring { monomials, forms: FxHashMap::default(), work: 0 }
    }
}

impl Ring {
    /// How many parts of polynomials it has made since it was last asked.
    pub fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }

    pub fn unknown(&self, monomial: Monomial) -> Option<Term> {
        match self.monomials.get_index(monomial.0)? {
            Meaning::Unknown(term) => Some(*term),
            Meaning::Product(_) => None,
        }
    }

    pub fn factors<'a>(&'a self, monomial: &'a Monomial) -> &'a [Monomial] {
        match self.monomials.get_index(monomial.0) {
            Some(Meaning::Product(factors)) => factors,
            _ => std::slice::from_ref(monomial),
        }
    }

    /// The product of some unknowns.
    pub fn monomial(&mut self, mut factors: Vec<Monomial>) -> Monomial {
        factors.sort_unstable();
        match factors[..] {
            [only] => only,
            _ => Monomial(self.monomials.insert_full(Meaning::Product(factors)).0),
        }
    }

    /// `None` if it would be too large.
    pub fn product(&mut self, left: &Polynomial, right: &Polynomial) -> Option<Polynomial> {
        let sizes = [left.parts().len(), right.parts().len()];
        if !sizes.contains(&1) && sizes[0].saturating_mul(sizes[1]) > MOST_PARTS {
            return None;
        }
        let mut parts = Vec::new();
        for (first, a) in left.parts() {
            for (second, b) in right.parts() {
                let factors = [self.factors(first), self.factors(second)].concat();
                if factors.len() > MOST_FACTORS || is_huge(a) || is_huge(b) {
                    return None;
                }
                self.work += 1;
                parts.push((self.monomial(factors), a.times(b)));
            }
        }
        Some(Polynomial::new(parts))
    }

    /// The polynomial that has the value of the integer `term`.
    pub fn form(&mut self, term: Term) -> Polynomial {
        // How often each long sum counts, handed down from the whole to its operands.
        let mut long = IndexMap::default();
        self.prepare(term, &mut long);
        let Some(whole) = long.get_mut(&term) else { return self.forms[&term].clone() };
        *whole = Integer::from(1);
        let mut parts = Vec::new();
        while let Some((sum, times)) = long.pop() {
            for (factor, operand) in summands(sum) {
                let factor = factor.times(&times);
                match long.get_mut(&operand) {
                    Some(total) => *total = total.plus(&factor),
                    None => parts.extend(self.forms[&operand].scaled(&factor)),
                }
            }
        }
        self.work += parts.len();
        self.forms.entry(term).or_insert(Polynomial::new(parts)).clone()
    }

    /// Finds the form of `term`, or else lists it in `long`, after its operands.
    fn prepare(&mut self, term: Term, long: &mut IndexMap<Term, Integer>) {
        if self.forms.contains_key(&term) || long.contains_key(&term) {
            return;
        }
        let summands = summands(term);
        for (_, operand) in &summands {
            deep(|| self.prepare(*operand, long));
        }
        let mut parts = Vec::new();
        for (factor, operand) in &summands {
            match self.forms.get(operand).filter(|form| form.parts().len() <= SHORT_SUM) {
                Some(form) => parts.extend(form.scaled(factor)),
                None => return drop(long.insert(term, Integer::ZERO)),
            }
        }
        let form =
            if summands.is_empty() { deep(|| self.no_sum(term)) } else { Polynomial::new(parts) };
        self.work += 1 + form.parts().len();
        self.forms.insert(term, form);
    }

    fn no_sum(&mut self, term: Term) -> Polynomial {
        let number = |value| Polynomial::of(Monomial::ONE, value);
        let form = match term.expr() {
            Expr::Int(value) => Some(number(value.into())),
            Expr::Op(op @ (Op::Mul | Op::Div | Op::Mod), &[left, right]) => {
                let (left, right) = (self.form(left), self.form(right));
                match (op, left.as_constant().zip(right.as_constant())) {
                    (Op::Mul, _) => self.product(&left, &right),
                    (Op::Div, numbers) => numbers.map(|(n, d)| number(n.quotient(&d))),
                    (_, numbers) => numbers.map(|(n, d)| number(n.remainder(&d))),
                }
            }
            _ => None,
        };
        form.unwrap_or_else(|| {
            let (index, _) = self.monomials.insert_full(Meaning::Unknown(term));
            Polynomial::of(Monomial(index), Integer::from(1))
        })
    }
}

/// `term` as a sum of multiples of its operands; nothing if it is no such sum.
fn summands(term: Term) -> Vec<(Integer, Term)> {
    match term.expr() {
        Expr::Op(Op::Add, &[left, right]) => vec![(1.into(), left), (1.into(), right)],
        Expr::Op(Op::Sub, &[left, right]) => vec![(1.into(), left), ((-1).into(), right)],
        Expr::Op(Op::Neg, &[operand]) => vec![((-1).into(), operand)],
        Expr::Op(Op::Mul, &[left, right]) => match (left.expr(), right.expr()) {
            (Expr::Int(factor), _) => vec![(factor.into(), right)],
            (_, Expr::Int(factor)) => vec![(factor.into(), left)],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}

/// Whether a number is too long to multiply by: squaring soon fills any memory.
pub fn is_huge(number: &Integer) -> bool {
    number.to_i64().is_none() && number.to_big().bits() > MOST_BITS
}
