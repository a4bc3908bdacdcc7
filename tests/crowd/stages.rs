//! Queues, waiting areas, named distributions and parties.

use std::collections::BTreeMap;

use ddn::vtp::Simulation;

use crate::{Passings, assert_all_left, assert_within, mean, positions, run_watching, start};

const HALL: &str = "
    domain = 'POLYGON((0 0,30 0,30 10,0 10))'
    line = [{ geometry = 'LINESTRING(18 0,18 5)' }, { geometry = 'LINESTRING(18 5,18 10)' }]
    [[group]]
    count = 10
    start = 'POLYGON((0 0,5 0,5 10,0 10))'
    exit = 'LINESTRING(30 0,30 10)'\n";
const LOUNGE: &str = "POLYGON((10 2,16 2,16 8,10 8))";

fn with(waypoint: &str, overrides: &[&str]) -> Simulation {
    start(&format!("{HALL}waypoints = [{waypoint}]"), overrides)
}

fn passings(mut simulation: Simulation) -> Passings {
    let passings = Passings::until_the_end(&mut simulation);
    assert_all_left(&simulation);
    passings
}

#[test]
fn a_counter_serves_one_at_a_time_while_the_others_stand_in_line() {
    let queue = || with("{ at = 'LINESTRING(16 2,8 2)', serve = 12 }", &[]);
    let served = passings(queue());
    assert_eq!(served.times(0).len(), 10);
    served.times(0).windows(2).for_each(|pair| assert_within(pair[1] - pair[0], 12.0, 15.0));

    let mut simulation = queue();
    (0..400).for_each(|_| simulation.step());
    let waiting = Vec::from_iter(positions(&simulation).into_iter().filter(|at| at.x < 16.3));
    assert!(waiting.len() >= 9 && waiting.iter().all(|at| (at.y - 2.0).abs() < 0.4), "{waiting:?}");
}

#[test]
fn two_counters_share_the_queue_though_one_is_nearer() {
    let counters = "{ at = ['LINESTRING(16 2,8 2)', 'LINESTRING(16 8,8 8)'], serve = 12 }";
    let served = passings(with(counters, &["group.start=POLYGON((0 0,5 0,5 3,0 3))"]));
    assert!((4..=6).contains(&served.times(1).len()), "{}", served.times(1).len());
}

#[test]
fn people_spread_out_in_a_waiting_area_and_let_others_through() {
    let passers = "[[group]]\narrivals = [[40, 1, 4], [41, 1, 5], [42, 1, 6]]\nexit = 'LINESTRING(30 0,30 10)'";
    let scenario = format!("{HALL}waypoints = [{{ at = '{LOUNGE}', until = 200 }}]\n{passers}");
    let mut simulation = start(&scenario, &["group.0.count=30"]);
    let mut times = Vec::new();
    run_watching(&mut simulation, |simulation| {
        times.extend(simulation.departures().iter().map(|_| simulation.time()));
        if simulation.steps() == 2000 {
            let at = positions(simulation);
            assert!(at.iter().all(|it| (9.7..16.3).contains(&it.x) && (1.7..8.3).contains(&it.y)));
            let others = |a| at.iter().filter(move |&&b| a != b).map(move |b| b.distance(a));
            assert!(mean(at.iter().map(|&a| others(a).fold(f64::INFINITY, f64::min))) > 0.7);
        }
    });
    assert_all_left(&simulation);
    // On an empty floor the last of the three would be out at 63.6 s.
    assert!(times[2] < 72.0 && times[3] > 200.0, "{times:?}");
}

#[test]
fn those_who_find_a_waiting_area_full_wait_around_it() {
    let small = "{ at = 'POLYGON((12 4,14 4,14 6,12 6))', until = 60 }";
    let mut simulation = with(small, &["group.count=60"]);
    (0..1000).for_each(|_| simulation.step());
    let at = positions(&simulation);
    let near = |a: &ddn::Point| at.iter().filter(|b| a.distance(**b) < 1.0).count();
    assert!(at.iter().map(near).max() < Some(22), "more than 7 a square metre");
    assert!(at.iter().all(|it| it.distance([13.0, 5.0].into()) < 6.0));
    passings(simulation);
    for seed in ["seed=1", "seed=2"] {
        passings(with(small, &["group.count=60", "group.party=[2,5]", seed]));
    }
}

#[test]
fn each_waits_its_own_time() {
    let time = |wait: u32| {
        let passings = passings(with(&format!("{{ at = '{LOUNGE}', wait = {wait} }}"), &[]));
        mean([0, 1].map(|line| passings.times(line).to_vec()).concat())
    };
    assert_within(time(50) - time(20), 29.0, 31.0);
}

#[test]
fn delays_have_the_mean_and_the_spread_of_their_distribution() {
    for (timing, middle, spread) in [
        ("{ lognormal = [4, 2] }", 4.0, 2.0),
        ("{ normal = [6, 1.5] }", 6.0, 1.5),
        ("[2, 8]", 5.0, 1.732),
    ] {
        let wide = "domain = 'POLYGON((0 0,200 0,200 200,0 200))'\nsteps = 400
            group = { count = 400, start = 'POLYGON((0 0,100 0,100 200,0 200))', exit = 'LINESTRING(200 0,200 200)' }";
        let mut starts = BTreeMap::new();
        run_watching(&mut start(wide, &[&format!("group.delay={timing}")]), |simulation| {
            for agent in simulation.agents().iter().filter(|it| it.velocity().length() > 0.0) {
                starts.entry(agent.id()).or_insert(simulation.time());
            }
        });
        let found = mean(starts.values().copied());
        let deviation = mean(starts.values().map(|it| (it - found).powi(2))).sqrt();
        assert_within(found, middle - 0.35, middle + 0.35);
        assert_within(deviation, 0.8 * spread, 1.2 * spread);
    }
}

#[test]
fn a_party_keeps_together_at_the_pace_of_its_slowest() {
    let leaving = |party: &str| {
        let mut simulation = start(HALL, &["group.count=12", "group.speed_sd=0.3", party]);
        let mut times = BTreeMap::new();
        run_watching(&mut simulation, |simulation| {
            times.extend(
                simulation.departures().iter().map(|it| (it.agent().id(), simulation.time())),
            );
        });
        assert_all_left(&simulation);
        let span = |times: &[f64]| {
            [f64::min, f64::max].map(|end| times.iter().copied().reduce(end).unwrap())
        };
        Vec::from_iter(Vec::from_iter(times.into_values()).chunks(3).map(span))
    };
    let (together, alone) = (leaving("group.party=3"), leaving("group.party=1"));
    assert!(together.iter().all(|[first, last]| last - first < 3.0), "{together:?}");
    assert!(alone.iter().any(|[first, last]| last - first > 6.0), "{alone:?}");
    let lasts = |spans: &[[f64; 2]]| mean(spans.iter().map(|span| span[1]));
    assert_within(lasts(&together) / lasts(&alone), 0.9, 1.2);
}

#[test]
fn parties_come_through_queues_and_waiting_areas() {
    let stages = format!(
        "{{ at = ['LINESTRING(8 1,3 1)', 'LINESTRING(8 9,3 9)'], serve = [2, 9] }}, {{ at = '{LOUNGE}', wait = [5, 30] }}"
    );
    for seed in 1..=4 {
        passings(with(
            &stages,
            &["group.party=[1,4]", "group.speed_sd=0.2", &format!("seed={seed}")],
        ));
    }
}
