//! Who has left, and who has passed the measurement lines.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::waits::Waits;
use crate::crowd::Simulation;
use crate::io::rounded;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Tally {
    /// The time of each departure, ascending.
    pub(super) departures: Vec<f64>,
    /// By group and exit.
    pub(super) exits: Vec<Vec<Counter>>,
    /// The lines, and then the doors.
    pub(super) lines: Vec<LineCounter>,
    #[serde(default)]
    pub(super) waits: Waits,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Counter {
    pub(super) count: u64,
    pub(super) first: Option<f64>,
    pub(super) last: Option<f64>,
}

/// Each agent counts once, at its first crossing, as in PedPy.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct LineCounter {
    pub(super) all: Counter,
    pub(super) leftward: u64,
    seen: BTreeSet<u64>,
}

impl Counter {
    fn at(time: f64) -> Self {
        Self { count: 1, first: Some(time), last: Some(time) }
    }

    pub(super) fn add(&mut self, other: Self) {
        self.count += other.count;
        self.first = self.first.into_iter().chain(other.first).reduce(f64::min);
        self.last = self.last.into_iter().chain(other.last).reduce(f64::max);
    }

    /// One over the mean time between two who pass.
    pub(super) fn flow(&self) -> Option<f64> {
        let span = self.last? - self.first?;
        (span > 0.0).then(|| rounded((self.count as f64 - 1.0) / span))
    }
}

impl Tally {
    pub(crate) fn new(simulation: &Simulation) -> Self {
        let scenario = simulation.scenario();
        let exits = scenario.groups.iter().map(|group| vec![Counter::default(); group.exits.len()]);
        let lines = vec![LineCounter::default(); scenario.counted_lines().len()];
        Self { departures: Vec::new(), exits: exits.collect(), lines, waits: Waits::new(scenario) }
    }

    /// Whether both count the same exits and lines.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.lines.len() == other.lines.len()
            && self.waits.is_like(&other.waits)
            && self.exits.iter().map(Vec::len).eq(other.exits.iter().map(Vec::len))
    }

    /// Notes the last step.
    pub(crate) fn follow(&mut self, simulation: &Simulation) {
        let time = || rounded(simulation.time());
        self.waits.follow(simulation);
        for departure in simulation.departures() {
            self.departures.push(time());
            self.exits[departure.agent().group()][departure.exit()].add(Counter::at(time()));
        }
        for crossing in simulation.crossings() {
            let line = &mut self.lines[crossing.line()];
            if line.seen.insert(crossing.id()) {
                line.all.add(Counter::at(time()));
                line.leftward += u64::from(crossing.is_leftward());
            }
        }
    }

    /// When this many in a hundred of all agents had left.
    pub(super) fn percentile(&self, simulation: &Simulation, percent: u64) -> Option<f64> {
        let needed = (simulation.entered() * percent).div_ceil(100);
        self.departures.get(needed.checked_sub(1)? as usize).copied()
    }
}
