//! A file of finished runs, a line of JSON each, which no kill can spoil.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::io::{Error, output};

pub(crate) struct Ledger {
    path: PathBuf,
    file: Mutex<File>,
}

impl Ledger {
    /// Keeps all other processes from opening it.
    pub(crate) fn open(folder: &Path, name: &str) -> Result<Self, Error> {
        let path = folder.join(name);
        let file = File::options().create(true).append(true).open(&path);
        let file = file.map_err(|error| Error::writing(&path, &error))?;
        output::lock(&file, folder)?;
        Ok(Self { path, file: Mutex::new(file) })
    }

    pub(crate) fn add(&self, entry: &impl Serialize) -> Result<(), Error> {
        // The line end comes first, and so closes a line that a kill or a full disk cut short.
        let line = format!("\n{}", serde_json::to_string(entry).map_err(Error::new)?);
        let mut file = self.file.lock().map_err(Error::new)?;
        let written = file.write_all(line.as_bytes()).and_then(|()| file.sync_data());
        written.map_err(|error| Error::writing(&self.path, &error))
    }

    pub(crate) fn clear(&self) -> Result<(), Error> {
        let file = self.file.lock().map_err(Error::new)?;
        file.set_len(0).map_err(|error| Error::writing(&self.path, &error))
    }

    /// Visits the lines that are whole.
    pub(crate) fn read<T: DeserializeOwned>(
        path: &Path,
        mut visit: impl FnMut(T),
    ) -> Result<(), Error> {
        let unreadable = |error| Error::reading(path, &error);
        for line in BufReader::new(File::open(path).map_err(unreadable)?).split(b'\n') {
            serde_json::from_slice(&line.map_err(unreadable)?).into_iter().for_each(&mut visit);
        }
        Ok(())
    }
}
