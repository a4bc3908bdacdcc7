//! How far one set of parameters is from the measurements.

use ddn::io::Error;

use crate::comparison::{self, Recorded};
use crate::scenes::{Recording, Trial};
use crate::targets::{self, Effort};

/// What the errors of a re-enacted run are weighed against: of its flow, of its time, of either at
/// worst, and of its closeness and swerving in metres.
const FLOW_ERROR: f64 = 0.04;
const TIME_ERROR: f64 = 0.04;
const WORST_ERROR: f64 = 0.18;
const CLOSENESS_ERROR: f64 = 0.12;
const SWERVING_ERROR: f64 = 0.06;
/// Errors are cut off here, so that one jam does not hide all else: of a run, and in tolerances of a row.
const MOST_ERROR: f64 = 0.5;
const MOST_MISS: f64 = 3.0;

/// The scenes that the fit sees.
pub struct Evidence<'a> {
    pub recording: Option<&'a Recording>,
    pub runs: Vec<&'a Recorded>,
}

impl Evidence<'_> {
    /// Four signed errors for each run, and then one for each row.
    pub fn errors(&self, trial: Trial<'_>) -> Result<Vec<f64>, Error> {
        let seeds = trial.seed..trial.seed + 1;
        let rows = targets::compare(trial.settings, seeds, self.recording, Effort::Search)?;
        let runs = comparison::compare(&self.runs, ("ddn", trial.seed), |run| trial.reenact(run))?;
        let of_runs = runs.iter().flat_map(|run| {
            let (recorded, simulated) = (run.recorded.passage, run.simulated);
            let (too_close, too_winding) =
                (recorded.closeness - simulated.closeness, simulated.swerving - recorded.swerving);
            [run.flow_error(), run.time_error(), too_close, too_winding]
        });
        let cut_off =
            |error: f64, most: f64| if error.is_nan() { most } else { error.clamp(-most, most) };
        let of_rows = rows.iter().map(|row| cut_off(row.miss(), MOST_MISS));
        Ok(of_runs.map(|error| cut_off(error, MOST_ERROR)).chain(of_rows).collect())
    }

    pub fn loss(&self, errors: &[f64]) -> f64 {
        let (runs, rows) = errors.split_at(4 * self.runs.len());
        let of_runs = runs.as_chunks().0.iter().copied().map(loss_of_run);
        of_runs.chain(rows.iter().copied().map(loss_of_row)).sum()
    }
}

/// It rises steeply as a row nears its limit.
fn loss_of_row(miss: f64) -> f64 {
    miss.powi(2) + 80.0 * (miss.abs() - 0.75).max(0.0).powi(2)
}

/// Sizes stand for the median error, and sixth powers for the worst.
fn loss_of_run([flow, time, too_close, too_winding]: [f64; 4]) -> f64 {
    (flow.abs() / FLOW_ERROR + time.abs() / TIME_ERROR) / 2.0
        + (flow / WORST_ERROR).powi(6)
        + (time / WORST_ERROR).powi(6)
        + (too_close.max(0.0) / CLOSENESS_ERROR).powi(4)
        + (too_winding.max(0.0) / SWERVING_ERROR).powi(2)
}
