use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use super::{Folder, Recorder, crowd};
use crate::domain::Domain;
use crate::io::scenario::document::Document;
use crate::io::{Error, ReadOptions, ScenarioFile};

/// A scenario of whichever system it names.
#[derive(Clone, Debug)]
pub enum AnyScenario {
    Crowd(ScenarioFile),
}

impl AnyScenario {
    pub fn read(path: &Path, overrides: &[&str], options: &ReadOptions) -> Result<Self, Error> {
        Self::from_document(Document::read(path, options)?.with_overrides(overrides)?, options)
    }

    /// From text whose paths are relative to `folder`.
    pub fn parse(text: &str, folder: impl AsRef<Path>, overrides: &[&str]) -> Result<Self, Error> {
        let document = Document::parse(text, None, folder.as_ref())?.with_overrides(overrides)?;
        Self::from_document(document, &ReadOptions::default())
    }

    /// From a run folder. Its geometries and positions are inline, so it may be past the limit on size.
    pub(super) fn stored(path: &Path, text: &str) -> Result<Self, Error> {
        Self::from_document(
            Document::parse(text, Some(path), Path::new(""))?,
            &ReadOptions::default(),
        )
    }

    pub(crate) fn from_document(document: Document, options: &ReadOptions) -> Result<Self, Error> {
        ScenarioFile::from_document(document, options).map(Self::Crowd)
    }

    pub fn to_toml(&self) -> String {
        match self {
            Self::Crowd(file) => file.to_toml(),
        }
    }

    pub fn domain(&self) -> Option<&Domain> {
        match self {
            Self::Crowd(file) => file.scenario().space.domain(),
        }
    }

    pub(crate) fn inputs(&self) -> &[PathBuf] {
        match self {
            Self::Crowd(file) => file.inputs(),
        }
    }

    pub(super) fn recorder(&self, folder: &mut Folder) -> Result<Box<dyn Recorder>, Error> {
        match self {
            Self::Crowd(file) => Ok(Box::new(crowd::CrowdRecorder::new(file.start()?, folder)?)),
        }
    }

    /// Runs without a folder, for a row of a sweep.
    pub(crate) fn measure(
        &self,
        tail: f64,
        stop: &AtomicBool,
    ) -> Result<Vec<(String, f64)>, String> {
        match self {
            Self::Crowd(file) => crowd::measure(file.scenario(), tail, stop),
        }
    }
}
