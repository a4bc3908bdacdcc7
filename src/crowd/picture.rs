//! The frozen state that all agents of one step read.

use super::Agent;
use super::flock::Flock;
use crate::domain::{Domain, Place};
use crate::journey::Outlook;
use crate::pedestrian::Leaver;
use crate::space::{Space, Tessellation};

#[derive(Clone, Copy)]
pub(super) struct Picture<'a> {
    pub(super) agents: &'a [Agent],
    /// Among neighbours, these are numbered on from the agents.
    pub(super) leavers: &'a [Leaver],
    pub(super) flocks: &'a [Flock],
    pub(super) tessellation: &'a Tessellation,
    pub(super) outlook: &'a Outlook,
    /// Differs from step to step and from seed to seed.
    pub(super) salt: u64,
    pub(super) time: f64,
}

impl<'a> Picture<'a> {
    #[inline]
    pub(super) fn space(&self) -> &'a Space {
        self.tessellation.space()
    }

    #[inline]
    pub(super) fn flock_of(&self, agent: &Agent) -> &'a Flock {
        &self.flocks[agent.group()]
    }

    #[inline]
    pub(super) fn walls_of(&self, agent: &Agent) -> Option<(&'a Domain, Place)> {
        self.space().domain().zip(agent.place())
    }
}
