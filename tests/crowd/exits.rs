//! However an exit is drawn, it is a door of its width, or is refused by name.

use crate::scenes::{TURNS, clearing_time, rectangle, turned};
use crate::{assert_all_left, assert_within, run, run_watching, start, try_start};

fn room(count: u32, exit: &str) -> String {
    format!(
        "domain = 'POLYGON((0 0,10 0,10 10,0 10))'\n[[group]]\ncount = {count}\nstart = 'POLYGON((0 0,8 0,8 10,0 10))'\nexit = {exit}\n"
    )
}

/// Ways to draw a door in the east wall, other than as a line on it.
fn drawings(width: f64) -> Vec<String> {
    let [south, north] = [5.0 - width / 2.0, 5.0 + width / 2.0];
    let lines = [[9.99, 10.01], [9.95, 9.95], [10.05, 10.05], [10.005, 10.005]]
        .map(|[first, second]| format!("LINESTRING({first} {south},{second} {north})"));
    let regions =
        [[10.0, 11.0], [9.0, 10.0], [9.5, 10.5], [10.04, 10.5], [9.6, 9.97], [9.95, 10.0]]
            .map(|[west, east]| rectangle([west, south, east, north]));
    lines.into_iter().chain(regions).map(|shape| format!("'{shape}'")).collect()
}

#[test]
fn every_drawing_of_a_door_passes_the_same_flow() {
    for (turn, (width, count)) in TURNS.into_iter().zip([(1.0, 100), (0.6, 60), (2.0, 150)]) {
        let line = format!("'LINESTRING(10 {},10 {})'", 5.0 - width / 2.0, 5.0 + width / 2.0);
        assert_eq!(start(&turned(&room(count, &line), turn), &[]).notes(), [""; 0]);
        let on_the_wall = clearing_time(&room(count, &line), turn);
        for drawing in drawings(width) {
            let ratio = clearing_time(&room(count, &drawing), turn) / on_the_wall;
            assert!((0.87..1.13).contains(&ratio), "{drawing}: {ratio}");
        }
    }
}

#[test]
fn one_walker_goes_straight_out_by_any_drawing() {
    for drawing in drawings(1.0) {
        let scenario = format!(
            "domain = 'POLYGON((0 0,10 0,10 10,0 10))'\ngroup = {{ positions = [[5, 1]], exit = {drawing} }}"
        );
        let simulation = run(&scenario, &[]);
        assert_all_left(&simulation);
        assert_within(simulation.time(), 4.5, 5.3);
    }
}

#[test]
fn a_near_miss_beside_a_good_exit_is_put_on_the_wall_with_a_note() {
    for (turn, x) in TURNS.into_iter().zip([10.05, 10.005, 10.15]) {
        let exits =
            format!("{{ west = 'LINESTRING(0 4.5,0 5.5)', east = 'LINESTRING({x} 4.5,{x} 5.5)' }}");
        let scenario =
            room(60, &exits) + &format!("[[line]]\ngeometry = 'LINESTRING({x} 4.5,{x} 5.5)'");
        let (mut simulation, mut by_east, mut counted) =
            (start(&turned(&scenario, turn), &[]), 0, 0);
        let [exit, line] = simulation.notes() else { panic!("{:?}", simulation.notes()) };
        assert!(
            exit.contains("`group.0.exit` (east)")
                && exit.contains("1.00 wide")
                && line.contains("`line.0`")
        );
        run_watching(&mut simulation, |now| {
            by_east += now.departures().iter().map(|gone| gone.exit()).sum::<usize>();
            counted += now.crossings().len();
        });
        assert!(by_east > 15 && counted == by_east, "{by_east}, {counted}");
    }
}

