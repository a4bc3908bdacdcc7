//! A step, phase by phase. Each phase reads a state that nobody changes meanwhile.
//!
//! | Phase | Question | Owner |
//! |---|---|---|
//! | decide | Which goal? Who queues or waits? | `journey` |
//! | route | Which way is it? | `routing`, from the `survey` |
//! | perceive | Who and what is around? | `space` |
//! | steer | Which stride? | `vtp` or `pedestrian` |
//! | move | How much of it do doors and walls allow? | `move_on`, `motion` |
//! | settle | Who has left, and who comes in? | `events`, `entry` |

use std::hint::black_box;

use rayon::prelude::*;

use super::events::Events;
use super::picture::{Picture, portray};
use super::steer::{Mover, Scratch, Wish};
use super::triangulate::Freshness;
use super::{Agent, Simulation, decide, entry, survey};
use crate::geometry::Point;
use crate::geometry::lanes::LANES;
use crate::journey::Order;
use crate::pedestrian::Appearance;
use crate::routing::{Stride, Way};
use crate::vtp::hops::Hops;

const AGENTS_A_TASK: usize = 64;

impl Simulation {
    /// Moves every agent once, all from the same picture of the crowd, then lets newcomers in.
    pub fn step(&mut self) {
        if self.state.agents.len() <= AGENTS_A_TASK {
            return self.take_phases();
        }
        // From outside the pool, each parallel phase would wake a thread and wait to be woken.
        rayon::scope(|_| self.take_phases());
    }

    fn take_phases(&mut self) {
        self.tessellate();
        self.announce_doors();
        let agenda = decide::decide(&self.scenario, &self.flocks, &self.outlook, &mut self.state);
        if let Some(outlook) =
            survey::renew(&self.scenario, &self.site, &self.flocks, &mut self.state)
        {
            self.outlook = outlook;
        }
        self.events = Events { served: agenda.served, ..self.step_each_agent(&agenda.orders) };
        self.events.has_progress |= agenda.is_biding
            || self.site.keeps_anybody_waiting(&self.scenario, &self.state)
            || self.has_shut_anybody_in();
        let gone = self.state.settle(&self.events, &self.flocks);
        self.freshness = Freshness::OneStepOld { gone };
        self.site.note_passings(&self.scenario, &mut self.state, &self.events.crossings);
        entry::admit(&self.scenario, &self.flocks, &self.gates, &mut self.state);
    }
}

