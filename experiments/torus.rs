//! VTP on the torus: figures 3, 4 and 6 of Tisdell's thesis.

#[path = "common/closed_spaces.rs"]
mod closed_spaces;
#[path = "common/regimes.rs"]
mod regimes;

use std::process::ExitCode;

use clap::Parser;
use ddn::cli::experiment::Experiment;

/// Run the regimes of 300 agents on the torus, and map its phase plane
#[derive(Parser)]
#[command(name = "torus", version)]
struct Arguments {
    #[command(flatten)]
    effort: regimes::Effort,
    #[command(flatten)]
    experiment: Experiment,
}

fn main() -> ExitCode {
    let Arguments { effort, experiment } = Arguments::parse();
    let space = closed_spaces::ClosedSpace {
        without_targets: &examples!("torus": "gaseous", "clustering", "flow", "jamiton", "solid", "drift"),
        with_targets: &examples!("torus": "pinwheel", "ring", "breathing-ring", "cog", "anti-cog", "three-mills"),
        spacing: 10.0 / 300_f64.sqrt(),
        picture_size: (420, 410),
    };
    experiment.run("torus", &effort, |folder| space.show(&effort, folder))
}
