//! Buildings on the command line: points on levels, runs, and what is stored of them.

use crate::Desk;

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
const RECORDS: [&str; 5] =
    ["trajectory.txt", "exits.csv", "entries.csv", "crossings.csv", "final.csv"];

#[test]
fn points_on_levels_give_the_network_of_the_whole_floor() {
    let desk = Desk::new();
    let rows =
        (0..60).map(|it| (0.17 + f64::from(it) * 0.33, 0.1 + f64::from(it * 7 % 19) * 0.095));
    let table = String::from_iter(
        rows.map(|(x, y)| format!("{x},{y},{}\n", if x < 13.0 { "west" } else { "east" })),
    );
    desk.write("levels.csv", format!("x,y,level\n{table}"));
    desk.write("flat.csv", format!("x,y,wing\n{table}"));
    let [whole, cut] =
        ["one-level", "two-levels"].map(|it| format!("{EXAMPLES}/verification/{it}.toml"));
    let edges = desk.ddn(&format!("network {whole} flat.csv"));
    assert!(edges.lines().count() > 200);
    assert_eq!(desk.ddn(&format!("network {cut} levels.csv --plot network.png")), edges);

    desk.write("levels.csv", "x,y,level\n1,1,west\n14,1,roof\n");
    desk.assert_refused(&format!("network {cut} levels.csv"), &["levels.csv:3", "roof", "east"]);
    desk.write("levels.csv", "x,y,level\n1,1,west\n2,1,\n");
    desk.assert_refused(
        &format!("network {cut} levels.csv"),
        &["levels.csv:3", "level is missing"],
    );
    desk.write("levels.csv", "x,y,level\n1,1,west\n14,1,west\n");
    desk.assert_refused(&format!("network {cut} levels.csv"), &["levels.csv:3"]);
}

#[test]
fn the_station_empties_and_goes_on_after_a_kill_in_mid_queue() {
    let (desk, station) = (Desk::new(), format!("{EXAMPLES}/buildings/station.toml"));
    let remarks = desk.remarks(&format!("run {station} -o whole --threads 1"));
    assert!(remarks.contains("232 of 232 agents left"), "{remarks}");
    let summary = desk.json("whole/summary.json");
    let served =
        summary["queues"].as_array().unwrap().iter().map(|it| it["count"].as_u64().unwrap());
    assert_eq!(served.sum::<u64>(), 14);
    assert!(summary["exits"][0]["first"].as_f64() > Some(150.0));
    assert!(summary["peak_density"].as_f64().is_some_and(|it| (2.0..7.0).contains(&it)));
    assert!(summary["areas"][0]["mean_speed"].as_f64().is_some_and(|it| it > 0.3));
    assert!(desk.read("whole/trajectory.txt").contains("z/m level"));
    assert!(desk.column("whole/exits.csv", "level").contains(&"platform".to_owned()));
    assert!(desk.read("whole/replay.html").contains("platform"));

    // From the stored scenario, and on more threads. Tickets are sold from about 10 s to 90 s.
    let command = "run whole/scenario.toml -o cut --threads 2 --checkpoint-every 0";
    desk.stop_once(command, "KILL", || desk.lines_in("cut/observables.csv") > 200);
    let time = desk.json("cut/summary.json")["time"].as_f64().unwrap();
    assert!((10.0..150.0).contains(&time), "{time}");
    desk.ddn("run --resume cut");
    desk.assert_same(["whole", "cut"], &RECORDS);
    let mut cut = desk.json("cut/summary.json");
    cut["step_seconds"] = summary["step_seconds"].clone();
    assert_eq!(cut, summary);
}

#[test]
fn the_tower_empties() {
    let desk = Desk::new();
    let few = "--set group.staff.count=60 --set output.every=0";
    let remarks = desk.remarks(&format!("run {EXAMPLES}/buildings/tower.toml -o out {few}"));
    assert!(remarks.contains("72 of 72 agents left"), "{remarks}");
}

#[test]
fn a_named_area_has_the_density_and_the_speed_of_those_in_it() {
    let desk = Desk::new();
    desk.write(
        "lane.toml",
        "domain = 'POLYGON((0 0,30 0,30 2,0 2))'\nduration = 10
        area = { name = 'all', geometry = 'POLYGON((0 0,20 0,20 2,0 2))' }
        group = { positions = [[1, 1], [5, 1]], exit = 'LINESTRING(30 0,30 2)' }",
    );
    desk.ddn("run lane.toml -o out");
    let summary = desk.json("out/summary.json");
    assert_eq!(summary["areas"][0]["mean_density"], 0.05);
    assert!((summary["areas"][0]["mean_speed"].as_f64().unwrap() - 1.34).abs() < 0.01);
    assert_eq!(summary["congestion_time"], 0.0);
}
