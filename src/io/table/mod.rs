//! The one way in which text becomes a table: whatever its separator, decimal mark and header.

mod layout;
mod number;

use std::borrow::Cow;

use super::error::quoted;
use super::{Error, ReadOptions};
use layout::{Layout, Separator};
use number::DecimalMark;

/// A column that a reader looks for.
pub(crate) struct Column<'a> {
    /// In lower case, without spaces or units. The first is the usual one.
    pub(crate) names: &'a [&'a str],
    pub(crate) is_required: bool,
    pub(crate) is_number: bool,
}

impl<'a> Column<'a> {
    pub(crate) const X: Self =
        Self::number(&["x", "posx", "xcoord", "easting", "lon", "longitude"], true);
    pub(crate) const Y: Self =
        Self::number(&["y", "posy", "ycoord", "northing", "lat", "latitude"], true);

    pub(crate) const fn number(names: &'a [&'a str], is_required: bool) -> Self {
        Self { names, is_required, is_number: true }
    }

    pub(crate) const fn text(names: &'a [&'a str], is_required: bool) -> Self {
        Self { names, is_required, is_number: false }
    }
}

/// A name as a user gives it, in the form that a [`Column`] has its names in.
pub(crate) fn plain_name(name: &str) -> String {
    layout::name_and_unit(name).0
}

/// Names the columns of a table with no header from its first rows, if that is safe.
pub(crate) type Guess = fn(&[Vec<String>]) -> Option<&'static [&'static str]>;

pub(crate) struct Table<'a> {
    text: &'a str,
    columns: &'a [Column<'a>],
    layout: Layout,
    mark: DecimalMark,
}

impl<'a> Table<'a> {
    pub(crate) fn new(
        text: &'a str,
        columns: &'a [Column<'a>],
        guess: Guess,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let layout = Layout::detect(text, columns, guess, options)?;
        let mut table = Self { text, columns, layout, mark: DecimalMark::Point };
        table.mark = match options.decimal {
            Some(',') => DecimalMark::Comma,
            Some('.') => DecimalMark::Point,
            Some(other) => {
                return Err(Error::new(format!("`{other}` is no decimal mark; give . or ,")));
            }
            None => table.detect_mark()?,
        };
        Ok(table)
    }

    /// The text above the first row: titles, comments and the header.
    pub(crate) fn preamble(&self) -> &'a str {
        &self.text[..self.layout.body]
    }

    pub(crate) fn has_column(&self, column: usize) -> bool {
        self.layout.places[column].is_some()
    }

    /// Whether it has no header, so that its columns were told from its first rows.
    pub(crate) fn is_guessed(&self) -> bool {
        self.layout.is_guessed
    }

    /// Counted from 0; past the end for a column that it does not have.
    pub(crate) fn place_of(&self, column: usize) -> usize {
        self.layout.places[column].unwrap_or(self.layout.width)
    }

    pub(crate) fn line_count(&self) -> usize {
        self.text.bytes().filter(|&byte| byte == b'\n').count() + 1
    }

    /// The unit that the header gives for a column, in lower case.
    pub(crate) fn unit(&self, column: usize) -> Option<&str> {
        self.layout.units[column].as_deref()
    }

    pub(crate) fn for_each_row(
        &self,
        mut visit: impl FnMut(&Row<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Layout { separator, body, width, .. } = self.layout;
        let needed = self.layout.places.iter().flatten().max().map_or(0, |last| last + 1);
        let lines_above = self.preamble().matches('\n').count();
        separator.for_each_record(&self.text[body..], width, |line, cells| {
            let line = lines_above + line;
            // A cell that only looks like a comment must not take a wanted one with it.
            let shortened = without_comment(cells).filter(|kept| kept.len() >= needed);
            let cells = shortened.as_deref().unwrap_or(cells);
            let is_comment = cells[0].starts_with('#')
                && !is_spreadsheet_error(cells[0])
                && self.layout.numbers_missing(self.columns, cells);
            if is_comment || cells.iter().all(|cell| cell.is_empty()) {
                return Ok(());
            }
            if cells.iter().skip(width).any(|cell| !cell.is_empty()) {
                let cure = match separator {
                    Separator::Byte(b',') => {
                        "if commas are decimal marks, separate with semicolons"
                    }
                    _ => "put quotes around a value that holds the separator",
                };
                return Err(Error::on_line(
                    line,
                    format!("has {} values for {width} columns; {cure}", cells.len()),
                ));
            }
            visit(&Row { table: self, line, cells })
        })
    }

    fn detect_mark(&self) -> Result<DecimalMark, Error> {
        let commas_separate = self.layout.separator == Separator::Byte(b',');
        let mut evidence = number::Evidence::default();
        if self.text[self.layout.body..].contains(if commas_separate { '"' } else { ',' }) {
            self.for_each_row(|row| {
                let numbers =
                    (0..self.columns.len()).filter(|&column| self.columns[column].is_number);
                numbers
                    .filter_map(|column| row.text(column))
                    .for_each(|cell| evidence.add(row.line, cell));
                Ok(())
            })?;
        }
        evidence.conclude(self.layout.separator == Separator::Byte(b';'))
    }
}

