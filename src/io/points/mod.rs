//! Files of points.

mod invalid;

use std::path::{Path, PathBuf};

use foldhash::{HashMap, HashMapExt};

use super::error::quoted;
use super::table::{self, Column, Table};
use super::words::unknown_level;
use super::{Error, ReadOptions, geojson, text};
use crate::domain::Domain;
use crate::geometry::{Point, Spot};

/// The most points in a file.
pub(crate) const MAX_POINTS: usize = 5_000_000;

pub(super) const LEVEL: Column = Column::text(&["level"], false);

/// The names of the levels, and the index of that which a row is on if it names none.
pub(super) type Levels<'a> = (&'a [String], usize);

/// A spreadsheet may have written the name 1 as `1.0`.
pub(super) fn level_named(
    name: Option<&str>,
    (levels, usual): Levels<'_>,
) -> Result<usize, String> {
    let Some(name) = name.filter(|_| !levels.is_empty()).map(table::unescape) else {
        return Ok(usual);
    };
    let number = |text: &str| text.replace(',', ".").parse::<f64>().ok();
    let alike = || levels.iter().position(|it| number(it).is_some() && number(it) == number(name));
    let level = levels.iter().position(|level| level == name).or_else(alike);
    level.ok_or_else(|| format!("it {}", unknown_level(name, levels)))
}

/// None if the table has no such column. An empty cell would put somebody on the wrong level.
pub(super) fn level_cell<'a>(
    table: &Table<'_>,
    row: &'a table::Row<'_>,
    column: usize,
) -> Result<Option<&'a str>, Error> {
    match row.text(column) {
        None if table.has_column(column) => Err(row.fault(column, "every row one")),
        name => Ok(name),
    }
}

/// The points of a file, each with its id.
#[derive(Clone, Debug, PartialEq)]
pub struct PointSet {
    path: PathBuf,
    is_geojson: bool,
    points: Vec<Point>,
    /// As the file has them, if they were converted.
    given: Option<Vec<Point>>,
    rows: Vec<Row>,
    /// The column that each point should have a value in.
    value_name: Option<String>,
}

/// What to read besides places, ids and levels.
#[derive(Clone, Copy, Default)]
pub(crate) struct Extras<'a> {
    pub(crate) headings: bool,
    /// The name of a column of numbers.
    pub(crate) value: Option<&'a str>,
}

/// What a file says of a point besides where it is.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Row {
    /// Its line; in GeoJSON, its feature counted from 1.
    pub(super) line: u32,
    /// Its place among the points as they were read.
    pub(super) index: u32,
    pub(super) id: Option<Box<str>>,
    pub(super) heading: Option<f64>,
    value: Option<f64>,
    pub(super) level: u32,
}

/// Reads a table with `x`, `y` and optionally `id`, or the points of GeoJSON.
///
/// # Errors
/// If the file is unreadable or ambiguous, a coordinate is no number, or an id is used twice.
pub fn read_points(path: impl AsRef<Path>, options: &ReadOptions) -> Result<PointSet, Error> {
    PointSet::read(path.as_ref(), options, Extras::default(), (&[], 0))
}

/// The same with a column or property `level`, which holds the names of the levels of `domain`.
/// Without it, points are on the first.
///
/// # Errors
/// As [`read_points`], and if a level is not known or its cell is empty.
pub fn read_spots(
    path: impl AsRef<Path>,
    domain: &Domain,
    options: &ReadOptions,
) -> Result<PointSet, Error> {
    PointSet::read_in(path.as_ref(), domain, options, Extras::default())
}

impl PointSet {
    /// The points, in the file's order.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The same with their levels.
    pub fn spots(&self) -> impl ExactSizeIterator<Item = Spot> {
        self.points.iter().zip(&self.rows).map(|(point, row)| point.on(row.level as usize))
    }

