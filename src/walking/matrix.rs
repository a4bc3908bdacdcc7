//! Walking distances between all pairs.

use rayon::prelude::*;

use super::corners::Link;
use super::search::Spread;
use super::{Entry, WalkError, Ways, is_same};
use crate::domain::Place;
use crate::geometry::Spot;

/// So many columns are worked out together, which bounds the memory for their links.
const COLUMNS_A_BATCH: usize = 1 << 15;

/// Walking distances from each of some points to each of others. Infinite where there is no way.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct DistanceMatrix {
    rows: usize,
    columns: usize,
    distances: Vec<f64>,
}

impl DistanceMatrix {
    /// The most distances in a matrix. Each takes 8 bytes.
    pub const MAX_PAIRS: usize = 100_000_000;

    /// The number of points that the ways start from.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of points that they go to.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The distances from one point. Like a slice, it panics on an index past the last.
    pub fn row(&self, source: usize) -> &[f64] {
        &self.distances[source * self.columns..][..self.columns]
    }

    /// All the distances, row after row.
    pub fn into_vec(self) -> Vec<f64> {
        self.distances
    }
}

impl Ways {
    /// The distance from each of `from` to each of `to`, on the current `rayon` pool. Points may
    /// repeat. If the two lists are the same, the matrix is symmetric to the last bit.
    ///
    /// # Errors
    /// If a point is not walkable, or there are over [`DistanceMatrix::MAX_PAIRS`] pairs.
    pub fn distances(
        &self,
        from: impl IntoIterator<Item = impl Into<Spot>>,
        to: impl IntoIterator<Item = impl Into<Spot>>,
    ) -> Result<DistanceMatrix, WalkError> {
        let from = Vec::from_iter(from.into_iter().map(Into::into));
        let to = Vec::from_iter(to.into_iter().map(Into::into));
        let (rows, columns, limit) = (from.len(), to.len(), DistanceMatrix::MAX_PAIRS);
        if rows.saturating_mul(columns) > limit {
            return Err(WalkError::TooManyPairs { rows, columns, limit });
        }
        let (starts, ends) =
            (self.places(&from, WalkError::source)?, self.places(&to, WalkError::target)?);
        // A search for each row is what takes the time.
        let distances = if rows <= columns {
            self.by_rows(&starts, &ends, from == to)
        } else {
            let turned = self.by_rows(&ends, &starts, false);
            (0..rows * columns).map(|at| turned[at % columns * rows + at / columns]).collect()
        };
        Ok(DistanceMatrix { rows, columns, distances })
    }

    fn by_rows(&self, starts: &[Place], ends: &[Place], is_symmetric: bool) -> Vec<f64> {
        let (mut distances, columns) = (vec![0.0; starts.len() * ends.len()], ends.len());
        for (first, batch) in (0..).step_by(COLUMNS_A_BATCH).zip(ends.chunks(COLUMNS_A_BATCH)) {
            let batch = Vec::from_par_iter(batch.par_iter().map(|&place| self.end_at(place)));
            let rows = distances.par_chunks_mut(columns).zip(starts).enumerate();
            rows.for_each(|(source, (row, &start))| {
                let skipped = if is_symmetric { source } else { 0 };
                self.fill_row(start, &batch[skipped..], &mut row[first + skipped..]);
            });
        }
        for source in (0..starts.len()).filter(|_| is_symmetric) {
            (0..source)
                .for_each(|to| distances[source * columns + to] = distances[to * columns + source]);
        }
        distances
    }

    fn end_at(&self, place: Place) -> End {
        let (entry, mut links) = (self.enter(place), Vec::new());
        if let Some((corners, entry)) = self.corners.as_ref().zip(entry) {
            corners.links_from(entry.place, |link| links.push(link));
        }
        End { place, entry, links }
    }

    fn fill_row(&self, start: Place, ends: &[End], row: &mut [f64]) {
        let searched = self.corners.as_ref().zip(self.enter(start)).map(|(corners, entry)| {
            let mut spread = Spread::new(corners);
            spread.add_source(0, entry.place, 0.0);
            (corners, entry, spread.finish())
        });
        for (distance, end) in row.iter_mut().zip(ends) {
            *distance = match searched.as_ref().zip(end.entry) {
                _ if is_same(start, end.place) => 0.0,
                Some(((corners, from, labels), to)) => {
                    let via = |link: &Link| labels[link.to as usize].distance + link.length;
                    let between = if corners.floor().has_straight_way(from.place, to.place) {
                        from.place.point.distance(to.place.point)
                    } else {
                        end.links.iter().map(via).fold(f64::INFINITY, f64::min)
                    };
                    from.lead + between + to.lead
                }
                None => f64::INFINITY,
            };
        }
    }
}

/// A point to go to, with the corners that a way to it could round last.
struct End {
    place: Place,
    entry: Option<Entry>,
    links: Vec<Link>,
}
