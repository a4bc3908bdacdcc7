//! Output that outlasts its reader, as in `| head`, while other files are still to be written.

use std::io::{self, Write};
use std::path::Path;

use super::{is_broken_pipe, write_to};
use crate::io::Error;

/// As [`write_to`]. If `is_patient`, what follows a closed pipe is dropped, and `write` goes on.
pub(super) fn write_outlasting(
    path: Option<&Path>,
    is_patient: bool,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    if !is_patient {
        return write_to(path, write);
    }
    match write_to(path, |file| write(&mut Outlasting { file, is_read: true })) {
        Err(error) if is_broken_pipe(&error) => Ok(()),
        written => written,
    }
}

struct Outlasting<'a> {
    file: &'a mut dyn Write,
    is_read: bool,
}

impl Write for Outlasting<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.is_read {
            match self.file.write(bytes) {
                Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.is_read = false,
                written => return written,
            }
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if self.is_read { self.file.flush() } else { Ok(()) }
    }
}
