//! The crowd model: its equations, its routes, and the hard cases.

mod arrivals;
mod closed_spaces;
mod curves;
mod doors;
mod exits;
mod hard_cases;
mod library;
mod observables;
mod one_step;
mod options;
mod regimes;
mod routes;
mod scenes;
mod spaces;
mod stages;
mod stairs;
mod verification;
mod walker;
mod ways;

use std::collections::BTreeMap;

use ddn::io::ScenarioFile;
use ddn::vtp::{Agent, Simulation};
use ddn::{Point, Spot};

fn try_start(scenario: &str, overrides: &[&str]) -> Result<Simulation, ddn::io::Error> {
    ScenarioFile::parse(scenario, env!("CARGO_MANIFEST_DIR"), overrides)?.start()
}

fn start(scenario: &str, overrides: &[&str]) -> Simulation {
    try_start(scenario, overrides).unwrap_or_else(|error| panic!("{error}"))
}

fn example(name: &str, overrides: &[&str]) -> Simulation {
    let path = format!("{}/examples/{name}.toml", env!("CARGO_MANIFEST_DIR"));
    ScenarioFile::read(path, overrides)
        .and_then(|file| file.start())
        .unwrap_or_else(|error| panic!("{error}"))
}

fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let values: Vec<f64> = values.into_iter().collect();
    values.iter().sum::<f64>() / values.len() as f64
}

/// Runs to the end, checking every move against the wall index, which the step does not use.
fn run_watching(simulation: &mut Simulation, mut watch: impl FnMut(&Simulation)) {
    let domain = simulation.scenario().space.domain().cloned();
    while !simulation.is_finished() {
        let before = simulation.agents().to_vec();
        simulation.step();
        for (old, new) in before.iter().filter_map(|old| Some((old, simulation.agent(old.id())?))) {
            assert!(
                new.position().length().is_finite() && (new.heading().length() - 1.0).abs() < 1e-9
            );
            let is_legal = domain.as_ref().is_none_or(|domain| domain.sees(spot(old), spot(new)));
            assert!(is_legal, "{old:?} met a wall on its way to {new:?}");
        }
        watch(simulation);
    }
}

/// The times at which each line was crossed. Doors are numbered on from the lines.
struct Passings(BTreeMap<usize, Vec<f64>>);

impl Passings {
    fn until_the_end(simulation: &mut Simulation) -> Self {
        let mut times = BTreeMap::<usize, Vec<f64>>::new();
        run_watching(simulation, |simulation| {
            for crossing in simulation.crossings() {
                times.entry(crossing.line()).or_default().push(simulation.time());
            }
        });
        Self(times)
    }

    fn times(&self, line: usize) -> &[f64] {
        self.0.get(&line).map_or(&[], Vec::as_slice)
    }

    fn flow(&self, line: usize) -> f64 {
        let times = self.times(line);
        (times.len() - 1) as f64 / (times[times.len() - 1] - times[0])
    }
}

fn spot(agent: &Agent) -> Spot {
    agent.position().on(agent.level())
}

fn run(scenario: &str, overrides: &[&str]) -> Simulation {
    let mut simulation = start(scenario, overrides);
    run_watching(&mut simulation, |_| {});
    simulation
}

fn positions(simulation: &Simulation) -> Vec<Point> {
    simulation.agents().iter().map(|agent| agent.position()).collect()
}

#[track_caller]
fn assert_all_left(simulation: &Simulation) {
    assert_eq!(positions(simulation), [], "still inside at {}", simulation.time());
    assert_eq!(simulation.exited(), simulation.entered());
}

#[track_caller]
fn assert_within(value: f64, least: f64, most: f64) {
    assert!((least..=most).contains(&value), "{value} is not from {least} to {most}");
}
