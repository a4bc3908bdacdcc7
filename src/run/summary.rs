use std::path::Path;
use std::time::Duration;

use serde::Serialize;

use super::rounded;
use crate::io::{Error, output, scenario::FORMAT};
use crate::vtp::Simulation;

/// `summary.json`.
#[derive(Serialize)]
pub(crate) struct Summary {
    format: u64,
    pub(crate) complete: bool,
    pub(crate) agents: u64,
    pub(crate) exited: u64,
    pub(crate) remaining: usize,
    pub(crate) steps: u64,
    pub(crate) time: f64,
    agent_steps: u64,
    step_seconds: f64,
}

impl Summary {
    pub(super) fn new(simulation: &Simulation, stepping: Duration, complete: bool) -> Self {
        Self {
            format: FORMAT,
            complete,
            agents: simulation.entered(),
            exited: simulation.exited(),
            remaining: simulation.agents().len(),
            steps: simulation.steps(),
            time: rounded(simulation.time()),
            agent_steps: simulation.state().agent_steps,
            step_seconds: stepping.as_secs_f64(),
        }
    }

    pub(super) fn save(&self, path: &Path) -> Result<(), Error> {
        output::write_whole(path, |file| {
            serde_json::to_writer_pretty(&mut *file, self)?;
            writeln!(file)
        })
    }
}
