//! People take the quickest way, and nobody shuts anybody in.

use std::collections::BTreeMap;

use crate::scenes::{TURNS, clearing_time, rectangle, turned, watched_time};
use crate::{assert_within, positions, run_watching, start};

/// Two rooms with a passage between them, and so many in each who make for the far side of the other.
fn two_way([width, length]: [f64; 2], [eastward, westward]: [u32; 2]) -> String {
    let [below, above, east] = [4.0 - width / 2.0, 4.0 + width / 2.0, 16.0 + length];
    format!(
        "domain = '{} {} {}'
        group = [{{ count = {eastward}, start = '{0}', exit = 'LINESTRING({east} 0,{east} 8)' }},
            {{ count = {westward}, start = '{1}', exit = 'LINESTRING(0 0,0 8)' }}]",
        rectangle([0.0, 0.0, 8.0, 8.0]),
        rectangle([8.0 + length, 0.0, east, 8.0]),
        rectangle([7.0, below, 9.0 + length, above]),
    )
}

#[test]
fn two_streams_take_turns_at_a_door() {
    for (turn, (width, count)) in TURNS.into_iter().zip([(0.8, 20), (0.6, 12), (1.2, 60)]) {
        let time = |counts| clearing_time(&two_way([width, 0.2], counts), turn);
        assert_within(time([count, count]) / time([2 * count, 0]), 0.7, 2.0);
    }
}

#[test]
fn nobody_walks_through_another_even_where_two_cannot_pass() {
    for (turn, passage) in TURNS.into_iter().zip([[0.8, 0.2], [0.45, 0.2], [0.45, 3.0]]) {
        let mut distances = Vec::new();
        watched_time(&two_way(passage, [15, 15]), turn, |now| {
            let people = positions(now);
            distances.extend(people.iter().filter_map(|&at| {
                let others = people.iter().filter(|&&other| other != at);
                others.map(|other| other.distance(at)).reduce(f64::min)
            }));
        });
        distances.sort_by(f64::total_cmp);
        // They keep 0.19 m apart, and half of that as a last resort.
        let [least, percentile] = [distances[0], distances[distances.len() / 100]];
        assert!(least > 0.09 && percentile > 0.18, "{passage:?}: {least}, {percentile}");
    }
}

#[test]
fn a_row_across_a_whole_corridor_is_slipped_through_after_a_wait() {
    let row = Vec::from_iter((0..6).map(|place| [5.0, 0.175 + 0.35 * f64::from(place)]));
    let scenario = format!(
        "domain = 'POLYGON((0 0,10 0,10 2.1,0 2.1))'
        group = [{{ positions = [[1, 1]], exit = 'LINESTRING(10 0,10 2.1)' }}, {{ positions = {row:?}, delay = 200 }}]"
    );
    let mut simulation = start(&scenario, &[]);
    while simulation.exited() == 0 && simulation.time() < 60.0 {
        simulation.step();
    }
    // The walk takes 7 s, and the wait 4.
    assert_within(simulation.time(), 11.0, 30.0);
}

#[test]
fn nobody_queues_behind_those_who_gather_at_a_target() {
    for (turn, (width, count)) in TURNS.into_iter().zip([(4.0, 50), (2.0, 30), (3.0, 60)]) {
        let scenario = format!(
            "domain = '{}'\nduration = 120
            group = [{{ count = {count}, start = '{}', target = 'POINT(10 {})' }},
                {{ count = 20, delay = 10, start = '{}', exit = 'LINESTRING(20 0,20 {width})' }}]",
            rectangle([0.0, 0.0, 20.0, width]),
            rectangle([6.0, 0.0, 14.0, width]),
            width / 2.0,
            rectangle([0.0, 0.0, 4.0, width]),
        );
        let mut simulation = start(&turned(&scenario, turn), &[]);
        run_watching(&mut simulation, |_| {});
        assert_eq!(simulation.exited(), 20, "{width}");
    }
}

#[test]
fn a_waypoint_line_is_no_slower_than_a_door_of_its_width() {
    for (turn, width) in TURNS.into_iter().zip([1.0, 0.6, 2.0]) {
        let [below, above] = [5.0 - width / 2.0, 5.0 + width / 2.0];
        let time = |walls: String, waypoints: String| {
            let scenario = format!(
                "domain = 'POLYGON((0 0,20 0,20 10,0 10)) {walls}'
                group = {{ count = 100, start = 'POLYGON((0 0,8 0,8 10,0 10))', waypoints = [{waypoints}], exit = 'LINESTRING(20 3,20 7)' }}"
            );
            clearing_time(&scenario, turn)
        };
        let door =
            time(format!("MULTILINESTRING((15 -1,15 {below}),(15 {above},15 11))"), String::new());
        let line = time(String::new(), format!("'LINESTRING(15 {below},15 {above})'"));
        assert_within(line / door, 0.2, 1.05);
    }
}

#[test]
fn those_who_turn_back_at_a_waypoint_get_out_past_those_who_come() {
    let time = |count: u32, turn| {
        let scenario = format!(
            "domain = 'POLYGON((0 0,30 0,30 20,0 20))'
            group = {{ count = {count}, start = 'POLYGON((0 0,8 0,8 20,0 20))', waypoints = ['POINT(15 10)'], exit = 'LINESTRING(0 8,0 12)' }}"
        );
        clearing_time(&scenario, turn)
    };
    for (turn, count) in TURNS.into_iter().zip([200, 100, 400]) {
        // The walk there and back, and then half a second each.
        assert_within(time(count, turn), 25.0, 25.0 + 0.55 * f64::from(count));
    }
}

