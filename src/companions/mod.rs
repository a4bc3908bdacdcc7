//! Three systems beside the network: time-evolving measures, spatial flocking, and Voronoi diagrams
//! in other metrics. The first two run from scenario files.

#[doc(hidden)]
#[allow(missing_docs)]
pub mod flocking;
pub(crate) mod measures;
pub mod voronoi;

use flocking::Flock;
use measures::{Densities, Swarm};

/// What the run folder, sweeps and checkpoints need of a system.
pub(crate) trait Dynamics {
    /// `number` counts the steps before it.
    fn step(&mut self, number: u64, dt: f64);
    /// The same names in every frame.
    fn observables(&self) -> Vec<(String, f64)>;
    /// The columns' names, and a row for each agent or cell.
    fn table(&self) -> (Vec<String>, Vec<Vec<f64>>);
    /// Every number that a step changes and the next one needs.
    fn state(&mut self) -> Vec<&mut f64>;
}

#[derive(Clone, Debug)]
pub(crate) enum System {
    Measures(Densities),
    Swarm(Swarm),
    Flocking(Flock),
}

/// A companion system on its way through time.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Companion {
    pub(crate) system: System,
    pub(crate) dt: f64,
    pub(crate) steps: u64,
    pub(crate) max_steps: u64,
    /// Steps a recorded frame; 0 records none.
    pub(crate) every: u64,
}

#[allow(missing_docs)]
impl Companion {
    pub(crate) fn dynamics(&self) -> &dyn Dynamics {
        match &self.system {
            System::Measures(densities) => densities,
            System::Swarm(swarm) => swarm,
            System::Flocking(flock) => flock,
        }
    }

    pub(crate) fn dynamics_mut(&mut self) -> &mut dyn Dynamics {
        match &mut self.system {
            System::Measures(densities) => densities,
            System::Swarm(swarm) => swarm,
            System::Flocking(flock) => flock,
        }
    }

    pub fn step(&mut self) {
        let (number, dt) = (self.steps, self.dt);
        self.dynamics_mut().step(number, dt);
        self.steps += 1;
    }

    pub fn time(&self) -> f64 {
        self.steps as f64 * self.dt
    }

    pub fn is_finished(&self) -> bool {
        self.steps >= self.max_steps
    }

    pub(crate) fn is_at_frame(&self) -> bool {
        self.every > 0 && self.steps.is_multiple_of(self.every)
    }

    /// NaN for an unknown name.
    pub fn observable(&self, name: &str) -> f64 {
        self.dynamics()
            .observables()
            .into_iter()
            .find(|(known, _)| known == name)
            .map_or(f64::NAN, |(_, value)| value)
    }

    /// The rows of `final.csv`.
    pub fn rows(&self) -> Vec<Vec<f64>> {
        self.dynamics().table().1
    }
}

fn named<const N: usize>(values: [(&str, f64); N]) -> Vec<(String, f64)> {
    values.map(|(name, value)| (name.to_owned(), value)).into()
}
