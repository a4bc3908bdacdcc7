//! The keys of each table, and what to say of one that a table does not have.

use crate::crowd::NUMBERS;
use crate::journey::Entry;
use crate::pedestrian::Walker;

pub(super) const KEYS: &[&str] = &[
    "domain",
    "seed",
    "duration",
    "steps",
    "model",
    "group",
    "line",
    "level",
    "stair",
    "wall",
    "door",
    "zone",
    "barrier",
    "area",
    "output",
    "format",
    "plan_unit",
    "system",
    "as_drawn",
    "projection",
];
pub(super) const GROUP_KEYS: &[&str] = &[
    "name",
    "count",
    "density",
    "start",
    "positions",
    "arrivals",
    "speed_sd",
    "speed_range",
    "delay",
    "party",
    "waypoints",
    "exit_choice",
    "exit_shares",
    "heading",
    "heading_spread",
    "exit",
    "target",
    "source",
    "entry",
    "source_spacing",
    "rate",
    "limit",
];
pub(super) const ENTRIES: &[(&str, Entry)] =
    &[("uniform", Entry::Uniform), ("article", Entry::Article), ("thesis", Entry::Thesis)];
pub(super) const LEVEL_KEYS: &[&str] = &["name", "domain", "height"];
pub(super) const STAIR_KEYS: &[&str] = &["name", "domain", "ends", "kind", "up", "down", "way"];
pub(super) const DOOR_KEYS: &[&str] = &["name", "geometry", "open", "rate", "way"];
pub(super) const STAGE_KEYS: &[&str] = &["name", "at", "serve", "wait", "until"];
pub(super) const OUTPUT_KEYS: &[&str] = &["every", "center", "branching", "sqlite", "animation"];
/// Of a `domain` that is a table.
pub(super) const PLAN_KEYS: &[&str] = &[
    "file",
    "walls",
    "doors",
    "layers",
    "floor",
    "unit",
    "scale",
    "crop",
    "level",
    "stairwells",
    "unprojected",
    "encoding",
];

pub(super) fn model_keys() -> impl Iterator<Item = &'static str> {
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
        "walker",
    ];
    NUMBERS.iter().map(|number| number.key).chain(others)
}

/// A table with no more keys than this has them all listed.
const FEW: usize = 8;

/// The words that follow the key's name. `known` has the keys of the table that it is in.
pub(super) fn complaint(name: &str, known: &[&str], is_of_crowd: bool) -> String {
    if name == "level" && is_of_crowd && known.iter().any(|key| ["geometry", "start"].contains(key))
    {
        return "is not a known key here; end a geometry in `@` and its level's name".to_owned();
    }
    let lacks_plural = known.contains(&&*format!("{name}s"));
    if let Some(home) = home_of(name).filter(|_| is_of_crowd && !lacks_plural) {
        return format!("is not a known key here; it belongs {home}");
    }
    let likeness = |key: &str| strsim::jaro_winkler(&name.to_lowercase(), key);
    let mut nearest = known.to_vec();
    nearest.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)));
    let others = if known.len() <= FEW {
        format!("The keys here are {}", known.join(", "))
    } else {
        format!("Others like it are `{}` and `{}`", nearest[1], nearest[2])
    };
    format!("is not a known key; did you mean `{}`? {others}", nearest.first().unwrap_or(&""))
}

fn home_of(name: &str) -> Option<&'static str> {
    let homes: [(Vec<&str>, &str); 11] = [
        (KEYS.to_vec(), "at the top, above the first [table]"),
        (model_keys().chain(["preset"]).collect(), "under [model]"),
        (GROUP_KEYS.to_vec(), "under a [[group]]"),
        (OUTPUT_KEYS.to_vec(), "under [output]"),
        (vec!["geometry"], "under a [[line]]"),
        (vec!["height"], "under a [[level]]"),
        (vec!["ends", "kind", "up", "down"], "under a [[stair]]"),
        (vec!["open", "way"], "under a [[door]]"),
        (vec!["at", "serve", "wait", "until"], "in a table among a group's `waypoints`"),
        (Walker::default().fields().map(|(key, _)| key).to_vec(), "under [model.walker]"),
        (
            PLAN_KEYS.to_vec(),
            "in the plan's table, as in domain = { file = \"plan.dxf\", unit = \"mm\" }",
        ),
    ];
    homes.into_iter().find(|(keys, _)| keys.contains(&name)).map(|(_, home)| home)
}
