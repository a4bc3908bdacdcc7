//! How fast a walker steps: principles 4 to 6.

use std::f64::consts::PI;

use super::company::{Other, Role};
use super::{Gait, RAYS, Walking, lesser};
use crate::geometry::Point;

impl Gait {
    /// Principle 4: the speed grows with the area of the cell ahead. So the flow of a crowd is in
    /// proportion to the width that it has.
    #[inline]
    pub(super) fn speed_for_room(&self, heading: Point, me: Walking<'_>, company: &[Other]) -> f64 {
        let walker = &self.walker;
        // For each ray, one over its length.
        let mut nearness = [1.0 / walker.horizon; RAYS];
        let mut bound_by = |foot: Point| {
            let side =
                Point::new(heading.dot(foot), heading.cross(foot)) * foot.length_squared().recip();
            for (nearness, ray) in nearness.iter_mut().zip(self.rays) {
                let own = ray.dot(side);
                *nearness = if own > *nearness { own } else { *nearness };
            }
        };
        for other in company {
            let stretch = if other.role == Role::Follower { walker.follower_room } else { 1.0 };
            bound_by(other.offset * (0.5 * stretch));
        }
        me.walls.iter().for_each(|&wall| bound_by(wall * (walker.wall_room * me.wall_room)));
        // The area of a cell that reaches as far all round.
        let area = PI / RAYS as f64 * nearness.iter().map(|near| 1.0 / (near * near)).sum::<f64>();
        let share = me.care * walker.briskness * (area - walker.least_area) / me.free_speed;
        // The corner at the free speed is rounded off by a parabola.
        let into_corner = (share - (1.0 - walker.ease)).clamp(0.0, 2.0 * walker.ease);
        let speed = me.free_speed * (share - into_corner.powi(2) / (4.0 * walker.ease));

        // Principle 6: lack of room stops only somebody in the middle of its own queue.
        let queues = company
            .iter()
            .any(|other| other.role == Role::Leader && other.distance < walker.horizon);
        let squeezes = company
            .iter()
            .any(|other| other.role == Role::Stranger && other.offset.dot(me.way) > 0.0);
        speed.max(if queues && !squeezes { 0.0 } else { me.care * walker.passing_speed })
    }

    /// Principles 5 and 6. The gap is longer beside somebody who stands or goes another way.
    #[inline]
    pub(super) fn speed_for_gaps(&self, heading: Point, company: &[Other]) -> f64 {
        let walker = &self.walker;
        let strangers = company.iter().filter(|other| other.role == Role::Stranger);
        let nearest = strangers.map(|other| other.distance).fold(walker.wary_distance, lesser);
        let time_gap = walker.time_gap + walker.wary_gap * (1.0 - nearest / walker.wary_distance);
        let (per_width, mut least) = ((2.0 * self.body + walker.elbow_room).recip(), f64::INFINITY);
        for other in company {
            let aside = heading.cross(other.offset) * per_width;
            let overlap = 1.0 - aside * aside;
            if overlap <= 0.0 || heading.dot(other.offset) <= 0.0 {
                continue;
            }
            // Somebody who is only half in the path is as good as twice as far.
            let gap = other.distance / overlap - self.standing_distance();
            let floor = if other.role == Role::Leader { 0.0 } else { walker.passing_speed };
            least = least.min((gap / time_gap).max(floor));
        }
        least
    }
}
