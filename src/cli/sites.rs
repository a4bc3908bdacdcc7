//! What `network`, `coteries` and `cells` share: a domain, points, and where the results go.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde_json::Value;

use super::{Reading, tell};
use crate::io::{Error, Plan, PointSet, output, read_building, read_spots};
use crate::render::{Figure, Panel};
use crate::{Domain, Method, Network, NetworkError};

#[derive(Args)]
pub(super) struct Sites {
    /// The floor plan, as WKT, GeoJSON or DXF: polygons are walkable, lines are thin walls. Or a
    /// scenario, ending in .toml, for its levels and stairs
    pub(super) domain: PathBuf,
    /// CSV with x, y and optionally id and level; or GeoJSON
    #[arg(required = true)]
    points: Option<PathBuf>,
    /// Write here instead of to standard output; the extension picks the format
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Draw the result to an .svg or .png file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Drop points that are outside, on a wall or repeated, instead of stopping
    #[arg(long)]
    skip_invalid: bool,
    /// Allow an output to replace an input
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Args)]
pub(super) struct Construction {
    /// How to construct the network; the result is the same
    #[arg(long, value_enum, default_value = "local")]
    method: MethodName,
}

#[derive(Clone, Copy, ValueEnum)]
enum MethodName {
    /// Near-linear
    Local,
    /// The thesis's, one triangulation a coterie; O(n² log n)
    Coterie,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Csv,
    GeoJson,
    GraphMl,
}

impl Sites {
    /// The output's format, after checking the names of all outputs.
    pub(super) fn format(&self, allowed: &[Format]) -> Result<Format, Error> {
        self.plot.as_deref().map(Figure::check_name).transpose()?;
        for path in self.output.iter().chain(&self.plot).filter(|_| !self.force) {
            output::spare_inputs(path, &[&self.domain, self.points_path()])?;
        }
        let Some(path) = &self.output else { return Ok(Format::Csv) };
        let format = match output::extension(path).as_str() {
            "csv" | "txt" | "" => Some(Format::Csv),
            "geojson" | "json" => Some(Format::GeoJson),
            "graphml" => Some(Format::GraphMl),
            _ => None,
        };
        format.filter(|format| allowed.contains(format)).ok_or_else(|| {
            let endings: Vec<&str> = allowed
                .iter()
                .map(|&format| [".csv", ".geojson", ".graphml"][format as usize])
                .collect();
            Error::new(format!(
                "has no format that this command writes; end it in {}",
                endings.join(" or ")
            ))
            .in_file(path)
        })
    }

    /// Without a file of points, what is said of them is said of the domain.
    fn points_path(&self) -> &PathBuf {
        self.points.as_ref().unwrap_or(&self.domain)
    }

    pub(super) fn read_plan(&self) -> Result<Plan, Error> {
        read_building(&self.domain, &self.reading.options())
            .inspect(|plan| super::tell_findings(&self.domain, plan))
    }

    /// The points of a map are in its coordinates, and are converted with it.
    pub(super) fn read(&self) -> Result<(Plan, PointSet), Error> {
        let plan = self.read_plan()?;
        let mut points = read_spots(self.points_path(), plan.domain(), &self.reading.options())?;
        if let [first, _, ..] = plan.domain().levels()
            && points.spots().all(|spot| spot.level == 0)
        {
            tell(format_args!(
                "note: all points are on level `{}`; a column `level` names others",
                first.name
            ));
        }
        if plan.is_projected() {
            points.convert(|point| plan.to_floor(point));
        }
        if self.skip_invalid {
            let (given, dropped) = (points.points().len(), points.drop_invalid(plan.domain()));
            tell(format_args!(
                "warning: {}: skipped {dropped} of {given} points as invalid",
                self.points_path().display()
            ));
        }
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
        points.check(domain).err().unwrap_or_else(|| Error::new(error).in_file(self.points_path()))
    }

    pub(super) fn write(
        &self,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        super::write_to(self.output.as_deref(), write)
    }

    pub(super) fn plot(&self, panel: impl FnOnce() -> Panel) -> Result<(), Error> {
        self.plot.as_ref().map_or(Ok(()), |path| Figure::single(panel()).save(path))
    }
}

/// A GeoJSON collection of (geometry, properties), one feature a line, in the system of the plan.
pub(super) fn write_features(
    file: &mut dyn Write,
    plan: &Plan,
    features: impl Iterator<Item = (Value, Value)>,
) -> io::Result<()> {
    let crs = plan.findings.crs.as_ref().map_or(String::new(), |crs| format!(r#""crs":{crs},"#));
    write!(file, r#"{{"type":"FeatureCollection",{crs}"features":["#)?;
    for (index, (geometry, properties)) in features.enumerate() {
        let separator = if index == 0 { "" } else { "," };
        write!(
            file,
            "{separator}\n{{\"type\":\"Feature\",\"geometry\":{geometry},\"properties\":{properties}}}"
        )?;
    }
    writeln!(file, "\n]}}")
}
