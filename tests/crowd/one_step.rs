//! One step of agent 0, against values worked out from the article's equations.

use std::f64::consts::{E, FRAC_PI_2, PI};

use ddn::Point;

use crate::start;

const ROOM: &str = "POLYGON((-50 -50, 50 -50, 50 50, -50 50))";
/// Agent 0 at the origin, whose cell is the rectangle from (−1, −1.5) to (2, 2.5).
const CROSS: &str = "[[0, 0, 0], [4, 0, 0], [0, 5, 1], [-2, 0, 3.141592653589793], [0, -3, -2]]";

fn sigma(s: f64) -> f64 {
    let z = |s: f64| (-1.0 / s).exp();
    z(1.0 - s) / (z(s) + z(1.0 - s))
}

fn unit(angle: f64) -> Point {
    Point::new(angle.cos(), angle.sin())
}

/// The alignment vector of agent 0 in `CROSS`: g(0) = 1 and g(π) = 0.
fn cross_alignment() -> Point {
    (unit(0.0) + unit(1.0) * sigma(1.0 / PI) + unit(-2.0) * sigma(2.0 / PI)) / 6.0
}

/// The distance from the origin to the boundary of that rectangle.
fn cross_ray(direction: Point) -> f64 {
    let direction = direction / direction.length();
    f64::min(
        (2.0 / direction.x).max(-1.0 / direction.x),
        (2.5 / direction.y).max(-1.5 / direction.y),
    )
}

#[track_caller]
fn assert_move(domain: &str, positions: &str, settings: &[&str], expected: Point) {
    let scenario = format!(
        "domain = '{domain}'\n[model]\npreset = 'paper'\n[[group]]\npositions = {positions}"
    );
    let mut simulation = start(&scenario, settings);
    let before = simulation.agents()[0].position();
    simulation.step();
    let actual = simulation.agents()[0].position() - before;
    assert!(actual.distance(expected) < 1e-12, "moved by {actual}, not {expected}");
}

const EAST: &str = "group.target=POINT(30 0)";
const NORTH: &str = "group.target=POINT(0 30)";
const AREA: &str = "model.speed_rule=area";

#[test]
fn homing_with_both_speed_rules() {
    for domain in [ROOM, "plane"] {
        assert_move(domain, CROSS, &[EAST], Point::new(2_f64.tanh(), 0.0));
        let half_disc = PI * 1.5 * 1.5 / 2.0;
        assert_move(
            domain,
            CROSS,
            &[EAST, AREA, "model.falloff=1.5"],
            Point::new((8.0 / half_disc).tanh(), 0.0),
        );
    }
}

#[test]
fn the_space_ahead_follows_the_new_direction_and_not_the_old_heading() {
    assert_move(ROOM, CROSS, &[NORTH], Point::new(0.0, 2.5_f64.tanh()));
    assert_move(ROOM, CROSS, &[NORTH, AREA], Point::new(0.0, (7.5 / FRAC_PI_2).tanh()));
}

#[test]
fn speed_time_step_and_gain_scale_the_move() {
    let settings = [
        EAST,
        AREA,
        "model.falloff=2",
        "model.speed=3",
        "model.dt=0.1",
        "model.gain=2.718281828459045",
    ];
    assert_move(ROOM, CROSS, &settings, Point::new(0.3 * (E * 8.0 / (2.0 * PI)).tanh(), 0.0));
}

#[test]
fn repulsion_from_the_nearest_agent_displaces_homing() {
    let weight = sigma(2.0 / 3.0);
    let direction = Point::new(weight, 1.0 - weight);
    assert_move(
        ROOM,
        CROSS,
        &[NORTH, "model.falloff=3"],
        direction * (cross_ray(direction) / 3.0).tanh(),
    );
}

