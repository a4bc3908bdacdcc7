//! Exact sums and products of floats.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::float::FloatCore;
use num_traits::{ToPrimitive, Zero};

/// A whole number times a power of two. Unlike a fraction, it is never reduced, which is where
/// exact arithmetic otherwise spends its time.
#[derive(Clone, Debug)]
pub(super) struct Dyadic {
    whole: BigInt,
    exponent: i64,
}

impl Dyadic {
    /// `value` must be finite.
    pub(super) fn new(value: f64) -> Self {
        if value == 0.0 {
            return Self { whole: BigInt::ZERO, exponent: 0 };
        }
        let (mantissa, exponent, sign) = FloatCore::integer_decode(value);
        let zeros = mantissa.trailing_zeros();
        Self {
            whole: BigInt::from((mantissa >> zeros) as i64 * i64::from(sign)),
            exponent: i64::from(exponent) + i64::from(zeros),
        }
    }

    /// How it compares with zero.
    pub(super) fn sign(&self) -> Ordering {
        self.whole.sign().cmp(&Sign::NoSign)
    }

    /// The float nearest to the quotient.
    pub(super) fn over(&self, divisor: &Self) -> f64 {
        let exponent = self.exponent.min(divisor.exponent);
        BigRational::new_raw(self.scaled(exponent), divisor.scaled(exponent))
            .to_f64()
            .unwrap_or(0.0)
    }

    /// The whole number that goes with a lower exponent.
    fn scaled(&self, exponent: i64) -> BigInt {
        &self.whole << (self.exponent - exponent)
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        let (low, high) =
            if self.exponent < other.exponent { (self, other) } else { (other, self) };
        Dyadic { whole: high.scaled(low.exponent) + &low.whole, exponent: low.exponent }
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        if self.exponent < other.exponent {
            Dyadic { whole: &self.whole - other.scaled(self.exponent), exponent: self.exponent }
        } else {
            Dyadic { whole: self.scaled(other.exponent) - &other.whole, exponent: other.exponent }
        }
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;
    fn mul(self, other: Self) -> Dyadic {
        let whole = &self.whole * &other.whole;
        Dyadic { exponent: if whole.is_zero() { 0 } else { self.exponent + other.exponent }, whole }
    }
}
