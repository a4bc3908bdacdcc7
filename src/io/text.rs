//! The one way in which bytes become text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::error::quoted;
use super::{Error, ReadOptions};

/// The most bytes in a table of points or a trajectory.
pub(crate) const TABLE_BYTES: u64 = 512 << 20;
/// The most bytes in a plan, a scenario or GeoJSON, whose parsers hold many times as much.
pub(crate) const DOCUMENT_BYTES: u64 = 32 << 20;

/// A file's text, its lines ending in `\n`.
pub(crate) fn read(path: &Path, limit: u64, options: &ReadOptions) -> Result<String, Error> {
    decode(read_bytes(path, limit)?, options).map_err(|error| error.in_file(path))
}

pub(crate) fn read_bytes(path: &Path, limit: u64) -> Result<Vec<u8>, Error> {
    let unreadable = |error| Error::reading(path, &error);
    let file = File::open(path).map_err(unreadable)?;
    let size = file.metadata().map_err(unreadable)?.len();
    check_size(size, limit).map_err(|error| error.in_file(path))?;
    // A pipe or a device has no size to ask for.
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    check_size(bytes.len() as u64, limit).map_err(|error| error.in_file(path))?;
    Ok(bytes)
}

pub(crate) fn check_size(size: u64, limit: u64) -> Result<(), Error> {
    if size > limit {
        let problem = format!(
            "is larger than the limit of {} MiB for its kind; split or simplify it",
            limit >> 20
        );
        return Err(Error::new(problem));
    }
    Ok(())
}

#[doc(hidden)]
pub fn decode(bytes: Vec<u8>, options: &ReadOptions) -> Result<String, Error> {
    let named = options.encoding.as_deref().map(|label| {
        Encoding::for_label(label.as_bytes()).ok_or_else(|| {
            Error::new(format!(
                "{} is no known encoding; give one like utf-8 or windows-1250",
                quoted(label)
            ))
        })
    });
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let mut text = match marked.or(named.transpose()?).or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) if encoding != UTF_8 => encoding.decode(&bytes).0.into_owned(),
        _ => String::from_utf8(bytes).or_else(|error| as_windows_1252(error.as_bytes()))?,
    };
    text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
    // DOS marked the end of a file, and some programs pad it.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if text.contains('\0') {
        return Err(Error::new("is not text; export it as CSV, WKT, GeoJSON or DXF"));
    }
    if text.contains('\r') {
        let mut bytes = text.into_bytes();
        let mut after_return = false;
        bytes.retain_mut(|byte| {
            let is_second_half =
                std::mem::replace(&mut after_return, *byte == b'\r') && *byte == b'\n';
            *byte = if after_return { b'\n' } else { *byte };
            !is_second_half
        });
        text = String::from_utf8(bytes).map_err(Error::new)?;
    }
    Ok(text)
}

/// Text that is not UTF-8, unless most of its accents are: read so, those would be garbled.
fn as_windows_1252(bytes: &[u8]) -> Result<String, Error> {
    let bytes = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(bytes);
    let accents: usize = bytes
        .utf8_chunks()
        .map(|chunk| chunk.valid().chars().filter(|c| !c.is_ascii()).count())
        .sum();
    if accents >= bytes.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).count() {
        let before = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
        let problem = "has a byte that is not UTF-8, among text that is; remove it, or name the encoding with --encoding";
        return Err(Error::at_byte(before, before.len(), problem));
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}

/// Our formats are mostly ASCII, which in UTF-16 makes every other byte zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(200);
    let is_mostly_zero = |half: usize| {
        pairs().filter(|pair| pair[half] == 0 && matches!(pair[1 - half], 9..=126)).count() * 2
            > pairs().count()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(half, _)| is_mostly_zero(half))
        .map(|(_, encoding)| encoding)
}