    /// A point's id. Where the file has none, its row counted from 0.
    ///
    /// # Panics
    /// If there is no such point.
    pub fn id(&self, index: usize) -> String {
        let row = &self.rows[index];
        row.id.as_deref().map_or_else(|| row.index.to_string(), str::to_owned)
    }

    /// The ids as a table has them.
    pub(crate) fn ids_as_cells(&self) -> Vec<Box<str>> {
        (0..self.rows.len()).map(|index| table::escape(&self.id(index)).into()).collect()
    }

    pub(crate) fn level(&self, index: usize) -> usize {
        self.rows[index].level as usize
    }

    /// In the file's own coordinates.
    pub(crate) fn as_given(&self) -> &[Point] {
        self.given.as_ref().unwrap_or(&self.points)
    }

    pub(crate) fn convert(&mut self, map: impl Fn(Point) -> Point) {
        let converted = self.points.iter().map(|&point| map(point)).collect();
        self.given = Some(std::mem::replace(&mut self.points, converted));
    }

    /// In radians.
    pub(crate) fn heading(&self, index: usize) -> Option<f64> {
        self.rows[index].heading
    }

    /// Not a number where a point has none.
    pub(crate) fn values(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().map(|row| row.value.unwrap_or(f64::NAN))
    }

    pub(crate) fn read_in(
        path: &Path,
        domain: &Domain,
        options: &ReadOptions,
        extras: Extras<'_>,
    ) -> Result<Self, Error> {
        let levels = Vec::from_iter(domain.levels().iter().map(|level| level.name.clone()));
        Self::read(path, options, extras, (&levels, 0))
    }

    pub(super) fn read(
        path: &Path,
        options: &ReadOptions,
        extras: Extras<'_>,
        levels: Levels<'_>,
    ) -> Result<Self, Error> {
        let text = text::read(path, text::TABLE_BYTES, options)?;
        let set =
            Self::parse_on(&text, options, extras, levels).map_err(|error| error.in_file(path))?;
        Ok(Self { path: path.to_owned(), ..set })
    }

    #[doc(hidden)]
    pub fn parse(text: &str, options: &ReadOptions, with_headings: bool) -> Result<Self, Error> {
        Self::parse_on(text, options, Extras { headings: with_headings, value: None }, (&[], 0))
    }

    fn parse_on(
        text: &str,
        options: &ReadOptions,
        extras: Extras<'_>,
        levels: Levels<'_>,
    ) -> Result<Self, Error> {
        let with_headings = extras.headings;
        let is_geojson = text.trim_start().starts_with('{');
        let mut set = Self {
            path: PathBuf::new(),
            is_geojson,
            points: Vec::new(),
            given: None,
            rows: Vec::new(),
            value_name: extras.value.map(str::to_owned),
        };
        let mut push = |point: Point,
                        line: usize,
                        [id, level]: [Option<&str>; 2],
                        [heading, value]: [Option<f64>; 2]| {
            let level = level_named(level, levels).map_err(|problem| match is_geojson {
                true => Error::new(format!("feature {line}: {problem}")),
                false => Error::on_line(line, problem),
            })?;
            if set.points.len() == MAX_POINTS {
                return Err(Error::new(format!(
                    "has more than the limit of {MAX_POINTS} points; split it"
                )));
            }
            set.rows.push(Row {
                line: line as u32,
                index: set.points.len() as u32,
                id: id.map(Into::into),
                heading,
                value: value.filter(|value| value.is_finite()),
                level: level as u32,
            });
            set.points.push(point);
            Ok(())
        };
        if is_geojson {
            geojson::for_each_point(text, extras.value, push)?;
        } else {
            let mut columns = vec![Column::X, Column::Y, Column::text(&["id"], false)];
            columns.extend(with_headings.then_some(Column::number(&["heading"], false)));
            let level_column = (!levels.0.is_empty()).then_some(columns.len());
            columns.extend(level_column.map(|_| LEVEL));
            let value_name = extras.value.map(table::plain_name);
            let value_names = [value_name.as_deref().unwrap_or_default()];
            let value_column = extras.value.map(|_| columns.len());
            columns.extend(value_column.map(|_| Column::number(&value_names, true)));
            let table = Table::new(text, &columns, guess_columns, options)?;
            let in_degrees =
                with_headings && matches!(table.unit(3), Some("deg" | "degrees" | "°"));
            let (mut sum, mut count) = (Point::ZERO, 0.0);
            table.for_each_row(|row| {
                // A point may be named Total, but hardly lies at the sum or the mean of those before.
                let is_sum =
                    |at: Point| [sum, sum / count].iter().any(|it| it.distance(at) <= 0.02);
                let at = row.number(0).and_then(|x| Ok(Point::new(x, row.number(1)?)));
                if row.is_total() && count > 1.0 && at.clone().ok().is_none_or(is_sum) {
                    return Ok(());
                }
                if table.has_column(2) && row.text(2).is_none() {
                    return Err(row.fault(2, "every row one, or remove the column"));
                }
                let heading = if with_headings { row.optional_number(3)? } else { None };
                let heading =
                    heading.map(|angle| if in_degrees { angle.to_radians() } else { angle });
                let at = at?;
                (sum, count) = (sum + at, count + 1.0);
                let level =
                    level_column.map(|it| level_cell(&table, row, it)).transpose()?.flatten();
                let value = value_column.and_then(|column| row.number(column).ok());
                push(at, row.line, [row.text(2).map(table::unescape), level], [heading, value])
            })?;
        }
        set.check_ids()?;
        Ok(set)
    }

