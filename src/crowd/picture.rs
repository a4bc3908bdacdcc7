//! The frozen state that all agents of one step read.

use rayon::prelude::*;

use super::flock::Flock;
use super::{Agent, State};
use crate::domain::{Domain, Place, Sheets};
use crate::geometry::Segment;
use crate::journey::{Doorkeeper, Order, Outlook};
use crate::pedestrian::{Appearance, Errand, Leaver, STANDING};
use crate::routing::Footing;
use crate::space::{Space, Tessellation, Walls};

#[derive(Clone, Copy)]
pub(super) struct Picture<'a> {
    /// Those of the agents, and then those of the leavers. Neighbours are numbered alike.
    pub(super) appearances: &'a [Appearance],
    pub(super) leavers: &'a [Leaver],
    pub(super) flocks: &'a [Flock],
    /// By agent; empty if all are free.
    pub(super) orders: &'a [Order],
    /// Where agents walk.
    pub(super) space: &'a Space,
    /// None if the floor is alike everywhere.
    pub(super) footing: Option<&'a Footing>,
    pub(super) doorkeeper: &'a Doorkeeper<'a>,
    /// Those at which people are counted.
    pub(super) lines: &'a [(Segment, Sheets)],
    /// Its space is that in which they see.
    pub(super) tessellation: &'a Tessellation,
    /// By agent, its place in that space; empty if that is the one in which it walks.
    pub(super) viewpoints: &'a [Place],
    pub(super) outlook: &'a Outlook,
    /// Differs from step to step and from seed to seed.
    pub(super) salt: u64,
    pub(super) time: f64,
}

impl<'a> Picture<'a> {
    #[inline]
    pub(super) fn space(&self) -> &'a Space {
        self.space
    }

    #[inline]
    pub(super) fn flock_of(&self, agent: &Agent) -> &'a Flock {
        &self.flocks[agent.group()]
    }

    #[inline]
    pub(super) fn walls_of(&self, agent: &Agent) -> Option<(&'a Domain, Place)> {
        self.space().domain().zip(agent.place())
    }

    /// The walls that cut the cell of an agent, which walks at `place`.
    #[inline]
    pub(super) fn sight_of(&self, index: usize, place: Option<Place>) -> Walls<'a> {
        let place = self.viewpoints.get(index).copied().or(place);
        self.tessellation.space().domain().zip(place)
    }
}

/// Writes the `appearances` of a picture. With those apart, each agent can be moved where it lies.
pub(super) fn portray(state: &State, flocks: &[Flock], time: f64, all: &mut Vec<Appearance>) {
    let goal_of = |group: u32, goal: u32| {
        let numbers = &flocks[group as usize].itinerary.numbers;
        numbers.get(goal as usize).map_or(u32::MAX, |&number| number as u32)
    };
    let of_agent = |agent: &Agent| Appearance {
        heading: agent.heading,
        speed: agent.speed,
        intent: agent.intent,
        errand: Errand::new(
            goal_of(agent.group, agent.progress.goal),
            agent.is_waiting(time),
            flocks[agent.group()].may_stay(agent) & (agent.speed < STANDING),
        ),
        standstill: agent.standstill,
        standoff: agent.standoff,
        distance: agent.distance,
    };
    state.agents.par_iter().with_min_len(2048).map(of_agent).collect_into_vec(all);
    all.extend(state.leavers.iter().map(
        |&Leaver { heading, speed, intent, group, goal, .. }| {
            let errand = Errand::new(goal_of(group, goal), false, false);
            Appearance { heading, speed, intent, errand, ..Appearance::default() }
        },
    ));
}
