//! Targets, hops, repulsion, sources, waypoints and exits.

use ddn::Point;

use crate::{assert_all_left, assert_within, mean, positions, run, run_watching, start};

fn first_velocity(model: &str, group: &str) -> Point {
    let scenario = format!(
        "domain = 'plane'\nsteps = 1\nmodel = {{ preset = 'paper', {model} }}\ngroup = {{ {group} }}"
    );
    run(&scenario, &[]).agents()[0].velocity()
}

#[test]
fn an_agent_makes_for_the_nearest_point_of_any_kind_of_target() {
    for (target, direction) in [
        ("POINT(3 4)", [0.6, 0.8]),
        ("MULTIPOINT(9 0, 0 -5)", [0.0, -1.0]),
        ("LINESTRING(-4 -9, -4 9)", [-1.0, 0.0]),
        ("POLYGON((-1 3, 1 3, 1 5, -1 5))", [0.0, 1.0]),
        ("POLYGON((-1 -1, 1 -1, 1 1, -1 1))", [0.0, 0.0]),
    ] {
        let velocity =
            first_velocity("gain = 1", &format!("positions = [[0, 0]], target = '{target}'"));
        assert_within(velocity.distance(direction.into()), 0.0, 1e-12);
    }
}

#[test]
fn a_far_neighbour_attracts_the_autophobic_and_a_wall_never_does() {
    let pair = "positions = [[0, 0], [3, 0]]";
    assert_eq!(first_velocity("repulsion = 'claustrophobic'", pair), Point::new(0.0, 0.0));
    assert!(first_velocity("repulsion = 'autophobic'", pair).x > 0.5);
    let alone = "domain = 'POLYGON((0 0,20 0,20 20,0 20))'\nsteps = 1\nmodel = { preset = 'paper', repulsion = 'autophobic' }
        group = { positions = [[3, 10]] }";
    assert_eq!(positions(&run(alone, &[])), [Point::new(3.0, 10.0)]);
}

#[test]
fn alignment_over_hops_is_divided_by_the_lattice_count() {
    // The first of a row, all facing north, has one agent within one hop and two within two.
    let row = "positions = [[0, 0, 1.5707963267948966], [5, 0, 1.5707963267948966], [10, 0, 1.5707963267948966]]";
    for (hops, speed) in [(1, 1.0 / 6.0), (2, 2.0 / 18.0)] {
        let velocity = first_velocity(&format!("alignment = 1, alignment_hops = {hops}"), row);
        assert_within(velocity.y - speed, -1e-12, 1e-12);
    }
}

#[test]
fn only_those_within_some_hops_know_of_the_target() {
    for hops in 0..3 {
        let scenario = format!(
            "domain = 'plane'\nsteps = 1\nmodel = {{ preset = 'paper', awareness_hops = {hops} }}
            group = {{ positions = [[5, 0], [10, 0], [15, 0], [20, 0]], target = 'POINT(0 0)' }}"
        );
        let simulation = run(&scenario, &[]);
        assert!(
            simulation
                .agents()
                .iter()
                .map(|agent| agent.velocity().x < 0.0)
                .eq((0..4).map(|place| place <= hops))
        );
    }
}

#[test]
fn groups_have_their_own_parameters_and_need_no_target() {
    let scenario = "domain = 'plane'\nsteps = 1\nmodel.preset = 'paper'\ngroup = [
        { positions = [[0, 0]], target = 'POINT(-9 0)', speed = 2 },
        { positions = [[100, 0]], target = 'POINT(200 0)' },
        { positions = [[50, 0]] }]";
    assert_eq!(
        positions(&run(scenario, &[])),
        [[-2.0, 0.0], [101.0, 0.0], [50.0, 0.0]].map(Point::from)
    );
}

/// The source is on the inner wall of an L.
const BEND: &str = "domain = 'POLYGON((0 0,30 0,30 10,10 10,10 30,0 30))'\nsteps = 200
    [[group]]\nsource = 'LINESTRING(14 10,26 10)'\nexit = 'LINESTRING(0 30,10 30)'\n";

#[test]
fn each_entry_rule_keeps_its_spacing_and_faces_inwards() {
    for rule in ["uniform", "article", "thesis"] {
        let mut simulation =
            start(BEND, &[&format!("group.entry={rule}"), "group.source_spacing=1.5"]);
        let mut known = simulation.entered();
        run_watching(&mut simulation, |simulation| {
            for new in simulation.agents().iter().filter(|agent| agent.id() >= known) {
                assert!(
                    new.heading().y <= 0.0
                        && (14.0..=26.0).contains(&new.position().x)
                        && new.position().y > 9.99
                );
                let others = simulation.agents().iter().filter(|other| other.id() != new.id());
                assert!(
                    others
                        .into_iter()
                        .all(|other| other.position().distance(new.position()) > 1.4999),
                    "{rule}"
                );
            }
            known = simulation.entered();
        });
        assert!(simulation.entered() > 12, "{rule}");
    }
}

#[test]
fn a_rate_is_kept_up_to_the_limit() {
    assert_eq!(run(BEND, &["group.rate=2.5"]).entered(), 26);
    let simulation = run(BEND, &["group.rate=5", "group.limit=12", "steps=2000"]);
    assert_eq!(simulation.entered(), 12);
    assert_all_left(&simulation);
}

const HALL: &str = "domain = 'POLYGON((0 0,30 0,30 20,0 20))'\n[[group]]\nexit = { west = 'LINESTRING(0 9,0 11)', east = 'LINESTRING(30 9,30 11)' }\n";

#[test]
fn a_lone_pedestrian_keeps_its_speed_whatever_the_alignment() {
    for alignment in ["model.alignment=0", "model.alignment=0.5", "model.alignment=8"] {
        let simulation = run(HALL, &["group.positions=[[14, 10]]", "steps=100", alignment]);
        assert_within((14.0 - positions(&simulation)[0].x) / 5.0, 1.33, 1.34);
    }
}

#[test]
fn a_density_fills_the_walkable_part_of_the_start() {
    assert_eq!(
        start(HALL, &["group.density=1.5", "group.start=POLYGON((-5 0,10 0,10 4,-5 4))"]).entered(),
        60
    );
}

#[test]
fn waypoints_are_visited_in_order() {
    let waypoints = "group.waypoints=['POINT(25 17)', 'LINESTRING(10 0, 10 3)']";
    let (mut simulation, mut path) =
        (start(HALL, &["group.positions=[[2, 10]]", waypoints]), Vec::new());
    run_watching(&mut simulation, |simulation| path.extend(positions(simulation)));
    let passes =
        |at: [f64; 2]| path.iter().position(|point| point.distance(at.into()) < 1.5).unwrap();
    assert!(passes([25.0, 17.0]) < passes([10.0, 3.0]));
    assert_all_left(&simulation);
}

#[test]
fn assigned_exits_are_dealt_in_their_shares() {
    let (mut simulation, mut exits) =
        (start(HALL, &["group.count=40", "group.exit_shares=[3, 1]"]), Vec::new());
    run_watching(&mut simulation, |simulation| {
        exits.extend(simulation.departures().iter().map(|gone| gone.exit() as f64))
    });
    assert_all_left(&simulation);
    assert_within(mean(exits), 0.225, 0.275);
}
