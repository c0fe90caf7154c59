//! Unbounded integers that allocate only beyond 64 bits.

use std::cmp::Ordering;
use std::fmt;
use std::rc::Rc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Digits);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Digits {
    Small(i64),
    /// Never a value that fits `Small`, so that equal numbers have one form.
    Large(Rc<BigInt>),
}

impl Integer {
    pub const ZERO: Integer = Integer(Digits::Small(0));

    pub fn to_i64(&self) -> Option<i64> {
        match self.0 {
            Digits::Small(value) => Some(value),
            Digits::Large(_) => None,
        }
    }

    pub fn to_big(&self) -> BigInt {
        match &self.0 {
            Digits::Small(value) => BigInt::from(*value),
            Digits::Large(value) => BigInt::clone(value),
        }
    }

    /// How often to do something this many times: never for a negative number.
    pub(super) fn as_count(&self) -> usize {
        let beyond = if *self < Integer::ZERO { 0 } else { usize::MAX };
        self.to_i64().and_then(|value| usize::try_from(value).ok()).unwrap_or(beyond)
    }

    /// The machine words that it takes.
    pub(super) fn words(&self) -> usize {
        match &self.0 {
            Digits::Small(_) => 1,
            Digits::Large(value) => value.iter_u64_digits().len(),
        }
    }

    pub fn plus(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_add, |a, b| a + b)
    }

    pub fn minus(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_sub, |a, b| a - b)
    }

    pub fn times(&self, other: &Integer) -> Integer {
        self.combine(other, i64::checked_mul, |a, b| a * b)
    }

    /// Truncates toward zero. `n // 0` is `0`.
    pub fn quotient(&self, divisor: &Integer) -> Integer {
        if *divisor == Integer::ZERO {
            return Integer::ZERO;
        }
        self.combine(divisor, i64::checked_div, |a, b| a / b)
    }

    /// Has the sign of `self`. `n \\ 0` is `n`.
    pub fn remainder(&self, divisor: &Integer) -> Integer {
        if *divisor == Integer::ZERO {
            return self.clone();
        }
        self.combine(divisor, i64::checked_rem, |a, b| a % b)
    }

    pub fn negated(&self) -> Integer {
        Integer::ZERO.minus(self)
    }

    fn combine(
        &self,
        other: &Integer,
        small: impl Fn(i64, i64) -> Option<i64>,
        large: impl Fn(BigInt, BigInt) -> BigInt,
    ) -> Integer {
        match self.to_i64().zip(other.to_i64()).and_then(|(a, b)| small(a, b)) {
            Some(value) => value.into(),
            None => Integer::from(&large(self.to_big(), other.to_big())),
        }
    }
}

impl From<i64> for Integer {
    fn from(value: i64) -> Integer {
        Integer(Digits::Small(value))
    }
}

impl From<&BigInt> for Integer {
    fn from(value: &BigInt) -> Integer {
        value.to_i64().map_or_else(|| Integer(Digits::Large(Rc::new(value.clone()))), Integer::from)
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Integer) -> Ordering {
        match self.to_i64().zip(other.to_i64()) {
            Some((a, b)) => a.cmp(&b),
            None => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Integer) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Digits::Small(value) => value.fmt(f),
            Digits::Large(value) => value.fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
