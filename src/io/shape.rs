use std::path::Path;

use super::plan::{read_text, shape_as_drawn};
use super::{Error, ReadOptions, dxf, geojson, read_plan, wkt};
use crate::domain::Domain;
use crate::geometry::Shape;

/// Parses WKT or GeoJSON. Collections are flattened, and Z and M values dropped.
///
/// # Errors
/// If the text is neither.
pub fn parse_shape(text: &str) -> Result<Shape, Error> {
    if text.trim_start().starts_with('{') { geojson::parse_shape(text) } else { wkt::parse(text) }
}

/// Reads the geometry in a file of WKT, GeoJSON or DXF, whatever its name, as it is drawn. This
/// suits exits and regions. For a floor plan there is [`read_plan`], which knows walls and doors.
///
/// # Errors
/// If the file is unreadable, or is none of these.
pub fn read_shape(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Shape, Error> {
    let text = read_text(path.as_ref(), options)?;
    let shape =
        if dxf::is_dxf(&text) { shape_as_drawn(&text, options) } else { parse_shape(&text) };
    shape.map_err(|error| error.in_file(path.as_ref()))
}

/// The floor of [`read_plan`], without its notes and warnings. A map keeps its own coordinates, so
/// that points in those can be used with it.
///
/// # Errors
/// As [`read_plan`].
pub fn read_domain(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Domain, Error> {
    let options = ReadOptions { unprojected: true, ..options.clone() };
    read_plan(path, &options).map(|plan| plan.domain().clone())
}
