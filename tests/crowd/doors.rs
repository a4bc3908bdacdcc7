//! Doors, zones and barriers, and changing doors and exits during a run.

use ddn::vtp::{Destination, Simulation};
use ddn::{Point, Shape};

use crate::{Passings, assert_all_left, assert_within, run, run_watching, start, try_start};

/// A wall at x = 6, with a near gap that has the door, and a far one that has the line.
const TWO_GAPS: &str = "
    domain = 'POLYGON((0 0,12 0,12 10,0 10)) LINESTRING(6 0,6 1) LINESTRING(6 2.2,6 8) LINESTRING(6 9.2,6 10)'
    line = { geometry = 'LINESTRING(6 8,6 9.2)' }
    door = { name = 'near', geometry = 'LINESTRING(6 1,6 2.2)' }
    [[group]]
    count = 8
    start = 'POLYGON((0 0,4 0,4 3,0 3))'
    exit = { east = 'LINESTRING(12 1,12 2.2)' }";
/// The door is the exit.
const ONE_DOOR: &str = "
    domain = 'POLYGON((0 0,8 0,8 8,0 8))'
    door = { name = 'only', geometry = 'LINESTRING(8 3.4,8 4.6)' }
    [[group]]
    count = 40
    exit = { out = 'LINESTRING(8 3.4,8 4.6)' }";

fn passings(scenario: &str, overrides: &[&str]) -> Passings {
    let mut simulation = start(scenario, overrides);
    let passings = Passings::until_the_end(&mut simulation);
    assert_all_left(&simulation);
    passings
}

fn step_for(simulation: &mut Simulation, seconds: u32) {
    (0..20 * seconds).for_each(|_| simulation.step());
}

#[test]
fn people_go_round_a_door_that_is_shut_or_leads_the_other_way() {
    for (setting, round) in [
        ("door.way=rightward", 0),
        ("door.way=leftward", 8),
        ("door.open=[[500,inf]]", 8),
        ("door.open=[]", 8),
    ] {
        let passings = passings(TWO_GAPS, &[setting]);
        assert_eq!([0, 1].map(|line| passings.times(line).len()), [round, 8 - round], "{setting}");
    }
}

#[test]
fn a_door_that_stops_short_of_its_posts_is_drawn_on_to_them() {
    let walled = TWO_GAPS.replace("6 2.2,6 8) LINESTRING(6 9.2,", "6 2.2,");
    let short = [
        "door.geometry=LINESTRING(6 1.35,6 1.85)",
        "door.open=[[40,inf]]",
        "group.count=30",
        "line.geometry=LINESTRING(9 0,9 9)",
    ];
    let mut simulation = start(&walled, &short);
    assert!(simulation.notes().iter().any(|note| note.contains("(near) ended 0.35 from a wall")));
    step_for(&mut simulation, 39);
    assert!(crate::positions(&simulation).iter().filter(|at| at.x < 6.0).count() == 30);
}

#[test]
fn a_long_wait_at_the_only_door_is_no_stall_and_no_crush() {
    let mut simulation = start(ONE_DOOR, &["door.open=[[200,inf]]"]);
    while simulation.time() < 199.0 {
        simulation.step();
        assert!(!simulation.is_finished() && simulation.exited() == 0);
    }
    let at = crate::positions(&simulation);
    let near = |a: &Point| at.iter().filter(|b| a.distance(**b) < 1.0).count();
    assert!(at.iter().map(near).max() < Some(22), "more than 7 a square metre");
    assert!(at.iter().any(|it| it.distance(Point::new(8.0, 4.0)) < 0.6));
    run_watching(&mut simulation, |_| {});
    assert_all_left(&simulation);
    assert!(simulation.time() < 225.0);
}

#[test]
fn nobody_passes_a_door_that_has_shut_or_stays_in_it() {
    let walled = TWO_GAPS.replace("6 2.2,6 8) LINESTRING(6 9.2,", "6 2.2,");
    let timetable = "door.open=[[0,4.5],[8,10],[14,16.3],[20,inf]]";
    let mut simulation =
        start(&walled, &[timetable, "group.count=30", "line.geometry=LINESTRING(9 0,9 9)"]);
    let mut checked = 0;
    run_watching(&mut simulation, |simulation| {
        let shut_at = [[4.5, 8.0], [10.0, 14.0], [16.3, 20.0]]
            .into_iter()
            .find(|[from, to]| from + 0.06 < simulation.time() && simulation.time() < *to);
        let Some([since, _]) = shut_at else { return };
        assert!(simulation.crossings().iter().all(|it| it.line() != 1));
        for at in crate::positions(simulation) {
            let is_inside = (at.x - 6.0).abs() < 0.1 && (1.0..2.2).contains(&at.y);
            assert!(!is_inside || simulation.time() < since + 1.0, "{at} at {}", simulation.time());
            checked += 1;
        }
    });
    assert!(checked > 1000);
    assert_all_left(&simulation);
}

