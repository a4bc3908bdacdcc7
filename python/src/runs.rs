use std::path::PathBuf;
use std::sync::atomic::AtomicBool;

use ddn::io::trajectory::{frame_rate_of, walkable_area};
use ddn::run::{Run, recording_in};
use ddn::vtp::Scenario;
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::calls::{bad_input, file_error, long_call};
use crate::source::Source;
use crate::values::{Rows, level_names, overrides, pairs, rows};

/// Ids and frames, positions, the frame rate, the walkable area as polygons in WKT, and the levels.
pub type Recording<'py> = (Rows<'py, u64>, Rows<'py, f64>, f64, Option<String>, Levels<'py>);
/// Their names, and the index of each row's. Both are empty on one floor.
type Levels<'py> = (Vec<String>, Bound<'py, PyArray1<u32>>);

pub fn check_recorded(scenario: &Scenario) -> PyResult<()> {
    (scenario.output.every > 0)
        .then_some(())
        .ok_or_else(|| bad_input("no frames were recorded; set `output.every` to 1 or more"))
}

pub fn recording_of<'py>(
    py: Python<'py>,
    scenario: &Scenario,
    keys: Vec<[u64; 2]>,
    positions: Vec<[f64; 2]>,
    levels: Vec<u32>,
) -> PyResult<Recording<'py>> {
    check_recorded(scenario)?;
    let levels = (level_names(scenario.space.domain()), levels.into_pyarray(py));
    let (rate, area) = (frame_rate_of(scenario), walkable_area(scenario));
    Ok((rows(py, keys)?, rows(py, positions)?, rate, area, levels))
}

/// Returns the warnings.
fn complete(run: Run, stop: &AtomicBool) -> PyResult<Vec<String>> {
    let report = run.complete(Run::CHECKPOINT_SECONDS, stop, |_, _| {}).map_err(file_error)?;
    Ok(report.and_then(|(_, warning)| warning).into_iter().collect())
}

/// `warn` gets what there is to say before the first step.
#[pyfunction]
pub fn run(
    py: Python<'_>,
    source: Source,
    changes: &Bound<'_, PyDict>,
    folder: PathBuf,
    force: bool,
    threads: Option<isize>,
    warn: &Bound<'_, PyAny>,
) -> PyResult<Vec<String>> {
    let changes = overrides(changes)?;
    let (run, remarks) = long_call(py, threads, move |_| {
        let scenario = source.read(&changes)?;
        let run = Run::start(&scenario, &folder, force).map_err(file_error)?;
        Ok((run, [scenario.warnings(true), scenario.notes()].concat()))
    })?;
    warn.call1((remarks,))?;
    long_call(py, threads, move |stop| complete(run, stop))
}

#[pyfunction]
pub fn resume(py: Python<'_>, folder: PathBuf, threads: Option<isize>) -> PyResult<Vec<String>> {
    long_call(py, threads, move |stop| {
        Run::resume(&folder).map_err(file_error)?.map_or(Ok(Vec::new()), |run| complete(run, stop))
    })
}

#[pyfunction]
pub fn recording(py: Python<'_>, folder: PathBuf) -> PyResult<Recording<'_>> {
    let (scenario, keys, positions, levels) = long_call(py, Some(1), move |_| {
        let (scenario, trajectory) = recording_in(&folder).map_err(file_error)?;
        let (mut keys, mut positions, mut levels) = (Vec::new(), Vec::new(), Vec::new());
        let has_levels = !level_names(scenario.space.domain()).is_empty();
        let read = trajectory.for_each_frame(|frame| {
            keys.extend(frame.ids.iter().map(|&id| [id, frame.number]));
            positions.extend(pairs(frame.people.iter().map(|person| person.position)));
            levels.extend(frame.people.iter().filter(|_| has_levels).map(|it| it.level as u32));
            Ok(())
        });
        read.map(|()| (scenario, keys, positions, levels)).map_err(file_error)
    })?;
    recording_of(py, &scenario, keys, positions, levels)
}

#[pyfunction]
pub fn encounter(distance: f64, angle: f64) -> PyResult<f64> {
    ddn::companions::flocking::encounter(distance, angle)
        .ok_or_else(|| bad_input("give a distance from 0 to 1000, and an angle from 0 to π"))
}
