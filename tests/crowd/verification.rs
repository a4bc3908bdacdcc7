//! The scenarios of `examples/verification`.

use std::collections::BTreeMap;

use ddn::vtp::Simulation;

use crate::{assert_all_left, assert_within, example, mean, positions, run_watching};

/// Runs until all have left.
fn evacuate(name: &str, overrides: &[&str], watch: impl FnMut(&Simulation)) -> f64 {
    let mut simulation = example(&format!("verification/{name}"), overrides);
    run_watching(&mut simulation, watch);
    assert_all_left(&simulation);
    simulation.time()
}

#[test]
fn rimea_1_keeps_the_speed() {
    assert_within(evacuate("rimea-1", &[], |_| {}), 26.0, 34.0);
}

#[test]
fn rimea_4_slows_with_density() {
    let densities = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
    let speeds = densities.map(|density| {
        let mut simulation =
            example("verification/rimea-4", &[&format!("group.density={density}")]);
        run_watching(&mut simulation, |_| {});
        let middle =
            simulation.agents().iter().filter(|agent| (15.0..45.0).contains(&agent.position().x));
        mean(middle.map(|agent| agent.velocity().x))
    });
    assert!(speeds.is_sorted_by(|a, b| a > b), "{speeds:?}");
    assert!(speeds[0] > 1.15 && speeds[6] < 0.15, "{speeds:?}");
    for (density, speed) in densities.into_iter().zip(speeds) {
        // Recorded crowds are faster than Weidmann's curve, which ends at 5.4 a square metre.
        let weidmann = 1.34 * (1.0 - f64::exp(-1.913 * (1.0 / density - 1.0 / 5.4))).max(0.0);
        assert_within(speed, weidmann - 0.1, weidmann + 0.35);
    }
}

#[test]
fn rimea_5_starts_each_on_time() {
    let starts = |overrides: &[&str]| {
        let mut starts = BTreeMap::new();
        evacuate("rimea-5", overrides, |simulation| {
            for agent in simulation.agents().iter().filter(|agent| agent.velocity().length() > 0.0)
            {
                starts.entry(agent.id()).or_insert(simulation.time());
            }
        });
        Vec::from_iter(starts.into_values())
    };
    let drawn = starts(&[]);
    drawn.iter().for_each(|&start| assert_within(start, 10.0, 100.1));
    assert!(
        drawn.len() == 10
            && drawn.iter().any(|&start| start < 40.0)
            && drawn.iter().any(|&start| start > 70.0)
    );
    starts(&["group.delay=33.01"]).into_iter().for_each(|start| assert_within(start, 33.01, 33.11));
}

#[test]
fn rimea_6_turns_the_corner() {
    assert_within(evacuate("rimea-6", &[], |_| {}), 12.0, 40.0);
}

#[test]
fn rimea_7_follows_the_distribution_of_speeds() {
    let mut fastest = BTreeMap::<u64, f64>::new();
    evacuate("rimea-7", &[], |simulation| {
        for agent in simulation.agents() {
            let speed = fastest.entry(agent.id()).or_default();
            *speed = speed.max(agent.velocity().length());
        }
    });
    fastest.values().for_each(|&speed| assert_within(speed, 0.5, 2.2));
    // Within three standard errors.
    let middle = mean(fastest.values().copied());
    assert_within(middle, 1.23, 1.45);
    assert_within(mean(fastest.values().map(|speed| (speed - middle).powi(2))).sqrt(), 0.18, 0.34);
}

#[test]
fn rimea_9_takes_twice_as_long_with_half_the_exits() {
    assert_within(
        evacuate("rimea-9-two", &[], |_| {}) / evacuate("rimea-9-four", &[], |_| {}),
        1.8,
        2.2,
    );
}

#[test]
fn rimea_10_takes_the_assigned_exits() {
    let mut counts = [0, 0];
    evacuate("rimea-10", &[], |simulation| {
        for agent in simulation.departures().iter().map(|departure| departure.agent()) {
            assert_within(agent.position().x - 18.0 * agent.group() as f64, -0.2, 0.2);
            counts[agent.group()] += 1;
        }
    });
    assert_eq!(counts, [15, 8]);
}

#[test]
fn rimea_11_sends_some_of_the_queue_to_the_further_exit() {
    let mut further = 0;
    evacuate("rimea-11", &[], |simulation| {
        further += simulation.departures().iter().map(|gone| gone.exit()).sum::<usize>()
    });
    assert_within(further as f64, 100.0, 499.0);
}

#[test]
fn rimea_12_jams_in_the_first_room_only() {
    let mut most = [0, 0];
    evacuate("rimea-12", &[], |simulation| {
        for (most, door) in most.iter_mut().zip([10.0, 25.0]) {
            let is_before = |at: &&ddn::Point| at.x < door && at.distance([door, 5.0].into()) < 2.0;
            *most = positions(simulation).iter().filter(is_before).count().max(*most);
        }
    });
    // Half a disc of radius 2 is 6.3 square metres.
    assert!(most[0] > 25 && most[1] < 13, "{most:?}");
}

#[test]
fn rimea_15_takes_the_corner_in_a_time_between_the_corridors() {
    let times =
        ["short", "corner", "long"].map(|name| evacuate(&format!("rimea-15-{name}"), &[], |_| {}));
    assert!(times.is_sorted(), "{times:?}");
}

#[test]
fn imo_8_takes_longer_the_more_come_the_other_way() {
    let times = [0, 10, 50, 100].map(|count| {
        let mut last = 0.0;
        evacuate("imo-8", &[&format!("group.counterflow.count={count}")], |simulation| {
            if simulation.departures().iter().any(|departure| departure.agent().group() == 0) {
                last = simulation.time();
            }
        });
        last
    });
    assert!(times.is_sorted(), "{times:?}");
}

#[test]
fn opposing_crowds_form_lanes_and_pass() {
    for seed in ["seed=1", "seed=2", "seed=3"] {
        let mut alike = Vec::new();
        let time = evacuate("counterflow", &[seed], |simulation| {
            let agents = simulation
                .agents()
                .iter()
                .filter(|agent| (3.0..13.0).contains(&agent.position().x));
            for agent in agents
                .clone()
                .filter(|_| simulation.time() > 20.0 && simulation.steps().is_multiple_of(20))
            {
                let in_line = agents.clone().filter(|other| {
                    other.id() != agent.id()
                        && (other.position().y - agent.position().y).abs() < 0.25
                });
                alike.extend(in_line.map(|other| f64::from(other.group() == agent.group())));
            }
        });
        // The last comes in at 119 s. With no lanes, half of those in line would go the same way.
        assert_within(time, 125.0, 145.0);
        assert_within(mean(alike), 0.75, 1.0);
    }
}

#[test]
fn an_exit_in_a_wall_passes_as_many_as_a_door() {
    let time = |overrides: &[&str]| {
        let (mut simulation, mut last) = (example("bottleneck", overrides), 0.0);
        run_watching(&mut simulation, |now| {
            last = if now.crossings().is_empty() { last } else { now.time() }
        });
        last
    };
    let wall =
        ["domain=POLYGON((-8 -4,0.4 -4,0.4 4,-8 4))", "group.exit=LINESTRING(0.4 -0.5,0.4 0.5)"];
    assert_within(time(&wall) / time(&[]), 0.87, 1.15);
}
