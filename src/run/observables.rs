use std::io::Write;

use super::rounded;
use crate::io::table;
use crate::observe::{COLUMNS, Column, Observables};
use crate::vtp::{Scenario, Space};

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
        let groups = (0..scenario.groups.len()).map(|group| scenario.group_name(group));
        Self::new(&scenario.space, groups.collect(), scenario.has_streams())
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = String> {
        let by_group = self.groups.iter().map(|name| format!("polarization_{name}"));
        self.columns.iter().map(|(name, _)| (*name).to_owned()).chain(by_group)
    }

    pub(crate) fn values(&self, frame: &Observables) -> impl Iterator<Item = Option<f64>> {
        let by_group = (0..self.groups.len() as u32).map(|wanted| {
            frame
                .polarization_by_group
                .iter()
                .find(|(group, _)| *group == wanted)
                .map(|&(_, value)| value)
        });
        self.columns.iter().map(|(_, value)| value(frame)).chain(by_group)
    }

    pub(crate) fn header(&self) -> String {
        self.names()
            .fold("frame,time".to_owned(), |header, name| header + "," + &table::escape(&name))
            + "\n"
    }

    pub(crate) fn write_row(
        &self,
        text: &mut Vec<u8>,
        frame: u64,
        time: f64,
        observables: &Observables,
    ) {
        let _ = write!(text, "{frame},{time}");
        for value in self.values(observables) {
            text.push(b',');
            if let Some(value) = value {
                let _ = write!(text, "{}", rounded(value));
            }
        }
        text.push(b'\n');
    }
}
