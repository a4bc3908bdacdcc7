//! Where people were and how fast, smoothed along the floor and never through a wall.

use rayon::prelude::*;

use crate::geometry::{Bounds, Point, Spot};
use crate::space::Space;

/// The share of a difference that passes between two cells in one round of smoothing.
const RATE: f64 = 0.2;

/// Sums on a grid over each level: how often somebody was in a cell, and their speeds.
#[derive(Clone)]
pub(super) struct Tiles {
    pub(super) bounds: Bounds,
    pub(super) cell: Point,
    pub(super) columns: usize,
    pub(super) rows: usize,
    /// Level by level and row by row.
    pub(super) sums: Vec<[f64; 2]>,
}

impl Tiles {
    pub(super) fn new(bounds: Bounds, [columns, rows, levels]: [usize; 3]) -> Self {
        let cell = Point::new(bounds.size().x / columns as f64, bounds.size().y / rows as f64);
        Self { bounds, cell, columns, rows, sums: vec![[0.0; 2]; levels * columns * rows] }
    }

    pub(super) fn add(&mut self, spot: Spot, speed: f64) {
        let offset = spot.point - self.bounds.min();
        let (column, row) = ((offset.x / self.cell.x) as usize, (offset.y / self.cell.y) as usize);
        let index = self.index(column.min(self.columns - 1), row.min(self.rows - 1), spot.level);
        let [count, speeds] = &mut self.sums[index];
        (*count, *speeds) = (*count + 1.0, *speeds + speed);
    }

    fn index(&self, column: usize, row: usize, level: usize) -> usize {
        (level * self.rows + row) * self.columns + column
    }

    /// The place that is these shares of the way across a cell.
    pub(super) fn within(&self, index: usize, [x, y]: [f64; 2]) -> Spot {
        let (column, row) = (index % self.columns, index / self.columns % self.rows);
        let offset = Point::new((column as f64 + x) * self.cell.x, (row as f64 + y) * self.cell.y);
        (self.bounds.min() + offset).on(index / self.columns / self.rows)
    }

    fn center(&self, index: usize) -> Spot {
        self.within(index, [0.5; 2])
    }

    /// The next cell to the east, and to the north.
    fn onward(&self, index: usize) -> [Option<usize>; 2] {
        let (column, row) = (index % self.columns, index / self.columns % self.rows);
        let east = (column + 1 < self.columns).then_some(index + 1);
        [east, (row + 1 < self.rows).then_some(index + self.columns)]
    }
}

pub(super) struct Haze<'a> {
    space: &'a Space,
    tiles: Tiles,
    /// Whether a cell's centre sees that of the next to the east, and to the north.
    is_open: Vec<[bool; 2]>,
}

impl<'a> Haze<'a> {
    /// Each visit spreads like a normal distribution whose deviation is `blur` cells.
    pub(super) fn new(space: &'a Space, mut tiles: Tiles, blur: f64) -> Self {
        let links = (0..tiles.sums.len()).into_par_iter().with_min_len(1024).map(|index| {
            let is_seen = |other| sees(space, tiles.center(index), tiles.center(other));
            tiles.onward(index).map(|other| other.is_some_and(is_seen))
        });
        let is_open: Vec<[bool; 2]> = links.collect();
        hand_over_from_walls(space, &mut tiles);
        for _ in 0..(blur * blur / (2.0 * RATE)).round() as usize {
            let (before, after) = (tiles.sums.clone(), &mut tiles.sums);
            for (index, links) in is_open.iter().enumerate() {
                for (other, &is_open) in [index + 1, index + tiles.columns].into_iter().zip(links) {
                    for part in (0..2).filter(|_| is_open) {
                        let flow = RATE * (before[index][part] - before[other][part]);
                        after[index][part] -= flow;
                        after[other][part] += flow;
                    }
                }
            }
        }
        Self { space, tiles, is_open }
    }

    /// The sums of all cells.
    pub(super) fn sums(&self) -> &[[f64; 2]] {
        &self.tiles.sums
    }

