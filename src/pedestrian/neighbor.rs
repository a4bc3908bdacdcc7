use super::{Standoff, Standstill};
use crate::geometry::Point;

/// What a pedestrian sees of a neighbour. Vectors are in the pedestrian's tangent plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neighbor {
    pub(crate) offset: Point,
    pub(crate) heading: Point,
    pub(crate) speed: f64,
    /// The direction of its way; zero if it has none.
    pub(crate) intent: Point,
    pub(crate) standstill: Standstill,
    pub(crate) standoff: Standoff,
    /// Whether its delay is not over.
    pub(crate) is_waiting: bool,
    /// Whether it stands, and may do so for good: it has a target to stay at, or cannot walk.
    pub(crate) may_stay: bool,
    /// Whether both make for the same place.
    pub(crate) shares_goal: bool,
    /// Whether its way is longer than the pedestrian's.
    pub(crate) has_further_to_go: bool,
}
