//! A domain as square cells, which are joined only where their centres see each other.

use rayon::prelude::*;

use super::Target;
use crate::domain::Domain;
use crate::geometry::{Point, Polygon, Segment, Shape};

/// East, north, west and south.
pub(crate) const STEPS: [[isize; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/// What is met on the way from a cell's centre to the next. Distances are in cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    Open,
    Target(f32),
    /// The outline, or a thin wall that joins it.
    Perimeter(f32),
    Obstacle,
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    origin: Point,
    pub(crate) cell: f64,
    pub(crate) columns: usize,
    /// Row by row, in the order of `STEPS`. None where the centre is not walkable.
    pub(crate) sides: Vec<Option<[Side; 4]>>,
}

impl Grid {
    pub(crate) const MAX_CELLS: f64 = 4e6;

    /// The least side of a cell that keeps to the limit on their number.
    pub(crate) fn least_cell(domain: &Domain) -> f64 {
        let size = domain.bounds().size();
        (size.x * size.y / Self::MAX_CELLS).sqrt().max((size.x + size.y) / 1e5)
    }

    pub(crate) fn new(domain: &Domain, cell: f64, target: Option<&Target>) -> Self {
        let (origin, size) = (domain.bounds().min(), domain.bounds().size());
        let [columns, rows] =
            [size.x, size.y].map(|length| (length / cell - 1e-9).ceil().max(1.0) as usize);
        let outer = domain.outer_outlines();
        let perimeter =
            Domain::from_computed(&outer.map(Polygon::new).fold(Shape::new(), Shape::with_polygon));
        let grid = Self { origin, cell, columns, sides: Vec::new() };
        let sides = (0..columns * rows).into_par_iter().map(|index| {
            let place = domain.place(grid.center(index)).ok()?;
            Some(STEPS.map(|[east, north]| {
                let [column, row] = grid.coordinates(index);
                let link = Segment::new(place.point, grid.center_at([column + east, row + north]));
                let hit = domain.first_hit(place, link.to).map(|hit| hit.fraction);
                let walked =
                    hit.map_or(link, |fraction| Segment::new(link.from, link.at(fraction)));
                match (target.filter(|target| target.is_reached_by(walked, hit.is_some())), hit) {
                    (Some(target), _) => {
                        Side::Target((target.offset_from(link.from).length() / cell) as f32)
                    }
                    (None, None) => Side::Open,
                    (None, Some(_))
                        if perimeter.as_ref().is_ok_and(|outer| outer.is_clear(link)) =>
                    {
                        Side::Obstacle
                    }
                    (None, Some(fraction)) => Side::Perimeter(fraction as f32),
                }
            }))
        });
        Self { sides: sides.collect(), ..grid }
    }

    pub(crate) fn coordinates(&self, index: usize) -> [isize; 2] {
        [(index % self.columns) as isize, (index / self.columns) as isize]
    }

    #[inline]
    pub(crate) fn index(&self, [column, row]: [isize; 2]) -> Option<usize> {
        let index = usize::try_from(row).ok()? * self.columns
            + usize::try_from(column).ok().filter(|&column| column < self.columns)?;
        (index < self.sides.len()).then_some(index)
    }

    pub(crate) fn center(&self, index: usize) -> Point {
        self.center_at(self.coordinates(index))
    }

    fn center_at(&self, [column, row]: [isize; 2]) -> Point {
        (self.origin + Point::new(column as f64 + 0.5, row as f64 + 0.5) * self.cell).flushed()
    }

    /// The cell beyond an open side.
    #[inline]
    pub(crate) fn neighbor(&self, index: usize, side: usize) -> Option<usize> {
        let [east, north] = STEPS[side];
        (self.sides[index]?[side] == Side::Open)
            .then(|| index.wrapping_add_signed(east + north * self.columns as isize))
    }

    /// The walkable ones of the four cells around a point, with their bilinear weights.
    pub(crate) fn around(&self, point: Point) -> impl Iterator<Item = (usize, f64)> {
        let place = (point - self.origin) / self.cell - Point::new(0.5, 0.5);
        [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]].into_iter().filter_map(
            move |[east, north]| {
                let corner = Point::new(place.x.floor() + east, place.y.floor() + north);
                let index =
                    self.index([corner.x, corner.y].map(|along| along.clamp(-1.0, 1e6) as isize))?;
                self.sides[index].map(|_| {
                    (index, (1.0 - (place.x - corner.x).abs()) * (1.0 - (place.y - corner.y).abs()))
                })
            },
        )
    }
}