#[test]
fn equally_near_obstacles_are_averaged() {
    // The ray leaves the open side of the cell, so the speed factor is 1.
    assert_move("plane", "[[0, 0], [0.5, 0], [0, 0.5]]", &[], Point::new(-0.5, -0.5));
    assert_move(ROOM, "[[49.5, 49.5]]", &[], Point::new(-0.5, -0.5));
    assert_move(ROOM, "[[49.5, 0], [49.5, 0.5]]", &[], Point::new(-0.5, -0.5));
}

#[test]
fn walls_repel_within_their_own_falloff_and_end_the_ray() {
    let target = "group.target=POINT(49.7 -30)";
    assert_move(ROOM, "[[49.7, 0]]", &[target], Point::new(-sigma(0.3), sigma(0.3) - 1.0));
    assert_move(ROOM, "[[49.7, 0]]", &[target, "model.wall_falloff=0.2"], Point::new(0.0, -1.0));
    assert_move(ROOM, "[[48, 0]]", &["group.target=POINT(60 0)"], Point::new(2_f64.tanh(), 0.0));
}

#[test]
fn alignment_is_divided_by_one_plus_nu_with_a_target() {
    let direction = (cross_alignment() * 3.0 + Point::new(0.0, 1.0)) / 4.0;
    assert_move(
        ROOM,
        CROSS,
        &[NORTH, "model.alignment=3"],
        direction * cross_ray(direction).tanh(),
    );
}

#[test]
fn without_a_target_the_divisor_is_sigma_plus_nu() {
    let weight = sigma(2.0 / 3.0);
    let direction = (Point::new(weight, 0.0) + cross_alignment() * 3.0) / (weight + 3.0);
    let settings = ["model.alignment=3", "model.falloff=3"];
    assert_move(ROOM, CROSS, &settings, direction * (cross_ray(direction) / 3.0).tanh());
    assert_move(ROOM, CROSS, &[], Point::default());
}

#[test]
fn an_unbounded_cell_gives_full_speed_only_on_its_open_side() {
    // Agent 0's cell is the wedge to the left of (1, 0), with sides at 45°.
    let wedge = "[[0, 0], [1, 1], [1, -1]]";
    for rule in ["model.speed_rule=distance", AREA] {
        assert_move("plane", wedge, &["group.target=POINT(-9 0)", rule], Point::new(-1.0, 0.0));
    }
    assert_move("plane", wedge, &[EAST], Point::new(1_f64.tanh(), 0.0));
    assert_move("plane", wedge, &[EAST, AREA], Point::new((1.0 / FRAC_PI_2).tanh(), 0.0));
}

#[test]
fn the_cell_rule_drops_a_neighbour_whose_bisector_is_outside() {
    // The bisector of 0 and 2 bounds their cells only far below the corridor.
    let (corridor, row) =
        ("POLYGON((-9 -2, 9 -2, 9 2, -9 2))", "[[-3, 0, 0], [0, 0.5, 0], [3, 0, 0]]");
    let factor = (9.25_f64 / 6.0).tanh();
    assert_move(corridor, row, &["model.alignment=1"], Point::new(factor * 2.0 / 6.0, 0.0));
    assert_move(
        corridor,
        row,
        &["model.alignment=1", "model.neighbors=cell"],
        Point::new(factor / 6.0, 0.0),
    );
}

#[test]
fn an_agents_own_exit_neither_repels_nor_slows_it() {
    let settings = ["group.exit=LINESTRING(50 -5, 50 5)", "model.dt=0.1"];
    assert_move(ROOM, "[[49.7, 0]]", &settings, Point::new(0.1, 0.0));
    assert_move(ROOM, "[[49.7, 0]]", &[settings[0], settings[1], AREA], Point::new(0.1, 0.0));
}

#[test]
fn a_move_into_a_wall_keeps_its_part_along_the_wall() {
    let settings = ["group.target=POINT(78 40)", "model.dt=10"];
    assert_move(ROOM, "[[48, 0]]", &settings, Point::new(0.0, 8.0 * (2.0_f64 / 0.6).tanh()));
}
