//! What was stored in each released format still opens. The files under `tests/formats` never change.

use std::path::Path;

use crate::Desk;

fn copy(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        let target = to.join(entry.file_name());
        if entry.path().is_dir() {
            copy(&entry.path(), &target)
        } else {
            _ = std::fs::copy(entry.path(), target).unwrap()
        }
    }
}

fn format_one() -> Desk {
    stored("1")
}

fn stored(format: &str) -> Desk {
    let desk = Desk::new();
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats").join(format), &desk.path(""));
    desk
}

#[test]
fn a_scenario_of_format_one_runs() {
    assert!(format_one().remarks("run scenario.toml -o out").contains("6 of 6 agents left"));
}

#[test]
fn a_stopped_run_of_format_one_is_read_and_goes_on() {
    let desk = format_one();
    let stored = desk.read("run/trajectory.txt");
    assert!(desk.ddn("observe run").lines().count() > 5);
    assert!(desk.remarks("run --resume run").contains("6 of 6 agents left"));
    assert!(desk.read("run/trajectory.txt").starts_with(&stored));
    desk.ddn("run run/scenario.toml -o again");
    desk.assert_same(["run", "again"], &["trajectory.txt", "exits.csv"]);
}

#[test]
fn half_a_sweep_of_format_one_is_kept() {
    assert!(
        format_one()
            .remarks("sweep sweep.toml -o sweep")
            .contains("4 of 4 runs are done, 2 of them now")
    );
}

#[test]
fn format_one_keeps_its_rule() {
    let desk = format_one();
    desk.ddn("run scenario.toml -o out");
    assert!(desk.read("out/trajectory.txt").starts_with(&desk.read("run/trajectory.txt")));
    desk.ddn("run out/scenario.toml -o again");
    assert!(desk.read("out/scenario.toml").starts_with("format = 2"));
    desk.assert_same(["out", "again"], &["trajectory.txt", "scenario.toml"]);
}

#[test]
fn a_sweep_of_format_one_goes_on_though_its_scenario_names_no_format() {
    let [named, unnamed] = [format_one(), format_one()];
    unnamed.write("scenario.toml", named.read("scenario.toml").replace("format = 1", ""));
    named.ddn("sweep sweep.toml -o sweep");
    let remarks = unnamed.remarks("sweep sweep.toml -o sweep");
    assert!(
        remarks.contains("begun in format 1") && remarks.contains("2 of them now"),
        "{remarks}"
    );
    assert_eq!(unnamed.read("sweep/results.csv"), named.read("sweep/results.csv"));
}

/// Format 1 stored a drawing's rings as they were drawn, and they are now traced in another order.
#[test]
fn a_sweep_goes_on_while_its_floor_is_the_same() {
    let desk = Desk::new();
    desk.write("sweep.toml", "scenario = 'room.toml'\nseeds = 4\nset.steps = 5");
    desk.ddn("sweep sweep.toml -o out --shard 1/2");
    desk.write("plan.wkt", "POLYGON((10 10,10 0,5 0,0 0,0 10)) LINESTRING(4 6.01,4 5)");
    desk.assert_refused("sweep sweep.toml -o out", &["another sweep"]);
    desk.write("plan.wkt", "POLYGON((10 10,10 0,5 0,0 0,0 10)) LINESTRING(4 6,4 5)");
    assert!(
        desk.remarks("sweep sweep.toml -o out").contains("4 of 4 runs are done, 2 of them now")
    );
}

#[test]
fn a_stopped_run_and_half_a_sweep_of_format_two_go_on() {
    let desk = stored("2");
    assert!(desk.remarks("run --resume run").contains("15 of 15 agents left"));
    desk.ddn("run run/scenario.toml -o again");
    desk.assert_same(["run", "again"], &["trajectory.txt", "exits.csv", "entries.csv"]);
    assert!(desk.remarks("run scenario.toml -o out").contains("15 of 15 agents left"));
    assert!(
        desk.remarks("sweep sweep.toml -o sweep").contains("4 of 4 runs are done, 2 of them now")
    );
}

#[test]
fn a_scenario_of_format_two_that_names_a_drawing_runs() {
    let desk = stored("2");
    assert!(desk.ddn("check drawn/scenario.toml").contains("an area of 45.44 "));
    assert!(desk.remarks("run drawn/scenario.toml -o out").contains("10 of 10 agents left"));
}

#[test]
fn a_building_of_format_two_goes_on_in_mid_queue_and_so_does_its_study() {
    let desk = stored("2/building");
    assert!(desk.remarks("run --resume run").contains("6 of 6 agents left"));
    desk.ddn("run scenario.toml -o again");
    desk.assert_same(["run", "again"], &["trajectory.txt", "exits.csv", "crossings.csv"]);
    let remarks = desk.remarks("study scenario.toml --runs 3 -o study");
    assert!(remarks.contains("3 of 3 runs are done, 1 of them now"), "{remarks}");
}

#[test]
fn a_later_format_asks_for_an_upgrade() {
    let desk = format_one();
    desk.write("run/checkpoint.jsonl", "{\"format\":99}\n")
        .assert_refused("run --resume run", &["format 99", "upgrade"]);
    desk.write("later.toml", "format = 99").assert_refused("run later.toml -o out", &["upgrade"]);
}
