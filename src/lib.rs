//! The directed Delaunay network (DDN): each point's Delaunay neighbours among only the points it
//! can see past walls and pillars. Exact, deterministic, and near-linear.
//!
//! Describe a floor plan as a [`Shape`], prepare it once as a [`Domain`], and build any number of
//! [`Network`]s in it:
//!
//! ```
//! use ddn::{Domain, Network, Polygon, Shape};
//!
//! let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [20.0, 10.0]))
//!     .with_line([[10.0, 0.0], [10.0, 8.0]]);
//! let domain = Domain::new(&plan)?;
//! let network = Network::new(&domain, domain.random_points(1).take(1000))?;
//!
//! for (source, target) in network.edges() {
//!     assert!(domain.sees(network.points()[source], network.points()[target]));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Parallel work runs on the current `rayon` pool, and no result depends on its size.

// The core has helpers that only the optional layers call.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "companions")]
pub mod companions;
mod domain;
mod geometry;
#[cfg(feature = "io")]
pub mod io;
mod mesh;
mod network;
#[cfg(feature = "simulation")]
pub mod observe;
#[cfg(feature = "simulation")]
mod routing;
#[cfg(feature = "simulation")]
pub mod vtp;

// For this package's own binaries and its Python module. Not part of the API: these change without notice.
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod cli;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod render;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod run;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod sweep;

pub use domain::{Domain, DomainError, PointFault};
pub use geometry::{Bounds, Point, Polygon, Shape, StarPolygon};
pub use network::{
    CoterieHistogram, Coteries, Method, Network, NetworkError, ProtoCell, VisibilityMatrix,
    invalid_points,
};
/// The version of `petgraph` whose graph [`Network::to_petgraph`] returns.
pub use petgraph;
