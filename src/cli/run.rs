use std::path::PathBuf;

use super::{Reading, interrupt, progress_bar, tell, tell_notes, tell_warnings};
use crate::io::Error;
use crate::run::{AnyScenario, Run};

/// Simulate a scenario, and write a run folder
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The scenario, a TOML file
    #[arg(required_unless_present = "resume")]
    scenario: Option<PathBuf>,
    /// The run folder
    #[arg(short, long, value_name = "DIR", required_unless_present = "resume")]
    output: Option<PathBuf>,
    /// Override a key of the scenario: model.speed=1.2, group.0.count=50
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Replace an earlier run in the folder
    #[arg(long)]
    force: bool,
    /// Go on with the run in this folder, from its last checkpoint
    #[arg(long, value_name = "DIR", conflicts_with_all = ["scenario", "output", "set", "force"])]
    resume: Option<PathBuf>,
    /// The wall time between checkpoints
    #[arg(long, value_name = "SECONDS", default_value_t = Run::CHECKPOINT_SECONDS)]
    #[arg(value_parser = |text: &str| super::experiment::number_in(text, 0.0.., "from 0"))]
    checkpoint_every: f64,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let folder = arguments.resume.clone().or(arguments.output.clone()).unwrap_or_default();
    let run = match &arguments.scenario {
        Some(path) => {
            let overrides: Vec<&str> = arguments.set.iter().map(String::as_str).collect();
            let scenario = AnyScenario::read(path, &overrides, &arguments.reading.options())?;
            tell_notes(&scenario.notes());
            tell_warnings(path, &scenario.warnings(true));
            Some(Run::start(&scenario, &folder, arguments.force)?)
        }
        None => Run::resume(&folder)?,
    };
    let Some(run) = run else {
        tell(format_args!("The run in {} is complete already", folder.display()));
        return Ok(());
    };
    let bar = progress_bar(1000);
    let report = run.complete(arguments.checkpoint_every, interrupt::flag(), |share, words| {
        bar.set_position((1000.0 * share) as u64);
        bar.set_message(words);
    });
    bar.finish_and_clear();
    let cure = || format!("go on with `ddn run --resume {}`", folder.display());
    let (sentence, warning) = report?.ok_or_else(|| Error::interrupted(&cure()))?;
    warning.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
    tell(format_args!("{sentence}. See {}", folder.display()));
    Ok(())
}
