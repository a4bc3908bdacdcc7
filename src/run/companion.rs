//! The run folder of a companion system.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::checkpoint::write_line;
use super::folder::OBSERVABLES;
use super::{Folder, Journal, Recorder, observables, plots};
use crate::companions::Companion;
use crate::io::{Error, output, rounded, table};
use crate::render::{Figure, Outflow, Panel, Series};

pub(super) struct CompanionRecorder {
    companion: Companion,
    observables: Option<Journal>,
    step_seconds: f64,
}

/// The second line of a checkpoint.
#[derive(Serialize, Deserialize)]
struct Stored {
    steps: u64,
    step_seconds: f64,
    state: Vec<f64>,
}

impl CompanionRecorder {
    pub(super) fn new(mut companion: Companion, folder: &mut Folder) -> Result<Self, Error> {
        let mut resumed_seconds = None;
        if let Some(checkpoint) = folder.begin()? {
            let stored: Stored = checkpoint.read()?;
            let state = companion.dynamics_mut().state();
            if state.len() != stored.state.len()
                || stored.state.iter().any(|number| number.abs() > 1e100)
            {
                return Err(checkpoint.damaged());
            }
            state.into_iter().zip(stored.state).for_each(|(number, value)| *number = value);
            (companion.steps, resumed_seconds) = (stored.steps, Some(stored.step_seconds));
        }
        let header = observables::header(
            companion.dynamics().observables().into_iter().map(|(name, _)| name),
        );
        let observables =
            (companion.every > 0).then(|| folder.journal(OBSERVABLES, &header)).transpose()?;
        let mut recorder =
            Self { companion, observables, step_seconds: resumed_seconds.unwrap_or(0.0) };
        if resumed_seconds.is_none() {
            recorder.record()?;
        }
        Ok(recorder)
    }

    fn record(&mut self) -> Result<(), Error> {
        let companion = &self.companion;
        let Some(journal) = self.observables.as_mut().filter(|_| companion.is_at_frame()) else {
            return Ok(());
        };
        let values = companion.dynamics().observables().into_iter().map(|(_, value)| value);
        journal.append(|text| {
            observables::write_row(
                text,
                companion.steps / companion.every,
                rounded(companion.time()),
                values,
            )
        })
    }
}

/// Where a run stands, by name.
fn figures(companion: &Companion) -> Vec<(String, f64)> {
    let clock = [("steps", companion.steps as f64), ("time", companion.time())]
        .map(|(name, value)| (name.to_owned(), value));
    clock
        .into_iter()
        .chain(companion.dynamics().observables())
        .map(|(name, value)| (name, rounded(value)))
        .collect()
}

impl Recorder for CompanionRecorder {
    fn step(&mut self) -> Result<(), Error> {
        let started = Instant::now();
        self.companion.step();
        self.step_seconds += started.elapsed().as_secs_f64();
        self.record()
    }

    fn is_finished(&self) -> bool {
        self.companion.is_finished()
    }

    fn progress(&self) -> (f64, String) {
        (
            self.companion.steps as f64 / self.companion.max_steps as f64,
            format!("time {:.2}", self.companion.time()),
        )
    }

    fn journals(&mut self) -> Vec<&mut Journal> {
        self.observables.iter_mut().collect()
    }

    fn write_state(&mut self, file: &mut dyn Write) -> io::Result<()> {
        let state =
            self.companion.dynamics_mut().state().into_iter().map(|number| *number).collect();
        write_line(
            file,
            &Stored { steps: self.companion.steps, step_seconds: self.step_seconds, state },
        )
    }

    fn summary(&self) -> Value {
        let mut summary = Value::from_iter(figures(&self.companion));
        (summary["steps"], summary["step_seconds"]) =
            (json!(self.companion.steps), json!(self.step_seconds));
        summary
    }

    fn finish(&mut self, folder: &Folder) -> Result<(), Error> {
        let (names, rows) = self.companion.dynamics().table();
        output::write_whole(&folder.file("final.csv"), |file| {
            writeln!(
                file,
                "{}",
                Vec::from_iter(names.iter().map(|name| table::escape(name))).join(",")
            )?;
            let cell = |&value: &f64| {
                if value != 0.0 && value.abs() < 1e-6 {
                    format!("{value:e}")
                } else {
                    value.to_string()
                }
            };
            rows.iter().try_for_each(|row| {
                writeln!(file, "{}", Vec::from_iter(row.iter().map(cell)).join(","))
            })
        })?;
        if self.observables.is_some() {
            plots::series_in(&folder.file(OBSERVABLES))?
                .figure(false, &Outflow::default())
                .save(&folder.file("observables.png"))?;
        }
        Figure::single(Panel::companion(
            &format!("Time {}", rounded(self.companion.time())),
            &self.companion,
        ))
        .save(&folder.file("final.png"))
    }

    fn report(&self) -> (String, Option<String>) {
        (
            format!(
                "Ran until time {} ({} steps)",
                rounded(self.companion.time()),
                self.companion.steps
            ),
            None,
        )
    }
}

/// Runs without a folder, for a row of a sweep.
pub(super) fn measure(
    mut companion: Companion,
    tail: f64,
    stop: &AtomicBool,
) -> Vec<(String, f64)> {
    let mut series = Series::default();
    loop {
        if companion.is_at_frame() {
            let (names, values) = companion.dynamics().observables().into_iter().unzip();
            series.names = names;
            series.frames.push((companion.time(), values));
        }
        if companion.is_finished() || stop.load(Relaxed) {
            return figures(&companion).into_iter().chain(series.tail_means(tail)).collect();
        }
        companion.step();
    }
}
