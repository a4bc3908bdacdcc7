//! The network of the crowd, built once for each state.

use rayon::prelude::*;

use super::motion::{self, Limits};
use super::{Agent, Simulation};
use crate::domain::Random;
use crate::geometry::direction_at;

/// How the tessellation stands to the crowd.
#[derive(Clone)]
pub(super) enum Freshness {
    Current,
    /// Those who have left since had these indices. Newcomers come after all the others.
    OneStepOld {
        gone: Vec<u32>,
    },
    Unrelated,
}

impl Simulation {
    /// Brings the tessellation up to date.
    pub(crate) fn tessellate(&mut self) {
        self.prepare_for_doors();
        let gone = match std::mem::replace(&mut self.freshness, Freshness::Current) {
            Freshness::Current => return,
            Freshness::OneStepOld { gone } => Some(gone),
            Freshness::Unrelated => None,
        };
        let (mut gone, mut attempt) = (gone.as_deref(), 0);
        while self.try_to_tessellate(gone.take()).is_none() {
            self.part_coincident(attempt);
            attempt += 1;
        }
    }

    fn try_to_tessellate(&mut self, gone: Option<&[u32]>) -> Option<()> {
        let (agents, walked) = (&self.state.agents, self.scenario.space.domain());
        let spaces = self.tessellation.space().domain().zip(walked);
        self.viewpoints.clear();
        if let Some((seen, _)) = spaces.filter(|(seen, walked)| !seen.is_same(walked)) {
            let place = |agent: &Agent| seen.place_on(agent.position, agent.sheet).ok();
            self.viewpoints =
                agents.par_iter().with_min_len(1024).map(place).collect::<Option<_>>()?;
        }
        let positions: Vec<_> = agents.par_iter().with_min_len(2048).map(Agent::position).collect();
        if gone.and_then(|gone| self.tessellation.follow(&positions, gone)).is_some() {
            Some(())
        } else if !self.viewpoints.is_empty() {
            self.tessellation.rebuild_at(&self.viewpoints).ok()
        } else if walked.is_some_and(|domain| domain.surface().is_some()) {
            let places = Vec::from_iter(agents.iter().filter_map(Agent::place));
            self.tessellation.rebuild_at(&places).ok()
        } else {
            self.tessellation.rebuild(&positions).ok()
        }
    }

    /// Two agents on one spot have no bisector. All but the first are nudged aside, and then their
    /// repulsion parts them. Somebody who is exactly on a curtain or a shut door is nudged too.
    #[cold]
    fn part_coincident(&mut self, attempt: u64) {
        let mut random = Random::new(self.state.salt(&self.scenario), !attempt);
        let (space, sight) = (&self.scenario.space, self.tessellation.space().domain());
        let mut seen = std::collections::HashSet::new();
        for agent in &mut self.state.agents {
            // Distinct coordinates can be one point too: at a pole, or in a rounded copy on the torus.
            let is_alone =
                seen.insert(agent.spot().bits()) && (attempt == 0 || space.domain().is_some());
            if is_alone && sight.is_none_or(|it| it.place_on(agent.position, agent.sheet).is_ok()) {
                continue;
            }
            let least =
                self.flocks[agent.group()].model.tolerance().max(1e-14 * agent.position.length());
            let length = least * 2_f64.powf((random.fraction() - 0.5) * attempt.min(60) as f64);
            let (direction, before) =
                (direction_at(std::f64::consts::TAU * random.fraction()), *agent);
            // A slit may be too narrow for the usual distance from its walls.
            let limits = Limits { exits: Default::default(), skin: 0.0, dt: 1.0 };
            motion::advance(space, limits, agent, direction, length);
            (agent.heading, agent.speed) = (before.heading, before.speed);
        }
    }
}
