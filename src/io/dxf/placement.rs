//! Where an entity's own coordinates lie in the drawing.

use super::tags::Record;
use crate::geometry::{Point, direction_at};
use crate::io::Error;

pub(super) type Vector = [f64; 3];

/// An affine map of space: the images of the origin and of the three axes.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    origin: Vector,
    axes: [Vector; 3],
}

impl Placement {
    pub(super) const SAME: Self =
        Self { origin: [0.0; 3], axes: [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]] };

    /// The plane through `origin` that two vectors span.
    pub(super) fn plane(origin: Vector, x: Vector, y: Vector) -> Self {
        Self { origin, axes: [x, y, [0.0; 3]] }
    }

    /// The system of a flat entity, by the arbitrary axis algorithm of the DXF reference.
    pub(super) fn of_entity(entity: Record<'_>) -> Result<Self, Error> {
        let z = normal_of(entity)?;
        let is_near_pole = z[0].abs() < 1.0 / 64.0 && z[1].abs() < 1.0 / 64.0;
        let x = unit(cross(if is_near_pole { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] }, z));
        Ok(Self { origin: [0.0; 3], axes: [x, cross(z, x), z] })
    }

    pub(super) fn moved(self, by: Vector) -> Self {
        Self { origin: self.point(by), ..self }
    }

    pub(super) fn turned(self, degrees: f64) -> Self {
        let Point { x, y } = direction_at(degrees.to_radians());
        self.of(Self { origin: [0.0; 3], axes: [[x, y, 0.0], [-y, x, 0.0], [0.0, 0.0, 1.0]] })
    }

    pub(super) fn scaled(self, factors: Vector) -> Self {
        Self { axes: [0, 1, 2].map(|axis| self.axes[axis].map(|it| it * factors[axis])), ..self }
    }

    /// First `inner`, then this.
    pub(super) fn of(self, inner: Self) -> Self {
        Self { origin: self.point(inner.origin), axes: inner.axes.map(|axis| self.vector(axis)) }
    }

    /// Where a point is, seen from above.
    pub(super) fn flatten(&self, point: Vector) -> Point {
        let [x, y, _] = self.point(point);
        Point::new(x, y)
    }

    /// The same for points of its own plane.
    pub(super) fn flatten_all(&self, points: impl IntoIterator<Item = Point>) -> Vec<Point> {
        points.into_iter().map(|point| self.flatten([point.x, point.y, 0.0])).collect()
    }

    fn vector(&self, [x, y, z]: Vector) -> Vector {
        [0, 1, 2]
            .map(|axis| self.axes[0][axis] * x + self.axes[1][axis] * y + self.axes[2][axis] * z)
    }

    fn point(&self, point: Vector) -> Vector {
        let offset = self.vector(point);
        [0, 1, 2].map(|axis| self.origin[axis] + offset[axis])
    }
}

/// The extrusion direction, which is up unless another is given.
pub(super) fn normal_of(entity: Record<'_>) -> Result<Vector, Error> {
    let given = [entity.number(210)?, entity.number(220)?, entity.number_or(230, 1.0)?];
    Ok(if given == [0.0; 3] { [0.0, 0.0, 1.0] } else { unit(given) })
}

pub(super) fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn unit(vector: Vector) -> Vector {
    let length = vector.iter().map(|it| it * it).sum::<f64>().sqrt();
    vector.map(|it| it / length)
}
