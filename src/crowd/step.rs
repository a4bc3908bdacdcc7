//! A step, phase by phase. Each phase reads a state that nobody changes meanwhile.
//!
//! | Phase | Question | Owner |
//! |---|---|---|
//! | decide | Which goal? | `journey` |
//! | route | Which way is it? | `routing`, from the `survey` |
//! | perceive | Who and what is around? | `space` |
//! | steer | Which stride? | `vtp` or `pedestrian` |
//! | move | How much of it do the walls allow? | `motion` |
//! | settle | Who has left, and who comes in? | `events`, `entry` |

use rayon::prelude::*;

use super::events::Events;
use super::motion::{self, Leaving, Limits};
use super::picture::Picture;
use super::steer::Scratch;
use super::{Agent, Simulation, decide, entry, survey};
use crate::geometry::{Point, Segment};
use crate::routing::Way;
use crate::vtp::hops::Hops;

const AGENTS_A_TASK: usize = 128;

impl Simulation {
    /// Moves every agent once, all from the same picture of the crowd, then lets newcomers in.
    pub fn step(&mut self) {
        self.tessellate();
        decide::choose_exits(&self.scenario, &self.flocks, &mut self.state);
        if let Some(outlook) = survey::renew(&self.scenario, &self.flocks, &mut self.state) {
            self.outlook = outlook;
        }
        self.events = self.step_each_agent();
        self.state.settle(&self.events, &self.flocks);
        entry::admit(&self.scenario, &self.flocks, &self.gates, &mut self.state);
        self.positions.clear();
    }
}

impl Picture<'_> {
    /// The next state of the agent in a slot. Its four phases run in one go, while its data is in
    /// the cache.
    #[inline]
    fn step(
        &self,
        hops: &Hops,
        index: usize,
        slot: usize,
        scratch: &mut Scratch,
    ) -> (Agent, Leaving) {
        let mut agent = self.agents[index];
        if agent.is_waiting(self.time) {
            return (Agent { speed: 0.0, ..agent }, None);
        }
        let way = if hops.is_aware(index) { self.route(&mut agent) } else { None };
        self.look(&self.agents[index], slot, &mut scratch.view);
        let stride = self.steer(hops, (index, &mut agent), way, scratch);
        let leaving = self.take_stride(&mut agent, stride, way);
        (agent, leaving)
    }

    /// Also notes the way in the agent, for its neighbours to see at the next step.
    #[inline]
    fn route(&self, agent: &mut Agent) -> Option<Way> {
        let here = (agent.position, agent.place());
        let way = self.flock_of(agent).itinerary.way(
            (self.space(), self.outlook),
            here,
            agent.intent,
            &mut agent.progress,
        )?;
        (agent.intent, agent.distance) = (way.direction, way.distance);
        Some(way)
    }

    #[inline]
    fn take_stride(
        &self,
        agent: &mut Agent,
        (direction, length): (Point, f64),
        way: Option<Way>,
    ) -> Leaving {
        let (flock, start) = (self.flock_of(agent), agent.position);
        let (model, itinerary) = (&flock.model, &flock.itinerary);
        let exits = itinerary.open_exits(&agent.progress);
        let limits = Limits { exits, skin: 0.1 * model.tolerance(), dt: model.dt };
        agent.speed = 0.0;
        let leaving = motion::advance(self.space(), limits, agent, direction, length);
        survey::note_headway(agent, flock);
        if let Some(way) = way.filter(|_| !itinerary.is_on_last_stage(&agent.progress)) {
            let path = Segment::new(start, start + self.space().offset(start, agent.position));
            itinerary.pass_waypoint(&mut agent.progress, path, way.distance);
        }
        leaving
    }
}

impl Simulation {
    /// Each agent writes its next state to its slot, and then takes it from there.
    fn step_each_agent(&mut self) -> Events {
        let (tessellation, time) = (&self.tessellation, self.time());
        let picture = Picture {
            agents: &self.state.agents,
            leavers: &self.state.leavers,
            flocks: &self.flocks,
            tessellation,
            outlook: &self.outlook,
            salt: self.state.salt(&self.scenario),
            time,
        };
        let Some(&filler) = picture.agents.first() else { return Events::default() };
        let hops = picture.hops();
        self.moved.resize(tessellation.slot_count(), filler);
        let tasks = self.moved.par_chunks_mut(AGENTS_A_TASK).enumerate();
        let events = tasks.map_init(Scratch::default, |scratch, (task, moved)| {
            let mut events = Events::default();
            for (slot, moved) in (task * AGENTS_A_TASK..).zip(moved) {
                let Some(index) = tessellation.agent_in(slot) else { continue };
                let leaving;
                (*moved, leaving) = picture.step(&hops, index, slot, scratch);
                events.note(
                    (picture.space(), &self.review.lines),
                    time,
                    &picture.agents[index],
                    moved,
                    leaving,
                );
            }
            events
        });
        let events = Events::merged(events.collect());

        let mut slots = vec![0; picture.agents.len()];
        for slot in 0..tessellation.slot_count() {
            tessellation.agent_in(slot).into_iter().for_each(|index| slots[index] = slot as u32);
        }
        let agents = self.state.agents.par_iter_mut().zip(slots).with_min_len(16 * AGENTS_A_TASK);
        agents.for_each(|(agent, slot)| *agent = self.moved[slot as usize]);
        events
    }
}
