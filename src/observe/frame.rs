//! Frames of a trajectory, and velocities from positions.

use std::collections::VecDeque;

use super::Person;
use crate::crowd::{Agent, Simulation};
use crate::domain::PointFault;
use crate::geometry::Point;
use crate::space::Space;

/// Everybody at one moment.
#[allow(missing_docs)]
#[derive(Clone, Debug, Default)]
pub struct Frame {
    pub number: u64,
    pub time: f64,
    /// Ascending, and one for each person.
    pub ids: Vec<u64>,
    pub people: Vec<Person>,
}

impl Frame {
    /// Becomes the present frame of a simulation, in the same memory.
    pub(crate) fn capture(&mut self, simulation: &Simulation) {
        self.number = simulation.steps() / simulation.scenario().output.every.max(1);
        self.time = simulation.time();
        self.ids.clear();
        self.ids.extend(simulation.agents().iter().map(Agent::id));
        self.people.clear();
        self.people.extend(simulation.agents().iter().map(Person::from));
    }

    /// Leaves out those who are not in the space or are on another's spot, and lists them. A
    /// repeat names the other by id.
    pub(crate) fn drop_invalid(&mut self, space: &Space) -> Vec<(u64, Point, PointFault)> {
        let (mut faults, mut spots) = (Vec::new(), Vec::with_capacity(self.ids.len()));
        for (&id, person) in self.ids.iter().zip(&self.people) {
            match space.admit(person.spot()) {
                Ok(position) => spots.push((position.on(person.level).bits(), id, position)),
                Err(fault) => faults.push((id, person.position, fault)),
            }
        }
        spots.sort_unstable_by_key(|&(bits, id, _)| (bits, id));
        for same in spots.chunk_by(|a, b| a.0 == b.0) {
            let fault = PointFault::Repeated { first: same[0].1 as usize };
            faults.extend(same[1..].iter().map(|&(_, id, position)| (id, position, fault)));
        }
        if !faults.is_empty() {
            faults.sort_by_key(|fault| fault.0);
            let is_valid = |id: &u64| faults.binary_search_by_key(id, |fault| fault.0).is_err();
            let mut ids = self.ids.iter();
            self.people.retain(|_| ids.next().is_some_and(is_valid));
            self.ids.retain(is_valid);
        }
        faults
    }

    fn position_of(&self, id: u64) -> Option<(f64, Point)> {
        Some((self.time, self.people[self.ids.binary_search(&id).ok()?].position))
    }
}

/// Gives people the velocity between their first and last positions within a window of time.
pub(crate) struct Speedometer<'a> {
    space: &'a Space,
    /// How far it looks each way. The adjacent frames always count.
    reach: f64,
    recent: VecDeque<Frame>,
    /// The first of `recent` that was not given back yet.
    next: usize,
}

impl<'a> Speedometer<'a> {
    pub(crate) fn new(space: &'a Space, window: f64) -> Self {
        Self { space, reach: window / 2.0 * (1.0 + 1e-9), recent: VecDeque::new(), next: 0 }
    }

    /// Takes the next frame, or none at the end. Gives back those whose window has passed.
    pub(crate) fn feed(&mut self, frame: Option<Frame>) -> Vec<Frame> {
        let now = frame.as_ref().map_or(f64::INFINITY, |frame| frame.time);
        self.recent.extend(frame);
        let mut done = Vec::new();
        while let Some(time) = self
            .recent
            .get(self.next)
            .map(|frame| frame.time)
            .filter(|time| now - time > self.reach)
        {
            while self.next > 1 && time - self.recent[0].time > self.reach {
                self.recent.pop_front();
                self.next -= 1;
            }
            done.push(self.with_velocities(self.next));
            self.next += 1;
        }
        done
    }

    fn with_velocities(&self, index: usize) -> Frame {
        let mut frame = self.recent[index].clone();
        let within = self.recent.partition_point(|other| other.time - frame.time <= self.reach);
        let later = index + 1..within.max(index + 2).min(self.recent.len());
        for (&id, person) in frame.ids.iter().zip(&mut frame.people) {
            let here = (frame.time, person.position);
            let first = self.recent.range(..index).find_map(|other| other.position_of(id));
            let last =
                self.recent.range(later.clone()).rev().find_map(|other| other.position_of(id));
            let [first, last] = [first, last].map(|end| end.unwrap_or(here));
            let moved = self.space.offset(here.1, last.1) - self.space.offset(here.1, first.1);
            person.velocity = (last.0 > first.0).then(|| moved / (last.0 - first.0));
            person.heading = person.velocity.and_then(Point::unit);
        }
        frame
    }
}
