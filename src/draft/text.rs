//! A first scenario as TOML, with comments.

use std::path::Path;

use toml::Value;

use super::proposal::{Crowd, Draft};
use crate::domain::{Climb, Level, StairKind};
use crate::io::output::printable;
use crate::io::{Plan, ReadOptions};

const LINE_WIDTH: usize = 100;

pub(super) fn scenario(
    file: &Path,
    options: &ReadOptions,
    plan: &Plan,
    draft: &Draft,
    notes: &[String],
) -> String {
    let mut text =
        String::from("# Everybody leaves by the quickest way. What was guessed or left out:\n");
    notes.iter().for_each(|note| text += &comment(note));
    text += "\n# The options that read a plan are also keys here: walls, doors, unit, scale, crop, level, floor.\n";
    let floors = plan.domain().levels();
    if floors.is_empty() {
        text += &format!("domain = {}\n", domain(file, options, plan.findings.level, false));
    }
    text += "seed = 1\n";
    for Level { name, height, .. } in floors {
        let floor = domain(file, options, name.parse().ok(), true);
        text += &format!("\n[[level]]\nname = \"{name}\"\ndomain = {floor}\nheight = {height}\n");
    }
    draft.crowds.iter().for_each(|crowd| text += &group(crowd, plan, draft));
    for stair in plan.domain().stairs() {
        let name = Value::from(stair.name.clone().unwrap_or_default());
        let [foot, top] = stair.ends.each_ref().map(|end| Value::from(plan.located_wkt(end)));
        let floor = Value::from(plan.wkt(&stair.shape));
        text += &format!(
            "\n[[stair]]\nname = {name}\ndomain = {floor}\nends = [\n    {foot},\n    {top},\n]\n"
        );
        if stair.kind == StairKind::Escalator {
            text += "kind = \"escalator\"\n";
        }
        if let Some(way) = stair.way {
            text += if way == Climb::Up { "way = \"up\"\n" } else { "way = \"down\"\n" };
        }
    }
    text
}

fn group(crowd: &Crowd, plan: &Plan, draft: &Draft) -> String {
    let level = plan.domain().levels().get(crowd.ground.level());
    let name = level.map_or("people".to_owned(), |level| format!("level {}", level.name));
    let mut text = format!("\n[[group]]\nname = \"{name}\"\ncount = {}\n", crowd.count);
    text += "speed_sd = 0.26  # free speeds vary by this much about 1.34 m/s\n";
    text += "# delay = [0, 30]  # each waits this many seconds before setting out\n";
    text += &match &draft.starts {
        Some(starts) => format!(
            "# The drawing's start regions. \"reachable\" is all that has a way out.\nstart = {}\n",
            Value::from(plan.located_wkt(starts))
        ),
        None => format!(
            "start = \"reachable{}\"  # wherever there is a way out; or a POLYGON\n",
            plan.level_suffix(crowd.ground.level())
        ),
    };
    text += &format!("\n# The exits are {}.\n[group.exit]\n", draft.exit_source);
    for (name, exit) in &draft.exits {
        text += &format!("{name} = {}", Value::from(plan.located_wkt(exit)));
        let width: f64 = exit.line_segments().map(|side| side.length()).sum();
        text += &if width > 0.0 { format!("  # {width:.2} m\n") } else { "\n".to_owned() };
    }
    text
}

/// An item of a list, broken into lines.
fn comment(note: &str) -> String {
    let mut lines = vec![String::from("# -")];
    for word in String::from_iter(note.chars().map(printable)).split_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < LINE_WIDTH => {
                *line += &format!(" {word}")
            }
            _ => lines.push(format!("#   {word}")),
        }
    }
    lines.join("\n") + "\n"
}

pub(super) fn domain(
    file: &Path,
    options: &ReadOptions,
    level: Option<f64>,
    has_stairs: bool,
) -> Value {
    let list = |patterns: &Vec<String>| (!patterns.is_empty()).then(|| patterns.clone().into());
    let file = file.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let entries: [(&str, Option<Value>); 12] = [
        ("file", Some(file.into())),
        ("unit", options.plan_unit.clone().map(Value::from)),
        ("scale", options.scale.map(Value::from)),
        ("level", level.map(Value::from)),
        ("stairwells", has_stairs.then_some(true.into())),
        ("layers", list(&options.layers)),
        ("walls", list(&options.walls)),
        ("doors", list(&options.doors)),
        ("floor", options.floor.map(|rule| rule.name().into())),
        (
            "crop",
            options.crop.map(|it| vec![it.min().x, it.min().y, it.max().x, it.max().y].into()),
        ),
        ("unprojected", options.unprojected.then_some(true.into())),
        ("encoding", options.encoding.clone().map(Value::from)),
    ];
    Value::Table(
        entries.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect(),
    )
}
