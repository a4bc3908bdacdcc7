use std::io::{self, Write};

use clap::ValueEnum;
use rayon::prelude::*;
use serde_json::json;

use super::sites::{Construction, Format, Sites, write_features};
use crate::geometry::untangled_star;
use crate::io::{Error, LevelColumn, Plan, PointSet, polygon_coordinates, table, to_wkt};
use crate::{Network, Polygon, StarPolygon, render};

/// So many cells are in memory at once.
const BATCH: usize = 4096;

/// List each point's cell, as CSV `id,area,wkt` or GeoJSON
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Which region of each point
    #[arg(long, value_enum, default_value = "cell")]
    kind: CellKind,
    #[command(flatten)]
    sites: Sites,
    #[command(flatten)]
    construction: Construction,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CellKind {
    /// The DDN* cell: the part of the proto-cell that the point sees
    Cell,
    /// The Voronoi cell among the out-neighbours. An unbounded one has area inf, and is cut off
    Proto,
    /// All that the point sees
    Visibility,
}

pub(super) fn run(Arguments { kind, sites, construction }: &Arguments) -> Result<(), Error> {
    let format = sites.format(&[Format::Csv, Format::GeoJson])?;
    let (plan, points) = sites.read()?;
    let domain = plan.domain().clone();
    let network = sites.network(construction, &domain, &points)?;
    sites.plot(|| {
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
    let batches = (0..network.len()).step_by(BATCH).flat_map(|start| {
        let indices = (start..network.len().min(start + BATCH)).into_par_iter();
        indices
            .map(|index| {
                let (area, region) = kind.region(&network, index);
                // No projection reaches the far corners that a proto-cell may have.
                let reach = domain.bounds().padded(100.0 * domain.bounds().longer_side());
                let is_vast =
                    plan.is_projected() && !region.vertices().all(|at| reach.contains(at));
                let region =
                    if is_vast { network.proto_cell(index).clipped(reach) } else { region };
                (index, area, region.to_polygon())
            })
            .collect::<Vec<_>>()
    });
    sites.write(|file| write_regions(file, format, (&plan, &points), batches))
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
            let mut properties = json!({ "id": id, "area": area });
            if let Some(level) = plan.domain().levels().get(level) {
                properties["level"] = level.name.clone().into();
            }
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
