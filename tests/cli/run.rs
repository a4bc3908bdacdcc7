use crate::Desk;

#[test]
fn a_run_writes_its_folder() {
    let desk = Desk::new();
    desk.ddn("run room.toml -o out");
    let summary = desk.json("out/summary.json");
    for (key, value) in [("format", 2), ("agents", 40), ("exited", 40), ("remaining", 0)] {
        assert_eq!(summary[key], value);
    }
    assert!(summary["complete"] == true && summary["step_seconds"].as_f64() > Some(0.0));
    let trajectory = desk.read("out/trajectory.txt");
    assert!(trajectory.starts_with("# framerate: 20 fps\n"));
    assert_eq!(
        summary["agent_steps"],
        trajectory.lines().filter(|line| !line.starts_with('#')).count()
    );
    assert_eq!(desk.read("out/exits.csv").lines().count(), 41);
    assert_eq!(desk.read("out/final.csv"), "id,x,y,heading\n");
    assert!(
        ["paths", "exits", "observables"]
            .iter()
            .all(|name| desk.read(&format!("out/{name}.png")).contains("PNG"))
    );
}

#[test]
fn the_stored_scenario_repeats_the_run_on_any_threads() {
    let desk = Desk::new();
    desk.ddn("run room.toml -o first --threads 1 --set group.0.count=400 --set steps=50 --set model.falloff=0.7");
    std::fs::remove_file(desk.path("plan.wkt")).unwrap();
    desk.ddn("run first/scenario.toml -o second --threads 4");
    let names = [
        "trajectory.txt",
        "final.csv",
        "scenario.toml",
        "observables.csv",
        "exits.csv",
        "paths.png",
        "replay.html",
    ];
    desk.assert_same(["first", "second"], &names);
}

#[test]
fn streams_get_a_picture_of_their_lanes_which_may_branch() {
    let desk = Desk::new();
    desk.write("hall.toml", include_str!("../../examples/hallway/1-queues.toml"));
    desk.ddn("run hall.toml -o chains --set steps=200");
    desk.ddn("run hall.toml -o trees --set steps=200 --set output.branching=best");
    desk.ddn("run trees/scenario.toml -o again");
    desk.assert_same(["chains", "trees"], &["trajectory.txt"]);
    desk.assert_same(["trees", "again"], &["observables.csv", "lanes.png"]);
    let [chains, trees] = ["chains", "trees"]
        .map(|name| std::fs::read(desk.path(&format!("{name}/lanes.png"))).unwrap());
    assert_ne!(chains, trees);
    desk.ddn("run room.toml -o alone");
    assert!(!desk.path("alone/lanes.png").exists());
}

