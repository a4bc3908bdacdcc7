use std::io::{self, Write};

use clap::ValueEnum;
use serde_json::json;

use super::files::{Format, length, with_level, write_features};
use super::sites::{Construction, Sites};
use super::walking::Walker;
use super::{in_batches, walking_cells};
use crate::geometry::untangled_star;
use crate::io::{Error, LevelColumn, Plan, PointSet, polygon_coordinates, table, to_wkt};
use crate::{Network, Polygon, StarPolygon, render};

/// List each point's cell, as CSV `id,area,wkt` or GeoJSON
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Which region of each point
    #[arg(long, value_enum, default_value = "cell")]
    kind: Kind,
    /// How far the borders of walking cells may be from their curves [default: a 10,000th of the
    /// plan's size]
    #[arg(long, value_name = "LENGTH", value_parser = length)]
    tolerance: Option<f64>,
    #[command(flatten)]
    walker: Walker,
    #[command(flatten)]
    sites: Sites,
    #[command(flatten)]
    construction: Construction,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// The DDN* cell: the part of the proto-cell that the point sees
    Cell,
    /// The Voronoi cell among the out-neighbours. An unbounded one has area inf, and is cut off
    Proto,
    /// All that the point sees
    Visibility,
    /// The floor from which it is the nearest point on foot
    Walking,
}

/// The regions that come from a network.
#[derive(Clone, Copy, ValueEnum)]
pub enum CellKind {
    Cell,
    Proto,
    Visibility,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let Arguments { kind, tolerance, walker, sites, construction } = arguments;
    let format = sites.format(&[Format::Csv, Format::GeoJson])?;
    let kind = match kind {
        Kind::Walking => {
            construction.refuse_if_chosen("--kind walking")?;
            return walking_cells::run(sites, format, walker, *tolerance);
        }
        _ if tolerance.or(walker.clearance).is_some() => {
            return Err(Error::new("--tolerance and --clearance go with --kind walking"));
        }
        Kind::Cell => CellKind::Cell,
        Kind::Proto => CellKind::Proto,
        Kind::Visibility => CellKind::Visibility,
    };
    let (plan, points) = sites.read()?;
    let domain = plan.domain().clone();
    let network = sites.network(construction, &domain, &points)?;
    sites.files.plot(|| {
        let (title, opacity) = match kind {
            CellKind::Cell => ("DDN* cells", 0.4),
            CellKind::Proto => ("Proto-cells", 0.2),
            CellKind::Visibility => {
                ("Visibility polygons", (2.0 / network.len() as f64).clamp(0.02, 0.3))
            }
        };
        let shown = |index| match kind {
            CellKind::Proto => network.proto_cell(index).clipped(domain.bounds()),
            _ => kind.region(&network, index).1,
        };
        render::network::cells(
            title,
            &domain,
            &Vec::from_iter(
                (0..network.len()).map(|index| (shown(index), network.spot(index).level)),
            ),
            opacity,
        )
    })?;
    let batches = in_batches(network.len(), |index| {
        let (area, region) = kind.region(&network, index);
        // No projection reaches the far corners that a proto-cell may have.
        let reach = domain.bounds().padded(100.0 * domain.bounds().longer_side());
        let is_vast = plan.is_projected() && !region.vertices().all(|at| reach.contains(at));
        let region = if is_vast { network.proto_cell(index).clipped(reach) } else { region };
        (index, area, region.to_polygon())
    });
    sites.files.write(|file| write_regions(file, format, (&plan, &points), batches))
}

/// Each region is the index of its site, an area and a polygon.
pub(super) fn write_regions(
    file: &mut dyn Write,
    format: Format,
    (plan, sites): (&Plan, &PointSet),
    regions: impl Iterator<Item = (usize, f64, Polygon)>,
) -> io::Result<()> {
    let levels = LevelColumn::new(plan.domain());
    let mut regions = regions.map(|(site, area, mut polygon)| {
        if plan.is_projected() {
            let ring = polygon.outline().iter().map(|&corner| plan.to_map(corner));
            polygon = Polygon::new(untangled_star(sites.as_given()[site], ring.collect()));
        }
        (sites.id(site), sites.level(site), area, polygon)
    });
    if format == Format::GeoJson {
        let features = regions.map(|(id, level, area, polygon)| {
            let properties = with_level(json!({ "id": id, "area": area }), plan, level);
            (json!({ "type": "Polygon", "coordinates": polygon_coordinates(&polygon) }), properties)
        });
        return write_features(file, plan, features);
    }
    writeln!(file, "id,area,wkt{}", levels.header())?;
    regions.try_for_each(|(id, level, area, polygon)| {
        writeln!(
            file,
            "{},{area},\"{}\"{}",
            table::escape(&id),
            to_wkt(&polygon.into()),
            levels.cell(level)
        )
    })
}

impl std::str::FromStr for CellKind {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        ValueEnum::from_str(name, true)
            .map_err(|_| format!("`kind` is `{name}`; give cell, proto or visibility"))
    }
}

impl CellKind {
    /// The area, and the polygon to show.
    pub fn region(self, network: &Network, index: usize) -> (f64, StarPolygon) {
        let polygon = match self {
            Self::Cell => network.cell(index),
            Self::Visibility => {
                network.domain().visibility_polygon(network.spot(index)).unwrap_or_default()
            }
            Self::Proto => {
                let (cell, bounds) = (network.proto_cell(index), network.domain().bounds());
                let cut_off = || cell.clipped(bounds.padded(bounds.longer_side()));
                return (cell.area(), cell.to_star_polygon().unwrap_or_else(cut_off));
            }
        };
        (polygon.area(), polygon)
    }
}
