//! Directions, moves and parallel transport on the unit sphere.

use crate::geometry::{Point, direction_at};

pub(crate) type Vector = [f64; 3];

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn mix(a: Vector, of_a: f64, b: Vector, of_b: f64) -> Vector {
    [0, 1, 2].map(|axis| a[axis] * of_a + b[axis] * of_b)
}

/// A point of the unit sphere, with the axes of its tangent plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SphereFrame {
    pub(crate) up: Vector,
    east: Vector,
    north: Vector,
}

impl SphereFrame {
    pub(crate) fn new(degrees: Point) -> Self {
        Self::from_angles(
            direction_at(degrees.x.to_radians()),
            direction_at(degrees.y.to_radians()),
        )
    }

    /// From the unit vectors at the longitude and at the latitude.
    fn from_angles(longitude: Point, latitude: Point) -> Self {
        Self {
            up: [latitude.x * longitude.x, latitude.x * longitude.y, latitude.y],
            east: [-longitude.y, longitude.x, 0.0],
            north: [-latitude.y * longitude.x, -latitude.y * longitude.y, latitude.x],
        }
    }

    /// The longitude and latitude of any vector but zero.
    pub(crate) fn degrees_of([x, y, z]: Vector) -> Point {
        let latitude = libm::atan2(z, Point::new(x, y).length());
        Point::new(libm::atan2(y, x).to_degrees(), latitude.to_degrees()).flushed()
    }

    pub(crate) fn flatten(&self, vector: Vector) -> Point {
        Point::new(dot(vector, self.east), dot(vector, self.north))
    }

    pub(crate) fn raise(&self, tangent: Point) -> Vector {
        mix(self.east, tangent.x, self.north, tangent.y)
    }

    /// The cosine of the angle to `other`.
    pub(crate) fn height_of(&self, other: Vector) -> f64 {
        dot(self.up, other)
    }

    /// The direction of `other`, times the angle to it. The antipode counts as east.
    pub(crate) fn offset_to(&self, other: Vector) -> Point {
        let flat = self.flatten(mix(other, 1.0, self.up, -1.0));
        flat.unit().unwrap_or(Point::new(1.0, 0.0))
            * libm::atan2(flat.length(), self.height_of(other))
    }

    /// The stereographic image of `other` from here: its direction, times the cotangent of half
    /// the angle to it. Circles stay circles, but turn the other way.
    pub(crate) fn project(&self, other: Vector) -> Point {
        let chord = mix(other, 1.0, self.up, -1.0);
        self.flatten(chord) * (2.0 / dot(chord, chord))
    }

    /// A tangent vector at `other`, carried here along the great circle.
    pub(crate) fn transport(&self, other: &Self, tangent: Point) -> Point {
        let vector = other.raise(tangent);
        let share = dot(vector, self.up) / (1.0 + self.height_of(other.up)).max(1e-12);
        self.flatten(mix(vector, 1.0, other.up, -share)).unit().unwrap_or(tangent)
    }

    /// The end of an arc of `angle` that starts along `direction`, and its direction there.
    pub(super) fn travel(&self, direction: Point, angle: f64) -> (Point, Point) {
        let (along, turn) = (self.raise(direction), direction_at(angle));
        let end = mix(self.up, turn.x, along, turn.y);
        let equatorial = Point::new(end[0], end[1]);
        let longitude = equatorial.unit().unwrap_or(Point::new(1.0, 0.0));
        let there = Self::from_angles(longitude, Point::new(equatorial.length(), end[2]));
        let heading = there.flatten(mix(self.up, -turn.y, along, turn.x));
        (Self::degrees_of(end), heading.unit().unwrap_or(direction))
    }
}
