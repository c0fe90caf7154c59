//! What follows among facts that differ only in sign and constant.

use super::fact::{Fact, Halt, Log};
use crate::eval::Integer;
use crate::kernel::arithmetic::{Monomial, Polynomial, Relation, Step};
use crate::term::IndexMap;

/// What is known of one polynomial. Each fact stands beside the value that it speaks of.
#[derive(Default)]
struct Range {
    lower: Option<(Integer, Fact)>,
    upper: Option<(Integer, Fact)>,
    holes: IndexMap<Integer, Fact>,
}

/// Keeps the strongest of some rounded facts. Bounds that meet become an equation, and the result
/// tells whether any did.
pub fn tighten(facts: &mut Vec<Fact>, log: &mut Log) -> Result<bool, Halt> {
    let mut ranges: IndexMap<Polynomial, Range> = IndexMap::default();
    for fact in std::mem::take(facts) {
        if fact.relation() == Relation::Zero {
            facts.push(fact);
            continue;
        }
        let varying = Polynomial::new(fact.polynomial().varying().to_vec());
        let constant = fact.polynomial().coefficient(Monomial::ONE);
        let upward = varying.parts().first().is_some_and(|(_, c)| *c > Integer::ZERO);
        let (key, value) =
            if upward { (varying, constant.negated()) } else { (varying.negated(), constant) };
        let range = ranges.entry(key).or_default();
        if fact.relation() == Relation::NonZero {
            range.holes.insert(value, fact);
        } else if upward && range.lower.as_ref().is_none_or(|(known, _)| *known < value) {
            range.lower = Some((value, fact));
        } else if !upward && range.upper.as_ref().is_none_or(|(known, _)| *known > value) {
            range.upper = Some((value, fact));
        }
    }
    let mut met = false;
    for range in ranges.into_values() {
        met |= range.finish(facts, log)?;
    }
    Ok(met)
}

impl Range {
    fn finish(mut self, facts: &mut Vec<Fact>, log: &mut Log) -> Result<bool, Halt> {
        for (end, inward) in [(&mut self.lower, 1), (&mut self.upper, -1)] {
            let Some((value, bound)) = end else { continue };
            while let Some(hole) = self.holes.swap_remove(value) {
                let stricter = Relation::NonNegative.of(bound.polynomial().shifted((-1).into()));
                *bound = log.record(Step::Strict(bound.line, hole.line), stricter);
                *value = value.plus(&inward.into());
            }
        }
        if let (Some((least, lower)), Some((most, upper))) = (&self.lower, &self.upper) {
            if least > most {
                return Err(Halt::Absurd(log.sum(1.into(), lower, 1.into(), upper)?.line));
            }
            if least == most {
                let equation = Relation::Zero.of(lower.polynomial().clone());
                facts.push(log.record(Step::Tight(lower.line, upper.line), equation));
                return Ok(true);
            }
        }
        self.holes.retain(|hole, _| {
            self.lower.as_ref().is_none_or(|(least, _)| least < hole)
                && self.upper.as_ref().is_none_or(|(most, _)| hole < most)
        });
        facts.extend(self.lower.into_iter().chain(self.upper).chain(self.holes).map(|(_, f)| f));
        Ok(false)
    }
}
