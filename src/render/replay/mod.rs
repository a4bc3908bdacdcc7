//! `replay.html`: one page that holds a film, its geometry, and a player.

mod pack;

use base64::Engine;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::{Color, Film, Series, Stage};
use crate::geometry::{Point, Polygon, Shape, signed_area};
use crate::io::rounded;
use crate::space::Space;
use pack::Packer;

const PAGE: &str = include_str!("page.html");
const SCRIPTS: [&str; 5] = [
    include_str!("data.js"),
    include_str!("camera.js"),
    include_str!("stage.js"),
    include_str!("charts.js"),
    include_str!("player.js"),
];
/// The page stays under 25 MB. Base64 adds a third, and the rest is for the charts and the player.
const MOST_BYTES: usize = 17_000_000;
/// Geometry for more agents than this, over all frames, would take long beside the run itself.
const MOST_VIEWS: usize = 60_000;

impl Film {
    /// `names` stand for the ids from 0, where those are not numbers.
    pub(crate) fn replay(&self, stage: &Stage, series: &Series, names: &[String]) -> String {
        let view = stage.view(self.dots().map(|dot| dot.position));
        let top_speed = self.dots().map(|dot| dot.speed).fold(f32::MIN_POSITIVE, f32::max).into();
        let packer = Packer { space: &stage.space, spread: &stage.spread, view, top_speed };
        let mut bytes = packer.walls();
        let mut append = |part: &[u8]| {
            bytes.extend_from_slice(part);
            bytes.len() - part.len()
        };
        let motions: Vec<_> = self.stills.par_iter().map(|still| packer.motion(still)).collect();
        let motions: Vec<usize> = motions.iter().map(|motion| append(motion)).collect();
        let geometries = self.geometries(&packer, MOST_BYTES.saturating_sub(append(&[])));
        let frames = self.stills.iter().zip(motions).zip(geometries).map(|((still, motion), geometry)| {
            json!({ "time": rounded(still.time), "motion": motion, "geometry": geometry.map(|part| append(&part)) })
        });
        let frames = Value::from_iter(frames);
        let charts = series.charted().map(|name| {
            let points = series
                .curve(name)
                .map(|point| point.map(|number| format!("{number:.5e}").parse::<f64>().ok()));
            json!({ "name": name.replace('_', " "), "points": points.collect::<Vec<_>>() })
        });
        let header = json!({
            "space": match stage.space { Space::Walled(_) => "walled", Space::Plane => "plane", Space::Torus(_) => "torus", Space::Sphere(_) => "sphere" },
            "view": [view.min().x, view.min().y, view.max().x, view.max().y],
            "lengthUnit": packer.length_unit(),
            "speedUnit": packer.speed_unit(),
            "topSpeed": top_speed,
            "body": stage.body,
            "groups": Value::from_iter((0..stage.groups.len().max(1)).map(|group| json!({ "name": stage.groups.get(group), "color": css(Color::of_class(group)) }))),
            "scale": Value::from_iter((0..64).map(|step| css(Color::on_scale(f64::from(step) / 63.0)))),
            "marks": marks_of(stage),
            "captions": Value::from_iter(stage.spread.captions().into_iter().map(|(name, at)| json!({ "name": name, "at": [at.x, at.y] }))),
            "kinds": Value::from_iter(stage.kinds().into_iter().map(|(name, color)| json!({ "name": name, "color": css(color) }))),
            "names": names,
            "recordedFrames": self.frames,
            "lacksPeople": self.lacks_people,
            "frames": frames,
            "charts": Value::from_iter(charts),
        });
        // No text of the user's can then end the element that holds it.
        let header = header.to_string().replace('<', "\\u003c");
        let (top, bottom) = PAGE.split_once("<!-- scripts -->").unwrap_or((PAGE, ""));
        let mut page = format!(
            "{top}<script id=\"header\" type=\"application/json\">{header}</script>\n\
             <script id=\"frames\" type=\"text/plain\">"
        );
        let rest = format!("</script>\n<script>\n{}</script>{bottom}", SCRIPTS.concat());
        page.reserve(4 * bytes.len().div_ceil(3) + rest.len());
        base64::engine::general_purpose::STANDARD.encode_string(bytes, &mut page);
        page + &rest
    }

    /// For evenly spaced stills, as many as fit in `room` bytes.
    fn geometries(&self, packer: &Packer<'_>, room: usize) -> Vec<Option<Vec<u8>>> {
        let mut stride = self.dots().count().div_ceil(MOST_VIEWS).max(1);
        let stills = self.stills.par_iter().enumerate();
        let is_wanted = |index: usize| !self.lacks_people && index.is_multiple_of(stride);
        let mut parts: Vec<_> = stills
            .map(|(index, still)| is_wanted(index).then(|| packer.geometry(still))?)
            .collect();
        while parts.iter().flatten().map(Vec::len).sum::<usize>() > room {
            let is_last = stride >= parts.len();
            stride *= 2;
            let dropped =
                parts.iter_mut().enumerate().filter(|(index, _)| is_last || index % stride != 0);
            dropped.for_each(|(_, part)| *part = None);
        }
        parts
    }
}

fn css(color: Color) -> String {
    format!("#{:02x}{:02x}{:02x}", color.rgb[0], color.rgb[1], color.rgb[2])
}

fn marks_of(stage: &Stage) -> Value {
    let stairs = stage.spread.outlines(true).into_iter().filter(|ring| signed_area(ring) > 0.0);
    let stairs = stairs.map(Polygon::new).fold(Shape::new(), Shape::with_polygon);
    let openings = stage.spread.openings().into_iter().map(|it| [it.from, it.to]);
    let openings = openings.fold(Shape::new(), Shape::with_line);
    let ground = [(stairs, Color::STAIR.mixed(Color::ORANGE, 0.25)), (openings, Color::STAIR)];
    let ground = ground.into_iter().filter(|(shape, _)| shape.bounds().is_some());
    let fittings = stage.marks.iter().map(|it| {
        let mut mark = mark(&stage.spread.shape(&it.shape), it.color, it.name.as_deref());
        // A time without end is null.
        mark["open"] = json!(it.open);
        mark
    });
    ground.map(|(shape, color)| mark(&shape, color, None)).chain(fittings).collect()
}

fn mark(shape: &Shape, color: Color, name: Option<&str>) -> Value {
    let flat = |points: &[Point]| points.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>();
    let rings = shape.polygons().iter().flat_map(|polygon| polygon.rings());
    json!({
        "name": name,
        "color": css(color),
        "rings": rings.map(|ring| flat(ring)).collect::<Vec<_>>(),
        "lines": shape.lines().map(flat).collect::<Vec<_>>(),
        "points": flat(shape.points()),
    })
}
