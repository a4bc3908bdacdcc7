//! Repeating scenarios over seeds, and the report on them.
//!
//! A [`Study`] turns each run into a job that needs no file, so it can be sent anywhere. [`measure`]
//! turns a job into an [`Outcome`], and a [`Store`] keeps those and writes the report.

mod findings;
mod outcome;
mod report;
mod spots;
mod statistics;
mod store;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::crowd::{Output, Scenario};
use crate::io::scenario::to_table;
use crate::io::{Error, ScenarioFile};
use crate::run::{AnyScenario, fingerprint};
use crate::sweep::side_by_side;

pub use outcome::{Outcome, measure};
pub use store::{Progress, Store};

const MOST_RUNS: usize = 100_000;
/// More than this do not fit side by side on a page.
const MOST_SCENARIOS: usize = 8;

pub struct Study {
    cases: Vec<Case>,
    runs: usize,
}

/// One of the scenarios.
struct Case {
    name: String,
    scenario: Scenario,
    /// Differs between scenarios that may run differently from the same seed.
    fingerprint: u64,
    /// What was guessed, put right or found odd in it.
    remarks: Vec<String>,
    inputs: Vec<PathBuf>,
}

impl Case {
    fn new(name: String, any: &AnyScenario) -> Result<Self, Error> {
        let refuse = |problem: &str| Error::new(format!("{name}: {problem}"));
        let AnyScenario::Crowd(file) = any else {
            return Err(refuse(
                "is not a crowd, and so has no evacuation; repeat it with `ddn sweep`",
            ));
        };
        let file: &ScenarioFile = file;
        let scenario = file.scenario();
        if scenario.space.domain().is_none() || scenario.groups.iter().all(|it| it.exits.is_empty())
        {
            return Err(refuse(
                "has no walls or no exit, and so no evacuation; repeat it with `ddn sweep`",
            ));
        }
        // What would fail in every run is said once, with its line.
        file.start()?;
        let output = Output { every: 0, ..Output::USUAL };
        let scenario = Scenario { output, ..scenario.clone() };
        Ok(Self {
            fingerprint: fingerprint(
                &to_table(&Scenario { seed: 0, ..scenario.clone() }).to_string(),
            ),
            remarks: [any.warnings(false), any.notes()].concat(),
            inputs: any.inputs().to_vec(),
            name,
            scenario,
        })
    }
}

impl Study {
    /// So many runs of each scenario, with the seeds from its own on. One with no path is named by
    /// its number.
    pub fn new(scenarios: &[(Option<&Path>, AnyScenario)], runs: usize) -> Result<Self, Error> {
        if !(1..=MOST_RUNS).contains(&runs) {
            return Err(Error::new(format!("{runs} runs were asked for; give 1 to {MOST_RUNS}")));
        }
        if !(1..=MOST_SCENARIOS).contains(&scenarios.len()) {
            let count = scenarios.len();
            return Err(Error::new(format!(
                "{count} scenarios were given; give 1 to {MOST_SCENARIOS}"
            )));
        }
        let stem = |path: Option<&Path>| Some(path?.file_stem()?.to_string_lossy().into_owned());
        let cases = (1..).zip(scenarios).map(|(number, (path, scenario))| {
            let is_shared =
                scenarios.iter().filter(|other| stem(other.0) == stem(*path)).count() > 1;
            let name = match stem(*path) {
                Some(stem) if !is_shared => stem,
                stem => format!("{} {number}", stem.as_deref().unwrap_or("scenario")),
            };
            Case::new(name, scenario)
        });
        Ok(Self { cases: cases.collect::<Result<_, _>>()?, runs })
    }

    /// The number of runs of all scenarios. They take turns, so that a study that is stopped has
    /// about as many of each.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.runs * self.cases.len()
    }

    /// Each with its scenario's name.
    pub fn remarks(&self) -> impl Iterator<Item = String> {
        self.cases
            .iter()
            .flat_map(|case| case.remarks.iter().map(|it| format!("{}: {it}", case.name)))
    }

    /// The scenario and the seed of a run.
    fn run_of(&self, run: usize) -> (&Case, u64) {
        let case = &self.cases[run % self.cases.len()];
        (case, case.scenario.seed.wrapping_add((run / self.cases.len()) as u64) & (u64::MAX >> 1))
    }

    /// A run's scenario as text that needs no file.
    pub fn job(&self, run: usize) -> String {
        let (case, seed) = self.run_of(run);
        to_table(&Scenario { seed, ..case.scenario.clone() }).to_string()
    }

    /// Does these runs on all threads, and reports each as it ends.
    pub fn run(
        &self,
        runs: &[usize],
        stop: &AtomicBool,
        report: impl Fn(usize, Outcome) -> Result<(), Error> + Sync,
    ) -> Result<(), Error> {
        side_by_side(runs, |&run| {
            let outcome = (!stop.load(Relaxed)).then(|| measure(&self.job(run), stop)).flatten();
            outcome.map_or(Ok(()), |outcome| report(run, outcome))
        })
        .map(drop)
    }
}
