//! Reading plans, points and scenarios from files, as people save them.
//!
//! ```
//! let plan = ddn::io::parse_shape("POLYGON((0 0, 4 0, 4 2, 0 2, 0 0))")?;
//! assert_eq!(ddn::Domain::new(&plan)?.area(), 8.0);
//! assert_eq!(ddn::io::to_wkt(&plan), "POLYGON((0 0,4 0,4 2,0 2,0 0))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod dxf;
mod error;
mod geojson;
pub(crate) mod output;
mod points;
pub(crate) mod scenario;
mod shape;
pub(crate) mod table;
pub(crate) mod text;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod trajectory;
mod unit;
mod wkt;

pub use error::{Error, ErrorKind};
pub use points::{PointSet, read_points};
pub use scenario::ScenarioFile;

pub use shape::{parse_shape, plan_warning, read_domain, read_shape};

pub use wkt::to_wkt;

// For the Python module and the fuzz targets.
#[doc(hidden)]
pub use {scenario::changed_model, shape::parse_any_shape, text::decode, wkt::is_inline};

pub(crate) use geojson::polygon_coordinates;

/// How deep collections may nest.
const MAX_NESTING: usize = 32;

/// Settles what a file leaves open. The default detects all that can be detected.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The names of a table's columns, in order, in place of its header. An empty name skips one.
    pub columns: Option<Vec<String>>,
    /// The decimal mark of a table: `.` or `,`.
    pub decimal: Option<char>,
    /// The encoding of text with no byte-order mark, by a label like `windows-1250`.
    pub encoding: Option<String>,
    /// The layers of a DXF drawing to read. Empty means all.
    pub layers: Vec<String>,
    /// The unit of a DXF drawing, like `mm`, in place of its header's. Plans become metres.
    pub plan_unit: Option<String>,
}

/// To twelve digits, so that three steps of 0.05 print as 0.15.
pub(crate) fn rounded(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value)
}
