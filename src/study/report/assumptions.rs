//! What a scenario takes for granted, in words.

use super::super::findings::Findings;
use super::html::Page;
use crate::crowd::{Group, Members, Model, Scenario};
use crate::domain::{Climb, StairKind};
use crate::io::significant;
use crate::io::words::counted;
use crate::journey::{Door, ExitChoice, Homing, Side, Task, Timing};

pub(super) fn write(page: &mut Page, findings: &Findings<'_>) {
    let scenario = &findings.case.scenario;
    page.add("h3", "Assumptions");
    let rows = scenario.groups.iter().enumerate().map(|(index, group)| {
        let (model, name) = (scenario.model_of(index), scenario.group_name(index));
        let speed = format!("{} m/s, sd {}", model.speed, group.speed_sd);
        vec![name, members(group), speed, timing(group.delay_timing()), journey(group, &model)]
    });
    page.table(&["Group", "People", "Free speed", "Delay", "Journey"], 5, rows);
    let zones = scenario
        .zones
        .iter()
        .map(|zone| format!("In a zone, free speeds are multiplied by {}.", zone.speed));
    let barriers = (!scenario.barriers.is_empty())
        .then(|| format!("There are barriers to movement or sight: {}.", scenario.barriers.len()));
    let remarks = findings.case.remarks.iter().map(|remark| format!("Note: {remark}."));
    let items = floor(scenario).into_iter().chain(stairs(scenario)).chain(doors(scenario));
    page.list(items.chain(zones).chain(barriers).chain([rule(scenario)]).chain(remarks));
}

fn members(group: &Group) -> String {
    let start = match &group.members {
        Members::Random { count, .. } => (*count > 0).then(|| format!("{count} at random")),
        Members::Dense { density, .. } => Some(format!("{density} per m²")),
        Members::Listed(starts) => Some(format!("{} as listed", starts.len())),
    };
    let arrivals =
        (!group.arrivals.is_empty()).then(|| format!("{} by timetable", group.arrivals.len()));
    let source = group
        .source
        .as_ref()
        .map(|it| it.limit.map_or("a source".to_owned(), |limit| format!("{limit} from a source")));
    let party = (group.party[1] > 1)
        .then(|| format!("in parties of {} to {}", group.party[0], group.party[1]));
    Vec::from_iter([start, arrivals, source, party].into_iter().flatten()).join(", ")
}

fn timing(timing: Timing) -> String {
    match timing {
        Timing::Uniform([least, most]) if least == most => format!("{least} s"),
        Timing::Uniform([least, most]) => format!("{least} to {most} s"),
        Timing::Normal([mean, sd]) => format!("{mean} s, sd {sd}, normal"),
        Timing::LogNormal([mean, sd]) => format!("{mean} s, sd {sd}, lognormal"),
        Timing::Exponential(mean) => format!("{mean} s, exponential"),
        Timing::Triangular([least, likeliest, most]) => {
            format!("{least} to {most} s, likeliest {likeliest}")
        }
    }
}

fn journey(group: &Group, model: &Model) -> String {
    let stages = group.all_stages().into_iter().map(|stage| match stage.task {
        Task::Visit => "a waypoint".to_owned(),
        Task::Serve(time) => {
            format!("served at {} ({})", counted(stage.at.len(), "counter"), timing(time))
        }
        Task::Wait(time) => format!("a wait ({})", timing(time)),
        Task::Until(time) => format!("a wait until {time} s"),
    });
    let choice = match (&group.exit_choice, model.homing) {
        (ExitChoice::Assigned(_), _) => "an assigned one",
        (ExitChoice::Quickest, _) | (ExitChoice::Any, Homing::Quickest) => "the quickest",
        _ => "the nearest",
    };
    let end = match (&group.target, group.exits.len()) {
        (Some(_), _) => "a target".to_owned(),
        (None, 0) => "stays".to_owned(),
        (None, 1) => "one exit".to_owned(),
        (None, count) => format!("{choice} of {count} exits"),
    };
    Vec::from_iter(stages.chain([end])).join("; then ")
}

fn floor(scenario: &Scenario) -> Option<String> {
    let domain = scenario.space.domain()?;
    let levels =
        Vec::from_iter(domain.levels().iter().map(|it| format!("{} at {} m", it.name, it.height)));
    let levels = if levels.is_empty() {
        "one level".to_owned()
    } else {
        format!("the levels {}", levels.join(", "))
    };
    Some(format!("The floor has {} m² on {levels}.", significant(domain.area(), 4)))
}

/// Those that are alike are named together.
fn grouped(items: impl Iterator<Item = (String, String)>) -> Vec<String> {
    let mut groups: Vec<(Vec<String>, String)> = Vec::new();
    for (name, words) in items {
        match groups.iter_mut().find(|(_, known)| *known == words) {
            Some((names, _)) => names.push(name),
            None => groups.push((vec![name], words)),
        }
    }
    groups.into_iter().map(|(names, words)| format!("{words}: {}.", names.join(", "))).collect()
}

fn stairs(scenario: &Scenario) -> Vec<String> {
    let Some(domain) = scenario.space.domain() else { return Vec::new() };
    grouped(domain.stairs().iter().zip(domain.flights()).enumerate().map(
        |(index, (stair, flight))| {
            let [down, up] = stair.speeds().map(|speed| significant(speed, 3));
            let speeds = match stair.way {
                None => format!("{up} m/s up and {down} m/s down"),
                Some(Climb::Up) => format!("{up} m/s, up only"),
                Some(Climb::Down) => format!("{down} m/s, down only"),
            };
            let [foot, top] = flight.levels.map(|level| domain.levels()[level].height);
            let words = match stair.kind {
                _ if foot == top => "Plain floor between levels".to_owned(),
                StairKind::Stair => format!("Stairs, at {speeds} for somebody who walks 1.34 m/s"),
                StairKind::Ramp => format!("Ramps, at {speeds} for somebody who walks 1.34 m/s"),
                StairKind::Escalator => format!("Escalators, at {speeds}"),
            };
            (domain.stair_name(index), words)
        },
    ))
}

fn doors(scenario: &Scenario) -> Vec<String> {
    let words = |door: &Door| {
        let span = |&[from, to]: &[f64; 2]| {
            if to.is_finite() {
                format!("from {from} to {to} s")
            } else {
                format!("from {from} s on")
            }
        };
        let open = match door.open[..] {
            [] => "never open".to_owned(),
            [[0.0, f64::INFINITY]] => "always open".to_owned(),
            _ => format!("open {}", Vec::from_iter(door.open.iter().map(span)).join(" and ")),
        };
        let rate =
            door.rate.map_or(String::new(), |rate| format!(", for at most {rate} people a second"));
        let way = door.way.map_or("", |way| {
            if way == Side::Leftward { ", leftward only" } else { ", rightward only" }
        });
        format!("Doors that are {open}{rate}{way}")
    };
    grouped(scenario.doors.iter().map(|door| (door.name.clone(), words(door))))
}

fn rule(scenario: &Scenario) -> String {
    let usual = |model: &Model| {
        let Model { speed, homing, dt, patience, spacing, .. } = *model;
        *model == Model { speed, homing, dt, patience, spacing, ..Model::pedestrian() }
    };
    let rule = match (0..scenario.groups.len()).all(|group| usual(&scenario.model_of(group))) {
        true => {
            "the pedestrian preset, which was fitted to laboratory experiments with adults on the flat"
        }
        false => "parameters of this scenario's own, and not by the fitted pedestrian preset",
    };
    format!("People walk by {rule}. A step is {} s.", scenario.model.dt)
}
