//! How many who do not know the way out are led there by those who do.

use ddn::cli::experiment::Folder;
use ddn::io::{Error, ScenarioFile};
use ddn::render::{Color, Figure, Panel};
use ddn::sweep::side_by_side;

use crate::estimate;

const SCENARIO: &str = include_str!("../../examples/proposals/informed.toml");
const CROWD: u32 = 200;

/// From none informed to half of the crowd, in `shares` even steps.
pub fn measure(seeds: &[u64], shares: u32, folder: &Folder) -> Result<(), Error> {
    let mut table = String::from("alignment,informed_share,uninformed_out_share,standard_error\n");
    let mut chart = Panel::chart("Share of the uninformed who get out", "share informed", "");
    for (index, alignment) in [0.0, 0.5, 1.0, 2.0, 4.0].into_iter().enumerate() {
        let mut curve = Vec::new();
        for informed in (0..shares).map(|step| step * CROWD / 2 / (shares - 1)) {
            let runs = side_by_side(seeds, |&seed| share_out(alignment, informed, seed))?;
            let (share, [mean, error]) = (f64::from(informed) / f64::from(CROWD), estimate(&runs));
            table += &format!("{alignment},{share},{mean:.3},{error:.3}\n");
            curve.push([share, mean]);
        }
        chart.series(&format!("ν = {alignment}"), curve, Color::of_class(index));
    }
    folder.report("informed.csv", &table)?;
    folder.save("informed.png", &Figure::single(chart))
}

fn share_out(alignment: f64, informed: u32, seed: u64) -> Result<f64, Error> {
    let settings = [
        format!("seed={seed}"),
        format!("model.alignment={alignment}"),
        format!("group.0.count={informed}"),
        format!("group.1.count={}", CROWD - informed),
    ];
    let file = ScenarioFile::parse(SCENARIO, "", &settings.each_ref().map(String::as_str))?;
    let mut simulation = file.start()?;
    while !simulation.is_finished() {
        simulation.step();
    }
    let inside = simulation.agents().iter().filter(|agent| agent.group() == 1).count();
    Ok(1.0 - inside as f64 / f64::from(CROWD - informed))
}
