//! `trajectory.txt`, in the text format of the Pedestrian Dynamics Data Archive.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use super::Row;
use crate::crowd::Scenario;
use crate::geometry::Point;
use crate::io::{Error, rounded};
use crate::observe::Frame;

/// The version of this text, which is the same in run folders of formats 1 and 2.
const FORMAT: u64 = 1;
const RATE: &str = "# framerate: ";
const MARK: &str = " fps\n# ddn format: ";

pub fn frame_rate_of(scenario: &Scenario) -> f64 {
    rounded(1.0 / (scenario.model.dt * scenario.output.every as f64))
}

pub(crate) fn header(scenario: &Scenario) -> String {
    // PedPy takes any "in m" or "in cm" up here for the unit, so there is no prose.
    let more = if scenario.has_levels() { " z/m level" } else { "" };
    format!("{RATE}{}{MARK}{FORMAT}\n# id frame x/m y/m{more}\n", frame_rate_of(scenario))
}

/// The frame rate and the format, if a text starts with our header.
fn parse_header(text: &str) -> Option<(f64, u64)> {
    let (rate, rest) = text.strip_prefix(RATE)?.split_once(MARK)?;
    Some((rate.parse().ok()?, rest.lines().next()?.parse().ok()?))
}

pub(super) fn frame_rate(start: &[u8]) -> Option<f64> {
    let header = parse_header(&String::from_utf8_lossy(start));
    header.filter(|&(rate, format)| format == FORMAT && rate > 0.0).map(|(rate, _)| rate)
}

/// Leaves out the last row of our own text if a kill has cut it short.
pub(super) fn whole_rows(text: &str) -> Result<&str, Error> {
    let Some((_, format)) = parse_header(text) else { return Ok(text) };
    if format > FORMAT {
        return Err(Error::on_line(
            2,
            format!("has format {format}, and this version reads {FORMAT}; upgrade ddn"),
        ));
    }
    let (whole, last) = text.rsplit_once('\n').unwrap_or((text, ""));
    let decimals = |cell: Option<&str>| Some(cell?.rsplit_once('.')?.1.len());
    let (x, y) = (last.split(' ').nth(2), last.split(' ').nth(3));
    let is_cut = last.split_whitespace().count() < 4
        || decimals(y) < decimals(x).filter(|&count| count >= 6);
    Ok(if is_cut { whole } else { text })
}

/// Visits the rows of each frame, in the memory of one.
pub(super) fn stream(
    path: &Path,
    visit: &mut dyn FnMut(&[Row]) -> Result<(), Error>,
) -> Result<(), Error> {
    let unreadable = |error| Error::reading(path, &error);
    let mut file =
        BufReader::with_capacity(1 << 16, std::fs::File::open(path).map_err(unreadable)?);
    let (mut text, mut rows) = (String::new(), Vec::<Row>::new());
    for line in 1.. {
        text.clear();
        if file.read_line(&mut text).map_err(unreadable)? == 0 || !text.ends_with('\n') {
            break;
        }
        if text.starts_with('#') {
            continue;
        }
        let follows = |row: &Row| {
            rows.last().is_none_or(|last| (last.moment, last.id) < (row.moment, row.id))
        };
        let row = parse_row(&text).filter(follows).ok_or_else(|| {
            Error::on_line(line, "is not as ddn wrote it; restore the file, or run again")
                .in_file(path)
        })?;
        if rows.last().is_some_and(|last| last.moment != row.moment) {
            visit(&rows)?;
            rows.clear();
        }
        rows.push(row);
    }
    if rows.is_empty() { Ok(()) } else { visit(&rows) }
}

fn parse_row(text: &str) -> Option<Row> {
    let mut cells = text.split_ascii_whitespace();
    let (id, frame): (u64, u64) = (cells.next()?.parse().ok()?, cells.next()?.parse().ok()?);
    let position = Point::new(cells.next()?.parse().ok()?, cells.next()?.parse().ok()?);
    let level = cells.nth(1).map_or(Some(0), |level| level.parse().ok())?;
    Some(Row { moment: frame as f64, id, position, level, group: 0, line: 0 })
}

/// `heights` are by person, and empty unless there are levels.
pub(crate) fn write_frame(text: &mut Vec<u8>, frame: &Frame, heights: &[f64], decimals: usize) {
    let number = format!(" {} ", frame.number);
    for (index, (&id, person)) in frame.ids.iter().zip(&frame.people).enumerate() {
        write_digits(text, id, 0);
        text.extend_from_slice(number.as_bytes());
        write_fixed(text, person.position.x, decimals);
        text.push(b' ');
        write_fixed(text, person.position.y, decimals);
        if let Some(&height) = heights.get(index) {
            text.push(b' ');
            write_fixed(text, height, 3);
            text.push(b' ');
            write_digits(text, person.level as u64, 0);
        }
        text.push(b'\n');
    }
}

/// At least six, and enough that rounding is a hundredth of the distance agents keep from walls.
pub(crate) fn decimals(scenario: &Scenario) -> usize {
    let falloffs = (0..scenario.groups.len()).map(|group| scenario.model_of(group).wall_falloff());
    (5.0 - falloffs.fold(1.0, f64::min).log10().floor()).clamp(6.0, 15.0) as usize
}

/// Several times as fast as the standard formatter, which would take longer than the step.
#[inline]
fn write_fixed(text: &mut Vec<u8>, value: f64, decimals: usize) {
    let scaled = value.abs() * 10_u64.pow(decimals as u32) as f64 + 0.5;
    if scaled >= 1e15 {
        let _ = write!(text, "{value}");
        return;
    }
    if value < 0.0 && scaled >= 1.0 {
        text.push(b'-');
    }
    write_digits(text, scaled as u64, decimals);
}

/// Writes `number`, with a point before its last `decimals` digits if there are any.
#[inline]
fn write_digits(text: &mut Vec<u8>, number: u64, decimals: usize) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number).as_bytes();
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    text.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
    if decimals > 0 {
        text.push(b'.');
        text.resize(text.len() + decimals - fraction.len(), b'0');
        text.extend_from_slice(fraction);
    }
}

#[cfg(test)]
mod tests {
    use super::write_fixed;

    #[test]
    fn fixed_notation_is_that_of_the_standard_library() {
        for value in [0.0, 1.0, -0.25, 0.000_012_4, 123.456_789_4, -5_000_000.999_999_9] {
            let mut text = Vec::new();
            write_fixed(&mut text, value, 6);
            assert_eq!(String::from_utf8(text).unwrap(), format!("{value:.6}"));
        }
    }
}
