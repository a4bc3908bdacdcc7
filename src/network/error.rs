use foldhash::{HashMap, HashMapExt};

use crate::domain::{Domain, PointFault};
use crate::geometry::{Point, Spot};

/// Why points have no network or visibility matrix.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// The first of the points that [`invalid_points`] lists.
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
    /// There are more points than the method can hold.
    #[error("{count} points are more than the limit of {limit}; use fewer")]
    #[non_exhaustive]
    TooManyPoints {
        /// How many were given.
        count: usize,
        /// How many are allowed.
        limit: usize,
    },
    /// A graph would have more edges than [`Graph::MAX_EDGES`](crate::Graph::MAX_EDGES).
    #[error(
        "the graph would have over {limit} edges; ask for fewer neighbours, or use fewer points"
    )]
    #[non_exhaustive]
    TooManyEdges {
        /// How many are allowed.
        limit: usize,
    },
    /// A radius is negative or not a number.
    #[error("the radius is {radius}; it must be zero or more")]
    #[non_exhaustive]
    InvalidRadius {
        /// The radius given.
        radius: f64,
    },
}

/// Every point that a network would refuse, in ascending order. Without them the rest are valid.
///
/// ```
/// use ddn::{Domain, Point, PointFault, Polygon, invalid_points};
///
/// let room = Domain::new(&Polygon::rectangle([0.0, 0.0], [4.0, 2.0]).into())?;
/// let points = [Point::new(1.0, 1.0), Point::new(4.0, 1.0)];
/// assert_eq!(invalid_points(&room, &points), [(1, PointFault::OnWall)]);
/// # Ok::<(), ddn::DomainError>(())
/// ```
pub fn invalid_points(domain: &Domain, points: &[Point]) -> Vec<(usize, PointFault)> {
    faults_of(domain, points.iter().map(|&point| point.into()))
}

/// The same as [`invalid_points`], for points on levels.
pub fn invalid_spots(domain: &Domain, spots: &[Spot]) -> Vec<(usize, PointFault)> {
    faults_of(domain, spots.iter().copied())
}

pub(super) fn faults_of(
    domain: &Domain,
    spots: impl Iterator<Item = Spot>,
) -> Vec<(usize, PointFault)> {
    let mut first_at = HashMap::with_capacity(spots.size_hint().0);
    let faults = spots.enumerate().filter_map(|(index, spot)| match domain.place(spot) {
        Ok(place) => {
            let first = *first_at.entry((place.point.bits(), place.sheet)).or_insert(index);
            (first != index).then_some((index, PointFault::Repeated { first }))
        }
        Err(fault) => Some((index, fault)),
    });
    faults.collect()
}

pub(super) fn check_count(count: usize, limit: usize) -> Result<(), NetworkError> {
    if count > limit { Err(NetworkError::TooManyPoints { count, limit }) } else { Ok(()) }
}
