//! Searches all of the walker's parameters, on their logarithms.
//!
//! One seed's loss is too noisy to rank nearby parameters by. So each round measures how every error
//! changes with every parameter, and CMA-ES then minimises the loss that follows from those slopes.
//! Of that move it makes as much as really lowers the loss.

use cmaes::{CMAESOptions, DVector};
use ddn::cli::experiment::refusal;
use ddn::cli::tell;
use ddn::io::{Error, ScenarioFile};
use ddn::sweep::side_by_side;

use crate::loss::Evidence;
use crate::response::{Response, TRIALS, sign};
use crate::scenes::Trial;

/// A trial changes each parameter by about this share. The search counts in such steps.
const STEP: f64 = 0.08;
/// The loss of moving a parameter by one step in one round. The slopes hold only nearby.
const RELUCTANCE: f64 = 1.5;
/// The shares of a move that are tried.
const SHARES: [f64; 2] = [0.5, 1.0];
/// A loss that decides anything is the mean over this many seeds.
const SEEDS: u64 = 8;
/// Seeds from here on are the fit's own, so none that is reported was fitted to.
const FIRST_SEED: u64 = 1000;

/// The settings that the search ends on. It starts from the preset as changed by `given`.
pub fn fit(rounds: usize, given: &[String], evidence: &Evidence<'_>) -> Result<Vec<String>, Error> {
    let start = parameters(given)?;
    let errors_at = |steps: &DVector<f64>, seed: u64| {
        evidence.errors(Trial { settings: &settings(given, &start, steps), seed })
    };
    let seeds = Vec::from_iter(FIRST_SEED..FIRST_SEED + SEEDS);
    let measure = |steps: DVector<f64>| -> Result<Candidate, Error> {
        let errors = side_by_side(&seeds, |&seed| errors_at(&steps, seed))?;
        let loss = errors.iter().map(|errors| evidence.loss(errors)).sum::<f64>() / SEEDS as f64;
        Ok(Candidate { steps, errors, loss })
    };
    let mut best = measure(DVector::zeros(start.len()))?;
    let mut responses = vec![Response::new(start.len()); best.errors[0].len()];
    for round in 0..rounds {
        let trials = side_by_side(&Vec::from_iter(0..TRIALS), |&trial| {
            let change = DVector::from_fn(start.len(), |key, _| sign(round, trial, key));
            errors_at(&(&best.steps + change), FIRST_SEED + SEEDS + (round * TRIALS + trial) as u64)
        })?;
        for (index, response) in responses.iter_mut().enumerate() {
            response.add_round(&Vec::from_iter(trials.iter().map(|errors| errors[index])));
        }
        let (change, before) = (best_change(evidence, &best.errors, &responses)?, best.loss);
        for steps in SHARES.map(|share| &best.steps + &change * share) {
            let candidate = measure(steps)?;
            best = if candidate.loss < best.loss { candidate } else { best };
        }
        let values = settings(given, &start, &best.steps).join(", ").replace("model.walker.", "");
        tell(format_args!(
            "round {}: loss from {before:.1} to {:.1}, at {values}",
            round + 1,
            best.loss
        ));
    }
    Ok(settings(given, &start, &best.steps))
}

/// Parameters, with the errors of each seed and their mean loss.
struct Candidate {
    steps: DVector<f64>,
    errors: Vec<Vec<f64>>,
    loss: f64,
}

/// The steps that the slopes promise most of.
fn best_change(
    evidence: &Evidence<'_>,
    by_seed: &[Vec<f64>],
    responses: &[Response],
) -> Result<DVector<f64>, Error> {
    let slopes = Vec::from_iter(responses.iter().map(|it| DVector::from_vec(it.slopes())));
    // The mean over seeds keeps an error that scatters further from its limit.
    let expected_loss = |change: &DVector<f64>| {
        let shifts = Vec::from_iter(slopes.iter().map(|slopes| slopes.dot(change)));
        let losses = by_seed.iter().map(|errors| {
            evidence.loss(&Vec::from_iter(errors.iter().zip(&shifts).map(|(error, by)| error + by)))
        });
        losses.sum::<f64>() / by_seed.len() as f64 + RELUCTANCE * change.norm_squared()
    };
    let options = CMAESOptions::new(vec![0.0; slopes[0].len()], 0.5).max_generations(2000).seed(1);
    let mut search = options.build(expected_loss).map_err(|error| refusal(format!("{error:?}")))?;
    Ok(search.run().final_mean)
}

/// What was `given`, with each parameter so many `steps` from its `start`.
fn settings(given: &[String], start: &[(String, f64)], steps: &DVector<f64>) -> Vec<String> {
    let own = start.iter().zip(steps).map(|((key, value), steps)| {
        // These two are a share and less than a right angle.
        let most = match key.as_str() {
            "ease" => 1.0,
            "fan" => 1.57,
            _ => f64::INFINITY,
        };
        let value = (value * libm::exp(STEP * steps)).clamp(0.001, most);
        format!("model.walker.{key} = {value:.2e}")
    });
    let others = given.iter().filter(|setting| !setting.starts_with("model.walker."));
    others.cloned().chain(own).collect()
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
