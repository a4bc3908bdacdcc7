//! Plans from CAD drawings, in ASCII DXF.

mod regions;
mod strokes;

use std::collections::BTreeSet;
use std::panic::catch_unwind;

use ::dxf::enums::Units;
use ::dxf::{Drawing, DxfError};

use super::error::quoted;
use super::unit::Unit;
use super::{Error, ReadOptions};
use crate::geometry::Shape;
use strokes::Pen;

/// A drawing opens with a comment or a section.
pub(super) fn is_dxf(text: &str) -> bool {
    let mut lines = text.trim_start().lines().map(str::trim);
    matches!((lines.next(), lines.next()), (Some("999"), _) | (Some("0"), Some("SECTION")))
}

pub(super) fn parse(text: &str, options: &ReadOptions) -> Result<Shape, Error> {
    let drawing = load(text)?;
    let unit = match (&options.plan_unit, drawing.header.default_drawing_units) {
        (Some(name), _) => Unit::named(name)?,
        (None, Units::Unitless) => {
            let problem = "has no unit in its header; give one with --plan-unit, or as `plan_unit` in a scenario";
            return Err(Error::new(problem));
        }
        (None, units) => Unit::named(&format!("{units:?}"))?,
    };
    let wanted: BTreeSet<String> =
        options.layers.iter().map(|name| name.trim().to_lowercase()).collect();
    let mut pen = Pen::new(&drawing, &wanted);
    pen.draw_all()?;
    let is_drawn = |name: &&String| {
        pen.layers.iter().any(|layer| layer.to_lowercase() == name.trim().to_lowercase())
    };
    if let Some(absent) = options.layers.iter().find(|name| !is_drawn(name)) {
        let layers: Vec<String> = pen.layers.iter().take(40).map(|layer| quoted(layer)).collect();
        return Err(Error::new(format!(
            "has nothing on a layer {}; choose from {}",
            quoted(absent),
            layers.join(", ")
        )));
    }
    let mut strokes = pen.strokes;
    strokes.iter_mut().flatten().for_each(|point| *point = unit.in_metres(*point).flushed());
    regions::enclosed_by(strokes).map_err(Error::new)
}

fn load(text: &str) -> Result<Drawing, Error> {
    const CURE: &str = "save it again as ASCII DXF";
    if !text.trim_end().ends_with("EOF") {
        return Err(Error::on_line(text.lines().count(), format!("ends before its EOF; {CURE}")));
    }
    let trimmed: String =
        text.trim_start().lines().flat_map(|line| [line.trim_end(), "\n"]).collect();
    let loaded =
        catch_unwind(|| Drawing::load_with_encoding(&mut trimmed.as_bytes(), encoding_rs::UTF_8));
    let loaded = loaded.map_err(|_| Error::new(format!("is not valid DXF; {CURE}")))?;
    loaded.map_err(|error| {
        let problem = format!("is not valid DXF ({error}); {CURE}");
        match error {
            DxfError::ParseFloatError(_, line) | DxfError::ParseIntError(_, line) => {
                Error::on_line(line, problem)
            }
            _ => Error::new(problem),
        }
    })
}
