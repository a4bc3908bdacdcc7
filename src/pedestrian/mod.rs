//! What people do beyond the published rule. The `walker` is the rule of the `pedestrian` preset, and
//! `amended` that of stored runs of format 1.

pub(crate) mod amended;
mod appearance;
mod leavers;
mod standoff;
mod standstill;
mod swing;
mod walker;

pub use walker::Walker;

pub(crate) use appearance::{Appearance, Around, Errand};
pub(crate) use leavers::Leaver;
pub(crate) use standoff::Standoff;
pub(crate) use standstill::{STANDING, Standstill};
pub(crate) use swing::Swing;
pub(crate) use walker::{Gait, Walking};
