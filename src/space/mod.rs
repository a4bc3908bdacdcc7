//! The spaces that agents move on, and their Voronoi cells.

mod leftmost;
mod sphere;
mod sphere_cell;
mod tessellation;
mod view;

use crate::domain::{Domain, PointFault};
use crate::geometry::{Point, Spot};

pub(crate) use sphere::SphereFrame;
pub(crate) use tessellation::Tessellation;
pub(crate) use view::{View, Walls};

/// Where agents move.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Space {
    /// A domain with walls.
    Walled(Domain),
    /// The unbounded plane.
    Plane,
    /// The square from the origin to (side, side), its opposite sides joined. Holds the side.
    Torus(f64),
    /// Holds the radius. Points are longitude and latitude in degrees, and vectors have an east and
    /// a north component.
    Sphere(f64),
}

/// How far from its origin the plane goes, which leaves room for a box around any crowd.
const PLANE_REACH: f64 = 1e40;

impl From<Domain> for Space {
    fn from(domain: Domain) -> Self {
        Self::Walled(domain)
    }
}

impl Space {
    /// The domain, if there are walls.
    pub fn domain(&self) -> Option<&Domain> {
        if let Self::Walled(domain) = self { Some(domain) } else { None }
    }

    /// The whole area; infinite for the plane.
    pub fn area(&self) -> f64 {
        match self {
            Self::Walled(domain) => domain.area(),
            Self::Plane => f64::INFINITY,
            Self::Torus(side) => side * side,
            Self::Sphere(radius) => 4.0 * std::f64::consts::PI * radius * radius,
        }
    }

    /// The usual coordinates of a point that an agent may stand on.
    pub(crate) fn admit(&self, spot: impl Into<Spot>) -> Result<Point, PointFault> {
        let spot @ Spot { point, level } = spot.into();
        match *self {
            _ if !point.is_supported() => Err(PointFault::OutOfRange),
            Self::Walled(ref domain) => domain.place(spot).map(|_| point),
            _ if level > 0 => Err(PointFault::NoSuchLevel),
            Self::Plane if point.length() > PLANE_REACH => Err(PointFault::Outside),
            Self::Plane => Ok(point),
            Self::Torus(side) => Ok(wrap(point, side)),
            Self::Sphere(_) if point.y.abs() > 90.0 => Err(PointFault::Outside),
            Self::Sphere(_) if point.x.abs() <= 180.0 => Ok(point),
            Self::Sphere(_) => Ok(Point::new((point.x + 180.0).rem_euclid(360.0) - 180.0, point.y)),
        }
    }

    /// The vector at `from` along the shortest line to `to`, walls ignored.
    pub(crate) fn offset(&self, from: Point, to: Point) -> Point {
        match *self {
            Self::Torus(side) => {
                let nearest = |along: f64| along - side * (along / side).round();
                Point::new(nearest(to.x - from.x), nearest(to.y - from.y))
            }
            Self::Sphere(radius) => {
                SphereFrame::new(from).offset_to(SphereFrame::new(to).up) * radius
            }
            _ => to - from,
        }
    }

    /// Where a move of `length` along the unit vector `direction` ends, walls ignored, and which way
    /// it points there.
    #[inline]
    pub(crate) fn travel(&self, from: Point, direction: Point, length: f64) -> (Point, Point) {
        match *self {
            Self::Torus(side) => (wrap(from + direction * length, side), direction),
            Self::Sphere(radius) => SphereFrame::new(from).travel(direction, length / radius),
            _ => ((from + direction * length).flushed(), direction),
        }
    }
}

fn wrap(point: Point, side: f64) -> Point {
    let wrapped = |along: f64| {
        let inside = if (0.0..side).contains(&along) { along } else { along.rem_euclid(side) };
        if inside < side { inside } else { 0.0 }
    };
    Point::new(wrapped(point.x), wrapped(point.y)).flushed()
}
