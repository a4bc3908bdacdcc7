//! Trajectories in the archive's text format, and as CSV.

use std::collections::HashMap;

use super::strides::{Strides, median};
use super::{Row, Scales, Trajectory, check_row_count, header};
use crate::geometry::Point;
use crate::io::table::{self, Column, Table};
use crate::io::unit::Unit;
use crate::io::words::counted;
use crate::io::{Error, ReadOptions};

const COLUMNS: [Column; 6] = [
    Column::text(&["id", "persid", "personid", "pedestrianid", "agentid", "person", "agent"], true),
    Column::X,
    Column::Y,
    Column::number(&["frame", "fr", "frameid"], false),
    Column::number(&["time", "t", "simtime"], false),
    Column::text(&["group"], false),
];
const ID: usize = 0;
const X: usize = 1;
const Y: usize = 2;
const FRAME: usize = 3;
const TIME: usize = 4;
const GROUP: usize = 5;
const MOST_GROUPS: usize = 1000;

/// The ETH and UCY sets are annotated every 0.4 s, which is every 6th or 10th frame.
const ANNOTATED_EVERY: f64 = 0.4;
const ANNOTATED_FRAMES: [f64; 2] = [6.0, 10.0];

pub(super) fn parse(
    text: &str,
    scales: &Scales,
    options: &ReadOptions,
) -> Result<Trajectory, Error> {
    check_row_count(text.bytes().filter(|&byte| byte == b'\n').count())?;
    let table = Table::new(text, &COLUMNS, guess_columns, options)?;
    let (mut scales, mut notes) = (scales.clone(), Vec::new());
    let Some((names, strides)) = order_with_frames_first(&table, &scales)? else {
        return read(&table, &scales);
    };
    notes.push(format!(
        "took the columns to be {}, as in the ETH and UCY sets; change that with --columns",
        names.join(",")
    ));
    let is_stated =
        header::frame_rate(table.preamble())?.is_some() || header::unit(table.preamble()).is_some();
    let frames =
        median(&strides.durations).filter(|it| ANNOTATED_FRAMES.contains(it) && !is_stated);
    if let Some(frames) = frames.filter(|_| scales.frame_rate.is_none()) {
        let rate = *scales.frame_rate.insert(frames / ANNOTATED_EVERY);
        notes.push(format!("took {rate} frames a second, for a row every {ANNOTATED_EVERY} s; change that with --fps"));
    }
    if frames.is_some() && scales.unit.is_none() {
        scales.unit = Some("m".to_owned());
        notes.push("took the unit to be metres; change that with --unit".to_owned());
    }
    let columns = Some(names.iter().map(|&name| name.to_owned()).collect());
    let table =
        Table::new(text, &COLUMNS, guess_columns, &ReadOptions { columns, ..options.clone() })?;
    let mut trajectory = read(&table, &scales)?;
    trajectory.notes.splice(..0, notes);
    Ok(trajectory)
}

type Order = &'static [&'static str];

/// For a table with no header: its columns, if people move far less with the frame taken first
/// than with the id; and how they then move.
fn order_with_frames_first(
    table: &Table<'_>,
    scales: &Scales,
) -> Result<Option<(Order, Strides)>, Error> {
    const SAMPLE: usize = 500_000;
    if !table.is_guessed() {
        return Ok(None);
    }
    let (mut rows, mut is_flat) = (Vec::new(), true);
    table.for_each_row(|row| {
        let numbers =
            (rows.len() < SAMPLE).then(|| [ID, FRAME, X, Y].map(|column| row.number(column).ok()));
        if let Some([Some(first), Some(second), Some(x), Some(y)]) = numbers {
            // ETH's own tables have frame, id, x, z, y and three speeds, with z always 0.
            let fifth = row.number_in_place(4).filter(|_| row.width() == 8 && y == 0.0);
            is_flat &= fifth.is_some();
            rows.push(([first, second], Point::new(x, y), Point::new(x, fifth.unwrap_or(y))));
        }
        Ok(())
    })?;
    let mut strides = |id: usize, frame: usize, has_z: bool| {
        rows.sort_by(|a, b| a.0[frame].total_cmp(&b.0[frame]));
        Strides::of(rows.iter().map(|&(keys, plain, past_z)| Row {
            moment: keys[frame],
            id: keys[id].to_bits(),
            position: if has_z { past_z } else { plain },
            level: 0,
            group: 0,
            line: 0,
        }))
    };
    let (id_first, frame_first) = (strides(0, 1, false), strides(1, 0, is_flat));
    let walks = |strides: &Strides| {
        let unit = scales
            .unit
            .as_deref()
            .and_then(|name| Unit::named(name).ok())
            .map_or(1.0, Unit::metres);
        strides
            .median_speed(scales.frame_rate.unwrap_or(25.0))
            .is_some_and(|speed| speed * unit < 3.0)
    };
    let is_frame_first = match (median(&id_first.lengths), median(&frame_first.lengths)) {
        (Some(as_usual), Some(swapped)) => {
            is_flat || swapped < as_usual / if walks(&id_first) { 4.0 } else { 1.0 }
        }
        // It is either one frame of many people, or one person in many frames.
        (None, Some(_)) => walks(&frame_first),
        _ => false,
    };
    let order: Order =
        if is_flat { &["frame", "id", "x", "z", "y"] } else { &["frame", "id", "x", "y"] };
    Ok(is_frame_first.then_some((order, frame_first)))
}

