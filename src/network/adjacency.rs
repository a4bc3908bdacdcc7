use rayon::prelude::*;

use crate::mesh::SmallRing;

pub(super) const ROWS_A_TASK: usize = 512;

/// A list of points for each point. The lists stay where the tasks wrote them.
#[derive(Clone, Debug)]
pub(super) struct Adjacency {
    /// For each point, its part and its row there.
    places: Vec<[u32; 2]>,
    parts: Vec<Rows>,
}

/// Some rows of an [`Adjacency`], made by one task.
#[derive(Clone, Debug)]
pub(super) struct Rows {
    /// Each row's point, until the rows are part of the whole.
    sources: Vec<u32>,
    /// Where each row starts, and where the last one ends.
    starts: Vec<usize>,
    targets: Vec<u32>,
}

pub(super) fn start_at_lowest<T: Ord + Copy>(ring: &mut [T]) {
    let lowest = (0..ring.len()).min_by_key(|&position| ring[position]);
    ring.rotate_left(lowest.unwrap_or(0));
}

impl Rows {
    /// With room for so many rows of a triangulation.
    pub(super) fn with_capacity(count: usize) -> Self {
        let mut starts = Vec::with_capacity(count + 1);
        starts.push(0);
        let targets = Vec::with_capacity(6 * count + count / 8);
        Self { sources: Vec::with_capacity(count), starts, targets }
    }

    /// Adds a cyclic list, turned to start at its lowest index.
    pub(super) fn push(&mut self, source: u32, ring: impl Iterator<Item = u32>) {
        let start = self.targets.len();
        self.targets.extend(ring);
        start_at_lowest(&mut self.targets[start..]);
        self.end_row(source);
    }

    /// The same, but quicker.
    #[inline(always)]
    pub(super) fn push_small(&mut self, source: u32, ring: SmallRing) {
        ring.append_from_lowest(&mut self.targets);
        self.end_row(source);
    }

    #[inline(always)]
    fn end_row(&mut self, source: u32) {
        self.sources.push(source);
        self.starts.push(self.targets.len());
    }
}

impl Adjacency {
    /// The parts must have one row for each number below `count`.
    pub(super) fn from_parts(count: usize, mut parts: Vec<Rows>) -> Self {
        let mut places = vec![[0; 2]; count];
        for (number, part) in (0..).zip(&mut parts) {
            for (row, source) in (0..).zip(std::mem::take(&mut part.sources)) {
                places[source as usize] = [number, row];
            }
        }
        Self { places, parts }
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
                let (mut rows, mut row) = (Rows::with_capacity(ROWS_A_TASK), Vec::new());
                for number in task * ROWS_A_TASK..count.min((task + 1) * ROWS_A_TASK) {
                    let source = fill(number, memory, &mut row);
                    row.sort_unstable();
                    rows.targets.append(&mut row);
                    rows.end_row(source);
                }
                rows.targets.shrink_to_fit();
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
        // Counted two places on, so that filling a row moves its start to where the next one is.
        let mut starts = vec![0; count + 2];
        pairs().for_each(|(source, _)| starts[source as usize + 2] += 1);
        (2..starts.len()).for_each(|row| starts[row] += starts[row - 1]);
        let mut targets = vec![0; starts[count + 1]];
        pairs().for_each(|(source, target)| {
            let end = &mut starts[source as usize + 1];
            targets[*end] = target;
            *end += 1;
        });
        starts.pop();
        Self::from_parts(
            count,
            vec![Rows { sources: (0..count as u32).collect(), starts, targets }],
        )
    }

    pub(super) fn len(&self) -> usize {
        self.places.len()
    }

    pub(super) fn edge_count(&self) -> usize {
        self.parts.iter().map(|part| part.targets.len()).sum()
    }

    #[inline]
    pub(super) fn row(&self, index: usize) -> &[u32] {
        let [part, row] = self.places[index].map(|number| number as usize);
        let Rows { starts, targets, .. } = &self.parts[part];
        &targets[starts[row]..starts[row + 1]]
    }

    pub(super) fn reversed(&self) -> Self {
        let from = |source: usize| self.row(source).iter().map(move |&to| (to, source as u32));
        Self::of_pairs(self.len(), || (0..self.len()).flat_map(from))
    }

    /// With each row in ascending order.
    pub(super) fn sorted(mut self) -> Self {
        for Rows { starts, targets, .. } in &mut self.parts {
            starts.windows(2).for_each(|row| targets[row[0]..row[1]].sort_unstable());
        }
        self
    }
}
