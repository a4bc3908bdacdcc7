//! An order of insertion in which each point is near the one before, in space and in memory.

use std::ops::Range;

use rayon::prelude::*;

use crate::geometry::{Bounds, Point};

const GROWTH: usize = 8;
/// How many sites of earlier rounds a long walk may try as its start.
const LANDMARKS: isize = 64;
/// More points than this in one cell of the curve get a finer curve of their own.
const CROWDED_CELL: usize = 16;
const POINTS_A_TASK: usize = 2048;
/// Fewer points are sorted sooner by comparing them.
const RADIX_SORT: usize = 256;
/// Against how many of the sorted points another is ranked.
const SAMPLES: usize = 256;

/// The indices of `points` along a Hilbert curve.
pub(crate) fn hilbert_order(points: &[Point]) -> Vec<u32> {
    let mut entries: Vec<u64> = (0..points.len() as u64).collect();
    sort_along_curve(&mut entries, points);
    entries.iter().map(|&entry| entry as u32).collect()
}

/// For each of `others`, roughly the rank that it would have among points in Hilbert order.
pub(super) fn ranks_along(sorted: &[Point], others: &[Point]) -> Vec<u32> {
    let Some(curve) = Curve::around(sorted.iter().copied()) else { return vec![0; others.len()] };
    let rank = |sample: usize| sample * sorted.len() / SAMPLES;
    let samples = Vec::from_iter((1..SAMPLES).map(|sample| curve.position(sorted[rank(sample)])));
    let rank_of = |&other: &Point| {
        let position = curve.position(other);
        rank(samples.partition_point(|&sample| sample <= position)) as u32
    };
    others.par_iter().with_min_len(POINTS_A_TASK).map(rank_of).collect()
}

/// The ranks that are a multiple of a stride, but not of the stride of the round before.
#[derive(Clone, Copy)]
pub(super) struct Round {
    pub(super) stride: usize,
}

/// Rounds that hold each of the ranks `0..count` once, each several times as dense as all before
/// it. Every round spreads over the whole set, which keeps cavities small whatever its shape.
pub(super) fn rounds(count: usize) -> impl Iterator<Item = Round> {
    let levels = count.checked_ilog(GROWTH).map_or(0, |level| level + 1);
    (0..levels).rev().map(|level| Round { stride: GROWTH.pow(level) })
}

impl Round {
    pub(super) fn ranks(self, within: Range<usize>) -> impl Iterator<Item = usize> {
        let multiples = within.start / self.stride + 1..=within.end / self.stride;
        multiples
            .filter(|multiple| multiple % GROWTH != 0)
            .map(move |multiple| multiple * self.stride - 1)
    }

    /// The round's next rank, or the one just before it that an earlier round had.
    pub(super) fn after(self, rank: usize) -> usize {
        rank + self.stride
    }

    /// Some ranks of earlier rounds, before and after `rank` by turns, and ever further from it.
    pub(super) fn landmarks(self, rank: usize, count: usize) -> impl Iterator<Item = usize> {
        let step = self.stride * GROWTH;
        let offsets =
            (0..LANDMARKS).map(|turn| if turn % 2 == 0 { -turn / 2 } else { turn / 2 + 1 });
        let multiples = offsets.filter_map(move |offset| (rank / step).checked_add_signed(offset));
        multiples
            .filter_map(move |multiple| (multiple * step).checked_sub(1))
            .filter(move |&it| it < count)
    }
}

/// Each entry has a point's index in its lower half, and gets its place on the curve above it.
fn sort_along_curve(entries: &mut [u64], points: &[Point]) {
    let point_of = |entry: u64| points[entry as u32 as usize];
    let Some(curve) = Curve::around(entries.iter().map(|&entry| point_of(entry))) else { return };
    entries.par_iter_mut().with_min_len(POINTS_A_TASK).for_each(|entry| {
        *entry = u64::from(curve.position(point_of(*entry))) << 32 | *entry & 0xffff_ffff;
    });
    if entries.len() < RADIX_SORT {
        entries.sort_unstable();
    } else {
        radsort::sort_by_key(entries, |&entry| (entry >> 32) as u32);
    }
    let count = entries.len();
    for cell in entries.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
        if cell.len() > CROWDED_CELL && cell.len() < count {
            sort_along_curve(cell, points);
        }
    }
}

/// A Hilbert curve through 2³² cells.
struct Curve {
    corner: Point,
    scale: f64,
}

impl Curve {
    fn around(points: impl Iterator<Item = Point>) -> Option<Self> {
        let bounds = Bounds::around(points)?;
        Some(Self { corner: bounds.min(), scale: f64::from(u16::MAX) / bounds.longer_side() })
    }

    /// A point outside counts as in the nearest cell.
    #[inline]
    fn position(&self, point: Point) -> u32 {
        let cell = (point - self.corner) * self.scale;
        curve_position(cell.x as u16, cell.y as u16)
    }
}

#[inline]
fn curve_position(x: u16, y: u16) -> u32 {
    let (mut position, mut symmetry) = (0, 0);
    for shift in [12, 8, 4, 0] {
        let cell = usize::from((x >> shift & 15) << 4 | y >> shift & 15);
        let entry = FOUR_LEVELS[symmetry << 8 | cell];
        position = position << 8 | u32::from(entry & 255);
        symmetry = usize::from(entry >> 8 & 3);
    }
    position
}

/// From (symmetry, four bits of x, four of y) to (next symmetry, eight bits of position). A
/// symmetry is two flags: transposed, and turned by half.
static FOUR_LEVELS: [u16; 1024] = {
    let mut table = [0; 1024];
    let mut index = 0;
    while index < 1024 {
        let (mut transposed, mut turned, mut position) = (index >> 8 & 1, index >> 9, 0);
        let mut level = 4;
        while level > 0 {
            level -= 1;
            let (x, y) = (index >> (level + 4) & 1 ^ turned, index >> level & 1 ^ turned);
            let (x, y) = if transposed == 1 { (y, x) } else { (x, y) };
            position = position << 2 | (3 * x) ^ y;
            if y == 0 {
                transposed ^= 1;
                turned ^= x;
            }
        }
        table[index] = (turned << 9 | transposed << 8 | position) as u16;
        index += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_steps_between_adjacent_cells() {
        let cells = (0..64 * 64).map(|cell| (cell % 64, cell / 64));
        let mut cells: Vec<(u16, u16)> = cells.collect();
        cells.sort_by_key(|&(x, y)| curve_position(x, y));
        for pair in cells.windows(2) {
            assert_eq!(pair[0].0.abs_diff(pair[1].0) + pair[0].1.abs_diff(pair[1].1), 1);
        }
    }

    #[test]
    fn the_rounds_hold_every_rank_once() {
        for count in [0, 1, 7, 8, 9, 64, 1000] {
            let mut ranks: Vec<usize> = rounds(count)
                .flat_map(|round| round.ranks(0..count / 3).chain(round.ranks(count / 3..count)))
                .collect();
            ranks.sort_unstable();
            assert!(ranks.into_iter().eq(0..count));
        }
    }
}
