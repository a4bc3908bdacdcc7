//! What the page is told of a scenario, as `Scene` in `link.js`.

use serde_json::{Value, json};

use super::appraisal::{Appraisal, Fault};
use super::edit::floor::Use;
use super::items::{Kind, Thing};
use crate::geometry::Shape;
use crate::render::{Color, page};

/// The page draws no more of a drawing's corners than this behind the floor.
const MOST_BACKDROP_CORNERS: usize = 60_000;

impl Appraisal {
    pub(super) fn scene(&self) -> Value {
        let layers = self.layout.layers.iter().map(|layer| {
            json!({ "name": layer.name, "entities": layer.entities, "use": Use::of(layer) })
        });
        let levels = self.stage.space.domain().into_iter().flat_map(|domain| domain.levels());
        json!({
            "setting": page::setting(&self.stage, &self.grid),
            "things": Value::from_iter(self.things.iter().map(|thing| self.thing(thing))),
            "fields": self.fields,
            "sliders": self.sliders,
            "layers": Value::from_iter(layers),
            "levels": Value::from_iter(levels.map(|level| level.name.clone())),
            "backdrop": self.backdrop(),
            "remarks": self.remarks,
            "fault": self.run.as_ref().err().map(|fault| self.fault(fault)),
        })
    }

    /// A stair shows on the levels of both its ends.
    pub(super) fn on_map(&self, thing: &Thing) -> Shape {
        let levels =
            thing.shapes.iter().skip(usize::from(thing.kind == Kind::Stair)).map(Shape::level);
        let copies =
            levels.map(|level| self.stage.spread.shape(&thing.shapes[0].clone().on(level)));
        copies.fold(Shape::new(), Shape::joined)
    }

    fn thing(&self, thing: &Thing) -> Value {
        let (meaning, color) = match thing.kind {
            Kind::Exit => ("exit", Color::GREEN),
            Kind::Start => ("start region", Color::BLUE),
            Kind::Source => ("source", Color::ORANGE),
            Kind::Target => ("target", Color::INK),
            Kind::Waypoint => ("waypoint", Color::of_class(3)),
            Kind::Queue | Kind::Waiting => ("queue or wait", Color::of_class(3)),
            Kind::Wall => ("wall", Color::INK),
            Kind::Door => ("door", Color::DOOR),
            Kind::Line => ("counting line", Color::MUTED),
            Kind::Area => ("measured area", Color::of_class(5)),
            Kind::Zone => ("zone", Color::MUTED),
            Kind::Barrier => ("barrier", Color::of_class(5)),
            Kind::Stair => ("stair", Color::ORANGE),
        };
        page::mark(&self.on_map(thing), color, meaning, thing.name.as_deref())
    }

    /// A fault with no place of its own is shown on the things under its key.
    fn fault(&self, Fault { error, place }: &Fault) -> Value {
        let key = error.key().unwrap_or("");
        let is_within =
            |inner: &str, outer: &str| format!("{inner}.").starts_with(&format!("{outer}."));
        let is_meant = |thing: &Thing| {
            thing.mentions.iter().any(|it| is_within(key, &it.key) || is_within(&it.key, key))
        };
        let things =
            (0..).zip(&self.things).filter(|(_, thing)| place.is_none() && is_meant(thing));
        json!({
            "message": error.message(),
            "at": place.map(|spot| <[f64; 2]>::from(self.stage.spread.at(spot))),
            "things": Value::from_iter(things.map(|(index, _): (usize, _)| index)),
        })
    }

    /// The lines of a drawing; or of a plan that was refused.
    fn backdrop(&self) -> Vec<Vec<i64>> {
        let strokes = self.layout.plan.iter().flat_map(|plan| &plan.findings.backdrop);
        let sketch = self.run.as_ref().err().and_then(|fault| fault.error.sketch()).map(|it| &it.0);
        let rings = sketch.iter().flat_map(|shape| shape.polygons()).flat_map(|it| it.rings());
        let chains =
            strokes.map(|(_, stroke)| &stroke[..]).chain(sketch.into_iter().flat_map(Shape::lines));
        let mut room = MOST_BACKDROP_CORNERS;
        let fitting = chains.chain(rings.map(Vec::as_slice)).take_while(|chain| {
            room = room.saturating_sub(chain.len());
            room > 0
        });
        fitting.map(|chain| self.grid.flat(chain.iter().copied())).collect()
    }
}
