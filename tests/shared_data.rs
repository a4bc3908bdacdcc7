//! Real plans and independently computed results, from the folder that `DDN_DATA` names.

use std::path::PathBuf;

use ddn::io::{ReadOptions, parse_shape, read_domain, read_points};
use ddn::vtp::{Group, Model, Scenario, Simulation};
use ddn::{Domain, Method, Network, VisibilityMatrix};

fn data(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("DDN_DATA").expect("DDN_DATA names the data folder")).join(name)
}

fn plan(name: &str) -> Domain {
    read_domain(data(&format!("plans/{name}.wkt")), &ReadOptions::default()).unwrap()
}

fn rows(name: &str) -> Vec<Vec<f64>> {
    let text = std::fs::read_to_string(data(name)).unwrap();
    text.lines()
        .skip(1)
        .map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect()
}

#[test]
#[ignore = "needs DDN_DATA"]
fn both_constructions_give_the_expected_results() {
    for name in ["two-rooms", "campus-building"] {
        let (domain, table) = (plan(name), format!("expected/{name}-points.csv"));
        let points = read_points(data(&table), &ReadOptions::default()).unwrap().points().to_vec();
        let expected = rows(&table);
        assert!(expected.len() >= 100);
        let coteries = VisibilityMatrix::new(&domain, points.clone()).unwrap().coteries();
        assert!(coteries.labels().iter().copied().eq(expected.iter().map(|row| row[3] as usize)));
        for method in [Method::Local, Method::Coterie] {
            let network = Network::with_method(&domain, points.clone(), method).unwrap();
            let edges = rows(&format!("expected/{name}-edges.csv"));
            assert!(network.edges().eq(edges.iter().map(|row| (row[0] as usize, row[1] as usize))));
            for (index, row) in expected.iter().enumerate() {
                assert!(
                    (network.cell(index).area() - row[4]).abs() < 1e-6 * row[4].min(1.0),
                    "{name} {index}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs DDN_DATA"]
fn both_constructions_agree_on_every_plan() {
    for name in ["two-rooms", "offices", "campus-building", "roundabout", "streets"] {
        let domain = plan(name);
        for count in [10, 200, 3000] {
            let [local, reference] = [Method::Local, Method::Coterie].map(|method| {
                Network::with_method(&domain, domain.random_points(5).take(count), method).unwrap()
            });
            assert!(local.edges().eq(reference.edges()), "{name}, {count} points");
        }
    }
}

/// Checks that all leave, and that no move touches a wall.
fn evacuate(name: &str, count: usize, exit: &str, seed: u64) {
    let domain = plan(name);
    let (mut scenario, mut group) =
        (Scenario::new(domain.clone(), Model::pedestrian()), Group::random(count));
    group.exits.push(parse_shape(exit).unwrap().into());
    (scenario.groups, scenario.seed, scenario.end) =
        (vec![group], seed, ddn::vtp::End::Duration(3600.0));
    let mut simulation = Simulation::new(&scenario).unwrap();
    while !simulation.is_finished() {
        let before = simulation.agents().to_vec();
        simulation.step();
        for old in before {
            assert!(
                simulation
                    .agent(old.id())
                    .is_none_or(|new| domain.sees(old.position(), new.position()))
            );
        }
    }
    println!("{name}, seed {seed}: {} left in {:.0} s", simulation.exited(), simulation.time());
    assert_eq!(simulation.exited(), count as u64, "{:?}", simulation.agents());
}

#[test]
#[ignore = "needs DDN_DATA"]
fn a_thousand_agents_leave_the_campus_building() {
    for seed in 1..=5 {
        evacuate("campus-building", 1000, "POLYGON((57 8.6,58.4 8.6,58.4 11,57 11,57 8.6))", seed);
    }
}

#[test]
#[ignore = "needs DDN_DATA"]
fn every_real_plan_empties() {
    evacuate("offices", 30, "LINESTRING(9 3.05,9 4.95)", 1);
    evacuate("roundabout", 1000, "POLYGON((-1825 -595,-1815 -595,-1815 -590,-1825 -590))", 1);
    evacuate("streets", 1000, "POLYGON((480 150,490 150,490 160,480 160))", 1);
}

fn output_of(program: &str, arguments: &[&str]) -> String {
    let output = std::process::Command::new(program)
        .current_dir(data("recorded"))
        .args(arguments)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs DDN_DATA"]
fn every_recording_is_observed() {
    for (arguments, rows) in [
        ("040_c_56_h-.txt --domain 040_c_56_h-.wkt", Some(63_110.0)),
        ("bi_corr_400_b_03.txt --domain bi_corr_400_b_03.wkt", Some(120_790.0)),
        ("uo-050-180-180.txt --domain uo.wkt --unit cm --fps 16", Some(9712.0)),
        ("uo-100-180-180.txt --domain uo.wkt --unit cm --fps 16", Some(21_676.0)),
        ("uo-180-180-120.txt --domain uo.wkt --unit cm --fps 16", Some(54_981.0)),
        ("jupedsim.sqlite", None),
    ] {
        let table = output_of(
            env!("CARGO_BIN_EXE_ddn"),
            &Vec::from_iter(["observe"].into_iter().chain(arguments.split(' '))),
        );
        let column = |place| {
            table.lines().filter_map(move |row| row.split(',').nth(place)?.parse::<f64>().ok())
        };
        let (people, speed) =
            (column(2).sum::<f64>(), column(3).sum::<f64>() / column(3).count() as f64);
        assert!(
            people > 0.99 * rows.unwrap_or(100.0) && (0.1..1.6).contains(&speed),
            "{arguments}: {people}, {speed}"
        );
    }
}

#[test]
#[ignore = "needs DDN_DATA"]
fn the_preset_meets_the_measurements() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path().to_str().unwrap();
    let arguments =
        ["--recording", "040_c_56_h-.txt", "--experiments", "../experiments", "-o", folder];
    output_of(env!("CARGO_BIN_EXE_calibrate"), &arguments);
    let table = |name: &str| {
        let text = std::fs::read_to_string(format!("{folder}/{name}")).unwrap();
        Vec::from_iter(
            text.lines().skip(1).map(|row| Vec::from_iter(row.split(',').map(str::to_owned))),
        )
    };
    // The crowd of that recording pushed, at 8.3 a square metre. Walkers are to stay under 8.
    let (exempt, held): (Vec<_>, Vec<_>) = table("calibration.csv")
        .into_iter()
        .partition(|row| row[..2] == ["nearest distance", "0.01"]);
    assert!(
        exempt.len() == 1 && held.len() == 68 && held.iter().all(|row| row[5] == "true"),
        "{held:?}"
    );

    let errors = table("errors.csv");
    for seed in ["1", "2", "3"] {
        let row = errors.iter().find(|row| row[1] == "all" && row[2] == seed).unwrap();
        let figures = row[3..].iter().map(|cell| cell.parse::<f64>().unwrap());
        let [runs, flow, worst_flow, time, worst_time, jams] = Vec::from_iter(figures)[..] else {
            panic!("{row:?}")
        };
        assert!(runs == 39.0 && jams == 0.0 && flow <= 0.04 && time <= 0.08, "{row:?}");
        assert!(worst_flow.max(worst_time) <= 0.25, "{row:?}");
    }
}

#[test]
#[ignore = "needs DDN_DATA"]
fn the_fit_brings_a_spoilt_preset_back_within_the_measured_flows() {
    let missed_flows = |rounds: &str| {
        let folder = tempfile::tempdir().unwrap();
        let spoilt = "--seeds 1 --set model.dt=0.2 --set model.walker.time_gap=0.5 --fit";
        let arguments = spoilt.split(' ').chain([rounds, "-o", folder.path().to_str().unwrap()]);
        output_of(env!("CARGO_BIN_EXE_calibrate"), &Vec::from_iter(arguments));
        let table = std::fs::read_to_string(folder.path().join("calibration.csv")).unwrap();
        let flows = table.lines().filter(|row| row.contains("flow") && !row.contains("half"));
        flows.filter(|row| row.ends_with("false")).count()
    };
    let [before, after] = ["0", "1"].map(missed_flows);
    assert!(before >= 3 && after == 0, "{before}, {after}");
}

fn ddn(folder: &std::path::Path, arguments: &[&str]) -> String {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_ddn"));
    let output = command.current_dir(folder).args(arguments).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The areas are those that the drawings' sources give; the pavilion's is its site's.
#[test]
#[ignore = "needs DDN_DATA"]
fn each_real_drawing_empties() {
    for (name, area, slack, exits) in [
        ("house.dxf", 190.0, 0.03, 4),
        ("pavilion.dxf", 52.0 * 23.0, 0.03, 4),
        ("gallery.dxf", 685.5, 1e-4, 2),
        ("university.geojson", 4449.0, 1e-3, 16),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let drawing = data(&format!("drawings/{name}")).canonicalize().unwrap();
        // The map's other levels have a test of their own.
        let ground = if name.ends_with("geojson") { &["--level", "0"][..] } else { &[] };
        let command = ["new", drawing.to_str().unwrap(), "-o", "new.toml"];
        ddn(folder.path(), &[&command, ground].concat());
        let file = ddn::io::ScenarioFile::read(folder.path().join("new.toml"), &[]).unwrap();
        let found = file.plan().unwrap().domain().area();
        assert!((found / area - 1.0).abs() < slack, "{name}: {found}");
        assert_eq!(
            (file.scenario().groups[0].exits.len(), file.warnings()),
            (exits, vec![]),
            "{name}"
        );
        let mut simulation = file.start().unwrap();
        while !simulation.is_finished() {
            simulation.step();
        }
        assert!(simulation.agents().is_empty() && simulation.exited() > 10, "{name}");
    }
}

#[test]
#[ignore = "needs DDN_DATA"]
fn the_university_empties_down_its_stairs() {
    let folder = tempfile::tempdir().unwrap();
    let map = data("drawings/university.geojson").canonicalize().unwrap();
    ddn(folder.path(), &["new", map.to_str().unwrap(), "-o", "new.toml", "--count", "100"]);
    let file = ddn::io::ScenarioFile::read(folder.path().join("new.toml"), &[]).unwrap();
    let domain = file.plan().unwrap().domain();
    // The map has seven stairwells, each through all four levels.
    assert_eq!((domain.levels().len(), domain.stairs().len(), file.warnings()), (4, 21, vec![]));
    let mut simulation = file.start().unwrap();
    assert!((0..4).all(|level| simulation.agents().iter().any(|it| it.level() == level)));
    while !simulation.is_finished() {
        simulation.step();
    }
    assert_eq!(simulation.exited(), 100);
}

#[test]
#[ignore = "needs DDN_DATA"]
fn the_ucy_street_is_walked_at_its_known_speed() {
    let people = ddn(
        &data("recorded"),
        &[
            "observe",
            "zara03.txt",
            "--domain",
            "plane",
            "-o",
            "/dev/null",
            "--people",
            "/dev/stdout",
        ],
    );
    let speeds =
        Vec::from_iter(people.lines().filter_map(|row| row.split(',').nth(4)?.parse::<f64>().ok()));
    assert!((speeds.iter().sum::<f64>() / speeds.len() as f64 - 0.95).abs() < 0.01);
}
