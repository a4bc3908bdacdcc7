use super::Point;

/// A closed rectangle with sides along the axes.
///
/// ```
/// use ddn::{Bounds, Point};
///
/// let bounds = Bounds::new([4.0, 0.0], [0.0, 3.0]);
/// assert_eq!(bounds.max(), Point::new(4.0, 3.0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Bounds {
    min: Point,
    max: Point,
}

impl Bounds {
    /// The rectangle with these opposite corners.
    pub fn new(corner: impl Into<Point>, opposite: impl Into<Point>) -> Self {
        let corner = corner.into();
        Self { min: corner, max: corner }.including(opposite.into())
    }

    /// The lower left corner.
    pub fn min(&self) -> Point {
        self.min
    }

    /// The upper right corner.
    pub fn max(&self) -> Point {
        self.max
    }

    pub(crate) fn around(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let mut points = points.into_iter();
        let first = points.next()?;
        Some(points.fold(Self { min: first, max: first }, Self::including))
    }

    pub(crate) fn including(self, point: Point) -> Self {
        Self {
            min: Point::new(self.min.x.min(point.x), self.min.y.min(point.y)),
            max: Point::new(self.max.x.max(point.x), self.max.y.max(point.y)),
        }
    }

    pub(crate) fn padded(self, margin: f64) -> Self {
        let margin = Point::new(margin, margin);
        Self { min: self.min - margin, max: self.max + margin }
    }

    pub(crate) fn size(&self) -> Point {
        self.max - self.min
    }

    pub(crate) fn longer_side(&self) -> f64 {
        self.size().x.max(self.size().y)
    }

    pub(crate) fn center(&self) -> Point {
        (self.min + self.max) * 0.5
    }

    pub(crate) fn contains(&self, point: Point) -> bool {
        (self.min.x..=self.max.x).contains(&point.x) && (self.min.y..=self.max.y).contains(&point.y)
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.min.x <= other.max.x
            && other.min.x <= self.max.x
            && self.min.y <= other.max.y
            && other.min.y <= self.max.y
    }

    pub(crate) fn clamp(&self, point: Point) -> Point {
        Point::new(point.x.clamp(self.min.x, self.max.x), point.y.clamp(self.min.y, self.max.y))
    }

    /// Counter-clockwise from the lower left.
    pub(crate) fn corners(&self) -> [Point; 4] {
        let Self { min, max } = *self;
        [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
    }
}
