use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use ddn::study::Store;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::calls::{bad_input, file_error, long_call};
use crate::source::Source;
use crate::values::overrides;

/// A study with its folder, until it is closed.
#[pyclass(frozen, module = "ddn._native")]
pub struct Study(Mutex<Option<Arc<Open>>>);

struct Open {
    study: ddn::study::Study,
    store: Store,
}

impl Study {
    fn open(&self) -> PyResult<Arc<Open>> {
        let open = self.0.lock().ok().and_then(|open| open.clone());
        open.ok_or_else(|| bad_input("the study is closed"))
    }
}

#[pymethods]
impl Study {
    #[new]
    fn new(
        py: Python<'_>,
        sources: Vec<Source>,
        changes: &Bound<'_, PyDict>,
        runs: usize,
        folder: PathBuf,
        force: bool,
    ) -> PyResult<Self> {
        let changes = overrides(changes)?;
        let open = long_call(py, None, move |_| {
            let scenarios =
                sources.iter().map(|source| Ok((source.path(), source.read(&changes)?)));
            let scenarios = scenarios.collect::<PyResult<Vec<_>>>()?;
            let study = ddn::study::Study::new(&scenarios, runs).map_err(file_error)?;
            Ok(Open { store: Store::open(&study, &folder, force).map_err(file_error)?, study })
        })?;
        Ok(Self(Mutex::new(Some(open.into()))))
    }

    fn remarks(&self) -> PyResult<Vec<String>> {
        Ok(self.open()?.study.remarks().collect())
    }

    fn missing(&self) -> PyResult<Vec<usize>> {
        let Open { study, store } = &*self.open()?;
        store.missing(study).map_err(file_error)
    }

    fn job(&self, run: usize) -> PyResult<String> {
        Ok(self.open()?.study.job(run))
    }

    /// Takes what `measure_for_study` returned.
    fn add(&self, run: usize, outcome: &str) -> PyResult<()> {
        let Open { study, store } = &*self.open()?;
        store.add(study, run, serde_json::from_str(outcome).map_err(bad_input)?).map_err(file_error)
    }

    fn run_here(&self, py: Python<'_>, threads: Option<isize>) -> PyResult<()> {
        let open = self.open()?;
        long_call(py, threads, move |stop| {
            let Open { study, store } = &*open;
            let missing = store.missing(study).map_err(file_error)?;
            let add = |run, outcome| store.add(study, run, outcome);
            study.run(&missing, stop, add).map_err(file_error)
        })
    }

    /// Writes the results, and returns the warnings.
    fn finish(&self, py: Python<'_>) -> PyResult<Vec<String>> {
        let open = self.open()?;
        long_call(py, None, move |_| {
            Ok(open.store.finish(&open.study).map_err(file_error)?.warnings)
        })
    }

    /// Lets go of the folder, even while a traceback holds on to this object.
    fn close(&self) {
        self.0.lock().into_iter().for_each(|mut open| *open = None);
    }
}

/// One job's outcome, as JSON.
#[pyfunction]
pub fn measure_for_study(py: Python<'_>, job: String) -> PyResult<String> {
    long_call(py, Some(1), move |stop| {
        serde_json::to_string(&ddn::study::measure(&job, stop)).map_err(bad_input)
    })
}
