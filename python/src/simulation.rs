use std::time::Instant;

use ddn::Point;
use ddn::io::{changed_model, parse_shape};
use ddn::observe::Observables;
use ddn::run::{AnyScenario, Memory};
use ddn::vtp::{Agent, Destination, Start};
use numpy::PyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::calls::{PATIENCE, bad_input, file_error, guarded, long_call, pool};
use crate::runs::{Recording, recording_of};
use crate::source::Source;
use crate::values::{Rows, level_names, overrides, pairs, rows};

#[pyclass(module = "ddn._native")]
pub struct Simulation {
    inner: ddn::vtp::Simulation,
    memory: Memory,
    pool: rayon::ThreadPool,
    /// What there was to say of its file.
    remarks: Vec<String>,
}

impl Simulation {
    fn call<T: Send>(
        &mut self,
        py: Python<'_>,
        work: impl FnOnce(&mut ddn::vtp::Simulation, &mut Memory) -> PyResult<T> + Send,
    ) -> PyResult<T> {
        let Self { inner, memory, pool, .. } = self;
        py.detach(|| guarded(|| pool.install(|| work(inner, memory))))
    }

    /// A group's index, from that or its name.
    fn group(&self, group: &Bound<'_, PyAny>) -> PyResult<usize> {
        let name = group.extract::<String>().ok();
        let named = self
            .inner
            .scenario()
            .groups
            .iter()
            .position(|group| name.is_some() && group.name == name);
        named.or(group.extract().ok()).ok_or_else(|| {
            bad_input(format!(
                "there is no group {group:?}; give a group's name, or its number from 0"
            ))
        })
    }
}

#[pymethods]
impl Simulation {
    #[new]
    fn new(
        py: Python<'_>,
        source: Source,
        changes: &Bound<'_, PyDict>,
        threads: Option<isize>,
    ) -> PyResult<Self> {
        let changes = overrides(changes)?;
        let (inner, memory, remarks) = long_call(py, threads, move |_| {
            let AnyScenario::Crowd(file) = source.read(&changes)? else {
                return Err(bad_input("the scenario is not of a crowd; run it with ddn.run"));
            };
            let mut inner = file.start().map_err(file_error)?;
            let mut memory = Memory::new(&inner);
            memory.follow(&mut inner);
            let notes = file.plan().map_or(&[][..], |plan| plan.notes());
            Ok((inner, memory, [&file.warnings(), notes].concat()))
        })?;
        Ok(Self { inner, memory, pool: pool(threads)?, remarks })
    }

    /// With no count, to the end.
    fn step(&mut self, py: Python<'_>, count: Option<u64>) -> PyResult<()> {
        let last = count.map(|count| self.inner.steps().saturating_add(count));
        let goes_on = |simulation: &ddn::vtp::Simulation| {
            last.map_or_else(|| !simulation.is_finished(), |last| simulation.steps() < last)
        };
        while goes_on(&self.inner) {
            let started = Instant::now();
            self.call(py, |simulation, memory| {
                while goes_on(simulation) && started.elapsed() < PATIENCE {
                    simulation.step();
                    memory.follow(simulation);
                }
                Ok(())
            })?;
            py.check_signals()?;
        }
        Ok(())
    }

