//! The pictures of a run folder.

use std::collections::HashMap;
use std::path::Path;

use crate::crowd::{Agent, Scenario, Simulation};
use crate::geometry::{Point, Spot};
use crate::io::table::unescape;
use crate::io::{Error, rounded};
use crate::render::{Figure, Outflow, Panel, Series, Spread, Trails};

/// A curve is thinned to between this many points and twice as many.
const CURVE_POINTS: usize = 1000;

pub(super) fn paths(simulation: &Simulation, trails: Option<&Trails>) -> Figure {
    let (entered, (who, time)) = (simulation.entered(), who_and_when(simulation));
    let title = match trails.map(|trails| trails.paths().len() as u64) {
        Some(shown) if shown < entered => format!("Paths of {shown} of {entered} {who}, to {time}"),
        Some(_) => format!("Paths of {entered} {who}, to {time}"),
        None => format!("The {who} at {time}"),
    };
    let spread = Spread::of_space(&simulation.scenario().space);
    let paths = trails.into_iter().flat_map(Trails::paths).map(|(id, group, path)| {
        let path =
            Vec::from_iter(path.iter().copied().chain(simulation.agent(id).map(Agent::spot)));
        let on_map = |spots: &[Spot]| Vec::from_iter(spots.iter().map(|&spot| spread.at(spot)));
        let pieces = Vec::from_iter(path.chunk_by(|a, b| a.level == b.level).map(on_map));
        // A point that is nowhere breaks the line where the level changes.
        (group, pieces.join(&Point::new(f64::NAN, f64::NAN)))
    });
    Figure::single(Panel::crowd(&title, simulation, &paths.collect::<Vec<_>>()))
}

/// None if there is no lane.
pub(super) fn lanes(simulation: &mut Simulation) -> Option<Figure> {
    let frame = simulation.scenario().has_streams().then(|| simulation.observe())?;
    let title = format!("Lanes at {}", who_and_when(simulation).1);
    (!frame.lanes.is_empty()).then(|| Figure::single(Panel::lanes(&title, simulation, &frame)))
}

fn who_and_when(simulation: &Simulation) -> (&'static str, String) {
    let time = rounded(simulation.time());
    match simulation.scenario().model.is_of_people() {
        true => ("people", format!("{time} s")),
        false => ("agents", format!("time {time}")),
    }
}

/// Visits the rows of one of the run's own tables, and returns its header.
pub(super) fn for_each_row(
    path: &Path,
    mut visit: impl FnMut(&csv::StringRecord),
) -> Result<Vec<String>, Error> {
    let damaged =
        |error: csv::Error| Error::new(format!("cannot read: {error}; run again")).in_file(path);
    let (mut reader, mut row) =
        (csv::Reader::from_path(path).map_err(damaged)?, csv::StringRecord::new());
    while reader.read_record(&mut row).map_err(damaged)? {
        visit(&row);
    }
    Ok(reader.headers().map_err(damaged)?.iter().map(str::to_owned).collect())
}

/// An even sample of a stream of any length.
pub(crate) struct Thinned<T> {
    pub(crate) kept: Vec<T>,
    stride: usize,
    seen: usize,
}

impl<T> Thinned<T> {
    pub(crate) fn new() -> Self {
        Self { kept: Vec::new(), stride: 1, seen: 0 }
    }

    pub(crate) fn offer(&mut self, item: impl FnOnce() -> T) {
        if self.kept.len() == 2 * CURVE_POINTS {
            self.kept = std::mem::take(&mut self.kept).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
        self.kept.extend(self.seen.is_multiple_of(self.stride).then(item));
        self.seen += 1;
    }
}

/// From the table of those who left.
pub(super) fn outflow_in(table: &Path, scenario: &Scenario) -> Result<Outflow, Error> {
    let mut by_names = HashMap::new();
    for group in 0..scenario.groups.len() {
        for (exit, name) in scenario.exit_names(group).enumerate() {
            by_names.entry([scenario.group_name(group), name]).or_insert((group, exit));
        }
    }
    let mut outflow = Outflow::new(scenario);
    for_each_row(table, |row| {
        let names = [1, 2].map(|column| unescape(row.get(column).unwrap_or("")).to_owned());
        let time = row.get(3).and_then(|time| time.parse().ok());
        if let Some((&(group, exit), time)) = by_names.get(&names).zip(time) {
            outflow.add(group, exit, time);
        }
    })?;
    Ok(outflow)
}

/// An even sample of a table of observables.
pub(super) fn series_in(table: &Path) -> Result<Series, Error> {
    let mut rows = Thinned::new();
    let names = for_each_row(table, |row| {
        let mut numbers = row.iter().skip(1).map(|cell| cell.parse().unwrap_or(f64::NAN));
        rows.offer(|| (numbers.next().unwrap_or(f64::NAN), numbers.collect()));
    })?;
    Ok(Series { names: names.into_iter().skip(2).collect(), frames: rows.kept })
}
