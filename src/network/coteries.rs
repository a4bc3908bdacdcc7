use foldhash::{HashMap, HashMapExt};

/// The classes of points that see exactly the same points, each other included.
///
/// They are numbered from 0 in the order of their first members.
/// See [`VisibilityMatrix`](super::VisibilityMatrix) for an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coteries {
    labels: Vec<usize>,
    count: usize,
}

impl Coteries {
    pub(super) fn of_rows<'a>(rows: impl ExactSizeIterator<Item = &'a [usize]>) -> Self {
        let mut label_of_row = HashMap::with_capacity(rows.len());
        let labels = rows.map(|row| {
            let unused = label_of_row.len();
            *label_of_row.entry(row).or_insert(unused)
        });
        Self { labels: labels.collect(), count: label_of_row.len() }
    }

    /// The number of coteries.
    pub fn count(&self) -> usize {
        self.count
    }

    /// For each point, its coterie.
    pub fn labels(&self) -> &[usize] {
        &self.labels
    }

    /// For each coterie, its points in ascending order.
    pub fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.count];
        for (point, &label) in self.labels.iter().enumerate() {
            members[label].push(point);
        }
        members
    }
}
