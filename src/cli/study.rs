use std::path::PathBuf;

use super::{Reading, interrupt, progress_bar, tell, tell_notes};
use crate::io::Error;
use crate::run::AnyScenario;
use crate::study::{Store, Study};

/// Repeat scenarios over seeds, and write report.html and study.json
///
/// Several scenarios are set side by side, each against the first. The same command goes on where it
/// was stopped, also with more runs or a further scenario.
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The scenarios, TOML files
    #[arg(required = true)]
    scenarios: Vec<PathBuf>,
    /// The folder for the results
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// How many runs of each, with the seeds from its own on
    #[arg(long, value_name = "N", default_value_t = 50)]
    runs: usize,
    /// Override a key of every scenario: model.speed=1.2, group.0.count=50
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Start over, and replace the results in the folder
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let overrides: Vec<&str> = arguments.set.iter().map(String::as_str).collect();
    let scenarios = arguments.scenarios.iter().map(|path| {
        Ok((
            Some(path.as_path()),
            AnyScenario::read(path, &overrides, &arguments.reading.options())?,
        ))
    });
    let study = Study::new(&scenarios.collect::<Result<Vec<_>, Error>>()?, arguments.runs)?;
    tell_notes(&Vec::from_iter(study.remarks()));
    let store = Store::open(&study, &arguments.output, arguments.force)?;
    let missing = store.missing(&study)?;
    let bar = progress_bar(missing.len() as u64);
    study.run(&missing, interrupt::flag(), |run, outcome| {
        store.add(&study, run, outcome).map(|()| bar.inc(1))
    })?;
    bar.finish_and_clear();
    let progress = store.finish(&study)?;
    progress.warnings.iter().for_each(|warning| tell(format_args!("warning: {warning}")));
    progress.sentences.iter().for_each(tell);
    let (now, report) = (bar.position() as usize, arguments.output.join("report.html"));
    let done = study.len() - missing.len() + now;
    tell(format_args!(
        "{done} of {} runs are done, {now} of them now. See {}",
        study.len(),
        report.display()
    ));
    interrupt::check("go on with the same command")
}
