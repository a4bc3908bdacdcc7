//! Everyday scenes, turned to any angle.

use ddn::vtp::Simulation;

use crate::{assert_all_left, run_watching, start};

/// In radians, each with a seed. Only the first leaves walls along the axes.
pub const TURNS: [(f64, u64); 3] = [(0.0, 1), (0.6, 2), (3.9, 3)];

/// A scenario with every pair of coordinates in its WKT turned about the origin.
pub fn turned(scenario: &str, (angle, seed): (f64, u64)) -> String {
    let (sine, cosine) = angle.sin_cos();
    let pieces = scenario.split_inclusive(['(', ',', ')']).map(|piece| {
        let (text, end) = piece.split_at(piece.len() - 1);
        match Vec::from_iter(text.split_whitespace().map(str::parse::<f64>))[..] {
            [Ok(x), Ok(y)] => format!("{} {}{end}", x * cosine - y * sine, x * sine + y * cosine),
            _ => piece.to_owned(),
        }
    });
    format!("seed = {seed}\n{}", String::from_iter(pieces))
}

pub fn rectangle([west, south, east, north]: [f64; 4]) -> String {
    format!("POLYGON(({west} {south},{east} {south},{east} {north},{west} {north}))")
}

/// The time until all have left.
#[track_caller]
pub fn clearing_time(scenario: &str, turn: (f64, u64)) -> f64 {
    watched_time(scenario, turn, |_| {})
}

#[track_caller]
pub fn watched_time(scenario: &str, turn: (f64, u64), watch: impl FnMut(&Simulation)) -> f64 {
    let mut simulation = start(&turned(scenario, turn), &[]);
    run_watching(&mut simulation, watch);
    assert_all_left(&simulation);
    simulation.time()
}
