//! Numbers as tables spell them. A file has one decimal mark; the other mark groups thousands.

use crate::io::Error;
use crate::io::error::quoted;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum DecimalMark {
    Point,
    Comma,
}

const GROUPING: [char; 5] = [' ', '\u{a0}', '\u{202f}', '\'', '’'];

impl DecimalMark {
    #[inline]
    pub(super) fn parse(self, cell: &str) -> Option<f64> {
        let plain = if self == Self::Point { cell.parse().ok() } else { None };
        plain.or_else(|| self.parse_dressed(cell))
    }

    fn parse_dressed(self, cell: &str) -> Option<f64> {
        let (mark, other) = if self == Self::Point { ('.', ',') } else { (',', '.') };
        let cell = cell.replace('\u{2212}', "-");
        let (whole, fraction) =
            cell.split_once(mark).map_or((&*cell, None), |(whole, rest)| (whole, Some(rest)));
        let mut groups = whole.split(|c| c == other || GROUPING.contains(&c));
        let mut digits = groups.next()?.to_owned();
        let leading = digits.trim_start_matches(['-', '+']);
        let may_group = (1..=3).contains(&leading.len()) && !leading.starts_with('0');
        for group in groups {
            (may_group && group.len() == 3).then(|| digits.push_str(group))?;
        }
        match fraction {
            // "1," is a cell of "1, 2" split at the blank.
            Some("") => None,
            Some(fraction) => format!("{digits}.{fraction}").parse().ok(),
            None => digits.parse().ok(),
        }
    }
}

/// For each reading, the first cell that shows it.
#[derive(Default)]
pub(super) struct Evidence {
    only_point: Option<(usize, String)>,
    only_comma: Option<(usize, String)>,
    /// Like `1,234`.
    either_with_comma: Option<(usize, String)>,
    /// Like `1.234`.
    either_with_point: Option<(usize, String)>,
}

impl Evidence {
    pub(super) fn add(&mut self, line: usize, cell: &str) {
        let shown = match (DecimalMark::Point.parse(cell), DecimalMark::Comma.parse(cell)) {
            (Some(_), None) => &mut self.only_point,
            (None, Some(_)) => &mut self.only_comma,
            (Some(_), Some(_)) if cell.contains(',') => &mut self.either_with_comma,
            (Some(_), Some(_)) if cell.contains('.') => &mut self.either_with_point,
            _ => return,
        };
        shown.get_or_insert_with(|| (line, cell.to_owned()));
    }

    pub(super) fn conclude(self, has_semicolons: bool) -> Result<DecimalMark, Error> {
        let unclear = |(line, cell): (usize, String), why: &str| {
            Err(Error::on_line(
                line,
                format!("{} {why}; give the decimal mark with --decimal", quoted(&cell)),
            ))
        };
        match self {
            Self {
                only_point: Some((line, cell)),
                only_comma: Some((comma_line, comma_cell)),
                ..
            } => {
                let problem = format!(
                    "{} has a decimal comma, but {} on line {line} has a point; use one of them throughout",
                    quoted(&comma_cell),
                    quoted(&cell)
                );
                Err(Error::on_line(comma_line, problem))
            }
            Self { only_point: Some(_), .. } => Ok(DecimalMark::Point),
            Self { only_comma: Some(_), either_with_point: Some(cell), .. } => {
                unclear(cell, "has a point among decimal commas")
            }
            Self { only_comma: Some(_), .. } => Ok(DecimalMark::Comma),
            Self { either_with_comma: Some(_), either_with_point: None, .. } if has_semicolons => {
                Ok(DecimalMark::Comma)
            }
            Self { either_with_comma: Some(cell), .. } => {
                unclear(cell, "may be a fraction or thousands")
            }
            _ => Ok(DecimalMark::Point),
        }
    }
}
