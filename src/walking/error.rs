use crate::domain::PointFault;
use crate::geometry::{Point, Spot};

/// Why a question about walking has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum WalkError {
    /// A point to start from is not walkable, or repeats where it may not.
    #[error("point {index} at {at} {fault}")]
    #[non_exhaustive]
    InvalidPoint {
        /// Its index in the input.
        index: usize,
        /// Its coordinates.
        at: Point,
        /// What is wrong with it.
        fault: PointFault,
    },
    /// A point to go to is not walkable, or no part of a shape to go to is on or beside the floor.
    #[error("target {index} at {at} {fault}")]
    #[non_exhaustive]
    InvalidTarget {
        /// Its index in the input.
        index: usize,
        /// Its coordinates, or those of its first point.
        at: Point,
        /// What is wrong with it.
        fault: PointFault,
    },
    /// A matrix would be too large.
    #[error("{rows} by {columns} distances are more than the limit of {limit}; use fewer points")]
    #[non_exhaustive]
    TooManyPairs {
        /// The number of points to start from.
        rows: usize,
        /// The number of points to go to.
        columns: usize,
        /// How many pairs are allowed.
        limit: usize,
    },
    /// There are too many points to draw cells for.
    #[error("{count} points are more than the limit of {limit} for walking cells; use fewer")]
    #[non_exhaustive]
    TooManyPoints {
        /// How many were given.
        count: usize,
        /// How many are allowed.
        limit: usize,
    },
    /// A clearance is negative or not finite.
    #[error("the clearance is {clearance}; it must be zero or more, and finite")]
    #[non_exhaustive]
    InvalidClearance {
        /// The clearance given.
        clearance: f64,
    },
    /// A tolerance is too small for the plan, or not finite.
    #[error(
        "the tolerance is {tolerance}; on this plan it must be at least {least:.1e}, and finite"
    )]
    #[non_exhaustive]
    InvalidTolerance {
        /// The tolerance given.
        tolerance: f64,
        /// The least allowed.
        least: f64,
    },
    /// The plan has too many corners in view of each other; or its clear floor or its cells have
    /// more sides than a domain may have walls.
    #[error("the plan is too intricate for this; simplify its walls, or ask for less detail")]
    TooIntricate,
}

impl WalkError {
    pub(super) fn source(index: usize, spot: Spot, fault: PointFault) -> Self {
        Self::InvalidPoint { index, at: spot.point, fault }
    }

    pub(super) fn target(index: usize, spot: Spot, fault: PointFault) -> Self {
        Self::InvalidTarget { index, at: spot.point, fault }
    }
}
