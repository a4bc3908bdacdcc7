//! Whether a mesh whose sites have moved is still sound: its triangles upright all the way, and its
//! edges Delaunay.
//!
//! A triangle's area is a quadratic in time. That is positive if it is at both ends, and its middle
//! coefficient in Bernstein's form is too.

use fearless_simd::prelude::*;

use super::{Mesh, SmallRing, Triangle};
use crate::geometry::lanes::{LANES, Numbers, Points, Truths, by_lane, each};
use crate::geometry::{IN_CIRCLE_ERROR, Point};

/// Rounding changes a cross product by far less than this share of its factors' sizes.
const ROUNDING: f64 = 1e-14;

/// A mesh, and where its vertices were.
#[derive(Clone, Copy)]
pub(super) struct Moved<'a> {
    pub(super) mesh: &'a Mesh,
    pub(super) before: &'a [Point],
}

/// One spoke of each of four sites.
#[derive(Clone, Copy)]
struct Spokes<S: Simd> {
    old: Points<S>,
    new: Points<S>,
    squared: Numbers<S>,
    /// The sum of the old and the new squared length.
    size: Numbers<S>,
}

impl Moved<'_> {
    /// In doubt, it does not.
    pub(super) fn stays_upright(self, triangle: Triangle) -> bool {
        let corners @ [a, b, c] = self.mesh.corner_vertices(triangle);
        let sides_in = |points: &[Point]| {
            let [first, second, third] = corners.map(|corner| points[corner as usize]);
            [second - first, third - first]
        };
        let (new, old) = (sides_in(&self.mesh.points), sides_in(self.before));
        let size = |point: Point| point.x.abs() + point.y.abs();
        let extent = size(new[0]) + size(new[1]) + size(old[0]) + size(old[1]);
        // A crossing of walls is itself rounded.
        let margin = ROUNDING * extent * (extent + size(self.mesh.point(a)));
        new[0].cross(old[1]) + old[0].cross(new[1]) > margin && self.mesh.orient(a, b, c) > 0.0
    }

    /// Whether the triangles and the spokes at each site are sound beyond doubt.
    #[inline(always)]
    pub(super) fn are_surely_sound<S: Simd>(
        self,
        simd: S,
        sites: [u32; LANES],
        rings: [&SmallRing; LANES],
    ) -> [bool; LANES] {
        let centers = self.old_and_new(simd, sites);
        let last_two = |back| each(&rings, |ring| ring.before_first(back));
        let mut first = self.spokes(centers, last_two(2));
        let mut second = self.spokes(centers, last_two(1));
        let mut is_sound = Truths::splat(simd, true);
        for at in 0..SmallRing::CAPACITY {
            let third = self.spokes(centers, each(&rings, |ring| ring.items()[at]));
            is_sound &= is_surely_upright(second, third) & is_surely_delaunay(first, second, third);
            (first, second) = (second, third);
        }
        let sound = is_sound.to_bitmask();
        let is_plain = |ring: &SmallRing| !ring.is_empty() && !self.mesh.is_crossing(ring.lowest());
        by_lane(|lane| sound >> lane & 1 == 1 && is_plain(rings[lane]))
    }

    #[inline(always)]
    fn old_and_new<S: Simd>(self, simd: S, vertices: [u32; LANES]) -> [Points<S>; 2] {
        let (points, before) = (&self.mesh.points[..], &self.before[..self.mesh.points.len()]);
        let old = Points::new(simd, each(&vertices, |&vertex| before[vertex as usize]));
        [old, Points::new(simd, each(&vertices, |&vertex| points[vertex as usize]))]
    }

    #[inline(always)]
    fn spokes<S: Simd>(self, centers: [Points<S>; 2], ends: [u32; LANES]) -> Spokes<S> {
        let [old, new] = self.old_and_new(centers[0].x.simd, ends);
        let (old, new) = (old - centers[0], new - centers[1]);
        let squared = new.length_squared();
        Spokes { old, new, squared, size: squared + old.length_squared() }
    }
}

#[inline(always)]
fn is_surely_upright<S: Simd>(u: Spokes<S>, v: Spokes<S>) -> Truths<S> {
    let margin = ROUNDING * (u.size + v.size);
    u.new.cross(v.new).simd_gt(margin) & (u.old.cross(v.new) + u.new.cross(v.old)).simd_gt(margin)
}

/// Of the middle spoke, by the formula and the bound of [`crate::geometry::Lifted`].
#[inline(always)]
fn is_surely_delaunay<S: Simd>(u: Spokes<S>, v: Spokes<S>, w: Spokes<S>) -> Truths<S> {
    let (uu, vv, ww) = (u.squared, v.squared, w.squared);
    let depth = uu * v.new.cross(w.new) + vv * w.new.cross(u.new) + ww * u.new.cross(v.new);
    depth.simd_gt(IN_CIRCLE_ERROR * (vv * (uu + ww) + uu * ww))
}
