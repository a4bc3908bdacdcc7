use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::io::Error;

const BUFFER_BYTES: usize = 1 << 16;
const LONGEST_WAIT: Duration = Duration::from_secs(1);

/// A file that grows by whole records, so that whatever stops the run, it stays readable.
pub(super) struct Journal {
    path: PathBuf,
    file: File,
    buffer: Vec<u8>,
    written: u64,
    flushed_at: Instant,
}

impl Journal {
    pub(super) fn create(path: PathBuf, header: &str) -> Result<Self, Error> {
        let file = File::create(&path).map_err(|error| Error::writing(&path, &error))?;
        let mut journal =
            Self { path, file, buffer: header.into(), written: 0, flushed_at: Instant::now() };
        journal.flush().map(|()| journal)
    }

    pub(super) fn append(&mut self, write: impl FnOnce(&mut Vec<u8>)) -> Result<(), Error> {
        write(&mut self.buffer);
        if self.buffer.len() >= BUFFER_BYTES || self.flushed_at.elapsed() > LONGEST_WAIT {
            self.flush()?;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<(), Error> {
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