#[test]
fn each_bad_place_is_refused_by_name_though_the_others_are_good() {
    let plan = "POLYGON((0 0,10 0,10 10,0 10)) POLYGON((12 0,14 0,14 2,12 2))";
    let with_exit = |bad: &str| format!("exit = {{ good = 'LINESTRING(0 4,0 6)', bad = '{bad}' }}");
    let good = "exit = 'LINESTRING(0 4,0 6)'";
    for (keys, name, problem) in [
        (with_exit("LINESTRING(10.5 4,10.5 6)"), "`group.0.exit` (bad)", "off the floor"),
        (with_exit("POLYGON((20 4,21 4,21 6,20 6))"), "`group.0.exit` (bad)", "off the floor"),
        (with_exit("LINESTRING(10 5,10 5.15)"), "`group.0.exit` (bad)", "0.15 wide"),
        (with_exit("POLYGON((10 5,11 5,11 5.3,10 5.3))"), "`group.0.exit` (bad)", "0.30 wide"),
        (with_exit("LINESTRING(14 0,14 2)"), "`group.0.exit` (bad)", "sealed off"),
        (
            format!("{good}\nwaypoints = ['POINT(5 5)', 'POINT(11 5)']"),
            "`group.0.waypoints` (1)",
            "off the floor",
        ),
        (
            format!("{good}\n[[line]]\nname = 'gate'\ngeometry = 'LINESTRING(11 4,11 6)'"),
            "`line.0` (gate)",
            "off the floor",
        ),
    ] {
        let scenario = format!(
            "domain = '{plan}'\n[[group]]\ncount = 5\nstart = 'POLYGON((0 0,8 0,8 8,0 8))'\n{keys}"
        );
        for turn in TURNS {
            let message = try_start(&turned(&scenario, turn), &[]).expect_err(&keys).to_string();
            assert!(message.contains(name) && message.contains(problem), "{message}");
        }
    }
}

#[test]
fn an_exit_is_kept_however_few_can_reach_it() {
    // The closet is a ten-thousandth of the floor, and the source's middle is far from it.
    let plan = "domain = 'POLYGON((0 0,60 0,60 60,0 60)) POLYGON((61 0,62 0,62 0.8,61 0.8))'";
    let exits = "exit = ['LINESTRING(0 4,0 6)', 'LINESTRING(62 0,62 0.8)']";
    for members in ["count = 5", "source = 'LINESTRING(0 0,62 0)', source_spacing = 1"] {
        for turn in TURNS {
            start(&turned(&format!("{plan}\ngroup = {{ {members}, {exits} }}"), turn), &[]);
        }
    }
}

#[test]
fn an_exit_is_judged_by_the_clearance_of_each_group_that_has_it() {
    let scenario = |clearance: f64| {
        let keys = "count = 2, start = 'POLYGON((0 0,4 0,4 6,0 6))', exit = ['LINESTRING(0 2,0 4)', 'LINESTRING(9 2,9 4)']";
        format!(
            "domain = 'POLYGON((0 0,9 0,9 6,0 6)) LINESTRING(5 0,5 5.4)'
            group = [{{ {keys}, clearance = 0.45 }}, {{ {keys}, clearance = {clearance} }}]"
        )
    };
    start(&scenario(0.2), &[]);
    assert!(try_start(&scenario(0.4), &[]).unwrap_err().to_string().contains("sealed off"));
}

#[test]
fn a_waypoint_on_or_just_off_a_wall_is_visited() {
    for waypoint in [
        "POINT(10.05 8)",
        "LINESTRING(10 7,10 9)",
        "LINESTRING(10.05 7,10.05 9)",
        "POLYGON((10 7,11 7,11 9,10 9))",
    ] {
        let scenario = room(10, "'LINESTRING(0 4,0 6)'") + &format!("waypoints = ['{waypoint}']");
        TURNS
            .into_iter()
            .for_each(|turn| assert_within(clearing_time(&scenario, turn), 10.0, 30.0));
    }
}

#[test]
fn a_door_drawn_on_one_side_of_a_thin_wall_stays_on_that_side() {
    for exit in ["LINESTRING(5.05 2,5.05 3)", "POLYGON((5 2,5.5 2,5.5 3,5 3))"] {
        let scenario = format!(
            "domain = 'POLYGON((0 0,10 0,10 10,0 10)) LINESTRING(5 0,5 8)'\ngroup = {{ positions = [[4, 2.5]], exit = '{exit}' }}"
        );
        let simulation = run(&scenario, &[]);
        assert!(simulation.departures()[0].agent().position().x > 5.0 && simulation.time() > 8.0);
    }
}

#[test]
fn what_is_no_door_stays_as_drawn() {
    for exit in [
        "LINESTRING(9 4,9 6)",
        "POLYGON((8.5 4,9.5 4,9.5 6,8.5 6))",
        "POLYGON((9 0,10 0,10 10,9 10))",
        "POLYGON((6 3,10 3,10 7,6 7))",
    ] {
        for turn in TURNS {
            assert_eq!(
                start(&turned(&room(1, &format!("'{exit}'")), turn), &[]).notes(),
                [""; 0],
                "{exit}"
            );
        }
    }
    for keys in [["as_drawn=true"], ["format=1"]] {
        assert_eq!(start(&room(1, "'POLYGON((9 4,10 4,10 6,9 6))'"), &keys).notes(), [""; 0]);
    }
}
