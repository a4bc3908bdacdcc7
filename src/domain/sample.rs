//! Seeded random numbers, and uniform points in a domain.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::{Domain, Place};
use crate::geometry::signed_area;
use crate::mesh::Triangle;

/// Failures in a row after which a domain counts as too thin to hold a point.
const ATTEMPTS: usize = 1000;

/// A one-to-one mixing of bits: the finaliser of SplitMix64.
#[inline]
pub(crate) fn scramble(bits: u64) -> u64 {
    let bits = bits.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ bits >> 31
}

/// A stream of random numbers that is the same on every machine.
#[derive(Clone, Debug)]
pub(crate) struct Random(Pcg64Mcg);

impl Random {
    /// One of a seed's many unrelated streams.
    pub(crate) fn new(seed: u64, stream: u64) -> Self {
        Self(Pcg64Mcg::seed_from_u64(scramble(seed) ^ stream))
    }

    /// Uniform in [0, 1).
    pub(crate) fn fraction(&mut self) -> f64 {
        self.0.random()
    }

    /// Standard normal, by the method of Box and Muller.
    #[cfg(feature = "simulation")]
    pub(crate) fn normal(&mut self) -> f64 {
        (-2.0 * libm::log(1.0 - self.fraction())).sqrt()
            * libm::cos(std::f64::consts::TAU * self.fraction())
    }
}

pub(crate) struct Sampler<'a> {
    domain: &'a Domain,
    /// Each triangle with the area up to and including it.
    cumulative: Vec<(Triangle, f64)>,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(domain: &'a Domain) -> Self {
        let cumulative = domain.walkable_triangles().scan(0.0, |total, triangle| {
            *total += signed_area(&domain.mesh().corners(triangle)).max(0.0);
            Some((triangle, *total))
        });
        Self { domain, cumulative: cumulative.collect() }
    }

    pub(crate) fn draw(&self, random: &mut Random) -> Option<Place> {
        let &(_, total) = self.cumulative.last()?;
        (0..ATTEMPTS).find_map(|_| {
            let chosen = random.fraction() * total;
            let index = self.cumulative.partition_point(|&(_, area)| area < chosen);
            let &(triangle, _) = self.cumulative.get(index)?;
            let [a, b, c] = self.domain.mesh().corners(triangle);
            let (u, v) = (random.fraction(), random.fraction());
            let (u, v) = if u + v > 1.0 { (1.0 - u, 1.0 - v) } else { (u, v) };
            let point = (a + ((b - a) * u + (c - a) * v)).flushed();
            self.domain.place_near(point, triangle).ok()
        })
    }
}
