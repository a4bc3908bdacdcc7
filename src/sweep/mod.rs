//! Running a scenario over a grid of values and seeds.
//!
//! A [`Sweep`] turns each run into a job that needs no file, so it can be sent anywhere. [`measure`]
//! turns a job into an [`Outcome`], and a [`Store`] keeps those.

mod ledger;
mod plan;
mod plots;
mod results;
mod store;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use serde::{Deserialize, Serialize};

use crate::io::Error;
use crate::run::AnyScenario;

pub(crate) use ledger::Ledger;
pub use plan::{Shard, Sweep};
pub use results::Results;
pub use store::Store;

/// What one run gave.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    /// Each column's name and cell. They are text, since JSON has no infinity.
    Values(Vec<(String, String)>),
    Error(String),
}

/// Runs a job, and averages its observables over the last `tail` of it. None if it was stopped.
pub fn measure(job: &str, tail: f64, stop: &AtomicBool) -> Option<Outcome> {
    let scenario = AnyScenario::parse(job, "", &[]).map_err(|error| error.message().to_owned());
    let values = scenario.and_then(|scenario| scenario.measure(tail, stop));
    let cell = |value: f64| if value.is_nan() { String::new() } else { value.to_string() };
    let outcome = values.map_or_else(Outcome::Error, |values| {
        Outcome::Values(values.into_iter().map(|(name, value)| (name, cell(value))).collect())
    });
    (!stop.load(Relaxed)).then_some(outcome)
}

impl Sweep {
    /// Does these runs on all threads, and reports each as it ends.
    pub fn run(
        &self,
        runs: &[usize],
        stop: &AtomicBool,
        report: impl Fn(usize, Outcome) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        side_by_side(runs, |&run| {
            let outcome = match self.job(run) {
                _ if stop.load(Relaxed) => None,
                Ok(job) => measure(&job, self.tail(), stop),
                Err(problem) => Some(Outcome::Error(problem)),
            };
            outcome.map_or(Ok(()), |outcome| report(run, outcome))
        })
        .map(drop)
    }
}

/// Maps long tasks on all threads, up to the first error. Each worker has a pool of its own: in a
/// shared one, a run that waits for its agents would start another run inside itself.
pub fn side_by_side<T: Sync, R: Send>(
    tasks: &[T],
    map: impl Fn(&T) -> Result<R, Error> + Sync,
) -> Result<Vec<R>, Error> {
    let (threads, next) = (rayon::current_num_threads(), AtomicUsize::new(0));
    let workers = threads.min(tasks.len());
    let work = || {
        let claims = std::iter::repeat_with(|| next.fetch_add(1, Relaxed));
        let claimed = claims.map_while(|index| Some((index, tasks.get(index)?)));
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads / workers).build();
        let results = pool.map_err(Error::new).and_then(|pool| {
            pool.install(|| claimed.map(|(index, task)| Ok((index, map(task)?))).collect())
        });
        results.inspect_err(|_| next.store(tasks.len(), Relaxed))
    };
    let shares: Result<Vec<Vec<(usize, R)>>, Error> = std::thread::scope(|scope| {
        let handles: Vec<_> = (0..workers).map(|_| scope.spawn(work)).collect();
        let ends = handles.into_iter().map(|handle| handle.join());
        ends.map(|end| end.unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
    });
    let mut results: Vec<_> = shares?.into_iter().flatten().collect();
    results.sort_by_key(|&(index, _)| index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}
