use std::path::PathBuf;

use super::{Reading, progress_bar, tell};
use crate::io::{Error, ScenarioFile};
use crate::run::Run;

/// Simulate a scenario, and write a run folder
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The scenario, a TOML file
    scenario: PathBuf,
    /// The run folder
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Override a key of the scenario: model.falloff=0.7, group.0.count=50
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Replace an earlier run in the folder
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let overrides: Vec<&str> = arguments.set.iter().map(String::as_str).collect();
    let file =
        ScenarioFile::read_with(&arguments.scenario, &overrides, &arguments.reading.options())?;
    let mut run = Run::start(&file, &arguments.output, arguments.force)?;
    let (bar, most_steps) = (progress_bar(1000), file.scenario().max_steps());
    let is_evacuation = file.scenario().groups.iter().all(|group| group.source.is_none());
    while !run.simulation().is_finished() {
        run.step()?;
        let simulation = run.simulation();
        if !bar.is_hidden() {
            // The run ends when time is up or all have left, whichever is nearer.
            let left = if is_evacuation {
                simulation.exited() as f64 / simulation.entered() as f64
            } else {
                0.0
            };
            bar.set_position(
                (1000.0 * left.max(simulation.steps() as f64 / most_steps as f64)) as u64,
            );
            bar.set_message(format!(
                "time {:.1}, {} inside",
                simulation.time(),
                simulation.agents().len()
            ));
        }
    }
    bar.finish_and_clear();
    let summary = run.finish()?;
    tell(format_args!(
        "{} of {} agents left by time {} ({} steps), {} remain. See {}",
        summary.exited,
        summary.agents,
        summary.time,
        summary.steps,
        summary.remaining,
        arguments.output.display()
    ));
    Ok(())
}
