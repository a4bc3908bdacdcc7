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
//! # What else it does
//!
//! The examples share one plan: a room of 10 by 6, with a wall that leaves a gap at the top.
//!
//! **Other graphs** on points that see each other, by [`GraphKind`]:
//!
//! ```
//! # use ddn::*;
//! # let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]));
//! # let domain = Domain::new(&plan.with_line([[5.0, 0.0], [5.0, 5.0]]))?;
//! let graph = Graph::new(&domain, [[4.0, 1.0], [6.0, 1.0], [1.0, 1.0]], GraphKind::Nearest(1))?;
//! assert_eq!(Vec::from_iter(graph.edges()), [(0, 2), (2, 0)]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! **Cells and coteries**, the classes of points that see the same points:
//!
//! ```
//! # use ddn::*;
//! # let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]));
//! # let domain = Domain::new(&plan.with_line([[5.0, 0.0], [5.0, 5.0]]))?;
//! let points = [[4.0, 1.0], [6.0, 1.0], [1.0, 1.0]];
//! assert_eq!(Network::new(&domain, points)?.cell(2).area(), 15.0);
//! assert_eq!(VisibilityMatrix::new(&domain, points)?.coteries().labels(), [0, 1, 0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! **Shortest ways and distance matrices**, by [`Ways`]:
//!
//! ```
//! # use ddn::*;
//! # let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]));
//! # let domain = Domain::new(&plan.with_line([[5.0, 0.0], [5.0, 5.0]]))?;
//! let ways = Ways::new(&domain)?;
//! assert_eq!(ways.shortest([2.0, 1.0], [8.0, 1.0])?.map(|way| way.length()), Some(10.0));
//! assert_eq!(ways.distances([[2.0, 1.0]], [[8.0, 1.0], [2.0, 4.0]])?.row(0), [10.0, 3.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! **Catchments, and the way to the nearest exit**, by [`Ways::cells`] and [`DistanceMap`]:
//!
//! ```
//! # use ddn::*;
//! # let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]));
//! # let domain = Domain::new(&plan.with_line([[5.0, 0.0], [5.0, 5.0]]))?;
//! let (ways, exits) = (Ways::new(&domain)?, [Point::new(2.0, 1.0), Point::new(8.0, 1.0)]);
//! assert_eq!(ways.cells(exits, None)?[0].area().round(), 30.0);
//! let nearest = ways.distance_map(&exits.map(Shape::from))?.at([8.0, 4.0])?;
//! assert_eq!(nearest.map(|exit| (exit.target, exit.distance)), Some((1, 3.0)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! **Interpolation** that passes no wall, by [`Interpolator`], and **isovists**, on a [`Grid`]:
//!
//! ```
//! # use ddn::*;
//! # let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]));
//! # let domain = Domain::new(&plan.with_line([[5.0, 0.0], [5.0, 5.0]]))?;
//! let heat = Interpolator::new(&domain, [([1.0, 1.0], 18.0), ([6.0, 1.0], 25.0)])?;
//! assert_eq!(heat.at([4.9, 1.0])?, Some(18.0));
//! let seen = Grid::new(&domain, 1.0)?.map(|center| domain.isovist(center));
//! assert!(seen.iter().flatten().all(|isovist| isovist.area > 30.0));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! **Queries** about one point, even one on a wall:
//!
//! ```
//! # use ddn::*;
//! # let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]));
//! # let domain = Domain::new(&plan.with_line([[5.0, 0.0], [5.0, 5.0]]))?;
//! assert_eq!(domain.nearest_wall([4.0, 2.0]), Some(Point::new(5.0, 2.0)));
//! assert_eq!(domain.first_wall([4.0, 2.0], [-1.0, 0.0]), Some(Point::new(0.0, 2.0)));
//! let camera = domain.off_wall([5.0, 2.0], 0.0, Some(Point::new(1.0, 0.0)))?;
//! assert_eq!(Network::new(&domain, [[4.0, 1.0], [9.0, 1.0]])?.neighbors_of_new(camera)?, [1]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! All of it works in buildings too: see [`Domain::with_levels`].
//!
//! # Features
//!
//! Nothing above needs any. `simulation` adds crowds, in `vtp`, and `io` reads their scenarios.
//! `plans` **reads plans** and points, `geo-types` **converts** geometry, and `serde` **serialises**
//! results:
//!
//! ```
//! # #[cfg(all(feature = "plans", feature = "geo-types", feature = "serde"))] {
//! let domain = ddn::Domain::new(&ddn::io::parse_shape("POLYGON((0 0, 4 0, 0 3))")?)?;
//! let network = ddn::Network::new(&domain, [ddn::geo_types::Point::new(1.0, 1.0)])?;
//! let cell = ddn::geo_types::Polygon::from(network.cell(0));
//! assert_eq!(cell.exterior().lines().count(), 3);
//! assert!(serde_json::to_string(&network)?.ends_with(r#""edges":[]}"#));
//! # }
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
#[cfg(feature = "cli")]
mod draft;
mod field;
#[cfg(feature = "plans")]
mod floor;
mod geometry;
#[cfg(feature = "plans")]
pub mod io;
#[cfg(feature = "simulation")]
mod journey;
#[cfg(feature = "cli")]
mod live;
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
    pub(crate) mod curves;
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
    pub use curves::Curves;
    pub use rule::{Repulsion, SpeedRule};
}

#[cfg(doctest)]
#[doc = include_str!("../docs/tutorials/network.md")]
struct Tutorial;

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
