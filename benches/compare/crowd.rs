use ddn::io::ScenarioFile;
use ddn::vtp::{Scenario, Simulation};

use crate::{data, medians, on_threads, peak_bytes, seconds, table_header};

const HALL: &str = "POLYGON((0 0,100 0,100 100,0 100,0 0))";
const HALL_EXIT: [f64; 4] = [99.0, 100.0, 45.0, 55.0];
const CAMPUS_EXIT: [f64; 4] = [57.0, 58.4, 8.6, 11.0];
const ROUNDABOUT_EXIT: [f64; 4] = [-1825.0, -1815.0, -595.0, -590.0];
const STREETS_EXIT: [f64; 4] = [480.0, 490.0, 150.0, 160.0];
const STEPS: u64 = 400;

fn plan_path(name: &str) -> String {
    data(&format!("plans/{name}.wkt"))
        .canonicalize()
        .expect("the plan exists")
        .display()
        .to_string()
}

/// JuPedSim refuses agents nearer than 0.4 m to each other or 0.2 m to a wall, hence the spacing.
fn evacuation(domain: &str, count: usize, [west, east, south, north]: [f64; 4]) -> String {
    let exit = format!(
        "POLYGON(({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))"
    );
    format!(
        "domain = '{domain}'\nmodel.spacing = 0.45\n[[group]]\ncount = {count}\nexit = '{exit}'"
    )
}

pub fn scenario(text: &str, overrides: &[&str]) -> Scenario {
    ScenarioFile::parse(text, "", overrides).expect("the scenario is valid").scenario().clone()
}

pub fn start(scenario: &Scenario) -> Simulation {
    Simulation::new(scenario).expect("the scenario starts")
}

/// The seconds that so many steps take, and how many agent-steps they are.
pub fn timed_steps(simulation: &mut Simulation, steps: u64) -> [f64; 2] {
    let mut agent_steps = 0;
    let step = |_| {
        agent_steps += simulation.agents().len();
        simulation.step();
    };
    [seconds(|| (0..steps).for_each(step)), agent_steps as f64]
}

/// Microseconds an agent-step.
fn step_cost(threads: usize, scenario: &Scenario, steps: u64) -> f64 {
    let [seconds, agent_steps] = on_threads(threads, || timed_steps(&mut start(scenario), steps));
    1e6 * seconds / agent_steps
}

