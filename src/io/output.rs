//! Writing files so that they appear whole or not at all, and replace nothing unasked.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::Error;

/// Writes beside `path`, and renames when all is written.
pub(crate) fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let fill = |file: File| {
        let mut buffer = BufWriter::with_capacity(1 << 16, file);
        write(&mut buffer)?;
        buffer.into_inner().map_err(io::IntoInnerError::into_error)
    };
    // A device or a pipe must be written to, not replaced; a link stands for what it points to.
    let result = if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        File::create(path).and_then(fill).map(drop)
    } else {
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let partial = path.with_file_name(format!(".{name}.{}.partial", std::process::id()));
        let written = File::create(&partial).and_then(fill).and_then(|file| file.sync_data());
        written
            .and_then(|()| fs::rename(&partial, &path))
            .inspect_err(|_| _ = fs::remove_file(&partial))
    };
    result.map_err(|error| Error::writing(path, &error))
}

pub(crate) fn write_bytes(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    write_whole(path, |file| file.write_all(bytes.as_ref()))
}

pub(crate) fn create_folder(path: &Path) -> Result<(), Error> {
    fs::create_dir_all(path).map_err(|error| Error::writing(path, &error))
}

/// Refuses to write `output` if it is one of the `inputs`.
pub(crate) fn spare_inputs(output: &Path, inputs: &[impl AsRef<Path>]) -> Result<(), Error> {
    let Ok(real) = fs::canonicalize(output) else { return Ok(()) };
    if real.is_file()
        && inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == real))
    {
        return Err(Error::new(
            "is an input of this command; write elsewhere, or replace it with --force",
        )
        .in_file(output));
    }
    Ok(())
}

/// A file's extension in lower case; empty if it has none.
pub(crate) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// The user's text, safe inside XML or HTML, and inside their attributes.
pub(crate) fn escape_markup(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' | '<' | '>' | '"' | '\'' | '\t' | '\n' | '\r' => {
                escaped += &format!("&#{};", u32::from(character))
            }
            _ => escaped.push(printable(character)),
        }
    }
    escaped
}

/// XML has no way to write most control characters.
pub(crate) fn printable(character: char) -> char {
    if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') {
        '\u{fffd}'
    } else {
        character
    }
}
