use std::fmt;
use std::path::{Path, PathBuf};

use crate::domain::DomainError;
use crate::geometry::{Point, Shape};

/// Why a file could not be read or written. It displays as `file:line:column: what, and the cure`.
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    path: Option<PathBuf>,
    line: Option<usize>,
    column: Option<usize>,
    message: String,
    key: Option<Box<str>>,
    sketch: Option<Box<(Shape, Option<Point>)>>,
}

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is missing, wrong, ambiguous or past a limit, or a request is refused.
    BadInput,
    /// The system failed, as when the disk is full.
    System(std::io::ErrorKind),
}

impl Error {
    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file, unless the text came from memory.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line, counted from 1, if the fault is on one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    pub(crate) fn new(message: impl fmt::Display) -> Self {
        let message = message.to_string();
        Self {
            kind: ErrorKind::BadInput,
            path: None,
            line: None,
            column: None,
            message,
            key: None,
            sketch: None,
        }
    }

    /// What is wrong, without the place.
    pub(crate) fn message(&self) -> &str {
        &self.message
    }

    /// The dotted key of a scenario that is at fault.
    pub(crate) fn key(&self) -> Option<&str> {
        self.key.as_deref()
    }

    pub(crate) fn of_key(self, key: &str) -> Self {
        Self { key: Some(key.into()), ..self }
    }

    pub(crate) fn with_hint(self, hint: &str) -> Self {
        Self { message: format!("{}\n{hint}", self.message), ..self }
    }

    /// Keeps the plan that is at fault, to be drawn.
    pub(crate) fn with_plan(self, plan: Shape, error: &DomainError) -> Self {
        let at = match *error {
            DomainError::SelfCrossing { at, .. } => Some(at),
            DomainError::TooFewCorners { polygon, ring } => {
                // A drawing is sketched by its lines, and then has no such ring.
                plan.polygons().get(polygon).and_then(|it| it.rings().get(ring)?.first()).copied()
            }
            _ => None,
        };
        Self { sketch: Some(Box::new((plan, at))), ..self }
    }

    /// The plan that is at fault, and where.
    pub(crate) fn sketch(&self) -> Option<&(Shape, Option<Point>)> {
        self.sketch.as_deref()
    }

    pub(crate) fn interrupted(cure: &str) -> Self {
        let kind = ErrorKind::System(std::io::ErrorKind::Interrupted);
        Self { kind, ..Self::new(format!("interrupted; {cure}")) }
    }

    pub(crate) fn reading(path: &Path, error: &dyn fmt::Display) -> Self {
        Self::new(format!("cannot read: {error}; check the path")).in_file(path)
    }

    pub(crate) fn on_line(line: usize, message: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(message) }
    }

    pub(crate) fn at(line: usize, column: usize, message: impl fmt::Display) -> Self {
        Self { column: Some(column), ..Self::on_line(line, message) }
    }

    /// A fault at a byte of `text`.
    pub(crate) fn at_byte(text: &str, byte: usize, message: impl fmt::Display) -> Self {
        let before = String::from_utf8_lossy(&text.as_bytes()[..byte.min(text.len())]);
        let column = before.rsplit('\n').next().map_or(0, |start| start.chars().count());
        Self::at(before.matches('\n').count() + 1, column + 1, message)
    }

    pub(crate) fn writing(path: &Path, error: &std::io::Error) -> Self {
        use std::io::ErrorKind as Cause;
        // One of ours that came up through a writer is not about this file.
        if let Some(inner) = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>()) {
            return inner.clone();
        }
        let (kind, cure) = match error.kind() {
            Cause::NotFound
            | Cause::PermissionDenied
            | Cause::IsADirectory
            | Cause::NotADirectory
            | Cause::AlreadyExists
            | Cause::InvalidFilename
            | Cause::ReadOnlyFilesystem => (ErrorKind::BadInput, "choose another place"),
            cause => (ErrorKind::System(cause), "make room, and try again"),
        };
        Self { kind, ..Self::new(format!("cannot write: {error}; {cure}")).in_file(path) }
    }

    /// Names the file, unless the fault is in another one that it refers to.
    pub(crate) fn in_file(mut self, path: &Path) -> Self {
        self.path.get_or_insert_with(|| path.to_owned());
        self
    }

    /// What is wrong with a piece of text inside another file, where its own lines mean little.
    pub(crate) fn as_inner(&self) -> String {
        match (self.line, self.column) {
            (Some(1), Some(column)) => format!("at character {column}, {}", self.message),
            (Some(line), _) => format!("on its line {line}, {}", self.message),
            _ => self.message.clone(),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.line, self.column) {
            (Some(path), Some(line), Some(column)) => {
                write!(formatter, "{}:{line}:{column}: ", path.display())?
            }
            (Some(path), Some(line), None) => write!(formatter, "{}:{line}: ", path.display())?,
            (Some(path), None, _) => write!(formatter, "{}: ", path.display())?,
            (None, Some(line), Some(column)) => {
                write!(formatter, "line {line}, column {column}: ")?
            }
            (None, Some(line), None) => write!(formatter, "line {line}: ")?,
            (None, None, _) => {}
        }
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A piece of the user's text, short and harmless enough for a message.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(40).map(|c| if c.is_control() { '?' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(40).is_some() { "…" } else { "" })
}
