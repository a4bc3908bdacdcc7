//! The phase in which an agent takes its stride, and what comes of that.

use super::events::Events;
use super::flock::Flock;
use super::motion::{self, Leaving, Limits};
use super::picture::Picture;
use super::steer::{Mover, Wish};
use super::{Agent, Departure, survey};
use crate::geometry::{Point, Segment};
use crate::journey::{Comer, Task};
use crate::pedestrian::Appearance;
use crate::routing::Way;

impl Picture<'_> {
    #[inline]
    pub(super) fn move_on(&self, mover: &mut Mover<'_>, stride: (Point, f64), events: &mut Events) {
        let Mover { ref mut agent, index, ref wish, progress, .. } = *mover;
        let (start, first_sheet) = (agent.position, agent.sheet);
        let leaving = match self.doorkeeper.is_idle() {
            true => self.take_stride(agent, stride),
            false => self.take_stride_among_doors((index, agent), stride, *wish),
        };
        survey::note_headway(agent, self.flock_of(agent), wish.stride.free_speed);
        self.pass_waypoint(agent, start, wish.way);

        events.has_progress |= agent.progress.is_nearer_than(&progress) || leaving.is_some();
        let path = Segment::new(start, leaving.map_or(agent.position, |(_, end)| end));
        events.note_crossings(
            (self.space(), self.lines),
            agent.id,
            path,
            [first_sheet, agent.sheet],
        );
        if let Some((exit, end)) = leaving {
            let Appearance { heading, speed, intent, distance, .. } = self.appearances[index];
            let agent = Agent { heading, speed, intent, distance, progress, ..**agent };
            events.departures.push(Departure { agent, exit: exit as usize, end });
        }
    }

    #[inline]
    fn take_stride(&self, agent: &mut Agent, (direction, length): (Point, f64)) -> Leaving {
        let Flock { model, itinerary, .. } = self.flock_of(agent);
        let exits = itinerary.open_exits(&agent.progress, agent.sheet);
        let limits = Limits { exits, skin: 0.1 * model.tolerance(), dt: model.dt };
        agent.speed = 0.0;
        motion::advance(self.space(), limits, agent, direction, length)
    }

    fn take_stride_among_doors(
        &self,
        (index, agent): (usize, &mut Agent),
        (direction, length): (Point, f64),
        wish: Wish,
    ) -> Leaving {
        let (before, model) = (*agent, &self.flock_of(agent).model);
        let (domain, place) = self.walls_of(agent)?;
        let comer = Comer { index, place, body: model.door_distance() };
        let longest = wish.stride.free_speed * model.dt;
        let allowed = self.doorkeeper.restrain(domain, comer, direction * length, longest);
        let stride = allowed.map_or((direction, length), |it| (it.unit_or_zero(), it.length()));
        let leaving = self.take_stride(agent, stride);
        // Sliding along a wall may lead through a door after all.
        let path = Segment::new(before.position, leaving.map_or(agent.position, |(_, end)| end));
        if self.doorkeeper.forbids(index, path, [before.sheet, agent.sheet]) {
            *agent = Agent { speed: 0.0, ..before };
            return None;
        }
        if allowed.is_some() {
            // It keeps facing the door.
            (agent.heading, agent.speed) =
                (before.heading, agent.velocity().dot(before.heading).max(0.0));
        }
        leaving
    }

    #[inline]
    fn pass_waypoint(&self, agent: &mut Agent, start: Point, way: Option<Way>) {
        let itinerary = &self.flock_of(agent).itinerary;
        let is_visit = itinerary.stop(&agent.progress).is_some_and(|stop| stop.task == Task::Visit);
        if let Some(way) = way.filter(|_| is_visit) {
            let path = Segment::new(start, start + self.space().offset(start, agent.position));
            itinerary.pass_waypoint(&mut agent.progress, (path, agent.sheet), way.distance);
        }
    }
}
