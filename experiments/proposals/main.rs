//! Three questions that the VTP article and the thesis leave for later.

#[path = "../common/effort.rs"]
mod effort;
mod informed;
mod pillar;
mod predator;

use std::f64::consts::TAU;
use std::process::ExitCode;

use ddn::Point;

const ABOUT: &str = "Try informed among uninformed agents, a pillar before an exit, and a predator";

fn main() -> ExitCode {
    effort::main("proposals", ABOUT, &["informed", "pillar", "predator"], |effort, folder| {
        let seeds = Vec::from_iter(1..=if effort.full { 40 } else { 8 });
        if effort.wants("informed") {
            informed::measure(&seeds, effort.grid(6, 11), folder)?;
        }
        if effort.wants("pillar") {
            pillar::measure(&seeds, effort.grid(4, 5), folder)?;
        }
        if effort.wants("predator") { predator::measure(&seeds, folder) } else { Ok(()) }
    })
}

/// The mean, and its standard error.
fn estimate(values: &[f64]) -> [f64; 2] {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let variance = values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0);
    [mean, (variance / count).sqrt()]
}

/// Points evenly round a circle.
fn circle(center: Point, radius: f64, count: u32) -> impl Iterator<Item = Point> {
    (0..count).map(move |corner| {
        let (sine, cosine) = libm::sincos(TAU * f64::from(corner) / f64::from(count));
        center + Point::new(cosine, sine) * radius
    })
}
