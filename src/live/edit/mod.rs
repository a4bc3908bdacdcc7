//! Changes to a scenario's text that leave the rest of it as it was written.

mod comments;
pub(super) mod floor;
mod new;

use serde::Deserialize;
use toml_edit::{DocumentMut, Item};

use super::address::Address;
use super::appraisal::Appraisal;
use super::fields::Owner;
use super::items::{Kind, Mention, Thing};
use crate::geometry::{Point, Shape};
use crate::io::Error;

/// Things, fields, groups and layers go by their places in the lists that the page was given.
/// Points are on the page's map.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(super) enum Edit {
    /// For one group, or for all. A stair rises to `level`.
    Add {
        kind: Kind,
        points: Vec<[f64; 2]>,
        group: Option<usize>,
        level: Option<usize>,
    },
    /// The whole thing, or one of its corners.
    Move {
        thing: usize,
        from: [f64; 2],
        to: [f64; 2],
        is_corner: bool,
    },
    Delete {
        thing: usize,
    },
    DeleteGroup {
        group: usize,
    },
    Set {
        field: usize,
        text: String,
    },
    Slide {
        key: String,
        value: f64,
    },
    Layers {
        uses: Vec<floor::Use>,
    },
    AddLevel,
    FindExits,
}

struct Editor<'a> {
    document: DocumentMut,
    before: &'a Appraisal,
}

impl Edit {
    /// The new text.
    pub(super) fn apply(&self, text: &str, before: &Appraisal) -> Result<String, Error> {
        let mut editor = Editor { document: text.parse().map_err(Error::new)?, before };
        match self {
            Self::Add { kind, points, group, level } => {
                editor.add(*kind, points, *group, *level)?
            }
            &Self::Move { thing, from, to, is_corner } => editor.shift(
                pick(&before.things, thing)?,
                [from, to].map(Point::from),
                is_corner,
            )?,
            &Self::Delete { thing } => editor.delete(pick(&before.things, thing)?),
            &Self::DeleteGroup { group } => {
                pick(&editor.groups(), group)?.remove(&mut editor.document)
            }
            Self::Set { field, text } => {
                let field = pick(&before.fields, *field)?;
                if field.owner == Owner::Drawing {
                    editor.make_domain_a_table();
                }
                field.set(&mut editor.document, text)?;
            }
            Self::Slide { key, value } => {
                before.sliders.iter().find(|slider| slider.key == key).ok_or_else(is_gone)?;
                Address::of(&format!("model.{key}")).set(&mut editor.document, *value);
            }
            Self::Layers { uses } => editor.choose_layers(uses)?,
            Self::AddLevel => editor.add_level()?,
            Self::FindExits => editor.find_exits()?,
        }
        Ok(comments::restore(text, editor.document.to_string()))
    }
}

fn pick<T>(list: &[T], index: usize) -> Result<&T, Error> {
    list.get(index).ok_or_else(is_gone)
}

fn is_gone() -> Error {
    Error::new("The scenario has no such thing")
}

impl Editor<'_> {
    fn groups(&self) -> Vec<Address> {
        Address::of("group").listed(&self.document)
    }

    /// A stair's plan is on no level, and moves with its ends.
    fn shift(&mut self, thing: &Thing, ends: [Point; 2], is_corner: bool) -> Result<(), Error> {
        let spread = &self.before.stage.spread;
        let [from, to] = ends.map(|end| spread.spot_at(end));
        let corners = thing.shapes.iter().flat_map(Shape::vertices);
        let corner =
            corners.min_by(|a, b| a.distance(from.point).total_cmp(&b.distance(from.point)));
        let corner = corner.ok_or_else(is_gone)?;
        let stays_on_level = is_corner || thing.kind == Kind::Stair;
        // A corner that is dragged over another level's part of the map is only far away.
        let vector = if stays_on_level { ends[1] - ends[0] } else { to.point - from.point };
        let moved = |point: Point| match is_corner {
            true if point == corner => from.point + vector,
            true => point,
            false => point + vector,
        };
        for (index, shape) in thing.shapes.iter().enumerate() {
            let shape =
                shape.mapped(moved).on(if stays_on_level { shape.level() } else { to.level });
            let text = self.before.written(&shape, thing.kind != Kind::Stair || index > 0)?;
            for part in thing.mentions.iter().map(|mention| &mention.parts[index]) {
                part.set(&mut self.document, &text);
                comments::renew_width(part.get_mut(&mut self.document), &shape);
            }
        }
        Ok(())
    }

    fn delete(&mut self, thing: &Thing) {
        // Later entries of a list first, so that the others keep their places.
        for Mention { table, whole, .. } in thing.mentions.iter().rev() {
            let document = &mut self.document;
            match thing.kind {
                Kind::Start if table.key("exit").get(document).is_some() => {
                    let level = thing.shapes.first().map_or(0, Shape::level);
                    whole.set(document, format!("reachable{}", self.before.level_suffix(level)));
                    continue;
                }
                Kind::Exit => {
                    let place =
                        table.key("exit").members(document).iter().position(|it| it == whole);
                    let shares = table.key("exit_shares");
                    place.into_iter().for_each(|place| shares.index(place).remove(document));
                }
                Kind::Source => {
                    let keys = ["entry", "source_spacing", "rate", "limit"];
                    keys.into_iter().for_each(|key| table.key(key).remove(document));
                }
                _ => {}
            }
            whole.remove(document);
            let list = whole.parent();
            let is_other_table = list == *table || list.get(document).is_none_or(Item::is_none);
            if !is_other_table && list != Address::default() && list.members(document).is_empty() {
                list.remove(document);
            }
        }
    }
}
