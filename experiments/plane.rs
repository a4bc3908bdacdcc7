//! One target in the plane: figures 3 and 4 of the VTP article, and its section 3.2.

#[path = "common/effort.rs"]
mod effort;
#[path = "common/regimes.rs"]
mod regimes;

use std::process::ExitCode;

use ddn::cli::experiment::{Folder, refusal};
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};
use ddn::sweep::side_by_side;
use ddn::vtp::Simulation;
use effort::Effort;

const ABOUT: &str = "Run the regimes of 700 agents about one target in the plane";
const RING: &str = include_str!("../examples/plane/ring.toml");
const BREATHING: &str = include_str!("../examples/plane/breathing.toml");
/// In steps: how long a ring has to form, how long ν then rises, and how long it stays up.
const RAISING: [u32; 3] = [500, 3000, 2000];
/// The steps in which the first fall towards the target is over.
const FIRST_FALL: u32 = 200;

fn main() -> ExitCode {
    let gallery = regimes::Gallery {
        name: "regimes",
        regimes: &examples!("plane": "disc", "pinwheel", "ring", "orbit"),
        observables: &["angular_momentum", "polarization", "median_radius", "inner_radius"],
        tail: 0.25,
        columns: 4,
        picture_size: (400, 400),
    };
    let breathing = regimes::Gallery {
        name: "breathing",
        regimes: &examples!("plane": "breathing"),
        observables: &["median_radius", "pressure", "angular_momentum"],
        tail: 2.0 / 3.0,
        ..gallery
    };
    effort::main("plane", ABOUT, &["regimes", "breathing", "rings", "spike"], |effort, folder| {
        gallery.show(effort, folder)?;
        breathing.show(effort, folder)?;
        if effort.wants("rings") {
            large_rings(effort, folder)?;
        }
        if effort.wants("spike") { first_spike(effort, folder) } else { Ok(()) }
    })
}

/// Each ν from 16 to 88 once from the start, and once reached slowly from the ring's own.
fn large_rings(effort: &Effort, folder: &Folder) -> Result<(), Error> {
    let seeds = if effort.full { 5 } else { 1 };
    let count = effort.grid(4, 4);
    let tops = (0..count).map(|step| 16 + 72 * step / (count - 1));
    let cases =
        ["raised", "fixed"].into_iter().flat_map(|way| tops.clone().map(move |top| (way, top)));
    let runs = Vec::from_iter(cases.flat_map(|case| (1..=seeds).map(move |seed| (case, seed))));
    let outcomes = side_by_side(&runs, |&((way, top), seed)| {
        let mut simulation = regimes::start(RING, seed, &[])?;
        let first =
            if way == "raised" { simulation.scenario().model.alignment } else { top.into() };
        raise_alignment(&mut simulation, [first, top.into()])?;
        let frame = simulation.observe();
        let [momentum, radius, hole] =
            [frame.angular_momentum, frame.median_radius, frame.inner_radius]
                .map(|value| value.unwrap_or(f64::NAN));
        let row = format!("{way},{top},{seed},{momentum:.3},{radius:.2},{hole:.2}\n");
        Ok((row, (seed == 1).then(|| Panel::crowd(&format!("ν = {top}, {way}"), &simulation, &[]))))
    })?;
    let (rows, pictures): (String, Vec<_>) = outcomes.into_iter().unzip();
    let header = "way,alignment,seed,angular_momentum,median_radius,inner_radius";
    folder.report("rings.csv", &format!("{header}\n{rows}"))?;
    folder.save(
        "rings.png",
        &Figure::grid(pictures.into_iter().flatten().collect(), count as usize, (400, 400)),
    )
}

fn raise_alignment(simulation: &mut Simulation, [first, last]: [f64; 2]) -> Result<(), Error> {
    let [forming, rising, staying] = RAISING;
    let mut model = simulation.scenario().model.clone();
    for step in 0..forming + rising + staying {
        let share = f64::from(step.saturating_sub(forming).min(rising)) / f64::from(rising);
        model.alignment = first + share * (last - first);
        simulation.set_model(None, model.clone()).map_err(refusal)?;
        simulation.step();
    }
    Ok(())
}

/// The greatest pressure as the swarm first falls on its target, by the area in which it starts.
fn first_spike(effort: &Effort, folder: &Folder) -> Result<(), Error> {
    let seeds = Vec::from_iter(1..=if effort.full { 100 } else { 10 });
    let mut table = String::from("start_area_of_each,least,median,most\n");
    let mut chart = Panel::chart("The first spike, with seed 1", "time", "pressure");
    // As in the article's text, and as in the authors' code.
    for (index, area) in [0.5_f64, 0.863].into_iter().enumerate() {
        let half = (700.0 * area).sqrt() / 2.0;
        let square = format!(
            "group.start=POLYGON((-{half} -{half}, {half} -{half}, {half} {half}, -{half} {half}))"
        );
        let runs = side_by_side(&seeds, |&seed| {
            let mut simulation = regimes::start(BREATHING, seed, &[&square])?;
            let pressures = (0..FIRST_FALL).map(|_| {
                simulation.step();
                [simulation.time(), simulation.observe().pressure.unwrap_or(f64::NAN)]
            });
            Ok(Vec::from_iter(pressures))
        })?;
        let mut peaks =
            Vec::from_iter(runs.iter().map(|run| run.iter().map(|it| it[1]).fold(0.0, f64::max)));
        peaks.sort_by(f64::total_cmp);
        let [least, median, most] = [0, peaks.len() / 2, peaks.len() - 1].map(|rank| peaks[rank]);
        table += &format!("{area},{least:.1},{median:.1},{most:.1}\n");
        chart.series(&format!("area {area} n"), runs[0].iter().copied(), Color::of_class(index));
    }
    folder.report("spike.csv", &table)?;
    folder.save("spike.png", &Figure::single(chart))
}
