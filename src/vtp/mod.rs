//! Voronoi Topological Perception (VTP): a crowd model in which each agent acts on its own cell.
//!
//! The model is that of Gonzalez, Tisdell, Choksi and Nave, "Emergence of collective behaviors from
//! local Voronoi topological perception". Among walls, neighbours and cells are the DDN's.
//!
//! ```
//! use ddn::vtp::{Group, Model, Scenario, Simulation};
//! use ddn::{Domain, Polygon, Shape};
//!
//! let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [12.0, 6.0]))
//!     .with_line([[6.0, 0.0], [6.0, 4.5]]);
//! let mut group = Group::random(30);
//! group.exits.push(Shape::new().with_line([[12.0, 1.0], [12.0, 2.5]]).into());
//!
//! let mut scenario = Scenario::new(Domain::new(&plan)?, Model::pedestrian());
//! scenario.groups.push(group);
//!
//! let mut simulation = Simulation::new(&scenario)?;
//! while !simulation.is_finished() {
//!     simulation.step();
//! }
//! assert_eq!(simulation.exited(), 30);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod agent;
mod check;
mod choice;
mod error;
mod events;
mod flock;
mod goal;
mod group;
mod hops;
mod leavers;
mod model;
mod motion;
mod placement;
mod rule;
mod scenario;
mod simulation;
mod source;
mod space;
mod state;
mod steering;
mod step;

pub use agent::{Agent, Crossing, Departure};
pub use error::ScenarioError;
pub use group::{Entry, Exit, ExitChoice, Group, Heading, Members, Source, Start};
pub use model::{Homing, Model, Neighbors, Repulsion, SpeedRule};
pub use scenario::{End, Line, Output, Scenario};
pub use simulation::Simulation;
pub use space::Space;

pub(crate) use model::{Allowed, NUMBERS};
pub(crate) use space::{SphereFrame, Tessellation, View, Walls, angle_of, direction_at};
pub(crate) use state::State;
pub(crate) use steering::Swing;
