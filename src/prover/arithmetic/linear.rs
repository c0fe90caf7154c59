//! Solves facts over the integers, taking each monomial as a variable of its own.
//!
//! Variables get values one by one, each as near zero as its bounds allow. Where two bounds leave
//! no room, their rounded sum bounds an earlier variable, and the search goes back to that one.
//! This is Fourier and Motzkin's elimination, but only of the pairs that stand in the way.

use rustc_hash::FxHashMap;

use super::fact::{Fact, Halt, Log, Point, cost, magnitude};
use crate::eval::Integer;
use crate::kernel::arithmetic::{Constraint, Monomial, Polynomial, Relation, floor};

/// A narrow strip is searched one line at a time if it has no more lines than this. That always
/// ends, where splitting on a variable's value may creep along for ever.
const MOST_LINES: i64 = 64;

pub enum Linear {
    Solved(Point),
    /// There is no answer until it is known whether this side of a disequation holds.
    Side(Constraint),
    /// There is no answer until it is known whether `case` holds.
    Split {
        case: Constraint,
        learnt: Option<Fact>,
    },
}

pub fn solve(facts: &[Fact], log: &mut Log) -> Result<Linear, Halt> {
    log.spend(facts.iter().map(|fact| 1 + fact.polynomial().parts().len()).sum())?;
    let rows = facts.iter().enumerate().map(|(origin, fact)| Row { fact: fact.clone(), origin });
    let mut solver = Solver { log, changes: Vec::new(), point: Point::default() };
    let mut rows = rows.collect();
    let definitions = solver.eliminate_equations(&mut rows)?;
    if let Some(obstacle) = solver.assign(rows)? {
        return Ok(match obstacle {
            Obstacle::Hole(origin) => {
                Linear::Side(Relation::NonNegative.of(facts[origin].polynomial().clone()))
            }
            Obstacle::Edge(mut bound) => {
                bound.constraint.polynomial = solver.original(bound.polynomial().clone());
                let case = Relation::Zero.of(bound.polynomial().clone());
                Linear::Split { case, learnt: Some(bound) }
            }
            Obstacle::Case(case) => {
                let case = case.relation.of(solver.original(case.polynomial));
                Linear::Split { case, learnt: None }
            }
        });
    }
    for (variable, value) in definitions.into_iter().rev() {
        let value = solver.value(value.parts());
        solver.point.0.insert(variable, value);
    }
    // A variable that dropped out is free, even if it is a product.
    for (variable, _) in facts.iter().flat_map(|fact| fact.polynomial().varying()) {
        solver.point.0.entry(*variable).or_insert(Integer::ZERO);
    }
    Ok(Linear::Solved(solver.point))
}

struct Row {
    fact: Fact,
    /// The place of the given fact that it came from.
    origin: usize,
}

enum Obstacle {
    /// Disequations, this one among them, forbid all values between two bounds.
    Hole(usize),
    /// This bound is the edge of a narrow strip.
    Edge(Fact),
    Case(Constraint),
}

enum Choice<'r> {
    Value(Integer),
    Hole(usize),
    /// A lower and an upper bound, and the most that the upper one allows.
    Clash(&'r Fact, &'r Fact, Integer),
}

struct Solver<'s, 'a> {
    log: &'s mut Log<'a>,
    /// Each variable here was replaced by itself plus the polynomial. Such a change keeps all
    /// common divisors, so the steps of a refutation are the same with and without it.
    changes: Vec<(Monomial, Polynomial)>,
    point: Point,
}

