//! Angles, by `libm`, so that every platform gives the same bits.

use super::Point;

/// The unit vector at this angle from the x axis.
pub(crate) fn direction_at(angle: f64) -> Point {
    let (sine, cosine) = libm::sincos(angle);
    Point::new(cosine, sine)
}

pub(crate) fn angle_of(direction: Point) -> f64 {
    libm::atan2(direction.y, direction.x)
}
