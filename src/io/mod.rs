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
#[cfg(feature = "io")]
mod level_column;
pub(crate) mod output;
pub(crate) mod plan;
mod points;
#[cfg(feature = "cli")]
pub(crate) mod raster;
#[cfg(feature = "io")]
pub(crate) mod scenario;
mod shape;
pub(crate) mod table;
#[cfg(feature = "cli")]
mod targets;
pub(crate) mod text;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod trajectory;
mod unit;
mod wkt;
pub(crate) mod words;

pub use error::{Error, ErrorKind};
pub use plan::{Plan, plan_warning, read_plan};
pub use points::{PointSet, read_points, read_spots};
#[cfg(feature = "io")]
pub use scenario::{ScenarioFile, read_building};
pub use shape::{parse_shape, read_domain, read_shape};
pub use wkt::to_wkt;

pub use crate::floor::FloorRule;

// For the Python module and the fuzz targets.
#[cfg(feature = "io")]
#[doc(hidden)]
pub use scenario::{changed_model, parse_building};
#[doc(hidden)]
pub use {plan::parse_plan, text::decode, wkt::is_inline};

pub(crate) use geojson::polygon_coordinates;
#[cfg(feature = "io")]
pub(crate) use level_column::LevelColumn;
pub(crate) use points::Extras;
#[cfg(feature = "cli")]
pub(crate) use targets::read_targets;
pub(crate) use wkt::polygons_to_wkt;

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
    /// The layers of a DXF drawing to read, by name or by a pattern like `*WALL`. Empty means that
    /// their names decide.
    pub layers: Vec<String>,
    /// The unit of a DXF drawing, like `mm`, in place of its header's. Plans become metres.
    pub plan_unit: Option<String>,
    /// The layers that hold walls. Doors and windows are still found by their names.
    pub walls: Vec<String>,
    /// The layers that hold doors.
    pub doors: Vec<String>,
    /// How a drawing's lines become a floor, in place of the rule that suits them.
    pub floor: Option<FloorRule>,
    /// Multiplies a plan's coordinates, after its unit. A map is then not projected.
    pub scale: Option<f64>,
    /// Keeps only this part of a plan. It is in the coordinates that the floor ends in.
    pub crop: Option<crate::Bounds>,
    /// The level of an indoor map, in place of the ground floor.
    pub level: Option<f64>,
    /// Leaves a map in its own coordinates.
    pub unprojected: bool,
    /// Keeps an indoor map's stairwells as rooms, for stairs to be put into.
    pub(crate) stairwells: bool,
    /// What a map's projection is centred on, in place of its own bounds.
    pub(crate) map_bounds: Option<crate::Bounds>,
}

/// To twelve digits, so that three steps of 0.05 print as 0.15.
pub(crate) fn rounded(value: f64) -> f64 {
    significant(value, 12)
}

pub(crate) fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
