//! The rays of one site.
//!
//! In the thesis all rays advance together at unit speed, and stop where two meet. That is where a
//! ray's lead over the nearest other site runs out, so here each ray marches alone. No slope of the
//! metric exceeds G, so it may safely step its lead over 2G. Rays are added where their ends are
//! too far apart, in place of the thesis's fixed angle for the worst case.

use std::f64::consts::TAU;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{MAX_CONDITION, Metric, VoronoiError};
use crate::domain::{Domain, Place};
use crate::geometry::{Point, Segment, direction_at};

const FIRST_RAYS: u32 = 32;
const PROBES_A_RAY: u32 = 16;

/// Where a ray ends, and the site that stops it there; none at the domain's boundary.
#[derive(Clone, Copy, Debug)]
pub(super) struct End {
    pub(super) at: Point,
    pub(super) rival: Option<usize>,
}

pub(super) struct Marcher<'a, M> {
    pub(super) domain: &'a Domain,
    pub(super) places: Vec<Place>,
    pub(super) tree: RTree<GeomWithData<[f64; 2], usize>>,
    pub(super) metric: &'a M,
    pub(super) tolerance: f64,
    /// The thesis's g and G: the least slope along a ray, and the steepest in any direction.
    pub(super) slopes: [f64; 2],
}

impl<M: Metric> Marcher<'_, M> {
    fn distance(&self, site: usize, at: Point) -> f64 {
        self.metric.distance(self.places[site].point, at)
    }

    /// From a site to the boundary.
    fn ray(&self, site: usize, angle: f64) -> Segment {
        let place = self.places[site];
        let far = Segment::new(
            place.point,
            (place.point + direction_at(angle) * (2.0 * self.domain.bounds().longer_side()))
                .flushed(),
        );
        Segment::new(
            far.from,
            far.at(self.domain.first_hit(place, far.to).map_or(1.0, |hit| hit.fraction)),
        )
    }

    /// The least and the steepest slope of a site's distance, each with its place, from a sample.
    pub(super) fn probe(&self, site: usize) -> Result<[(f64, Point); 2], VoronoiError> {
        let start = self.places[site].point;
        let (mut least, mut most) = ((f64::INFINITY, start), (0.0, start));
        for ray in (0..FIRST_RAYS)
            .map(|step| self.ray(site, TAU * f64::from(step) / f64::from(FIRST_RAYS)))
        {
            let even =
                (1..=PROBES_A_RAY).map(|step| (f64::from(step) - 0.01) / f64::from(PROBES_A_RAY));
            for at in even.chain([1e-4, 1e-2]).map(|fraction| ray.at(fraction)) {
                let step = (at - start) * 1e-4;
                let slope = |step: Point| {
                    (self.distance(site, at + step) - self.distance(site, at)) / step.length()
                };
                let gradient = Point::new(slope(step), slope(step.left()));
                // So near the site, rounding would pass for a slope.
                if step.length() < 1e-12 * at.length() {
                    continue;
                }
                if !(gradient.x > 0.0 && gradient.length().is_finite()) {
                    return Err(VoronoiError::IllConditioned { site, at });
                }
                least = if gradient.x < least.0 { (gradient.x, at) } else { least };
                most = if gradient.length() > most.0 { (gradient.length(), at) } else { most };
            }
        }
        // The second test finds a jump, which no slope shows.
        let beside = self.ray(site, 0.0).at(1e-4);
        let is_sound = self.distance(site, start) == 0.0
            && self.distance(site, beside) <= MAX_CONDITION * most.0 * beside.distance(start);
        is_sound.then_some([least, most]).ok_or(VoronoiError::IllConditioned { site, at: start })
    }

    /// How much nearer a site is than the nearest other, and which that is.
    fn lead(&self, site: usize, at: Point) -> (f64, Option<usize>) {
        let (own, mut best) = (self.distance(site, at), (f64::INFINITY, None));
        for (other, squared) in self.tree.nearest_neighbor_iter_with_distance_2(at.into()) {
            if self.slopes[0] * squared.sqrt() > best.0 {
                break;
            }
            if other.data != site {
                // The 1-norm has whole regions of ties, also of three sites. They go to the earliest.
                let tie = 1e-13 * own * (other.data as f64 - site as f64);
                let distance = self.distance(other.data, at) + tie;
                best = if distance < best.0 { (distance, Some(other.data)) } else { best };
            }
        }
        (best.0 - own, best.1)
    }

    fn shoot(&self, site: usize, angle: f64) -> Result<End, VoronoiError> {
        let ray = self.ray(site, angle);
        let (mut inside, mut front, length) = (0.0, 0.0, ray.length());
        loop {
            let (lead, _) = self.lead(site, ray.at(front));
            if lead.is_nan() {
                return Err(VoronoiError::IllConditioned { site, at: ray.at(front) });
            }
            if lead <= 0.0 {
                break;
            }
            if front == 1.0 {
                return Ok(End { at: ray.to, rival: None });
            }
            (inside, front) = (
                front,
                (front + (lead / (2.0 * self.slopes[1])).max(self.tolerance / 2.0) / length)
                    .min(1.0),
            );
        }
        while (front - inside) * length > self.tolerance / 64.0 {
            let middle = inside.midpoint(front);
            *(if self.lead(site, ray.at(middle)).0 > 0.0 { &mut inside } else { &mut front }) =
                middle;
        }
        Ok(End { at: ray.at(inside), rival: self.lead(site, ray.at(front)).1 })
    }

    /// The ends of a site's rays, counter-clockwise, each within the tolerance of the next.
    pub(super) fn outline(&self, site: usize) -> Result<Vec<End>, VoronoiError> {
        let angles =
            (0..=FIRST_RAYS).rev().map(|step| TAU * f64::from(step) / f64::from(FIRST_RAYS));
        let mut ahead: Vec<(f64, End)> = angles
            .map(|angle| Ok((angle, self.shoot(site, angle)?)))
            .collect::<Result<_, VoronoiError>>()?;
        let mut ends = Vec::new();
        while let [.., (next_angle, next), (angle, end)] = ahead[..] {
            // Where the rival changes there is a corner, which may be sharp.
            let allowed =
                if end.rival == next.rival { self.tolerance } else { self.tolerance / 8.0 };
            let gap = end.at.distance(next.at);
            if gap > allowed && next_angle - angle > 1e-11 {
                let middle = angle.midpoint(next_angle);
                ahead.insert(ahead.len() - 1, (middle, self.shoot(site, middle)?));
                continue;
            }
            ends.push(end);
            ahead.pop();
            // No angle parts these two, so the edge between them must run along the ray.
            let count = (gap / self.tolerance).ceil();
            for at in (1..count as usize)
                .map(|step| Segment::new(end.at, next.at).at(step as f64 / count))
            {
                let (lead, rival) = self.lead(site, at);
                if lead.abs() > self.slopes[0] * self.tolerance {
                    return Err(VoronoiError::NotStarShaped { site, at });
                }
                ends.push(End { at, rival });
            }
        }
        Ok(ends)
    }
}
