//! A drawing's unit, and the signs that it is not the one that the header states.

use std::path::Path;

use super::{read_text, roles::Role};
use crate::floor::quarter_radii;
use crate::geometry::Bounds;
use crate::io::dxf::{self, Drawing, Form};
use crate::io::unit::Unit;
use crate::io::{Error, ReadOptions, significant};

/// The units that buildings are drawn in, the likeliest first.
const USUAL: [&str; 5] = ["metres", "millimetres", "centimetres", "inches", "feet"];

pub(super) fn factor(options: &ReadOptions) -> Result<f64, Error> {
    match options.scale.unwrap_or(1.0) {
        scale @ 1e-12..=1e12 => Ok(scale),
        scale => Err(Error::new(format!("cannot be scaled by {scale}; give a factor above 0"))),
    }
}

/// The unit that is given, or else the header's.
fn stated_unit(drawing: &Drawing, options: &ReadOptions) -> Result<Option<Unit>, Error> {
    let given = options.plan_unit.as_deref().map(Unit::named).transpose()?;
    let scaled = options.scale.map(|_| Unit::METRE);
    Ok(given.or(Unit::of_dxf(drawing.unit_code)).or(scaled))
}

/// Converts a drawing to metres. Returns a warning if its unit looks wrong.
pub(super) fn to_metres(
    drawing: &mut Drawing,
    options: &ReadOptions,
) -> Result<Option<String>, Error> {
    let (unit, factor) = (stated_unit(drawing, options)?, factor(options)?);
    let better = better_unit(drawing, unit.map(|unit| unit.metres() * factor));
    let Some(unit) = unit else {
        let hint =
            better.map_or(String::new(), |(name, why)| format!(". It looks like {name}: {why}"));
        return Err(Error::new(format!(
            "has no unit in its header; give one with --plan-unit, or as `plan_unit` in a scenario{hint}"
        )));
    };
    for point in drawing.figures.iter_mut().flat_map(|figure| figure.form.points_mut()) {
        *point = (unit.in_metres(*point) * factor).flushed();
    }
    Ok(better.map(|(name, why)| format!("its unit looks wrong: {why}; try --plan-unit {name}")))
}

/// The unit that a drawing seems to be in and why, if its header has none or an unlikely one.
pub(crate) fn likely_unit(path: &Path, options: &ReadOptions) -> Option<(&'static str, String)> {
    let text = read_text(path, options).ok().filter(|text| dxf::is_dxf(text))?;
    let drawing = dxf::parse(&text, &|_| false).ok()?;
    better_unit(&drawing, Unit::of_dxf(drawing.unit_code).map(Unit::metres))
}

/// `stated` is the metres in one of the drawing's units.
fn better_unit(drawing: &Drawing, stated: Option<f64>) -> Option<(&'static str, String)> {
    let roles = Vec::from_iter(drawing.layers.iter().map(|layer| Role::of_layer(&layer.name)));
    let strokes = |wanted: &[Role]| {
        let figures = drawing.figures.iter().filter(|figure| wanted.contains(&roles[figure.layer]));
        Vec::from_iter(figures.filter_map(|figure| match &figure.form {
            Form::Stroke(points) if points.iter().all(|at| at.is_supported()) => {
                Some(points.clone())
            }
            _ => None,
        }))
    };
    let judge = |measure: f64, (possible, usual): ([f64; 2], [f64; 2]), what: &str| {
        let is_within =
            |metres: f64, [least, most]: [f64; 2]| (least..=most).contains(&(measure * metres));
        let units =
            USUAL.into_iter().filter_map(|name| Some((name, Unit::named(name).ok()?.metres())));
        let mut units = units.filter(|_| !stated.is_some_and(|metres| is_within(metres, possible)));
        let (name, metres) = units.find(|&(_, metres)| is_within(metres, usual))?;
        let would = format!("{} m", significant(measure * metres, 2));
        Some(match stated {
            Some(stated) => (
                name,
                format!("{what} {} m, and in {name} {would}", significant(measure * stated, 2)),
            ),
            None => (name, format!("{what} {would} then")),
        })
    };
    let mut radii = quarter_radii(&strokes(&[Role::Door, Role::Opening]));
    if radii.is_empty() {
        // One or two quarter circles among walls may be anything.
        radii = Some(quarter_radii(&strokes(&[Role::Wall, Role::Unnamed])))
            .filter(|it| it.len() > 2)
            .unwrap_or_default();
    }
    radii.sort_by(f64::total_cmp);
    if let Some(&radius) = radii.get(radii.len() / 2) {
        return judge(radius, ([0.4, 2.0], [0.6, 1.3]), "its doors measure");
    }
    // The median leaves stray lines out of account.
    let points = strokes(&[Role::Wall, Role::Unnamed, Role::Walkable, Role::Fitting]).concat();
    let center = crate::geometry::Point::from([0, 1].map(|axis| {
        let mut values = Vec::from_iter(points.iter().map(|&point| <[f64; 2]>::from(point)[axis]));
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(0.0)
    }));
    let mut points = points;
    points.sort_by(|a, b| a.distance(center).total_cmp(&b.distance(center)));
    points.truncate(points.len() - points.len() / 5);
    judge(Bounds::around(points)?.longer_side(), ([1.5, 3000.0], [4.0, 300.0]), "it measures about")
}
