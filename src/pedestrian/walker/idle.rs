//! What a walker does that has nowhere to go for now.

use super::{Gait, Walking};
use crate::geometry::Point;

/// In metres: how far ahead of somebody who passes a waiting walker steps aside, and how far.
const NOTICE: f64 = 2.0;
const LANE: f64 = 0.6;
/// In metres: from how far off it goes back to its spot. It takes the share of its free speed.
const STRAYING: f64 = 0.3;
const STROLL: f64 = 0.4;

impl Gait {
    /// It stands, but steps away from whoever is too near. One that has a `home` also lets others
    /// through, and goes back there afterwards.
    #[cold]
    pub(super) fn idle(&self, me: &Walking<'_>) -> (Point, f64) {
        let offsets = me.around.iter().map(|(offset, _)| offset);
        let too_near = offsets.filter(|offset| offset.length() < self.standing_distance());
        let mut away = too_near.fold(Point::ZERO, |sum, offset| {
            sum - offset.unit_or_zero() * (self.standing_distance() - offset.length())
        });
        if let Some(home) = me.home {
            away += out_of_the_way(me);
            if away == Point::ZERO && home.length() > STRAYING {
                return (home.unit_or_zero(), STROLL * me.free_speed);
            }
        }
        let speed = (away.length() / self.walker.time_gap).min(me.free_speed);
        (away.unit_or_zero(), speed)
    }
}

/// How far to step to be out of the lanes of those who come this way.
fn out_of_the_way(me: &Walking<'_>) -> Point {
    let passers = me.around.iter().filter(|(_, it)| it.intent != Point::ZERO && !it.errand.waits());
    passers.fold(Point::ZERO, |sum, (offset, other)| {
        let (ahead, aside) = (other.intent.dot(-offset), other.intent.cross(-offset));
        let urgency = if ahead > -LANE { (1.0 - ahead / NOTICE).clamp(0.0, 1.0) } else { 0.0 };
        sum + other.intent.left() * (aside.signum() * (LANE - aside.abs()).max(0.0) * urgency)
    })
}
