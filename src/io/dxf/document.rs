//! The sections of a drawing: its unit, layers, blocks and entities.

use std::borrow::Cow;
use std::collections::HashMap;

use super::tags::{Record, Tag};
use crate::io::Error;

/// A record, with the vertices that follow it if it is a polyline.
pub(super) struct Entity<'a> {
    pub(super) record: Record<'a>,
    pub(super) vertices: Vec<Record<'a>>,
}

pub(super) struct Block<'a> {
    pub(super) record: Record<'a>,
    pub(super) entities: Vec<Entity<'a>>,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Visibility {
    #[default]
    Shown,
    Off,
    /// Unlike one that is off, a frozen layer hides all of a block that is put on it.
    Frozen,
}

/// Names are in lower case, since their case does not count.
#[derive(Default)]
pub(super) struct Document<'a> {
    /// The value of `$INSUNITS`.
    pub(super) unit_code: i64,
    pub(super) layers: HashMap<String, Visibility>,
    pub(super) blocks: HashMap<String, Block<'a>>,
    pub(super) entities: Vec<Entity<'a>>,
}

impl<'a> Document<'a> {
    pub(super) fn new(tags: &'a [Tag<'a>]) -> Result<Self, Error> {
        let mut document = Self::default();
        let (mut section, mut block) = (Cow::from(""), None::<Block<'a>>);
        for record in Record::all(tags) {
            let name = || record.text(2).unwrap_or_default();
            match (&*section, record.kind) {
                (_, "SECTION") => {
                    section = name();
                    if let Some(unit) = record.items(9).find(|it| it.tags[0].value == "$INSUNITS") {
                        document.unit_code = unit.number(70)? as i64;
                    }
                }
                (_, "ENDSEC") => section = "".into(),
                ("TABLES", "LAYER") => {
                    document.layers.insert(name().to_lowercase(), visibility_of(record)?);
                }
                ("BLOCKS", "BLOCK") => {
                    document.add(block.replace(Block { record, entities: Vec::new() }));
                }
                ("BLOCKS", "ENDBLK") => document.add(block.take()),
                ("BLOCKS", _) => block.iter_mut().for_each(|it| push(&mut it.entities, record)),
                ("ENTITIES", _) => push(&mut document.entities, record),
                _ => {}
            }
        }
        document.add(block);
        Ok(document)
    }

    fn add(&mut self, block: Option<Block<'a>>) {
        let named =
            |block: Block<'a>| (block.record.text(2).unwrap_or_default().to_lowercase(), block);
        self.blocks.extend(block.map(named));
    }
}

fn visibility_of(layer: Record<'_>) -> Result<Visibility, Error> {
    Ok(if layer.has_flag(70, 1)? {
        Visibility::Frozen
    } else if layer.number(62)? < 0.0 {
        Visibility::Off
    } else {
        Visibility::Shown
    })
}

fn push<'a>(entities: &mut Vec<Entity<'a>>, record: Record<'a>) {
    match (record.kind, entities.last_mut()) {
        ("SEQEND", _) => {}
        ("VERTEX", Some(last)) if last.record.kind == "POLYLINE" => last.vertices.push(record),
        _ => entities.push(Entity { record, vertices: Vec::new() }),
    }
}
