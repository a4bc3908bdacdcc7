//! Writing files so that they appear whole or not at all, and replace nothing unasked.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::Error;

pub(crate) fn write_whole(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let fill = |file: &mut dyn Write| {
        let mut buffer = BufWriter::with_capacity(1 << 16, file);
        write(&mut buffer).and_then(|()| buffer.flush())
    };
    let written = match path.to_str() {
        Some("/dev/stdout" | "/dev/fd/1") => fill(&mut io::stdout().lock()),
        Some("/dev/stderr" | "/dev/fd/2") => fill(&mut io::stderr()),
        _ if is_stream(path) => {
            File::options().append(true).open(path).and_then(|mut file| fill(&mut file))
        }
        _ => return make_whole(path, |partial| fill(&mut File::create(partial)?)),
    };
    written.map_err(|error| Error::writing(path, &error))
}

/// A device, a pipe or a file that the shell has opened must be written to, not replaced.
pub(crate) fn is_stream(path: &Path) -> bool {
    let is_descriptor = path.parent().is_some_and(|folder| {
        folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
    });
    is_descriptor
        || path == Path::new("/dev/stdout")
        || fs::metadata(path).is_ok_and(|found| !found.is_file())
}

/// Has `make` write a file beside `path`, and renames it when all is written. A file that is
/// replaced passes on its permissions.
pub(crate) fn make_whole(
    path: &Path,
    make: impl FnOnce(&Path) -> io::Result<()>,
) -> Result<(), Error> {
    // A link stands for what it points to.
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let name = real.file_name().unwrap_or_default().to_string_lossy();
    let partial = real.with_file_name(format!(".{name}.{}.partial", std::process::id()));
    let made = File::create(&partial).and_then(|file| {
        let permissions = permissions_of(&real);
        // What is private is so from its first byte.
        set_permissions(&partial, permissions.as_ref().filter(|kept| !kept.readonly()));
        make(&partial)?;
        set_permissions(&partial, permissions.as_ref());
        file.sync_data()
    });
    made.and_then(|()| fs::rename(&partial, &real)).map_err(|error| {
        let _ = fs::remove_file(&partial);
        Error::writing(path, &error)
    })
}

pub(crate) fn permissions_of(file: &Path) -> Option<Permissions> {
    fs::metadata(file).ok().filter(|found| found.is_file()).map(|found| found.permissions())
}

/// Where the file system can.
pub(crate) fn set_permissions(file: &Path, permissions: Option<&Permissions>) {
    if let Some(permissions) = permissions {
        let _ = fs::set_permissions(file, permissions.clone());
    }
}

pub(crate) fn write_json(path: &Path, value: &impl serde::Serialize) -> Result<(), Error> {
    write_whole(path, |file| {
        serde_json::to_writer_pretty(&mut *file, value)?;
        writeln!(file)
    })
}

/// Removes a file, if it is there. A device or a link to one stays.
pub(crate) fn remove(path: &Path) -> Result<(), Error> {
    if !path.is_file() {
        return Ok(());
    }
    fs::remove_file(path).map_err(|error| Error::writing(path, &error))
}

/// Keeps other processes out of `folder` while `file` is open, where the file system can.
pub(crate) fn lock(file: &File, folder: &Path) -> Result<(), Error> {
    if let Err(fs::TryLockError::WouldBlock) = file.try_lock() {
        let problem = "is being written by another process; wait for it, or choose another folder";
        return Err(Error::new(problem).in_file(folder));
    }
    Ok(())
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
