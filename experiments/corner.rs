//! The corner experiment of Tisdell's thesis: figures 15 and 16.

#[path = "common/histograms.rs"]
mod histograms;

use std::process::ExitCode;

use clap::Parser;
use ddn::cli::experiment::{Experiment, number_in};
use ddn::{Domain, Point, Polygon, Shape};
use histograms::{Family, Sampling};

const POINTS_A_UNIT_AREA: f64 = 133.33;

/// Count the coteries of uniform points in the unit square less the square [0, δ]²
#[derive(Parser)]
#[command(name = "corner", version)]
struct Arguments {
    /// The sides of the square cut out [default: 0.1 to 0.9 in tenths]
    #[arg(long, value_name = "D", value_delimiter = ',', allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| number_in(text, 0.0..1.0, "from 0 to below 1"))]
    delta: Vec<f64>,
    #[command(flatten)]
    sampling: Sampling,
    #[command(flatten)]
    experiment: Experiment,
}

struct Corner;

impl Family for Corner {
    fn plan(&self, delta: f64) -> Shape {
        Polygon::new([
            [delta, 0.0],
            [1.0, 0.0],
            [1.0, 1.0],
            [0.0, 1.0],
            [0.0, delta],
            [delta, delta],
        ])
        .into()
    }

    fn point_count(&self, delta: f64) -> usize {
        (POINTS_A_UNIT_AREA * (1.0 - delta * delta)).round() as usize
    }

    fn configuration(&self, domain: &Domain, count: usize, seed: u64) -> Vec<Point> {
        domain.random_points(seed).take(count).collect()
    }
}

fn main() -> ExitCode {
    let Arguments { delta, sampling, experiment } = Arguments::parse();
    let tenths: Vec<f64> = (1..10).map(|tenths| f64::from(tenths) / 10.0).collect();
    let (deltas, shown) =
        if delta.is_empty() { (&tenths, &[0.4, 0.7][..]) } else { (&delta, &delta[..1]) };
    experiment.run("corner", &(deltas, &sampling), |folder| {
        histograms::measure(&Corner, deltas, shown, &sampling, folder)
    })
}
