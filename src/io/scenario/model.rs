//! The keys of `[model]`, which a group may repeat.

use toml::{Table, Value};

use super::document::Section;
use crate::crowd::{Model, NUMBERS, Neighbors};
use crate::io::Error;
use crate::journey::Homing;
use crate::vtp::rule::{Repulsion, SpeedRule};

const SPEED_RULES: &[(&str, SpeedRule)] =
    &[("distance", SpeedRule::Distance), ("area", SpeedRule::Area)];
const HOMINGS: &[(&str, Homing)] = &[
    ("geodesic", Homing::Geodesic),
    ("straight", Homing::Straight),
    ("potential", Homing::Potential),
];
const NEIGHBORS: &[(&str, Neighbors)] = &[("ddn", Neighbors::Ddn), ("cell", Neighbors::Cell)];
const REPULSIONS: &[(&str, Repulsion)] =
    &[("claustrophobic", Repulsion::Claustrophobic), ("autophobic", Repulsion::Autophobic)];

pub(super) fn keys() -> impl Iterator<Item = &'static str> {
    let others = [
        "speed_rule",
        "wall_falloff",
        "homing",
        "clearance",
        "neighbors",
        "repulsion",
        "alignment_hops",
        "awareness_hops",
        "keeps_pace",
    ];
    NUMBERS.iter().map(|number| number.key).chain(others)
}

/// `model`, changed by the keys that `section` has.
pub(super) fn read(section: &Section<'_>, mut model: Model) -> Result<Model, Error> {
    for number in NUMBERS {
        let field = (number.field)(&mut model);
        *field = section.number(number.key)?.unwrap_or(*field);
    }
    model.speed_rule = section.choice("speed_rule", SPEED_RULES)?.unwrap_or(model.speed_rule);
    model.homing = section.choice("homing", HOMINGS)?.unwrap_or(model.homing);
    model.neighbors = section.choice("neighbors", NEIGHBORS)?.unwrap_or(model.neighbors);
    model.repulsion = section.choice("repulsion", REPULSIONS)?.unwrap_or(model.repulsion);
    model.wall_falloff = section.number("wall_falloff")?.or(model.wall_falloff);
    model.clearance = section.number("clearance")?.or(model.clearance);
    model.alignment_hops = section.whole("alignment_hops")?.unwrap_or(model.alignment_hops);
    model.keeps_pace = section.flag("keeps_pace")?.unwrap_or(model.keeps_pace);
    let awareness =
        section.value("awareness_hops", "a whole number from 0, or inf", |value| match value {
            Value::Float(f64::INFINITY) => Some(None),
            _ => value.as_integer()?.try_into().ok().map(Some),
        });
    model.awareness_hops = awareness?.unwrap_or(model.awareness_hops);
    Ok(model)
}

pub(super) fn write(model: &Model) -> Table {
    let mut copy = model.clone();
    let numbers =
        NUMBERS.iter().map(|number| (number.key, Value::from(*(number.field)(&mut copy))));
    let others = [
        ("speed_rule", name_of(SPEED_RULES, &model.speed_rule)),
        ("wall_falloff", model.wall_falloff().into()),
        ("homing", name_of(HOMINGS, &model.homing)),
        ("clearance", model.clearance().into()),
        ("neighbors", name_of(NEIGHBORS, &model.neighbors)),
        ("repulsion", name_of(REPULSIONS, &model.repulsion)),
        ("keeps_pace", model.keeps_pace.into()),
        ("alignment_hops", model.alignment_hops.into()),
        ("awareness_hops", model.awareness_hops.map_or(f64::INFINITY.into(), Value::from)),
    ];
    numbers.chain(others).map(|(key, value)| (key.to_owned(), value)).collect()
}

pub(super) fn name_of<T: PartialEq>(choices: &[(&str, T)], chosen: &T) -> Value {
    choices.iter().find(|(_, choice)| choice == chosen).map_or("", |(name, _)| name).into()
}
