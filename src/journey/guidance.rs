/// How an agent among walls finds the way to its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Homing {
    /// Towards the target's nearest point, as published. This traps agents behind walls.
    Straight,
    /// Along the shortest path that keeps clear of the walls.
    Geodesic,
    /// Up a harmonic potential, as in Cristiani, Piccoli and Tosin's model. It keeps to the middle of
    /// rooms. Where its grid is too coarse for a gap, the shortest path stands in.
    Potential,
    /// Along the path that takes least time, given queues, those who stand and those who come the
    /// other way. With nobody about, that is the shortest.
    Quickest,
}

/// The part of a group's model that its journey depends on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guidance {
    pub(crate) homing: Homing,
    /// How far paths keep from walls.
    pub(crate) clearance: f64,
    /// How far from a wall an exit or a source may be drawn and still be on it.
    pub(crate) tolerance: f64,
    /// The scale of distances between agents.
    pub(crate) falloff: f64,
    /// From how far a waypoint's lines and regions count as visited.
    pub(crate) waypoint_reach: f64,
    /// Whether the room at a bend is only that of the agent's own lane.
    pub(crate) keeps_lane: bool,
    /// Whether ways must allow for doors, zones or stairs.
    pub(crate) heeds_floor: bool,
    /// The group's free speed.
    pub(crate) speed: f64,
}
