use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;

use super::{Folder, Recorder, companion, crowd};
use crate::companions::Companion;
use crate::io::scenario::companion::CompanionFile;
use crate::io::scenario::document::Document;
use crate::io::{Error, Plan, ReadOptions, ScenarioFile};

/// A scenario of whichever system it names.
#[derive(Clone, Debug)]
pub enum AnyScenario {
    Crowd(Box<ScenarioFile>),
    Companion(Box<CompanionFile>),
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
        Ok(match CompanionFile::from_document(&document, options)? {
            Some(file) => Self::Companion(Box::new(file)),
            None => Self::Crowd(Box::new(ScenarioFile::from_document(document, options)?)),
        })
    }

    /// A companion system at its start.
    pub fn companion(text: &str, overrides: &[&str]) -> Result<Companion, Error> {
        match Self::parse(text, "", overrides)? {
            Self::Companion(file) => Ok(file.companion),
            Self::Crowd(_) => Err(Error::new("the scenario is of a crowd; name another `system`")),
        }
    }

    pub fn to_toml(&self) -> String {
        match self {
            Self::Crowd(file) => file.to_toml(),
            Self::Companion(file) => file.table.to_string(),
        }
    }

    pub(crate) fn plan(&self) -> Option<&Plan> {
        match self {
            Self::Crowd(file) => file.plan(),
            Self::Companion(file) => file.plan.as_ref(),
        }
    }

    /// What is put right in it, or taken otherwise than it may have been meant.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = self.plan().map_or(Vec::new(), |plan| plan.notes().to_vec());
        if let Self::Crowd(file) = self {
            notes.extend(file.scenario().notes());
        }
        notes
    }

    /// What is lost or implausible in it. A run folder's size counts only if there is to be one.
    pub fn warnings(&self, has_folder: bool) -> Vec<String> {
        match self {
            Self::Crowd(file) => file
                .warnings()
                .into_iter()
                .chain(file.size_warning().filter(|_| has_folder))
                .collect(),
            Self::Companion(file) => file.plan.iter().flat_map(Plan::warnings).cloned().collect(),
        }
    }

    pub(crate) fn inputs(&self) -> &[PathBuf] {
        match self {
            Self::Crowd(file) => file.inputs(),
            Self::Companion(file) => &file.inputs,
        }
    }

    pub(super) fn recorder(&self, folder: &mut Folder) -> Result<Box<dyn Recorder>, Error> {
        match self {
            Self::Crowd(file) => Ok(Box::new(crowd::CrowdRecorder::new(file.start()?, folder)?)),
            Self::Companion(file) => {
                Ok(Box::new(companion::CompanionRecorder::new(file.companion.clone(), folder)?))
            }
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
            Self::Companion(file) => Ok(companion::measure(file.companion.clone(), tail, stop)),
        }
    }
}
