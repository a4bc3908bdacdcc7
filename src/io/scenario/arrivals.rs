//! A group's `arrivals`: a table in a file of its own, or a list in the scenario.

use std::path::{Path, PathBuf};

use toml::Value;

use super::document::as_numbers;
use crate::crowd::Scenario;
use crate::geometry::Point;
use crate::io::table::{Column, Table};
use crate::io::{Error, ReadOptions, text};
use crate::journey::Arrival;

const TIME: usize = 0;
const X: usize = 1;
const Y: usize = 2;
const SPEED: usize = 3;
const COLUMNS: [Column; 4] = [
    Column::number(&["time", "t"], true),
    Column::X,
    Column::Y,
    Column::number(&["speed", "v"], false),
];

/// Where each arrival was read from.
#[derive(Clone, Debug)]
pub(super) struct ArrivalFile {
    path: PathBuf,
    lines: Vec<usize>,
}

impl ArrivalFile {
    pub(super) fn read(path: &Path, options: &ReadOptions) -> Result<(Self, Vec<Arrival>), Error> {
        let text = text::read(path, text::TABLE_BYTES, options)?;
        let (lines, arrivals) = parse(&text, options).map_err(|error| error.in_file(path))?;
        Ok((Self { path: path.to_owned(), lines }, arrivals))
    }

    pub(super) fn error_at(&self, index: usize, problem: &str) -> Error {
        Error::on_line(self.lines[index], problem).in_file(&self.path)
    }
}

fn parse(text: &str, options: &ReadOptions) -> Result<(Vec<usize>, Vec<Arrival>), Error> {
    // With no header, three or four numbers could be in any order.
    let table = Table::new(text, &COLUMNS, |_| None, options)?;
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
        let mut arrival = Arrival::new(time * row.number(TIME)?, position);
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

/// From a list of [time, x, y] or [time, x, y, speed].
pub(super) fn from_list(list: &Value) -> Option<Vec<Arrival>> {
    let arrival = |item: &Value| match as_numbers(item)?[..] {
        [time, x, y] => Some(Arrival::new(time, [x, y])),
        [time, x, y, speed] => Some(Arrival { speed: Some(speed), ..Arrival::new(time, [x, y]) }),
        _ => None,
    };
    list.as_array()?.iter().map(arrival).collect()
}

pub(super) fn to_list(arrivals: &[Arrival]) -> Value {
    let item = |&Arrival { time, position, speed }: &Arrival| {
        Vec::from_iter([time, position.x, position.y].into_iter().chain(speed))
    };
    Vec::from_iter(arrivals.iter().map(item)).into()
}
