use std::collections::{BTreeMap, VecDeque};

use crate::geometry::Point;
use crate::vtp::Simulation;

/// More paths than this hide each other.
const MOST_TRAILS: usize = 1000;
const MOST_POINTS: usize = 2000;
/// Agents that never leave go round and round, so only their last moves are shown.
const TAIL_POINTS: usize = 12;

/// The paths of a sample of the agents, in memory that does not grow with the run.
pub(crate) struct Trails {
    /// By id: the group, and the path.
    paths: BTreeMap<u64, (usize, VecDeque<Point>)>,
    /// Every agent from this id on is followed, while there is room.
    next_newcomer: u64,
    /// A point is kept when it is this far from the last.
    resolution: f64,
    length: usize,
}

impl Trails {
    pub(super) fn new(simulation: &Simulation) -> Self {
        let (agents, scenario) = (simulation.agents(), simulation.scenario());
        let sample = agents.iter().step_by(agents.len().div_ceil(MOST_TRAILS).max(1));
        let have_exits = scenario.groups.iter().any(|group| !group.exits.is_empty());
        let domain = scenario.space.domain();
        Self {
            paths: sample
                .map(|agent| (agent.id(), (agent.group(), [agent.position()].into())))
                .collect(),
            next_newcomer: simulation.state().next_id,
            resolution: domain.map_or(0.0, |domain| domain.bounds().longer_side() / 500.0),
            length: if have_exits || domain.is_some() { MOST_POINTS } else { TAIL_POINTS },
        }
    }

    pub(super) fn follow(&mut self, simulation: &Simulation) {
        let agents = simulation.agents();
        let newcomers = &agents[agents.partition_point(|agent| agent.id() < self.next_newcomer)..];
        for agent in newcomers.iter().take(MOST_TRAILS.saturating_sub(self.paths.len())) {
            self.paths.insert(agent.id(), (agent.group(), VecDeque::new()));
        }
        self.next_newcomer = simulation.state().next_id;

        let mut inside = agents.iter().peekable();
        for (&id, (_, path)) in &mut self.paths {
            while inside.next_if(|agent| agent.id() < id).is_some() {}
            let Some(agent) = inside.next_if(|agent| agent.id() == id) else { continue };
            if path.back().is_none_or(|last| last.distance(agent.position()) > self.resolution) {
                path.drain(..(path.len() + 1).saturating_sub(self.length));
                path.push_back(agent.position());
            }
        }
        for departure in simulation.departures() {
            self.paths
                .entry(departure.agent().id())
                .and_modify(|(_, path)| path.push_back(departure.end));
        }
    }

    /// Each path, with its agent's id and group.
    pub(super) fn paths(&self) -> impl ExactSizeIterator<Item = (u64, usize, &VecDeque<Point>)> {
        self.paths.iter().map(|(&id, (group, path))| (id, *group, path))
    }
}
