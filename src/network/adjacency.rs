use std::ops::Range;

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

impl Rows {
    /// Adds a cyclic list, turned to start at its lowest index.
    pub(super) fn push(&mut self, source: u32, ring: impl Iterator<Item = u32>) {
        let start = self.targets.len();
        self.targets.extend(ring);
        let row = &mut self.targets[start..];
        let lowest = (0..row.len()).min_by_key(|&position| row[position]);
        row.rotate_left(lowest.unwrap_or(0));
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

    pub(super) fn edge_count(&self) -> usize {
        self.targets.len()
    }

    pub(super) fn row(&self, index: usize) -> &[u32] {
        &self.targets[self.rows[index].clone()]
    }

    pub(super) fn reversed(&self) -> Self {
        let mut degrees = vec![0; self.rows.len()];
        for &target in &self.targets {
            degrees[target as usize] += 1;
        }
        let starts =
            degrees.into_iter().scan(0, |end, degree| Some(std::mem::replace(end, *end + degree)));
        let mut rows: Vec<Range<usize>> = starts.map(|start| start..start).collect();
        let mut targets = vec![0; self.targets.len()];
        for source in 0..self.rows.len() {
            for &target in self.row(source) {
                let row = &mut rows[target as usize];
                targets[row.end] = source as u32;
                row.end += 1;
            }
        }
        Self { rows, targets }
    }
}
