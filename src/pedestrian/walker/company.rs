//! Who goes first.

use crate::geometry::Point;
use crate::pedestrian::Neighbor;

/// Two whose ways differ by less than the angle with this cosine queue behind one another.
const SAME_WAY: f64 = 0.3;

/// A neighbour, as it matters to one walker.
pub(super) struct Other {
    pub(super) offset: Point,
    pub(super) distance: f64,
    pub(super) velocity: Point,
    pub(super) role: Role,
    /// 1 if its way is head on, and 0 if it is at a right angle or less.
    pub(super) opposition: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    /// In the same stream, and goes first.
    Leader,
    /// In the same stream, and lets the walker go first.
    Follower,
    /// It stands by choice, or goes another way.
    Stranger,
}

impl Other {
    /// Whoever is further along the mean of the two ways goes first, so both come to the same
    /// answer. At a door it is the one who is nearer to the door.
    #[inline]
    pub(super) fn new(seen: &Neighbor, way: Point) -> Self {
        let (walks, agreement) =
            (!seen.is_waiting && seen.intent != Point::ZERO, seen.intent.dot(way));
        // The queue for a place to stay at may never move on.
        let role = if !walks || !(seen.shares_goal || (agreement > SAME_WAY && !seen.may_stay)) {
            Role::Stranger
        } else if seen.offset.dot(way + seen.intent) > 0.0 {
            Role::Leader
        } else {
            Role::Follower
        };
        let (offset, velocity) = (seen.offset, seen.heading * seen.speed);
        Self {
            offset,
            distance: offset.length(),
            velocity,
            role,
            opposition: (-agreement).max(0.0),
        }
    }
}