    fn check_ids(&self) -> Result<(), Error> {
        let is_mixed = self.rows.iter().any(|row| row.id.is_some());
        let mut first_with = HashMap::with_capacity(if is_mixed { self.rows.len() } else { 0 });
        for (index, row) in self.rows.iter().enumerate().filter(|_| is_mixed) {
            let id =
                row.id.as_deref().map_or_else(|| self.id(index).into(), std::borrow::Cow::Borrowed);
            if let Some(first) = first_with.insert(id, index as u32) {
                let problem = format!(
                    "the id {} is also on {}; give each point its own",
                    quoted(&self.id(index)),
                    self.place(first as usize)
                );
                return Err(self.error_at(index, &problem));
            }
        }
        Ok(())
    }

    pub(super) fn rows(&self) -> &[Row] {
        &self.rows
    }

    fn place(&self, index: usize) -> String {
        format!("{} {}", if self.is_geojson { "feature" } else { "line" }, self.rows[index].line)
    }

    pub(super) fn error_at(&self, index: usize, problem: &str) -> Error {
        let error = if self.is_geojson {
            Error::new(format!("{}: {problem}", self.place(index)))
        } else {
            Error::on_line(self.rows[index].line as usize, problem)
        };
        if self.path.as_os_str().is_empty() { error } else { error.in_file(&self.path) }
    }
}

/// Three columns may be id, x, y or x, y, z. Only names or a running number settle it.
fn guess_columns(rows: &[Vec<String>]) -> Option<&'static [&'static str]> {
    let column = |place: usize| rows.iter().filter_map(move |row| row.get(place));
    let is_text = |place| column(place).any(|cell| !table::is_number(cell));
    let has_fractions = |place| column(place).any(|cell| cell.contains(['.', ',']));
    let counts_up =
        |from: usize| column(0).zip(from..).all(|(cell, number)| cell.parse() == Ok(number));
    match rows[0].len() {
        2 => Some(&["x", "y"]),
        3 if is_text(0) && !is_text(2) => Some(&["id", "x", "y"]),
        3 if is_text(2) && !is_text(0) => Some(&["x", "y", "id"]),
        3 if (counts_up(0) || counts_up(1)) && has_fractions(1) && has_fractions(2) => {
            Some(&["id", "x", "y"])
        }
        _ => None,
    }
}
