//! A set of facts, with its equations solved and substituted, inside products too.

use super::bounds::tighten;
use super::fact::{Fact, Halt, Log, Point, cost, magnitude};
use crate::eval::Integer;
use crate::kernel::arithmetic::{Monomial, Polynomial, Relation, Ring};
use crate::prover::Stop;
use crate::term::IndexMap;

#[derive(Clone, Default)]
pub struct System {
    /// The equation that defines each of these unknowns. None mentions an earlier one.
    solved: IndexMap<Monomial, Fact>,
    pub facts: Vec<Fact>,
}

impl System {
    pub fn size(&self) -> usize {
        self.solved.len() + self.facts.len()
    }

    /// Afterwards the facts are rounded, and mention no solved unknown.
    pub fn simplify(&mut self, log: &mut Log) -> Result<(), Halt> {
        // Linear definitions come first, because they raise no degree.
        let mut linear_only = true;
        loop {
            let solved_before = self.solved.len();
            self.facts.sort_by_key(|fact| fact.relation() != Relation::Zero);
            for fact in std::mem::take(&mut self.facts) {
                let Some(fact) = self.reduced(fact, log)? else { continue };
                let Some(fact) = log.rounded(fact)? else { continue };
                match defined(&fact, log.ring, linear_only) {
                    Some(unknown) => drop(self.solved.insert(unknown, fact)),
                    None => self.facts.push(fact),
                }
            }
            let has_equations = self.facts.iter().any(|fact| fact.relation() == Relation::Zero);
            if (has_equations && self.solved.len() > solved_before)
                || tighten(&mut self.facts, log)?
            {
                linear_only = true;
            } else if has_equations && linear_only {
                linear_only = false;
            } else {
                return Ok(());
            }
        }
    }

    /// `fact` without solved unknowns, or `None` if that would be too large.
    pub fn reduced(&self, mut fact: Fact, log: &mut Log) -> Result<Option<Fact>, Stop> {
        log.spend(2 + fact.polynomial().parts().len())?;
        // The earliest definition first, so that none is needed again.
        while let Some((index, monomial)) = self.earliest_solved(fact.polynomial(), log.ring) {
            let Some((unknown, equation)) = self.solved.get_index(index) else { break };
            let sign = equation.polynomial().coefficient(*unknown);
            let factor = fact.polynomial().coefficient(monomial).times(&sign).negated();
            fact = if monomial == *unknown {
                log.sum(1.into(), &fact, factor, equation)?
            } else {
                let rest = without(log.ring, monomial, *unknown).unwrap_or(Monomial::ONE);
                let multiple = log.multiple(equation, Polynomial::of(rest, 1.into()));
                let Some(multiple) = multiple else { return Ok(None) };
                log.sum(1.into(), &fact, factor, &multiple)?
            };
        }
        Ok(Some(fact))
    }

    fn earliest_solved(&self, polynomial: &Polynomial, ring: &Ring) -> Option<(usize, Monomial)> {
        let uses = polynomial.varying().iter().flat_map(|(monomial, _)| {
            let places = ring.factors(monomial).iter().filter_map(|f| self.solved.get_index_of(f));
            places.map(|index| (index, *monomial))
        });
        uses.min()
    }

    /// The values of all unknowns, solved ones included, given those that `point` has.
    pub fn completed(&self, point: &Point, log: &mut Log) -> Result<Point, Stop> {
        let mut unknowns = point.clone();
        unknowns.0.retain(|monomial, _| log.ring.unknown(*monomial).is_some());
        for (unknown, equation) in self.solved.iter().rev() {
            let polynomial = equation.polynomial();
            let rest = unknowns.value(log.ring, polynomial);
            log.spend(polynomial.parts().len() * cost(&rest))?;
            unknowns.0.insert(*unknown, rest.times(&polynomial.coefficient(*unknown)).negated());
        }
        Ok(unknowns)
    }
}

/// `monomial` divided by `factor`, if that is one of its factors.
pub fn without(ring: &mut Ring, monomial: Monomial, factor: Monomial) -> Option<Monomial> {
    let mut factors = ring.factors(&monomial).to_vec();
    factors.remove(factors.iter().position(|other| *other == factor)?);
    Some(ring.monomial(factors))
}

/// The newest unknown for which `fact` is an equation that can be solved without fractions.
fn defined(fact: &Fact, ring: &Ring, linear_only: bool) -> Option<Monomial> {
    let parts = fact.polynomial().varying();
    let products = parts.iter().map(|(m, _)| ring.factors(m)).filter(|factors| factors.len() > 1);
    let multiplied: Vec<Monomial> = products.flatten().copied().collect();
    if fact.relation() != Relation::Zero || (linear_only && !multiplied.is_empty()) {
        return None;
    }
    let units = parts.iter().rev().filter(|(_, c)| magnitude(c) == Integer::from(1));
    units.map(|(m, _)| *m).find(|m| ring.unknown(*m).is_some() && !multiplied.contains(m))
}
