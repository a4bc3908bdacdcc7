//! The simulation: scenarios, agents, and the phases of a step. Start reading at `step`.

mod agent;
mod check;
mod control;
mod decide;
mod entry;
mod error;
mod events;
mod fixtures;
mod flock;
mod group;
mod model;
mod motion;
mod move_on;
mod parties;
mod passable;
mod perceive;
mod picture;
mod placement;
mod review;
mod scenario;
mod senses;
mod simulation;
mod site;
mod stages;
mod state;
mod steer;
mod step;
mod survey;
mod triangulate;
mod way_ahead;
mod way_out;

pub use agent::{Agent, Crossing, Departure};
pub use control::Destination;
pub use error::ScenarioError;
pub use fixtures::{Area, Barrier, Blocks};
pub use group::{Group, Heading, Members, Start};
pub use model::{Model, Neighbors};
pub use scenario::{Branching, End, Line, Output, Scenario};
pub use simulation::Simulation;

pub(crate) use model::{Allowed, NUMBERS};
pub(crate) use parties::Party;
pub(crate) use stages::Served;
pub(crate) use state::State;
pub(crate) use way_out::WaysOut;
