use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::io::Error;

const BUFFER_BYTES: usize = 1 << 16;
const LONGEST_WAIT: Duration = Duration::from_secs(1);

/// A file that grows by whole records, so that whatever stops the run, it stays readable.
pub(super) struct Journal {
    name: &'static str,
    path: PathBuf,
    file: File,
    buffer: Vec<u8>,
    written: u64,
    flushed_at: Instant,
}

impl Journal {
    pub(super) fn create(name: &'static str, path: PathBuf, header: &str) -> Result<Self, Error> {
        let file = File::create(&path).map_err(|error| Error::writing(&path, &error))?;
        let mut journal = Self {
            name,
            path,
            file,
            buffer: header.into(),
            written: 0,
            flushed_at: Instant::now(),
        };
        journal.flush().map(|()| journal)
    }

    /// Drops what was written after the first `length` bytes.
    pub(super) fn reopen(name: &'static str, path: PathBuf, length: u64) -> Result<Self, Error> {
        if path.metadata().map_or(0, |found| found.len()) < length {
            let problem = "has less than at the checkpoint; restore it, or remove the checkpoint to run from the start";
            return Err(Error::new(problem).in_file(&path));
        }
        let cut = File::options().write(true).open(&path).and_then(|file| file.set_len(length));
        let file = cut.and_then(|()| File::options().append(true).open(&path));
        let file = file.map_err(|error| Error::writing(&path, &error))?;
        Ok(Self {
            name,
            path,
            file,
            buffer: Vec::new(),
            written: length,
            flushed_at: Instant::now(),
        })
    }

    /// Puts all on the disk. Returns the name and the length.
    pub(super) fn secure(&mut self) -> Result<(String, u64), Error> {
        self.flush()?;
        self.file.sync_data().map_err(|error| Error::writing(&self.path, &error))?;
        Ok((self.name.to_owned(), self.written))
    }

    pub(super) fn append(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Result<(), Error> {
        write(&mut self.buffer);
        if self.buffer.len() >= BUFFER_BYTES || self.flushed_at.elapsed() > LONGEST_WAIT {
            self.flush()?;
        }
        Ok(())
    }

    fn flush(&mut self) -> Result<(), Error> {
        if let Err(error) = self.file.write_all(&self.buffer) {
            // A full disk takes part of a record.
            let _ = self.file.set_len(self.written);
            return Err(Error::writing(&self.path, &error));
        }
        self.written += self.buffer.len() as u64;
        self.buffer.clear();
        self.flushed_at = Instant::now();
        Ok(())
    }
}