/// The unit, and the frame rate if the table has frames and not times.
fn scales_of(table: &Table<'_>, scales: &Scales) -> Result<(Unit, Option<f64>), Error> {
    let unit = scales.unit.as_deref().map(Unit::named).or_else(|| unit_in_header(table));
    let frame_rate = match scales.frame_rate {
        _ if !table.has_column(FRAME) => None,
        None => header::frame_rate(table.preamble())?,
        given => given,
    };
    let has_times = frame_rate.is_some() || table.has_column(TIME);
    let problem = match (unit.transpose()?, has_times) {
        (Some(unit), true) => return Ok((unit, frame_rate)),
        _ if !table.has_column(FRAME) && !has_times => {
            "has no column `frame` or `time`; add one, or list the columns with --columns"
        }
        (None, false) => "states no unit and no frame rate; give them, as in --unit cm --fps 16",
        (None, true) => "states no unit; give it, as in --unit m, or name the columns like `x [m]`",
        _ => "states no frame rate; give it, as in --fps 25",
    };
    Err(Error::new(problem))
}

fn read(table: &Table<'_>, scales: &Scales) -> Result<Trajectory, Error> {
    let (unit, frame_rate) = scales_of(table, scales)?;
    let per_second = match table.unit(TIME).filter(|_| frame_rate.is_none()) {
        None | Some("s" | "sec" | "seconds") => 1.0,
        Some("ms") => 1000.0,
        Some(other) => {
            return Err(Error::new(format!("has its time in `{other}`; give it in s or ms")));
        }
    };
    let (mut rows, mut ids, mut groups) =
        (Vec::with_capacity(table.line_count()), Names::default(), Names::default());
    let (mut totals, mut absent) = (0, 0);
    table.for_each_row(|row| {
        if row.is_total() {
            totals += 1;
            return Ok(());
        }
        // Pathfinder keeps a row for those who have not come yet, or have left.
        if row.text(X).is_none() && row.text(Y).is_none() && row.width() > table.place_of(Y) {
            absent += 1;
            return Ok(());
        }
        let moment = match frame_rate {
            Some(_) => Some(row.number(FRAME)? + 0.0)
                .filter(|frame| frame.fract() == 0.0 && frame.abs() < 9e15)
                .ok_or_else(|| row.fault(FRAME, "a whole number"))?,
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
        rows.push(Row {
            moment,
            id,
            position,
            level: 0,
            group: group as u16,
            line: row.line as u32,
        });
        Ok(())
    })?;
    let left_out =
        [(totals, "of totals"), (absent, "with no position")].into_iter().filter(|it| it.0 > 0);
    let notes = left_out
        .map(|(count, what)| format!("left out {} {what}", counted(count, "row")))
        .collect();
    // Numbered in the order of their names, so that the order of the rows does not matter.
    let ((id_ranks, mut names), (group_ranks, groups)) = (ids.sorted(), groups.sorted());
    let numbers: Option<Vec<u64>> = names.iter().map(|name| as_whole(name)).collect();
    let numbers = numbers.filter(|numbers| numbers.is_sorted_by(|a, b| a < b));
    for row in &mut rows {
        let rank = id_ranks[row.id as usize];
        row.id = numbers.as_ref().map_or(rank.into(), |numbers| numbers[rank as usize]);
        row.group = group_ranks[row.group as usize] as u16;
    }
    names.retain(|_| numbers.is_none());
    Trajectory { frame_rate, names, groups, notes, ..Trajectory::default() }.with_rows(rows)
}

/// A spreadsheet may have written 7 as `7.0`, and MATLAB as `7.0000000e+00`.
fn as_whole(name: &str) -> Option<u64> {
    if name.contains("e+") {
        let number: f64 = name.parse().ok()?;
        return (number.fract() == 0.0 && (0.0..9e15).contains(&number)).then_some(number as u64);
    }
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
    let is_whole = |cell: &str| as_whole(cell).is_some() || cell.ends_with(".000");
    let fits = |row: &Vec<String>| {
        row.len() >= 4 && row[..2].iter().all(|cell| is_whole(cell.trim_start_matches('-')))
    };
    fits(&rows[0]).then_some(&["id", "frame", "x", "y"])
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
    header::unit(table.preamble()).map(Ok)
}
