//! The network of the crowd, built once for each state.

use super::motion::{self, Limits};
use super::{Agent, Simulation};
use crate::domain::Random;
use crate::geometry::direction_at;

impl Simulation {
    /// Brings the tessellation up to date.
    pub(crate) fn tessellate(&mut self) {
        if !self.positions.is_empty() {
            return;
        }
        for attempt in 0.. {
            self.positions.clear();
            self.positions.extend(self.state.agents.iter().map(Agent::position));
            if self.tessellation.rebuild(&self.positions).is_ok() {
                return;
            }
            self.part_coincident(attempt);
        }
    }

    /// Two agents on one spot have no bisector. All but the first are nudged aside, and then their
    /// repulsion parts them.
    #[cold]
    fn part_coincident(&mut self, attempt: u64) {
        let mut random = Random::new(self.state.salt(&self.scenario), !attempt);
        let space = &self.scenario.space;
        let mut seen = std::collections::HashSet::new();
        for agent in &mut self.state.agents {
            // Distinct coordinates can be one point too: at a pole, or in a rounded copy on the torus.
            if seen.insert(agent.position.bits()) && (attempt == 0 || space.domain().is_some()) {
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
