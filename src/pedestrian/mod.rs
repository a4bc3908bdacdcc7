//! What people do beyond the published rule.

pub(crate) mod amended;
mod leavers;
mod neighbor;

pub(crate) use amended::Swing;
pub(crate) use leavers::Leaver;
pub(crate) use neighbor::Neighbor;
