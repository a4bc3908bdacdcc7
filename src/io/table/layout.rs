//! Finding a table's separator, its header, and which column is which.

use smallvec::SmallVec;

use super::{Column, Guess, is_number, without_comment};
use crate::io::error::quoted;
use crate::io::{Error, ReadOptions};

/// How many lines may be above the first row.
const MOST_TITLES: usize = 10_000;
/// How many lines from the first row on are searched for a header, and shown to the guess.
const TOP_ROWS: usize = 200;
const UNITS: [&str; 8] = ["m", "cm", "mm", "km", "ft", "rad", "deg", "s"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Byte(u8),
    Blanks,
}

/// In this order, since a comma may also be a decimal mark.
const SEPARATORS: [Separator; 5] = [
    Separator::Byte(b';'),
    Separator::Byte(b'\t'),
    Separator::Byte(b'|'),
    Separator::Blanks,
    Separator::Byte(b','),
];

impl Separator {
    /// Visits the trimmed cells of each record that has any, with its line counted from 1. `width` is
    /// how many cells a record should have.
    pub(super) fn for_each_record(
        self,
        text: &str,
        width: usize,
        mut visit: impl FnMut(usize, &[&str]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self::Byte(delimiter) = self else {
            let records =
                (1..).zip(text.lines()).map(|(line, record)| (line, split_into(width, record)));
            return records
                .filter(|(_, cells)| !cells.is_empty())
                .try_for_each(|(line, cells)| visit(line, &cells));
        };
        let mut builder = csv::ReaderBuilder::new();
        let mut reader = builder
            .delimiter(delimiter)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut record = csv::StringRecord::new();
        while reader.read_record(&mut record).map_err(Error::new)? {
            // The reader's position is before the empty lines that it skipped.
            let (line, byte) =
                record.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
            let skipped = text.as_bytes()[byte..].iter().take_while(|&&byte| byte == b'\n').count();
            visit(line + skipped, &record.iter().map(tidy).collect::<SmallVec<[&str; 8]>>())?;
        }
        Ok(())
    }

    fn split(self, line: &str) -> Vec<String> {
        let mut cells: Vec<String> = Vec::new();
        let _ = self.for_each_record(line, 0, |_, found| {
            cells = without_comment(found)
                .as_deref()
                .unwrap_or(found)
                .iter()
                .map(|&cell| cell.to_owned())
                .collect();
            Ok(())
        });
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        cells
    }
}

/// Quotes after a blank are no quotes to the CSV reader.
fn tidy(cell: &str) -> &str {
    let trimmed = cell.trim();
    let inner = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| cell.starts_with(' ')).unwrap_or(trimmed)
}

/// At blanks; or at each tab, if that shows which cell is empty in a record that has too few.
fn split_into(width: usize, line: &str) -> SmallVec<[&str; 8]> {
    let cells = split_at_blanks(line);
    if !cells.is_empty() && cells.len() < width && line.matches('\t').count() + 1 == width {
        return line.split('\t').map(str::trim).collect();
    }
    cells
}

fn split_at_blanks(line: &str) -> SmallVec<[&str; 8]> {
    let mut cells = SmallVec::new();
    let mut rest = line.trim();
    while !rest.is_empty() {
        let in_quotes = rest.strip_prefix('"').and_then(|inner| inner.split_once('"'));
        let (cell, after) =
            in_quotes.or_else(|| rest.split_once([' ', '\t'])).unwrap_or((rest, ""));
        cells.push(cell);
        rest = after.trim_start();
    }
    cells
}

pub(super) struct Layout {
    pub(super) separator: Separator,
    /// The byte at which the rows begin.
    pub(super) body: usize,
    pub(super) width: usize,
    /// For each wanted column, its place in a row.
    pub(super) places: Vec<Option<usize>>,
    pub(super) units: Vec<Option<String>>,
    pub(super) is_guessed: bool,
}

/// A line near the top: its number, its first byte, and its text with the line end.
type Line<'a> = (usize, usize, &'a str);

