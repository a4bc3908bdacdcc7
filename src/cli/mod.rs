//! The command line: one file a command.

mod cells;
mod check;
mod coteries;
mod distance_map;
mod distances;
pub mod experiment;
mod files;
mod interpolate;
mod interrupt;
mod isovists;
mod network;
mod new;
mod observe;
mod open;
mod outlasting;
mod probe;
mod probes;
mod reading;
mod run;
mod sites;
mod study;
mod sweep;
mod voronoi;
mod walking;
mod walking_cells;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use crate::io::{Error, ErrorKind, Plan, output};
use reading::Reading;

pub use cells::CellKind;
pub use network::graph_kind;

/// The directed Delaunay network of points among walls, and crowds that move on it.
#[derive(Parser)]
#[command(name = "ddn", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    threads: Threads,
}

#[derive(Subcommand)]
enum Command {
    Open(open::Arguments),
    New(new::Arguments),
    Network(network::Arguments),
    Coteries(coteries::Arguments),
    Cells(cells::Arguments),
    Distances(distances::Arguments),
    DistanceMap(distance_map::Arguments),
    Interpolate(interpolate::Arguments),
    Isovists(isovists::Arguments),
    Probe(probe::Arguments),
    Run(run::Arguments),
    Study(study::Arguments),
    Sweep(sweep::Arguments),
    Observe(observe::Arguments),
    Check(check::Arguments),
    Voronoi(voronoi::Arguments),
}

pub fn main() -> ExitCode {
    let Arguments { command, threads } = Arguments::parse();
    threads.run(|| match command {
        Command::Open(arguments) => open::run(&arguments),
        Command::New(arguments) => new::run(&arguments),
        Command::Network(arguments) => network::run(&arguments),
        Command::Coteries(arguments) => coteries::run(&arguments),
        Command::Cells(arguments) => cells::run(&arguments),
        Command::Distances(arguments) => distances::run(&arguments),
        Command::DistanceMap(arguments) => distance_map::run(&arguments),
        Command::Interpolate(arguments) => interpolate::run(&arguments),
        Command::Isovists(arguments) => isovists::run(&arguments),
        Command::Probe(arguments) => probe::run(&arguments),
        Command::Run(arguments) => run::run(&arguments),
        Command::Study(arguments) => study::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments),
        Command::Observe(arguments) => observe::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Voronoi(arguments) => voronoi::run(&arguments),
    })
}

#[derive(Args)]
pub struct Threads {
    /// How many threads to use; the results do not depend on it [default: one a core]
    #[arg(long, global = true, value_name = "N", display_order = 100, value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

impl Threads {
    /// Runs a command on this many threads, and turns its error into a message and a status.
    pub fn run(&self, command: impl FnOnce() -> Result<(), Error> + Send) -> ExitCode {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads.map_or(0, usize::from))
            .build();
        let pool = pool.map_err(|error| {
            Error::new(format!("cannot start threads: {error}; ask for fewer with --threads"))
        });
        match pool.and_then(|pool| pool.install(command)) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) if is_broken_pipe(&error) => ExitCode::SUCCESS,
            Err(error) => {
                tell(format_args!("error: {error}"));
                ExitCode::from(match error.kind() {
                    ErrorKind::BadInput => 2,
                    ErrorKind::System(io::ErrorKind::Interrupted) => interrupt::STATUS,
                    ErrorKind::System(_) => 1,
                })
            }
        }
    }
}

/// Whoever was reading has had enough.
fn is_broken_pipe(error: &Error) -> bool {
    error.kind() == ErrorKind::System(io::ErrorKind::BrokenPipe)
}

/// A line on standard error, which may be closed.
pub fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn tell_notes(notes: &[String]) {
    notes.iter().for_each(|note| tell(format_args!("note: {note}")));
}

fn tell_warnings(path: &Path, warnings: &[String]) {
    warnings
        .iter()
        .for_each(|warning| tell(format_args!("warning: {}: {warning}", path.display())));
}

/// What was guessed, left out or found odd in a plan.
fn tell_findings(path: &Path, plan: &Plan) {
    tell_notes(plan.notes());
    tell_warnings(path, plan.warnings());
}

/// Writes to the file, or else to standard output.
pub fn write_to(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    if let Some(path) = path.filter(|&path| path != Path::new("-")) {
        return output::write_whole(path, write);
    }
    let mut stdout = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut stdout)
        .and_then(|()| stdout.flush())
        .map_err(|error| Error::writing(Path::new("standard output"), &error))
}

/// What `make` gives for each number below `count`: in order, in parallel, and not all in memory.
fn in_batches<T: Send>(count: usize, make: impl Fn(usize) -> T + Sync) -> impl Iterator<Item = T> {
    const BATCH: usize = 4096;
    (0..count).step_by(BATCH).flat_map(move |start| {
        Vec::from_par_iter((start..count.min(start + BATCH)).into_par_iter().map(&make))
    })
}

/// A bar on standard error, shown only on a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:32} {percent:>3}% {msg} [{elapsed}]");
    ProgressBar::new(length).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