impl Picture<'_> {
    /// Moves the agents in a run of slots. All their phases run in one go, while their data is in the
    /// cache.
    fn step_run(
        &self,
        hops: &Hops,
        first_slot: usize,
        run: &mut [Option<(usize, &mut Agent)>],
        scratches: &mut [Scratch; LANES],
    ) -> Events {
        self.warm(first_slot, run);
        let (mut events, mut movers) = (Events::default(), Vec::with_capacity(run.len()));
        for (slot, occupant) in (first_slot..).zip(run) {
            let Some((index, agent)) = occupant.take() else { continue };
            if agent.is_waiting(self.time) {
                (agent.speed, events.has_progress) = (0.0, true);
                continue;
            }
            let (order, progress) =
                (self.orders.get(index).copied().unwrap_or(Order::FREE), agent.progress);
            let wish = self.route(agent, order, hops.is_aware(index));
            movers.push(Mover { agent, index, slot, wish, progress });
        }
        // Those of one group can steer side by side, in lanes.
        movers.sort_by_key(|mover| mover.agent.group);
        let groups = movers.chunk_by_mut(|a, b| a.agent.group == b.agent.group);
        for few in groups.flat_map(|group| group.chunks_mut(LANES)) {
            for (mover, scratch) in few.iter().zip(&mut *scratches) {
                self.look((mover.index, mover.agent), mover.slot, &mut scratch.view);
            }
            let strides = self.steer(hops, few, scratches);
            for (mover, stride) in few.iter_mut().zip(strides) {
                self.move_on(mover, stride, &mut events);
            }
        }
        events
    }

    /// Fetches what these agents will read. Here the fetches overlap; in the midst of a step, each
    /// would hold it up.
    fn warm(&self, first_slot: usize, run: &[Option<(usize, &mut Agent)>]) {
        for (index, agent) in run.iter().flatten() {
            // One field from each line of the cache.
            let Agent { speed, group, pace, wall_free, .. } = agent;
            let Appearance { heading, distance, .. } = &self.appearances[*index];
            black_box((*speed, *group, *pace, *wall_free, heading.x, *distance));
        }
        self.tessellation.warm(first_slot..first_slot + run.len());
    }

    /// Also notes the way in the agent, for its neighbours to see at the next step.
    #[inline]
    fn route(&self, agent: &mut Agent, order: Order, is_aware: bool) -> Wish {
        let (flock, here) = (self.flock_of(agent), (agent.position, agent.place()));
        let on_flat = agent.free_speed(&flock.model);
        let mut wish = Wish {
            way: None,
            stride: Stride::on_flat(on_flat),
            stays: flock.itinerary.stays_at_goal(&agent.progress),
            home: None,
        };
        match order {
            Order::Follow { .. } if !is_aware => {}
            Order::Follow { ease, pull } => {
                let world = (self.space(), self.outlook);
                wish.way = flock.itinerary.way(world, here, agent.intent, &mut agent.progress);
                if let Some(way) = wish.way.as_mut().filter(|_| pull != Point::ZERO) {
                    // Drawn backwards, it could come to rest short of its goal.
                    let pull = pull - way.direction * way.direction.dot(pull).min(0.0);
                    way.direction = (way.direction + pull).unit().unwrap_or(way.direction);
                }
                wish.stride.free_speed *= ease;
            }
            Order::GoTo(point) => {
                (wish.way, wish.stays) = (Some(Way::straight(point - here.0)), true)
            }
            Order::Stand => agent.intent = Point::ZERO,
            Order::Linger(spot) => (agent.intent, wish.home) = (Point::ZERO, Some(spot - here.0)),
        }
        if let Some(way) = wish.way {
            (agent.intent, agent.distance) = (way.direction, way.distance);
        }
        if let Some((footing, place)) = self.footing.zip(here.1) {
            wish.stride = footing.stride(place, agent.intent, wish.stride.free_speed);
        }
        wish
    }
}

impl Simulation {
    fn step_each_agent(&mut self, orders: &[Order]) -> Events {
        let (tessellation, time) = (&self.tessellation, self.time());
        let doorkeeper = self.site.doorkeeper(&self.scenario, &self.flocks, &self.state);
        portray(&self.state, &self.flocks, time, &mut self.appearances);
        let picture = Picture {
            appearances: &self.appearances,
            leavers: &self.state.leavers,
            flocks: &self.flocks,
            orders,
            space: &self.scenario.space,
            footing: Some(&*self.site.footing).filter(|footing| !footing.is_even()),
            doorkeeper: &doorkeeper,
            lines: &self.site.lines,
            tessellation,
            viewpoints: &self.viewpoints,
            outlook: &self.outlook,
            salt: self.state.salt(&self.scenario),
            time,
        };
        let hops = picture.hops(&self.state.agents);
        let mut unslotted = Vec::from_iter(self.state.agents.iter_mut().enumerate().map(Some));
        let slots = (0..tessellation.slot_count()).map(|slot| tessellation.agent_in(slot));
        let mut by_slot = Vec::from_iter(slots.map(|index| unslotted[index?].take()));
        let runs = by_slot.par_chunks_mut(AGENTS_A_TASK).enumerate();
        let events = runs.map_init(Default::default, |scratch, (task, run)| {
            picture.step_run(&hops, task * AGENTS_A_TASK, run, scratch)
        });
        Events::merged(events.collect())
    }
}
