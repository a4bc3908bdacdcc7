//! Reading plans, points and scenarios from files, as people save them.
//!
//! ```
//! let plan = ddn::io::parse_shape("POLYGON((0 0, 4 0, 4 2, 0 2, 0 0))")?;
//! assert_eq!(ddn::Domain::new(&plan)?.area(), 8.0);
//! assert_eq!(ddn::io::to_wkt(&plan), "POLYGON((0 0,4 0,4 2,0 2,0 0))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod geojson;
pub(crate) mod output;
mod points;
pub(crate) mod scenario;
mod shape;
pub(crate) mod table;
pub(crate) mod text;
mod wkt;

pub use error::{Error, ErrorKind};
pub use points::{PointSet, read_points};
pub use scenario::ScenarioFile;
pub use shape::{parse_shape, read_domain, read_shape};
pub use wkt::to_wkt;

pub(crate) use geojson::polygon_coordinates;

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
}
