//! A group's `waypoints`, and times that are drawn at random.

use toml::Value;

use super::document::{Section, as_number, as_numbers};
use super::files::Files;
use super::vocabulary::STAGE_KEYS;
use super::write::{Writer, table};
use crate::crowd::Group;
use crate::io::Error;
use crate::journey::{Stage, Task, Timing};

const TIMINGS: &str = "a time, [least, most], or one of { normal = [mean, sd] }, { lognormal = [mean, sd] }, \
    { exponential = mean } and { triangular = [least, likeliest, most] }";

impl Section<'_> {
    pub(super) fn timing(&self, key: &str) -> Result<Option<Timing>, Error> {
        self.value(key, TIMINGS, |value| {
            let (name, numbers) = match value {
                Value::Table(named) if named.len() == 1 => {
                    named.iter().next().map(|(name, it)| (&name[..], it))?
                }
                _ => ("uniform", value),
            };
            match (name, &as_numbers(numbers).or(as_number(numbers).map(|only| vec![only]))?[..]) {
                ("uniform", &[time]) if !numbers.is_array() => Some(time.into()),
                ("uniform", &[least, most]) => Some(Timing::Uniform([least, most])),
                ("normal", &[mean, sd]) => Some(Timing::Normal([mean, sd])),
                ("lognormal", &[mean, sd]) => Some(Timing::LogNormal([mean, sd])),
                ("exponential", &[mean]) => Some(Timing::Exponential(mean)),
                ("triangular", &[least, likeliest, most]) => {
                    Some(Timing::Triangular([least, likeliest, most]))
                }
                _ => None,
            }
        })
    }
}

pub(crate) fn timing_value(timing: Timing) -> Value {
    let named = |name: &str, numbers: Value| table([(name, Some(numbers))]).into();
    match timing {
        Timing::Uniform(range) => range.to_vec().into(),
        Timing::Normal(pair) => named("normal", pair.to_vec().into()),
        Timing::LogNormal(pair) => named("lognormal", pair.to_vec().into()),
        Timing::Exponential(mean) => named("exponential", mean.into()),
        Timing::Triangular(times) => named("triangular", times.to_vec().into()),
    }
}

impl Files<'_> {
    /// A list with any table in it gives stages, and any other value plain waypoints.
    pub(super) fn waypoints(
        &mut self,
        section: &Section<'_>,
        group: &mut Group,
    ) -> Result<(), Error> {
        let items = section.get("waypoints").and_then(Value::as_array);
        let Some(items) = items.filter(|items| items.iter().any(Value::is_table)) else {
            let waypoints = self.shapes(section, "waypoints")?.into_iter();
            group.waypoints = waypoints.map(|(_, shape)| shape).collect();
            return Ok(());
        };
        for (index, item) in items.iter().enumerate() {
            group.stages.push(match item {
                Value::String(text) => {
                    Stage::new([self.shape_from(section, "waypoints", text)?], Task::Visit)
                }
                Value::Table(table) => self.stage(&section.item("waypoints", index, table))?,
                _ => {
                    return Err(section
                        .wrong("waypoints", "a list of geometries, and of tables with an `at`"));
                }
            });
        }
        Ok(())
    }

    fn stage(&mut self, section: &Section<'_>) -> Result<Stage, Error> {
        section.allow_only(STAGE_KEYS)?;
        let at = Vec::from_iter(self.shapes(section, "at")?.into_iter().map(|(_, shape)| shape));
        if at.is_empty() {
            return Err(section.wrong("at", "a geometry, or a list of them to choose from"));
        }
        let tasks = [
            ("serve", section.timing("serve")?.map(Task::Serve)),
            ("wait", section.timing("wait")?.map(Task::Wait)),
            ("until", section.number("until")?.map(Task::Until)),
        ];
        let mut given = tasks.into_iter().filter_map(|(key, task)| Some((key, task?)));
        let (first, task) = given.next().unwrap_or(("at", Task::Visit));
        if let Some((key, _)) = given.next() {
            return Err(section
                .error(key, format!("is given beside `{first}`; make it a stage of its own")));
        }
        Ok(Stage { name: section.text("name")?.map(str::to_owned), at, task })
    }
}

impl Writer {
    pub(super) fn waypoints(&self, group: &Group) -> Value {
        let stage = |stage: &Stage| {
            let task = match stage.task {
                Task::Visit => ("serve", None),
                Task::Serve(timing) => ("serve", Some(timing_value(timing))),
                Task::Wait(timing) => ("wait", Some(timing_value(timing))),
                Task::Until(time) => ("until", Some(time.into())),
            };
            let name = stage.name.clone().map(Value::from);
            Value::Table(table([("name", name), ("at", Some(self.shapes(&stage.at))), task]))
        };
        let visits = group.waypoints.iter().map(|shape| self.shape(shape));
        Value::Array(visits.chain(group.stages.iter().map(stage)).collect())
    }
}
