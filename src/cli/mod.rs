//! The command line: one file a command.

mod cells;
mod check;
mod coteries;
pub mod experiment;
mod interrupt;
mod network;
mod observe;
mod run;
mod sites;
mod sweep;
mod voronoi;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use indicatif::{ProgressBar, ProgressStyle};

use crate::io::{Error, ErrorKind, ReadOptions, output};

pub use cells::CellKind;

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
    Network(network::Arguments),
    Coteries(coteries::Arguments),
    Cells(cells::Arguments),
    Run(run::Arguments),
    Sweep(sweep::Arguments),
    Observe(observe::Arguments),
    Check(check::Arguments),
    Voronoi(voronoi::Arguments),
}

pub fn main() -> ExitCode {
    let Arguments { command, threads } = Arguments::parse();
    threads.run(|| match command {
        Command::Network(arguments) => network::run(&arguments),
        Command::Coteries(arguments) => coteries::run(&arguments),
        Command::Cells(arguments) => cells::run(&arguments),
        Command::Run(arguments) => run::run(&arguments),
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

/// The flags that settle what a file leaves open.
#[derive(Args)]
#[command(next_help_heading = "Reading")]
struct Reading {
    /// The table's columns in order, where its header does not say: id,x,y
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    columns: Option<Vec<String>>,
    /// The table's decimal mark, where 1,234 could be either
    #[arg(long, value_name = "MARK", value_parser = [".", ","])]
    decimal: Option<String>,
    /// The encoding of text that is neither Unicode nor Windows-1252: windows-1250, shift_jis, ...
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
    /// The layers of a DXF plan to read [default: all]
    #[arg(long, value_delimiter = ',', value_name = "NAMES")]
    layers: Vec<String>,
    /// The unit of a DXF plan, in place of its header's: m, cm, mm, in, ft, ...
    #[arg(long, value_name = "UNIT")]
    plan_unit: Option<String>,
}

impl Reading {
    fn options(&self) -> ReadOptions {
        let decimal = self.decimal.as_ref().and_then(|mark| mark.chars().next());
        ReadOptions {
            columns: self.columns.clone(),
            decimal,
            encoding: self.encoding.clone(),
            layers: self.layers.clone(),
            plan_unit: self.plan_unit.clone(),
        }
    }
}

/// A line on standard error, which may be closed.
pub fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn tell_notes(notes: &[String]) {
    notes.iter().for_each(|note| tell(format_args!("note: {note}")));
}

fn warn_of_plan(path: &Path, domain: &crate::Domain) {
    crate::io::plan_warning(domain)
        .iter()
        .for_each(|warning| tell(format_args!("warning: {}: {warning}", path.display())));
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

/// A bar on standard error, shown only on a terminal.
pub fn progress_bar(length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:32} {percent:>3}% {msg} [{elapsed}]");
    ProgressBar::new(length).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
