//! Trajectories in the archive's text format, and as CSV.

use std::collections::HashMap;

use super::{Row, Scales, Trajectory, check_row_count};
use crate::geometry::Point;
use crate::io::table::{self, Column, Table};
use crate::io::unit::Unit;
use crate::io::{Error, ReadOptions};

const COLUMNS: [Column; 6] = [
    Column::text(&["id", "persid", "personid", "pedestrianid", "agentid", "person", "agent"], true),
    Column::X,
    Column::Y,
    Column::number(&["frame", "fr", "frameid"], false),
    Column::number(&["time", "t"], false),
    Column::text(&["group"], false),
];
const ID: usize = 0;
const X: usize = 1;
const Y: usize = 2;
const FRAME: usize = 3;
const TIME: usize = 4;
const GROUP: usize = 5;
const MOST_GROUPS: usize = 1000;

pub(super) fn parse(
    text: &str,
    scales: &Scales,
    options: &ReadOptions,
) -> Result<Trajectory, Error> {
    let table = Table::new(text, &COLUMNS, guess_columns, options)?;
    let unit = scales.unit.as_deref().map(Unit::named).or_else(|| unit_in_header(&table));
    let frame_rate = scales
        .frame_rate
        .or_else(|| rate_in_header(table.preamble()))
        .filter(|_| table.has_column(FRAME));
    let has_times = frame_rate.is_some() || table.has_column(TIME);
    let (Some(unit), true) = (unit.clone().transpose()?, has_times) else {
        return Err(Error::new(match (unit, has_times) {
            _ if !table.has_column(FRAME) && !has_times => {
                "has no column `frame` or `time`; add one, or list the columns with --columns"
            }
            (None, false) => {
                "states no unit and no frame rate; give them, as in --unit cm --fps 16"
            }
            (None, true) => {
                "states no unit; give it, as in --unit m, or name the columns like `x [m]`"
            }
            _ => "states no frame rate; give it, as in --fps 25",
        }));
    };
    let per_second = match table.unit(TIME).filter(|_| frame_rate.is_none()) {
        None | Some("s" | "sec" | "seconds") => 1.0,
        Some("ms") => 1000.0,
        Some(other) => {
            return Err(Error::new(format!("has its time in `{other}`; give it in s or ms")));
        }
    };
    let count = text.bytes().filter(|&byte| byte == b'\n').count();
    check_row_count(count)?;
    let (mut rows, mut ids, mut groups) =
        (Vec::with_capacity(count + 1), Names::default(), Names::default());
    table.for_each_row(|row| {
        let moment = match frame_rate {
            Some(_) => row.whole_number(FRAME)? as f64,
            None => Some(row.number(TIME)? / per_second + 0.0)
                .filter(|time| time.is_finite())
                .ok_or_else(|| row.fault(TIME, "a finite number"))?,
        };
        let id = ids.number(row.text(ID).ok_or_else(|| row.fault(ID, "every row one"))?).into();
        let group = groups.number(row.text(GROUP).unwrap_or(""));
        if group as usize == MOST_GROUPS {
            return Err(
                row.fault(GROUP, &format!("at most {MOST_GROUPS} groups, or rename the column"))
            );
        }
        let position = unit.in_metres(Point::new(row.number(X)?, row.number(Y)?));
        rows.push(Row { moment, id, position, group, line: row.line as u32 });
        Ok(())
    })?;
    // Numbered in the order of their names, so that the order of the rows does not matter.
    let ((id_ranks, mut names), (group_ranks, groups)) = (ids.sorted(), groups.sorted());
    let numbers: Option<Vec<u64>> = names.iter().map(|name| as_whole(name)).collect();
    let numbers = numbers.filter(|numbers| numbers.is_sorted_by(|a, b| a < b));
    for row in &mut rows {
        let rank = id_ranks[row.id as usize];
        row.id = numbers.as_ref().map_or(rank.into(), |numbers| numbers[rank as usize]);
        row.group = group_ranks[row.group as usize];
    }
    names.retain(|_| numbers.is_none());
    Trajectory { frame_rate, names, groups, ..Trajectory::default() }.with_rows(rows)
}