impl Solver<'_, '_> {
    /// Removes the equations. Gives the value of each variable that was removed or changed, in
    /// terms of the variables as they were just afterwards.
    fn eliminate_equations(
        &mut self,
        rows: &mut Vec<Row>,
    ) -> Result<Vec<(Monomial, Polynomial)>, Halt> {
        let mut definitions = Vec::new();
        while let Some(place) = rows.iter().position(|row| row.fact.relation() == Relation::Zero) {
            let Some(equation) = self.log.rounded(rows[place].fact.clone())? else {
                rows.remove(place);
                continue;
            };
            let parts = equation.polynomial().varying();
            let Some((variable, least)) = parts.iter().rev().min_by_key(|(_, c)| magnitude(c))
            else {
                break;
            };
            let others = equation.polynomial().parts().iter().filter(|(m, _)| m != variable);
            let shift = others.map(|(m, c)| (*m, c.quotient(least).negated()));
            let shift = Polynomial::new(shift.collect());
            self.log.spend(rows.len() * cost(least))?;
            if magnitude(least) == Integer::from(1) {
                rows.remove(place);
                for row in rows.iter_mut() {
                    let factor = row.fact.polynomial().coefficient(*variable).times(least);
                    if factor != Integer::ZERO {
                        row.fact =
                            self.log.sum(1.into(), &row.fact, factor.negated(), &equation)?;
                    }
                }
                definitions.push((*variable, shift));
            } else {
                // One step of Euclid's algorithm on the coefficients.
                for Row { fact, .. } in rows.iter_mut() {
                    fact.constraint.polynomial = changed(fact.polynomial(), *variable, &shift);
                }
                let itself = Polynomial::of(*variable, 1.into());
                definitions.push((*variable, changed(&itself, *variable, &shift)));
                self.changes.push((*variable, shift));
            }
        }
        Ok(definitions)
    }

    fn original(&self, polynomial: Polynomial) -> Polynomial {
        let undone = self.changes.iter().rev();
        undone.fold(polynomial, |p, (variable, shift)| changed(&p, *variable, &shift.negated()))
    }

    fn value(&self, parts: &[(Monomial, Integer)]) -> Integer {
        parts.iter().fold(Integer::ZERO, |sum, (variable, coefficient)| match *variable {
            Monomial::ONE => sum.plus(coefficient),
            _ => sum.plus(&coefficient.times(self.point.0.get(variable).unwrap_or(&Integer::ZERO))),
        })
    }

    fn assign(&mut self, rows: Vec<Row>) -> Result<Option<Obstacle>, Halt> {
        let parts = rows.iter().flat_map(|row| row.fact.polynomial().varying());
        let mut variables: Vec<Monomial> = parts.map(|(variable, _)| *variable).collect();
        variables.sort_unstable();
        variables.dedup();
        let level_of = |fact: &Fact| {
            let last = fact.polynomial().parts().last();
            last.map_or(0, |(last, _)| variables.partition_point(|variable| variable < last))
        };
        // Each row stands at the level of its last variable.
        let mut levels: Vec<Vec<Row>> = variables.iter().map(|_| Vec::new()).collect();
        for Row { fact, origin } in rows {
            if let Some(fact) = self.log.rounded(fact)? {
                levels[level_of(&fact)].push(Row { fact, origin });
            }
        }
        let mut level = 0;
        while let Some(&variable) = variables.get(level) {
            let (lower, upper, most) = match self.choose(&levels[level])? {
                Choice::Value(value) => {
                    self.point.0.insert(variable, value);
                    level += 1;
                    continue;
                }
                Choice::Hole(origin) => return Ok(Some(Obstacle::Hole(origin))),
                Choice::Clash(lower, upper, most) => (lower, upper, most),
            };
            let [a, b] = [lower, upper].map(|f| magnitude(&f.polynomial().coefficient(variable)));
            let sum = self.log.sum(b.clone(), lower, a.clone(), upper)?;
            let rounded = self.log.rounded(sum.clone())?;
            if let Some(fact) = &rounded
                && self.value(fact.polynomial().parts()) < Integer::ZERO
            {
                level = level_of(fact);
                levels[level].push(Row { fact: fact.clone(), origin: 0 });
                continue;
            }
            let edge = if a <= b { lower } else { upper };
            let enough = a.minus(&1.into()).times(&b.minus(&1.into()));
            let mut lines = a.min(b);
            let mut obstacle = Obstacle::Edge(edge.clone());
            // Fractions fit between the bounds, but no integer. One does wherever their sum is at
            // least `enough`: Pugh's dark shadow. Elsewhere they enclose a narrow strip.
            if let Some(fact) = rounded {
                let roomy = sum.polynomial().shifted(enough.negated());
                let roomy = Relation::NonNegative.of(roomy).rounded();
                if !levels[level_of(&fact)].iter().any(|row| excludes(&row.fact, &roomy)) {
                    return Ok(Some(Obstacle::Case(roomy)));
                }
                let values = floor(&enough, &sum.polynomial().common_divisor());
                if values < lines {
                    let here = self.value(fact.polynomial().parts());
                    let case = Relation::Zero.of(fact.polynomial().shifted(here.negated()));
                    (lines, obstacle) = (values, Obstacle::Case(case));
                }
            }
            if lines > Integer::from(MOST_LINES) {
                let at_most = Polynomial::of(variable, (-1).into()).shifted(most);
                obstacle = Obstacle::Case(Relation::NonNegative.of(at_most));
            }
            return Ok(Some(obstacle));
        }
        Ok(None)
    }

