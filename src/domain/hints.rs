//! A coarse grid of triangles, from which any point is a short walk away.

use crate::geometry::{Bounds, Point};
use crate::mesh::{Mesh, Triangle};

pub(crate) struct Hints {
    corner: Point,
    cell: Point,
    side: usize,
    triangles: Vec<Triangle>,
}

impl Hints {
    pub(crate) fn new(mesh: &Mesh, bounds: Bounds) -> Self {
        Self::of_sheet(mesh, bounds, 0, mesh.triangle_count() as usize)
    }

    /// For the sheet that `start` is on, which has about `count` triangles.
    pub(crate) fn of_sheet(mesh: &Mesh, bounds: Bounds, start: Triangle, count: usize) -> Self {
        let side = count.isqrt() + 1;
        let (corner, cell) = (bounds.min(), bounds.size() / side as f64);
        let mut triangles = Vec::with_capacity(side * side);
        for index in 0..side * side {
            let (column, row) = (index % side, index / side);
            let middle = Point::new((column as f64 + 0.5) * cell.x, (row as f64 + 0.5) * cell.y);
            let adjacent = index.checked_sub(if column == 0 { side } else { 1 });
            let near = adjacent.map_or(start, |adjacent| triangles[adjacent]);
            triangles.push(mesh.locate((corner + middle).flushed().into(), near).triangle());
        }
        Self { corner, cell, side, triangles }
    }

    pub(crate) fn near(&self, point: Point) -> Triangle {
        let offset = point - self.corner;
        let index = |along: f64| (along as usize).min(self.side - 1);
        self.triangles[index(offset.y / self.cell.y) * self.side + index(offset.x / self.cell.x)]
    }
}
