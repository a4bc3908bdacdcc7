//! People do not vanish in a doorway. If agents did, an exit would pass nearly three times as many as
//! a door of its width. So a pedestrian walks on out of sight, and holds up those behind it.

use crate::domain::{Domain, Place, Sheet};
use crate::geometry::Point;

/// Somebody who has just left, and is still in the way.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaver {
    pub(crate) group: u32,
    /// The index of the goal it made for, among its group's.
    pub(crate) goal: u32,
    pub(crate) position: Point,
    pub(crate) sheet: Sheet,
    pub(crate) heading: Point,
    /// The direction of its way when it left.
    pub(crate) intent: Point,
    pub(crate) speed: f64,
    /// Its free speed, in units of its group's.
    pub(crate) pace: f32,
    /// How far it has come since it left.
    pub(crate) walked: f64,
}

impl Leaver {
    /// Takes a step, gathering speed over the time it takes to walk `run_up`.
    pub(crate) fn walk_on(&mut self, free_speed: f64, run_up: f64, dt: f64) {
        self.speed += (free_speed - self.speed) * (free_speed * dt / run_up).min(1.0);
        self.position += self.heading * (self.speed * dt);
        self.walked += self.speed * dt;
    }

    /// Whether it is ahead of `viewer` and within `reach`, and went out by a door that the viewer
    /// sees. `stride` is a little more than its longest step.
    #[inline]
    pub(crate) fn is_felt_at(
        &self,
        viewer: Place,
        domain: &Domain,
        reach: f64,
        stride: f64,
    ) -> bool {
        let offset = self.position - viewer.point;
        let doorstep = (self.position - self.heading * (self.walked + stride)).flushed();
        offset.dot(self.heading) > 0.0
            && offset.length() < reach
            && domain.first_hit(viewer, doorstep).is_none()
            && domain.leads_to(viewer, doorstep, &[self.sheet])
    }
}
