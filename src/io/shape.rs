use std::path::Path;

use super::{Error, ReadOptions, geojson, text, wkt};
use crate::domain::Domain;
use crate::geometry::Shape;

/// How deep collections may nest.
pub(super) const MAX_NESTING: usize = 32;

/// Parses WKT or GeoJSON. Collections are flattened, and Z and M values dropped.
///
/// # Errors
/// If the text is neither.
pub fn parse_shape(text: &str) -> Result<Shape, Error> {
    if text.trim_start().starts_with('{') { geojson::parse_shape(text) } else { wkt::parse(text) }
}

/// Reads a file of WKT or GeoJSON, whatever its name.
///
/// # Errors
/// If the file is unreadable, or is neither.
pub fn read_shape(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Shape, Error> {
    let path = path.as_ref();
    parse_shape(&text::read(path, text::DOCUMENT_BYTES, options)?)
        .map_err(|error| error.in_file(path))
}

/// Reads a plan, and prepares it.
///
/// # Errors
/// As [`read_shape`] and [`Domain::new`].
pub fn read_domain(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Domain, Error> {
    Domain::new(&read_shape(&path, options)?)
        .map_err(|error| Error::new(error).in_file(path.as_ref()))
}
