//! What the binaries of `experiments/` share.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Args;

use super::{Threads, tell};
use crate::io::{Error, output};
use crate::render::Figure;
use crate::sweep::{Results, Shard, Store, Sweep};

/// Names the arguments that made a folder.
const STAMP: &str = "command.txt";

#[derive(Args)]
pub struct Experiment {
    /// The folder for the tables and figures [default: out/ and the experiment's name]
    #[arg(short, long, value_name = "DIR", display_order = 98)]
    output: Option<PathBuf>,
    /// Replace results that other arguments made
    #[arg(long, display_order = 99)]
    force: bool,
    #[command(flatten)]
    threads: Threads,
}

impl Experiment {
    /// Runs `body` in the folder. `settings` is all that the results depend on: with the same
    /// settings a folder may be written again, since nothing is lost.
    pub fn run(
        &self,
        name: &str,
        settings: &impl std::fmt::Debug,
        body: impl FnOnce(&Folder) -> Result<(), Error> + Send,
    ) -> ExitCode {
        let path = self.output.clone().unwrap_or_else(|| Path::new("out").join(name));
        let (folder, stamp) =
            (Folder { path, force: self.force }, format!("{name} {settings:?}\n"));
        self.threads.run(|| {
            if !self.force && std::fs::read_to_string(folder.path.join(STAMP)).is_ok_and(|earlier| earlier != stamp) {
                let problem = "holds the results of other arguments; choose another folder, or replace them with --force";
                return Err(Error::new(problem).in_file(&folder.path));
            }
            folder.write(STAMP, &stamp)?;
            body(&folder)?;
            tell(format_args!("See {}", folder.path.display()));
            Ok(())
        })
    }
}

pub struct Folder {
    path: PathBuf,
    force: bool,
}

impl Folder {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Does a sweep in an inner folder, or what is left of it.
    pub fn sweep<'a>(&self, name: &str, sweep: &'a mut Sweep) -> Result<Results<'a>, Error> {
        let folder = self.path.join(name);
        if !self.force {
            sweep.keep_to_format_of(&folder);
        }
        super::sweep::complete(
            sweep,
            &Store::open(sweep, &folder, Shard::WHOLE, self.force)?,
            &folder,
        )
    }

    #[must_use]
    pub fn inner(&self, name: &str) -> Self {
        Self { path: self.path.join(name), force: self.force }
    }

    pub fn write(&self, name: &str, text: &str) -> Result<(), Error> {
        output::create_folder(&self.path)?;
        output::write_bytes(&self.path.join(name), text)
    }

    /// Writes a table, and prints it too.
    pub fn report(&self, name: &str, text: &str) -> Result<(), Error> {
        self.write(name, text)?;
        // The figures are still wanted when nobody reads the table to its end.
        let _ = super::write_to(None, |file| file.write_all(text.as_bytes()));
        Ok(())
    }

    pub fn save(&self, name: &str, figure: &Figure) -> Result<(), Error> {
        output::create_folder(&self.path)?;
        figure.save(&self.path.join(name))
    }
}

/// Any error, as the binaries report it.
pub fn refusal(error: impl std::fmt::Display) -> Error {
    Error::new(error)
}

/// Parses an argument that must be in a range.
pub fn number_in(
    text: &str,
    range: impl std::ops::RangeBounds<f64>,
    allowed: &str,
) -> Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|number| range.contains(number))
        .ok_or_else(|| format!("give a number {allowed}"))
}
