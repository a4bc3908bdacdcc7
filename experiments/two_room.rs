//! The two-room experiment of Tisdell's thesis: figures 12 to 14.

#[path = "common/histograms.rs"]
mod histograms;

use std::f64::consts::TAU;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use ddn::cli::experiment::{Experiment, number_in};
use ddn::{Domain, Point, Polygon, Shape};
use histograms::{Family, Sampling};
use rand::{RngExt, SeedableRng};

const DELTAS: [f64; 12] = [0.001, 0.01, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.99];
/// The circular room is a polygon drawn around the unit disc. It is convex, so the number of its
/// sides changes no line of sight.
const CIRCLE_SIDES: u32 = 64;

/// Count the coteries of points in the square (−1, 1)², divided by a wall with a door of width 2δ
///
/// With neither --delta nor --sampling, the quasi-random results are made too, in DIR/quasi.
#[derive(Parser)]
#[command(name = "two-room", version)]
struct Arguments {
    /// The half-widths of the door [default: twelve from 0.001 to 0.99]
    #[arg(long, value_name = "D", value_delimiter = ',', allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| number_in(text, 0.0..=1.0, "from 0 to 1"))]
    delta: Vec<f64>,
    /// Points in each configuration
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    points: u32,
    /// How the points are drawn [default: uniform]
    #[arg(long = "sampling", value_enum, value_name = "KIND")]
    kind: Option<Kind>,
    /// The outline
    #[arg(long, value_enum, default_value = "square")]
    room: Room,
    #[command(flatten)]
    sampling: Sampling,
    #[command(flatten)]
    experiment: Experiment,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Kind {
    /// Independent and uniform
    Uniform,
    /// A stretch of the Halton sequence, with a random start and a random shift
    Quasi,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Room {
    Square,
    Circle,
}

struct TwoRooms {
    points: usize,
    kind: Kind,
    room: Room,
}

impl Family for TwoRooms {
    fn plan(&self, delta: f64) -> Shape {
        let corner = |index: u32| {
            let (sine, cosine) =
                libm::sincos(TAU * (f64::from(index) + 0.5) / f64::from(CIRCLE_SIDES));
            Point::new(cosine, sine) / libm::cos(TAU / 2.0 / f64::from(CIRCLE_SIDES))
        };
        let outline = match self.room {
            Room::Square => Polygon::rectangle([-1.0, -1.0], [1.0, 1.0]),
            Room::Circle => Polygon::new((0..CIRCLE_SIDES).map(corner)),
        };
        Shape::from(outline)
            .with_line([[0.0, -1.0], [0.0, -delta]])
            .with_line([[0.0, delta], [0.0, 1.0]])
    }

    fn point_count(&self, _: f64) -> usize {
        self.points
    }

    fn configuration(&self, domain: &Domain, count: usize, seed: u64) -> Vec<Point> {
        let is_inside = |point: &Point| self.room == Room::Square || point.length() < 1.0;
        match self.kind {
            Kind::Uniform => domain.random_points(seed).filter(is_inside).take(count).collect(),
            Kind::Quasi => halton(seed)
                .filter(|point| is_inside(point) && domain.contains(*point))
                .take(count)
                .collect(),
        }
    }
}

/// Low-discrepancy points in (−1, 1)².
fn halton(seed: u64) -> impl Iterator<Item = Point> {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(seed);
    let (start, shifts): (u16, [f64; 2]) = random.random();
    let mirrored_digits = |index: u32, base: u32| {
        let digits = std::iter::successors(Some(index), |rest| Some(rest / base))
            .take_while(|&rest| rest > 0);
        digits
            .zip(1..)
            .map(|(rest, place)| f64::from(rest % base) / f64::from(base).powi(place))
            .sum::<f64>()
    };
    let coordinate = move |index, axis: usize| {
        2.0 * (mirrored_digits(index, [2, 3][axis]) + shifts[axis]).fract() - 1.0
    };
    (u32::from(start)..).map(move |index| Point::new(coordinate(index, 0), coordinate(index, 1)))
}

fn main() -> ExitCode {
    let Arguments { delta, points, kind, room, sampling, experiment } = Arguments::parse();
    let (deltas, shown) =
        if delta.is_empty() { (&DELTAS[..], &[0.1][..]) } else { (&delta[..], &delta[..1]) };
    experiment.run("two-room", &(deltas, points, kind, room, &sampling), |folder| {
        let family =
            TwoRooms { points: points as usize, kind: kind.unwrap_or(Kind::Uniform), room };
        histograms::measure(&family, deltas, shown, &sampling, folder)?;
        if kind.is_none() && delta.is_empty() {
            histograms::measure(
                &TwoRooms { kind: Kind::Quasi, ..family },
                deltas,
                shown,
                &sampling,
                &folder.inner("quasi"),
            )?;
        }
        Ok(())
    })
}
