use crate::Desk;

const SYSTEMS: [(&str, &str); 3] = [
    ("system = 'measures'\ndomain = 'plan.wkt'\nsteps = 900\nmodel = { cell = 0.25, repulsion_radius = 1 }
      group = { source = 'LINESTRING(0 2,0 8)', period = 3, exit = 'LINESTRING(10 4,10 6)' }", "tail_mass"),
    ("system = 'swarm'\nsteps = 2000", "tail_hexagonal_order"),
    ("system = 'flocking'\nsteps = 9000\nmodel = { noise = 0.1, delay = 0.003 }", "tail_efficiency"),
];

#[test]
fn each_system_runs_resumes_and_sweeps() {
    for (scenario, column) in SYSTEMS {
        let desk = Desk::new();
        desk.write("it.toml", scenario).ddn("check it.toml --plot start.png");
        desk.stop_once("run it.toml -o cut", "INT", || {
            desk.lines_in("cut/observables.csv") > 0 && desk.path("cut/summary.json").exists()
        });
        desk.ddn("run --resume cut");
        desk.ddn("run cut/scenario.toml -o whole --threads 1");
        desk.assert_same(
            ["whole", "cut"],
            &["final.csv", "observables.csv", "final.png", "scenario.toml"],
        );
        desk.write(
            "sweep.toml",
            "scenario = 'it.toml'\nset.steps = 20\ngrid.model.dt = [0.001, 0.0005]",
        )
        .ddn("sweep sweep.toml -o grid");
        assert!(
            desk.column("grid/results.csv", column)
                .iter()
                .all(|cell| cell.parse::<f64>().unwrap() > 0.0)
        );
    }
}

#[test]
fn bad_companion_scenarios_are_refused() {
    let desk = Desk::new();
    for (text, parts) in [
        ("system = 'flock'", &["bad.toml:1", "\"flocking\""][..]),
        ("system = 'flocking'\nmodel.nois = 1", &["bad.toml:2", "did you mean `noise`"]),
        ("system = 'flocking'\nmodel.cutoff = 40", &["bad.toml:2", "to 25"]),
        ("system = 'flocking'\nmodel.delay = 0.0015", &["a multiple of `dt`"]),
        ("system = 'swarm'\nstart.count = 0", &["from 1 to"]),
        (
            "system = 'measures'\ndomain = 'plan.wkt'\nmodel.cell = 1e-5\ngroup = {}",
            &["bad.toml:3", "give a value from"],
        ),
        (
            "system = 'measures'\ndomain = 'plan.wkt'\ngroup.exit = 'LINESTRING(20 0,20 1)'",
            &["group.0.exit", "meets no cell"],
        ),
    ] {
        desk.write("bad.toml", text).assert_refused("run bad.toml -o out", parts);
    }
}

#[test]
fn voronoi_lists_cells_or_edges() {
    let desk = Desk::new();
    desk.assert_refused("voronoi plan.wkt points.csv", &["plan.wkt", "not convex"]);
    desk.write("plan.wkt", "POLYGON((0 0,10 0,10 10,0 10))");
    desk.assert_refused("voronoi plan.wkt points.csv --stretch 5000", &["not well conditioned"]);
    desk.ddn(
        "voronoi plan.wkt points.csv --norm 3 --stretch 2 --angle 30 -o cells.csv --plot cells.svg",
    );
    assert!((desk.numbers("cells.csv").iter().map(|row| row[1]).sum::<f64>() - 100.0).abs() < 0.05);
    assert!(desk.ddn("voronoi plan.wkt points.csv --edges").starts_with("x,y,site,across\n"));
}

#[test]
fn one_encounter_is_printed() {
    let change: f64 =
        Desk::new().ddn("flock-encounter --distance 0.5 --angle 90").trim().parse().unwrap();
    assert!((change - 0.0455).abs() < 2e-4);
}
