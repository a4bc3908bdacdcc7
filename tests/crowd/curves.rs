//! A user's own transition, alignment weight and speed curve.

use std::f64::consts::PI;

use ddn::vtp::{Curves, Group, Model, Repulsion, Scenario, Simulation, Space, SpeedRule, Start};
use ddn::{Domain, Point, Polygon};

use crate::{assert_within, positions};

fn scenario(space: impl Into<Space>, curves: Curves, group: Group) -> Scenario {
    let mut scenario = Scenario::new(space, Model::paper());
    scenario.model.curves = curves;
    scenario.groups.push(group);
    scenario
}

fn room() -> Domain {
    Domain::new(&Polygon::rectangle([0.0, 0.0], [30.0, 30.0]).into()).unwrap()
}

#[track_caller]
fn assert_first_velocity(scenario: &Scenario, expected: [f64; 2]) {
    let mut simulation = Simulation::new(scenario).unwrap();
    simulation.step();
    let velocity = simulation.agents()[0].velocity();
    assert!(velocity.distance(expected.into()) < 1e-12, "{velocity} is not {expected:?}");
}

#[test]
fn the_published_curves_given_by_a_user_move_a_crowd_as_published() {
    let z = |s: f64| if s > 0.0 { (-1.0 / s).exp() } else { 0.0 };
    let sigma = move |s: f64| z(1.0 - s) / (z(s) + z(1.0 - s));
    let own = Curves::default()
        .with_transition(sigma)
        .with_alignment_weight(move |angle| sigma(angle / PI))
        .with_speed(f64::tanh);
    for space in [room().into(), Space::Plane, Space::Torus(12.0), Space::Sphere(3.0)] {
        // With `following`, the amended rule steers.
        for (speed_rule, following) in
            [(SpeedRule::Area, 0.0), (SpeedRule::Distance, 0.0), (SpeedRule::Distance, 0.5)]
        {
            let [published, given] = [Curves::default(), own.clone()].map(|curves| {
                let mut scenario = scenario(space.clone(), curves, Group::random(150));
                let model = &mut scenario.model;
                (model.alignment, model.speed_rule, model.following) = (2.0, speed_rule, following);
                scenario.groups[0].target = Some(Point::new(5.0, 5.0).into());
                let mut simulation = Simulation::new(&scenario).unwrap();
                (0..3).for_each(|_| simulation.step());
                positions(&simulation)
            });
            published.iter().zip(given).for_each(|(a, b)| assert_within(a.distance(b), 0.0, 1e-8));
        }
    }
}

#[test]
fn a_transition_may_reach_far_and_attract_but_not_to_a_wall() {
    let homing = |at: &[[f64; 2]], curve: fn(f64) -> f64| {
        let mut group = Group::at(at.iter().copied());
        group.target = Some(Point::new(at[0][0], 29.0).into());
        scenario(room(), Curves::default().with_transition(curve).with_speed(|_| 1.0), group)
    };
    let (pair, by_wall) = ([[15.0, 15.0], [19.0, 15.0]], [[4.0, 15.0]]);
    assert_first_velocity(&homing(&pair, |s| 1.0 / (1.0 + s)), [-0.2, 0.8]);
    assert_first_velocity(&homing(&pair, |s| -1.0 / (1.0 + s)), [0.2, 0.8]);
    assert_first_velocity(&homing(&by_wall, |s| 1.0 / (1.0 + s)), [0.2, 0.8]);
    assert_first_velocity(&homing(&by_wall, |s| -1.0 / (1.0 + s)), [0.0, 1.0]);
}

#[test]
fn an_alignment_weight_gets_the_angle_and_a_speed_curve_the_room() {
    let pair = Group::at([Start::facing([0.0, 0.0], 0.0), Start::facing([0.0, 6.0], PI / 2.0)]);
    let curves =
        Curves::default().with_alignment_weight(|angle| angle / PI).with_speed(|room| room / 20.0);
    for following in [0.0, 1e-300] {
        let mut scenario = scenario(Space::Plane, curves.clone(), pair.clone());
        (scenario.model.alignment, scenario.model.gain) = (1.0, 2.0);
        scenario.model.following = following;
        assert_first_velocity(&scenario, [0.0, 0.5 / 6.0 * (2.0 * 3.0 / 20.0)]);
    }
}

#[test]
fn endless_room_and_an_exit_ahead_give_the_speed_at_the_end_of_the_curve() {
    let curves = Curves::default().with_speed(|room| room / 40.0);
    let mut leaving = Group::at([[28.0, 15.0]]);
    leaving.exits.push(ddn::Shape::new().with_line([[30.0, 10.0], [30.0, 20.0]]).into());
    assert_first_velocity(&scenario(room(), curves.clone(), leaving), [0.5, 0.0]);
    let mut alone = Group::at([[0.0, 0.0]]);
    alone.target = Some(Point::new(9.0, 0.0).into());
    assert_first_velocity(&scenario(Space::Plane, curves, alone), [0.5, 0.0]);
}

#[test]
fn a_curve_out_of_range_is_refused_by_name() {
    let refusal = |curves, repulsion| {
        let mut scenario = scenario(Space::Plane, curves, Group::random(3));
        scenario.model.repulsion = repulsion;
        Simulation::new(&scenario).unwrap_err().to_string()
    };
    for (curves, words) in [
        (Curves::default().with_transition(|s| 1.0 - s), "model.curves.transition"),
        (Curves::default().with_alignment_weight(f64::cos), "model.curves.alignment_weight"),
        (Curves::default().with_speed(|room| room.sin() / room), "gives NaN at 0"),
    ] {
        let message = refusal(curves, Repulsion::Claustrophobic);
        assert!(message.contains(words), "{message}");
    }
    let message = refusal(Curves::default().with_transition(|_| 0.0), Repulsion::Autophobic);
    assert!(message.contains("model.repulsion"), "{message}");
}

#[test]
fn people_with_a_curve_steer_by_the_amended_rule_and_a_note_says_so() {
    let mut scenario = Scenario::new(room(), Model::pedestrian());
    scenario.model.curves = Curves::default().with_speed(|_| 0.0);
    scenario.groups.push(Group::at([[5.0, 5.0]]));
    scenario.groups[0].target = Some(Point::new(9.0, 5.0).into());
    assert_first_velocity(&scenario, [0.0, 0.0]);
    assert!(Simulation::new(&scenario).unwrap().notes()[0].contains("amended rule"));
}
