//! Who steps back where bodies block each other.
//!
//! Whoever has less far to go has the right of way. Somebody who steps back for it takes that right
//! over against those behind, a little weakened, so that it cannot go round in a ring.

/// From this many seconds against a body that does not budge, a walker makes itself thin; from the
/// second it is as wide as before.
const LAST_RESORT: [f32; 2] = [4.0, 5.0];
/// The share of its width that it then has.
const THIN: f64 = 0.5;
/// In metres: how much a right of way is weakened as it is passed on.
const WEAKENING: f32 = 0.01;
/// In metres: what each waypoint or target ahead counts for. Those who come to one then let out those
/// who leave or pass it.
const WAY_FOR_A_STOP: f64 = 100.0;

/// One walker's part in a stand-off.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Standoff {
    /// For how many seconds a body has held it back.
    pub(crate) blocked: f32,
    /// For how many seconds more it steps back.
    pub(crate) yielding: f32,
    /// How far it has to go; or, while it steps back, the one for whom it does. The least goes first.
    pub(crate) rank: f32,
}

impl Standoff {
    #[inline]
    pub(super) fn is_yielding(self) -> bool {
        self.yielding > 0.0
    }

    #[inline]
    fn is_last_resort(self) -> bool {
        self.blocked >= LAST_RESORT[0]
    }

    #[inline]
    pub(super) fn share_of_body(self) -> f64 {
        if self.is_last_resort() { THIN } else { 1.0 }
    }

    #[inline]
    pub(super) fn outranks(self, other: Self) -> bool {
        self.rank < other.rank
    }

    /// Steps back for `first`: for `time` seconds, or as long as that one does itself.
    pub(super) fn yield_to(&mut self, first: Self, time: f64) {
        let time = if first.is_yielding() { first.yielding } else { time as f32 };
        let rank = first.rank + WEAKENING;
        *self = Self { blocked: 0.0, yielding: self.yielding.max(time), rank: self.rank.min(rank) };
    }

    /// Ends a step, `distance` from the next goal and with so many `stops` ahead.
    #[inline]
    pub(super) fn pass(&mut self, dt: f64, is_blocked: bool, distance: f64, stops: usize) {
        let blocked = self.blocked + dt as f32;
        let goes_on = (is_blocked || self.is_last_resort()) && blocked < LAST_RESORT[1];
        self.blocked = if goes_on { blocked } else { 0.0 };
        self.yielding = (self.yielding - dt as f32).max(0.0);
        if !self.is_yielding() {
            let beyond = WAY_FOR_A_STOP * stops as f64;
            self.rank = (distance + beyond).min(f32::MAX.into()) as f32;
        }
    }
}
