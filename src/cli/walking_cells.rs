//! `cells --kind walking`.

use std::io::{self, Write};

use serde_json::json;

use super::files::{Format, Needs, with_level, write_features};
use super::sites::Sites;
use super::tell;
use super::walking::Walker;
use crate::io::{
    Error, LevelColumn, Plan, PointSet, polygon_coordinates, polygons_to_wkt, significant, table,
};
use crate::{Shape, WalkingCell, render};

pub(super) fn run(
    sites: &Sites,
    format: Format,
    walker: &Walker,
    tolerance: Option<f64>,
) -> Result<(), Error> {
    let (plan, points) = sites.read_with(Needs::default())?;
    let ways = walker.ways(plan.domain())?;
    let cells = ways.cells(points.spots(), tolerance).map_err(Error::new)?;
    if tolerance.is_none() {
        let usual = significant(ways.usual_tolerance(), 2);
        tell(format_args!("note: curved borders are within {usual}; --tolerance sets that"));
    }
    let left = plan.domain().area() - cells.iter().map(WalkingCell::area).sum::<f64>();
    if left > 1e-6 * plan.domain().area() {
        let or_near = if walker.clearance.is_some() { ", or is too near a wall" } else { "" };
        let left = significant(left, 4);
        tell(format_args!(
            "note: an area of {left} has no way to any point{or_near}, and is in no cell"
        ));
    }
    let spots = Vec::from_iter(points.spots());
    sites.files.plot(|| render::walking::cells(plan.domain(), &cells, &spots))?;
    sites.files.write(|file| write(file, format, (&plan, &points), &cells))
}

/// One row for each part of each cell, and for a cell that has none.
fn write(
    file: &mut dyn Write,
    format: Format,
    (plan, points): (&Plan, &PointSet),
    cells: &[WalkingCell],
) -> io::Result<()> {
    let rows = cells.iter().enumerate().flat_map(|(index, cell)| {
        let none = cell.parts().is_empty().then(|| Shape::new().on(points.level(index)));
        cell.parts().iter().cloned().chain(none).map(move |part| {
            let on_map = part.mapped(|at| plan.to_map(at)).polygons().to_vec();
            (points.id(index), part.level(), part.oriented_area(), on_map)
        })
    });
    if format == Format::GeoJson {
        let features = rows.map(|(id, level, area, polygons)| {
            let coordinates = Vec::from_iter(polygons.iter().map(polygon_coordinates));
            let geometry = match &coordinates[..] {
                [one] => json!({ "type": "Polygon", "coordinates": one }),
                _ => json!({ "type": "MultiPolygon", "coordinates": coordinates }),
            };
            (geometry, with_level(json!({ "id": id, "area": area }), plan, level))
        });
        return write_features(file, plan, features);
    }
    let levels = LevelColumn::new(plan.domain());
    writeln!(file, "id,area,wkt{}", levels.header())?;
    { rows }.try_for_each(|(id, level, area, polygons)| {
        let (id, wkt) = (table::escape(&id), polygons_to_wkt(&polygons));
        writeln!(file, "{id},{area},\"{wkt}\"{}", levels.cell(level))
    })
}
