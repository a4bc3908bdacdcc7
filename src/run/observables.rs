use std::io::Write;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::crowd::{Scenario, Simulation};
use crate::io::{rounded, table};
use crate::observe::{COLUMNS, Column, Observables};
use crate::render::Series;
use crate::space::Space;

/// The columns of observables that apply to a crowd.
pub(crate) struct ObservablesTable {
    columns: Vec<Column>,
    /// The groups' names, if there are several.
    groups: Vec<String>,
}

impl ObservablesTable {
    pub(crate) fn new(space: &Space, groups: Vec<String>, with_lanes: bool) -> Self {
        let groups = if groups.len() > 1 { groups } else { Vec::new() };
        let applies = |(name, _): &&Column| match *name {
            "energy" => space.area().is_finite(),
            "group_polarization" | "interface" => !groups.is_empty(),
            "queuing" => with_lanes,
            _ => true,
        };
        Self { columns: COLUMNS.iter().filter(applies).copied().collect(), groups }
    }

    pub(crate) fn for_scenario(scenario: &Scenario) -> Self {
        Self::new(&scenario.space, scenario.group_names(), scenario.has_streams())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = String> {
        let by_group = self.groups.iter().map(|name| format!("polarization_{name}"));
        self.columns.iter().map(|(name, _)| (*name).to_owned()).chain(by_group)
    }

    /// What has no value is NaN.
    pub(crate) fn values(&self, frame: &Observables) -> impl Iterator<Item = f64> {
        let by_group = (0..self.groups.len() as u32).map(|wanted| {
            frame
                .polarization_by_group
                .iter()
                .find(|(group, _)| *group == wanted)
                .map(|&(_, value)| value)
        });
        self.columns
            .iter()
            .map(|(_, value)| value(frame))
            .chain(by_group)
            .map(|value| value.unwrap_or(f64::NAN))
    }

    pub(crate) fn header(&self) -> String {
        header(self.names())
    }

    pub(crate) fn write_row(
        &self,
        text: &mut Vec<u8>,
        frame: impl std::fmt::Display,
        time: f64,
        observables: &Observables,
    ) {
        write_row(text, frame, time, self.values(observables));
    }
}

pub(super) fn header(names: impl Iterator<Item = String>) -> String {
    names.fold("frame,time".to_owned(), |header, name| header + "," + &table::escape(&name)) + "\n"
}

pub(super) fn write_row(
    text: &mut Vec<u8>,
    frame: impl std::fmt::Display,
    time: f64,
    values: impl Iterator<Item = f64>,
) {
    let _ = write!(text, "{frame},{time}");
    for value in values {
        text.push(b',');
        if !value.is_nan() {
            let _ = write!(text, "{}", rounded(value));
        }
    }
    text.push(b'\n');
}

/// Runs to the end, or until stopped. `watch` sees the start and every step.
pub fn series_of(
    simulation: &mut Simulation,
    stop: &AtomicBool,
    mut watch: impl FnMut(&Simulation),
) -> Series {
    let table = ObservablesTable::for_scenario(simulation.scenario());
    let every = simulation.scenario().output.every;
    let mut series = Series { names: table.names().collect(), frames: Vec::new() };
    loop {
        watch(simulation);
        if every > 0 && simulation.steps().is_multiple_of(every) {
            let values = table.values(&simulation.observe()).collect();
            series.frames.push((simulation.time(), values));
        }
        if simulation.is_finished() || stop.load(Relaxed) {
            return series;
        }
        simulation.step();
    }
}