#[test]
fn a_turnstile_lets_its_rate_through_and_no_more() {
    for rate in [0.1, 0.42, 1.0] {
        let passings = passings(ONE_DOOR, &[&format!("door.rate={rate}"), "group.count=15"]);
        assert!(passings.times(0).windows(2).all(|pair| pair[1] - pair[0] > 1.0 / rate - 1e-6));
        assert_within(passings.flow(0), 0.95 * rate, rate + 1e-6);
    }
}

#[test]
fn a_door_that_bars_the_only_way_for_good_is_refused_by_name() {
    for (setting, fault) in [("door.open=[]", "never opens"), ("door.way=leftward", "other way")] {
        let message = try_start(ONE_DOOR, &[setting]).err().unwrap().to_string();
        assert!(message.contains("(only)") && message.contains(fault), "{message}");
    }
}

const HALL: &str = "domain = 'POLYGON((0 0,20 0,20 10,0 10))'
    group = { positions = [[1, 5]], exit = 'LINESTRING(20 0,20 10)' }\n";

#[test]
fn a_zone_slows_people_down_or_is_walked_round() {
    let time = |zone: &str| {
        run(&format!("{HALL}zone = {{ geometry = 'POLYGON(({zone}))', speed = 0.25 }}"), &[]).time()
    };
    let plain = run(HALL, &[]).time();
    let crossing = 4.0 / (0.25 * 1.34) - 4.0 / 1.34;
    assert_within(time("8 0,12 0,12 10,8 10") - plain, crossing - 0.2, crossing + 1.0);
    assert_within(time("8 3,12 3,12 7,8 7") - plain, 0.05, 1.5);
}

#[test]
fn glass_blocks_movement_alone_and_a_curtain_sight_alone() {
    let with = |blocks: &str| {
        format!("{HALL}barrier = {{ geometry = 'LINESTRING(10 0,10 9)', blocks = '{blocks}' }}")
    };
    let plain = run(HALL, &[]).time();
    assert!(run(&with("movement"), &[]).time() > plain + 0.5);
    assert_eq!(run(&with("sight"), &[]).time(), plain);

    // Two who stand too near draw apart only if they see each other.
    let gap = |blocks| {
        let pair = with(blocks)
            .replace("[[1, 5]], exit = 'LINESTRING(20 0,20 10)'", "[[9.87, 5], [10.13, 5]]");
        let mut simulation = start(&pair, &["steps=100"]);
        step_for(&mut simulation, 2);
        simulation.agents()[0].position().distance(simulation.agents()[1].position())
    };
    assert!(
        gap("movement") > 0.3 && gap("sight") < 0.2601,
        "{}, {}",
        gap("movement"),
        gap("sight")
    );
}

#[test]
fn a_program_shuts_and_opens_a_door_or_an_exit() {
    type Switch = fn(&mut Simulation, &str, bool) -> Result<(), ddn::vtp::ScenarioError>;
    for (switch, name) in [(Simulation::set_door as Switch, "only"), (Simulation::set_exit, "out")]
    {
        let mut simulation = start(ONE_DOOR, &["group.count=15"]);
        assert!(switch(&mut simulation, "other", false).unwrap_err().to_string().contains(name));
        switch(&mut simulation, name, false).unwrap();
        step_for(&mut simulation, 150);
        assert!(simulation.exited() == 0 && !simulation.is_finished(), "{name}");
        switch(&mut simulation, name, true).unwrap();
        run_watching(&mut simulation, |_| {});
        assert_all_left(&simulation);
    }
}

#[test]
fn people_turn_from_an_exit_that_is_shut_and_go_where_they_are_sent() {
    let two = "group.exit={ east = 'LINESTRING(12 1,12 2.2)', west = 'LINESTRING(0 1,0 2.2)' }";
    let mut simulation = start(TWO_GAPS, &[two]);
    simulation.set_exit("west", false).unwrap();
    let desk = Point::new(3.0, 8.0);
    simulation.send(0, Destination::Place(desk.into())).unwrap();
    assert!(simulation.send(1, Destination::Place(Shape::from(Point::new(50.0, 0.0)))).is_err());
    let mut exits = Vec::new();
    for _ in 0..600 {
        simulation.step();
        exits.extend(simulation.departures().iter().map(|it| it.exit()));
    }
    assert_eq!(exits, [0; 7]);
    assert!(simulation.agents()[0].position().distance(desk) < 0.2 && !simulation.is_finished());

    simulation.set_exit("west", true).unwrap();
    simulation.send(0, Destination::Exit("east".into())).unwrap();
    run_watching(&mut simulation, |it| exits.extend(it.departures().iter().map(|it| it.exit())));
    assert_eq!(exits, [0; 8]);
}
