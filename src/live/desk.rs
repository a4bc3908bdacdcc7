//! A scenario's text, the earlier ones to go back to, and its file.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use crate::io::scenario::document::Document;
use crate::io::{Error, ReadOptions, output, text};

const MOST_UNDOS: usize = 200;

pub(crate) struct Desk {
    /// None for an example, which is not saved.
    path: Option<PathBuf>,
    text: String,
    earlier: Vec<String>,
    undone: Vec<String>,
    /// The slider that made the last change. Its whole drag is one step to undo.
    last_slider: Option<String>,
    /// None until there is a file.
    stored: Option<Stored>,
}

/// The file as it was last read or written.
struct Stored {
    bytes: Vec<u8>,
    text: String,
}

impl Stored {
    fn read(path: &Path) -> Result<Self, Error> {
        let bytes = text::read_bytes(path, text::DOCUMENT_BYTES)?;
        let text = text::decode(bytes.clone(), &ReadOptions::default());
        let text = text.map_err(|error| error.in_file(path))?;
        // Any other fault can be mended on the page.
        let document = Document::parse(&text, Some(path), Path::new(""))?;
        let is_of_crowd = document.root().get("system").is_none_or(|it| it.as_str() == Some("vtp"));
        if !is_of_crowd || document.root().get("scenario").is_some() {
            return Err(
                Error::new("is no scenario of a crowd; use ddn run or ddn sweep").in_file(path)
            );
        }
        Ok(Self { bytes, text })
    }
}

impl Desk {
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let stored = Stored::read(path)?;
        let text = stored.text.clone();
        Ok(Self { stored: Some(stored), ..Self::begin(path, text) })
    }

    /// For a file that does not exist yet.
    pub(crate) fn begin(path: &Path, text: String) -> Self {
        Self { path: Some(path.to_owned()), ..Self::example(text) }
    }

    pub(super) fn example(text: String) -> Self {
        let (earlier, undone) = (Vec::new(), Vec::new());
        Self { path: None, text, earlier, undone, last_slider: None, stored: None }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    pub(super) fn document(&self) -> Result<Document, Error> {
        let folder = self.path().and_then(Path::parent).unwrap_or(Path::new(""));
        Document::parse(&self.text, self.path(), folder)
    }

    pub(super) fn is_saved(&self) -> bool {
        self.stored.as_ref().is_some_and(|stored| stored.text == self.text)
    }

    /// Whether ending now would lose work of the user's.
    pub(super) fn has_unsaved_edits(&self) -> bool {
        !self.is_saved() && (self.stored.is_some() || !self.earlier.is_empty())
    }

    /// Whether there is anything to undo, and to redo.
    pub(super) fn history(&self) -> [bool; 2] {
        [!self.earlier.is_empty(), !self.undone.is_empty()]
    }

    pub(super) fn change(&mut self, text: String, slider: Option<String>) {
        if text == self.text {
            return;
        }
        let before = std::mem::replace(&mut self.text, text);
        if slider.is_none() || slider != self.last_slider {
            self.earlier.drain(..(self.earlier.len() + 1).saturating_sub(MOST_UNDOS));
            self.earlier.push(before);
        }
        self.undone.clear();
        self.last_slider = slider;
    }

    pub(super) fn undo(&mut self) {
        self.undone.extend(self.earlier.pop().map(|text| std::mem::replace(&mut self.text, text)));
        self.last_slider = None;
    }

    pub(super) fn redo(&mut self) {
        self.earlier.extend(self.undone.pop().map(|text| std::mem::replace(&mut self.text, text)));
        self.last_slider = None;
    }

    /// Takes the file as it is now. That can be undone like any change.
    pub(super) fn reload(&mut self) -> Result<(), Error> {
        let stored = Stored::read(self.path().ok_or_else(has_no_file)?)?;
        self.change(stored.text.clone(), None);
        self.stored = Some(stored);
        Ok(())
    }

    pub(super) fn save(&mut self) -> Result<(), Error> {
        let path = self.path().ok_or_else(has_no_file)?;
        let known = self.stored.as_ref().map(|stored| &stored.bytes[..]);
        let has_windows_lines = known.is_some_and(|it| it.windows(2).any(|pair| pair == b"\r\n"));
        let bytes =
            if has_windows_lines { self.text.replace('\n', "\r\n") } else { self.text.clone() };
        let changed = Error::new(
            "was changed by something else, and is left as it is. Download your version, or load that one",
        );
        // The file is compared last, when only the renaming is left to do.
        output::make_whole(path, |partial| {
            fs::write(partial, &bytes)?;
            match fs::read(path) {
                Ok(found) if Some(&found[..]) != known => {
                    Err(std::io::Error::other(changed.in_file(path)))
                }
                Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
                _ => Ok(()),
            }
        })?;
        self.stored = Some(Stored { bytes: bytes.into_bytes(), text: self.text.clone() });
        self.last_slider = None;
        Ok(())
    }
}

fn has_no_file() -> Error {
    Error::new("An example has no file; download it")
}
