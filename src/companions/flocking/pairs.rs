//! The repulsion between all agents within the cut-off, by a list of the pairs that are nearly so.

use fearless_simd::{Level, dispatch, prelude::*};

use super::Vector;
use super::cells::Cells;
use crate::geometry::lanes::{LANES, Numbers, by_lane, either, numbers};

/// The list reaches this share further than the cut-off.
const SKIN: f64 = 0.1;

#[derive(Clone, Debug)]
pub struct Pairs {
    side: f64,
    cutoff: f64,
    /// Ascending, so that forces add up in the same order whenever the list was built.
    list: Vec<[u32; 2]>,
    /// Where the agents were then.
    anchors: Vec<Vector>,
}

impl Pairs {
    pub fn new(side: f64, cutoff: f64) -> Self {
        Self { side, cutoff, list: Vec::new(), anchors: Vec::new() }
    }

    /// To the nearest image, for points that are at most a little outside the cube.
    #[inline]
    pub(super) fn offset(&self, from: Vector, to: Vector) -> Vector {
        let (side, half) = (self.side, self.side / 2.0);
        (to - from).map(|along| {
            along - if along > half { side } else { 0.0 } + if along < -half { side } else { 0.0 }
        })
    }

    /// The same for each lane of a difference.
    #[inline(always)]
    fn to_nearest_image<S: Simd>(&self, along: Numbers<S>) -> Numbers<S> {
        let (side, half) = (self.side, self.side / 2.0);
        along - either::<S>(along.simd_gt(half), side, 0.0)
            + either::<S>(along.simd_lt(-half), side, 0.0)
    }

    #[inline]
    fn repel(&self, positions: &[Vector], [first, second]: [usize; 2], forces: &mut [Vector]) {
        let offset = self.offset(positions[first], positions[second]);
        let squared = offset.norm_squared();
        if squared < self.cutoff * self.cutoff && squared > 0.0 {
            let force = offset * (1.0 / (squared * squared.sqrt()));
            forces[first] -= force;
            forces[second] += force;
        }
    }

    /// Adds the repulsion to `forces`.
    pub fn add_forces(&mut self, positions: &[Vector], forces: &mut [Vector]) {
        if self.is_outdated(positions) {
            self.rebuild(positions);
        }
        self.list
            .iter()
            .for_each(|pair| self.repel(positions, pair.map(|index| index as usize), forces));
    }

    /// The same by trying every pair: the reference.
    pub fn add_forces_of_all_pairs(&self, positions: &[Vector], forces: &mut [Vector]) {
        for first in 0..positions.len() {
            (first + 1..positions.len())
                .for_each(|second| self.repel(positions, [first, second], forces));
        }
    }

    /// Whether two agents may have come nearer by the skin. A move that all share does not count, so
    /// an ordered flock keeps its list for long.
    fn is_outdated(&self, positions: &[Vector]) -> bool {
        let moves = || self.anchors.iter().zip(positions).map(|(&from, &to)| self.offset(from, to));
        let (drift, leeway) =
            (moves().sum::<Vector>() / positions.len() as f64, SKIN * self.cutoff / 2.0);
        self.anchors.len() != positions.len()
            || moves().any(|own| (own - drift).norm_squared() > leeway * leeway)
    }

    fn rebuild(&mut self, positions: &[Vector]) {
        let reach = (1.0 + SKIN) * self.cutoff;
        self.list = match Cells::are_coarse(self.side, reach) {
            true => dispatch!(Level::new(), simd => self.pairs_among_all(simd, positions, reach)),
            false => self.pairs_by_cells(positions, reach),
        };
        positions.clone_into(&mut self.anchors);
    }

    #[inline(always)]
    fn pairs_among_all<S: Simd>(&self, simd: S, positions: &[Vector], reach: f64) -> Vec<[u32; 2]> {
        let coordinates = |few: &[Vector]| {
            [0, 1, 2].map(|axis| by_lane(|lane| few.get(lane).map_or(f64::NAN, |at| at[axis])))
        };
        let blocks = Vec::from_iter(positions.chunks(LANES).map(coordinates));
        let mut list = Vec::with_capacity(self.list.len());
        for (first, at) in positions.iter().enumerate() {
            for (block, [x, y, z]) in blocks.iter().enumerate().skip(first / LANES) {
                let x = self.to_nearest_image(numbers(simd, *x) - at.x);
                let y = self.to_nearest_image(numbers(simd, *y) - at.y);
                let z = self.to_nearest_image(numbers(simd, *z) - at.z);
                let mut near_lanes = (x * x + y * y + z * z).simd_lt(reach * reach).to_bitmask();
                while near_lanes != 0 {
                    let second = LANES * block + near_lanes.trailing_zeros() as usize;
                    if second > first {
                        list.push([first as u32, second as u32]);
                    }
                    near_lanes &= near_lanes - 1;
                }
            }
        }
        list
    }

    fn pairs_by_cells(&self, positions: &[Vector], reach: f64) -> Vec<[u32; 2]> {
        let mut cells = Cells::new(self.side, reach, positions.len());
        (0..).zip(positions).for_each(|(index, &at)| cells.add(at, index));
        let mut list = Vec::with_capacity(self.list.len());
        for (first, &at) in (0..).zip(positions) {
            let known = list.len();
            let near = cells.near(at).filter(|&second| {
                second > first
                    && self.offset(at, positions[second as usize]).norm_squared() < reach * reach
            });
            near.for_each(|second| list.push([first, second]));
            list[known..].sort_unstable();
        }
        list
    }
}
