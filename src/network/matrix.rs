use bitvec::prelude::{BitSlice, BitVec};
use rayon::prelude::*;

use super::{Coteries, NetworkError, error};
use crate::domain::Domain;
use crate::geometry::{ExactPoint, Point, Segment};
use crate::mesh::Edge;

const WORD: usize = usize::BITS as usize;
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
        points: impl IntoIterator<Item = impl Into<Point>>,
    ) -> Result<Self, NetworkError> {
        let points: Vec<Point> = points.into_iter().map(Into::into).collect();
        error::check_count(points.len(), Self::MAX_POINTS)?;
        error::check_points(domain, &points)?;

        let dividers = domain.wall_edges().filter_map(|wall| Divider::new(domain, wall, &points));
        let dividers: Vec<Divider<'_>> = dividers.take(FEW_WALLS + 1).collect();
        let stride = words_a_row(points.len());
        let mut words = vec![0; stride * stride * WORD];
        let rows = words.par_chunks_mut(stride).take(points.len()).enumerate();
        // Each row gets its part from the diagonal on, and the rest by symmetry.
        rows.with_min_len(ROWS_A_TASK).for_each(|(index, row)| {
            let bits: &mut BitSlice = BitSlice::from_slice_mut(row);
            bits[index..points.len()].fill(true);
            if dividers.len() <= FEW_WALLS {
                dividers.iter().for_each(|divider| divider.hide_later(index, &points, row));
            } else {
                for later in index + 1..points.len() {
                    bits.set(later, domain.is_clear(Segment::new(points[index], points[later])));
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

/// A wall whose line has points on both sides, or on it. Only such a wall can hide one.
struct Divider<'a> {
    ends: [ExactPoint<'a>; 2],
    sides: Vec<Side>,
    /// The points on each side, in ascending order.
    groups: [Vec<(usize, Point)>; 3],
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Left,
    Right,
    OnLine,
}

impl<'a> Divider<'a> {
    fn new(domain: &'a Domain, wall: Edge, points: &[Point]) -> Option<Self> {
        let mesh = domain.mesh();
        let side_of = |&point: &Point| match mesh.side(wall, point.into()) {
            side if side > 0.0 => Side::Left,
            side if side < 0.0 => Side::Right,
            _ => Side::OnLine,
        };
        let first = side_of(points.first()?);
        if first != Side::OnLine && points.iter().all(|point| side_of(point) == first) {
            return None;
        }
        let sides: Vec<Side> = points.iter().map(side_of).collect();
        let mut groups = [points.len(), points.len(), 0].map(Vec::with_capacity);
        for (index, &side) in sides.iter().enumerate() {
            groups[side as usize].push((index, points[index]));
        }
        let ends = [mesh.origin(wall), mesh.destination(wall)].map(|end| mesh.exact(end));
        Some(Self { ends, sides, groups })
    }

    /// Clears the bits of the points after `viewer` that this wall hides from it.
    fn hide_later(&self, viewer: usize, points: &[Point], row: &mut [usize]) {
        let [from, to] = self.ends;
        let eye = points[viewer];
        let mut hide = |index: usize, hidden: bool| {
            row[index / WORD] &= !(usize::from(hidden) << (index % WORD));
        };
        let later = |side: Side| {
            let group = &self.groups[side as usize];
            &group[group.partition_point(|&(index, _)| index <= viewer)..]
        };
        let (across, right_end, left_end) = match self.sides[viewer] {
            Side::Left => (Side::Right, from, to),
            Side::Right => (Side::Left, to, from),
            // Sight from the wall's line meets that line again only by running along it.
            Side::OnLine => {
                for &(index, point) in later(Side::OnLine) {
                    hide(index, Segment::new(eye, point).touches(from, to));
                }
                return;
            }
        };
        for &(index, point) in later(across) {
            let side = |end| ExactPoint::orient(end, point.into(), eye.into());
            hide(index, (side(right_end) >= 0.0) & (side(left_end) <= 0.0));
        }
    }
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
