//! The floor of a GeoJSON map.

use super::{Findings, Projection, osm, prepared, prepared_anyway, scale};
use crate::domain::{Domain, DomainError};
use crate::floor::{repaired, welded};
use crate::geometry::{Bounds, Shape};
use crate::io::geojson::{self, Item};
use crate::io::words::{counted, listed};
use crate::io::{Error, ReadOptions, significant};

pub(super) fn read(
    text: &str,
    options: &ReadOptions,
    findings: &mut Findings,
) -> Result<Domain, Error> {
    let (mut items, crs) = geojson::parse_items(text)?;
    let is_indoor = osm::is_indoor(&items);
    if is_indoor || options.level.is_some() {
        findings.level = osm::keep_level(&mut items, options.level, findings)?;
    } else {
        findings.warnings.extend(osm::mixed_levels(&items));
    }
    let polygons = items.iter().flat_map(|item| item.shape.polygons());
    let bounds = Bounds::around(polygons.flat_map(|polygon| polygon.outline()).copied());
    let bounds = options.map_bounds.or(bounds).filter(|_| options.scale.is_none());
    let mut projection = bounds.and_then(|it| Projection::of_map(crs.as_ref(), it, findings));
    findings.notes.extend(projection.as_ref().and_then(|it| note_on(it, options.unprojected)));
    // An indoor map is put together in metres, whatever it is to end in.
    projection = projection.filter(|_| is_indoor || !options.unprojected);
    findings.is_metric |= projection.is_some();
    findings.crs = crs.filter(|_| options.scale.is_none());

    let factor = scale::factor(options)?;
    let to_floor = |shape: &Shape| {
        shape.mapped(|at| projection.as_ref().map_or(at * factor, |it| it.to_floor(at)))
    };
    let domain = if is_indoor {
        items.iter_mut().for_each(|item| item.shape = to_floor(&item.shape));
        if let Some(at) =
            items.iter().flat_map(|item| item.shape.vertices()).find(|at| !at.is_supported())
        {
            return Err(Error::new(DomainError::OutOfRange { at }));
        }
        repair(&mut items, findings);
        findings.is_metric = true;
        osm::floor(&items, options.stairwells, findings)
            .and_then(|shape| prepared_anyway(&shape))
            .map_err(Error::new)?
    } else {
        let whole = |items: &[Item]| {
            let shape = items.iter().fold(Shape::new(), |all, item| all.joined(item.shape.clone()));
            // A wall that ends on another would miss it once straight lines are bent.
            match &projection {
                Some(projection) => to_floor(&welded(&shape, 1e-4 / projection.metres())),
                None => to_floor(&shape),
            }
        };
        let is_many = items.iter().map(|item| item.shape.polygons().len()).sum::<usize>() > 1;
        match prepared(whole(&items)) {
            Err(_) if is_many && repair(&mut items, findings) => prepared(whole(&items))?,
            domain => domain?,
        }
    };
    match projection {
        Some(projection) if options.unprojected => {
            (findings.is_metric, findings.exits) = (false, Vec::new());
            prepared_anyway(&domain.shape().mapped(|at| projection.to_map(at))).map_err(Error::new)
        }
        _ => {
            findings.projection = projection;
            Ok(domain)
        }
    }
}

fn note_on(projection: &Projection, is_unwanted: bool) -> Option<String> {
    let Projection { name, description, .. } = projection;
    let metres = significant(projection.metres(), 3);
    match is_unwanted {
        // Degrees get a warning of their own.
        true => (metres < 1e3)
            .then(|| format!("kept the numbers of {name}, of which one is {metres} m")),
        false => Some(format!(
            "converted from {name} to metres, as {description}; --unprojected keeps its numbers"
        )),
    }
}

/// Mends the polygons that cross themselves or lack corners, and tells whether there were any.
fn repair(items: &mut [Item], findings: &mut Findings) -> bool {
    let (mut mended, mut dropped) = (Vec::new(), Vec::new());
    for item in items.iter_mut().filter(|item| !item.shape.polygons().is_empty()) {
        let parts = item.shape.parts().map(|part| match (part.polygons(), Domain::new(&part)) {
            (
                [polygon],
                Err(DomainError::SelfCrossing { .. } | DomainError::TooFewCorners { .. }),
            ) => {
                let polygons = repaired(polygon);
                if polygons.polygons().is_empty() { &mut dropped } else { &mut mended }
                    .push(item.number);
                polygons
            }
            _ => part,
        });
        item.shape = parts.fold(Shape::new(), Shape::joined);
    }
    for (numbers, what) in [
        (&mended, "repaired, for a ring that crosses itself or lacks corners"),
        (&dropped, "left out, for having no area"),
    ] {
        if !numbers.is_empty() {
            let features = listed(numbers.iter().map(|number| format!("feature {number}")));
            findings
                .warnings
                .push(format!("{} {what}: {features}", counted(numbers.len(), "polygon")));
        }
    }
    !(mended.is_empty() && dropped.is_empty())
}