pub(crate) struct Row<'a> {
    table: &'a Table<'a>,
    pub(crate) line: usize,
    cells: &'a [&'a str],
}

impl Row<'_> {
    /// None if the table has no such column, or the cell is empty.
    pub(crate) fn text(&self, column: usize) -> Option<&str> {
        self.cells.get(self.table.layout.places[column]?).copied().filter(|cell| !cell.is_empty())
    }

    /// How many cells it has.
    pub(crate) fn width(&self) -> usize {
        self.cells.len()
    }

    /// The number in a cell that may be of no wanted column.
    pub(crate) fn number_in_place(&self, place: usize) -> Option<f64> {
        self.table.mark.parse(self.cells.get(place)?)
    }

    /// Whether it is a row that a spreadsheet adds to sum up the others.
    pub(crate) fn is_total(&self) -> bool {
        const LABELS: [&str; 14] = [
            "total",
            "totals",
            "grand total",
            "subtotal",
            "sum",
            "average",
            "mean",
            "summe",
            "gesamt",
            "gesamtergebnis",
            "mittelwert",
            "totaal",
            "totale",
            "итого",
        ];
        let first = self.cells.iter().find(|cell| !cell.is_empty());
        let word = first.filter(|cell| cell.starts_with(char::is_alphabetic));
        word.is_some_and(|word| {
            LABELS.contains(&word.trim_end_matches(':').to_lowercase().as_str())
        })
    }

    pub(crate) fn optional_number(&self, column: usize) -> Result<Option<f64>, Error> {
        let parse =
            |cell| self.table.mark.parse(cell).ok_or_else(|| self.fault(column, "a number"));
        self.text(column).map(parse).transpose()
    }

    pub(crate) fn number(&self, column: usize) -> Result<f64, Error> {
        self.optional_number(column)?.ok_or_else(|| self.fault(column, "a number"))
    }

    /// A whole number that is not negative, which a spreadsheet may have written as `7.0`.
    pub(crate) fn whole_number(&self, column: usize) -> Result<u64, Error> {
        let value = self.text(column).and_then(|cell| self.table.mark.parse(cell));
        let whole = value.filter(|value| value.fract() == 0.0 && (0.0..9e15).contains(value));
        whole.map(|value| value as u64).ok_or_else(|| self.fault(column, "a whole number from 0"))
    }

    pub(crate) fn fault(&self, column: usize, wanted: &str) -> Error {
        let found = self.text(column).map_or("missing".to_owned(), quoted);
        Error::on_line(
            self.line,
            format!("{} is {found}; give {wanted}", self.table.columns[column].names[0]),
        )
    }
}

/// The cells before a comment that follows a number, as in `1 2 3 # hidden`. None if there is none.
fn without_comment<'a>(cells: &[&'a str]) -> Option<Vec<&'a str>> {
    let place = cells.iter().position(|cell| cell.contains('#'))?;
    let (before, remark) = cells[place].split_once('#')?;
    let kept = Vec::from_iter(
        cells[..place].iter().copied().chain(Some(before.trim_end()).filter(|it| !it.is_empty())),
    );
    // `#12` may be a name, and `#N/A` is a cell.
    let is_comment = remark.is_empty()
        || remark.starts_with([' ', '#'])
        || (place > 2
            && remark.starts_with(char::is_lowercase)
            && !remark.contains(char::is_numeric));
    let follows_numbers =
        kept.iter().filter(|cell| is_number(cell)).count() >= 2 && is_number(kept.last()?);
    (is_comment && follows_numbers).then_some(kept)
}

/// Whether a cell is a number with either decimal mark.
pub(crate) fn is_number(cell: &str) -> bool {
    DecimalMark::Point.parse(cell).or_else(|| DecimalMark::Comma.parse(cell)).is_some()
}

fn looks_like_formula(text: &str) -> bool {
    let text = text.trim_start_matches('\'');
    text.starts_with(['=', '+', '-', '@', '\t', '\r'])
        && !text.parse::<f64>().is_ok_and(f64::is_finite)
}

/// The user's text as a CSV cell. An apostrophe keeps a spreadsheet from running it as a formula.
pub(crate) fn escape(text: &str) -> Cow<'_, str> {
    let text: Cow<'_, str> =
        if looks_like_formula(text) { format!("'{text}").into() } else { text.into() };
    let needs_quotes = text.contains([',', ';', '"', '\n', '\r', '\t']);
    if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")).into() } else { text }
}

/// Takes off the apostrophe that [`escape`] adds.
pub(crate) fn unescape(cell: &str) -> &str {
    cell.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(cell)
}

/// Such a cell begins like a comment, but its row is data.
fn is_spreadsheet_error(cell: &str) -> bool {
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"].contains(&cell)
}
