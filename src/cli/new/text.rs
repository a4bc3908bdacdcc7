//! A first scenario as TOML, with comments.

use std::path::Path;

use toml::Value;

use super::draft::Draft;
use crate::geometry::{Point, Shape};
use crate::io::output::printable;
use crate::io::{Plan, ReadOptions, to_wkt};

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
    text += &format!("domain = {}\nseed = 1\n", domain(file, options, plan));
    text += &format!("\n[[group]]\nname = \"people\"\ncount = {}\n", draft.count);
    text += "speed_sd = 0.26  # free speeds vary by this much about 1.34 m/s\n";
    text += "# delay = [0, 30]  # each waits this many seconds before setting out\n";
    text += &match &draft.starts {
        Some(starts) => format!(
            "# The drawing's start regions. \"reachable\" is all that has a way out.\nstart = {}\n",
            geometry(starts, plan)
        ),
        None => "start = \"reachable\"  # wherever there is a way out; or a POLYGON\n".to_owned(),
    };
    text += &format!("\n# The exits are {}.\n[group.exit]\n", draft.exit_source);
    for (name, exit) in &draft.exits {
        text += &format!("{name} = {}", geometry(exit, plan));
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

fn domain(file: &Path, options: &ReadOptions, plan: &Plan) -> Value {
    let list = |patterns: &Vec<String>| (!patterns.is_empty()).then(|| patterns.clone().into());
    let file = file.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let entries: [(&str, Option<Value>); 11] = [
        ("file", Some(file.into())),
        ("unit", options.plan_unit.clone().map(Value::from)),
        ("scale", options.scale.map(Value::from)),
        ("level", plan.findings.level.map(Value::from)),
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

/// In the plan's own coordinates, to a tenth of a millimetre.
fn geometry(shape: &Shape, plan: &Plan) -> Value {
    let metres = plan.findings.projection.as_ref().map_or(1.0, |projection| projection.metres());
    let decimals = (4.0 + metres.log10().round()).max(0.0) as usize;
    let short =
        |number: f64| format!("{number:.decimals$}").parse().map_or(number, |it: f64| it + 0.0);
    let on_map = |point: Point| <[f64; 2]>::from(plan.to_map(point)).map(short).into();
    to_wkt(&shape.mapped(on_map)).replace(',', ", ").into()
}
