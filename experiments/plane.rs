//! One target in the plane: figures 3 and 4 of the VTP article.

#[path = "common/regimes.rs"]
mod regimes;

use std::process::ExitCode;

const ABOUT: &str = "Run the regimes of 700 agents about one target in the plane";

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
    regimes::main("plane", ABOUT, |effort, folder| {
        gallery.show(effort, folder)?;
        breathing.show(effort, folder)
    })
}