impl Layout {
    pub(super) fn detect(
        text: &str,
        columns: &[Column],
        guess: Guess,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let lines = text
            .split_inclusive('\n')
            .scan(0, |end, line| Some((std::mem::replace(end, *end + line.len()), line)));
        let lines = (1..).zip(lines).map(|(number, (start, line))| (number, start, line));
        let mut lines = lines.filter(|line| !line.2.trim().is_empty());
        let (mut top, mut first_row) = (Vec::<Line<'_>>::new(), None);
        while first_row.is_none() && top.len() < MOST_TITLES {
            let Some(line) = lines.next() else { break };
            first_row = separator_of_numbers(line.2).map(|separator| (top.len(), separator));
            top.push(line);
        }
        top.extend(lines.take(TOP_ROWS));
        if options.columns.is_none() {
            // The header is the last such line before the rows: a title may mention x and y too.
            let rows_begin = first_row.map_or(top.len(), |(index, _)| index);
            let (above, below) = top.split_at(rows_begin);
            let candidates = (0..above.len()).rev().chain(above.len()..above.len() + below.len());
            if let Some(found) =
                candidates.into_iter().find_map(|index| Self::from_header(&top[index..], columns))
            {
                return found;
            }
        }
        let wanted: Vec<&str> = columns
            .iter()
            .filter(|column| column.is_required)
            .map(|column| column.names[0])
            .collect();
        let (wanted, example) = (wanted.join(" and "), wanted.join(","));
        let Some((index, separator)) = first_row else {
            return Err(Error::new(format!(
                "has no header with {wanted} and no rows of numbers; start it with the line `{example}`"
            )));
        };
        let rows: Vec<Vec<String>> =
            top[index..].iter().map(|line| separator.split(line.2)).collect();
        let (line, body, _) = top[index];
        let header = top[..index].last().filter(|above| {
            !above.2.starts_with('#') && separator.split(above.2).len() == rows[0].len()
        });
        let names: Vec<String> = match (&options.columns, header, guess(&rows)) {
            (Some(names), ..) => names.clone(),
            (None, None, Some(names)) => names.iter().map(|&name| name.to_owned()).collect(),
            (None, Some(&(line, _, header)), _) => {
                let problem = format!(
                    "{} does not name {wanted}; rename the columns, or list them in order with --columns",
                    quoted(header.trim())
                );
                return Err(Error::on_line(line, problem));
            }
            (None, None, None) => {
                let problem = format!(
                    "there is no header to tell which of the {} columns are {wanted}; add one, or list them in order, as in --columns id,x,y",
                    rows[0].len()
                );
                return Err(Error::on_line(line, problem));
            }
        };
        let layout = Self::from_names(&names, columns, separator, body).unwrap_or_else(|| {
            Err(Error::new(format!("--columns does not name {wanted}; add them")))
        })?;
        let is_guessed = options.columns.is_none();
        // Under tabs, the first row may end in empty cells.
        let widest =
            rows.iter().map(Vec::len).max().filter(|_| separator == Separator::Byte(b'\t'));
        Ok(Self { width: names.len().max(widest.unwrap_or(rows[0].len())), is_guessed, ..layout })
    }

    /// The layout if the first of `lines` is the header.
    fn from_header(lines: &[Line<'_>], columns: &[Column]) -> Option<Result<Self, Error>> {
        let (number, start, line) = lines[0];
        let header = line.trim_start_matches(['#', '%', ' ']);
        // Blanks last: "x, y" splits at them too.
        let order = SEPARATORS
            .into_iter()
            .filter(|&separator| separator != Separator::Blanks)
            .chain([Separator::Blanks]);
        order.into_iter().find_map(|mut separator| {
            let mut names = separator.split(header);
            if separator == Separator::Blanks {
                names = join_units(names);
            }
            // A header in a comment is often typed with other blanks than the rows.
            if separator == Separator::Byte(b'\t')
                && lines.get(1).is_some_and(|next| !next.2.contains('\t'))
            {
                separator = Separator::Blanks;
            }
            let mut body = start + line.len();
            if let Some(&(_, start, next)) = lines.get(1) {
                body = if add_units(&mut names, separator.split(next)) {
                    start + next.len()
                } else {
                    body
                };
            }
            let layout = Self::from_names(&names, columns, separator, body)?;
            let first_row = lines
                .get(1)
                .filter(|_| header != line)
                .map_or(0, |next| separator.split(next.2).len());
            let width = if separator == Separator::Blanks {
                names.len().max(first_row)
            } else {
                names.len()
            };
            Some(
                layout
                    .map(|layout| Self { width, ..layout })
                    .map_err(|error| Error::on_line(number, error)),
            )
        })
    }

    /// None if a required column is missing.
    fn from_names(
        names: &[String],
        columns: &[Column],
        separator: Separator,
        body: usize,
    ) -> Option<Result<Self, Error>> {
        let names: Vec<(String, Option<String>)> =
            names.iter().map(|name| name_and_unit(name)).collect();
        let mut places = Vec::new();
        for column in columns {
            let place = column
                .names
                .iter()
                .find_map(|wanted| names.iter().position(|(name, _)| name == wanted));
            if place.is_none() && column.is_required {
                return None;
            }
            places.push(place);
        }
        for &place in places.iter().flatten() {
            if names[place + 1..].iter().any(|(name, _)| *name == names[place].0) {
                return Some(Err(Error::new(format!(
                    "two columns are named `{}`; rename one",
                    names[place].0
                ))));
            }
        }
        let units = places.iter().map(|&place| names[place?].1.clone()).collect();
        Some(Ok(Self { separator, body, width: names.len(), places, units, is_guessed: false }))
    }

    pub(super) fn numbers_missing(&self, columns: &[Column], cells: &[&str]) -> bool {
        let needed = columns
            .iter()
            .zip(&self.places)
            .filter(|(column, _)| column.is_required && column.is_number);
        needed.into_iter().any(|(_, place)| {
            !place.and_then(|place| cells.get(place)).is_some_and(|cell| is_number(cell))
        })
    }
}

/// The separator under which a line is a row: two numbers or more, and not outnumbered by words.
fn separator_of_numbers(line: &str) -> Option<Separator> {
    SEPARATORS.into_iter().filter(|_| !line.trim_start().starts_with('#')).find(|separator| {
        let cells = separator.split(line);
        let numbers = cells.iter().filter(|cell| is_number(cell)).count();
        numbers >= 2 && (*separator != Separator::Blanks || numbers + 1 >= cells.len())
    })
}

/// If a row has only units, as Pathfinder writes under its header, adds them to the names.
fn add_units(names: &mut [String], row: Vec<String>) -> bool {
    let bare = |cell: &String| cell.trim_matches(['[', ']', '(', ')']).to_lowercase();
    let known = row.iter().filter(|cell| UNITS.contains(&bare(cell).as_str())).count();
    let is_of_units =
        known >= 2 && row.len() <= names.len() && !row.iter().any(|cell| is_number(cell));
    for (name, unit) in
        names.iter_mut().zip(&row).filter(|(_, unit)| is_of_units && !unit.is_empty())
    {
        *name += &format!(" [{}]", bare(unit));
    }
    is_of_units
}

/// Rejoins `X [m]` after a split at blanks.
fn join_units(cells: Vec<String>) -> Vec<String> {
    cells.into_iter().fold(Vec::new(), |mut names: Vec<String>, cell| {
        match names.last_mut() {
            Some(name) if cell.starts_with(['[', '(']) => name.push_str(&cell),
            _ => names.push(cell),
        }
        names
    })
}

/// `X [m]`, `x/m`, `x in m` and `X_m` are all `x`, in `m`.
pub(super) fn name_and_unit(cell: &str) -> (String, Option<String>) {
    let mut cell = cell.trim().to_lowercase();
    // Vadere adds the number of what recorded a column, as in `endX-PID1`.
    cell.truncate(cell.find("-pid").unwrap_or(cell.len()));
    let suffixed = || cell.rsplit_once(['_', ' ']).filter(|(_, unit)| UNITS.contains(unit));
    let (name, unit) = cell.split_once(['[', '(', '/']).or_else(suffixed).unwrap_or((&cell, ""));
    let letters =
        |text: &str| text.chars().filter(|c| c.is_alphanumeric() || *c == '°').collect::<String>();
    (
        letters(name.trim_end().trim_end_matches(" in")),
        Some(letters(unit)).filter(|unit| !unit.is_empty()),
    )
}
