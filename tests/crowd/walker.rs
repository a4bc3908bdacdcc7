//! The walker's paths and limits, and when it gives way to the amended rule.

use std::collections::BTreeMap;

use ddn::Point;
use ddn::vtp::{Group, Model, Scenario, Simulation};

use crate::scenes::{TURNS, clearing_time, watched_time};
use crate::{assert_within, example, positions, run, run_watching, start};

#[test]
fn nobody_in_the_school_reverses_within_a_step() {
    let (mut last_moves, mut moves, mut reversals) = (BTreeMap::new(), 0, 0);
    run_watching(&mut example("school", &[]), |now| {
        for agent in now.agents().iter().filter(|agent| agent.velocity().length() > 0.0) {
            let (after, before) =
                (agent.heading(), last_moves.insert(agent.id(), (now.steps(), agent.heading())));
            if let Some((_, before)) = before.filter(|&(step, _)| step + 1 == now.steps()) {
                moves += 1;
                reversals += u32::from(before.x * after.x + before.y * after.y < 0.0);
            }
        }
    });
    assert!(moves > 50_000 && reversals == 0, "{reversals} of {moves}");
}

#[test]
fn a_long_queue_stays_under_eight_a_square_metre() {
    let scenario = "domain = 'POLYGON((0 0,16 0,16 16,0 16))'\ngroup = { count = 400, speed_sd = 0.26, exit = 'LINESTRING(16 7.4,16 8.6)' }";
    let mut most = 0;
    watched_time(scenario, TURNS[1], |now| {
        let people = if now.steps().is_multiple_of(40) { positions(now) } else { Vec::new() };
        let around = |at: &Point| people.iter().filter(|other| other.distance(*at) <= 1.0).count();
        most = people.iter().map(around).fold(most, usize::max);
    });
    assert_within(most as f64 / std::f64::consts::PI, 4.0, 8.0);
}

#[test]
fn a_dense_counterflow_keeps_moving() {
    let scenario = "domain = 'POLYGON((0 0,30 0,30 3,0 3))'
        group = [{ density = 3, start = 'POLYGON((3 0,15 0,15 3,3 3))', exit = 'LINESTRING(30 0,30 3)' },
            { density = 3, start = 'POLYGON((15 0,27 0,27 3,15 3))', exit = 'LINESTRING(0 0,0 3)' }]";
    // At the recorded 1.3 a metre and second, 216 people take 55 s, and then they walk 15 m.
    TURNS.into_iter().for_each(|turn| assert_within(clearing_time(scenario, turn), 40.0, 100.0));
}

#[test]
fn a_walker_comes_to_rest_at_its_target() {
    let scenario =
        "domain = 'plane'\nduration = 20\ngroup = { positions = [[0, 0]], target = 'POINT(6 8)' }";
    assert_within(positions(&run(scenario, &[]))[0].distance(Point::new(6.0, 8.0)), 0.0, 0.1);
}

const ROOM: &str = "domain = 'POLYGON((0 0,8 0,8 8,0 8))'\nsteps = 60\ngroup = { count = 60, exit = 'LINESTRING(8 3,8 4)' }";

#[test]
fn every_parameter_of_the_walker_counts() {
    let scenario = "domain = 'POLYGON((0 0,8 0,8 8,0 8)) LINESTRING(4 0,4 7.4)'\nsteps = 160
        group = [{ count = 30, exit = 'LINESTRING(0 3,0 4)' }, { count = 70, exit = 'LINESTRING(8 3,8 4)' }]";
    let filled: toml::Table =
        ddn::io::ScenarioFile::parse(scenario, "", &[]).unwrap().to_toml().parse().unwrap();
    let (usual, walker) =
        (positions(&run(scenario, &[])), filled["model"]["walker"].as_table().unwrap());
    assert!(walker.len() > 10);
    for (key, value) in walker {
        let changed = format!("model.walker.{key}={}", 0.8 * value.as_float().unwrap());
        assert!(positions(&run(scenario, &[&changed])) != usual, "{key}");
    }
}

#[test]
fn a_key_that_the_walker_lacks_brings_the_amended_rule_with_a_note() {
    for key in
        ["model.falloff=0.7", "model.passing=1", "model.speed_rule=area", "group.alignment=0.5"]
    {
        assert!(start(ROOM, &[key]).notes()[0].contains("amended rule"));
        assert_eq!(
            positions(&run(ROOM, &[key])),
            positions(&run(ROOM, &[key, "model.walker=false"]))
        );
    }
    let amended = positions(&run(ROOM, &["model.walker=false"]));
    assert_eq!(positions(&run(ROOM, &["model.falloff=0.55"])), amended);
    assert!(start(ROOM, &["model.falloff=0.55"]).notes()[0].contains("amended rule"));
    assert!(start(ROOM, &["model.falloff=0.55", "model.walker=false"]).notes().is_empty());
    assert_ne!(positions(&run(ROOM, &[])), amended);

    let mut scenario = Scenario::new(ddn::vtp::Space::Plane, Model::pedestrian());
    scenario.groups.push(Group::random(1));
    scenario.model.gain = 2.0;
    assert_eq!(Simulation::new(&scenario).unwrap().notes().len(), 1);
}
