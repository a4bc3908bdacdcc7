use bitvec::prelude::{BitSlice, BitVec};
use rayon::prelude::*;

use super::divider::{Divider, WORD};
use super::{Coteries, NetworkError, Sites, error};
use crate::domain::Domain;
use crate::geometry::{Bounds, Spot};

/// With more walls than this between the points, asking the wall index for each pair is quicker.
const FEW_WALLS: usize = 48;
/// Fewer rows than this are not worth a task of their own.
const ROWS_A_TASK: usize = 128;

/// Who sees whom, one bit a pair. Every point sees itself.
///
/// ```
/// use ddn::{Domain, Polygon, Shape, VisibilityMatrix};
///
/// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]))
///     .with_line([[5.0, 0.0], [5.0, 6.0]]);
/// let points = [[1.0, 1.0], [9.0, 1.0], [2.0, 2.0]];
/// let matrix = VisibilityMatrix::new(&Domain::new(&plan)?, points)?;
///
/// assert!(matrix.sees(0, 2) && !matrix.sees(0, 1));
/// assert_eq!(matrix.coteries().labels(), [0, 1, 0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Like a slice, it panics on an index that is not below [`len`](Self::len).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VisibilityMatrix {
    len: usize,
    /// Square, padded with zeros to whole words both ways.
    bits: BitVec,
}

impl VisibilityMatrix {
    /// The most points in a matrix. It then takes 1.25 GB.
    pub const MAX_POINTS: usize = 100_000;

    /// Tests every pair of points, on the current `rayon` pool.
    ///
    /// # Errors
    /// If a point is not walkable or is given twice, or there are too many.
    pub fn new(
        domain: &Domain,
        points: impl IntoIterator<Item = impl Into<Spot>>,
    ) -> Result<Self, NetworkError> {
        let sites = Sites::from_iter(points);
        error::check_count(sites.points.len(), Self::MAX_POINTS)?;
        sites.check(domain)?;

        let points = &sites.points;
        let bounds = Bounds::around(points.iter().copied());
        let dividers =
            domain.wall_edges().filter_map(|wall| Divider::new(domain, wall, points, bounds?));
        // A wall of one level hides nothing on another.
        let dividers =
            domain.surface().is_none().then(|| Vec::from_iter(dividers.take(FEW_WALLS + 1)));
        let dividers = dividers.filter(|dividers| dividers.len() <= FEW_WALLS);
        let places = if dividers.is_none() { sites.places(domain) } else { Vec::new() };
        let stride = words_a_row(points.len());
        let mut words = vec![0; stride * stride * WORD];
        let rows = words.par_chunks_mut(stride).take(points.len()).enumerate();
        // Each row gets its part from the diagonal on, and the rest by symmetry.
        rows.with_min_len(ROWS_A_TASK).for_each(|(index, row)| {
            let bits: &mut BitSlice = BitSlice::from_slice_mut(row);
            bits[index..points.len()].fill(true);
            if let Some(dividers) = &dividers {
                dividers.iter().for_each(|divider| divider.hide_later(index, points, row));
            } else {
                for later in index + 1..points.len() {
                    bits.set(later, domain.is_in_view(places[index], places[later]));
                }
            }
        });
        mirror_upper_half(&mut words, stride);
        Ok(Self { len: points.len(), bits: BitVec::from_vec(words) })
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Whether the two points see each other.
    pub fn sees(&self, first: usize, second: usize) -> bool {
        self.row(first)[second]
    }

    /// The points that one point sees, itself included, in ascending order.
    pub fn visible_from(&self, index: usize) -> impl Iterator<Item = usize> {
        self.row(index).iter_ones()
    }

    /// The classes of points with equal rows.
    pub fn coteries(&self) -> Coteries {
        Coteries::of_rows(self.bits.as_raw_slice().chunks(words_a_row(self.len)).take(self.len))
    }

    fn row(&self, index: usize) -> &BitSlice {
        assert!(index < self.len, "point {index} is not among {} points", self.len);
        &self.bits[index * words_a_row(self.len) * WORD..][..self.len]
    }
}

fn words_a_row(len: usize) -> usize {
    len.div_ceil(WORD).max(1)
}

/// Copies the bits above the diagonal below it, one square of words at a time.
fn mirror_upper_half(words: &mut [usize], stride: usize) {
    for upper in 0..stride {
        for lower in upper..stride {
            let mut square: [usize; WORD] =
                std::array::from_fn(|row| words[(upper * WORD + row) * stride + lower]);
            transpose(&mut square);
            for (row, word) in square.into_iter().enumerate() {
                words[(lower * WORD + row) * stride + upper] |= word;
            }
        }
    }
}

/// Swaps the two off-diagonal quarters, then those of every quarter, and so on.
fn transpose(square: &mut [usize; WORD]) {
    let mut width = WORD / 2;
    let mut low_halves = usize::MAX >> width;
    while width > 0 {
        for band in square.chunks_exact_mut(2 * width) {
            let (tops, bottoms) = band.split_at_mut(width);
            for (top, bottom) in tops.iter_mut().zip(bottoms) {
                let difference = ((*top >> width) ^ *bottom) & low_halves;
                *top ^= difference << width;
                *bottom ^= difference;
            }
        }
        width /= 2;
        low_halves ^= low_halves << width;
    }
}
