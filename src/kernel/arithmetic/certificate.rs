//! Constraints on polynomials, and the steps from some to another.

use super::{Monomial, Polynomial, Ring};
use crate::eval::Integer;
use crate::kernel::{KernelError, Theorem};
use crate::term::{Expr, Op, Term, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Zero,
    NonZero,
    NonNegative,
}

impl Relation {
    pub fn admits(self, value: &Integer) -> bool {
        match self {
            Relation::Zero => *value == Integer::ZERO,
            Relation::NonZero => *value != Integer::ZERO,
            Relation::NonNegative => *value >= Integer::ZERO,
        }
    }

    pub fn of(self, polynomial: Polynomial) -> Constraint {
        Constraint { polynomial, relation: self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub polynomial: Polynomial,
    pub relation: Relation,
}

impl Constraint {
    /// Whether it holds, if it has no unknowns.
    pub fn truth(&self) -> Option<bool> {
        self.polynomial.as_constant().map(|value| self.relation.admits(&value))
    }

    /// The same over the integers, with no common divisor left.
    pub fn rounded(&self) -> Constraint {
        let divisor = self.polynomial.common_divisor();
        let rest = self.polynomial.coefficient(Monomial::ONE).remainder(&divisor);
        self.relation.of(if self.relation == Relation::NonNegative || rest == Integer::ZERO {
            self.polynomial.divided(&divisor)
        } else {
            // The polynomial is never zero, and nor is this rest.
            Polynomial::of(Monomial::ONE, rest)
        })
    }

    /// What follows about `a * self + b * other`, if anything.
    pub fn combined(&self, a: &Integer, other: &Constraint, b: &Integer) -> Option<Constraint> {
        let scaled = |relation: Relation, factor| relation.admits(factor).then_some(relation);
        let relation = match (self.relation, other.relation) {
            (Relation::Zero, Relation::Zero) => Relation::Zero,
            (relation, Relation::Zero) => scaled(relation, a)?,
            (Relation::NonNegative, Relation::NonNegative) => {
                scaled(self.relation, a).and(scaled(other.relation, b))?
            }
            _ => return None,
        };
        Some(relation.of(self.polynomial.combined(a, &other.polynomial, b)))
    }
}

/// The place of an earlier step in a certificate.
pub type Line = usize;

#[derive(Clone, Debug)]
pub enum Step {
    /// The comparison has this truth value. It becomes a hypothesis.
    Given(Term, bool),
    /// See [`Constraint::combined`].
    Sum(Integer, Line, Integer, Line),
    /// See [`Constraint::rounded`].
    Round(Line),
    /// From `p = 0`, `p * q = 0`.
    Multiple(Line, Polynomial),
    /// From `p >= 0` and `q >= 0`, `p * q >= 0`.
    Product(Line, Line),
    /// `p * p >= 0`.
    Square(Polynomial),
    /// From `p >= 0` and `p /= 0` or `-p /= 0`, `p - 1 >= 0`.
    Strict(Line, Line),
    /// From `p >= 0` and `-p >= 0`, `p = 0`.
    Tight(Line, Line),
}

impl Ring {
    /// What it means for a comparison of integers to have this truth value.
    pub fn constraint(&mut self, atom: Term, holds: bool) -> Option<Constraint> {
        let Expr::Op(op, &[left, right]) = atom.expr() else { return None };
        if left.ty() != Type::Integer || right.ty() != Type::Integer {
            return None;
        }
        let (relation, larger, smaller, gap) = match (op, holds) {
            (Op::Eq, true) | (Op::Ne, false) => (Relation::Zero, left, right, 0),
            (Op::Eq, false) | (Op::Ne, true) => (Relation::NonZero, left, right, 0),
            (Op::Ge, true) | (Op::Lt, false) => (Relation::NonNegative, left, right, 0),
            (Op::Gt, true) | (Op::Le, false) => (Relation::NonNegative, left, right, 1),
            (Op::Le, true) | (Op::Gt, false) => (Relation::NonNegative, right, left, 0),
            (Op::Lt, true) | (Op::Ge, false) => (Relation::NonNegative, right, left, 1),
            _ => return None,
        };
        let difference = self.form(larger).combined(&1.into(), &self.form(smaller), &(-1).into());
        Some(relation.of(difference.shifted((-gap).into())))
    }

    /// The equation of a comparison with `True` or `False`, if its sides differ by a constant.
    pub fn decide(&mut self, atom: Term) -> Result<Theorem, KernelError> {
        let truth = self.constraint(atom, true).and_then(|constraint| constraint.truth());
        Theorem::derive([], atom.equals(Term::bool(truth.ok_or(KernelError::BadCertificate)?)), [])
    }

    /// `False`, under the comparisons that the steps take as given.
    pub fn refute(&mut self, steps: &[Step]) -> Result<Theorem, KernelError> {
        let mut lines = Vec::with_capacity(steps.len());
        for step in steps {
            lines.push(self.conclusion(step, &lines).ok_or(KernelError::BadCertificate)?);
        }
        if lines.last().and_then(Constraint::truth) != Some(false) {
            return Err(KernelError::BadCertificate);
        }
        let given = steps.iter().filter_map(|step| match *step {
            Step::Given(atom, holds) => Some(if holds { atom } else { atom.negated() }),
            _ => None,
        });
        Theorem::derive(given, Term::bool(false), [])
    }

    pub(super) fn conclusion(&mut self, step: &Step, lines: &[Constraint]) -> Option<Constraint> {
        use Relation::{NonNegative, NonZero, Zero};
        let premise = |line: Line, relation| {
            lines.get(line).filter(|found| found.relation == relation).map(|c| &c.polynomial)
        };
        match *step {
            Step::Given(atom, holds) => self.constraint(atom, holds),
            Step::Sum(ref a, p, ref b, q) => lines.get(p)?.combined(a, lines.get(q)?, b),
            Step::Round(p) => Some(lines.get(p)?.rounded()),
            Step::Multiple(p, ref q) => Some(Zero.of(self.product(premise(p, Zero)?, q)?)),
            Step::Product(p, q) => {
                let (p, q) = (premise(p, NonNegative)?, premise(q, NonNegative)?);
                Some(NonNegative.of(self.product(p, q)?))
            }
            Step::Square(ref p) => Some(NonNegative.of(self.product(p, p)?)),
            Step::Strict(p, q) => {
                let (p, q) = (premise(p, NonNegative)?, premise(q, NonZero)?);
                (p == q || *p == q.negated()).then(|| NonNegative.of(p.shifted((-1).into())))
            }
            Step::Tight(p, q) => {
                let (p, q) = (premise(p, NonNegative)?, premise(q, NonNegative)?);
                (*p == q.negated()).then(|| Zero.of(p.clone()))
            }
        }
    }
}