    /// The value nearest zero that `rows` allow their last variable.
    fn choose<'r>(&mut self, rows: &'r [Row]) -> Result<Choice<'r>, Halt> {
        let mut lower: Option<(Integer, &Fact)> = None;
        let mut upper: Option<(Integer, &Fact)> = None;
        let mut holes = FxHashMap::default();
        let mut work = 1;
        for Row { fact, origin } in rows {
            let Some(((_, own), others)) = fact.polynomial().parts().split_last() else { continue };
            let rest = self.value(others);
            work += (1 + others.len() / 3) * cost(&rest);
            if fact.relation() == Relation::NonZero {
                if rest.remainder(own) == Integer::ZERO {
                    holes.insert(rest.quotient(own).negated(), *origin);
                }
            } else if *own > Integer::ZERO {
                let least = floor(&rest, own).negated();
                if lower.as_ref().is_none_or(|(known, _)| *known <= least) {
                    lower = Some((least, fact));
                }
            } else {
                let most = floor(&rest, &own.negated());
                if upper.as_ref().is_none_or(|(known, _)| *known >= most) {
                    upper = Some((most, fact));
                }
            }
        }
        self.log.spend(work)?;
        if let (Some((least, lower)), Some((most, upper))) = (&lower, &upper)
            && least > most
        {
            return Ok(Choice::Clash(lower, upper, most.clone()));
        }
        let clamp = |value: Integer| {
            let value = lower.iter().fold(value, |value, (least, _)| value.max(least.clone()));
            upper.iter().fold(value, |value, (most, _)| value.min(most.clone()))
        };
        let nearest = clamp(Integer::ZERO);
        let Some(&hole) = holes.get(&nearest) else { return Ok(Choice::Value(nearest)) };
        let offsets = (1..=holes.len() as i64).flat_map(|distance| [distance, -distance]);
        let mut values = offsets.map(|offset| clamp(nearest.plus(&offset.into())));
        Ok(values
            .find(|value| !holes.contains_key(value))
            .map_or(Choice::Hole(hole), Choice::Value))
    }
}

/// `polynomial` with `variable + shift` for `variable`.
fn changed(polynomial: &Polynomial, variable: Monomial, shift: &Polynomial) -> Polynomial {
    polynomial.combined(&1.into(), shift, &polynomial.coefficient(variable))
}

/// Whether `bound` plainly contradicts the bound `other`.
fn excludes(bound: &Fact, other: &Constraint) -> bool {
    let sum = bound.polynomial().combined(&1.into(), &other.polynomial, &1.into());
    bound.relation() == Relation::NonNegative
        && Relation::NonNegative.of(sum).truth() == Some(false)
}
