//! The names, numbers and choices that the page may set. No other text can get into a scenario from
//! it, so it can never make one name another file.

use serde::Serialize;
use serde_json::Value;
use toml_edit::{DocumentMut, Item};

use super::address::Address;
use super::items::{Kind, Thing};
use crate::io::Error;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Form {
    Text,
    /// The name of an exit, which is the key of its geometry.
    Key,
    Number,
    Whole,
    /// The empty choice leaves the key out.
    Choice(&'static [&'static str]),
}

/// Whose field it is.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Owner {
    Thing(usize),
    Group(usize),
    Level(usize),
    Run,
    Drawing,
}

#[derive(Serialize)]
pub(super) struct Field {
    pub(super) owner: Owner,
    label: &'static str,
    form: Form,
    /// As it is written; empty if it is not.
    value: String,
    #[serde(skip)]
    addresses: Vec<Address>,
}

const UNITS: &[&str] = &["", "m", "cm", "mm", "in", "ft"];
const FLOOR_RULES: &[&str] = &["", "rings", "enclosed", "site"];

fn keys_of(kind: Kind) -> &'static [(&'static str, &'static str, Form)] {
    const NAME: (&str, &str, Form) = ("name", "Name", Form::Text);
    match kind {
        Kind::Start => &[NAME, ("count", "People", Form::Whole)],
        Kind::Queue => &[NAME, ("serve", "Time at the counter", Form::Number)],
        Kind::Waiting => {
            &[NAME, ("wait", "Wait for", Form::Number), ("until", "Or until", Form::Number)]
        }
        Kind::Door => &[
            NAME,
            ("rate", "At most, a second", Form::Number),
            ("way", "One way", Form::Choice(&["", "leftward", "rightward"])),
        ],
        Kind::Stair => &[
            NAME,
            ("kind", "Kind", Form::Choice(&["", "stair", "ramp", "escalator"])),
            ("way", "One way", Form::Choice(&["", "up", "down"])),
        ],
        Kind::Zone => &[("speed", "Factor on speed", Form::Number)],
        Kind::Line | Kind::Area => &[NAME],
        Kind::Source => &[("rate", "People a second", Form::Number)],
        Kind::Exit | Kind::Target | Kind::Waypoint | Kind::Wall | Kind::Barrier => &[],
    }
}

pub(super) fn fields_in(document: &DocumentMut, things: &[Thing], is_drawing: bool) -> Vec<Field> {
    let mut fields = Vec::new();
    let mut add = |owner, label, form, addresses: Vec<Address>| {
        let value = match (form, addresses[0].get(document).and_then(Item::as_value)) {
            (Form::Key, _) => addresses[0].last_key().unwrap_or("").to_owned(),
            (_, Some(toml_edit::Value::String(text))) => text.value().clone(),
            (_, value) => {
                value.map_or(String::new(), |it| it.clone().decorated("", "").to_string())
            }
        };
        fields.push(Field { owner, label, form, value, addresses });
    };
    for (index, Thing { kind, name, mentions, .. }) in things.iter().enumerate() {
        if *kind == Kind::Exit && name.is_some() {
            let keys = mentions.iter().map(|it| it.whole.clone()).collect();
            add(Owner::Thing(index), "Name", Form::Key, keys);
        }
        for &(key, label, form) in keys_of(*kind) {
            add(
                Owner::Thing(index),
                label,
                form,
                mentions.iter().map(|it| it.table.key(key)).collect(),
            );
        }
    }
    for (index, group) in Address::of("group").listed(document).iter().enumerate() {
        add(Owner::Group(index), "Name", Form::Text, vec![group.key("name")]);
        if ["positions", "density"].iter().all(|key| group.key(key).get(document).is_none()) {
            add(Owner::Group(index), "Number", Form::Whole, vec![group.key("count")]);
        }
    }
    for (index, level) in Address::of("level").listed(document).iter().enumerate() {
        add(Owner::Level(index), "Height", Form::Number, vec![level.key("height")]);
    }
    add(Owner::Run, "Seed", Form::Whole, vec![Address::of("seed")]);
    if is_drawing {
        add(Owner::Drawing, "Unit", Form::Choice(UNITS), vec![Address::of("domain.unit")]);
        add(Owner::Drawing, "Floor", Form::Choice(FLOOR_RULES), vec![Address::of("domain.floor")]);
    }
    fields
}

impl Field {
    /// Empty text takes the key away.
    pub(super) fn set(&self, document: &mut DocumentMut, text: &str) -> Result<(), Error> {
        let wrong = |wanted: &str| Error::new(format!("{} must be {wanted}", self.label));
        let value: toml_edit::Value = match (self.form, text.trim()) {
            (Form::Key, name) => return self.rename(document, name),
            (_, "") => {
                self.addresses.iter().for_each(|address| address.remove(document));
                return Ok(());
            }
            (Form::Text, text) => text.into(),
            (Form::Choice(choices), text) if choices.contains(&text) => text.into(),
            (Form::Choice(_), _) => return Err(wrong("one of the choices")),
            (Form::Whole, text) => text.parse::<i64>().map_err(|_| wrong("a whole number"))?.into(),
            (Form::Number, text) => {
                numbers(text).ok_or_else(|| wrong("a number, or a range like [10, 20]"))?
            }
        };
        self.addresses.iter().for_each(|address| address.set(document, value.clone()));
        Ok(())
    }

    fn rename(&self, document: &mut DocumentMut, name: &str) -> Result<(), Error> {
        let is_taken =
            |own: &Address| name != self.value && own.parent().key(name).get(document).is_some();
        if name.is_empty() || self.addresses.iter().any(is_taken) {
            return Err(Error::new("An exit needs a name that no other has"));
        }
        self.addresses.iter().for_each(|address| address.rename(document, name));
        Ok(())
    }
}

fn numbers(text: &str) -> Option<toml_edit::Value> {
    match serde_json::from_str(text).ok()? {
        Value::Array(range) => range.iter().map(Value::as_f64).collect(),
        number => number.as_i64().map(Into::into).or(number.as_f64().map(Into::into)),
    }
}
