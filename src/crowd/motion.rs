//! Carrying out a move: leaving by an exit, and never touching a wall.

use super::Agent;
use crate::domain::{Domain, Place};
use crate::geometry::{Point, Segment};
use crate::journey::OpenExits;
use crate::space::Space;

/// A blocked move is tried along the wall, then at half its length, this many times in all.
const ATTEMPTS: usize = 6;

/// Only this share of a measured distance to the walls is relied on, which covers its rounding.
pub(super) const WALL_FREE_SHARE: f64 = 0.999;

/// The exit an agent left by, and where its last move ended.
pub(super) type Leaving = Option<(u32, Point)>;

/// What a move must heed.
#[derive(Clone, Copy)]
pub(super) struct Limits<'a> {
    pub(super) exits: OpenExits<'a>,
    /// The least distance from a wall. It keeps agents off it in files with fewer digits, too.
    pub(super) skin: f64,
    pub(super) dt: f64,
}

/// Moves an agent by `length` along the unit vector `direction`, as far as the walls allow.
#[inline]
pub(super) fn advance(
    space: &Space,
    limits: Limits<'_>,
    agent: &mut Agent,
    direction: Point,
    length: f64,
) -> Leaving {
    if let (Space::Walled(domain), Some(place)) = (space, agent.place()) {
        return advance_among_walls(domain, limits, agent, place, direction * length);
    }
    let start = agent.position;
    let (end, heading) = space.travel(start, direction, length);
    if !limits.exits.is_empty() {
        // A move over a seam is tested on both sides of it.
        let vector = match space {
            Space::Sphere(_) => {
                Point::new((end.x - start.x + 180.0).rem_euclid(360.0) - 180.0, end.y - start.y)
            }
            _ => direction * length,
        };
        let paths = [Segment::new(start, start + vector), Segment::new(end - vector, end)];
        if let Some(exit) = paths.into_iter().find_map(|path| limits.exits.reached_by(path, false))
        {
            return Some((exit, end));
        }
    }
    if length > 0.0 {
        (agent.position, agent.heading, agent.speed) = (end, heading, length / limits.dt);
    }
    None
}

#[inline]
fn advance_among_walls(
    domain: &Domain,
    limits: Limits<'_>,
    agent: &mut Agent,
    start: Place,
    mut vector: Point,
) -> Leaving {
    for attempt in 0..ATTEMPTS {
        let path = Segment::new(start.point, (start.point + vector).flushed());
        let wall_free = WALL_FREE_SHARE * f64::from(agent.wall_free) - path.length();
        let hit = if wall_free > 0.0 { None } else { domain.first_hit(start, path.to) };
        let walked = hit.map_or(path, |hit| Segment::new(path.from, path.at(hit.fraction)));
        if let Some(exit) = limits.exits.reached_by(walked, hit.is_some()) {
            // The whole move, so that it passes a measurement line that is drawn on the exit.
            return Some((exit, path.to + vector.unit_or_zero() * limits.skin));
        }
        let along = match hit {
            Some(hit) => hit.along,
            None => {
                let end = domain.arrive(start, path.to)?;
                if end.sheet != start.sheet
                    && let Some(exit) = limits.exits.on(end.sheet).reached_by(path, false)
                {
                    return Some((exit, path.to + vector.unit_or_zero() * limits.skin));
                }
                let is_near = wall_free <= limits.skin;
                let Some(wall) =
                    is_near.then(|| domain.nearest_walls(end, limits.skin, |_| true)).flatten()
                else {
                    let length = path.length();
                    if length > 0.0 {
                        agent.put_at(domain, end);
                        agent.wall_free = (WALL_FREE_SHARE * wall_free) as f32;
                        (agent.heading, agent.speed) = (path.vector() / length, length / limits.dt);
                    }
                    return None;
                };
                let touch = Segment::new(path.to, path.to + wall.offsets[0]);
                if let Some(exit) = limits.exits.reached_by(touch, true) {
                    return Some((exit, touch.at(2.0)));
                }
                wall.offsets[0].left()
            }
        };
        vector = match along.unit() {
            Some(along) if attempt == 0 => along * vector.dot(along),
            _ => vector * 0.5,
        };
    }
    None
}
