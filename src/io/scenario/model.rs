//! The keys of `[model]`, which a group may repeat.

use toml::{Table, Value};

use super::document::Section;
use crate::crowd::{Model, NUMBERS, Neighbors};
use crate::io::Error;
use crate::journey::Homing;
use crate::pedestrian::Walker;
use crate::vtp::rule::{Repulsion, SpeedRule};

const SPEED_RULES: &[(&str, SpeedRule)] =
    &[("distance", SpeedRule::Distance), ("area", SpeedRule::Area)];
const HOMINGS: &[(&str, Homing)] = &[
    ("quickest", Homing::Quickest),
    ("geodesic", Homing::Geodesic),
    ("straight", Homing::Straight),
    ("potential", Homing::Potential),
];
const NEIGHBORS: &[(&str, Neighbors)] = &[("ddn", Neighbors::Ddn), ("cell", Neighbors::Cell)];
const REPULSIONS: &[(&str, Repulsion)] =
    &[("claustrophobic", Repulsion::Claustrophobic), ("autophobic", Repulsion::Autophobic)];

/// The keys of the published rule and its added terms, which the walker has no use for.
const NOT_FOR_WALKERS: &[&str] = &[
    "speed_rule",
    "falloff",
    "wall_falloff",
    "alignment",
    "alignment_hops",
    "gain",
    "repulsion",
    "berth",
    "spreading",
    "passing",
    "precedence",
    "following",
    "reserve",
    "keeps_pace",
];

/// `model`, changed by the keys that `section` has.
pub(super) fn read(section: &Section<'_>, mut model: Model) -> Result<Model, Error> {
    model.walker = read_walker(section, model.walker)?;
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
    // Such a key turns the walker off even at the preset's value, so that a sweep over it keeps
    // to one rule.
    let is_for_other_rule = NOT_FOR_WALKERS.iter().any(|key| section.get(key).is_some());
    if section.get("walker").is_some() {
        model.has_lost_walker = false;
    } else if is_for_other_rule && model.walker_in_use().is_some() {
        (model.walker, model.has_lost_walker) = (None, true);
    }
    Ok(model)
}

fn read_walker(section: &Section<'_>, walker: Option<Walker>) -> Result<Option<Walker>, Error> {
    match section.get("walker") {
        None => Ok(walker),
        Some(&Value::Boolean(is_wanted)) => Ok(is_wanted.then(|| walker.unwrap_or_default())),
        Some(Value::Table(_)) => {
            let (section, mut walker) = (section.section("walker")?, walker.unwrap_or_default());
            section.allow_only(&walker.fields().map(|(key, _)| key))?;
            for (key, value) in walker.fields() {
                *value = section.number(key)?.unwrap_or(*value);
            }
            Ok(Some(walker))
        }
        Some(_) => Err(section.wrong("walker", "true, false, or a table of its parameters")),
    }
}

fn write_walker(mut walker: Walker) -> Value {
    Table::from_iter(walker.fields().map(|(key, value)| (key.to_owned(), Value::from(*value))))
        .into()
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
        ("walker", model.walker.clone().map_or(false.into(), write_walker)),
    ];
    numbers.chain(others).map(|(key, value)| (key.to_owned(), value)).collect()
}

pub(super) fn name_of<T: PartialEq>(choices: &[(&str, T)], chosen: &T) -> Value {
    choices.iter().find(|(_, choice)| choice == chosen).map_or("", |(name, _)| name).into()
}
