//! The step rule: equations 2 to 7 of the article, and 10 of the thesis. It is written in an
//! agent's tangent plane, and so serves every space.

use super::curves::{Curves, SATURATION, transition};
use crate::domain::NearestWalls;
use crate::geometry::Point;

/// What measures the space ahead of an agent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SpeedRule {
    /// Model I: the area of the forward half of its cell.
    Area,
    /// Model II: the distance to its cell's boundary.
    Distance,
}

/// The weight σ of the nearest obstacle, by its distance in units of the falloff.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repulsion {
    /// Falls from 1 to 0 at distance 1.
    Claustrophobic,
    /// Falls on to −1 at distance 2, so that a far neighbour attracts. Walls never do.
    Autophobic,
}

/// The parameters of the equations.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rule {
    pub(crate) speed_rule: SpeedRule,
    /// L.
    pub(crate) falloff: f64,
    pub(crate) wall_falloff: f64,
    /// ν.
    pub(crate) alignment: f64,
    /// p.
    pub(crate) alignment_hops: u32,
    pub(crate) gain: f64,
    pub(crate) repulsion: Repulsion,
    pub(crate) curves: Curves,
}

impl Rule {
    /// The weight σ of a neighbour this many falloffs away.
    #[inline]
    fn sigma(&self, scaled: f64) -> f64 {
        match self.curves.own_transition() {
            Some(own) => own.at(scaled),
            None if self.repulsion == Repulsion::Autophobic && scaled > 1.0 => {
                transition(scaled - 1.0) - 1.0
            }
            None => transition(scaled),
        }
    }

    /// In its own falloffs, how far off a wall can matter if the nearest neighbour is `scaled` away.
    #[inline]
    fn wall_reach(&self, scaled: f64) -> f64 {
        match self.curves.own_transition() {
            Some(_) => scaled.min(SATURATION),
            // A nearer wall hides the neighbour that would attract.
            None if self.repulsion == Repulsion::Autophobic && scaled.is_finite() => scaled,
            None => scaled.min(1.0),
        }
    }
}

/// What an agent perceives. Vectors are in its tangent plane.
pub(crate) trait Perception {
    /// The vector to each neighbour.
    fn neighbor_offsets(&self) -> impl Iterator<Item = Point>;
    /// The headings it aligns with, carried over to its own position.
    fn headings_in_view(&mut self) -> impl Iterator<Item = Point>;
    /// The nearest points of walls within `range`, its own exits aside.
    fn nearest_walls(&self, range: f64) -> Option<NearestWalls>;
    /// How far it is along the unit vector `direction` to its cell's boundary, looking no further
    /// than `horizon`. None if an exit comes first.
    fn ray_length(&self, direction: Point, horizon: f64) -> Option<f64>;
    /// The area of its cell's forward half.
    fn forward_area(&mut self, direction: Point) -> f64;
    /// The area of half a disc of this radius.
    fn half_disc_area(&self, radius: f64) -> f64;
}

/// The vector d of equation 2. `homing` is the unit vector h; none if there is no target, or the
/// agent is there.
#[inline]
pub(crate) fn direction(
    rule: &Rule,
    heading: Point,
    homing: Option<Point>,
    perception: &mut impl Perception,
) -> Point {
    let (sigma, away) = repulsion(rule, perception);
    let (mut sum, mut weight) = (away * sigma, sigma.abs());
    if rule.alignment > 0.0 {
        sum += alignment(rule, heading, perception).0 * rule.alignment;
        weight += rule.alignment;
    }
    if let Some(homing) = homing {
        sum += homing * (1.0 - sigma.abs());
        weight += 1.0 - sigma.abs();
    }
    if weight > 0.0 { sum / weight } else { Point::ZERO }
}

/// The factor ρ of equations 7I and 7II, for a move along the unit vector `direction`.
#[inline]
pub(crate) fn speed_factor(rule: &Rule, direction: Point, perception: &mut impl Perception) -> f64 {
    let Some(ray) = perception.ray_length(direction, horizon(rule)) else {
        return rule.curves.speed(f64::INFINITY);
    };
    let space = match rule.speed_rule {
        SpeedRule::Area => {
            perception.forward_area(direction) / perception.half_disc_area(rule.falloff)
        }
        SpeedRule::Distance => ray / rule.falloff,
    };
    rule.curves.speed(rule.gain * space)
}

/// A ray longer than this gives the full speed.
#[inline]
pub(crate) fn horizon(rule: &Rule) -> f64 {
    SATURATION * rule.falloff / rule.gain.min(1.0)
}

/// The weight σ and the vector r. The nearest obstacle is the one nearest in units of its own
/// falloff, and ties are averaged.
#[inline]
pub(crate) fn repulsion(rule: &Rule, perception: &impl Perception) -> (f64, Point) {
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
    let scaled = distance / rule.falloff;
    let range = rule.wall_reach(scaled) * rule.wall_falloff;
    let mut towards = sum / distance;
    if let Some(walls) = perception.nearest_walls(range * (1.0 + 1e-12)) {
        let wall_scaled = walls.distance / rule.wall_falloff;
        if wall_scaled < scaled {
            (towards, count) = (Point::ZERO, 0.0);
        }
        if wall_scaled <= scaled {
            walls.offsets.iter().for_each(|&offset| towards += offset / walls.distance);
            let sigma = rule.sigma(wall_scaled).max(0.0);
            return (sigma, towards / -(count + walls.offsets.len() as f64));
        }
    }
    if count > 0.0 { (rule.sigma(scaled), towards / -count) } else { (0.0, Point::ZERO) }
}

/// The vector a, and the sum of its weights. A hexagonal lattice has 3p(p + 1) agents within p hops.
pub(crate) fn alignment(
    rule: &Rule,
    heading: Point,
    perception: &mut impl Perception,
) -> (Point, f64) {
    let (sum, weights) =
        perception.headings_in_view().fold((Point::ZERO, 0.0), |(sum, weights), other| {
            let weight = rule.curves.alignment_weight(angle_between(heading, other));
            (sum + other * weight, weights + weight)
        });
    let lattice = f64::from(3 * rule.alignment_hops * (rule.alignment_hops + 1));
    (sum / lattice, weights / lattice)
}

/// Of two unit vectors.
pub(crate) fn angle_between(first: Point, second: Point) -> f64 {
    libm::acos(first.dot(second).clamp(-1.0, 1.0))
}
