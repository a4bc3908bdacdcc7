//! Well-known text. The `wkt` crate parses it, but gives no places, ignores what follows a geometry
//! and recurses without limit, so a scan goes over the text first.

use std::fmt::Write;
use std::str::FromStr;

use ::wkt::Wkt;
use ::wkt::types::{Coord, LineString};

use super::error::quoted;
use super::{Error, MAX_NESTING};
use crate::geometry::{Point, Polygon, Shape};

const KINDS: [&str; 7] = [
    "POINT",
    "LINESTRING",
    "POLYGON",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
];
const EXAMPLE: &str = "POLYGON((0 0,4 0,4 3,0 3,0 0))";

/// Whether text is meant as a geometry, and not as a file's name.
pub fn is_inline(text: &str) -> bool {
    let text = text.trim().to_ascii_uppercase();
    let word = text.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or("");
    let has_extension =
        text.rsplit_once('.').is_some_and(|(_, end)| end.chars().all(|c| c.is_ascii_alphabetic()));
    text.starts_with('{')
        || text.starts_with("SRID=")
        || (!has_extension
            && (text.ends_with(')') || kind_of(word).is_some() && text.contains([' ', '('])))
}

/// Whether it opens like `POINT (`, as no table does.
pub(super) fn starts_with_geometry(text: &str) -> bool {
    let opening = text.split_once('(').and_then(|(before, _)| before.split_whitespace().next());
    opening.is_some_and(|word| kind_of(&word.to_ascii_uppercase()).is_some())
}

/// The kind that an upper-case word names, with or without a Z or M attached.
fn kind_of(word: &str) -> Option<&'static str> {
    let is_named = |kind: &&str| matches!(word.strip_prefix(kind), Some("" | "Z" | "M" | "ZM"));
    // Shapely writes a lone ring so.
    KINDS.into_iter().find(is_named).or(is_named(&"LINEARRING").then_some("LINESTRING"))
}

/// One geometry, or several in a row.
pub(super) fn parse(text: &str) -> Result<Shape, Error> {
    let geometries = scan(text)?;
    if geometries.is_empty() {
        return Err(Error::new(format!("has no geometry; give WKT like {EXAMPLE}, or GeoJSON")));
    }
    geometries.into_iter().try_fold(Shape::new(), |shape, (start, flat)| {
        let refuse = |why| Error::at_byte(text, start, format!("this geometry is malformed ({why}); check its brackets and commas against {EXAMPLE}"));
        Ok(add(shape, &Wkt::from_str(&flat).map_err(refuse)?))
    })
}

/// The words, numbers and punctuation of a text, each with its first byte.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let is_punctuation = |c: char| "(),;\"".contains(c);
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(|c: char| !c.is_whitespace())?;
        let length = text[start..].find(|c: char| c.is_whitespace() || is_punctuation(c));
        end = start + length.unwrap_or(text.len() - start).max(1);
        Some((start, &text[start..end]))
    })
}

