//! Densities and swarms: figures 6 to 13 of Cristiani, Piccoli and Tosin.

mod lines;
mod slant;

use std::process::ExitCode;

use clap::Parser;
use ddn::Point;
use ddn::cli::experiment::{Experiment, Folder};
use ddn::companions::Companion;
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};
use ddn::run::AnyScenario;
use ddn::sweep::side_by_side;

const LANES: &str = include_str!("../../examples/measures/lanes.toml");
const SPREADING: &str = include_str!("../../examples/measures/spreading.toml");
const COHESION: &str = include_str!("../../examples/measures/cohesion.toml");
const BOTTLENECK: &str = include_str!("../../examples/measures/bottleneck.toml");
const GLOBULE: &str = include_str!("../../examples/swarm/globule.toml");
const CRYSTAL: &str = include_str!("../../examples/swarm/crystal.toml");
const SQUARE: &str = include_str!("../../examples/swarm/spreading.toml");
const LINE: &str = include_str!("../../examples/swarm/line.toml");

/// Draw the patterns of the macroscopic and the microscopic model of time-evolving measures
#[derive(Parser)]
#[command(name = "measures", version)]
struct Arguments {
    /// Runs for the distributions of angles; the paper has 100
    #[arg(long, value_name = "N", default_value_t = 20, value_parser = clap::value_parser!(u32).range(1..100_000))]
    runs: u32,
    #[command(flatten)]
    experiment: Experiment,
}

/// A title, a scenario and overrides.
type Shot<'a> = (&'a str, &'a str, &'a [&'a str]);

fn at_end(scenario: &str, overrides: &[&str]) -> Result<Companion, Error> {
    let mut companion = AnyScenario::companion(scenario, overrides)?;
    while !companion.is_finished() {
        companion.step();
    }
    Ok(companion)
}

fn pictures(shots: &[Shot<'_>], draw: fn(&str, &Companion) -> Panel) -> Result<Vec<Panel>, Error> {
    side_by_side(shots, |&(title, scenario, overrides)| {
        Ok(draw(title, &at_end(scenario, overrides)?))
    })
}

/// With the seeds from 1 to `runs`.
fn at_end_of_each(runs: u32, scenario: &str, overrides: &[&str]) -> Result<Vec<Companion>, Error> {
    side_by_side(&Vec::from_iter(1..=runs), |seed| {
        at_end(scenario, &[overrides, &[&format!("seed={seed}")]].concat())
    })
}

/// The directions from each agent to its nearest others, in all these swarms.
fn angles(title: &str, swarms: &[Companion], neighbors: usize) -> Panel {
    let mut counts = [0.0; 72];
    for rows in swarms.iter().map(Companion::rows) {
        for agent in &rows {
            let mut offsets = Vec::from_iter(
                rows.iter().map(|other| Point::new(other[1] - agent[1], other[2] - agent[2])),
            );
            offsets.sort_by(|a, b| a.length().total_cmp(&b.length()));
            for offset in offsets.iter().skip(1).take(neighbors) {
                counts[((libm::atan2(offset.y, offset.x).to_degrees() + 182.5) / 5.0) as usize
                    % 72] += 1.0;
            }
        }
    }
    let mut panel = Panel::chart(title, "direction of a neighbour, degrees", "");
    for (count, bin) in counts.into_iter().zip(-36..) {
        panel.rectangle(
            [5.0 * f64::from(bin) - 2.5, 0.0],
            [5.0 * f64::from(bin) + 2.5, count],
            Color::BLUE,
        );
    }
    panel
}

fn densities(folder: &Folder) -> Result<(), Error> {
    let save =
        |name, panels, columns| folder.save(name, &Figure::grid(panels, columns, (520, 300)));
    let lanes: [Shot<'_>; 6] = [
        ("steady, t = 1", LANES, &["duration=1"]),
        ("t = 2", LANES, &["duration=2"]),
        ("t = 8", LANES, &[]),
        ("periodic, t = 1", LANES, &["duration=1", "group.period=0.5", "group.rate=2"]),
        ("t = 2", LANES, &["duration=2", "group.period=0.5", "group.rate=2"]),
        ("t = 8", LANES, &["group.period=0.5", "group.rate=2"]),
    ];
    save("figure-6.png", pictures(&lanes, Panel::companion)?, 3)?;
    let spreading: [Shot<'_>; 3] = [
        ("t = 0", SPREADING, &["duration=0"]),
        ("t = 0.3", SPREADING, &["duration=0.3"]),
        ("t = 1.2", SPREADING, &[]),
    ];
    save("figure-7.png", pictures(&spreading, Panel::companion)?, 3)?;
    let cohesion: [Shot<'_>; 4] = [
        ("start", COHESION, &["duration=0"]),
        ("topological", COHESION, &[]),
        ("metric, radius 1", COHESION, &["model.company=inf"]),
        ("metric, radius 0.25", COHESION, &["model.company=inf", "model.cohesion_radius=0.25"]),
    ];
    save("figure-8.png", pictures(&cohesion, Panel::companion)?, 2)?;
    let jam: [Shot<'_>; 3] = [
        ("t = 0.5", BOTTLENECK, &["duration=0.5"]),
        ("t = 2", BOTTLENECK, &["duration=2"]),
        ("t = 5.5", BOTTLENECK, &["duration=5.5"]),
    ];
    save(
        "figure-9.png",
        [pictures(&jam, Panel::companion)?, pictures(&jam, Panel::speeds)?].concat(),
        3,
    )
}

fn swarms(runs: u32, straight: &[Companion], folder: &Folder) -> Result<(), Error> {
    let shots: [Shot<'_>; 6] = [
        ("10: cohesion towards all", GLOBULE, &[]),
        ("11a: p = 7", CRYSTAL, &[]),
        ("12a: start", SQUARE, &["steps=0"]),
        ("12b: repulsion from ahead", SQUARE, &[]),
        ("13a: narrow sectors, towards all", LINE, &["model.company=inf", lines::AS_EQUATION_9]),
        ("13b: narrow sectors, p = 7", LINE, &[]),
    ];
    let mut panels = pictures(&shots, Panel::companion)?;
    let crystals = at_end_of_each(runs, CRYSTAL, &[])?;
    panels.push(angles("11b: one run", &crystals[..1], 4));
    panels.push(angles(&format!("11c: {runs} runs"), &crystals, 4));
    panels.push(angles(&format!("13c: {runs} runs"), straight, usize::MAX));
    folder.save("figures-10-13.png", &Figure::grid(panels, 3, (460, 330)))
}

fn main() -> ExitCode {
    let Arguments { runs, experiment } = Arguments::parse();
    experiment.run("measures", &runs, |folder| {
        densities(folder)?;
        let straight = at_end_of_each(runs, LINE, &[])?;
        let zigzags = at_end_of_each(runs, LINE, &[lines::AS_EQUATION_9])?;
        swarms(runs, &straight, folder)?;
        lines::straightness(&zigzags, &straight, folder)?;
        lines::by_angles(folder)
    })
}
