use super::cells::write_regions;
use super::experiment::number_in;
use super::files::Format;
use super::sites::Sites;
use crate::companions::voronoi::{Diagram, Norm, VoronoiError};
use crate::geometry::signed_area;
use crate::io::{Error, table};
use crate::render::Panel;

/// List Voronoi cells in another metric, as CSV `id,area,wkt` or GeoJSON. The domain must be convex
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    sites: Sites,
    /// The p of the p-norm, from 1 to inf
    #[arg(long, value_name = "P", default_value_t = 2.0, help_heading = "Metric")]
    #[arg(value_parser = |text: &str| number_in(text, 1.0.., "from 1, or inf"))]
    norm: f64,
    /// Make the unit ball this many times as long in one direction
    #[arg(long, value_name = "RATIO", default_value_t = 1.0, help_heading = "Metric")]
    #[arg(value_parser = |text: &str| number_in(text, 1e-9..1e9, "above 0"))]
    stretch: f64,
    /// That direction, from the x axis
    #[arg(
        long,
        value_name = "DEGREES",
        default_value_t = 0.0,
        help_heading = "Metric",
        allow_negative_numbers = true
    )]
    #[arg(value_parser = |text: &str| number_in(text, -360.0..=360.0, "from -360 to 360"))]
    angle: f64,
    /// The most by which an edge may be off, in the plan's own unit [default: a thousandth of the domain's size]
    #[arg(long, value_name = "DISTANCE", help_heading = "Metric")]
    tolerance: Option<f64>,
    /// List points on the edges instead, as CSV `x,y,site,across`
    #[arg(long)]
    edges: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let sites = &arguments.sites;
    let format = sites.format(if arguments.edges {
        &[Format::Csv]
    } else {
        &[Format::Csv, Format::GeoJson]
    })?;
    let (plan, points) = sites.read()?;
    let domain = plan.domain().clone();
    let metric = Norm::p(arguments.norm).stretched(arguments.stretch, arguments.angle.to_radians());
    let unit = plan.findings.projection.as_ref().map_or(1.0, |projection| projection.metres());
    let tolerance = arguments
        .tolerance
        .map(|given| given * unit)
        .unwrap_or(domain.bounds().longer_side() / 1000.0);
    let diagram = Diagram::new(&domain, points.points().iter().copied(), &metric, tolerance)
        .map_err(|error| match error {
            VoronoiError::InvalidSite(error) => sites.explain(&error, &domain, &points),
            VoronoiError::NotConvex => Error::new(error).in_file(&sites.files.domain),
            _ => Error::new(error),
        })?;
    sites.files.plot(|| Panel::voronoi(&domain, points.points(), &diagram))?;
    sites.files.write(|file| {
        if !arguments.edges {
            let cells = diagram
                .cells()
                .enumerate()
                .map(|(index, cell)| (index, signed_area(cell.outline()), cell));
            return write_regions(file, format, (&plan, &points), cells);
        }
        writeln!(file, "x,y,site,across")?;
        diagram.edge_points().try_for_each(|(at, pair)| {
            let [site, across] = pair.map(|index| table::escape(&points.id(index)).into_owned());
            let at = plan.to_map(at);
            writeln!(file, "{},{},{site},{across}", at.x, at.y)
        })
    })
}
