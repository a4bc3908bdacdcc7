//! A group's `arrivals`: a table in a file of its own, or a list in the scenario.

use std::path::{Path, PathBuf};

use toml::Value;

use super::document::as_number;
use super::write::Writer;
use crate::crowd::Scenario;
use crate::geometry::Point;
use crate::io::points::{LEVEL, Levels, level_cell, level_named};
use crate::io::table::{Column, Table};
use crate::io::{Error, ReadOptions, text};
use crate::journey::Arrival;

const TIME: usize = 0;
const X: usize = 1;
const Y: usize = 2;
const SPEED: usize = 3;
const ON_LEVEL: usize = 4;
const COLUMNS: [Column; 5] = [
    Column::number(&["time", "t"], true),
    Column::X,
    Column::Y,
    Column::number(&["speed", "v"], false),
    LEVEL,
];

/// Where each arrival was read from.
#[derive(Clone, Debug)]
pub(super) struct ArrivalFile {
    path: PathBuf,
    lines: Vec<usize>,
}

impl ArrivalFile {
    pub(super) fn read(
        path: &Path,
        options: &ReadOptions,
        levels: Levels<'_>,
    ) -> Result<(Self, Vec<Arrival>), Error> {
        let text = text::read(path, text::TABLE_BYTES, options)?;
        let (lines, arrivals) =
            parse(&text, options, levels).map_err(|error| error.in_file(path))?;
        Ok((Self { path: path.to_owned(), lines }, arrivals))
    }

    pub(super) fn error_at(&self, index: usize, problem: &str) -> Error {
        Error::on_line(self.lines[index], problem).in_file(&self.path)
    }
}

fn parse(
    text: &str,
    options: &ReadOptions,
    levels: Levels<'_>,
) -> Result<(Vec<usize>, Vec<Arrival>), Error> {
    // With no header, three or four numbers could be in any order.
    let table = Table::new(
        text,
        &COLUMNS[..ON_LEVEL + usize::from(!levels.0.is_empty())],
        |_| None,
        options,
    )?;
    let [time, x, y, speed] = [TIME, X, Y, SPEED].map(|column| scale_of(&table, column));
    let (time, x, y, speed) = (time?, x?, y?, speed?);
    let (mut lines, mut arrivals) = (Vec::new(), Vec::new());
    table.for_each_row(|row| {
        if row.is_total() {
            return Ok(());
        }
        if arrivals.len() == Scenario::MAX_AGENTS {
            return Err(Error::new(format!(
                "has more than the limit of {} arrivals; split it",
                Scenario::MAX_AGENTS
            )));
        }
        let position = Point::new(x * row.number(X)?, y * row.number(Y)?);
        let name = if levels.0.is_empty() { None } else { level_cell(&table, row, ON_LEVEL)? };
        let level =
            level_named(name, levels).map_err(|problem| Error::on_line(row.line, problem))?;
        let mut arrival = Arrival::new(time * row.number(TIME)?, position.on(level));
        arrival.speed = row.optional_number(SPEED)?.map(|own| speed * own);
        if !(0.0..f64::INFINITY).contains(&arrival.time) {
            return Err(row.fault(TIME, "a time from 0"));
        }
        if arrival.speed.is_some_and(|speed| !(0.0..f64::INFINITY).contains(&speed)) {
            return Err(row.fault(SPEED, "a speed from 0"));
        }
        lines.push(row.line);
        arrivals.push(arrival);
        Ok(())
    })?;
    Ok((lines, arrivals))
}

/// What turns a column into metres and seconds, by the unit in its header.
fn scale_of(table: &Table<'_>, column: usize) -> Result<f64, Error> {
    let units: &[(&str, f64)] = match column {
        TIME => &[("s", 1.0), ("sec", 1.0), ("seconds", 1.0), ("ms", 1e-3), ("min", 60.0)],
        // A header's unit comes with its letters only.
        SPEED => &[("m/s", 1.0), ("ms", 1.0), ("mps", 1.0), ("kmh", 1.0 / 3.6)],
        _ => &[("m", 1.0), ("cm", 0.01), ("mm", 1e-3)],
    };
    let Some(unit) = table.unit(column) else { return Ok(1.0) };
    units.iter().find(|(name, _)| *name == unit).map(|&(_, scale)| scale).ok_or_else(|| {
        let (name, usual) = (COLUMNS[column].names[0], units[0].0);
        Error::new(format!("has `{name}` in the unit `{unit}`; give it in {usual}"))
    })
}

/// The numbers of a listed position or arrival, and its level.
pub(super) type Row<'a> = (&'a [Value], usize);

/// From rows of [time, x, y] or [time, x, y, speed].
pub(super) fn from_rows(rows: Vec<Row<'_>>) -> Option<Vec<Arrival>> {
    let arrival = |(numbers, level): Row<'_>| {
        let numbers: Vec<f64> = numbers.iter().map(as_number).collect::<Option<_>>()?;
        let (&[time, x, y], rest @ ([] | [_])) = numbers.split_first_chunk()? else { return None };
        Some(Arrival {
            speed: rest.first().copied(),
            ..Arrival::new(time, Point::new(x, y).on(level))
        })
    };
    rows.into_iter().map(arrival).collect()
}

impl Writer {
    pub(super) fn arrival(&self, &Arrival { time, position, level, speed }: &Arrival) -> Value {
        let numbers = [time, position.x, position.y].into_iter().chain(speed);
        self.row(numbers.map(Value::from), level)
    }
}
