//! One target in the plane: figures 3 and 4 of the VTP article.

#[path = "common/regimes.rs"]
mod regimes;

use std::process::ExitCode;

use clap::Parser;
use ddn::cli::experiment::Experiment;

/// Run the regimes of 700 agents about one target in the plane
#[derive(Parser)]
#[command(name = "plane", version)]
struct Arguments {
    #[command(flatten)]
    effort: regimes::Effort,
    #[command(flatten)]
    experiment: Experiment,
}

fn main() -> ExitCode {
    let Arguments { effort, experiment } = Arguments::parse();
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
    experiment.run("plane", &effort, |folder| {
        gallery.show(&effort, folder)?;
        breathing.show(&effort, folder)
    })
}
