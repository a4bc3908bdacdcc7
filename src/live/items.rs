//! The things on a plan that can be picked, and where a scenario's text has them.

use serde::{Deserialize, Serialize};
use toml_edit::{DocumentMut, Item};

use super::address::Address;
use crate::geometry::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Kind {
    Exit,
    Start,
    Source,
    Target,
    /// The three kinds of stages.
    Waypoint,
    Queue,
    Waiting,
    Wall,
    Door,
    Line,
    Area,
    Zone,
    Barrier,
    Stair,
}

/// Those that are tables of their own, with a `geometry`.
pub(super) const TABLES: [(&str, Kind); 6] = [
    ("wall", Kind::Wall),
    ("door", Kind::Door),
    ("line", Kind::Line),
    ("area", Kind::Area),
    ("zone", Kind::Zone),
    ("barrier", Kind::Barrier),
];

pub(super) struct Thing {
    pub(super) kind: Kind,
    pub(super) name: Option<String>,
    /// Its geometries as written: one, or a stair's plan and its two ends.
    pub(super) texts: Vec<String>,
    /// The same as read. Empty if one cannot be.
    pub(super) shapes: Vec<Shape>,
    /// Several groups may have the same thing.
    pub(super) mentions: Vec<Mention>,
}

pub(super) struct Mention {
    /// As an error names it, like `group.0.exit`.
    pub(super) key: String,
    /// Of each geometry.
    pub(super) parts: Vec<Address>,
    /// The table that has its name and its numbers; for an exit, its group.
    pub(super) table: Address,
    /// What goes when it is deleted.
    pub(super) whole: Address,
}

pub(super) fn things_in(document: &DocumentMut) -> Vec<Thing> {
    let mut list = List { document, things: Vec::new() };
    for (number, group) in Address::of("group").listed(document).iter().enumerate() {
        list.add_of_group(group, number);
    }
    for (key, kind) in TABLES.into_iter().chain([("stair", Kind::Stair)]) {
        for (number, table) in Address::of(key).listed(document).into_iter().enumerate() {
            let parts = match kind {
                Kind::Stair => {
                    [vec![table.key("domain")], table.key("ends").members(document)].concat()
                }
                _ => vec![table.key("geometry")],
            };
            let (name, key) = (table.key("name").text(document), format!("{key}.{number}"));
            list.add(kind, name, Mention { key, parts, whole: table.clone(), table });
        }
    }
    list.things
}

struct List<'a> {
    document: &'a DocumentMut,
    things: Vec<Thing>,
}

impl List<'_> {
    fn add(&mut self, kind: Kind, name: Option<&str>, mention: Mention) {
        let texts = mention.parts.iter().map(|part| Some(part.text(self.document)?.to_owned()));
        let Some(texts) = texts.collect::<Option<Vec<_>>>() else { return };
        let is_shared = mention.key.starts_with("group") && kind != Kind::Start;
        let is_same =
            |it: &&mut Thing| (it.kind, it.name.as_deref(), &it.texts) == (kind, name, &texts);
        match self.things.iter_mut().filter(|_| is_shared).find(is_same) {
            Some(known) => known.mentions.push(mention),
            None => {
                let (name, mentions) = (name.map(str::to_owned), vec![mention]);
                self.things.push(Thing { kind, name, texts, shapes: Vec::new(), mentions });
            }
        }
    }

    fn add_of_group(&mut self, group: &Address, number: usize) {
        let document = self.document;
        let mention = |key: &str, part: &Address, table: &Address, whole: &Address| Mention {
            key: format!("group.{number}.{key}"),
            parts: vec![part.clone()],
            table: table.clone(),
            whole: whole.clone(),
        };
        for exit in group.key("exit").members(document) {
            let name = exit.last_key().filter(|_| exit != group.key("exit"));
            self.add(Kind::Exit, name, mention("exit", &exit, group, &exit));
        }
        for (key, kind) in
            [("start", Kind::Start), ("source", Kind::Source), ("target", Kind::Target)]
        {
            let name = group.key("name").text(document).filter(|_| kind == Kind::Start);
            self.add(kind, name, mention(key, &group.key(key), group, &group.key(key)));
        }
        for stage in group.key("waypoints").members(document) {
            if !stage.get(document).is_some_and(Item::is_table_like) {
                self.add(Kind::Waypoint, None, mention("waypoints", &stage, &stage, &stage));
                continue;
            }
            let has = |key| stage.key(key).get(document).is_some();
            let kind = match (has("serve"), has("wait") || has("until")) {
                (true, _) => Kind::Queue,
                (false, true) => Kind::Waiting,
                (false, false) => Kind::Waypoint,
            };
            let places = stage.key("at").members(document);
            for place in &places {
                let whole = if places.len() > 1 { place } else { &stage };
                self.add(
                    kind,
                    stage.key("name").text(document),
                    mention("waypoints", place, &stage, whole),
                );
            }
        }
    }
}