    /// The sums at a place, between those of the cells' centres that it sees. None where all are 0.
    pub(super) fn at(&self, spot: Spot) -> Option<[f64; 2]> {
        let Tiles { bounds, cell, columns, rows, sums } = &self.tiles;
        let around = |along: f64, count: usize| {
            let lower = ((along - 0.5) as usize).min(count - 1);
            let share = (along - 0.5 - lower as f64).clamp(0.0, 1.0);
            [(lower, 1.0 - share), ((lower + 1).min(count - 1), share)]
        };
        let offset = spot.point - bounds.min();
        let [west, east] = around(offset.x / cell.x, *columns);
        let [south, north] = around(offset.y / cell.y, *rows);
        let corners = [(west, south), (east, south), (west, north), (east, north)]
            .map(|(x, y)| (self.tiles.index(x.0, y.0, spot.level), x.1 * y.1));
        if corners.iter().all(|&(index, _)| sums[index][0] == 0.0) {
            return None;
        }
        let [first, second, third, _] = corners.map(|(index, _)| self.is_open[index]);
        let is_clear = first == [true; 2] && second[1] && third[0] && west.1 < 1.0 && south.1 < 1.0;
        let (mut total, mut weights) = ([0.0; 2], 0.0);
        for (index, weight) in corners {
            if is_clear || sees(self.space, spot, self.tiles.center(index)) {
                total = [0, 1].map(|part| total[part] + weight * sums[index][part]);
                weights += weight;
            }
        }
        (weights > 0.0 && total[0] > 0.0).then(|| total.map(|sum| sum / weights))
    }
}

fn sees(space: &Space, from: Spot, to: Spot) -> bool {
    space.domain().is_none_or(|domain| domain.sees(from, to))
}

/// A cell with its centre in a wall is never shown, so its visits go to its busiest neighbour.
fn hand_over_from_walls(space: &Space, tiles: &mut Tiles) {
    for index in 0..tiles.sums.len() {
        if tiles.sums[index][0] == 0.0 || space.admit(tiles.center(index)).is_ok() {
            continue;
        }
        let back = [1, tiles.columns].into_iter().filter_map(|step| index.checked_sub(step));
        let back = back.filter(|&other| tiles.onward(other).contains(&Some(index)));
        let beside = back.chain(tiles.onward(index).into_iter().flatten());
        let heirs = beside.filter(|&other| space.admit(tiles.center(other)).is_ok());
        let heir = heirs.max_by(|&a, &b| tiles.sums[a][0].total_cmp(&tiles.sums[b][0]));
        let sums = std::mem::take(&mut tiles.sums[index]);
        if let Some(heir) = heir {
            tiles.sums[heir] = [0, 1].map(|part| tiles.sums[heir][part] + sums[part]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Domain, Polygon, Shape};

    #[test]
    fn smoothing_keeps_every_visit_on_its_side_of_a_wall() {
        let room = Polygon::rectangle([0.0, 0.0], [8.0, 4.0]);
        let pillar = Polygon::rectangle([2.05, 0.9], [2.7, 1.6]);
        let plan = Shape::from(room.with_hole(pillar.outline().to_vec()));
        let domain = Domain::new(&plan.with_line([[4.1, 0.0], [4.1, 4.0]])).unwrap();
        let mut tiles = Tiles::new(domain.bounds(), [32, 16, 1]);
        tiles.add(Point::new(3.9, 2.0).on(0), 1.5);
        tiles.add(Point::new(2.02, 1.2).on(0), 1.5);
        let space = Space::Walled(domain);
        let haze = Haze::new(&space, tiles, 2.0);
        assert!((haze.sums().iter().map(|sums| sums[0]).sum::<f64>() - 2.0).abs() < 1e-12);
        let at = |x: f64, y: f64| haze.at(Point::new(x, y).on(0));
        let [count, speeds] = at(4.05, 2.3).unwrap();
        assert!(count > 0.01 && (speeds / count - 1.5).abs() < 1e-12);
        assert_eq!([at(4.11, 2.0), at(2.1, 1.2)], [None; 2]);
    }
}
