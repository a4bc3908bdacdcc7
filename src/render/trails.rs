use std::collections::{BTreeMap, VecDeque};

use crate::crowd::Scenario;
use crate::geometry::Spot;
use crate::observe::Frame;

/// More paths than this hide each other.
const MOST_TRAILS: usize = 1000;
const MOST_POINTS: usize = 2000;
/// Agents that never leave go round and round, so only their last moves are shown.
const TAIL_POINTS: usize = 12;

/// The paths of a sample of the agents, in memory that does not grow with the run.
pub(crate) struct Trails {
    /// By id: the group, and the path.
    paths: BTreeMap<u64, (usize, VecDeque<Spot>)>,
    /// Every agent from this id on is followed, while there is room.
    next_newcomer: u64,
    /// A point is kept when it is this far from the last.
    resolution: f64,
    length: usize,
}

impl Trails {
    pub(crate) fn new(scenario: &Scenario) -> Self {
        let have_exits = scenario.groups.iter().any(|group| !group.exits.is_empty());
        let domain = scenario.space.domain();
        Self {
            paths: BTreeMap::new(),
            next_newcomer: 0,
            resolution: domain.map_or(0.0, |domain| domain.bounds().longer_side() / 500.0),
            length: if have_exits || domain.is_some() { MOST_POINTS } else { TAIL_POINTS },
        }
    }

    pub(crate) fn add(&mut self, frame: &Frame) {
        let newcomers = frame.ids.partition_point(|&id| id < self.next_newcomer)..frame.ids.len();
        let stride = newcomers.len().div_ceil(MOST_TRAILS).max(1);
        for index in newcomers.step_by(stride).take(MOST_TRAILS - self.paths.len()) {
            self.paths
                .insert(frame.ids[index], (frame.people[index].group as usize, VecDeque::new()));
        }
        self.next_newcomer = frame.ids.last().map_or(0, |last| last + 1).max(self.next_newcomer);
        let mut inside = frame.ids.iter().zip(&frame.people).peekable();
        for (id, (_, path)) in &mut self.paths {
            while inside.next_if(|&(other, _)| other < id).is_some() {}
            let Some((_, person)) = inside.next_if(|&(other, _)| other == id) else { continue };
            if path.back().is_none_or(|last| last.point.distance(person.position) > self.resolution)
            {
                path.drain(..(path.len() + 1).saturating_sub(self.length));
                path.push_back(person.spot());
            }
        }
    }

    /// Each path, with its agent's id and group.
    pub(crate) fn paths(&self) -> impl ExactSizeIterator<Item = (u64, usize, &VecDeque<Spot>)> {
        self.paths.iter().map(|(&id, (group, path))| (id, *group, path))
    }
}
