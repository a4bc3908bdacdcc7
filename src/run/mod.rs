//! Running a scenario into a run folder.

mod journal;
mod observables;
pub(crate) mod plots;
mod summary;
mod trails;
mod trajectory;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::io::{Error, ScenarioFile, output, table};
use crate::vtp::{Simulation, angle_of};

use journal::Journal;
pub(crate) use observables::ObservablesTable;
pub(crate) use summary::Summary;
use trails::Trails;

const SUMMARY: &str = "summary.json";
const SCENARIO: &str = "scenario.toml";
const TRAJECTORY: &str = "trajectory.txt";
const OBSERVABLES: &str = "observables.csv";
const EXITS: &str = "exits.csv";
const FINAL: &str = "final.csv";
/// Every file that a run may write, the summary first.
const FILES: &[&str] = &[
    SUMMARY,
    SCENARIO,
    TRAJECTORY,
    OBSERVABLES,
    EXITS,
    FINAL,
    "paths.png",
    "exits.png",
    "observables.png",
];

/// A simulation that records itself.
pub(crate) struct Run {
    folder: PathBuf,
    simulation: Simulation,
    exits: Journal,
    frames: Option<Frames>,
    stepping: Duration,
}

/// What is kept only if frames are recorded.
struct Frames {
    trajectory: Journal,
    observables: Journal,
    table: ObservablesTable,
    trails: Trails,
}

impl Run {
    /// Nothing is written unless the scenario can start.
    pub(crate) fn start(file: &ScenarioFile, folder: &Path, force: bool) -> Result<Self, Error> {
        if let Some(name) = FILES.iter().find(|name| !force && folder.join(name).exists()) {
            output::spare_inputs(&folder.join(name), file.inputs())?;
            let problem = format!(
                "holds the {name} of an earlier run; choose another folder, or replace it with --force"
            );
            return Err(Error::new(problem).in_file(folder));
        }
        let simulation = file.start()?;
        output::create_folder(folder)?;
        for path in FILES.iter().map(|name| folder.join(name)).filter(|path| path.is_file()) {
            std::fs::remove_file(&path).map_err(|error| Error::writing(&path, &error))?;
        }
        output::write_bytes(&folder.join(SCENARIO), file.to_toml())?;
        let scenario = file.scenario();
        let frames = (scenario.output.every > 0).then(|| {
            let table = ObservablesTable::for_scenario(scenario);
            Ok::<_, Error>(Frames {
                trajectory: Journal::create(
                    folder.join(TRAJECTORY),
                    &trajectory::header(scenario),
                )?,
                observables: Journal::create(folder.join(OBSERVABLES), &table.header())?,
                table,
                trails: Trails::new(&simulation),
            })
        });
        let mut run = Self {
            folder: folder.to_owned(),
            exits: Journal::create(folder.join(EXITS), "id,group,exit,time\n")?,
            frames: frames.transpose()?,
            simulation,
            stepping: Duration::ZERO,
        };
        run.summary(false).save(&folder.join(SUMMARY))?;
        run.record()?;
        Ok(run)
    }

    pub(crate) fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    pub(crate) fn step(&mut self) -> Result<(), Error> {
        let started = Instant::now();
        self.simulation.step();
        self.stepping += started.elapsed();
        self.record()
    }

    fn record(&mut self) -> Result<(), Error> {
        let simulation = &mut self.simulation;
        let time = rounded(simulation.time());
        self.exits.append(|text| {
            for departure in simulation.departures() {
                let (agent, scenario) = (departure.agent(), simulation.scenario());
                let (group, exit) = (
                    scenario.group_name(agent.group()),
                    scenario.exit_name(agent.group(), departure.exit()),
                );
                let _ = writeln!(
                    text,
                    "{},{},{},{time}",
                    agent.id(),
                    table::escape(&group),
                    table::escape(&exit)
                );
            }
        })?;
        let Some(frames) = &mut self.frames else { return Ok(()) };
        frames.trails.follow(simulation);
        let every = simulation.scenario().output.every;
        if !simulation.steps().is_multiple_of(every) {
            return Ok(());
        }
        let frame = simulation.steps() / every;
        // The next step needs this network too, so building it counts as stepping.
        let started = Instant::now();
        simulation.tessellate();
        self.stepping += started.elapsed();
        frames.trajectory.append(|text| trajectory::write_frame(text, frame, simulation))?;
        let observables = simulation.observe();
        frames.observables.append(|text| frames.table.write_row(text, frame, time, &observables))
    }

    /// Writes what is left. The summary is last, so that it never claims more than is there.
    pub(crate) fn finish(mut self) -> Result<Summary, Error> {
        self.exits.flush()?;
        let (folder, simulation) = (&self.folder, &self.simulation);
        output::write_whole(&folder.join(FINAL), |file| {
            writeln!(file, "id,x,y,heading")?;
            simulation.agents().iter().try_for_each(|agent| {
                let position = agent.position();
                writeln!(
                    file,
                    "{},{},{},{}",
                    agent.id(),
                    position.x,
                    position.y,
                    angle_of(agent.heading())
                )
            })
        })?;
        if simulation.scenario().groups.iter().any(|group| !group.exits.is_empty()) {
            plots::exits(simulation, &folder.join(EXITS))?.save(&folder.join("exits.png"))?;
        }
        if let Some(frames) = &mut self.frames {
            frames.trajectory.flush()?;
            frames.observables.flush()?;
            plots::observables(&folder.join(OBSERVABLES))?.save(&folder.join("observables.png"))?;
        }
        let trails = self.frames.as_ref().map(|frames| &frames.trails);
        plots::paths(simulation, trails).save(&folder.join("paths.png"))?;
        let summary = self.summary(true);
        summary.save(&folder.join(SUMMARY))?;
        Ok(summary)
    }

    fn summary(&self, complete: bool) -> Summary {
        Summary::new(&self.simulation, self.stepping, complete)
    }
}

/// To twelve digits, so that three steps of 0.05 print as 0.15.
pub(crate) fn rounded(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}
