//! VTP on the torus: figures 3, 4 and 6 of Tisdell's thesis.

#[path = "common/closed_spaces.rs"]
mod closed_spaces;
#[path = "common/effort.rs"]
mod effort;
#[path = "common/mills.rs"]
mod mills;
#[path = "common/regimes.rs"]
mod regimes;
#[path = "common/velocities.rs"]
mod velocities;

use std::process::ExitCode;

use ddn::cli::experiment::Folder;
use ddn::io::Error;
use ddn::render::Figure;
use ddn::sweep::side_by_side;
use effort::Effort;

const ABOUT: &str = "Run the regimes of 300 agents on the torus, and map its phase plane";

fn main() -> ExitCode {
    let space = closed_spaces::ClosedSpace {
        without_targets: &examples!("torus": "gaseous", "clustering", "flow", "jamiton", "solid", "drift"),
        with_targets: &examples!("torus": "pinwheel", "ring", "breathing-ring", "cog", "anti-cog", "three-mills", "jamming-mills"),
        spacing: 10.0 / 300_f64.sqrt(),
        scatter_step: 200,
        picture_size: (420, 410),
    };
    let parts = [&closed_spaces::PARTS[..], &["jams"]].concat();
    effort::main("torus", ABOUT, &parts, |effort, folder| {
        space.show(effort, folder)?;
        if effort.wants("jams") { jams(effort, folder) } else { Ok(()) }
    })
}

/// How often three mills collapse, at the thesis's distance from each other and at a shorter one.
fn jams(effort: &Effort, folder: &Folder) -> Result<(), Error> {
    let (mut table, mut charts) = (String::from("regime,seed,collapses\n"), Vec::new());
    for (name, text) in examples!("torus": "three-mills", "jamming-mills") {
        let seeds = Vec::from_iter(1..=regimes::seed_count(effort));
        let runs = side_by_side(&seeds, |&seed| {
            let mut simulation = regimes::start(text, seed, &["steps=3000", "output.every=10"])?;
            Ok(regimes::run(name, &mut simulation).0)
        })?;
        for (seed, series) in seeds.iter().zip(&runs) {
            let momenta = series.curve("angular_momentum").map(|[_, momentum]| momentum);
            table += &format!("{name},{seed},{}\n", mills::collapses(momenta));
        }
        charts.push(runs[0].chart(name, &["angular_momentum", "absolute_angular_momentum"]));
        charts.push(runs[0].chart(name, &["energy"]));
    }
    folder.report("jams.csv", &table)?;
    folder.save("jams.png", &Figure::grid(charts, 2, (620, 250)))
}
