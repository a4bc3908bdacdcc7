//! `checkpoint.jsonl`: a line that says how long each journal was, and then the simulation's state.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::io::scenario::FORMAT;
use crate::io::{Error, output};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct Head {
    format: u64,
    /// The fingerprint of `scenario.toml`.
    scenario: u64,
    lengths: BTreeMap<String, u64>,
}

pub(super) struct Checkpoint {
    path: PathBuf,
    head: Head,
    lines: io::Lines<BufReader<File>>,
}

/// The FNV-1a hash.
pub(crate) fn fingerprint(text: &str) -> u64 {
    text.bytes().fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)
    })
}

pub(super) fn write_line(file: &mut dyn Write, value: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *file, value)?;
    writeln!(file)
}

impl Checkpoint {
    pub(super) fn save(
        path: &Path,
        scenario: &str,
        lengths: BTreeMap<String, u64>,
        write_state: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        let head = Head { format: FORMAT, scenario: fingerprint(scenario), lengths };
        output::write_whole(path, |file| write_line(file, &head).and_then(|()| write_state(file)))
    }

    /// None if there is no such file.
    pub(super) fn open(path: &Path, scenario: &str) -> Result<Option<Self>, Error> {
        if !path.exists() {
            return Ok(None);
        }
        let lines =
            BufReader::new(File::open(path).map_err(|error| Error::reading(path, &error))?).lines();
        let mut checkpoint = Self { path: path.to_owned(), head: Head::default(), lines };
        checkpoint.head = checkpoint.read()?;
        let problem = match checkpoint.head {
            Head { format, .. } if format > FORMAT => format!("has format {format}, and this version reads {FORMAT}; upgrade ddn"),
            Head { scenario: stored, .. } if stored != fingerprint(scenario) => {
                "is of another scenario than the one beside it; undo the changes to that, or start a new run".to_owned()
            }
            _ => return Ok(Some(checkpoint)),
        };
        Err(Error::new(problem).in_file(path))
    }

    /// The next line.
    pub(super) fn read<T: DeserializeOwned>(&mut self) -> Result<T, Error> {
        let line = self.lines.next().and_then(Result::ok);
        line.and_then(|line| serde_json::from_str(&line).ok()).ok_or_else(|| self.damaged())
    }

    pub(super) fn length_of(&self, name: &str) -> Result<u64, Error> {
        self.head.lengths.get(name).copied().ok_or_else(|| self.damaged())
    }

    pub(super) fn damaged(&self) -> Error {
        Error::new("is damaged; remove it, and --resume will run from the start")
            .in_file(&self.path)
    }
}
