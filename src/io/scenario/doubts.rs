//! What is valid in a scenario, but can hardly have been meant.

use crate::crowd::{Group, Members, Model, Scenario};
use crate::geometry::Bounds;
use crate::io::significant;
use crate::journey::Entry;

/// Nobody keeps up more metres a second.
const FASTEST: f64 = 8.0;
/// The time steps at which people walk as they were fitted to.
const STEPS: [f64; 2] = [1e-3, 0.5];
const MANY_STEPS: f64 = 1e8;
/// People a second through a metre of exit.
const FLOW: f64 = 1.5;
/// In a trajectory for each agent, and in the observables.
const BYTES_A_ROW: [f64; 2] = [30.0, 200.0];

pub(super) fn doubts(scenario: &Scenario) -> Vec<String> {
    let (dt, steps) = (scenario.model.dt, likely_steps(scenario));
    let mut doubts = Vec::new();
    if scenario.model.is_of_people() && !(STEPS[0]..=STEPS[1]).contains(&dt) {
        doubts.push(format!(
            "`model.dt` is {dt:e}, which makes about {steps:.0e} steps; it is in seconds, and usually {}",
            Model::pedestrian().dt
        ));
    } else if steps > MANY_STEPS {
        doubts.push(format!(
            "the run takes about {steps:.0e} steps; check `duration` and `model.dt`"
        ));
    }
    for (index, group) in scenario.groups.iter().enumerate() {
        let (model, name) = (scenario.model_of(index), scenario.group_name(index));
        let has_goal =
            !group.exits.is_empty() || group.target.is_some() || !group.all_stages().is_empty();
        if model.is_of_people() && model.speed > FASTEST {
            doubts.push(format!(
                "group {name} walks at {} m/s; `speed` is in metres a second, and usually {}",
                model.speed,
                Model::pedestrian().speed
            ));
        }
        if model.is_of_people()
            && model.speed > 0.0
            && !has_goal
            && scenario.space.domain().is_some()
        {
            doubts.push(format!(
                "group {name} has nowhere to go; give it an `exit`, a `target` or `waypoints`, or `speed = 0` if it is to stand"
            ));
        }
    }
    doubts
}

/// A warning, if a run folder is likely to take a gigabyte or more.
pub(super) fn size_warning(scenario: &Scenario) -> Option<String> {
    let every = Some(scenario.output.every).filter(|&every| every > 0)?;
    let present = |(index, group): (usize, &Group)| {
        let at_start = head_count(scenario, group);
        let passing = match group.source.as_ref().map(|source| source.entry) {
            Some(Entry::Rate(rate)) => rate * walking_time(scenario, index),
            _ => 0.0,
        };
        passing + if scenario.ends_by_itself() { at_start / 2.0 } else { at_start }
    };
    let agents: f64 = scenario.groups.iter().enumerate().map(present).sum();
    let frames = likely_steps(scenario) / every as f64;
    let gigabytes = frames * (agents * BYTES_A_ROW[0] + BYTES_A_ROW[1]) / 1e9;
    (gigabytes >= 1.0).then(|| {
        format!(
            "the run will write roughly {} GB; to record less, raise `output.every`, or set it to 0",
            significant(gigabytes, 1)
        )
    })
}

fn head_count(scenario: &Scenario, group: &Group) -> f64 {
    let at_start = match &group.members {
        Members::Random { count, .. } => *count as f64,
        Members::Listed(starts) => starts.len() as f64,
        Members::Dense { density, region } => {
            let region = region.as_ref().and_then(|it| crate::Domain::from_computed(it).ok());
            density * region.map_or(f64::INFINITY, |it| it.area()).min(scenario.space.area())
        }
    };
    at_start + group.arrivals.len() as f64
}

/// Across the floor; or all the run, where there is none.
fn walking_time(scenario: &Scenario, group: usize) -> f64 {
    let across = scenario.space.domain().map_or(f64::INFINITY, |it| it.bounds().longer_side());
    (across / scenario.model_of(group).speed).min(scenario.max_steps() as f64 * scenario.model.dt)
}

/// An evacuation takes about as long as the walk and the queue at the exits.
fn likely_steps(scenario: &Scenario) -> f64 {
    let times = scenario.groups.iter().enumerate().map(|(index, group)| {
        let exits = group.exits.iter().filter_map(|exit| exit.shape.bounds());
        let width: f64 = exits.map(|it: Bounds| it.size().length()).sum();
        let last_start = group
            .arrivals
            .iter()
            .map(|it| it.time)
            .fold(group.delay[1].max(group.delay_timing().typical()), f64::max);
        last_start + walking_time(scenario, index) + head_count(scenario, group) / (FLOW * width)
    });
    let time = if scenario.ends_by_itself() { times.fold(0.0, f64::max) } else { f64::INFINITY };
    (time / scenario.model.dt).min(scenario.max_steps() as f64)
}
