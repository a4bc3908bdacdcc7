//! Points, shapes and the exact predicates that every topological decision goes through.

#[cfg(any(feature = "simulation", feature = "plans"))]
mod angle;
mod bounds;
mod circle;
mod dyadic;
mod exact;
#[cfg(feature = "geo-types")]
mod geo;
#[cfg(feature = "simulation")]
pub(crate) mod lanes;
mod lengths;
mod point;
mod predicates;
mod segment;
#[cfg(feature = "serde")]
mod serial;
mod shape;
mod spot;
mod star_polygon;

pub use bounds::Bounds;
pub use point::Point;
pub use shape::{Polygon, Shape};
pub use spot::Spot;
pub use star_polygon::StarPolygon;

#[cfg(any(feature = "simulation", feature = "plans"))]
pub(crate) use angle::{angle_of, direction_at};
pub(crate) use circle::{IN_CIRCLE_ERROR, Lifted, in_circle};
pub(crate) use exact::{ExactPoint, RationalPoint};
pub(crate) use lengths::{SQUARED_LENGTH_ERROR, compare_lengths, is_in_closed_disc, is_in_lune};
pub(crate) use predicates::{cross_of_differences, orient, sure_cross, surely_turns_left};
pub(crate) use segment::Segment;
pub(crate) use shape::{ring_edges, signed_area};
#[cfg(feature = "companions")]
pub(crate) use star_polygon::untangled_star;
