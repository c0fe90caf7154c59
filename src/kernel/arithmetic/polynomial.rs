//! Sums of monomials with integer coefficients. A [`super::Ring`] says what each monomial means.

use crate::eval::Integer;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Monomial(pub(super) usize);

impl Monomial {
    pub const ONE: Monomial = Monomial(0);
}

/// The monomials ascend, and no coefficient is zero: equal polynomials have one form.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial(Vec<(Monomial, Integer)>);

impl Polynomial {
    pub fn new(mut parts: Vec<(Monomial, Integer)>) -> Polynomial {
        parts.sort_by_key(|(monomial, _)| *monomial);
        parts.dedup_by(|(later, more), (earlier, sum)| {
            if later == earlier {
                *sum = sum.plus(more);
            }
            later == earlier
        });
        parts.retain(|(_, coefficient)| *coefficient != Integer::ZERO);
        Polynomial(parts)
    }

    pub fn of(monomial: Monomial, coefficient: Integer) -> Polynomial {
        Polynomial::new(vec![(monomial, coefficient)])
    }

    pub fn parts(&self) -> &[(Monomial, Integer)] {
        &self.0
    }

    /// The parts but for the constant.
    pub fn varying(&self) -> &[(Monomial, Integer)] {
        match self.0.as_slice() {
            [(Monomial::ONE, _), rest @ ..] => rest,
            all => all,
        }
    }

    pub fn coefficient(&self, monomial: Monomial) -> Integer {
        let place = self.0.binary_search_by_key(&monomial, |(other, _)| *other);
        place.map_or(Integer::ZERO, |index| self.0[index].1.clone())
    }

    pub fn as_constant(&self) -> Option<Integer> {
        self.varying().is_empty().then(|| self.coefficient(Monomial::ONE))
    }

    pub fn scaled(&self, factor: &Integer) -> impl Iterator<Item = (Monomial, Integer)> {
        self.0.iter().map(|(monomial, coefficient)| (*monomial, coefficient.times(factor)))
    }

    /// `a * self + b * other`.
    pub fn combined(&self, a: &Integer, other: &Polynomial, b: &Integer) -> Polynomial {
        Polynomial::new(self.scaled(a).chain(other.scaled(b)).collect())
    }

    pub fn negated(&self) -> Polynomial {
        Polynomial(self.scaled(&Integer::from(-1)).collect())
    }

    pub fn shifted(&self, by: Integer) -> Polynomial {
        Polynomial::new(self.0.iter().cloned().chain([(Monomial::ONE, by)]).collect())
    }

    /// The greatest common divisor of the varying parts, or 1 if there are none.
    pub fn common_divisor(&self) -> Integer {
        let (one, mut divisor) = (Integer::from(1), Integer::ZERO);
        for (_, coefficient) in self.varying() {
            let mut other = coefficient.clone().max(coefficient.negated());
            while other != Integer::ZERO && divisor != one {
                (divisor, other) = (other.clone(), divisor.remainder(&other));
            }
        }
        divisor.max(one)
    }

    pub(super) fn divided(&self, divisor: &Integer) -> Polynomial {
        Polynomial::new(self.0.iter().map(|(m, c)| (*m, floor(c, divisor))).collect())
    }
}

/// The quotient by a positive divisor, rounded down.
pub fn floor(dividend: &Integer, divisor: &Integer) -> Integer {
    let rounded_up = dividend.remainder(divisor) < Integer::ZERO;
    dividend.quotient(divisor).minus(&Integer::from(i64::from(rounded_up)))
}
