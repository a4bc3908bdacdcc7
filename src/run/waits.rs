//! How long people waited at doors and in queues.
//!
//! The wait at a door is the time that somebody lost, against its free speed, in the unbroken hold-up
//! that ended as it passed. The wait in a queue runs from joining it to being served.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::crowd::{Scenario, Simulation};
use crate::geometry::Point;
use crate::io::significant;

/// Somebody who has lately made more than this share of its free speed is not held up.
const FREE_HEADWAY: f32 = 0.8;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Waits {
    doors: Vec<Sums>,
    queues: Vec<Sums>,
    /// By id, the time lost by those who are held up now.
    lost: BTreeMap<u64, f64>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct Sums {
    count: u64,
    total: f64,
    longest: f64,
}

impl Sums {
    fn add(&mut self, wait: f64) {
        *self = Self {
            count: self.count + 1,
            total: self.total + wait,
            longest: self.longest.max(wait),
        };
    }

    fn json(&self, name: &str) -> Value {
        let waits = [self.total / self.count as f64, self.longest];
        let [mean, longest] = waits.map(|wait| (self.count > 0).then(|| significant(wait, 4)));
        json!({ "name": name, "count": self.count, "mean_wait": mean, "max_wait": longest })
    }
}

impl Waits {
    pub(super) fn new(scenario: &Scenario) -> Self {
        let [doors, queues] = [scenario.doors.len(), scenario.queue_lines().len()]
            .map(|count| vec![Sums::default(); count]);
        Self { doors, queues, lost: BTreeMap::new() }
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.doors.len(), self.queues.len()) == (other.doors.len(), other.queues.len())
    }

    /// Notes the last step.
    pub(super) fn follow(&mut self, simulation: &Simulation) {
        simulation.served().iter().for_each(|it| self.queues[it.counter].add(it.wait));
        if self.doors.is_empty() {
            return;
        }
        let scenario = simulation.scenario();
        for crossing in simulation.crossings() {
            if let Some(door) = crossing.line().checked_sub(scenario.lines.len()) {
                self.doors[door].add(self.lost.remove(&crossing.id()).unwrap_or(0.0));
            }
        }
        // Somebody with no way stands by choice.
        let is_held = |agent: &&crate::crowd::Agent| {
            agent.headway < FREE_HEADWAY && agent.intent != Point::ZERO
        };
        let lost = simulation.agents().iter().filter(is_held).map(|agent| {
            let now = scenario.model.dt * (1.0 - simulation.share_of_free_speed(agent));
            (agent.id(), self.lost.get(&agent.id()).unwrap_or(&0.0) + now)
        });
        self.lost = lost.collect();
    }

    pub(super) fn doors(&self, scenario: &Scenario) -> Value {
        scenario.doors.iter().zip(&self.doors).map(|(door, sums)| sums.json(&door.name)).collect()
    }

    pub(super) fn queues(&self, scenario: &Scenario) -> Value {
        scenario
            .queue_lines()
            .iter()
            .zip(&self.queues)
            .map(|(it, sums)| sums.json(&it.name))
            .collect()
    }
}
