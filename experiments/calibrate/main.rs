//! The pedestrian preset beside measurements of real crowds.

mod comparison;
mod figure;
mod fit;
mod hermes;
mod loss;
mod peer;
mod reenactment;
mod response;
mod scenes;
mod targets;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use comparison::Recorded;
use ddn::cli::experiment::{Experiment, Folder};
use ddn::io::Error;
use loss::Evidence;
use scenes::{Recording, Trial};
use targets::Effort;

/// Compare the pedestrian preset with measured flows, speeds and recorded crowds, or fit it anew
#[derive(Parser)]
#[command(name = "calibrate", version)]
struct Arguments {
    /// Run 040_c_56_h-.txt of the Pedestrian Dynamics Data Archive, with its plan beside it as .wkt
    #[arg(long, value_name = "FILE")]
    recording: Option<PathBuf>,
    /// A folder of HERMES runs to re-enact, with names like uo-180-180-070.txt
    #[arg(long, value_name = "DIR")]
    experiments: Option<PathBuf>,
    /// Also re-enact them in JuPedSim, with this Python
    #[arg(long, value_name = "PYTHON", requires = "experiments")]
    jupedsim: Option<PathBuf>,
    /// Runs of each scene
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u64).range(1..1000))]
    seeds: u64,
    /// Change the preset: model.walker.time_gap=0.7
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// First search for better parameters, in this many rounds of 80 trials
    #[arg(long, value_name = "N", default_value_t = 0)]
    fit: usize,
    #[command(flatten)]
    experiment: Experiment,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let Arguments { recording, experiments, jupedsim, seeds, set, fit, experiment } = &arguments;
    experiment.run("calibrate", &(recording, experiments, jupedsim, seeds, set, fit), |folder| {
        calibrate(&arguments, folder)
    })
}

fn calibrate(arguments: &Arguments, folder: &Folder) -> Result<(), Error> {
    let recording = arguments.recording.as_deref().map(Recording::read).transpose()?;
    let runs = arguments.experiments.as_deref().map_or(Ok(Vec::new()), Recorded::read_all)?;
    let (mut settings, seeds) = (arguments.set.clone(), 1..arguments.seeds + 1);
    if arguments.fit > 0 {
        let runs = runs.iter().filter(|run| !run.is_held_out).collect();
        let evidence = Evidence { recording: recording.as_ref(), runs };
        settings = fit::fit(arguments.fit, &settings, &evidence)?;
        folder.write("fitted.toml", &(settings.join("\n") + "\n"))?;
    }
    let rows = targets::compare(&settings, seeds.clone(), recording.as_ref(), Effort::Report)?;
    folder.report("calibration.csv", &targets::table(&rows))?;

    let (runs, mut comparisons) = (Vec::from_iter(&runs), Vec::new());
    for seed in seeds.clone() {
        let trial = Trial { settings: &settings, seed };
        comparisons.extend(comparison::compare(&runs, ("ddn", seed), |run| trial.reenact(run))?);
    }
    if let Some(python) = &arguments.jupedsim {
        for seed in seeds {
            comparisons.extend(comparison::compare(&runs, ("jupedsim", seed), |run| {
                peer::reenact(python, run, seed)
            })?);
        }
    }
    if !runs.is_empty() {
        folder.write("runs.csv", &comparison::table(&comparisons))?;
        folder.report("errors.csv", &comparison::summary(&comparisons))?;
    }
    folder
        .save("calibration.png", &figure::draw(&rows, recording.as_ref(), &comparisons, &settings)?)
}