#[test]
fn a_row_of_people_who_stand_is_walked_round() {
    for (turn, (gap, half)) in TURNS.into_iter().zip([(0.5, 4), (0.35, 10), (0.45, 2)]) {
        let (sine, cosine) = turn.0.sin_cos();
        let at = |x: f64, y: f64| [x * cosine - y * sine, x * sine + y * cosine];
        let row =
            Vec::from_iter((-half..=half).map(|place| at(10.0, 5.0 + gap * f64::from(place))));
        let scenario = format!(
            "domain = 'POLYGON((0 0,20 0,20 10,0 10))'
            duration = 17
            group = [{{ positions = [{:?}], exit = 'LINESTRING(20 4,20 6)' }}, {{ positions = {row:?}, delay = 200 }}]",
            at(2.0, 5.1)
        );
        let mut simulation = start(&turned(&scenario, turn), &[]);
        run_watching(&mut simulation, |now| {
            let walker = now.agent(0).map(|walker| walker.position());
            assert!(walker.is_none_or(|walker| {
                row.iter().all(|&other| walker.distance(other.into()) > 0.31)
            }));
        });
        assert_eq!(simulation.exited(), 1);
    }
}

/// Two halls, and six gates between them. The crowd and its exit are in `band`, from south to north.
fn gates(width: f64, count: u32, [south, north]: [f64; 2]) -> String {
    let lanes = (3..9).map(|lane| [f64::from(lane), f64::from(lane) + width]);
    let floor = Vec::from_iter(lanes.clone().map(|[low, high]| rectangle([11.0, low, 14.0, high])));
    let lines = Vec::from_iter(
        lanes.map(|[low, high]| format!("{{ geometry = 'LINESTRING(12.6 {low},12.6 {high})' }}")),
    );
    format!(
        "domain = '{} {} {}'\nline = [{}]
        group = {{ count = {count}, start = '{}', exit = 'LINESTRING(20 {south},20 {north})' }}",
        rectangle([0.0, 0.0, 12.0, 12.0]),
        rectangle([13.2, 0.0, 20.0, 12.0]),
        floor.join(" "),
        lines.join(","),
        rectangle([0.0, south, 10.0, north]),
    )
}

#[test]
fn a_queue_from_the_side_spreads_over_a_row_of_gates() {
    for (turn, (width, count)) in TURNS.into_iter().zip([(0.6, 150), (0.5, 120), (0.7, 160)]) {
        let mut passed = [0; 6];
        let from_the_side = watched_time(&gates(width, count, [0.0, 3.0]), turn, |now| {
            now.crossings().iter().for_each(|crossing| passed[crossing.line()] += 1);
        });
        assert_within(
            from_the_side / clearing_time(&gates(width, count, [4.5, 7.5]), turn),
            0.9,
            1.33,
        );
        assert!(passed.iter().filter(|&&count| count >= 5).count() >= 4, "{passed:?}");
    }
}

fn hall(count: u32, exits: &str, keys: &str) -> String {
    format!(
        "domain = 'POLYGON((0 0,20 0,20 10,0 10))'\n[[group]]\ncount = {count}\nexit = ['LINESTRING(20 3,20 7)', {exits}]\n{keys}"
    )
}

#[test]
fn the_queue_at_a_narrow_exit_leaves_for_the_idle_wide_one() {
    for (turn, (width, count)) in TURNS.into_iter().zip([(0.7, 200), (0.5, 400), (1.0, 100)]) {
        let narrow = format!("'LINESTRING(8 0,{} 0)'", 8.0 + width);
        let [one, both] = ["", &narrow].map(|extra| clearing_time(&hall(count, extra, ""), turn));
        // Nobody foresees the queue, and its rear stays while the wait is shorter than the walk to the
        // wide exit, which is 13 m from middle to middle.
        assert_within(both, 0.6 * one, one + 13.0 / 1.34);
    }
}

#[test]
fn the_shortest_way_and_the_nearest_exit_stay_as_options() {
    let by_narrow = |keys: &str| {
        let mut count = 0;
        watched_time(&hall(200, "'LINESTRING(8 0,8.7 0)'", keys), TURNS[0], |now| {
            count += now.departures().iter().map(|gone| gone.exit()).sum::<usize>();
        });
        count as f64
    };
    // It is the nearer from about two thirds of the floor.
    assert_within(by_narrow("homing = 'geodesic'"), 110.0, 150.0);
    assert_within(by_narrow("exit_choice = 'nearest'"), 110.0, 150.0);
    assert_within(by_narrow(""), 15.0, 50.0);
}

#[test]
fn few_waver_between_two_queues() {
    let scenario = "domain = 'POLYGON((0 0,20 0,20 12,0 12))'
        group = { count = 300, exit = ['LINESTRING(0 5.5,0 6.5)', 'LINESTRING(20 5.6,20 6.4)'] }";
    // For each: which way it goes along the hall, the furthest it has come, and how often it has
    // turned back by 2 m.
    let mut legs = BTreeMap::<u64, (f64, f64, u32)>::new();
    watched_time(scenario, TURNS[0], |now| {
        for agent in now.agents() {
            let x = agent.position().x;
            let (way, furthest, turns) =
                legs.entry(agent.id()).or_insert((agent.heading().x.signum(), x, 0));
            if (x - *furthest) * *way < -2.0 {
                (*way, *turns) = (-*way, *turns + 1);
            }
            *furthest = *way * (*way * x).max(*way * *furthest);
        }
    });
    let wavering = legs.values().filter(|&&(_, _, turns)| turns >= 2).count();
    assert!(wavering <= 15, "{wavering} of 300 changed their minds twice");
}
