use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use ddn::io::{Error, ReadOptions};
use ddn::sweep::{Outcome, Results, Shard, Store};
use pyo3::prelude::*;

use crate::calls::{bad_input, file_error, long_call};

/// A sweep with the outcomes it has so far, in a folder or else in memory.
#[pyclass(frozen, module = "ddn._native")]
pub struct Sweep(Mutex<Option<Arc<Progress>>>);

struct Progress {
    sweep: ddn::sweep::Sweep,
    store: Option<Store>,
    outcomes: Mutex<BTreeMap<usize, Outcome>>,
}

impl Progress {
    fn missing(&self) -> PyResult<Vec<usize>> {
        self.store
            .as_ref()
            .map_or(Ok((0..self.sweep.len()).collect()), |store| store.missing(&self.sweep))
            .map_err(file_error)
    }

    fn add(&self, run: usize, outcome: Outcome) -> Result<(), Error> {
        match &self.store {
            Some(store) => store.add(run, outcome),
            None => self
                .outcomes
                .lock()
                .map(|mut outcomes| _ = outcomes.insert(run, outcome))
                .map_err(ddn::cli::experiment::refusal),
        }
    }
}

impl Sweep {
    fn progress(&self) -> PyResult<Arc<Progress>> {
        self.0
            .lock()
            .ok()
            .and_then(|open| open.clone())
            .ok_or_else(|| bad_input("the sweep is closed"))
    }
}

#[pymethods]
impl Sweep {
    /// From the file at `path`, or else from `text`.
    #[new]
    fn new(
        py: Python<'_>,
        path: Option<PathBuf>,
        text: String,
        folder: Option<PathBuf>,
        force: bool,
    ) -> PyResult<Self> {
        let progress = long_call(py, None, move |_| {
            let sweep = match path {
                Some(path) => ddn::sweep::Sweep::read(&path, &ReadOptions::default()),
                None => ddn::sweep::Sweep::parse(&text, None, Path::new("")),
            };
            let mut sweep = sweep.map_err(file_error)?;
            folder.iter().filter(|_| !force).for_each(|folder| sweep.keep_to_format_of(folder));
            let store = folder
                .map(|folder| Store::open(&sweep, &folder, Shard::WHOLE, force))
                .transpose()
                .map_err(file_error)?;
            Ok(Progress { sweep, store, outcomes: Mutex::default() })
        })?;
        Ok(Self(Mutex::new(Some(progress.into()))))
    }

    fn missing(&self) -> PyResult<Vec<usize>> {
        self.progress()?.missing()
    }

    fn tail(&self) -> PyResult<f64> {
        Ok(self.progress()?.sweep.tail())
    }

    /// None if the run is invalid; that is then its outcome.
    fn job(&self, py: Python<'_>, run: usize) -> PyResult<Option<String>> {
        let progress = self.progress()?;
        long_call(py, Some(1), move |_| match progress.sweep.job(run) {
            Ok(job) => Ok(Some(job)),
            Err(problem) => {
                progress.add(run, Outcome::Error(problem)).map(|()| None).map_err(file_error)
            }
        })
    }

    /// Takes what `measure` returned.
    fn add(&self, run: usize, outcome: &str) -> PyResult<()> {
        self.progress()?
            .add(run, serde_json::from_str(outcome).map_err(bad_input)?)
            .map_err(file_error)
    }

    fn run_here(&self, py: Python<'_>, threads: Option<isize>) -> PyResult<()> {
        let progress = self.progress()?;
        long_call(py, threads, move |stop| {
            progress
                .sweep
                .run(&progress.missing()?, stop, |run, outcome| progress.add(run, outcome))
                .map_err(file_error)
        })
    }

    /// The header and the rows of `results.csv`.
    fn finish(&self, py: Python<'_>) -> PyResult<Vec<Vec<String>>> {
        let progress = self.progress()?;
        long_call(py, Some(1), move |_| {
            let Progress { sweep, store, outcomes } = &*progress;
            let results = match store {
                Some(store) => store.finish(sweep).map_err(file_error)?,
                None => Results { sweep, outcomes: outcomes.lock().map_err(bad_input)?.clone() },
            };
            Ok(results.rows().collect())
        })
    }

    /// Lets go of the folder, even while a traceback holds on to this object.
    fn close(&self) {
        self.0.lock().into_iter().for_each(|mut open| *open = None);
    }
}

/// One job's outcome, as JSON.
#[pyfunction]
pub fn measure(py: Python<'_>, job: String, tail: f64) -> PyResult<String> {
    long_call(py, Some(1), move |stop| {
        serde_json::to_string(&ddn::sweep::measure(&job, tail, stop)).map_err(bad_input)
    })
}
