//! A drawing as tags, each a group code and a value, and as the records that they make up.

use std::borrow::Cow;

use crate::io::Error;
use crate::io::error::quoted;

const CURE: &str = "save it again as DXF";

#[derive(Clone, Copy)]
pub(super) struct Tag<'a> {
    pub(super) code: i32,
    /// Of the value.
    line: u32,
    pub(super) value: &'a str,
}

impl Tag<'_> {
    pub(super) fn number(&self) -> Result<f64, Error> {
        self.value.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            let problem = format!("is not valid DXF ({} is no number); {CURE}", quoted(self.value));
            Error::on_line(self.line as usize, problem)
        })
    }
}

/// The tags before the EOF, without comments.
pub(super) fn split(text: &str) -> Result<Vec<Tag<'_>>, Error> {
    let mut lines = (1..).zip(text.lines().map(str::trim));
    let mut tags = Vec::new();
    while let Some((line, code)) = lines.find(|(_, code)| !code.is_empty()) {
        let Some((_, value)) = lines.next() else { break };
        let code = code.parse().map_err(|_| {
            let problem = format!("is not valid DXF ({} is no group code); {CURE}", quoted(code));
            Error::on_line(line as usize, problem)
        })?;
        match (code, value) {
            (0, "EOF") => return Ok(tags),
            (999, _) => {}
            _ => tags.push(Tag { code, line: line + 1, value }),
        }
    }
    Err(Error::on_line(text.lines().count(), format!("ends before its EOF; {CURE}")))
}

/// A tag of code 0, which names its kind, and those up to the next.
#[derive(Clone, Copy)]
pub(super) struct Record<'a> {
    pub(super) kind: &'a str,
    pub(super) tags: &'a [Tag<'a>],
}

impl<'a> Record<'a> {
    pub(super) fn all(tags: &'a [Tag<'a>]) -> impl Iterator<Item = Self> {
        tags.chunk_by(|_, next| next.code != 0)
            .map(|tags| Self { kind: tags[0].value, tags: &tags[1..] })
    }

    fn find(&self, code: i32) -> Option<&'a Tag<'a>> {
        self.tags.iter().find(|tag| tag.code == code)
    }

    pub(super) fn text(&self, code: i32) -> Option<Cow<'a, str>> {
        self.find(code).map(|tag| unescaped(tag.value))
    }

    pub(super) fn has(&self, code: i32) -> bool {
        self.find(code).is_some()
    }

    pub(super) fn number_or(&self, code: i32, usual: f64) -> Result<f64, Error> {
        self.find(code).map_or(Ok(usual), Tag::number)
    }

    /// Zero if it is missing.
    pub(super) fn number(&self, code: i32) -> Result<f64, Error> {
        self.number_or(code, 0.0)
    }

    pub(super) fn has_flag(&self, code: i32, bits: i64) -> Result<bool, Error> {
        Ok(self.number(code)? as i64 & bits != 0)
    }

    /// The x is at `code`, the y ten on and the z twenty.
    pub(super) fn point(&self, code: i32) -> Result<[f64; 3], Error> {
        Ok([self.number(code)?, self.number(code + 10)?, self.number(code + 20)?])
    }

    pub(super) fn numbers(&self, code: i32) -> Result<Vec<f64>, Error> {
        self.tags.iter().filter(|tag| tag.code == code).map(Tag::number).collect()
    }

    /// The stretches of tags that each begin with `code`.
    pub(super) fn items(self, code: i32) -> impl Iterator<Item = Self> {
        let stretches = self.tags.chunk_by(move |_, next| next.code != code);
        stretches.filter(move |tags| tags[0].code == code).map(move |tags| Self { tags, ..self })
    }

    pub(super) fn points(&self, code: i32) -> Result<Vec<[f64; 3]>, Error> {
        self.items(code).map(|item| item.point(code)).collect()
    }

    /// Its tags before the first of `code`.
    pub(super) fn before(self, code: i32) -> Self {
        let end = self.tags.iter().position(|tag| tag.code == code).unwrap_or(self.tags.len());
        Self { tags: &self.tags[..end], ..self }
    }
}

/// What a code page lacks is written like `\U+00E4`.
fn unescaped(text: &str) -> Cow<'_, str> {
    let Some((start, rest)) = text.split_once("\\U+") else { return text.into() };
    let mut plain = start.to_owned();
    for piece in rest.split("\\U+") {
        let code = piece.get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        match code.and_then(char::from_u32) {
            Some(character) => plain.extend([character].into_iter().chain(piece[4..].chars())),
            None => plain.extend(["\\U+", piece]),
        }
    }
    plain.into()
}

/// The label of the encoding that a drawing's header names, unless the drawing is UTF-8.
pub(super) fn code_page(bytes: &[u8]) -> Option<String> {
    std::str::from_utf8(bytes).err()?;
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 16)]);
    let mut lines = start.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty());
    lines.find(|&line| line == "$DWGCODEPAGE")?;
    let name = lines.nth(1)?.to_ascii_lowercase();
    let label = match name.strip_prefix("ansi_").or(name.strip_prefix("dos")) {
        Some("932") => "shift_jis".to_owned(),
        Some("936") => "gbk".to_owned(),
        Some("949") => "euc-kr".to_owned(),
        Some("950") => "big5".to_owned(),
        Some("866") => "ibm866".to_owned(),
        Some(number) => format!("windows-{number}"),
        None => name,
    };
    encoding_rs::Encoding::for_label(label.as_bytes()).map(|_| label)
}
