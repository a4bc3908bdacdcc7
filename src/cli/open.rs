use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::{Reading, interrupt, tell, write_to};
use crate::draft::{Draft, Source, folder_of};
use crate::io::{Error, ReadOptions, output};
use crate::live::{Desk, Server, Session};

/// How soon Ctrl-C is heeded.
const PATIENCE: Duration = Duration::from_millis(100);

/// Edit a scenario on its plan and run it live, in the browser
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A scenario, ending in .toml; or a plan, as DXF, GeoJSON or WKT [default: the published regimes]
    file: Option<PathBuf>,
    /// For a plan, the scenario that saving creates [default: the plan's name with .toml]
    #[arg(short, long, value_name = "FILE", requires = "file")]
    output: Option<PathBuf>,
    /// The port on this machine [default: any that is free]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    port: Option<u16>,
    /// Only print the page's address
    #[arg(long)]
    no_browser: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let desk = arguments.file.as_deref().map(|file| desk_for(file, arguments)).transpose()?;
    let (mut session, server) = (Session::new(desk)?, Server::start(arguments.port)?);
    let is_interrupted = interrupt::flag();
    write_to(None, |out| writeln!(out, "{}", server.address()))?;
    if arguments.no_browser || open::that_detached(server.address()).is_err() {
        tell("Open that address in a browser on this machine.");
    }
    tell("Ctrl-C ends it.");
    let mut has_warned = false;
    loop {
        server.serve(PATIENCE, |request| session.answer(request));
        if !is_interrupted.load(Relaxed) {
            continue;
        }
        if !session.has_unsaved_edits() {
            return Ok(());
        }
        if !std::mem::replace(&mut has_warned, true) {
            tell(
                "There are unsaved edits. Save them on the page, or press Ctrl-C again to drop them.",
            );
        }
    }
}

fn desk_for(file: &Path, arguments: &Arguments) -> Result<Desk, Error> {
    let options = arguments.reading.options();
    if output::extension(file) == "toml" {
        if arguments.output.is_some() || options != ReadOptions::default() {
            let problem = "is a scenario, which is saved in place and says itself how its plan is read; \
                leave out -o and the options for reading";
            return Err(Error::new(problem).in_file(file));
        }
        return Desk::open(file);
    }
    let scenario = arguments.output.clone().unwrap_or_else(|| file.with_extension("toml"));
    if output::extension(&scenario) != "toml" {
        return Err(Error::new("is no name for a scenario; end it in .toml").in_file(&scenario));
    }
    if scenario.exists() {
        let problem =
            "exists already; open that in place of the plan, or choose another name with -o";
        return Err(Error::new(problem).in_file(&scenario));
    }
    let (source, folder) = (Source::new(file, options), folder_of(&scenario));
    let plan = match source.plan() {
        Ok(plan) => Some(plan),
        // Other layers may give a floor.
        Err(_) if source.has_layers() => None,
        Err(error) => return Err(error),
    };
    output::create_folder(folder)?;
    let drafted =
        plan.and_then(|it| Some(source.scenario(&it, &Draft::new(&it, None).ok()?, folder)));
    Ok(Desk::begin(&scenario, drafted.unwrap_or_else(|| source.bare_scenario(folder))))
}