/// Each outermost geometry's first byte, and its text in two dimensions.
fn scan(text: &str) -> Result<Vec<(usize, String)>, Error> {
    let mut geometries: Vec<(usize, String)> = Vec::new();
    let mut open = Vec::new();
    // The numbers of the vertex being read, and of the one before it.
    let (mut numbers, mut dimensions) = (0, None);
    for (start, token) in tokens(text) {
        let fault = |problem: String| Err(Error::at_byte(text, start, problem));
        let word = token.to_ascii_uppercase();
        let mut written = token;
        if let Ok(number) = token.parse::<f64>() {
            if !number.is_finite() && numbers < 2 {
                return fault(format!("{} is no coordinate; give a finite number", quoted(token)));
            }
            numbers += 1;
            written = if numbers <= 2 { token.trim_start_matches('+') } else { "" };
        } else if numbers > 0 && !matches!(token, "," | ")") {
            return fault(format!(
                "{} is no number; write a vertex as `x y`, with decimal points",
                quoted(token)
            ));
        } else if numbers == 1
            || numbers > 4
            || (numbers > 0 && *dimensions.get_or_insert(numbers) != numbers)
        {
            return fault(format!(
                "the vertex that ends here has {numbers} numbers; write `x y`, with a comma between vertices"
            ));
        } else {
            numbers = 0;
            match (word.as_str(), kind_of(&word)) {
                (_, Some(kind)) => {
                    geometries.extend(open.is_empty().then(|| (start, String::new())));
                    (written, dimensions) = (kind, None);
                }
                ("(", _) if open.len() == MAX_NESTING => {
                    return fault(format!(
                        "nests deeper than the limit of {MAX_NESTING}; flatten the collections"
                    ));
                }
                ("(", _) => open.push(start),
                (")", _) if open.pop().is_none() => {
                    return fault("this bracket closes nothing; remove it".to_owned());
                }
                ("Z" | "M" | "ZM", _) => continue,
                // What spreadsheets and databases put around a geometry.
                ("," | ";" | "\"" | "WKT", _) if open.is_empty() => continue,
                _ if open.is_empty() && word.starts_with("SRID=") => continue,
                (")" | "," | "EMPTY", _) => {}
                _ => {
                    return fault(format!(
                        "{} is not understood; use one of {}, as in {EXAMPLE}",
                        quoted(token),
                        KINDS.join(", ")
                    ));
                }
            }
        }
        let is_after_end = |flat: &str| flat.ends_with(") ") || flat.ends_with("EMPTY ");
        let is_outside = open.len() == usize::from(token == "(") && token != ")";
        match geometries.last_mut() {
            Some((_, flat)) if !(is_outside && is_after_end(flat)) => {
                flat.extend(written.chars().map(|c| c.to_ascii_uppercase()).chain([' ']));
            }
            _ => {
                return fault(format!(
                    "{} is outside any geometry; give WKT like {EXAMPLE}, or GeoJSON",
                    quoted(token)
                ));
            }
        }
    }
    match open.pop() {
        Some(start) => {
            Err(Error::at_byte(text, start, "this bracket is never closed; is the text cut off?"))
        }
        None => Ok(geometries),
    }
}

fn add(shape: Shape, geometry: &Wkt) -> Shape {
    fn point(coord: &Coord) -> Point {
        Point::new(coord.x, coord.y)
    }
    let add_point = |shape: Shape, lone: &::wkt::types::Point| {
        lone.coord().map(point).into_iter().fold(shape, Shape::with_point)
    };
    let add_line = |shape: Shape, line: &LineString| {
        shape.with_optional_line(line.coords().iter().map(point).collect())
    };
    let add_polygon = |shape: Shape, polygon: &::wkt::types::Polygon| {
        shape.with_rings(
            polygon.rings().iter().map(|ring| ring.coords().iter().map(point).collect()),
        )
    };
    match geometry {
        Wkt::Point(lone) => add_point(shape, lone),
        Wkt::LineString(line) => add_line(shape, line),
        Wkt::Polygon(polygon) => add_polygon(shape, polygon),
        Wkt::MultiPoint(multi) => multi.points().iter().fold(shape, add_point),
        Wkt::MultiLineString(multi) => multi.line_strings().iter().fold(shape, add_line),
        Wkt::MultiPolygon(multi) => multi.polygons().iter().fold(shape, add_polygon),
        Wkt::GeometryCollection(collection) => collection.geometries().iter().fold(shape, add),
    }
}

/// A shape as WKT that reads back to the same numbers.
pub fn to_wkt(shape: &Shape) -> String {
    let mut parts: Vec<String> =
        shape.polygons().iter().map(|it| format!("POLYGON{}", rings(it))).collect();
    parts.extend(shape.lines().map(|line| format!("LINESTRING{}", list(line.iter()))));
    parts.extend(shape.points().iter().map(|point| format!("POINT({} {})", point.x, point.y)));
    match parts.len() {
        0 => "GEOMETRYCOLLECTION EMPTY".to_owned(),
        1 => parts.remove(0),
        _ => format!("GEOMETRYCOLLECTION({})", parts.join(",")),
    }
}

/// One polygon, or else a multipolygon.
pub(crate) fn polygons_to_wkt(polygons: &[Polygon]) -> String {
    match polygons {
        [] => "POLYGON EMPTY".to_owned(),
        [one] => format!("POLYGON{}", rings(one)),
        _ => format!("MULTIPOLYGON({})", Vec::from_iter(polygons.iter().map(rings)).join(",")),
    }
}

fn rings(polygon: &Polygon) -> String {
    let rings = polygon.rings().iter().map(|ring| list(ring.iter().chain(ring.first())));
    format!("({})", Vec::from_iter(rings).join(","))
}

fn list<'a>(points: impl Iterator<Item = &'a Point>) -> String {
    let mut text = String::from("(");
    for point in points {
        let _ = write!(text, "{} {},", point.x, point.y);
    }
    text.trim_end_matches(',').to_owned() + ")"
}
