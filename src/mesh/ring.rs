//! Reading the vertices around each of many vertices.

use std::ops::Range;

use super::{HalfEdge, Mesh, Triangle, Vertex, previous};

impl Mesh {
    /// Reads these triangles in order, which fills the cache faster than going round their corners.
    pub(crate) fn warm(&self, triangles: Range<Triangle>) {
        let slots = self.edges[4 * triangles.start as usize..4 * triangles.end as usize].iter();
        std::hint::black_box(slots.step_by(8).fold(0, |sum, [origin, _]| sum ^ origin.get()));
    }

    /// The ends of a vertex's spokes, counter-clockwise, if there are few.
    #[inline(always)]
    pub(crate) fn small_ring(&self, vertex: Vertex) -> Option<SmallRing> {
        let (edges, first) = (&self.edges[..], self.spokes[vertex as usize].get());
        let (mut spoke, mut returns) = (first, 0_u32);
        let mut items = [0; SmallRing::CAPACITY];
        for (step, item) in items.iter_mut().enumerate() {
            let back = HalfEdge::load(&edges[previous(spoke) as usize]);
            spoke = back.link.twin();
            returns |= u32::from(spoke == first) << step;
            *item = back.origin;
        }
        (returns != 0).then(|| SmallRing { items, len: returns.trailing_zeros() + 1 })
    }
}

/// A short cyclic list, repeated until it fills an array.
///
/// A loop over a list of unforeseeable length ends in a wrong guess by the processor. Work on the
/// whole array has no such end.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SmallRing {
    items: [u32; Self::CAPACITY],
    len: u32,
}

impl SmallRing {
    /// Of uniform points, 96% have no more neighbours.
    pub(crate) const CAPACITY: usize = 8;

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> &[u32] {
        &self.items[..self.len as usize]
    }

    #[inline(always)]
    pub(crate) fn items(&self) -> [u32; Self::CAPACITY] {
        self.items
    }

    /// The array as it would be if the list began at `start`.
    #[inline(always)]
    pub(crate) fn items_from(&self, start: usize) -> [u32; Self::CAPACITY] {
        let mut twice = [0; 2 * Self::CAPACITY];
        twice[..Self::CAPACITY].copy_from_slice(&self.items);
        twice[self.len as usize..][..Self::CAPACITY].copy_from_slice(&self.items);
        std::array::from_fn(|at| twice[start % Self::CAPACITY + at])
    }

    #[inline(always)]
    pub(crate) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The last item for 1, and the last but one for 2.
    #[inline(always)]
    pub(crate) fn before_first(&self, steps: u32) -> u32 {
        self.items[self.len.wrapping_sub(steps) as usize % Self::CAPACITY]
    }

    #[inline(always)]
    pub(crate) fn lowest(&self) -> u32 {
        self.items.into_iter().fold(u32::MAX, u32::min)
    }

    #[inline(always)]
    pub(crate) fn map(mut self, change: impl Fn(u32) -> u32) -> Self {
        for item in &mut self.items {
            *item = change(*item);
        }
        self
    }

    /// Adds one round to `list`, from the lowest item on.
    #[inline(always)]
    pub(crate) fn append_from_lowest(&self, list: &mut Vec<u32>) {
        let ranked = (0..).zip(self.items).map(|(place, item)| u64::from(item) << 32 | place);
        let start = ranked.fold(u64::MAX, u64::min) as usize % Self::CAPACITY;
        let end = list.len() + self.len as usize;
        list.extend_from_slice(&self.items_from(start));
        list.truncate(end);
    }
}
