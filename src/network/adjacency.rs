use std::ops::Range;

use rayon::prelude::*;

pub(super) const ROWS_A_TASK: usize = 512;

/// A list of points for each point.
#[derive(Clone, Debug)]
pub(super) struct Adjacency {
    rows: Vec<Range<usize>>,
    targets: Vec<u32>,
}

/// Some rows of an [`Adjacency`], made by one task.
#[derive(Default)]
pub(super) struct Rows {
    /// Each row's point and length.
    heads: Vec<(u32, u32)>,
    targets: Vec<u32>,
}

pub(super) fn start_at_lowest<T: Ord + Copy>(ring: &mut [T]) {
    let lowest = (0..ring.len()).min_by_key(|&position| ring[position]);
    ring.rotate_left(lowest.unwrap_or(0));
}

impl Rows {
    /// Adds a cyclic list, turned to start at its lowest index.
    pub(super) fn push(&mut self, source: u32, ring: impl Iterator<Item = u32>) {
        let start = self.targets.len();
        self.targets.extend(ring);
        let row = &mut self.targets[start..];
        start_at_lowest(row);
        self.heads.push((source, row.len() as u32));
    }
}

impl Adjacency {
    pub(super) fn from_parts(count: usize, parts: Vec<Rows>) -> Self {
        let mut rows = vec![0..0; count];
        let mut targets = Vec::with_capacity(parts.iter().map(|part| part.targets.len()).sum());
        for part in parts {
            let mut start = targets.len();
            for (source, length) in part.heads {
                rows[source as usize] = start..start + length as usize;
                start += length as usize;
            }
            targets.extend(part.targets);
        }
        Self { rows, targets }
    }

    /// Makes the rows in parallel. For each number below `count`, `fill` adds to an empty row and
    /// says whose it is. It is lent working memory.
    pub(super) fn of_sorted_rows<Memory: Default>(
        count: usize,
        fill: impl Fn(usize, &mut Memory, &mut Vec<u32>) -> u32 + Sync,
    ) -> Self {
        let parts = (0..count.div_ceil(ROWS_A_TASK)).into_par_iter().map_init(
            Memory::default,
            |memory, task| {
                let (mut rows, mut row) = (Rows::default(), Vec::new());
                for number in task * ROWS_A_TASK..count.min((task + 1) * ROWS_A_TASK) {
                    let source = fill(number, memory, &mut row);
                    row.sort_unstable();
                    rows.heads.push((source, row.len() as u32));
                    rows.targets.append(&mut row);
                }
                rows
            },
        );
        Self::from_parts(count, parts.collect())
    }

    /// From (source, target) pairs, whose order each row keeps.
    pub(super) fn of_pairs<Pairs: Iterator<Item = (u32, u32)>>(
        count: usize,
        pairs: impl Fn() -> Pairs,
    ) -> Self {
        let mut degrees = vec![0; count];
        pairs().for_each(|(source, _)| degrees[source as usize] += 1);
        let mut targets = vec![0; degrees.iter().sum()];
        let starts =
            degrees.into_iter().scan(0, |end, degree| Some(std::mem::replace(end, *end + degree)));
        let mut rows: Vec<Range<usize>> = starts.map(|start| start..start).collect();
        pairs().for_each(|(source, target)| {
            let row = &mut rows[source as usize];
            targets[row.end] = target;
            row.end += 1;
        });
        Self { rows, targets }
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.targets.len()
    }

    pub(super) fn row(&self, index: usize) -> &[u32] {
        &self.targets[self.rows[index].clone()]
    }

    pub(super) fn reversed(&self) -> Self {
        let from = |source: usize| self.row(source).iter().map(move |&to| (to, source as u32));
        Self::of_pairs(self.len(), || (0..self.len()).flat_map(from))
    }

    /// With each row in ascending order.
    pub(super) fn sorted(mut self) -> Self {
        self.rows.iter().for_each(|row| self.targets[row.clone()].sort_unstable());
        self
    }
}
