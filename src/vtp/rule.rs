//! The step rule: equations 2 to 7 of the article, and 10 of the thesis. It is written in an
//! agent's tangent plane, and so serves every space.

use std::f64::consts::PI;

use super::{Model, Repulsion, SpeedRule, steering};
use crate::domain::NearestWalls;
use crate::geometry::Point;

/// What an agent perceives. Vectors are in its tangent plane.
pub(super) trait Perception {
    /// The vector to each neighbour.
    fn neighbor_offsets(&self) -> impl Iterator<Item = Point>;
    /// The velocity of the neighbour at this position among them, in units of its own free speed.
    fn relative_velocity(&self, neighbor: usize) -> Point;
    /// The headings it aligns with, carried over to its own position.
    fn headings_in_view(&mut self) -> impl Iterator<Item = Point>;
    /// The nearest points of walls within `range`, its own exits aside.
    fn nearest_walls(&self, range: f64) -> Option<NearestWalls>;
    /// The unit vector on its way to the target; none if it has none, or is there.
    fn homing(&mut self) -> Option<Point>;
    /// How far it is along the unit vector `direction` to its cell's boundary, looking no further
    /// than `horizon`. None if an exit comes first.
    fn ray_length(&self, direction: Point, horizon: f64) -> Option<f64>;
    /// The area of its cell's forward half.
    fn forward_area(&mut self, direction: Point) -> f64;
    /// The area of half a disc of this radius.
    fn half_disc_area(&self, radius: f64) -> f64;
}

/// From here on tanh is 1 in floating point.
const SATURATION: f64 = 20.0;

/// The vector d of equation 2. `slowness` is the share of its free speed that the last step lacked.
#[inline]
pub(super) fn direction(
    model: &Model,
    heading: Point,
    slowness: f64,
    perception: &mut impl Perception,
) -> Point {
    let (sigma, away) = repulsion(model, perception);
    let (mut sum, mut weight) = (away * sigma, sigma.abs());
    if model.alignment > 0.0 {
        let (vector, company) = alignment(model, heading, perception);
        sum += vector * model.alignment;
        weight += model.alignment * if model.keeps_pace { company } else { 1.0 };
    }
    if let Some(homing) = perception.homing() {
        let urge = (1.0 - sigma.abs()) * (1.0 - model.reserve * slowness);
        sum += homing * urge;
        weight += urge;
    }
    if weight > 0.0 { sum / weight } else { Point::ZERO }
}

/// The factor ρ of equations 7I and 7II, for a move along the unit vector `direction`.
#[inline]
pub(super) fn speed_factor(
    model: &Model,
    direction: Point,
    perception: &mut impl Perception,
) -> f64 {
    let horizon = SATURATION * model.falloff / model.gain.min(1.0);
    let ray = perception.ray_length(direction, horizon);
    if ray.is_none() && model.body == 0.0 {
        return 1.0;
    }
    let distance = ray.unwrap_or(f64::INFINITY);
    let (room, leader) = if model.body > 0.0 || model.following > 0.0 {
        steering::room_for_body(model, direction, perception.neighbor_offsets())
    } else {
        (distance, None)
    };
    let space = match model.speed_rule {
        SpeedRule::Area if ray.is_some() => {
            let (area, body) =
                (perception.forward_area(direction), perception.half_disc_area(model.body));
            (area - body).max(steering::SQUEEZE * area) / perception.half_disc_area(model.falloff)
        }
        _ => distance.min(room) / model.falloff,
    };
    let factor = tanh(model.gain * space);
    let of_leader =
        leader.map_or(0.0, |leader| perception.relative_velocity(leader).dot(direction).min(1.0));
    factor + model.following * (of_leader - factor).max(0.0)
}

/// The weight σ and the vector r. The nearest obstacle is the one nearest in units of its own
/// falloff, and ties are averaged.
#[inline]
fn repulsion(model: &Model, perception: &impl Perception) -> (f64, Point) {
    let (mut least, mut sum, mut count) = (f64::INFINITY, Point::ZERO, 0.0);
    for offset in perception.neighbor_offsets() {
        let squared = offset.length_squared();
        if squared < least {
            (least, sum, count) = (squared, offset, 1.0);
        } else if squared == least {
            (sum, count) = (sum + offset, count + 1.0);
        }
    }
    let distance = least.sqrt();
    let scaled = distance / model.falloff;
    let may_attract = model.repulsion == Repulsion::Autophobic && count > 0.0;
    let range = if may_attract { scaled } else { scaled.min(1.0) } * model.wall_falloff();
    let mut towards = sum / distance;
    if let Some(walls) = perception.nearest_walls(range * (1.0 + 1e-12)) {
        let wall_scaled = walls.distance / model.wall_falloff();
        if wall_scaled < scaled {
            (towards, count) = (Point::ZERO, 0.0);
        }
        if wall_scaled <= scaled {
            walls.offsets.iter().for_each(|&offset| towards += offset / walls.distance);
            return (transition(wall_scaled), towards / -(count + walls.offsets.len() as f64));
        }
    }
    let sigma = if may_attract && scaled > 1.0 {
        transition(scaled - 1.0) - 1.0
    } else {
        transition(scaled)
    };
    (sigma, if count > 0.0 { towards / -count } else { Point::ZERO })
}

/// The vector a, and the sum of its weights. A hexagonal lattice has 3p(p + 1) agents within p hops.
fn alignment(model: &Model, heading: Point, perception: &mut impl Perception) -> (Point, f64) {
    let (sum, weights) =
        perception.headings_in_view().fold((Point::ZERO, 0.0), |(sum, weights), other| {
            let weight = agreement(heading, other);
            (sum + other * weight, weights + weight)
        });
    let lattice = f64::from(3 * model.alignment_hops * (model.alignment_hops + 1));
    (sum / lattice, weights / lattice)
}

/// The weight g of the angle between two unit vectors.
pub(super) fn agreement(first: Point, second: Point) -> f64 {
    transition(libm::acos(first.dot(second).clamp(-1.0, 1.0)) / PI)
}

/// σ(s) = z(1 − s) / (z(s) + z(1 − s)) with z(s) = exp(−1/s), in one exponential.
#[inline]
pub(super) fn transition(s: f64) -> f64 {
    if s >= 1.0 {
        return 0.0;
    }
    1.0 / (1.0 + libm::exp((2.0 * s - 1.0) / (s * (1.0 - s))))
}

/// For arguments from 0 on, within 3e-16.
#[inline]
fn tanh(x: f64) -> f64 {
    if x >= SATURATION { 1.0 } else { 1.0 - 2.0 / (libm::exp(2.0 * x) + 1.0) }
}
