use std::path::{Path, PathBuf};

use super::{Reading, interrupt, progress_bar, tell, tell_notes};
use crate::io::Error;
use crate::sweep::{Results, Shard, Store, Sweep};

/// Run a scenario over a grid of values and seeds, and write results.csv
///
/// The same command goes on where it was stopped.
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The sweep, a TOML file
    sweep: PathBuf,
    /// The folder for the results
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// Do only one of N shares of the runs. Shards may use the same folder
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    /// First take over the runs in these shards' folders
    #[arg(long, value_name = "DIR", num_args = 1..)]
    merge: Vec<PathBuf>,
    /// Start over, and replace the results in the folder
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let mut sweep = Sweep::read(&arguments.sweep, &arguments.reading.options())?;
    let earlier = arguments.merge.iter().chain((!arguments.force).then_some(&arguments.output));
    earlier.for_each(|folder| sweep.keep_to_format_of(folder));
    tell_notes(&sweep.notes);
    let shard = arguments.shard.unwrap_or(Shard::WHOLE);
    let store = Store::open(&sweep, &arguments.output, shard, arguments.force)?;
    arguments.merge.iter().try_for_each(|other| store.merge(&sweep, other))?;
    complete(&sweep, &store, &arguments.output).map(drop)
}

/// Does the runs that are missing, and says how it went.
pub(super) fn complete<'a>(
    sweep: &'a Sweep,
    store: &Store,
    folder: &Path,
) -> Result<Results<'a>, Error> {
    let missing = store.missing(sweep)?;
    let bar = progress_bar(missing.len() as u64);
    sweep.run(&missing, interrupt::flag(), |run, outcome| {
        store.add(run, outcome).map(|()| bar.inc(1))
    })?;
    bar.finish_and_clear();
    let results = store.finish(sweep)?;
    if let Some((run, problem)) = results.errors().next() {
        let count = results.errors().count();
        tell(format_args!("warning: {count} failed, and have an `error`. Run {run}: {problem}"));
    }
    let (done, path) = (results.outcomes.len(), folder.display());
    tell(format_args!(
        "{done} of {} runs are done, {} of them now. See {path}",
        sweep.len(),
        bar.position()
    ));
    interrupt::check("go on with the same command").map(|()| results)
}
