//! Finding room in a waiting area.

use crate::domain::{Place, Random};
use crate::geometry::{Bounds, Point};
use crate::routing::Target;

/// So many spots are weighed.
const TRIES: usize = 64;
/// In falloffs: the distance from others beyond which more room is no gain.
const AMPLE_ROOM: f64 = 3.6;
/// How much room somebody gives up to walk a unit less.
const SLOTH: f64 = 0.04;
/// In falloffs: how far from a line or a point people wait, how far inside a region's border, and
/// how near to each other a party.
const AROUND: f64 = 5.0;
const INSIDE: f64 = 0.6;
const TOGETHER: f64 = 1.2;
/// In falloffs: a spot that is nearer than this to another is no spot.
const LEAST_ROOM: f64 = 0.8;

/// Somebody's time in a waiting area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stay {
    /// The area's index among the agent's goals.
    pub(crate) goal: u32,
    pub(crate) spot: Point,
    pub(crate) until: f64,
}

/// Somebody who has just come into a waiting area.
pub(crate) struct Newcomer {
    pub(crate) here: Place,
    /// The spot of one of its party.
    pub(crate) friend: Option<Point>,
    pub(crate) falloff: f64,
}

impl Newcomer {
    /// A spot with room, clear of those that are `taken`; none if the area is full. `is_free` says
    /// whether it can walk straight to a point, and stand there.
    pub(crate) fn spot(
        &self,
        area: &Target,
        taken: &[Point],
        is_free: impl Fn(Point) -> bool,
        random: &mut Random,
    ) -> Option<Point> {
        let (here, falloff) = (self.here.point, self.falloff);
        let gap = |point: Point| area.nearest(point).map_or(0.0, |near| near.distance(point));
        let is_in_area = |&point: &Point| match area.has_region() {
            true => area.contains(point) && gap(point) >= INSIDE * falloff,
            false => gap(point) <= AROUND * falloff,
        };
        let (center, wanted, sloth) = match self.friend {
            Some(friend) => (friend, TOGETHER * falloff, 0.5),
            None => (here, AMPLE_ROOM * falloff, SLOTH),
        };
        let merit = |point: Point| {
            let room = taken.iter().map(|other| other.distance(point)).fold(wanted, f64::min);
            room - sloth * center.distance(point)
        };
        let bounds = area.shape().bounds().unwrap_or(Bounds::new(here, here));
        let bounds = if area.has_region() { bounds } else { bounds.padded(AROUND * falloff) };
        let tries = (0..TRIES).map(|attempt| {
            // Every other try is near, so that a vast or slanting area still offers some.
            let near = Bounds::new(center, center).padded(falloff * (1.0 + attempt as f64 / 4.0));
            let within = if attempt % 2 == 0 { near } else { bounds };
            let shares = [random.fraction(), random.fraction()];
            (within.min() + Point::new(shares[0] * within.size().x, shares[1] * within.size().y))
                .flushed()
        });
        let has_room =
            |point: &Point| taken.iter().all(|it| it.distance(*point) >= LEAST_ROOM * falloff);
        let spots = tries.filter(is_in_area).filter(has_room).filter(|&point| is_free(point));
        let best = spots.map(|spot| (merit(spot), spot)).max_by(|a, b| a.0.total_cmp(&b.0));
        best.map(|(_, spot)| spot)
    }
}
