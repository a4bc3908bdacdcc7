//! Vadere's footsteps, each with its own times, as positions in frames.

use super::{Row, Scales, Trajectory, check_row_count};
use crate::geometry::{Point, Segment};
use crate::io::table::{Column, Table};
use crate::io::unit::Unit;
use crate::io::{Error, ReadOptions};

const COLUMNS: [Column; 7] = [
    Column::number(&["pedestrianid"], true),
    Column::number(&["simtime", "starttime"], true),
    Column::number(&["endtime"], true),
    Column::number(&["startx"], true),
    Column::number(&["starty"], true),
    Column::number(&["endx"], true),
    Column::number(&["endy"], true),
];
const USUAL_RATE: f64 = 10.0;

struct Footstep {
    id: u64,
    times: [f64; 2],
    way: Segment,
    line: u32,
}

/// None if the text is no table of footsteps.
pub(super) fn parse(
    text: &str,
    scales: &Scales,
    options: &ReadOptions,
) -> Option<Result<Trajectory, Error>> {
    let start = String::from_iter(text.chars().take(4000)).to_lowercase();
    let table =
        start.contains("startx").then(|| Table::new(text, &COLUMNS, |_| None, options))?.ok()?;
    Some(read(&table, scales))
}

fn read(table: &Table<'_>, scales: &Scales) -> Result<Trajectory, Error> {
    let unit = Unit::named(scales.unit.as_deref().unwrap_or("m"))?;
    let mut steps = Vec::new();
    table.for_each_row(|row| {
        let point = |x: usize| {
            Ok::<_, Error>(unit.in_metres(Point::new(row.number(x)?, row.number(x + 1)?)))
        };
        let times = [row.number(1)?, row.number(2)?];
        if !(0.0 <= times[0] && times[0] <= times[1] && times[1] < 1e9) {
            return Err(row.fault(2, "a time that is not before the step's start, which is from 0"));
        }
        let way = Segment::new(point(3)?, point(5)?);
        steps.push(Footstep { id: row.whole_number(0)?, times, way, line: row.line as u32 });
        check_row_count(steps.len())
    })?;
    steps.sort_by(|a, b| a.id.cmp(&b.id).then(a.times[0].total_cmp(&b.times[0])));

    let (rate, mut rows) = (scales.frame_rate.unwrap_or(USUAL_RATE), Vec::new());
    for walk in steps.chunk_by(|a, b| a.id == b.id) {
        let first = (walk[0].times[0] * rate - 1e-9).ceil();
        let count = ((walk[walk.len() - 1].times[1] * rate + 1e-9).floor() - first + 1.0) as usize;
        check_row_count(rows.len().saturating_add(count))?;
        rows.extend((0..count).map(|frame| {
            let moment = first + frame as f64 + 0.0;
            // Between two steps, one stands where the first ended.
            let step = &walk[walk.partition_point(|it| it.times[0] <= moment / rate).max(1) - 1];
            let share = (moment / rate - step.times[0]) / (step.times[1] - step.times[0]);
            let position = step.way.at(if share < 1.0 { share.max(0.0) } else { 1.0 });
            Row { moment, id: step.id, position, level: 0, group: 0, line: step.line }
        }));
    }
    let mut notes = Vec::new();
    notes.extend(scales.frame_rate.is_none().then(|| {
        format!("took the footsteps at {USUAL_RATE} frames a second; change that with --fps")
    }));
    Trajectory { frame_rate: Some(rate), notes, ..Trajectory::default() }.with_rows(rows)
}