    fn vectors<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Rows<'py, f64>> {
        let vector = match name {
            "position" => Agent::position,
            "velocity" => Agent::velocity,
            _ => Agent::heading,
        };
        rows(py, pairs(self.inner.agents().iter().map(vector)))
    }

    fn ids<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        PyArray1::from_iter(py, self.inner.agents().iter().map(|agent| agent.id() as i64))
    }

    fn groups<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<i64>> {
        PyArray1::from_iter(py, self.inner.agents().iter().map(|agent| agent.group() as i64))
    }

    fn level_names(&self) -> Vec<String> {
        level_names(self.inner.scenario().space.domain())
    }

    fn levels<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<u32>> {
        PyArray1::from_iter(py, self.inner.agents().iter().map(|agent| agent.level() as u32))
    }

    fn heights<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        PyArray1::from_iter(py, self.inner.agents().iter().map(|it| self.inner.height_of(it)))
    }

    /// The steps, those who entered, and those who left.
    fn counts(&self) -> (u64, u64, u64) {
        (self.inner.steps(), self.inner.entered(), self.inner.exited())
    }

    fn time(&self) -> f64 {
        self.inner.time()
    }

    fn is_finished(&self) -> bool {
        self.inner.is_finished()
    }

    fn notes(&self) -> Vec<String> {
        [&self.remarks, self.inner.notes()].concat()
    }

    fn is_stalled(&self) -> bool {
        self.inner.is_stalled()
    }

    fn add_agent(
        &mut self,
        group: &Bound<'_, PyAny>,
        position: [f64; 2],
        level: usize,
        heading: Option<f64>,
    ) -> PyResult<u64> {
        let (group, mut start) = (self.group(group)?, Start::from(Point::from(position).on(level)));
        start.heading = heading;
        self.inner.add_agent(group, start).map_err(bad_input)
    }

    fn remove_agent(&mut self, id: i64) -> PyResult<()> {
        self.inner
            .remove_agent(id as u64)
            .map(drop)
            .ok_or_else(|| bad_input(format!("agent {id} is not inside; give one of `ids`")))
    }

    fn set_model(
        &mut self,
        py: Python<'_>,
        group: Option<&Bound<'_, PyAny>>,
        changes: &str,
    ) -> PyResult<()> {
        let (group, scenario) =
            (group.map(|group| self.group(group)).transpose()?, self.inner.scenario());
        let own = group.and_then(|group| scenario.groups.get(group)?.model.as_ref());
        let model = changed_model(own.unwrap_or(&scenario.model), changes).map_err(file_error)?;
        self.call(py, |simulation, _| simulation.set_model(group, model).map_err(bad_input))
    }

    fn set_door(&mut self, name: &str, is_open: bool) -> PyResult<()> {
        self.inner.set_door(name, is_open).map_err(bad_input)
    }

    fn set_exit(&mut self, py: Python<'_>, name: &str, is_open: bool) -> PyResult<()> {
        self.call(py, |simulation, _| simulation.set_exit(name, is_open).map_err(bad_input))
    }

    /// To an exit, or to a place in WKT on a level, or else onward.
    fn send(
        &mut self,
        py: Python<'_>,
        id: i64,
        exit: Option<String>,
        place: Option<(String, usize)>,
    ) -> PyResult<()> {
        let id = u64::try_from(id)
            .map_err(|_| bad_input(format!("agent {id} is not inside; give one of `ids`")))?;
        let destination = match (exit, place) {
            (Some(name), _) => Destination::Exit(name),
            (_, Some((text, level))) => {
                Destination::Place(parse_shape(&text).map_err(file_error)?.on(level))
            }
            _ => Destination::Onward,
        };
        self.call(py, |simulation, _| simulation.send(id, destination).map_err(bad_input))
    }

    fn observe<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        dict_of(py, &self.call(py, |simulation, _| Ok(simulation.observe()))?)
    }

    fn recording<'py>(&self, py: Python<'py>) -> PyResult<Recording<'py>> {
        recording_of(
            py,
            self.inner.scenario(),
            self.memory.keys.clone(),
            self.memory.positions.clone(),
            self.memory.levels.clone(),
        )
    }

    fn replay(&mut self, py: Python<'_>) -> PyResult<String> {
        crate::runs::check_recorded(self.inner.scenario())?;
        self.call(py, |simulation, memory| Ok(memory.replay(simulation)))
    }
}

pub fn dict_of<'py>(py: Python<'py>, frame: &Observables) -> PyResult<Bound<'py, PyDict>> {
    let dict = PyDict::new(py);
    ddn::observe::COLUMNS.iter().try_for_each(|(name, value)| dict.set_item(name, value(frame)))?;
    dict.set_item("agents", frame.agents)?;
    dict.set_item(
        "polarization_by_group",
        std::collections::BTreeMap::from_iter(frame.polarization_by_group.iter().copied()),
    )?;
    dict.set_item("lanes", &frame.lanes).map(|()| dict)
}
