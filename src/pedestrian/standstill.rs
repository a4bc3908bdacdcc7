//! Telling a deadlock from a queue.
//!
//! Where ways cross, A may let B go first, B let C, and C let A. Nobody sees that ring. But each who
//! stands counts one step more than the least count among those it waits for. In a queue the counts
//! stay small, since they start from 0 at its head. In a ring they grow without end.

/// Somebody slower than this, in metres a second, stands.
pub(crate) const STANDING: f64 = 0.01;
/// From this count on, in seconds, a walker stops waiting; and from the second it waits again.
const DEADLOCK: [f32; 2] = [3.0, 4.0];

/// In seconds: how old the news is that somebody ahead has moved.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Standstill(pub(crate) f32);

impl Standstill {
    #[inline]
    pub(super) fn next(self, speed: f64, leaders: impl Iterator<Item = Self>, dt: f64) -> Self {
        let before = if self.is_deadlock() {
            Some(self.0)
        } else if speed < STANDING {
            leaders.map(|leader| leader.0).reduce(f32::min)
        } else {
            None
        };
        Self(
            before
                .map(|count| count + dt as f32)
                .filter(|&count| count < DEADLOCK[1])
                .unwrap_or(0.0),
        )
    }

    #[inline]
    pub(super) fn is_deadlock(self) -> bool {
        self.0 >= DEADLOCK[0]
    }
}
