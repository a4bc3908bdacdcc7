//! Searches all of the walker's parameters with CMA-ES, on their logarithms.

use cmaes::{CMAESOptions, DVector};
use ddn::cli::experiment::refusal;
use ddn::cli::tell;
use ddn::io::{Error, ScenarioFile};

use crate::comparison::{self, Comparison, Recorded};
use crate::scenes::{Recording, Trial};
use crate::targets::{self, Effort, Row};

const OFFSPRING: usize = 12;
/// The first steps change a parameter by about this share.
const FIRST_SPREAD: f64 = 0.08;
/// Seeds from here on are the fit's own, so none that is reported was fitted to.
const FIRST_SEED: u64 = 1000;
/// What the errors of a re-enacted run are weighed against: of its flow, of its time, of either at
/// worst, and of its closeness and swerving in metres.
const FLOW_ERROR: f64 = 0.04;
const TIME_ERROR: f64 = 0.08;
const WORST_ERROR: f64 = 0.2;
const CLOSENESS_ERROR: f64 = 0.12;
const SWERVING_ERROR: f64 = 0.06;
/// No one scene adds more to the loss, so that a jam does not hide all else.
const MOST_LOSS: f64 = 100.0;

/// The settings that the search ends on. It starts from the preset as changed by `given`, and
/// sees no run that is held out.
pub fn fit(
    generations: u32,
    given: &[String],
    recording: Option<&Recording>,
    runs: &[Recorded],
) -> Result<Vec<String>, Error> {
    let start = parameters(given)?;
    let settings = |logarithms: &DVector<f64>| -> Vec<String> {
        let own = start.iter().zip(logarithms).map(|((key, value), logarithm)| {
            // These two are a share and less than a right angle.
            let most = match key.as_str() {
                "ease" => 1.0,

                "fan" => 1.57,
                _ => f64::INFINITY,
            };
            format!(
                "model.walker.{key} = {:.3}",
                (value * libm::exp(*logarithm)).clamp(0.001, most)
            )
        });
        given
            .iter()
            .filter(|setting| !setting.starts_with("model.walker."))
            .cloned()
            .chain(own)
            .collect()
    };
    let runs = Vec::from_iter(runs.iter().filter(|run| !run.is_held_out));
    let mut calls = 0;
    let objective = |logarithms: &DVector<f64>| {
        // Those of one generation share a seed, so that chance does not rank them.
        let seed = FIRST_SEED + (calls / OFFSPRING) as u64;
        calls += 1;
        loss(Trial { settings: &settings(logarithms), seed }, recording, &runs).unwrap_or(f64::MAX)
    };
    let options =
        CMAESOptions::new(vec![0.0; start.len()], FIRST_SPREAD).population_size(OFFSPRING).seed(1);
    let mut search = options.build(objective).map_err(|error| refusal(format!("{error:?}")))?;
    for generation in 1..=generations {
        let is_over = search.next().is_some();
        let least = search.current_best_individual().map_or(f64::NAN, |best| best.value);
        let mean = settings(search.mean()).join(", ").replace("model.walker.", "");
        tell(format_args!("generation {generation}: least loss {least:.1}, around {mean}"));
        if is_over {
            break;
        }
    }
    Ok(settings(search.mean()))
}

/// The walker's keys with their values, as a scenario with these settings has them.
fn parameters(settings: &[String]) -> Result<Vec<(String, f64)>, Error> {
    let overrides = Vec::from_iter(settings.iter().map(String::as_str));
    let filled =
        ScenarioFile::parse("domain = 'plane'\ngroup.count = 0", "", &overrides)?.to_toml();
    let filled: toml::Table = filled.parse().map_err(refusal)?;
    let walker = filled["model"]["walker"].as_table().ok_or_else(|| {
        refusal("--fit searches the walker's parameters, and --set has turned the walker off; set only keys of model.walker")
    })?;
    Ok(walker.iter().filter_map(|(key, value)| Some((key.clone(), value.as_float()?))).collect())
}

fn loss(trial: Trial<'_>, recording: Option<&Recording>, runs: &[&Recorded]) -> Result<f64, Error> {
    let rows =
        targets::compare(trial.settings, trial.seed..trial.seed + 1, recording, Effort::Search)?;
    let comparisons = comparison::compare(runs, ("ddn", trial.seed), |run| trial.reenact(run))?;
    // The loss rises steeply as a row nears its limit.
    let of_row = |row: &Row| row.miss().powi(2) + 40.0 * (row.miss().abs() - 0.7).max(0.0).powi(2);
    let losses = rows.iter().map(of_row).chain(comparisons.iter().map(loss_of_run));
    Ok(losses.map(|loss| loss.min(MOST_LOSS)).sum())
}

/// Sizes stand for the median error, and sixth powers for the worst.
fn loss_of_run(run: &Comparison<'_>) -> f64 {
    let (flow, time) = (run.flow_error().abs(), run.time_error().abs());
    let too_close = (run.recorded.passage.closeness - run.simulated.closeness).max(0.0);
    let too_winding = (run.simulated.swerving - run.recorded.passage.swerving).max(0.0);
    (flow / FLOW_ERROR + time / TIME_ERROR) / 2.0
        + 2.0 * ((flow / WORST_ERROR).powi(6) + (time / WORST_ERROR).powi(6))
        + (too_close / CLOSENESS_ERROR).powi(4)
        + (too_winding / SWERVING_ERROR).powi(2)
}
