//! The neighbours of four walkers, and who goes first.

use fearless_simd::{prelude::*, u64x4};
use smallvec::SmallVec;

use super::Walking;
use crate::geometry::Point;
use crate::geometry::lanes::{
    LANES, Numbers, Points, Truths, each, either, greater, lesser, numbers,
};
use crate::pedestrian::{Appearance, Errand};

/// Two whose ways differ by less than the angle with this cosine queue behind one another.
const SAME_WAY: f64 = 0.3;
/// Where a walker has run out of neighbours or walls, the next is here. No comparison holds for it.
const NOWHERE: Point = Point::new(f64::NAN, f64::NAN);

/// One neighbour of each walker, as it matters to that one. Somebody who is neither leader nor
/// follower is a stranger: it stands by choice, or goes another way.
#[derive(Clone, Copy)]
pub(super) struct Others<S: Simd> {
    pub(super) offset: Points<S>,
    pub(super) distance: Numbers<S>,
    pub(super) velocity: Points<S>,
    /// In the same stream, and goes first.
    pub(super) is_leader: Truths<S>,
    /// In the same stream, and lets the walker go first.
    pub(super) is_follower: Truths<S>,
    /// 1 if its way is head on, and 0 if it is at a right angle or less.
    pub(super) opposition: Numbers<S>,
}

pub(super) struct Company<S: Simd> {
    pub(super) simd: S,
    /// Each walker's first neighbour, then each one's second, and so on.
    pub(super) others: SmallVec<[Others<S>; 16]>,
    /// The vectors to the walls, likewise.
    pub(super) walls: SmallVec<[Points<S>; 8]>,
}

impl<S: Simd> Others<S> {
    /// Whoever is further along the mean of the two ways goes first, so both come to the same
    /// answer. At a door it is the one who is nearer to the door.
    #[inline(always)]
    fn new(seen: [(Point, &Appearance); LANES], way: Points<S>, errand: u64x4<S>) -> Self {
        let simd = errand.simd;
        let offset = Points::new(simd, each(&seen, |it| it.0));
        let heading = Points::new(simd, each(&seen, |it| it.1.heading));
        let intent = Points::new(simd, each(&seen, |it| it.1.intent));
        let theirs: u64x4<S> = each(&seen, |it| it.1.errand.0).simd_into(simd);

        let agreement = intent.dot(way);
        let walks =
            (theirs & Errand::WAITS).simd_eq(0) & !(intent.x.simd_eq(0.0) & intent.y.simd_eq(0.0));
        let shares_goal = ((theirs ^ errand) & Errand::GOAL).simd_eq(0);
        // The queue for a place to stay at may never move on.
        let goes_alike = agreement.simd_gt(SAME_WAY) & (theirs & Errand::MAY_STAY).simd_eq(0);
        let is_in_stream = walks & (shares_goal | goes_alike);
        let is_ahead = offset.dot(way + intent).simd_gt(0.0);
        Self {
            offset,
            distance: offset.length(),
            velocity: heading * numbers(simd, each(&seen, |it| it.1.speed)),
            is_leader: is_in_stream & is_ahead,
            is_follower: is_in_stream & !is_ahead,
            opposition: greater(0.0.simd_into(simd), -agreement),
        }
    }

    #[inline(always)]
    pub(super) fn is_stranger(&self) -> Truths<S> {
        !(self.is_leader | self.is_follower)
    }
}

impl<S: Simd> Company<S> {
    #[inline(always)]
    pub(super) fn new(simd: S) -> Self {
        Self { simd, others: SmallVec::new(), walls: SmallVec::new() }
    }

    #[inline(always)]
    pub(super) fn gather(&mut self, walkers: &[Walking<'_>; LANES]) {
        let simd = self.simd;
        let way = Points::new(simd, each(walkers, |me| me.intent));
        let errand = each(walkers, |me| me.errand.0).simd_into(simd);
        let most = |counts: [usize; LANES]| counts.into_iter().fold(0, usize::max);
        let nobody = Appearance::default();
        for rank in 0..most(each(walkers, |me| me.around.neighbors.len())) {
            let seen = each(walkers, |me| me.around.get(rank).unwrap_or((NOWHERE, &nobody)));
            self.others.push(Others::new(seen, way, errand));
        }
        for rank in 0..most(each(walkers, |me| me.walls.len())) {
            let walls = each(walkers, |me| *me.walls.get(rank).unwrap_or(&NOWHERE));
            self.walls.push(Points::new(simd, walls));
        }
    }

    /// The distance to the nearest who `counts`, or `most` if that is less.
    #[inline(always)]
    pub(super) fn nearest(
        &self,
        most: f64,
        counts: impl Fn(&Others<S>) -> Truths<S>,
    ) -> Numbers<S> {
        let mut nearest = most.simd_into(self.simd);
        for other in &self.others {
            nearest = lesser(nearest, either(counts(other), other.distance, most));
        }
        nearest
    }

    /// Those who go before the walker in one lane.
    #[inline(always)]
    pub(super) fn leaders<'a>(
        &self,
        lane: usize,
        me: &Walking<'a>,
    ) -> impl Iterator<Item = &'a Appearance> {
        let both = self.others.iter().zip(me.around.iter());
        both.filter(move |(other, _)| other.is_leader.test(lane)).map(|(_, (_, seen))| seen)
    }

    #[inline(always)]
    pub(super) fn let_nobody_go_first(&mut self, lanes: Truths<S>) {
        for other in &mut self.others {
            other.is_follower |= other.is_leader & lanes;
            other.is_leader &= !lanes;
        }
    }
}