/// A spreadsheet may have written 7 as `7.0`.
fn as_whole(name: &str) -> Option<u64> {
    let (whole, zeros) = name.split_once(['.', ',']).unwrap_or((name, ""));
    whole.parse().ok().filter(|_| zeros.bytes().all(|digit| digit == b'0') && zeros.len() != 3)
}

/// Numbers texts as they are met.
#[derive(Default)]
struct Names {
    numbers: HashMap<Box<str>, u32>,
    /// Rows often repeat the one before.
    last: Option<(String, u32)>,
}

impl Names {
    fn number(&mut self, name: &str) -> u32 {
        if let Some((_, number)) = self.last.as_ref().filter(|(last, _)| last == name) {
            return *number;
        }
        let known = self.numbers.get(name).copied();
        let number = known.unwrap_or(self.numbers.len() as u32);
        self.numbers.extend(known.is_none().then(|| (name.into(), number)));
        let last = self.last.get_or_insert_default();
        name.clone_into(&mut last.0);
        last.1 = number;
        number
    }

    /// For each number its name's rank, and the names in that order.
    fn sorted(self) -> (Vec<u32>, Vec<String>) {
        let mut entries: Vec<_> = self.numbers.into_iter().collect();
        entries.sort_by_cached_key(|(name, _)| (as_whole(name), name.clone()));
        let mut ranks = vec![0; entries.len()];
        (0..).zip(&entries).for_each(|(rank, &(_, number))| ranks[number as usize] = rank);
        (ranks, entries.iter().map(|(name, _)| table::unescape(name).to_owned()).collect())
    }
}

/// The archive's files without a header have id, frame, x, y and perhaps more.
fn guess_columns(rows: &[Vec<String>]) -> Option<&'static [&'static str]> {
    let fits =
        |row: &Vec<String>| row.len() >= 4 && row[..2].iter().all(|cell| as_whole(cell).is_some());
    fits(&rows[0]).then_some(&["id", "frame", "x", "y"])
}

fn words(preamble: &str) -> impl Iterator<Item = Vec<String>> {
    preamble.lines().map(|line| {
        let lower = line.to_lowercase().replace("fps", " fps ").replace("frame rate", "framerate");
        let parts = lower.split(|c: char| !(c.is_alphanumeric() || ".,-".contains(c)));
        parts
            .map(|word| word.trim_matches(['.', ',']).to_owned())
            .filter(|word| !word.is_empty())
            .collect()
    })
}

/// From a column like `x/cm`, or a comment like `X,Y,Z: the coordinates (in metres)`.
fn unit_in_header(table: &Table<'_>) -> Option<Result<Unit, Error>> {
    if let Some(name) = table.unit(X).or(table.unit(Y)) {
        let is_same = table.unit(Y).is_none_or(|other| other == name);
        return Some(if is_same {
            Unit::named(name)
        } else {
            Err(Error::new("has x and y in different units; convert one"))
        });
    }
    words(table.preamble()).find_map(|words| {
        let is_about_positions = words.iter().any(|word| {
            word.split(',')
                .any(|part| ["x", "coordinates", "positions", "unit", "units"].contains(&part))
        });
        let after_in = words.windows(2).filter(|pair| {
            is_about_positions && ["in", "unit", "units"].contains(&pair[0].as_str())
        });
        after_in
            .filter(|pair| pair[1] != "in")
            .map(|pair| Unit::named(&pair[1]))
            .find(Result::is_ok)
    })
}

/// From a comment like `framerate: 25 fps`, `fps = 25` or `25 fps`.
fn rate_in_header(preamble: &str) -> Option<f64> {
    words(preamble).find_map(|words| {
        let number =
            |word: &String| word.split(',').take(2).collect::<Vec<_>>().join(".").parse().ok();
        words.windows(2).find_map(|pair| match (pair[0].as_str(), pair[1].as_str()) {
            ("framerate" | "fps", _) => number(&pair[1]),
            (_, "fps") => number(&pair[0]),
            _ => None,
        })
    })
}
