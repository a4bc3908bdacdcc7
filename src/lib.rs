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
#[cfg(feature = "simulation")]
mod crowd;
mod domain;
mod field;
#[cfg(feature = "plans")]
mod floor;
mod geometry;
#[cfg(feature = "plans")]
pub mod io;
#[cfg(feature = "simulation")]
mod journey;
mod mesh;
mod network;
#[cfg(feature = "simulation")]
pub mod observe;
#[cfg(feature = "simulation")]
mod pedestrian;
#[cfg(feature = "simulation")]
mod routing;
#[cfg(feature = "simulation")]
mod space;
mod walking;

/// Voronoi Topological Perception (VTP): a crowd model in which each agent acts on its own cell.
///
/// The model is that of Gonzalez, Tisdell, Choksi and Nave, "Emergence of collective behaviors from
/// local Voronoi topological perception". Among walls, neighbours and cells are the DDN's.
///
/// ```
/// use ddn::vtp::{Group, Model, Scenario, Simulation};
/// use ddn::{Domain, Polygon, Shape};
///
/// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [12.0, 6.0]))
///     .with_line([[6.0, 0.0], [6.0, 4.5]]);
/// let mut group = Group::random(30);
/// group.exits.push(Shape::new().with_line([[12.0, 1.0], [12.0, 2.5]]).into());
///
/// let mut scenario = Scenario::new(Domain::new(&plan)?, Model::pedestrian());
/// scenario.groups.push(group);
///
/// let mut simulation = Simulation::new(&scenario)?;
/// while !simulation.is_finished() {
///     simulation.step();
/// }
/// assert_eq!(simulation.exited(), 30);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[cfg(feature = "simulation")]
pub mod vtp {
    // The folder holds the published model alone. The public names are gathered here, above all
    // the folders that they come from.
    pub(crate) mod hops;
    pub(crate) mod rule;

    pub use crate::crowd::{
        Agent, Area, Barrier, Blocks, Crossing, Departure, Destination, End, Group, Heading, Line,
        Members, Model, Neighbors, Output, Scenario, ScenarioError, Simulation, Start,
    };
    pub use crate::journey::{
        Arrival, Door, Entry, Exit, ExitChoice, Homing, Side, Source, Stage, Task, Timing,
    };
    pub use crate::pedestrian::Walker;
    pub use crate::routing::Zone;
    pub use crate::space::Space;
    pub use rule::{Repulsion, SpeedRule};
}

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
pub mod study;
#[cfg(feature = "cli")]
#[doc(hidden)]
#[allow(missing_docs)]
pub mod sweep;

pub use domain::{Climb, Domain, DomainError, Isovist, Level, PointFault, Stair, StairKind};
pub use field::{FieldError, Grid, Interpolator};
/// The version of `geo-types` that points, polygons and shapes convert to and from.
#[cfg(feature = "geo-types")]
pub use geo_types;
pub use geometry::{Bounds, Point, Polygon, Shape, Spot, StarPolygon};
pub use network::{
    CoterieHistogram, Coteries, Graph, GraphKind, Method, Network, NetworkError, ProtoCell,
    VisibilityMatrix, invalid_points, invalid_spots,
};
/// The version of `petgraph` whose graph [`Network::to_petgraph`] returns.
pub use petgraph;
pub use walking::{DistanceMap, DistanceMatrix, Nearest, WalkError, WalkingCell, Way, Ways};
