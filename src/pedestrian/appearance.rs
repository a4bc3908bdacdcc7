use super::{Standoff, Standstill};
use crate::geometry::Point;

/// All that others see of an agent, but for its place.
#[derive(Clone, Copy, Debug, Default)]
// What every neighbour reads comes first.
#[repr(C)]
pub(crate) struct Appearance {
    pub(crate) heading: Point,
    pub(crate) speed: f64,
    /// The direction of its way; zero if it has none.
    pub(crate) intent: Point,
    pub(crate) errand: Errand,
    pub(crate) standstill: Standstill,
    pub(crate) standoff: Standoff,
    /// The length of its way.
    pub(crate) distance: f64,
}

/// What somebody is about, in one number that a lane can hold.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Errand(pub(super) u64);

impl Errand {
    pub(super) const GOAL: u64 = u32::MAX as u64;
    pub(super) const WAITS: u64 = 1 << 32;
    pub(super) const MAY_STAY: u64 = 1 << 33;

    /// All who make for one place have the same `goal`. One `waits` until its delay is over. One
    /// `may_stay` if it stands, and has a target to stay at or cannot walk.
    #[inline]
    pub(crate) fn new(goal: u32, waits: bool, may_stay: bool) -> Self {
        let flag = |is_set: bool, bit: u64| u64::from(is_set) * bit;
        Self(u64::from(goal) | flag(waits, Self::WAITS) | flag(may_stay, Self::MAY_STAY))
    }

    #[inline]
    pub(super) fn goal(self) -> u64 {
        self.0 & Self::GOAL
    }

    #[inline]
    pub(super) fn waits(self) -> bool {
        self.0 & Self::WAITS != 0
    }
}

/// A pedestrian's neighbours. Vectors are in its tangent plane.
#[derive(Clone, Copy, Default)]
pub(crate) struct Around<'a> {
    /// Each neighbour's index in `appearances`, and the vector to it.
    pub(crate) neighbors: &'a [(u32, Point)],
    pub(crate) appearances: &'a [Appearance],
}

impl<'a> Around<'a> {
    #[inline(always)]
    pub(crate) fn get(self, rank: usize) -> Option<(Point, &'a Appearance)> {
        self.neighbors.get(rank).map(|&(index, offset)| (offset, &self.appearances[index as usize]))
    }

    #[inline(always)]
    pub(crate) fn iter(self) -> impl Iterator<Item = (Point, &'a Appearance)> + Clone {
        self.neighbors
            .iter()
            .map(move |&(index, offset)| (offset, &self.appearances[index as usize]))
    }
}
