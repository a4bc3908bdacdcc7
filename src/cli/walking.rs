//! What the commands about walking share.

use super::files::length;
use super::tell;
use crate::io::Error;
use crate::{Domain, Ways};

#[derive(clap::Args)]
pub(super) struct Walker {
    /// Keep this far from walls, so that gaps under twice as wide are shut [default: 0]
    #[arg(long, value_name = "C", value_parser = length, allow_negative_numbers = true)]
    pub(super) clearance: Option<f64>,
}

impl Walker {
    pub(super) fn ways(&self, domain: &Domain) -> Result<Ways, Error> {
        if domain.stairs().iter().any(|stair| stair.way.is_some()) {
            tell("warning: one-way stairs are walked in both directions here");
        }
        if !domain.stairs().is_empty() {
            tell("note: stairs count with their length on the plan");
        }
        Ways::with_clearance(domain, self.clearance.unwrap_or(0.0)).map_err(Error::new)
    }
}
