//! Facts and cases that tie the value of a product to its factors.

use std::collections::VecDeque;

use super::fact::{Fact, Log, Point, magnitude};
use super::system::{System, without};
use crate::eval::Integer;
use crate::kernel::arithmetic::{Constraint, Monomial, Polynomial, Relation, Ring};
use crate::prover::Stop;
use crate::term::{IndexSet, Term};

const MOST_BOUNDS: usize = 18;
const MOST_CONSEQUENCES: usize = 200;

/// The products that some facts mention.
pub struct Products {
    monomials: IndexSet<Monomial>,
    factors: IndexSet<Monomial>,
    degree: usize,
}

impl Products {
    pub fn of(facts: &[Fact], ring: &Ring) -> Products {
        let parts = facts.iter().flat_map(|fact| fact.polynomial().varying());
        let monomials: IndexSet<_> =
            parts.map(|(m, _)| *m).filter(|m| ring.factors(m).len() > 1).collect();
        let factors = monomials.iter().flat_map(|m| ring.factors(m)).copied().collect();
        let degree = monomials.iter().map(|m| ring.factors(m).len()).max().unwrap_or(1);
        Products { monomials, factors, degree }
    }

    /// Squares, multiples of equations and products of bounds that speak of these products.
    /// `roots` are terms whose squares the question holds.
    pub fn consequences(
        &self,
        system: &System,
        roots: &[Term],
        log: &mut Log,
    ) -> Result<Vec<Fact>, Stop> {
        let mut found = self.squares(system, roots, log)?;
        let equations = system.facts.iter().filter(|fact| fact.relation() == Relation::Zero);
        let equations = equations.filter(|fact| touches(fact, &self.factors, log.ring));
        let bounds = self.bounds(&system.facts, log.ring);
        // Each fact stands beside the first multiplier that gives no product a second time.
        let starts = bounds.iter().cloned().zip(0..);
        let others = equations.chain(&found).map(|fact| (fact.clone(), 0));
        let mut pending: VecDeque<_> = others.chain(starts).collect();
        while let Some((fact, first)) = pending.pop_front() {
            let room = self.degree.saturating_sub(degree(&fact, log.ring));
            let is_equation = fact.relation() == Relation::Zero;
            for index in first..if is_equation { self.factors.len() } else { bounds.len() } {
                log.spend(2)?;
                let product = match (is_equation, bounds.get(index)) {
                    (true, _) if room > 0 => {
                        log.multiple(&fact, Polynomial::of(self.factors[index], 1.into()))
                    }
                    (false, Some(bound)) if room >= degree(bound, log.ring) => {
                        log.product(&fact, bound)
                    }
                    _ => None,
                };
                if let Some(product) = product {
                    if self.is_helped_by(&product, log.ring) {
                        pending.push_back((product.clone(), index));
                    }
                    found.push(product);
                }
                if found.len() >= MOST_CONSEQUENCES {
                    return Ok(found);
                }
            }
        }
        Ok(found)
    }

    fn squares(&self, system: &System, roots: &[Term], log: &mut Log) -> Result<Vec<Fact>, Stop> {
        let mut halves = IndexSet::default();
        for monomial in &self.monomials {
            let factors = log.ring.factors(monomial).to_vec();
            let pairs = factors.chunk_by(PartialEq::eq).flat_map(|same| &same[..same.len() / 2]);
            let half = log.ring.monomial(pairs.copied().collect());
            halves.extend((half != Monomial::ONE).then_some(half));
        }
        let mut all: IndexSet<Polynomial> = roots.iter().map(|root| log.ring.form(*root)).collect();
        for (index, half) in halves.iter().enumerate().take(8) {
            all.insert(Polynomial::of(*half, 1.into()));
            for other in &halves[..index] {
                let with = |sign: i64| vec![(*half, 1.into()), (*other, sign.into())];
                all.extend([1, -1].map(with).map(Polynomial::new));
            }
        }
        let mut squares = Vec::new();
        for root in all {
            if let Some(square) = log.square(root) {
                squares.extend(system.reduced(square, log)?);
            }
        }
        Ok(squares)
    }

