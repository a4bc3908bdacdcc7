//! Arithmetic on four numbers or points at once, in the vector instructions that the processor has.
//!
//! Each lane rounds as the same formula on one `f64` does, so results do not depend on the processor.
//! That rules out fused products, and the crate's `min` and `max`, which treat NaN as the processor
//! likes. All that takes a `Simd` must be inlined into the `dispatch!` that chose it.

use std::ops::{Add, Mul, Sub};

use fearless_simd::{f64x4, mask64x4, prelude::*};

use super::Point;

pub(crate) const LANES: usize = 4;

pub(crate) type Numbers<S> = f64x4<S>;
pub(crate) type Truths<S> = mask64x4<S>;

/// `first`, unless `second` is less. So a second that is NaN does not count.
#[inline(always)]
pub(crate) fn lesser<S: Simd>(first: Numbers<S>, second: Numbers<S>) -> Numbers<S> {
    second.simd_lt(first).select(second, first)
}

/// `first`, unless `second` is greater.
#[inline(always)]
pub(crate) fn greater<S: Simd>(first: Numbers<S>, second: Numbers<S>) -> Numbers<S> {
    second.simd_gt(first).select(second, first)
}

#[inline(always)]
pub(crate) fn clamped<S: Simd>(value: Numbers<S>, least: f64, most: f64) -> Numbers<S> {
    lesser(greater(value, least.simd_into(value.simd)), most.simd_into(value.simd))
}

/// `yes` in the lanes where the condition holds, and `no` in the others.
#[inline(always)]
pub(crate) fn either<S: Simd>(
    condition: Truths<S>,
    yes: impl SimdInto<Numbers<S>, S>,
    no: impl SimdInto<Numbers<S>, S>,
) -> Numbers<S> {
    condition.select(yes.simd_into(condition.token()), no.simd_into(condition.token()))
}

/// What `read` gives for each of four items.
#[inline(always)]
pub(crate) fn each<'a, T, V>(items: &'a [T; LANES], read: impl Fn(&'a T) -> V) -> [V; LANES] {
    [read(&items[0]), read(&items[1]), read(&items[2]), read(&items[3])]
}

/// Unlike `array::from_fn`, it is sure to be inlined.
#[inline(always)]
pub(crate) fn by_lane<V>(value: impl Fn(usize) -> V) -> [V; LANES] {
    [value(0), value(1), value(2), value(3)]
}

#[inline(always)]
pub(crate) fn numbers<S: Simd>(simd: S, values: [f64; LANES]) -> Numbers<S> {
    values.simd_into(simd)
}

#[inline(always)]
pub(crate) fn truths<S: Simd>(simd: S, values: [bool; LANES]) -> Truths<S> {
    each(&values, |&value| -i64::from(value)).simd_into(simd)
}

/// Its methods are those of [`Point`].
#[derive(Clone, Copy)]
pub(crate) struct Points<S: Simd> {
    pub(crate) x: Numbers<S>,
    pub(crate) y: Numbers<S>,
}

impl<S: Simd> Points<S> {
    #[inline(always)]
    pub(crate) fn new(simd: S, points: [Point; LANES]) -> Self {
        let (x, y) = (each(&points, |point| point.x), each(&points, |point| point.y));
        Self { x: numbers(simd, x), y: numbers(simd, y) }
    }

    #[inline(always)]
    pub(crate) fn to_array(self) -> [Point; LANES] {
        by_lane(|lane| Point::new(self.x[lane], self.y[lane]))
    }

    #[inline(always)]
    pub(crate) fn either(condition: Truths<S>, yes: Self, no: Self) -> Self {
        Self { x: condition.select(yes.x, no.x), y: condition.select(yes.y, no.y) }
    }

    #[inline(always)]
    pub(crate) fn dot(self, other: Self) -> Numbers<S> {
        self.x * other.x + self.y * other.y
    }

    #[inline(always)]
    pub(crate) fn cross(self, other: Self) -> Numbers<S> {
        self.x * other.y - self.y * other.x
    }

    #[inline(always)]
    pub(crate) fn length_squared(self) -> Numbers<S> {
        self.dot(self)
    }

    #[inline(always)]
    pub(crate) fn length(self) -> Numbers<S> {
        self.length_squared().sqrt()
    }

    #[inline(always)]
    pub(crate) fn left(self) -> Self {
        Self { x: -self.y, y: self.x }
    }

    #[inline(always)]
    pub(crate) fn unit_or(self, fallback: Self) -> Self {
        let length = self.length();
        Self::either(length.simd_gt(0.0), Self { x: self.x / length, y: self.y / length }, fallback)
    }
}

impl<S: Simd> Add for Points<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl<S: Simd> Sub for Points<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl<S: Simd, Factor: SimdInto<Numbers<S>, S>> Mul<Factor> for Points<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Factor) -> Self {
        let factor: Numbers<S> = factor.simd_into(self.x.simd);
        Self { x: self.x * factor, y: self.y * factor }
    }
}
