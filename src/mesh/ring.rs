/// A short cyclic list, repeated until it fills an array.
///
/// A loop over a list of unforeseeable length ends in a wrong guess by the processor. Work on the
/// whole array has no such end, and takes a third of the time.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SmallRing {
    items: [u32; Self::CAPACITY],
    len: usize,
}

impl SmallRing {
    /// Of uniform points, 96% have no more neighbours.
    pub(crate) const CAPACITY: usize = 8;

    #[inline(always)]
    pub(super) fn new(items: [u32; Self::CAPACITY], len: usize) -> Self {
        Self { items, len }
    }

    #[inline(always)]
    pub(crate) fn as_slice(&self) -> &[u32] {
        &self.items[..self.len]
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
        let mut twice = [0; 2 * Self::CAPACITY];
        twice[..Self::CAPACITY].copy_from_slice(&self.items);
        twice[self.len..][..Self::CAPACITY].copy_from_slice(&self.items);
        let end = list.len() + self.len;
        list.extend_from_slice(&twice[start..][..Self::CAPACITY]);
        list.truncate(end);
    }
}
