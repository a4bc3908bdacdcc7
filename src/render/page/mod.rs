//! What the replay and the live page share: the scripts that draw, and the data that they read.

use serde_json::{Value, json};

use super::charts::Chart;
use super::{Color, Stage};
use crate::geometry::{Bounds, Point, Polygon, Shape, signed_area};
use crate::space::{Space, View, Walls};

const STYLE: &str = include_str!("style.css");
const SCRIPTS: [&str; 7] = [
    include_str!("basics.js"),
    include_str!("camera.js"),
    include_str!("painter.js"),
    include_str!("stage.js"),
    include_str!("legend.js"),
    include_str!("charts.js"),
    include_str!("viewer.js"),
];
/// A grid's step is at most these shares of the view and of the falloff, and at least the last.
const STEP_OF_VIEW: f64 = 1.0 / 16_000.0;
const STEP_OF_FALLOFF: f64 = 1.0 / 200.0;
const LEAST_STEP_OF_VIEW: f64 = 1e-9;

/// A page with the shared style and scripts in it. `data` goes before the scripts.
pub(crate) fn assemble(page: &str, data: &str, own_scripts: &[&str], nonce: &str) -> String {
    let page = page.replacen("/* shared style */", STYLE, 1);
    let (top, bottom) = page.split_once("<!-- scripts -->").unwrap_or((&page, ""));
    let scripts = SCRIPTS.concat() + &own_scripts.concat();
    format!("{top}{data}<script nonce=\"{nonce}\">\n{scripts}</script>{bottom}")
}

/// A page is told of most points in whole steps of a grid over its view.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub(crate) view: Bounds,
    step: f64,
}

impl Grid {
    /// In the plane, the view holds `points`.
    pub(crate) fn new(stage: &Stage, points: impl Iterator<Item = Point>) -> Self {
        let view = stage.view(points);
        let step = (STEP_OF_VIEW * view.longer_side()).min(STEP_OF_FALLOFF * stage.falloff);
        Self { view, step: step.max(LEAST_STEP_OF_VIEW * view.longer_side()) }
    }

    pub(crate) fn place(&self, point: Point) -> [i64; 2] {
        self.steps(point - self.view.min())
    }

    pub(crate) fn steps(&self, vector: Point) -> [i64; 2] {
        // Rounded by hand, since `round` is a call into a library on many processors.
        let whole = |along: f64| (along + 0.5_f64.copysign(along)).clamp(-1e14, 1e14) as i64;
        <[f64; 2]>::from(vector * self.step.recip()).map(whole)
    }

    /// As x, y, x, y and so on.
    pub(crate) fn flat(&self, points: impl IntoIterator<Item = Point>) -> Vec<i64> {
        points.into_iter().flat_map(|point| self.place(point)).collect()
    }
}

/// An agent's cell and neighbours, where the map has them.
pub(crate) struct Nearby {
    pub(crate) area: f64,
    /// Each one's index, and where it is seen: over a seam or up a stair, not where it is drawn.
    pub(crate) neighbors: Vec<(u32, Point)>,
    pub(crate) cell: Vec<Point>,
}

impl Nearby {
    /// `here` is the agent's place on the map.
    pub(crate) fn new(
        (stage, grid): (&Stage, &Grid),
        here: Point,
        walls: Walls<'_>,
        view: &mut View,
    ) -> Self {
        let at = |offset: Point| match stage.space {
            Space::Sphere(_) => stage.space.travel(here, offset.unit_or_zero(), offset.length()).0,
            _ => here + offset,
        };
        let neighbors = view.neighbors.iter().map(|&(other, offset)| (other, at(offset))).collect();
        let cell = view.corners(walls, grid.view.longer_side()).into_iter().map(at).collect();
        Self { area: view.area(walls), neighbors, cell }
    }
}

/// All that stays put, as `Setting` in `basics.js`.
pub(crate) fn setting(stage: &Stage, grid: &Grid) -> Value {
    let (space, radius) = match stage.space {
        Space::Walled(_) => ("walled", None),
        Space::Plane => ("plane", None),
        Space::Torus(_) => ("torus", None),
        Space::Sphere(radius) => ("sphere", Some(radius)),
    };
    let named = |name: Option<&str>, color| json!({ "name": name, "color": css(color) });
    let groups = (0..stage.groups.len().max(1))
        .map(|group| named(stage.groups.get(group).map(|name| &name[..]), Color::of_class(group)));
    let outlines = [false, true].into_iter().flat_map(|stairs| stage.spread.outlines(stairs));
    let captions = stage.spread.captions().into_iter();
    let (min, max) = (grid.view.min(), grid.view.max());
    json!({
        "space": space,
        "radius": radius,
        "view": [min.x, min.y, max.x, max.y],
        "step": grid.step,
        "body": stage.body,
        "groups": Value::from_iter(groups),
        "scale": Value::from_iter((0..64).map(|step| css(Color::on_scale(f64::from(step) / 63.0)))),
        "outlines": Value::from_iter(outlines.map(|ring| grid.flat(ring))),
        "marks": marks_of(stage),
        "captions": Value::from_iter(captions.map(|(name, at)| json!({ "name": name, "at": [at.x, at.y] }))),
    })
}

/// As `ChartData` in `charts.js`.
pub(crate) fn charts(charts: &[Chart]) -> Value {
    let short = |number: f64| format!("{number:.5e}").parse::<f64>().ok();
    let charts = charts.iter().map(|Chart { title, unit, curves, leads }| {
        let curves = curves.iter().map(|curve| {
            let points = Vec::from_iter(curve.points.iter().map(|point| point.map(short)));
            json!({ "name": curve.name, "color": css(curve.color), "points": points })
        });
        json!({ "title": title, "unit": unit, "leads": leads, "curves": Value::from_iter(curves) })
    });
    charts.collect()
}

pub(crate) fn css(color: Color) -> String {
    format!("#{:02x}{:02x}{:02x}", color.rgb[0], color.rgb[1], color.rgb[2])
}

fn marks_of(stage: &Stage) -> Value {
    let stairs = stage.spread.outlines(true).into_iter().filter(|ring| signed_area(ring) > 0.0);
    let stairs = stairs.map(Polygon::new).fold(Shape::new(), Shape::with_polygon);
    let openings = stage.spread.openings().into_iter().map(|it| [it.from, it.to]);
    let openings = openings.fold(Shape::new(), Shape::with_line);
    let ground = [
        (stairs, Color::STAIR.mixed(Color::ORANGE, 0.25), "stair"),
        (openings, Color::STAIR, "end of a stair"),
    ];
    let ground = ground.into_iter().filter(|(shape, ..)| shape.bounds().is_some());
    let fittings = stage.marks.iter().map(|it| {
        let mut mark = mark(&stage.spread.shape(&it.shape), it.color, it.kind, it.name.as_deref());
        // A time without end is null.
        mark["open"] = json!(it.open);
        mark
    });
    ground.map(|(shape, color, kind)| mark(&shape, color, kind, None)).chain(fittings).collect()
}

/// As `Mark` in `basics.js`.
pub(crate) fn mark(shape: &Shape, color: Color, kind: &str, name: Option<&str>) -> Value {
    let flat = |points: &[Point]| points.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>();
    let rings = shape.polygons().iter().flat_map(|polygon| polygon.rings());
    json!({
        "kind": kind,
        "name": name,
        "color": css(color),
        "rings": rings.map(|ring| flat(ring)).collect::<Vec<_>>(),
        "lines": shape.lines().map(flat).collect::<Vec<_>>(),
        "points": flat(shape.points()),
    })
}
