//! Repeating scenarios over seeds.

use crate::{Desk, SCENARIO};

const RESULTS: [&str; 3] = ["study.json", "runs.csv", "report.html"];

#[test]
fn a_study_has_the_statistics_of_the_single_runs() {
    let desk = Desk::new();
    desk.ddn("study room.toml --runs 5 -o out");
    let times = (1..=5).map(|seed| {
        desk.ddn(&format!("run room.toml -o one --force --set seed={seed} --set output.every=0"));
        desk.json("one/summary.json")["evacuation_time"].as_f64().unwrap()
    });
    let times = Vec::from_iter(times);
    let mean = times.iter().sum::<f64>() / 5.0;
    let sd = (times.iter().map(|time| (time - mean).powi(2)).sum::<f64>() / 4.0).sqrt();
    let [min, max] = [f64::min, f64::max].map(|end| times.iter().copied().reduce(end).unwrap());
    let study = desk.json("out/study.json");
    assert!(study["runs"] == 5 && sd > 0.0);
    for (key, value) in [("mean", mean), ("sd", sd), ("min", min), ("max", max), ("p95", max)] {
        assert!((study["evacuation_time"][key].as_f64().unwrap() - value).abs() < 1e-3, "{key}");
    }
    let report = desk.read("out/report.html");
    for part in ["95th percentile", "levels of service", "Worst spots", "Assumptions"] {
        assert!(report.contains(part), "{part}");
    }
    assert!(!report.contains("<script") && !report.contains("\"http"));
}

#[test]
fn a_study_goes_on_after_a_kill_and_with_more_runs() {
    let desk = Desk::new();
    desk.ddn("study room.toml --runs 14 -o whole --threads 2");
    let command = "study room.toml --runs 12 -o cut --threads 1";
    desk.stop_once(command, "KILL", || desk.lines_in("cut/runs.jsonl") > 1);
    assert!(!desk.remarks(command).contains("12 of them now"));
    assert!(desk.remarks("study room.toml --runs 14 -o cut").contains(" 2 of them now"));
    desk.assert_same(["whole", "cut"], &RESULTS);
    desk.assert_refused(
        "study room.toml -o cut --set group.count=9",
        &["another scenario", "--force"],
    );
}

#[test]
fn a_comparison_tells_a_real_difference_from_noise() {
    let desk = Desk::new();
    desk.write("narrow.toml", SCENARIO.replace("10 6", "10 4.8"));
    desk.write("again.toml", format!("seed = 100\n{SCENARIO}"));
    let remarks = desk.remarks("study room.toml narrow.toml again.toml --runs 8 -o out");
    let comparisons = &desk.json("out/study.json")["comparisons"];
    assert_eq!(
        [0, 1].map(|it| comparisons[it]["exceeds_noise"].as_bool()),
        [Some(true), Some(false)]
    );
    assert!(comparisons[0]["difference"].as_f64() > Some(5.0));
    assert!(remarks.contains("slower than room"), "{remarks}");
}

#[test]
fn runs_that_do_not_empty_are_told_and_not_averaged_away() {
    let desk = Desk::new();
    let remarks = desk.remarks("study room.toml --runs 3 -o out --set duration=3");
    assert!(remarks.contains("warning") && remarks.contains("3 runs"), "{remarks}");
    assert!(desk.json("out/study.json")["evacuation_time"]["p95"].is_null());
    desk.assert_refused("study room.toml --runs 0 -o none", &["1 to"]);
}

#[test]
fn names_stay_text_in_the_report() {
    let desk = Desk::new();
    let name = "<img src=x onerror=alert(1)>";
    desk.write(
        "odd.toml",
        format!(
            "level = {{ name = '{name}', domain = 'plan.wkt' }}
            door = {{ name = '{name}', geometry = 'LINESTRING(10 4,10 6)', rate = 2 }}
            area = {{ name = '{name}', geometry = 'POLYGON((8 3,10 3,10 7,8 7))' }}
            group = {{ name = '{name}', count = 9, exit = {{ '{name}' = 'LINESTRING(10 4,10 6)' }} }}"
        ),
    );
    desk.ddn("study odd.toml --runs 2 -o out");
    let report = desk.read("out/report.html");
    assert!(!report.contains("<img src=x") && report.contains("&#60;img src=x"));
}
