//! The page of `ddn open`: an editor for a scenario, a live run, and points to drag.
//!
//! The page only draws and asks. The text of the scenario, its history and the run live here, and
//! each edit is a change to that text, which is then read as `ddn run` would read it.

mod address;
mod appraisal;
mod desk;
mod edit;
mod fields;
mod items;
mod moment;
mod playback;
mod points;
mod regimes;
mod scene;
mod server;
mod session;
mod sliders;
mod snap;
#[cfg(test)]
mod tests;

pub(crate) use desk::Desk;
pub(crate) use server::Server;
pub(crate) use session::Session;
