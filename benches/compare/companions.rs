use ddn::companions::flocking::{Pairs, Vector};
use ddn::run::AnyScenario;

use crate::{medians, on_threads, seconds, table_header};

/// Seconds a step on one thread.
fn step_cost(scenario: &str, steps: u32) -> f64 {
    let mut companion = AnyScenario::companion(scenario, &[]).expect("the scenario is valid");
    on_threads(1, || seconds(|| (0..steps).for_each(|_| companion.step()))) / f64::from(steps)
}

pub fn costs() {
    table_header(&["What", "Measured"]);
    let each_cell = [50, 100, 200, 400].map(|side| {
        let scenario = format!(
            "system = 'measures'\ndomain = 'POLYGON((0 0,{side} 0,{side} {side},0 {side}))'
            model = {{ cell = 1, dt = 0.1, repulsion = 0.01, repulsion_radius = 5 }}\ngroup.direction = [1, 0]"
        );
        1e9 * medians(3, [&|| step_cost(&scenario, 800_000 / (side * side))])[0] / f64::from(side * side)
    });
    println!(
        "| Densities, ns a cell and step, at 2,500, 10,000, 40,000 and 160,000 cells | {each_cell:.0?} |"
    );

    let flock = |count: u32| format!("system = 'flocking'\nstart.count = {count}");
    let each_agent = [200, 1000, 10_000, 100_000].map(|count| {
        1e9 * step_cost(&flock(count), (4_000_000 / count).max(200)) / f64::from(count)
    });
    println!(
        "| Flocking, ns an agent and step, at 200, 1,000, 10,000 and 100,000 agents | {each_agent:.0?} |"
    );

    let rows = AnyScenario::companion(&flock(200), &[]).expect("the scenario is valid").rows();
    let positions = Vec::from_iter(rows.iter().map(|row| Vector::new(row[1], row[2], row[3])));
    let all_pairs = || {
        let (pairs, mut forces) = (Pairs::new(50.0, 10.0), vec![Vector::zeros(); 200]);
        seconds(|| {
            (0..2000).for_each(|_| {
                pairs.add_forces_of_all_pairs(&positions, std::hint::black_box(&mut forces))
            })
        }) / 1000.0
    };
    let [listed, all] = medians(5, [&|| step_cost(&flock(200), 5000), &all_pairs]);
    println!(
        "| A whole step of 200 agents is faster than its two forces by all pairs (target 5) | {:.1} |",
        all / listed
    );
}
