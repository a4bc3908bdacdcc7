//! The frozen state that all agents of one step read.

use super::Agent;
use super::flock::Flock;
use crate::domain::{Domain, Place};
use crate::journey::{Doorkeeper, Order, Outlook};
use crate::pedestrian::Leaver;
use crate::routing::Footing;
use crate::space::{Space, Tessellation, Walls};

#[derive(Clone, Copy)]
pub(super) struct Picture<'a> {
    pub(super) agents: &'a [Agent],
    /// Among neighbours, these are numbered on from the agents.
    pub(super) leavers: &'a [Leaver],
    pub(super) flocks: &'a [Flock],
    /// By agent; empty if all are free.
    pub(super) orders: &'a [Order],
    /// Where agents walk.
    pub(super) space: &'a Space,
    /// None if the floor is alike everywhere.
    pub(super) footing: Option<&'a Footing>,
    pub(super) doorkeeper: &'a Doorkeeper<'a>,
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

    /// The walls that cut an agent's cell.
    #[inline]
    pub(super) fn sight_of(&self, index: usize) -> Walls<'a> {
        let place = self.viewpoints.get(index).copied().or(self.agents[index].place());
        self.tessellation.space().domain().zip(place)
    }
}
