//! A plan and one file of points.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::files::{Files, Format, Needs};
use crate::io::{Error, Plan, PointSet};
use crate::{Domain, Method, Network, NetworkError};

#[derive(Args)]
pub(super) struct Sites {
    #[command(flatten)]
    pub(super) files: Files,
    /// CSV with x, y and optionally id and level; or GeoJSON
    #[arg(required = true, help_heading = None)]
    points: Option<PathBuf>,
}

#[derive(Args)]
pub(super) struct Construction {
    /// How to construct the network; the result is the same
    #[arg(long, value_enum, default_value = "local", help_heading = None)]
    method: MethodName,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum MethodName {
    /// Near-linear
    Local,
    /// The thesis's, one triangulation a coterie; O(n² log n)
    Coterie,
}

impl Construction {
    /// For what is not built from the network.
    pub(super) fn refuse_if_chosen(&self, what: &str) -> Result<(), Error> {
        match self.method {
            MethodName::Local => Ok(()),
            MethodName::Coterie => Err(Error::new(format!("{what} has no --method; leave it out"))),
        }
    }
}

impl Sites {
    /// The output's format, after checking the names of all outputs.
    pub(super) fn format(&self, allowed: &[Format]) -> Result<Format, Error> {
        self.files.format(allowed, &[self.points_path()])
    }

    /// Without a file of points, what is said of them is said of the domain.
    pub(super) fn points_path(&self) -> &Path {
        self.points.as_ref().unwrap_or(&self.files.domain)
    }

    /// The points may be invalid still; see [`Self::explain`].
    pub(super) fn read(&self) -> Result<(Plan, PointSet), Error> {
        self.read_with(Needs { checks_later: true, ..Needs::default() })
    }

    pub(super) fn read_with(&self, needs: Needs<'_>) -> Result<(Plan, PointSet), Error> {
        let plan = self.files.read_plan()?;
        let points = self.files.read_points(self.points_path(), &plan, needs)?;
        Ok((plan, points))
    }

    pub(super) fn network(
        &self,
        construction: &Construction,
        domain: &Domain,
        points: &PointSet,
    ) -> Result<Network, Error> {
        let method = match construction.method {
            MethodName::Local => Method::Local,
            MethodName::Coterie => Method::Coterie,
        };
        let network = Network::with_method(domain, points.spots(), method);
        network.map_err(|error| self.explain(&error, domain, points))
    }

    /// The error in the file's own terms.
    pub(super) fn explain(
        &self,
        error: &NetworkError,
        domain: &Domain,
        points: &PointSet,
    ) -> Error {
        let plain = || Error::new(error).in_file(self.points_path());
        points.check(domain, false).err().unwrap_or_else(plain)
    }
}