/// Each with its name.
pub fn scenes() -> [(&'static str, String); 3] {
    [
        ("empty hall, 10,000", evacuation(HALL, 10_000, HALL_EXIT)),
        ("campus-building, 1,000", evacuation(&plan_path("campus-building"), 1000, CAMPUS_EXIT)),
        ("roundabout, 10,000", evacuation(&plan_path("roundabout"), 10_000, ROUNDABOUT_EXIT)),
    ]
}

pub fn walker_beside_amended() {
    table_header(&[
        "Scene",
        "Walker / format 1's preset, 1 and 2 threads (target 1.3)",
        "Model I / Model II (target 2)",
    ]);
    for (name, text) in scenes() {
        let [walker, amended, by_area] =
            [&[][..], &["format=1"], &["format=1", "model.speed_rule=area"]]
                .map(|keys| scenario(&text, keys));
        let [new_one, old_one, new_two, old_two, area] = medians(
            5,
            [
                &|| step_cost(1, &walker, STEPS),
                &|| step_cost(1, &amended, STEPS),
                &|| step_cost(2, &walker, STEPS),
                &|| step_cost(2, &amended, STEPS),
                &|| step_cost(2, &by_area, STEPS),
            ],
        );
        println!(
            "| {name} | {:.2}, {:.2} | {:.2} |",
            new_one / old_one,
            new_two / old_two,
            area / old_two
        );
    }
}

/// Simulated seconds a second, for 100,000 people in the streets on two threads.
pub fn step_in_a_town() -> f64 {
    let town = scenario(&evacuation(&plan_path("streets"), 100_000, STREETS_EXIT), &[]);
    let [seconds, _] = on_threads(2, || timed_steps(&mut start(&town), STEPS));
    STEPS as f64 * town.model.dt / seconds
}

pub fn in_a_town() {
    table_header(&["100,000 people in streets: simulated seconds a second", "Peak memory"]);
    let mebibytes = peak_bytes(&["memory-of-town"]) / f64::from(1 << 20);
    println!("| {:.2} | {mebibytes:.0} MiB |", step_in_a_town());
}

pub fn spaces() {
    table_header(&[
        "Crowd",
        "Walled hall",
        "Plane / hall (target 1.5)",
        "Torus / hall (target 1.5)",
        "Sphere / hall (target 4)",
    ]);
    for (count, rule) in [(300, "distance"), (300, "area"), (10_000, "distance"), (10_000, "area")]
    {
        let side = f64::from(count).sqrt();
        let square = format!("'POLYGON((0 0,{side} 0,{side} {side},0 {side}))'");
        let radius = side / (4.0 * std::f64::consts::PI).sqrt();
        let domains = [
            square.clone(),
            "'plane'".to_owned(),
            format!("{{ torus = {side} }}"),
            format!("{{ sphere = {radius} }}"),
        ];
        let [hall, plane, torus, sphere] = domains.map(|domain| {
            let start =
                if domain == "'plane'" { format!("start = {square}") } else { String::new() };
            let model = format!("preset = 'paper', alignment = 1, dt = 0.5, speed_rule = '{rule}'");
            let scenario = scenario(
                &format!(
                    "domain = {domain}\nmodel = {{ {model} }}\n[[group]]\ncount = {count}\n{start}"
                ),
                &[],
            );
            move || step_cost(2, &scenario, if count < 1000 { 1000 } else { 100 })
        });
        let [hall, plane, torus, sphere] = medians(5, [&hall, &plane, &torus, &sphere]);
        println!(
            "| {count}, `{rule}` | {hall:.2} µs | {:.2} | {:.2} | {:.2} |",
            plane / hall,
            torus / hall,
            sphere / hall
        );
    }
}

/// The hall's area and crowd on 20 levels, with a stair that turns from each to the next.
fn tower() -> String {
    let floor = "POLYGON((0 0,25 0,25 20,0 20,0 0))";
    let flight = "POLYGON((0 7,5 7,5 9,2 9,2 9.4,5 9.4,5 11.4,0 11.4,0 7))";
    let mut text = evacuation("", 10_000, [24.0, 25.0, 5.0, 15.0]).replace("domain = ''", "");
    for level in 0..20 {
        text += &format!("\n[[level]]\ndomain = '{floor}'\nheight = {}", 3 * level);
    }
    for level in 1..20 {
        let ends = format!(
            "['LINESTRING(5 7,5 9) @ {}', 'LINESTRING(5 9.4,5 11.4) @ {level}']",
            level - 1
        );
        text += &format!("\n[[stair]]\ndomain = '{flight}'\nends = {ends}");
    }
    text
}

pub fn levels_beside_one_floor() {
    table_header(&["Threads", "One floor", "20 levels", "Ratio (target 1.5)"]);
    let [hall, tower] = [evacuation(HALL, 10_000, HALL_EXIT), tower()].map(|it| scenario(&it, &[]));
    for threads in [1, 2] {
        let [flat, stacked] = medians(
            3,
            [&|| step_cost(threads, &hall, STEPS), &|| step_cost(threads, &tower, STEPS)],
        );
        println!("| {threads} | {flat:.2} µs | {stacked:.2} µs | {:.2} |", stacked / flat);
    }
}

pub fn step_in_a_hall(count: usize, steps: u64) {
    let side = (count as f64).sqrt();
    let hall = format!("POLYGON((0 0,{side} 0,{side} {side},0 {side}))");
    step_cost(2, &scenario(&evacuation(&hall, count, [side - 1.0, side, 0.0, 1.0]), &[]), steps);
}

/// The seconds that `ddn run` takes from start to end.
fn whole_run(text: &str, steps: u64, every: u64) -> f64 {
    let folder = tempfile::tempdir().expect("there is room for files");
    std::fs::write(
        folder.path().join("scene.toml"),
        format!("steps = {steps}\noutput.every = {every}\n{text}"),
    )
    .expect("files can be written");
    crate::files::whole_command(folder.path(), &["run", "scene.toml", "-o", "out"])
}

pub fn other_costs() {
    table_header(&["What", "Measured", "Target"]);
    let mebibytes =
        |count, steps| peak_bytes(&["memory-of-crowd", count, steps]) / f64::from(1 << 20);
    println!(
        "| Peak memory, 1,000,000 agents, 20 steps | {:.0} MiB | 1024 |",
        mebibytes("1000000", "20")
    );
    println!(
        "| Peak memory, 10,000 agents, 300 and 3,000 steps | {:.1}, {:.1} MiB | no growth |",
        mebibytes("10000", "300"),
        mebibytes("10000", "3000")
    );

    let streets = evacuation(&plan_path("streets"), 10_000, STREETS_EXIT);
    let (crowd, nobody) = (scenario(&streets, &[]), scenario(&streets, &["group.count=0"]));
    let [routes, step] =
        medians(3, [&|| seconds(|| start(&nobody)), &|| step_cost(2, &crowd, 100) * 1e-2]);
    println!(
        "| Preparing routes in streets | {:.0} ms: {:.0} steps of 10,000 agents | 100 steps |",
        1e3 * routes,
        routes / step
    );
}

/// The time of the README's first command, over that of its steps when nothing runs beside them.
fn first_command_over_stepping() -> f64 {
    let folder = tempfile::tempdir().expect("there is room for files");
    let school = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/school.toml");
    let whole = crate::files::whole_command(folder.path(), &["run", school, "-o", "whole"]);
    crate::files::whole_command(
        folder.path(),
        &["run", school, "-o", "out", "--set", "output.every=0"],
    );
    let summary =
        std::fs::read(folder.path().join("out/summary.json")).expect("the run is complete");
    let summary: serde_json::Value = serde_json::from_slice(&summary).expect("it is JSON");
    whole / summary["step_seconds"].as_f64().expect("it times its steps")
}

pub fn recording() {
    table_header(&["Run", "Measured", "Target"]);
    let [school] = medians(9, [&first_command_over_stepping]);
    println!("| The school, over its stepping | {school:.1} | 2.5 |");
    let scenes = [
        ("hall, 10,000 agents, 600 steps", evacuation(HALL, 10_000, HALL_EXIT), 600, 1.5),
        (
            "campus-building, 1,000 agents, 4,000 steps",
            evacuation(&plan_path("campus-building"), 1000, CAMPUS_EXIT),
            4000,
            1.3,
        ),
    ];
    for (name, text, steps, target) in scenes {
        let [silent, recorded] =
            medians(5, [&|| whole_run(&text, steps, 0), &|| whole_run(&text, steps, 1)]);
        println!("| {name}, over no recording | {:.2} | {target} |", recorded / silent);
    }
}
