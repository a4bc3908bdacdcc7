//! The network of the crowd, built once for each state.

use rayon::prelude::*;

use super::motion::{self, Limits};
use super::{Agent, Simulation};
use crate::domain::Random;
use crate::geometry::direction_at;

impl Simulation {
    /// Brings the tessellation up to date.
    pub(crate) fn tessellate(&mut self) {
        self.prepare_for_doors();
        for attempt in 0.. {
            if self.is_tessellated || self.try_to_tessellate().is_some() {
                self.is_tessellated = true;
                return;
            }
            self.part_coincident(attempt);
        }
    }

    fn try_to_tessellate(&mut self) -> Option<()> {
        let agents = &self.state.agents;
        let spaces = self.tessellation.space().domain().zip(self.scenario.space.domain());
        self.viewpoints.clear();
        match spaces {
            Some((seen, walked)) if !seen.is_same(walked) => {
                let place = |agent: &Agent| seen.place_on(agent.position, agent.sheet).ok();
                self.viewpoints =
                    agents.par_iter().with_min_len(1024).map(place).collect::<Option<_>>()?;
                self.tessellation.rebuild_at(&self.viewpoints).ok()
            }
            Some((seen, _)) if seen.surface().is_some() => self
                .tessellation
                .rebuild_at(&Vec::from_iter(agents.iter().filter_map(Agent::place)))
                .ok(),
            _ => {
                let positions = agents.par_iter().with_min_len(2048).map(Agent::position);
                self.tessellation.rebuild(&positions.collect::<Vec<_>>()).ok()
            }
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
