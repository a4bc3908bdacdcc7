//! The weights of Sibson's "A brief description of natural neighbour interpolation": the area that
//! a probe's Voronoi cell takes from each neighbour's.
//!
//! A cell is made of kites, one in each Delaunay triangle at its site. So what a neighbour loses is
//! its kites in the triangles that the probe replaces, less those in the triangles that it brings.

use crate::geometry::{Point, Segment, in_circle, orient};
use crate::network::Site;

/// Working memory.
#[derive(Default)]
pub(super) struct Weights {
    weights: Vec<f64>,
    /// Pairs of positions in the ring, with triangles still to be found between them.
    chords: Vec<(usize, usize)>,
    hull: Vec<Site>,
}

impl Weights {
    /// The value at a probe, from its neighbours in counter-clockwise order. None if it has none.
    pub(super) fn mean(&mut self, probe: Point, ring: &[Site], values: &[f64]) -> Option<f64> {
        let value = |site: &Site| values[site.id as usize];
        let first = value(ring.first()?);
        let (low, high) = ring
            .iter()
            .map(value)
            .fold((first, first), |(low, high), value| (low.min(value), high.max(value)));
        self.weights.clear();
        self.weights.resize(ring.len(), 0.0);
        for (before, after) in (0..ring.len()).zip((1..ring.len()).chain([0])) {
            let doubled_area = orient(ring[before].point, ring[after].point, probe);
            if doubled_area <= 0.0 {
                return Some(self.on_hull(probe, ring, after, value)?.clamp(low, high));
            }
            let [lost_before, lost_after, _] =
                kites([ring[before].point, ring[after].point, probe], doubled_area);
            self.weights[before] -= lost_before;
            self.weights[after] -= lost_after;
        }
        self.add_replaced_triangles(ring);
        let total: f64 = self.weights.iter().map(|weight| weight.max(0.0)).sum();
        let shares = self.weights.iter().map(|weight| weight.max(0.0) / total);
        let mean: f64 = shares.zip(ring).map(|(share, site)| share * value(site)).sum();
        // Rounding leaves no weight only to a probe that is all but on a site.
        let to = |site: &Site| site.point.distance(probe);
        let nearest = || ring.iter().min_by(|a, b| to(a).total_cmp(&to(b))).map(value);
        if mean.is_nan() { nearest() } else { Some(mean.clamp(low, high)) }
    }

    /// They are the Delaunay triangles of the ring.
    fn add_replaced_triangles(&mut self, ring: &[Site]) {
        self.chords.push((0, ring.len() - 1));
        while let Some((first, last)) = self.chords.pop() {
            let (a, c) = (ring[first].point, ring[last].point);
            // The middle one keeps a tie, which halves a ring of points on one circle.
            let half = first.midpoint(last);
            let mut best: Option<(usize, f64)> = None;
            for position in (half..last).chain(first + 1..half) {
                let b = ring[position].point;
                let doubled_area = orient(a, b, c);
                if doubled_area > 0.0
                    && best.is_none_or(|(best, _)| in_circle(a, ring[best].point, c, b) > 0.0)
                {
                    best = Some((position, doubled_area));
                }
            }
            let Some((apex, doubled_area)) = best else { continue };
            let kites = kites([a, ring[apex].point, c], doubled_area);
            [first, apex, last].into_iter().zip(kites).for_each(|(at, it)| self.weights[at] += it);
            self.chords
                .extend([(first, apex), (apex, last)].into_iter().filter(|it| it.1 - it.0 > 1));
        }
    }

    /// The value at the nearest point of the hull of a ring that does not close round the probe.
    fn on_hull(
        &mut self,
        probe: Point,
        ring: &[Site],
        start: usize,
        value: impl Fn(&Site) -> f64,
    ) -> Option<f64> {
        self.hull.clear();
        for &site in ring[start..].iter().chain(&ring[..start]) {
            while let [.., a, b] = self.hull[..]
                && orient(a.point, b.point, site.point) > 0.0
            {
                self.hull.pop();
            }
            self.hull.push(site);
        }
        let sides = self.hull.windows(2).map(|ends| {
            let side = Segment::new(ends[0].point, ends[1].point).relative_to(probe);
            let share =
                (-side.from.dot(side.vector()) / side.vector().length_squared()).clamp(0.0, 1.0);
            (side.at(share).length(), (1.0 - share) * value(&ends[0]) + share * value(&ends[1]))
        });
        let nearest = sides.min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, value)| value).or(self.hull.first().map(&value))
    }
}

/// Eight times the signed area, at each corner of a triangle, between the middles of its two sides
/// and the centre of the circle.
#[inline]
fn kites([a, b, c]: [Point; 3], doubled_area: f64) -> [f64; 3] {
    let (ab, bc, ca, scale) = (b - a, c - b, a - c, -1.0 / doubled_area);
    // Each side's squared length, times the cotangent of the angle opposite.
    let on_ab = ab.length_squared() * bc.dot(ca) * scale;
    let on_bc = bc.length_squared() * ca.dot(ab) * scale;
    let on_ca = ca.length_squared() * ab.dot(bc) * scale;
    [on_ca + on_ab, on_ab + on_bc, on_bc + on_ca]
}
