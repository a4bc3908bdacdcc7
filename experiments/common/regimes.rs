//! Running example scenarios for their pictures and tail means.

use std::collections::{BTreeMap, VecDeque};
use std::fmt::Write;
use std::sync::atomic::AtomicBool;

use ddn::cli::experiment::Folder;
use ddn::io::{Error, ScenarioFile};
use ddn::render::{Figure, Panel, Series};
use ddn::sweep::side_by_side;
use ddn::vtp::Simulation;

use crate::effort::Effort;

/// A picture shows each agent's last steps.
const TRAIL_STEPS: usize = 6;

/// Each name with the text of that example.
#[macro_export]
macro_rules! examples {
    ($folder:literal: $($name:literal),+) => {
        [$(($name, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/", $folder, "/", $name, ".toml")))),+]
    };
}

pub struct Gallery<'a> {
    /// The part of the experiment. The files are named after it.
    pub name: &'a str,
    pub regimes: &'a [(&'a str, &'a str)],
    /// The observables of the table; the first two are also drawn over time.
    pub observables: &'a [&'a str],
    /// The share of a run that is averaged.
    pub tail: f64,
    pub columns: usize,
    pub picture_size: (u32, u32),
}

impl Gallery<'_> {
    /// Runs each regime with its own seed and the next ones. The pictures are of its own.
    pub fn show(&self, effort: &Effort, folder: &Folder) -> Result<(), Error> {
        if !effort.wants(self.name) {
            return Ok(());
        }
        let seeds = seed_count(effort);
        let runs =
            self.regimes.iter().flat_map(|regime| (0..seeds).map(move |more| (regime, more)));
        let outcomes = side_by_side(&runs.collect::<Vec<_>>(), |&(&(name, text), more)| {
            let seed = ScenarioFile::parse(text, "", &[])?.scenario().seed + more;
            let mut simulation = start(text, seed, &[])?;
            let (series, picture) = run(name, &mut simulation);
            let mut row = format!("{name},{seed}");
            for observable in self.observables {
                let _ = write!(row, ",{:.3}", series.tail_mean(observable, self.tail));
            }
            Ok((row, (more == 0).then(|| (picture, series.chart(name, &self.observables[..2])))))
        })?;
        let (rows, panels): (Vec<_>, Vec<_>) = outcomes.into_iter().unzip();
        let table = format!("regime,seed,{}\n{}\n", self.observables.join(","), rows.join("\n"));
        folder.report(&format!("{}.csv", self.name), &table)?;
        let (pictures, charts) = panels.into_iter().flatten().unzip();
        let pictures = Figure::grid(pictures, self.columns, self.picture_size);
        folder.save(&format!("{}.png", self.name), &pictures)?;
        folder.save(&format!("{}-series.png", self.name), &Figure::grid(charts, 3, (480, 250)))
    }
}

pub fn seed_count(effort: &Effort) -> u64 {
    if effort.full { 10 } else { 3 }
}

pub fn start(scenario: &str, seed: u64, settings: &[&str]) -> Result<Simulation, Error> {
    ScenarioFile::parse(scenario, "", &[settings, &[&format!("seed={seed}")]].concat())?.start()
}

/// To its end, for its observables and its last picture.
pub fn run(name: &str, simulation: &mut Simulation) -> (Series, Panel) {
    let mut recent = VecDeque::new();
    let series = ddn::run::series_of(simulation, &AtomicBool::new(false), |simulation| {
        recent.truncate(TRAIL_STEPS);
        recent.push_front(simulation.agents().to_vec());
    });
    let mut trails = BTreeMap::new();
    for agent in recent.iter().flatten() {
        trails.entry(agent.id()).or_insert((agent.group(), Vec::new())).1.push(agent.position());
    }
    (series, Panel::crowd(name, simulation, &trails.into_values().collect::<Vec<_>>()))
}
