//! The pedestrian preset beside measurements of real crowds.

mod scenes;
mod targets;

use std::fmt::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use ddn::cli::experiment::{Experiment, Folder};
use ddn::cli::tell;
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};
use ddn::vtp::Model;
use rand::{RngExt, SeedableRng};
use scenes::{Recording, Trial};
use targets::{Quantity, Row, compare, weidmann};

/// Compare the pedestrian preset with measured flows, speeds and distances, or fit it anew
#[derive(Parser)]
#[command(name = "calibrate", version)]
struct Arguments {
    /// Run 040_c_56_h-.txt of the Pedestrian Dynamics Data Archive, with its plan beside it as .wkt
    #[arg(long, value_name = "FILE")]
    recording: Option<PathBuf>,
    /// Runs of each scene
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..1000))]
    seeds: u64,
    /// Change the preset: model.falloff=0.7
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// First search for better parameters, for this many generations of twelve
    #[arg(long, value_name = "N", default_value_t = 0)]
    fit: u32,
    #[command(flatten)]
    experiment: Experiment,
}

fn main() -> ExitCode {
    let Arguments { recording, seeds, mut set, fit: generations, experiment } = Arguments::parse();
    experiment.run("calibrate", &(&recording, seeds, set.clone(), generations), |folder| {
        let recording = recording.as_deref().map(Recording::read).transpose()?;
        if generations > 0 {
            set = fit(generations, &set, recording.as_ref())?;
            folder.write("fitted.toml", &(set.join("\n") + "\n"))?;
        }
        let rows = compare(&set, 1..seeds + 1, recording.as_ref(), |_| true)?;
        let mut table = String::from("quantity,at,target,tolerance,simulated,met\n");
        for row @ Row { quantity, at, target, tolerance, simulated } in &rows {
            let met = row.miss().abs() <= 1.0;
            let _ = writeln!(
                table,
                "{},{at},{target:.3},{tolerance:.3},{simulated:.3},{met}",
                quantity.name()
            );
        }
        folder.report("calibration.csv", &table)?;
        draw(&rows, recording.as_ref(), &set, folder)
    })
}

/// An evolution strategy on the logarithms of the parameters, from the preset. What `fixed` sets
/// stays.
fn fit(
    generations: u32,
    fixed: &[String],
    recording: Option<&Recording>,
) -> Result<Vec<String>, Error> {
    const OFFSPRING: usize = 12;
    const PARENTS: usize = 4;
    let preset = Model::pedestrian();
    let mut mean = [
        ("falloff", preset.falloff),
        ("gain", preset.gain),
        ("body", preset.body),
        ("wall_falloff", preset.wall_falloff.unwrap_or(preset.falloff)),
        ("berth", preset.berth),
        ("spreading", preset.spreading),
        ("precedence", preset.precedence),
        ("following", preset.following),
        ("reserve", preset.reserve),
    ];
    let settings = |values: &[(&str, f64)]| -> Vec<String> {
        let bounded = values.iter().map(|&(key, value)| {
            (key, if matches!(key, "following" | "reserve") { value.min(0.99) } else { value })
        });
        bounded
            .map(|(key, value)| format!("model.{key} = {value:.3}"))
            .chain(fixed.iter().cloned())
            .collect()
    };
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    for generation in 0..generations {
        let (spread, seed) = (
            0.15 * (1.0 - 0.8 * f64::from(generation) / f64::from(generations)),
            1000 + u64::from(generation),
        );
        let mut offspring = Vec::new();
        for _ in 0..OFFSPRING {
            let child = mean
                .map(|(key, value)| (key, value * libm::exp(random.random_range(-spread..spread))));
            let is_fitted = |quantity| {
                !matches!(quantity, Quantity::DoorFlowAtHalfStep | Quantity::PassageFlow)
            };
            let rows = compare(&settings(&child), seed..seed + 1, recording, is_fitted)?;
            // Fourth powers, so that the worst miss counts most.
            offspring.push((rows.iter().map(|row| row.miss().powi(4)).sum::<f64>(), child));
        }
        offspring.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
        for (index, (_, value)) in mean.iter_mut().enumerate() {
            *value = offspring[..PARENTS].iter().map(|(_, child)| child[index].1).sum::<f64>()
                / PARENTS as f64;
        }
        tell(format_args!("generation {}: least loss {:.2}", generation + 1, offspring[0].0));
    }
    Ok(settings(&mean))
}

fn draw(
    rows: &[Row],
    recording: Option<&Recording>,
    settings: &[String],
    folder: &Folder,
) -> Result<(), Error> {
    let of = |quantity| rows.iter().filter(move |row| row.quantity == quantity);
    let with_band = |mut panel: Panel, quantity| {
        let upper = of(quantity).map(|row| [row.at, row.target + row.tolerance]);
        panel.fill(
            upper.chain(of(quantity).rev().map(|row| [row.at, row.target - row.tolerance])),
            Color::MUTED.faded(0.25),
        );
        panel
    };
    let simulated = |quantity| of(quantity).map(|row| [row.at, row.simulated]);
    let mut flows = with_band(
        Panel::chart("Flow through a bottleneck", "width, m", "people a second"),
        Quantity::DoorFlow,
    );
    flows.series(
        "measured ± 15%",
        of(Quantity::DoorFlow).map(|row| [row.at, row.target]),
        Color::MUTED,
    );
    flows.series("0.4 m", simulated(Quantity::DoorFlow), Color::BLUE);
    flows.series("2.8 m", simulated(Quantity::PassageFlow), Color::ORANGE);
    flows.series("exit", simulated(Quantity::ExitFlow), Color::GREEN);
    let mut speeds = with_band(
        Panel::chart("Speed in a corridor", "people a square metre", "m/s"),
        Quantity::Speed,
    );
    let densities = (10..=80).map(|step| f64::from(step) / 20.0);
    speeds.series(
        "Weidmann ± 0.15",
        densities.map(|density| [density, weidmann(density)]),
        Color::MUTED,
    );
    speeds.series("simulated", simulated(Quantity::Speed), Color::BLUE);
    let mut panels = vec![flows, speeds];
    if let Some(recording) = recording {
        let mut panel =
            Panel::chart("Distance to the nearest neighbour", "m", "share of people nearer");
        let replayed = Trial { settings, seed: 1 }.replay(recording)?;
        for (label, clearing, color) in
            [("recorded", &recording.measured, Color::MUTED), ("simulated", &replayed, Color::BLUE)]
        {
            let shares = (0..=95).map(|percent| f64::from(percent) / 100.0);
            panel.series(label, shares.map(|share| [clearing.quantile(share), share]), color);
        }
        panels.push(panel);
    }
    folder.save("calibration.png", &Figure::grid(panels, 3, (480, 360)))
}
