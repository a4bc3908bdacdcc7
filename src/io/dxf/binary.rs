//! Binary DXF, which has the same tags as the ASCII form.

use std::io::Write;

use crate::io::Error;

const SIGNATURE: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// None if the bytes are not binary DXF.
pub(super) fn to_ascii(bytes: &[u8]) -> Option<Result<Vec<u8>, Error>> {
    let mut rest = bytes.strip_prefix(SIGNATURE)?;
    // The first code is 0. Up to release 12 it takes one byte.
    let has_long_codes = rest.starts_with(&[0, 0]);
    let mut text = Vec::with_capacity(2 * bytes.len());
    while !text.ends_with(b"\n0\nEOF\n") {
        if copy_tag(&mut rest, has_long_codes, &mut text).is_none() {
            return Some(Err(Error::new("ends before its EOF; save it again as DXF")));
        }
    }
    Some(Ok(text))
}

fn copy_tag(rest: &mut &[u8], has_long_codes: bool, text: &mut Vec<u8>) -> Option<()> {
    let code = match if has_long_codes { [255] } else { take(rest)? } {
        [255] => u16::from_le_bytes(take(rest)?),
        [short] => short.into(),
    };
    writeln!(text, "{code}").ok()?;
    let written = match code {
        10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
            write!(text, "{:e}", f64::from_le_bytes(take(rest)?))
        }
        60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
            write!(text, "{}", i16::from_le_bytes(take(rest)?))
        }
        90..=99 | 420..=429 | 440..=459 | 1071 => {
            write!(text, "{}", i32::from_le_bytes(take(rest)?))
        }
        160..=169 => write!(text, "{}", i64::from_le_bytes(take(rest)?)),
        290..=299 => write!(text, "{}", take::<1>(rest)?[0]),
        310..=319 | 1004 => {
            let [length] = take(rest)?;
            *rest = rest.get(length.into()..)?;
            Ok(())
        }
        _ => {
            let (value, after) = rest.split_at(rest.iter().position(|&byte| byte == 0)?);
            text.extend(
                value.iter().map(|&byte| if b"\r\n".contains(&byte) { b' ' } else { byte }),
            );
            *rest = &after[1..];
            Ok(())
        }
    };
    text.push(b'\n');
    written.ok()
}

fn take<const N: usize>(rest: &mut &[u8]) -> Option<[u8; N]> {
    let (taken, after) = rest.split_first_chunk()?;
    *rest = after;
    Some(*taken)
}
