//! Named places to walk to, from any file that may hold some.

use std::path::Path;

use super::points::level_named;
use super::{Error, Extras, Plan, PointSet, ReadOptions, ScenarioFile, geojson, output, text, wkt};
use crate::geometry::Shape;

/// The exits of a scenario, the features of GeoJSON, the parts of WKT, or the points of a table; on
/// the floor of `plan`. Those with no name have their number, counted from 0.
pub(crate) fn read_targets(
    path: &Path,
    plan: &Plan,
    options: &ReadOptions,
) -> Result<Vec<(String, Shape)>, Error> {
    let targets = if output::extension(path) == "toml" {
        exits_of(&ScenarioFile::read(path, &[])?)
    } else {
        let drawn = drawn_in(path, plan, options).map_err(|error| error.in_file(path))?;
        let on_floor = |shape: Shape| shape.mapped(|point| plan.to_floor(point));
        drawn.into_iter().map(|(name, shape)| (name, on_floor(shape))).collect()
    };
    if targets.is_empty() {
        return Err(Error::new("has no exits, points, lines or polygons to walk to").in_file(path));
    }
    Ok(targets)
}

fn exits_of(file: &ScenarioFile) -> Vec<(String, Shape)> {
    let mut exits: Vec<(String, Shape)> = Vec::new();
    for exit in file.scenario().groups.iter().flat_map(|group| &group.exits) {
        if exits.iter().all(|(_, known)| *known != exit.shape) {
            let name = exit.name.clone().unwrap_or_else(|| exits.len().to_string());
            exits.push((name, exit.shape.clone()));
        }
    }
    exits
}

fn drawn_in(
    path: &Path,
    plan: &Plan,
    options: &ReadOptions,
) -> Result<Vec<(String, Shape)>, Error> {
    let text = text::read(path, text::TABLE_BYTES, options)?;
    let extension = output::extension(path);
    if text.trim_start().starts_with('{') || extension.ends_with("json") {
        let levels = Vec::from_iter(plan.domain().levels().iter().map(|level| level.name.clone()));
        let items = geojson::parse_items(&text)?.0.into_iter();
        let named = items.filter(|item| item.shape.bounds().is_some()).map(|item| {
            let level = level_named(item.tag("level").as_deref(), (&levels, 0))
                .map_err(|problem| Error::new(format!("feature {}: {problem}", item.number)))?;
            let name = item.tag("id").or_else(|| item.tag("name")).or_else(|| item.id.clone());
            Ok((name.unwrap_or_else(|| (item.number - 1).to_string()), item.shape.on(level)))
        });
        return named.collect();
    }
    if extension == "wkt" || wkt::starts_with_geometry(&text) {
        let parts = Vec::from_iter(wkt::parse(&text)?.parts());
        return Ok((0..).map(|number: usize| number.to_string()).zip(parts).collect());
    }
    let points = PointSet::read_in(path, plan.domain(), options, Extras::default())?;
    let named = points.spots().enumerate();
    Ok(named
        .map(|(index, spot)| (points.id(index), Shape::from(spot.point).on(spot.level)))
        .collect())
}
