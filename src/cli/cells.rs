use clap::ValueEnum;
use rayon::prelude::*;
use serde_json::json;

use super::sites::{Format, Sites, write_features};
use crate::io::{Error, polygon_coordinates, table, to_wkt};
use crate::{Network, StarPolygon, render};

/// So many cells are in memory at once.
const BATCH: usize = 4096;

/// List each point's cell, as CSV `id,area,wkt` or GeoJSON
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Which region of each point
    #[arg(long, value_enum, default_value = "cell")]
    kind: Kind,
    #[command(flatten)]
    sites: Sites,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// The DDN* cell: the part of the proto-cell that the point sees
    Cell,
    /// The Voronoi cell among the out-neighbours. An unbounded one has area inf, and is cut off
    Proto,
    /// All that the point sees
    Visibility,
}

pub(super) fn run(Arguments { kind, sites }: &Arguments) -> Result<(), Error> {
    let format = sites.format(&[Format::Csv, Format::GeoJson])?;
    let (domain, points) = sites.read()?;
    let network = sites.network(&domain, &points)?;
    sites.plot(|| {
        let (title, opacity) = match kind {
            Kind::Cell => ("DDN* cells", 0.4),
            Kind::Proto => ("Proto-cells", 0.2),
            Kind::Visibility => {
                ("Visibility polygons", (2.0 / network.len() as f64).clamp(0.02, 0.3))
            }
        };
        let shown = |index| match kind {
            Kind::Proto => network.proto_cell(index).clipped(domain.bounds()),
            _ => region(&network, *kind, index).1,
        };
        render::network::cells(
            title,
            &domain,
            &Vec::from_iter((0..network.len()).map(shown)),
            opacity,
        )
    })?;
    let batches = (0..network.len()).step_by(BATCH).flat_map(|start| {
        let indices = (start..network.len().min(start + BATCH)).into_par_iter();
        indices.map(|index| (points.id(index), region(&network, *kind, index))).collect::<Vec<_>>()
    });
    let mut regions = batches.map(|(id, (area, polygon))| (id, area, polygon.to_polygon()));
    sites.write(|file| {
        if format == Format::GeoJson {
            let features = regions.map(|(id, area, polygon)| {
                (
                    json!({ "type": "Polygon", "coordinates": polygon_coordinates(&polygon) }),
                    json!({ "id": id, "area": area }),
                )
            });
            return write_features(file, features);
        }
        writeln!(file, "id,area,wkt")?;
        regions.try_for_each(|(id, area, polygon)| {
            writeln!(file, "{},{area},\"{}\"", table::escape(&id), to_wkt(&polygon.into()))
        })
    })
}

/// The area, and the polygon to show.
fn region(network: &Network, kind: Kind, index: usize) -> (f64, StarPolygon) {
    let polygon = match kind {
        Kind::Cell => network.cell(index),
        Kind::Visibility => {
            network.domain().visibility_polygon(network.points()[index]).unwrap_or_default()
        }
        Kind::Proto => {
            let (cell, bounds) = (network.proto_cell(index), network.domain().bounds());
            let cut_off = || cell.clipped(bounds.padded(bounds.longer_side()));
            return (cell.area(), cell.to_star_polygon().unwrap_or_else(cut_off));
        }
    };
    (polygon.area(), polygon)
}
