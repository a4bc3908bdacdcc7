use rayon::prelude::*;

use super::FieldError;
use crate::domain::Domain;
use crate::geometry::{Point, Spot};

/// Square cells over a domain's bounds, the same on each level. They are counted along each row from
/// the west, row after row from the south, and level after level.
///
/// ```
/// use ddn::{Domain, Grid, Polygon};
///
/// let room = Domain::new(&Polygon::new([[0.0, 0.0], [4.0, 0.0], [0.0, 2.0]]).into())?;
/// let grid = Grid::new(&room, 1.0)?;
/// let seen = grid.map(|center| room.isovist(center));
/// assert_eq!((seen.len(), seen.iter().flatten().count()), (8, 4));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Grid {
    corner: Point,
    step: f64,
    columns: usize,
    rows: usize,
    levels: usize,
}

impl Grid {
    /// The most cells, over all levels.
    pub const MAX_CELLS: usize = 25_000_000;

    /// The grid whose cells have sides of `step`, from the south-west corner of the bounds.
    ///
    /// # Errors
    /// If the step is not a positive, finite number, or gives too many cells.
    pub fn new(domain: &Domain, step: f64) -> Result<Self, FieldError> {
        if !(step > 0.0 && step.is_finite()) {
            return Err(FieldError::InvalidStep { step });
        }
        let (bounds, levels) = (domain.bounds(), domain.level_count());
        // A step that divides a side but for rounding should not add an empty row.
        let count_along = |side: f64| (side / step * (1.0 - 1e-9)).ceil().max(1.0);
        let [columns, rows] = [bounds.size().x, bounds.size().y].map(count_along);
        let count = columns * rows * levels as f64;
        if count > Self::MAX_CELLS as f64 {
            return Err(FieldError::TooManyCells { step, count, limit: Self::MAX_CELLS });
        }
        Ok(Self {
            corner: bounds.min(),
            step,
            columns: columns as usize,
            rows: rows as usize,
            levels,
        })
    }

    /// The south-west corner of the first cell.
    pub fn corner(&self) -> Point {
        self.corner
    }

    /// The side of a cell.
    pub fn step(&self) -> f64 {
        self.step
    }

    /// The number of levels, of rows in each, and of cells in a row.
    pub fn size(&self) -> [usize; 3] {
        [self.levels, self.rows, self.columns]
    }

    /// The centre of a cell. It need not be walkable.
    pub fn center(&self, cell: usize) -> Spot {
        let (column, row) = (cell % self.columns, cell / self.columns % self.rows);
        let offset = Point::new(column as f64 + 0.5, row as f64 + 0.5) * self.step;
        (self.corner + offset).flushed().on(cell / (self.columns * self.rows))
    }

    /// What `sample` gives at the centre of each cell, worked out on the current `rayon` pool.
    pub fn map<T: Send>(&self, sample: impl Fn(Spot) -> T + Sync) -> Vec<T> {
        let cells = (0..self.size().iter().product()).into_par_iter();
        cells.map(|cell| sample(self.center(cell))).collect()
    }
}
