//! Whether a pillar before a door lets more people through it.

use ddn::cli::experiment::{Folder, refusal};
use ddn::io::{Error, ScenarioFile};
use ddn::render::{Color, Figure, Panel};
use ddn::sweep::side_by_side;
use ddn::vtp::{Scenario, Simulation, Space};
use ddn::{Domain, Point, Polygon};

use crate::{circle, estimate};

/// Its door is 1 m wide, and begins at the origin.
const SCENARIO: &str = include_str!("../../examples/bottleneck.toml");
const RADIUS: f64 = 0.4;
/// In metres, from the door's wall to the pillar's side.
const GAPS: [f64; 2] = [0.5, 2.5];

pub fn measure(seeds: &[u64], gaps: u32, folder: &Folder) -> Result<(), Error> {
    let bare = ScenarioFile::parse(SCENARIO, "", &[])?.scenario().clone();
    let flow_in = |scenario: &Scenario| {
        side_by_side(seeds, |&seed| flow(scenario.clone(), seed)).map(|flows| estimate(&flows))
    };
    let [without, error] = flow_in(&bare)?;
    let mut table = format!("gap,aside,flow,standard_error\n,,{without:.3},{error:.3}\n");
    let mut chart =
        Panel::chart("Flow through a door of 1 m", "gap to the pillar, m", "people a second");
    chart.series("no pillar", GAPS.map(|gap| [gap, without]), Color::MUTED);
    for (index, aside) in [0.0, 0.5, 1.0].into_iter().enumerate() {
        let mut curve = Vec::new();
        for step in 0..gaps {
            let gap = GAPS[0] + (GAPS[1] - GAPS[0]) * f64::from(step) / f64::from(gaps - 1);
            let [mean, error] = flow_in(&with_pillar(&bare, Point::new(-gap - RADIUS, aside))?)?;
            table += &format!("{gap:.2},{aside},{mean:.3},{error:.3}\n");
            chart.line([[gap, mean - error], [gap, mean + error]], Color::of_class(index), 1.0);
            curve.push([gap, mean]);
        }
        chart.series(&format!("{aside} m aside"), curve, Color::of_class(index));
    }
    folder.report("pillar.csv", &table)?;
    folder.save("pillar.png", &Figure::single(chart))
}

fn with_pillar(bare: &Scenario, center: Point) -> Result<Scenario, Error> {
    let room = Polygon::rectangle([-8.0, -4.0], [0.0, 4.0]).with_hole(circle(center, RADIUS, 16));
    let plan = ddn::Shape::from(room)
        .with_polygon(Polygon::rectangle([0.0, -0.5], [0.4, 0.5]))
        .with_polygon(Polygon::rectangle([0.4, -4.0], [4.0, 4.0]));
    let mut scenario = bare.clone();
    scenario.space = Space::Walled(Domain::new(&plan).map_err(refusal)?);
    Ok(scenario)
}

/// In people a second, from the first who passes the door to the last.
fn flow(mut scenario: Scenario, seed: u64) -> Result<f64, Error> {
    scenario.seed = seed;
    let (mut simulation, mut times) = (Simulation::new(&scenario).map_err(refusal)?, Vec::new());
    while !simulation.is_finished() {
        simulation.step();
        times.extend(simulation.crossings().iter().map(|_| simulation.time()));
    }
    if !simulation.agents().is_empty() {
        return Err(refusal(format!("with seed {seed}, some people never got past the pillar")));
    }
    Ok((times.len() - 1) as f64 / (times[times.len() - 1] - times[0]))
}
