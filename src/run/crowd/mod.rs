//! The run folder of a crowd.

mod errands;
mod events;
mod frames;
mod state;

use std::io::{self, Write};
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::folder::EXITS;
use super::summary::Summary;
use super::tally::Tally;
use super::{Crowding, Folder, Journal, Recorder, plots};
use crate::crowd::{Scenario, Simulation};
use crate::geometry::angle_of;
use crate::io::{Error, LevelColumn, output};
use events::EventTables;
use frames::Frames;

pub(super) struct CrowdRecorder {
    simulation: Simulation,
    counts: Counts,
    events: EventTables,
    frames: Option<Frames>,
}

/// What a checkpoint holds besides the simulation.
struct Counts {
    tally: Tally,
    /// None also if the run was begun by a version that did not measure it.
    crowding: Option<Crowding>,
    step_seconds: f64,
}

impl CrowdRecorder {
    pub(super) fn new(fresh: Simulation, folder: &mut Folder) -> Result<Self, Error> {
        let checkpoint = folder.begin()?;
        let (is_resumed, crowding) = (checkpoint.is_some(), Crowding::new(fresh.scenario()));
        let counts = Counts { tally: Tally::new(&fresh), crowding, step_seconds: 0.0 };
        let (simulation, counts) = match checkpoint {
            Some(checkpoint) => state::read(checkpoint, fresh, counts)?,
            None => (fresh, counts),
        };
        let events = EventTables::new(folder, &simulation, is_resumed)?;
        let scenario = simulation.scenario();
        let frames = (scenario.output.every > 0)
            .then(|| Frames::new(folder, scenario, is_resumed))
            .transpose()?;
        let mut recorder = Self { simulation, counts, events, frames };
        if !is_resumed {
            recorder.record()?;
        }
        Ok(recorder)
    }

    fn record(&mut self) -> Result<(), Error> {
        let simulation = &mut self.simulation;
        self.counts.tally.follow(simulation);
        self.events.follow(simulation)?;
        let is_due = simulation.steps().is_multiple_of(simulation.scenario().output.every);
        let frames = self.frames.as_mut().filter(|_| is_due);
        let crowding = self.counts.crowding.as_mut().filter(|_| Crowding::is_due(simulation));
        if frames.is_some() || crowding.is_some() {
            // The next step needs this network too, so building it counts as stepping.
            self.counts.step_seconds += seconds_of(|| simulation.tessellate());
        }
        crowding.into_iter().for_each(|crowding| _ = crowding.follow(simulation));
        frames.into_iter().for_each(|frames| frames.take(simulation));
        Ok(())
    }

    fn figures(&self) -> Summary<'_> {
        Summary {
            simulation: &self.simulation,
            tally: &self.counts.tally,
            crowding: self.counts.crowding.as_ref(),
        }
    }
}

fn seconds_of(work: impl FnOnce()) -> f64 {
    let started = Instant::now();
    work();
    started.elapsed().as_secs_f64()
}

impl Recorder for CrowdRecorder {
    fn step(&mut self) -> Result<(), Error> {
        // Each has serial parts, which the other fills.
        let (seconds, filed) = rayon::join(
            || seconds_of(|| self.simulation.step()),
            || self.frames.iter_mut().try_for_each(Frames::file),
        );
        self.counts.step_seconds += seconds;
        filed?;
        self.record()
    }

    fn is_finished(&self) -> bool {
        self.simulation.is_finished()
    }

    fn progress(&self) -> (f64, String) {
        let (simulation, scenario) = (&self.simulation, self.simulation.scenario());
        // The run ends when time is up or all have left, whichever is nearer.
        let is_evacuation = scenario.groups.iter().all(|group| group.source.is_none());
        let left = if is_evacuation {
            simulation.exited() as f64 / simulation.entered() as f64
        } else {
            0.0
        };
        let words = format!("time {:.1}, {} inside", simulation.time(), simulation.agents().len());
        (left.max(simulation.steps() as f64 / scenario.max_steps() as f64), words)
    }

    fn catch_up(&mut self) -> Result<(), Error> {
        self.frames.iter_mut().try_for_each(Frames::file)
    }

    fn journals(&mut self) -> Vec<&mut Journal> {
        self.events.journals().chain(self.frames.iter_mut().flat_map(Frames::journals)).collect()
    }

    fn write_state(&mut self, file: &mut dyn Write) -> io::Result<()> {
        state::write(file, self.simulation.state(), &self.counts)
    }

    fn summary(&self) -> serde_json::Value {
        self.figures().json(self.counts.step_seconds)
    }

    fn finish(&mut self, folder: &Folder) -> Result<(), Error> {
        if let Some(lanes) = plots::lanes(&mut self.simulation) {
            lanes.save(&folder.file("lanes.png"))?;
        }
        let simulation = &self.simulation;
        output::write_whole(&folder.file("final.csv"), |file| {
            let levels = LevelColumn::of(&simulation.scenario().space);
            writeln!(file, "id,x,y,heading{}", levels.header())?;
            simulation.agents().iter().try_for_each(|agent| {
                let (at, level) = (agent.position(), levels.cell(agent.level()));
                writeln!(
                    file,
                    "{},{},{},{}{level}",
                    agent.id(),
                    at.x,
                    at.y,
                    angle_of(agent.heading())
                )
            })
        })?;
        let outflow = plots::outflow_in(&folder.file(EXITS), simulation.scenario())?;
        let exits = || {
            if simulation.scenario().groups.iter().all(|group| group.exits.is_empty()) {
                return Ok(());
            }
            outflow.figure(simulation).save(&folder.file("exits.png"))
        };
        let pictures = || match &mut self.frames {
            Some(frames) => frames.finish(folder, simulation, &outflow),
            None => plots::paths(simulation, None).save(&folder.file("paths.png")),
        };
        let (pictures, exits) = rayon::join(pictures, exits);
        exits.and(pictures)
    }

    fn report(&self) -> (String, Option<String>) {
        (self.figures().sentence(), self.figures().warning())
    }
}

/// Runs without a folder, for a row of a sweep.
pub(super) fn measure(
    scenario: &Scenario,
    tail: f64,
    stop: &AtomicBool,
) -> Result<Vec<(String, f64)>, String> {
    let mut simulation = Simulation::new(scenario).map_err(|error| error.to_string())?;
    let mut tally = Tally::new(&simulation);
    let series = super::series_of(&mut simulation, stop, |simulation| tally.follow(simulation));
    let mut columns = Summary { simulation: &simulation, tally: &tally, crowding: None }.columns();
    columns.extend(series.tail_means(tail));
    Ok(columns)
}
