//! The arguments of the experiments that can be run at several sizes, or in parts.

use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, FromArgMatches};
use ddn::cli::experiment::{Experiment, Folder};
use ddn::io::Error;

#[derive(clap::Parser)]
#[command(version)]
struct Arguments {
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    experiment: Experiment,
}

#[derive(clap::Args)]
pub struct Effort {
    /// Use the published resolution, or more seeds where there is none. This can take hours
    #[arg(long)]
    pub full: bool,
    /// Give each axis of a sweep this many values, whatever --full would
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(2..=1000))]
    grid: Option<u32>,
    /// Run only these parts
    #[arg(long, value_name = "PART", value_delimiter = ',')]
    only: Vec<String>,
}

impl Effort {
    pub fn wants(&self, part: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|only| only == part)
    }

    /// The number of values on an axis of a sweep.
    pub fn grid(&self, quick: u32, full: u32) -> u32 {
        self.grid.unwrap_or(if self.full { full } else { quick })
    }
}

/// Reads the arguments, and runs an experiment in its folder.
pub fn main(
    name: &'static str,
    about: &'static str,
    parts: &[&'static str],
    body: impl FnOnce(&Effort, &Folder) -> Result<(), Error> + Send,
) -> ExitCode {
    let command = Arguments::command().name(name).about(about);
    let command =
        command.mut_arg("only", |only| only.value_parser(PossibleValuesParser::new(parts)));
    let Arguments { effort, experiment } =
        Arguments::from_arg_matches(&command.get_matches()).unwrap_or_else(|error| error.exit());
    // Parts may share a folder, and a sweep itself refuses a folder with another grid.
    let settings = format_args!("Effort {{ full: {} }}", effort.full);
    experiment.run(name, &settings, |folder| body(&effort, folder))
}
