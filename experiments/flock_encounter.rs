//! Two agents pass each other: figure 3 of Farkas and Wang.

use std::fmt::Write;
use std::process::ExitCode;

use clap::Parser;
use ddn::cli::experiment::{Experiment, Folder, number_in};
use ddn::companions::flocking::encounter;
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};
use rayon::prelude::*;

const DISTANCES: [f64; 6] = [0.1, 0.5, 1.0, 2.0, 5.0, 10.0];

/// Plot how an encounter changes the total momentum of two agents, or print one value
#[derive(Parser)]
#[command(name = "flock-encounter", version)]
struct Arguments {
    /// The distance between the planes that the two start in
    #[arg(long, value_name = "D", requires = "angle", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| number_in(text, 0.0..=1000.0, "from 0 to 1000"))]
    distance: Option<f64>,
    /// The angle between their velocities
    #[arg(long, value_name = "DEGREES", requires = "distance", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| number_in(text, 0.0..=180.0, "from 0 to 180"))]
    angle: Option<f64>,
    #[command(flatten)]
    experiment: Experiment,
}

fn change(distance: f64, degrees: f64) -> f64 {
    encounter(distance, degrees.to_radians()).unwrap_or(f64::NAN)
}

fn main() -> ExitCode {
    let Arguments { distance, angle, experiment } = Arguments::parse();
    match distance.zip(angle) {
        Some((distance, angle)) => {
            let printed =
                ddn::cli::write_to(None, |out| writeln!(out, "{:.6}", change(distance, angle)));
            if printed.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
        }
        None => experiment.run("flock-encounter", &(), draw),
    }
}

fn draw(folder: &Folder) -> Result<(), Error> {
    let mut table = String::from("distance,angle,momentum_change\n");
    let mut panel = Panel::chart(
        "Change of the pair's total momentum",
        "angle between the velocities, degrees",
        "",
    );
    panel.line([[0.0, 0.0], [180.0, 0.0]], Color::MUTED, 1.0);
    for (index, distance) in DISTANCES.into_iter().enumerate() {
        let angles = (1..90).into_par_iter().map(|step| 2.0 * f64::from(step));
        let curve: Vec<[f64; 2]> = angles.map(|angle| [angle, change(distance, angle)]).collect();
        curve
            .iter()
            .for_each(|[angle, change]| _ = writeln!(table, "{distance},{angle},{change:.6}"));
        panel.series(&format!("d = {distance}"), curve, Color::of_class(index));
    }
    folder.write("encounters.csv", &table)?;
    folder.save("encounters.png", &Figure::single(panel))
}
