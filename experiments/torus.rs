//! VTP on the torus: figures 3, 4 and 6 of Tisdell's thesis.

#[path = "common/closed_spaces.rs"]
mod closed_spaces;
#[path = "common/regimes.rs"]
mod regimes;

use std::process::ExitCode;

const ABOUT: &str = "Run the regimes of 300 agents on the torus, and map its phase plane";

fn main() -> ExitCode {
    let space = closed_spaces::ClosedSpace {
        without_targets: &examples!("torus": "gaseous", "clustering", "flow", "jamiton", "solid", "drift"),
        with_targets: &examples!("torus": "pinwheel", "ring", "breathing-ring", "cog", "anti-cog", "three-mills"),
        spacing: 10.0 / 300_f64.sqrt(),
        picture_size: (420, 410),
    };
    regimes::main("torus", ABOUT, |effort, folder| space.show(effort, folder))
}
