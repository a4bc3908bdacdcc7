//! VTP on the sphere: figures 5 and 7 of Tisdell's thesis.

#[path = "common/closed_spaces.rs"]
mod closed_spaces;
#[path = "common/effort.rs"]
mod effort;
#[path = "common/regimes.rs"]
mod regimes;
#[path = "common/velocities.rs"]
mod velocities;

use std::process::ExitCode;

const ABOUT: &str = "Run the regimes of 300 agents on the sphere, and map its phase plane";

fn main() -> ExitCode {
    let space = closed_spaces::ClosedSpace {
        without_targets: &examples!("sphere": "gaseous", "clustering", "flow", "jamiton", "solid", "drift"),
        with_targets: &examples!("sphere": "pinwheel", "ring", "breathing-ring", "rolling", "anti-rolling", "one-vortex", "three-mills"),
        spacing: (4.0 * std::f64::consts::PI / 300.0).sqrt(),
        scatter_step: 400,
        picture_size: (540, 320),
    };
    effort::main("sphere", ABOUT, &closed_spaces::PARTS, |effort, folder| {
        space.show(effort, folder)
    })
}
