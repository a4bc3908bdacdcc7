//! The integrals of equation 6 as sums over cells.

use std::f64::consts::{PI, TAU};

use super::Zone;
use crate::geometry::{Point, direction_at};
use crate::routing::grid::Grid;

/// The cells within a zone's radius, in rings of equal distance, the nearest first.
#[derive(Clone, Debug)]
pub(super) struct Stencil {
    rings: Vec<Vec<[isize; 2]>>,
    /// The cosine and sine of half the opening. None for a whole disc.
    edge: Option<Point>,
    /// In cells.
    radius: f64,
}

impl Stencil {
    pub(super) fn new(zone: Zone, grid: &Grid) -> Self {
        let radius = zone.radius / grid.cell;
        let [across, up] = [grid.columns, grid.sides.len() / grid.columns]
            .map(|count| (count as f64).min(radius + 0.5) as isize);
        let squared = |&[x, y]: &[isize; 2]| x * x + y * y;
        let square = (-across..=across).flat_map(|x| (-up..=up).map(move |y| [x, y]));
        let mut offsets: Vec<_> = square
            .take_while(|_| zone.strength > 0.0)
            .filter(|offset| (squared(offset) as f64).sqrt() < radius + 0.5)
            .collect();
        offsets.sort_by_key(squared);
        let rings = offsets.chunk_by(|a, b| squared(a) == squared(b)).map(<[_]>::to_vec).collect();
        Self {
            rings,
            edge: (zone.angle < TAU - 1e-4).then(|| direction_at(zone.angle / 2.0)),
            radius,
        }
    }

    /// The integral of y / |y|² along the zone's axis over the cell itself, taken as a disc.
    pub(super) fn own_cell(&self) -> f64 {
        2.0 * self.edge.map_or(0.0, |edge| edge.y) * self.radius.min(PI.sqrt().recip())
    }

    /// For each ring about a cell: its distance, and the sums over it of the density and of the
    /// density times the offset. Lengths are in cells. A cell on the zone's rim counts in part.
    #[inline]
    pub(super) fn sums(
        &self,
        grid: &Grid,
        density: &[f64],
        index: usize,
        facing: Point,
    ) -> impl Iterator<Item = (f64, f64, Point)> {
        let [column, row] = grid.coordinates(index);
        self.rings.iter().map(move |ring| {
            let distance = Point::from(ring[0].map(|step| step as f64)).length();
            let (mut mass, mut moment) = (0.0, Point::ZERO);
            for &[east, north] in ring {
                let Some(other) = grid.index([column + east, row + north]) else { continue };
                let offset = Point::new(east as f64, north as f64);
                let inside = |edge: Point| {
                    (0.5 + offset.dot(facing) * edge.y - offset.cross(facing).abs() * edge.x)
                        .clamp(0.0, 1.0)
                };
                let amount = density[other] * self.edge.map_or(1.0, inside);
                (mass, moment) = (mass + amount, moment + offset * amount);
            }
            let share = (self.radius + 0.5 - distance).min(1.0);
            (distance, mass * share, moment * share)
        })
    }
}
