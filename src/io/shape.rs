use std::path::Path;

use super::{Error, ReadOptions, dxf, geojson, text, wkt};
use crate::domain::Domain;
use crate::geometry::Shape;

/// Parses WKT or GeoJSON. Collections are flattened, and Z and M values dropped.
///
/// # Errors
/// If the text is neither.
pub fn parse_shape(text: &str) -> Result<Shape, Error> {
    if text.trim_start().starts_with('{') { geojson::parse_shape(text) } else { wkt::parse(text) }
}

/// Reads a file of WKT, GeoJSON or ASCII DXF, whatever its name.
///
/// # Errors
/// If the file is unreadable, or is none of these.
pub fn read_shape(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Shape, Error> {
    let text = text::read(path.as_ref(), text::DOCUMENT_BYTES, options)?;
    parse_any_shape(&text, options).map_err(|error| error.in_file(path.as_ref()))
}

#[doc(hidden)]
pub fn parse_any_shape(text: &str, options: &ReadOptions) -> Result<Shape, Error> {
    if dxf::is_dxf(text) { dxf::parse(text, options) } else { parse_shape(text) }
}

/// Reads a plan, and prepares it.
///
/// # Errors
/// As [`read_shape`] and [`Domain::new`].
pub fn read_domain(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Domain, Error> {
    let shape = read_shape(&path, options)?;
    Domain::new(&shape)
        .map_err(|fault| Error::new(&fault).in_file(path.as_ref()).with_plan(shape, &fault))
}

/// What is suspect about a valid plan: that its coordinates look like longitude and latitude.
pub fn plan_warning(domain: &Domain) -> Option<String> {
    let (size, center) = (domain.bounds().longer_side(), domain.bounds().center());
    let is_on_globe = center.x.abs() <= 180.0 && center.y.abs() <= 90.0;
    (is_on_globe && size < 0.5 && center.length() > 10.0 * size).then(|| {
        format!(
            "the plan is {size:.2e} wide at ({:.3}, {:.3}), which looks like longitude and latitude; \
             project it to metres, or distances and angles will be wrong",
            center.x, center.y
        )
    })
}
