//! Finds a law of `//` and `\\` that a proposed solution breaks.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::fact::{Log, Point};
use super::system::System;
use crate::kernel::Theorem;
use crate::kernel::arithmetic::{DIVISION, Ring};
use crate::prover::Stop;
use crate::term::{IndexSet, Op, Term};

const SMALL_DIVISORS: RangeInclusive<i64> = 2..=8;
/// Each one multiplies the cases.
const RESIDUES: usize = 2;

/// A dividend and a divisor.
pub type Division = [Term; 2];

/// The laws at each division met so far, in the order of their group.
#[derive(Default)]
pub struct Instances(FxHashMap<Division, Vec<Theorem>>);

impl Instances {
    /// A lemma whose hypotheses hold at `point` and whose claim does not, other than those with a
    /// claim in `tried`. A quotient or remainder has the value there of any other unknown.
    pub fn broken(
        &mut self,
        divisions: &[Division],
        point: &Point,
        system: &System,
        tried: &[Term],
        log: &mut Log,
    ) -> Result<Option<Theorem>, Stop> {
        let is_broken = |lemma: &Theorem, log: &mut Log| {
            !holds(lemma.claim(), point, log) && applies(lemma, point, tried, log)
        };
        for pair in equal_divisions(divisions, point, system, log)? {
            let mut lemmas = [Op::Div, Op::Mod].into_iter().filter_map(|op| congruence(op, pair));
            if let Some(lemma) = lemmas.find(|lemma| is_broken(lemma, log)) {
                return Ok(Some(lemma));
            }
        }
        self.find(divisions, log, is_broken)
    }

    /// A lemma whose hypotheses hold at `point`, other than those with a claim in `tried`.
    pub fn untried(
        &mut self,
        divisions: &[Division],
        point: &Point,
        tried: &[Term],
        log: &mut Log,
    ) -> Result<Option<Theorem>, Stop> {
        self.find(divisions, log, |lemma, log| applies(lemma, point, tried, log))
    }

    /// A law that ties down the remainder by a positive number, other than those in `tried`.
    pub fn defining(
        &mut self,
        divisions: &[Division],
        tried: &[Term],
        log: &mut Log,
    ) -> Result<Option<Theorem>, Stop> {
        self.find(divisions, log, |lemma, log| {
            let is_true = |atom: &Term| {
                log.ring.constraint(*atom, true).is_some_and(|known| known.truth() == Some(true))
            };
            !tried.contains(&lemma.claim()) && lemma.hypotheses().iter().all(is_true)
        })
    }

    fn find(
        &mut self,
        divisions: &[Division],
        log: &mut Log,
        is_wanted: impl Fn(&Theorem, &mut Log) -> bool,
    ) -> Result<Option<Theorem>, Stop> {
        for index in 0..DIVISION.laws.len() {
            for division in divisions {
                log.spend(4)?;
                let lemmas = self.0.entry(*division).or_insert_with(|| {
                    DIVISION.laws.iter().filter_map(|law| law.apply(division).ok()).collect()
                });
                if let Some(lemma) = lemmas.get(index).filter(|lemma| is_wanted(lemma, log)) {
                    return Ok(Some(lemma.clone()));
                }
            }
        }
        Ok(None)
    }
}

/// Where a product is divided by a small number, its factors divided by that number: their
/// remainders decide its own.
pub fn residues(divisions: &[Division], ring: &mut Ring) -> Vec<Division> {
    let mut found = IndexSet::default();
    for &[dividend, divisor] in divisions {
        let number = ring.form(divisor).as_constant().and_then(|number| number.to_i64());
        if number.is_some_and(|number| SMALL_DIVISORS.contains(&number)) {
            for (monomial, _) in ring.form(dividend).varying() {
                let factors = ring.factors(monomial);
                let unknowns = factors.iter().filter_map(|factor| ring.unknown(*factor));
                found.extend(unknowns.filter(|_| factors.len() > 1).map(|x| [x, divisor]));
            }
        }
    }
    found.into_iter().take(RESIDUES).collect()
}

fn holds(atom: Term, point: &Point, log: &mut Log) -> bool {
    log.ring.constraint(atom, true).is_some_and(|constraint| point.meets(log.ring, &constraint))
}

fn applies(lemma: &Theorem, point: &Point, tried: &[Term], log: &mut Log) -> bool {
    lemma.hypotheses().iter().all(|condition| holds(*condition, point, log))
        && !tried.contains(&lemma.claim())
}

/// Pairs of divisions whose operands are equal by the equations of `system`.
fn equal_divisions(
    divisions: &[Division],
    point: &Point,
    system: &System,
    log: &mut Log,
) -> Result<Vec<[Division; 2]>, Stop> {
    let mut pairs = Vec::new();
    let mut by_value: FxHashMap<_, Vec<Division>> = FxHashMap::default();
    for &division in divisions {
        let values = division.map(|operand| {
            let form = log.ring.form(operand);
            point.value(log.ring, &form)
        });
        let alike = by_value.entry(values).or_default();
        for &other in alike.iter().rev().take(4) {
            if are_equal(other[0], division[0], system, log)?
                && are_equal(other[1], division[1], system, log)?
            {
                pairs.push([other, division]);
                break;
            }
        }
        alike.push(division);
    }
    Ok(pairs)
}

fn are_equal(left: Term, right: Term, system: &System, log: &mut Log) -> Result<bool, Stop> {
    let Some(equation) = log.given(left.equals(right), true) else { return Ok(false) };
    Ok(system.reduced(equation, log)?.is_some_and(|fact| fact.constraint.truth() == Some(true)))
}

fn congruence(op: Op, [first, second]: [Division; 2]) -> Option<Theorem> {
    let equal = |index: usize| Theorem::assume(first[index].equals(second[index])).ok();
    Theorem::congruent(op, &[&equal(0)?, &equal(1)?]).ok()
}
