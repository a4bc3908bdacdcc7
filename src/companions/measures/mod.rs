//! Cristiani, Piccoli and Tosin, "Modeling self-organization in pedestrians and animal groups from
//! macroscopic and microscopic viewpoints".

mod densities;
mod population;
mod stencil;
mod swarm;

pub(crate) use densities::Densities;
pub(crate) use population::{Inflow, Population, Repellers};
pub(crate) use swarm::Swarm;

/// A circular sector about the external velocity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zone {
    /// Fc, or −Fr.
    pub(crate) strength: f64,
    pub(crate) radius: f64,
    /// The whole opening, in radians.
    pub(crate) angle: f64,
}

/// The intelligent velocity of equation 4.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Senses {
    pub(crate) repulsion: Zone,
    pub(crate) cohesion: Zone,
    /// p: the zone of cohesion shrinks until it holds no more than this. An agent counts itself.
    pub(crate) company: f64,
}
