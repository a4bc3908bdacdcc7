//! What the commands on a plan share: reading it and points in it, and where the results go.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::Value;

use super::experiment::number_in;
use super::{Reading, tell};
use crate::io::{Error, Extras, Plan, PointSet, output, read_building};
use crate::render::{Figure, Panel};

#[derive(Args)]
pub(super) struct Files {
    /// The floor plan, as WKT, GeoJSON or DXF: polygons are walkable, lines are thin walls. Or a
    /// scenario, ending in .toml, for its levels and stairs
    pub(super) domain: PathBuf,
    /// Write here instead of to standard output; the extension picks the format
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Draw the result to an .svg or .png file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Drop points that are outside, on a wall or repeated, instead of stopping
    #[arg(long)]
    skip_invalid: bool,
    /// Set points that are on a wall, or up to this far inside it, just off it. On a thin wall, a
    /// column `heading` says which side they face
    #[arg(long, value_name = "DISTANCE", value_parser = length)]
    off_walls: Option<f64>,
    /// Allow an output to replace an input
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    pub(super) reading: Reading,
}

pub(super) fn length(text: &str) -> Result<f64, String> {
    number_in(text, 0.0..f64::INFINITY, "from 0")
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Csv,
    GeoJson,
    GraphMl,
    Raster,
}

/// What a command needs of a file of points.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs<'a> {
    pub(super) extras: Extras<'a>,
    pub(super) keeps_repeats: bool,
    /// Whether it finds invalid points itself, as a network does at no cost.
    pub(super) checks_later: bool,
}

impl Files {
    /// The output's format, after checking the names of all outputs against the other inputs too.
    pub(super) fn format(&self, allowed: &[Format], inputs: &[&Path]) -> Result<Format, Error> {
        self.plot.as_deref().map(Figure::check_name).transpose()?;
        for path in self.output.iter().chain(&self.plot).filter(|_| !self.force) {
            output::spare_inputs(path, &[&[self.domain.as_path()], inputs].concat())?;
        }
        let Some(path) = &self.output else { return Ok(Format::Csv) };
        let format = match output::extension(path).as_str() {
            "csv" | "txt" | "" => Some(Format::Csv),
            "geojson" | "json" => Some(Format::GeoJson),
            "graphml" => Some(Format::GraphMl),
            "asc" => Some(Format::Raster),
            _ => None,
        };
        format.filter(|format| allowed.contains(format)).ok_or_else(|| {
            let endings: Vec<&str> = allowed
                .iter()
                .map(|&format| [".csv", ".geojson", ".graphml", ".asc"][format as usize])
                .collect();
            Error::new(format!(
                "has no format that this command writes; end it in {}",
                endings.join(" or ")
            ))
            .in_file(path)
        })
    }

    pub(super) fn read_plan(&self) -> Result<Plan, Error> {
        read_building(&self.domain, &self.reading.options())
            .inspect(|plan| super::tell_findings(&self.domain, plan))
    }

    /// The points of a map are in its coordinates, and are converted with it.
    pub(super) fn read_points(
        &self,
        path: &Path,
        plan: &Plan,
        needs: Needs<'_>,
    ) -> Result<PointSet, Error> {
        let (domain, headings) = (plan.domain(), needs.extras.headings || self.off_walls.is_some());
        let extras = Extras { headings, ..needs.extras };
        let mut points = PointSet::read_in(path, domain, &self.reading.options(), extras)?;
        if let [first, _, ..] = domain.levels()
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
        let (given, name) = (points.points().len(), path.display());
        if let Some(reach) = self.off_walls {
            let moved = points.set_off_walls(domain, reach);
            tell(format_args!("note: {name}: set {moved} of {given} points off their walls"));
        }
        if self.skip_invalid {
            let dropped = points.drop_invalid(domain, needs.keeps_repeats);
            tell(format_args!("warning: {name}: skipped {dropped} of {given} points as invalid"));
        } else if !needs.checks_later {
            points.check(domain, needs.keeps_repeats)?;
        }
        Ok(points)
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

/// A feature's properties, with the name of its level if there are levels.
pub(super) fn with_level(mut properties: Value, plan: &Plan, level: usize) -> Value {
    if let Some(level) = plan.domain().levels().get(level) {
        properties["level"] = level.name.clone().into();
    }
    properties
}
