//! Levels and stairs: the scenarios of `examples/verification` that have them, and harder ones.

use ddn::vtp::Simulation;

use crate::{
    Passings, assert_all_left, assert_within, example, mean, run_watching, start, try_start,
};

/// A room above another, and a stair 1.4 m wide that turns back on itself.
const TURN: &str = "
    level = [
        { name = 'down', height = 0, domain = 'POLYGON((4.6 4,9 4,9 8.9,4.6 8.9))' },
        { name = 'up', height = 3, domain = 'POLYGON((4.6 9.1,12 9.1,12 16,4.6 16))' },
    ]
    line = { geometry = 'LINESTRING(4.6 7,4.6 8.4) @ down' }
    [[stair]]
    name = 'back'
    domain = 'POLYGON((0 7,4.6 7,4.6 8.4,1.4 8.4,1.4 9.6,4.6 9.6,4.6 11,0 11))'
    ends = ['LINESTRING(4.6 7,4.6 8.4) @ down', 'LINESTRING(4.6 9.6,4.6 11) @ up']
    [[group]]
    count = 60
    start = 'reachable @ up'
    exit = 'LINESTRING(9 4,9 8.9) @ down'";

fn evacuate(mut simulation: Simulation) -> (f64, Passings) {
    let passings = Passings::until_the_end(&mut simulation);
    assert_all_left(&simulation);
    (simulation.time(), passings)
}

fn verify(name: &str, overrides: &[&str]) -> (f64, Passings) {
    evacuate(example(&format!("verification/{name}"), overrides))
}

/// Over the ten metres between the two lines.
fn speed_on_the_stair(name: &str, overrides: &[&str]) -> f64 {
    let (_, passings) = verify(name, overrides);
    10.0 / (passings.times(0)[0] - passings.times(1)[0]).abs()
}

#[test]
fn rimea_2_and_3_keep_the_speed_of_the_stair() {
    for (name, overrides, speed) in [
        ("rimea-2", &[][..], 0.61),
        ("rimea-3", &[], 0.69),
        ("rimea-2", &["stair.up=0.4"], 0.4),
        ("rimea-3", &["stair.down=1"], 1.0),
        ("rimea-2", &["model.speed=0.67"], 0.305),
        ("rimea-2", &["stair.kind=ramp"], 1.206),
        ("rimea-2", &["stair.kind=escalator", "stair.way=up", "model.speed=0.67"], 0.43),
        ("rimea-2", &["level.above.height=0"], 1.34),
    ] {
        assert_within(speed_on_the_stair(name, overrides), 0.98 * speed, 1.02 * speed);
    }
}

#[test]
fn the_height_grows_evenly_up_a_straight_stair() {
    run_watching(&mut example("verification/rimea-2", &[]), |simulation| {
        for agent in simulation.agents() {
            let share = ((agent.position().x - 4.0) / 10.0).clamp(0.0, 1.0);
            assert!((simulation.height_of(agent) - 6.0 * share).abs() < 1e-9);
            assert_eq!(agent.level(), usize::from(share == 1.0));
        }
    });
}

#[test]
fn rimea_8_takes_longer_with_less_speed_or_more_delay() {
    let [usual, slow, late] = [&[][..], &["model.speed=0.8"], &["group.delay=20"]]
        .map(|overrides| verify("rimea-8", overrides).0);
    assert!(slow > 1.2 * usual, "{slow} against {usual}");
    assert_within(late - usual, 15.0, 25.0);
}

#[test]
fn rimea_13_jams_before_the_stair_and_is_quicker_downwards() {
    let [up, down] = [0, 6].map(|height| {
        let mut simulation =
            example("verification/rimea-13", &[&format!("level.room.height={height}")]);
        let mut counts = Vec::new();
        run_watching(&mut simulation, |simulation| {
            let within = |from: f64| {
                let agents = simulation.agents().iter();
                agents.filter(|it| (from..from + 2.0).contains(&it.position().x)).count() as f64
            };
            if (10.0..40.0).contains(&simulation.time()) {
                counts.push([within(10.0), within(17.5)]);
            }
        });
        let [before, after] = [0, 1].map(|it| mean(counts.iter().map(|count| count[it])) / 4.0);
        assert!(before > 2.17 && after < 1.08, "{before} before, and {after} after");
        assert_all_left(&simulation);
        simulation.time()
    });
    assert!(down < 0.95 * up, "{down} against {up}");
}

#[test]
fn rimea_14_takes_the_quicker_way_on_whichever_floor() {
    let counts = |overrides| {
        [0, 1].map({
            let (_, passings) = verify("rimea-14", overrides);
            move |line| passings.times(line).len()
        })
    };
    assert_eq!(counts(&[]), [5, 0]);
    assert_eq!(counts(&["stair.up=0.2", "stair.down=0.2"]), [0, 5]);
}

#[test]
fn iso_12_has_a_flow_in_proportion_to_the_effective_width() {
    for (overrides, least) in [(&[][..], 0.94), (&["level.landing.height=6"], 0.88)] {
        let (_, passings) = verify("iso-12", overrides);
        let flows = [0, 1, 2, 3, 4].map(|line| passings.flow(line));
        assert!(flows.is_sorted(), "{flows:?}");
        for (flow, width) in flows.into_iter().zip([1.0, 1.2, 1.4, 1.6, 1.8]) {
            assert_within(flow / (width - 0.3), least, 1.16);
        }
    }
}

/// In single file it would be 0.72.
#[test]
fn a_crowd_keeps_two_lanes_round_the_turn_of_a_stair() {
    assert_within(evacuate(start(TURN, &[])).1.flow(0) / 1.1, 0.82, 1.16);
}

#[test]
fn a_stair_that_turns_is_used_both_ways_at_once() {
    let upwards =
        "[[group]]\ncount = 12\nstart = 'reachable @ down'\nexit = 'LINESTRING(12 10,12 15) @ up'";
    for seed in ["seed=1", "seed=2", "seed=3"] {
        let both = start(&format!("{TURN}\n{upwards}"), &["group.0.count=20", seed]);
        assert!(evacuate(both).0 < 120.0);
    }
}

#[test]
fn a_floor_cut_into_two_levels_empties_as_the_whole_does() {
    let times =
        |name| Vec::from_iter((1..=6).map(|seed| verify(name, &[&format!("seed={seed}")]).0));
    let (whole, cut) = (times("one-level"), times("two-levels"));
    let middle = mean(whole.clone());
    let spread = mean(whole.iter().map(|time| (time - middle).powi(2))).sqrt();
    assert!((mean(cut.clone()) - middle).abs() < 2.0 * spread, "{whole:?} against {cut:?}");
}

#[test]
fn what_cannot_work_is_refused_by_name() {
    let attic = TURN.replace(
        "    ]\n    line",
        "{ name = 'attic', height = 6, domain = 'POLYGON((0 0,1 0,1 1))' }]\nline",
    );
    for (scenario, parts) in [
        (
            TURN.replace("4.6 9.1,12 9.1,12 16,4.6 16", "6 9.1,12 9.1,12 16,6 16"),
            ["back", "no floor"],
        ),
        (TURN.replace("reachable @ up", "reachable @ upp"), ["`upp`", "down"]),
        (TURN.replace("name = 'back'", "name = 'back'\nway = 'up'"), ["back", "other way"]),
        (attic, ["attic", "no way out"]),
    ] {
        let message = try_start(&scenario, &[]).err().unwrap().to_string();
        assert!(parts.iter().all(|part| message.contains(part)), "{parts:?} is not in {message}");
    }
}
