//! The same re-enactment in JuPedSim, through Python.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use ddn::Point;
use ddn::cli::experiment::refusal;
use ddn::io::Error;

use crate::hermes::{Run, Track};
use crate::reenactment::{SPACING, SPEEDS};

const SCRIPT: &str = include_str!("jupedsim_run.py");

pub fn reenact(python: &Path, run: &Run, seed: u64) -> Result<Vec<Track>, Error> {
    let arrivals =
        run.tracks.iter().map(|track| (track[0].0, track[0].1.x, track[0].1.y, run.exit_of(track)));
    let scene = serde_json::json!({
        "floor": run.floor, "exits": run.exits, "arrivals": Vec::from_iter(arrivals),
        "duration": 2.0 * run.duration(), "speeds": SPEEDS, "spacing": SPACING, "seed": seed,
    });
    let failure = |error: &dyn std::fmt::Display| {
        refusal(format!(
            "{} could not run JuPedSim: {error}; name a Python that has the package jupedsim",
            python.display()
        ))
    };
    let child = Command::new(python)
        .args(["-c", SCRIPT])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn();
    let mut child = child.map_err(|error| failure(&error))?;
    if let Some(mut input) = child.stdin.take() {
        input.write_all(scene.to_string().as_bytes()).map_err(|error| failure(&error))?;
    }
    let output = child.wait_with_output().map_err(|error| failure(&error))?;
    let tracks: Vec<Vec<[f64; 3]>> =
        serde_json::from_slice(&output.stdout).map_err(|_| failure(&output.status))?;
    let track = |rows: Vec<[f64; 3]>| {
        rows.into_iter().map(|[time, x, y]| (time, Point::new(x, y))).collect()
    };
    Ok(tracks.into_iter().map(track).collect())
}
