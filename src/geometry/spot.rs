use super::Point;

/// A point on one level of a building. A plain point is on the first.
///
/// ```
/// use ddn::{Point, Spot};
///
/// assert_eq!(Point::new(3.0, 4.0).on(2).level, 2);
/// assert_eq!(Spot::from([3.0, 4.0]).level, 0);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Spot {
    /// Where it is, seen from above.
    pub point: Point,
    /// The level's index in its [`Domain`](crate::Domain). A stair counts for its lower level.
    pub level: usize,
}

impl Point {
    /// This point on the level with this index.
    pub const fn on(self, level: usize) -> Spot {
        Spot { point: self, level }
    }
}

impl<P: Into<Point>> From<P> for Spot {
    fn from(point: P) -> Self {
        point.into().on(0)
    }
}

impl Spot {
    /// Equal for equal spots.
    pub(crate) fn bits(self) -> ((u64, u64), usize) {
        (self.point.bits(), self.level)
    }
}