#[test]
fn the_summary_counts_at_exits_and_lines() {
    let desk = Desk::new();
    desk.write("file.toml", "domain = 'POLYGON((0 0,40 0,40 2,0 2))'
        model = { speed = 1, noise = 0 }
        line = { name = 'gate', geometry = 'LINESTRING(38 0,38 2)' }
        group = { positions = [[5.02, 1], [15.02, 1], [25.02, 1], [35.02, 1]], exit = { end = 'LINESTRING(40 0,40 2)' } }
        output.animation = true");
    desk.ddn("run file.toml -o out");
    let summary = desk.json("out/summary.json");
    assert_eq!([&summary["evacuation_time"], &summary["percentiles"]["50"]], [35.0, 15.0]);
    let exit = serde_json::json!([{ "name": "end", "groups": ["0"], "count": 4, "first": 5.0, "last": 35.0, "flow": 0.1 }]);
    assert_eq!(summary["exits"], exit);
    assert!(summary["lines"][0]["flow"] == 0.1 && summary["lines"][0]["rightward"] == 4);
    assert_eq!(desk.column("out/crossings.csv", "time"), ["3", "13", "23", "33"]);
    assert!(
        desk.numbers("out/maps.csv")
            .iter()
            .all(|cell| cell[2] > 0.0 && (0.85..1.001).contains(&cell[3]))
    );
    assert!(
        desk.read("out/density.png").contains("PNG")
            && desk.read("out/animation.gif").starts_with("GIF89a")
    );
}

#[test]
fn a_run_without_progress_says_who_is_stuck_where() {
    let desk = Desk::new();
    desk.write("trap.toml", "domain = 'POLYGON((0 0,10 0,10 10,0 10)) LINESTRING(3 2,5 2,5 8,3 8)'
        model.homing = 'straight'
        group = [{ positions = [[4, 5, 0, 77]], exit = 'LINESTRING(10 4,10 6)' }, { positions = [[1, 1]] }]");
    assert!(
        desk.remarks("run trap.toml -o out").contains("1 stuck:\n  agent 77 of group 0 at (4.")
    );
    let summary = desk.json("out/summary.json");
    assert!(
        summary["stalled"] == true
            && summary["stuck"][0]["id"] == 77
            && summary["time"].as_f64() < Some(70.0)
    );
    assert!(summary["evacuation_time"].is_null());
}

#[test]
fn the_final_state_serves_as_positions() {
    let desk = Desk::new();
    desk.ddn("run room.toml -o first --set steps=40 --set output.every=0");
    assert!(
        !desk.path("first/trajectory.txt").exists() && !desk.path("first/observables.csv").exists()
    );
    desk.write(
        "on.toml",
        "domain = 'plan.wkt'\nsteps = 0\n[[group]]\npositions = 'first/final.csv'",
    );
    desk.ddn("run on.toml -o second");
    desk.ddn("run second/scenario.toml -o third");
    let places = |name| {
        Vec::from_iter(
            desk.read(name).lines().map(|row| row.rsplit_once(',').unwrap().0.to_owned()),
        )
    };
    assert!(places("first/final.csv").len() > 20);
    assert_eq!(places("first/final.csv"), places("third/final.csv"));
}

#[test]
fn frames_are_recorded_every_few_steps() {
    let desk = Desk::new();
    desk.ddn("run room.toml -o out --set steps=25 --set output.every=10");
    let trajectory = desk.read("out/trajectory.txt");
    assert!(trajectory.starts_with("# framerate: 2 fps\n"));
    assert_eq!(trajectory.lines().last().unwrap().split(' ').nth(1), Some("2"));
}

#[test]
fn the_example_of_the_readme_empties() {
    let desk = Desk::new();
    let mut command = desk.command(env!("CARGO_BIN_EXE_ddn"), "run -o out");
    assert!(
        command
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/school.toml"))
            .output()
            .unwrap()
            .status
            .success()
    );
    assert_eq!(desk.json("out/summary.json")["exited"], 300);
}

#[test]
fn a_stalled_run_says_so_last() {
    let desk = Desk::new();
    let remarks = desk.remarks("run room.toml -o out --set group.speed=0 --set model.patience=1");
    assert!(remarks.lines().last().unwrap().starts_with("The run stalled"), "{remarks}");
}

#[test]
fn what_was_put_right_is_told_and_kept() {
    let desk = Desk::new();
    desk.write("near.toml", crate::SCENARIO.replace("10 4,10 6", "10.05 4,10.05 6"));
    for command in ["check near.toml", "run near.toml -o out --set output.every=0"] {
        assert!(
            desk.remarks(command).starts_with("note: `group.0.exit` of group 0 is a little off")
        );
    }
    let summary = desk.json("out/summary.json");
    assert!(summary["exited"] == 40 && summary["notes"][0].as_str().unwrap().contains("2.00 wide"));
}

#[test]
fn arrivals_are_read_from_a_table_with_its_units() {
    let desk = Desk::new();
    desk.write(
        "later.toml",
        "domain = 'plan.wkt'\n[[group]]\narrivals = 'in.csv'\nexit = 'LINESTRING(10 0,10 4)'",
    );
    for table in [
        "time,x,y,speed\n2.5,1,2,1\n30,3.3,2,\n",
        "y (cm);x (cm);speed [km/h];t [ms]\n200;100;3,6;2500\n200;330;;30000",
    ] {
        desk.write("in.csv", table).ddn("run later.toml -o out --force");
        assert_eq!(desk.column("out/entries.csv", "time"), ["2.5", "30"]);
        let left = desk.numbers("out/exits.csv");
        assert!((left[0][3] - 11.5).abs() < 0.11 && (left[1][3] - 35.0).abs() < 0.11, "{left:?}");
    }
    for (table, parts) in [
        ("time,x,y\n0,1,2\n1,14,2", ["in.csv:3", "(14, 2)"]),
        ("time,x,y\n0,1,2\n#N/A,1,2", ["in.csv:3", "#N/A"]),
        ("time,x,y\n#REF!,1,2\n0,1,2", ["in.csv:2", "#REF!"]),
        ("time,x,y\n-1,1,2", ["in.csv:2", "from 0"]),
        ("time,x [ft],y [ft]\n0,1,2", ["in.csv", "`ft`"]),
    ] {
        desk.write("in.csv", table).assert_refused("check later.toml", &parts);
    }
}
