//! Constraints that remember how they were derived.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::eval::Integer;
use crate::kernel::Theorem;
use crate::kernel::arithmetic::{Constraint, Line, Monomial, Polynomial, Relation, Ring, Step};
use crate::prover::{Budget, Stop};
use crate::term::Term;

#[derive(Clone, Debug)]
pub struct Fact {
    pub constraint: Constraint,
    pub line: Line,
}

impl Fact {
    pub fn polynomial(&self) -> &Polynomial {
        &self.constraint.polynomial
    }

    pub fn relation(&self) -> Relation {
        self.constraint.relation
    }
}

/// Why work on a set of facts ends early.
pub enum Halt {
    /// This line is false.
    Absurd(Line),
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Halt::Stopped(stop)
    }
}

/// Every step that a search has made. The kernel sees only those that a refutation needs.
pub struct Log<'a> {
    pub ring: &'a mut Ring,
    pub budget: &'a mut Budget,
    steps: Vec<Step>,
}

impl<'a> Log<'a> {
    pub fn new(ring: &'a mut Ring, budget: &'a mut Budget) -> Log<'a> {
        Log { ring, budget, steps: Vec::new() }
    }

    /// Pays for `work`, and for what the ring has done meanwhile.
    pub fn spend(&mut self, work: usize) -> Result<(), Stop> {
        self.budget.spend((work + self.ring.take_work()) as u64)
    }

    pub fn record(&mut self, step: Step, constraint: Constraint) -> Fact {
        self.steps.push(step);
        Fact { constraint, line: self.steps.len() - 1 }
    }

    pub fn given(&mut self, atom: Term, holds: bool) -> Option<Fact> {
        let constraint = self.ring.constraint(atom, holds)?;
        Some(self.record(Step::Given(atom, holds), constraint))
    }

    /// `a * left + b * right`. Only an equation may have a negative factor.
    pub fn sum(&mut self, a: Integer, left: &Fact, b: Integer, right: &Fact) -> Result<Fact, Stop> {
        let polynomial = left.polynomial().combined(&a, right.polynomial(), &b);
        self.spend(2 + polynomial.parts().iter().map(|(_, c)| cost(c)).sum::<usize>())?;
        Ok(self.record(Step::Sum(a, left.line, b, right.line), left.relation().of(polynomial)))
    }

    /// `fact` without its common divisor, or `None` if it is plainly true.
    pub fn rounded(&mut self, mut fact: Fact) -> Result<Option<Fact>, Halt> {
        if fact.polynomial().common_divisor() != Integer::from(1) {
            fact = self.record(Step::Round(fact.line), fact.constraint.rounded());
        }
        match fact.constraint.truth() {
            Some(true) => Ok(None),
            Some(false) => Err(Halt::Absurd(fact.line)),
            None => Ok(Some(fact)),
        }
    }

    pub fn multiple(&mut self, equation: &Fact, factor: Polynomial) -> Option<Fact> {
        let product = self.ring.product(equation.polynomial(), &factor)?;
        Some(self.record(Step::Multiple(equation.line, factor), Relation::Zero.of(product)))
    }

    pub fn product(&mut self, left: &Fact, right: &Fact) -> Option<Fact> {
        let product = self.ring.product(left.polynomial(), right.polynomial())?;
        Some(self.record(Step::Product(left.line, right.line), Relation::NonNegative.of(product)))
    }

    pub fn square(&mut self, root: Polynomial) -> Option<Fact> {
        let square = self.ring.product(&root, &root)?;
        Some(self.record(Step::Square(root), Relation::NonNegative.of(square)))
    }

    /// The kernel's verdict on the steps that lead to the false line `last`.
    pub fn certify(&mut self, last: Line) -> Option<Theorem> {
        let (mut needed, mut pending) = (Vec::new(), BTreeSet::from([last]));
        while let Some(line) = pending.pop_last() {
            let mut step = self.steps[line].clone();
            pending.extend(premises(&mut step).into_iter().map(|premise| *premise));
            needed.push((line, step));
        }
        let (mut places, mut steps) = (FxHashMap::default(), Vec::new());
        for (line, mut step) in needed.into_iter().rev() {
            premises(&mut step).into_iter().for_each(|premise| *premise = places[premise]);
            places.insert(line, steps.len());
            steps.push(step);
        }
        let verdict = self.ring.refute(&steps);
        debug_assert!(verdict.is_ok(), "the search made a wrong step");
        verdict.ok()
    }
}

fn premises(step: &mut Step) -> Vec<&mut Line> {
    match step {
        Step::Given(..) | Step::Square(_) => Vec::new(),
        Step::Round(p) | Step::Multiple(p, _) => vec![p],
        Step::Sum(_, p, _, q) | Step::Product(p, q) | Step::Strict(p, q) | Step::Tight(p, q) => {
            vec![p, q]
        }
    }
}

/// About the steps that it takes to multiply or divide by this number.
pub fn cost(number: &Integer) -> usize {
    match number.to_i64() {
        Some(_) => 1,
        None => 8 + (number.to_big().bits() as usize / 256).pow(2),
    }
}

pub fn magnitude(number: &Integer) -> Integer {
    number.clone().max(number.negated())
}

/// A value for some monomials, in which a product need not agree with its factors.
#[derive(Clone, Debug, Default)]
pub struct Point(pub FxHashMap<Monomial, Integer>);

impl Point {
    /// The product of the values of the factors. An unknown without a value is 0.
    pub fn product(&self, ring: &Ring, monomial: Monomial) -> Integer {
        let factors = ring.factors(&monomial).iter();
        let values = factors.map(|factor| self.0.get(factor).unwrap_or(&Integer::ZERO));
        values.fold(Integer::from(1), |product, value| product.times(value))
    }

    pub fn value(&self, ring: &Ring, polynomial: &Polynomial) -> Integer {
        polynomial.parts().iter().fold(Integer::ZERO, |sum, (monomial, coefficient)| {
            let own = self.0.get(monomial).cloned();
            sum.plus(&own.unwrap_or_else(|| self.product(ring, *monomial)).times(coefficient))
        })
    }

    pub fn meets(&self, ring: &Ring, constraint: &Constraint) -> bool {
        constraint.relation.admits(&self.value(ring, &constraint.polynomial))
    }
}
