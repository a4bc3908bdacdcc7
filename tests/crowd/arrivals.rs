use std::collections::BTreeMap;

use ddn::Point;

use crate::{assert_all_left, assert_within, positions, run_watching, start, try_start};

fn corridor(arrivals: &str) -> String {
    format!(
        "domain = 'POLYGON((0 0,20 0,20 3,0 3))'\n[[group]]\nexit = 'LINESTRING(20 0,20 3)'\narrivals = {arrivals}"
    )
}

#[test]
fn each_comes_when_and_where_it_is_listed_at_its_own_speed() {
    // Out of order, and the last long after the corridor has emptied.
    let mut simulation =
        start(&corridor("[[100, 2, 1.5, 2], [0.15, 10, 1.5, 0.5], [30.01, 6.6, 1.5]]"), &[]);
    let mut seen = BTreeMap::new();
    run_watching(&mut simulation, |now| {
        for agent in now.agents() {
            seen.entry(agent.id()).or_insert((now.time(), agent.position().x, 0.0)).2 = now.time();
        }
    });
    assert_all_left(&simulation);
    assert_eq!(seen.len(), 3);
    for ((came, x, left), (time, place, walk)) in
        seen.into_values().zip([(0.15, 10.0, 20.0), (30.05, 6.6, 10.0), (100.0, 2.0, 9.0)])
    {
        assert!((came - time).abs() < 1e-9 && x == place);
        assert_within(left - came, walk - 0.1, walk + 0.1);
    }
}

#[test]
fn many_at_one_spot_keep_their_spacing_and_all_come_in() {
    let mut simulation = start(&corridor(&format!("{:?}", [[0.0, 1.0, 1.5]; 80])), &[]);
    let (first, mut known) = (simulation.entered(), 0);
    run_watching(&mut simulation, |now| {
        for new in now.agents().iter().filter(|agent| agent.id() >= known.max(first)) {
            let is_near = |at: &&Point| at.distance(new.position()) < 0.3;
            assert_eq!(positions(now).iter().filter(is_near).count(), 1);
            assert!(new.position().distance(Point::new(1.0, 1.5)) < 0.9);
        }
        known = now.entered();
    });
    assert!((5..40).contains(&first) && simulation.exited() == 80);
}

#[test]
fn somebody_recorded_just_inside_a_wall_comes_in_beside_it() {
    let at = positions(&start(&corridor("[[0, 5, -0.05]]"), &[]))[0];
    assert!(at.x == 5.0 && (0.15..0.35).contains(&at.y));
}

#[test]
fn a_bad_arrival_is_refused() {
    for (arrivals, problem) in [
        ("[[0, 5, 1], [1, 5, -3]]", "position 1 at (5, -3)"),
        ("[[-1, 5, 1]]", "is -1"),
        ("[[0, 5, 1, nan]]", "is NaN"),
        ("[[0, 5]]", "[time, x, y]"),
    ] {
        let message = try_start(&corridor(arrivals), &[]).expect_err(arrivals).to_string();
        assert!(message.contains("`group.0.arrivals`") && message.contains(problem), "{message}");
    }
}