    /// The shortest bounds on the factors, then on what those compare the factors with.
    fn bounds(&self, facts: &[Fact], ring: &Ring) -> Vec<Fact> {
        let all = facts.iter().filter(|fact| fact.relation() == Relation::NonNegative);
        let is_near = |fact: &Fact| touches(fact, &self.factors, ring);
        let parts = all.clone().filter(|fact| is_near(fact)).flat_map(|f| f.polynomial().varying());
        let compared: IndexSet<Monomial> = parts.map(|(monomial, _)| *monomial).collect();
        let mut bounds: Vec<Fact> =
            all.filter(|fact| is_near(fact) || touches(fact, &compared, ring)).cloned().collect();
        bounds.sort_by_key(|bound| (!is_near(bound), bound.polynomial().varying().len()));
        bounds.truncate(MOST_BOUNDS);
        bounds
    }

    /// Whether a highest monomial of `fact` divides one of these products.
    fn is_helped_by(&self, fact: &Fact, ring: &Ring) -> bool {
        let highest = degree(fact, ring);
        let monomials = fact.polynomial().varying().iter().map(|(m, _)| ring.factors(m));
        monomials.filter(|factors| factors.len() == highest).any(|factors| {
            self.monomials.iter().any(|product| {
                let mut available = ring.factors(product).iter();
                factors.iter().all(|factor| available.any(|other| other == factor))
            })
        })
    }

    /// The factors of the products whose value at `point` is wrong.
    pub fn suspects(&self, point: &Point, ring: &Ring) -> IndexSet<Monomial> {
        let is_wrong = |m: &&Monomial| point.0.get(*m) != Some(&point.product(ring, **m));
        self.monomials.iter().filter(is_wrong).flat_map(|m| ring.factors(m)).copied().collect()
    }
}

fn touches(fact: &Fact, unknowns: &IndexSet<Monomial>, ring: &Ring) -> bool {
    let mut factors = fact.polynomial().varying().iter().flat_map(|(m, _)| ring.factors(m));
    factors.any(|factor| unknowns.contains(factor))
}

fn degree(fact: &Fact, ring: &Ring) -> usize {
    fact.polynomial().varying().iter().map(|(m, _)| ring.factors(m).len()).max().unwrap_or(0)
}

/// A case that turns a disequation about a suspect into a bound, which can be multiplied.
pub fn side_to_choose(facts: &[Fact], suspects: &IndexSet<Monomial>) -> Option<Constraint> {
    let is_about = |fact: &&Fact| {
        fact.relation() == Relation::NonZero
            && fact.polynomial().varying().iter().any(|(m, _)| suspects.contains(m))
    };
    facts.iter().find(is_about).map(|fact| Relation::NonNegative.of(fact.polynomial().clone()))
}

/// The case that a factor has its value at `point`. It makes some products linear, and its
/// opposite gives new bounds to multiply.
pub fn value_to_try(
    facts: &[Fact],
    suspects: &IndexSet<Monomial>,
    point: &Point,
    ring: &mut Ring,
) -> Option<Constraint> {
    let mut factors = Vec::new();
    // In `a * d - b * d`, the factor to ask about is `a - b`.
    for fact in facts {
        for suspect in suspects {
            let parts = fact.polynomial().varying().iter().filter(|(m, _)| m != suspect);
            let parts = parts.filter_map(|(m, c)| Some((without(ring, *m, *suspect)?, c.clone())));
            let parts: Vec<_> = parts.collect();
            if parts.len() > 1 && parts.iter().all(|(m, _)| ring.unknown(*m).is_some()) {
                factors.push(Polynomial::new(parts));
            }
        }
    }
    if factors.is_empty() {
        factors.extend(suspects.iter().map(|suspect| Polynomial::of(*suspect, Integer::from(1))));
    }
    let factor = factors.into_iter().min_by_key(|factor| magnitude(&point.value(ring, factor)))?;
    Some(Relation::Zero.of(factor.shifted(point.value(ring, &factor).negated())))
}
