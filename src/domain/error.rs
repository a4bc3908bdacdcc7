use std::fmt;

use crate::geometry::Point;

const RANGE: &str = "use finite coordinates that are 0 or of a size between 1e-40 and 1e50";

/// Why a shape is no domain. Polygons and rings count from 0; ring 0 is the outline.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum DomainError {
    /// A coordinate is NaN, infinite, or outside the limits named on [`Point`].
    #[error("the vertex {at} is out of range; {RANGE}")]
    #[non_exhaustive]
    OutOfRange {
        /// The vertex.
        at: Point,
    },
    /// A ring has fewer than three distinct vertices.
    #[error("{} has fewer than 3 corners; add corners, or make it a line", Ring(*polygon, *ring))]
    #[non_exhaustive]
    TooFewCorners {
        /// The polygon's index in the shape.
        polygon: usize,
        /// The ring's index in the polygon.
        ring: usize,
    },
    /// A ring crosses itself, so its inside is not defined.
    #[error(
        "{} crosses itself at {at}; put its corners in order, or split it there",
        Ring(*polygon, *ring)
    )]
    #[non_exhaustive]
    SelfCrossing {
        /// The polygon's index in the shape.
        polygon: usize,
        /// The ring's index in the polygon.
        ring: usize,
        /// Where it crosses.
        at: Point,
    },
    /// There are more than [`Domain::MAX_WALLS`](super::Domain::MAX_WALLS) segments.
    #[error(
        "the plan has {count} segments, past the limit of {}; simplify it, or cut out a part",
        super::Domain::MAX_WALLS
    )]
    #[non_exhaustive]
    TooManyWalls {
        /// How many there are.
        count: usize,
    },
    /// Segments cross more than [`Domain::MAX_CROSSINGS`](super::Domain::MAX_CROSSINGS) times.
    #[error(
        "the plan's segments cross more often than the limit of {}; leave out hatching and grids",
        super::Domain::MAX_CROSSINGS
    )]
    TooManyCrossings,
    /// No polygon has any area.
    #[error("nothing is walkable; give at least one polygon with area (lines are only thin walls)")]
    NothingWalkable,
    /// A level is at fault.
    #[error("level `{name}` {problem}")]
    #[non_exhaustive]
    Level {
        /// Its index.
        index: usize,
        /// Its name.
        name: String,
        /// What is wrong, and the cure.
        problem: String,
    },
    /// A stair is at fault.
    #[error("stair `{name}` {problem}")]
    #[non_exhaustive]
    Stair {
        /// Its index.
        index: usize,
        /// Its name, or else that index.
        name: String,
        /// What is wrong, and the cure.
        problem: String,
    },
    /// There are more than [`Domain::MAX_LEVELS_AND_STAIRS`](super::Domain::MAX_LEVELS_AND_STAIRS).
    #[error(
        "there are {count} levels and stairs, past the limit of {}; use fewer",
        super::Domain::MAX_LEVELS_AND_STAIRS
    )]
    #[non_exhaustive]
    TooManyLevels {
        /// How many there are.
        count: usize,
    },
}

struct Ring(usize, usize);

impl fmt::Display for Ring {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self(polygon, 0) => write!(formatter, "the outline of polygon {}", polygon + 1),
            Self(polygon, hole) => write!(formatter, "hole {hole} of polygon {}", polygon + 1),
        }
    }
}

/// Why a point cannot be a site or an agent's position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PointFault {
    /// A coordinate is NaN, infinite, or outside the limits named on [`Point`].
    #[error("is out of range; {RANGE}")]
    OutOfRange,
    /// It is outside every polygon, or in a hole.
    #[error("is outside the walkable area")]
    Outside,
    /// It is exactly on a wall.
    #[error("is on a wall")]
    OnWall,
    /// It equals an earlier point.
    #[error("repeats point {first}")]
    #[non_exhaustive]
    Repeated {
        /// The index of the earlier point.
        first: usize,
    },
    /// The domain has no level of its index.
    #[error("is on a level that does not exist")]
    NoSuchLevel,
    /// It was to be set [`off_wall`](crate::Domain::off_wall), but the side was not given.
    #[error("is on a wall with floor on both sides")]
    OnThinWall,
}
