//! The harmonic potential of Cristiani, Piccoli and Tosin: 1 on the target, 0 on the rest of the
//! perimeter, and with no flux through obstacles.
//!
//! Along a corridor it falls by a factor of 23 for each width, so an iterative solver would return
//! noise a few rooms from the exit. Substitution with the Cholesky factor of this matrix adds only
//! terms of one sign, and keeps the digits of the smallest values.

use nalgebra_sparse::factorization::CscCholesky;
use nalgebra_sparse::na::DVector;
use nalgebra_sparse::{CooMatrix, CscMatrix};

use super::Target;
use super::grid::{Grid, STEPS, Side};
use crate::domain::Domain;
use crate::geometry::{Point, Segment};

/// In cells. A boundary nearer than this to a centre counts as this near.
const NEAREST: f64 = 1e-3;
/// Makes the matrix regular where a pocket has only obstacles around it.
const LEAK: f64 = 1e-12;

pub(crate) struct Potential {
    pub(crate) grid: Grid,
    /// By cell.
    pub(crate) values: Vec<f64>,
}

impl Side {
    /// The value that a boundary holds, and its distance.
    fn boundary(self) -> Option<(f64, f64)> {
        match self {
            Self::Target(distance) => Some((1.0, f64::from(distance).clamp(NEAREST, 1.0))),
            Self::Perimeter(distance) => Some((0.0, f64::from(distance).clamp(NEAREST, 1.0))),
            Self::Open | Self::Obstacle => None,
        }
    }
}

impl Potential {
    /// The most walkable cells, which take some seconds and under a gigabyte.
    pub(crate) const MAX_UNKNOWNS: f64 = 3e5;

    pub(crate) fn new(domain: &Domain, target: &Target, cell: f64) -> Self {
        let grid = Grid::new(domain, cell, Some(target));
        let mut order: Vec<usize> =
            (0..grid.sides.len()).filter(|&index| grid.sides[index].is_some()).collect();
        dissect(&mut order, &grid);
        let mut rank = vec![0; grid.sides.len()];
        order.iter().enumerate().for_each(|(place, &index)| rank[index] = place);
        let (mut matrix, mut known) =
            (CooMatrix::new(order.len(), order.len()), DVector::zeros(order.len()));
        for (row, &index) in order.iter().enumerate() {
            matrix.push(row, row, LEAK);
            for (value, distance) in
                grid.sides[index].into_iter().flatten().filter_map(Side::boundary)
            {
                matrix.push(row, row, 1.0 / distance);
                known[row] += value / distance;
            }
            for column in
                (0..2).filter_map(|side| grid.neighbor(index, side)).map(|other| rank[other])
            {
                for (a, b, weight) in [
                    (row, row, 1.0),
                    (column, column, 1.0),
                    (row, column, -1.0),
                    (column, row, -1.0),
                ] {
                    matrix.push(a, b, weight);
                }
            }
        }
        // No link meets a lone point, so it holds the cells around it.
        for &point in target.shape().points() {
            for (index, weight) in
                grid.around(point).filter(|&(index, _)| domain.sees(grid.center(index), point))
            {
                matrix.push(rank[index], rank[index], weight / NEAREST);
                known[rank[index]] += weight / NEAREST;
            }
        }
        let mut values = vec![0.0; grid.sides.len()];
        if let Ok(factor) = CscCholesky::factor(&CscMatrix::from(&matrix)) {
            order
                .iter()
                .zip(factor.solve(&known).iter())
                .for_each(|(&index, &value)| values[index] = value);
        }
        Self { grid, values }
    }

    /// The unit vector up the gradient at a cell; zero where the target has no pull.
    pub(crate) fn direction(&self, index: usize) -> Point {
        let own = self.values[index];
        let Some(sides) = self.grid.sides[index].filter(|_| own > 1e-290) else {
            return Point::ZERO;
        };
        let slopes = (0..4).map(|side| {
            let beyond = self.grid.neighbor(index, side).map(|other| (self.values[other], 1.0));
            let (value, distance) = beyond.or(sides[side].boundary()).unwrap_or((own, 1.0));
            Point::from(STEPS[side].map(|step| step as f64))
                * ((value / own - 1.0).min(1e30) / distance)
        });
        slopes.fold(Point::ZERO, |sum, slope| sum + slope).unit_or_zero()
    }

    /// The same between the cells that a point sees.
    pub(crate) fn direction_at(&self, domain: &Domain, point: Point) -> Option<Point> {
        let in_view = self
            .grid
            .around(point)
            .filter(|&(index, _)| domain.is_clear(Segment::new(point, self.grid.center(index))));
        in_view
            .fold(Point::ZERO, |sum, (index, weight)| sum + self.direction(index) * weight)
            .unit()
    }
}

/// Nested dissection: the line of cells that halves a set comes after both halves, which keeps the
/// factor sparse.
fn dissect(cells: &mut [usize], grid: &Grid) {
    if cells.len() <= 8 {
        return;
    }
    let range = |axis: usize| {
        let along = cells.iter().map(|&index| grid.coordinates(index)[axis]);
        along.fold((isize::MAX, 0), |(least, most), at| (least.min(at), most.max(at)))
    };
    let (across, up) = (range(0), range(1));
    let (axis, (least, most)) =
        if across.1 - across.0 > up.1 - up.0 { (0, across) } else { (1, up) };
    let part = |&index: &usize| {
        [0, 2, 1][((grid.coordinates(index)[axis] - least.midpoint(most)).signum() + 1) as usize]
    };
    cells.sort_by_cached_key(part);
    let [first, second] = [1, 2].map(|end| cells.partition_point(|index| part(index) < end));
    dissect(&mut cells[..first], grid);
    dissect(&mut cells[first..second], grid);
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::{Polygon, Shape};

    /// In a strip of width 1 and this length, whose east end is the target.
    fn solve(length: f64, cell: f64) -> Potential {
        let domain = Domain::new(&Polygon::rectangle([0.0, 0.0], [length, 1.0]).into()).unwrap();
        let end = Shape::new().with_line([[length, 0.0], [length, 1.0]]);
        Potential::new(&domain, &Target::among_walls(&end, &domain, 1e-6), cell)
    }

    fn fourier_series(length: f64, at: Point) -> f64 {
        let term = |wave: f64| {
            let decay = (wave * (at.x - length)).exp() * (1.0 - (-2.0 * wave * at.x).exp())
                / (1.0 - (-2.0 * wave * length).exp());
            4.0 / wave * (wave * at.y).sin() * decay
        };
        (0..200).map(|mode| term(f64::from(2 * mode + 1) * PI)).sum()
    }

    /// The largest relative error, away from the jumps at the target's ends.
    fn error(length: f64, cell: f64) -> f64 {
        let Potential { grid, values } = solve(length, cell);
        let centers = (0..values.len()).map(|index| grid.center(index)).zip(values);
        let errors = centers
            .filter(|(at, _)| at.x < length - 0.3)
            .map(|(at, value)| (value / fourier_series(length, at) - 1.0).abs());
        errors.fold(0.0, f64::max)
    }

    #[test]
    fn it_converges_at_second_order() {
        let errors = [0.05, 0.025, 0.0125].map(|cell| error(1.0, cell));
        assert!(
            errors[2] < 1e-3 && errors.windows(2).all(|pair| pair[0] / pair[1] > 3.5),
            "{errors:?}"
        );
    }

    #[test]
    fn values_of_ten_to_the_minus_forty_keep_their_digits() {
        assert!(error(30.0, 0.025) < 0.06);
    }
}
