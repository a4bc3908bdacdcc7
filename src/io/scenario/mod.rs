//! Scenario files.

mod arrivals;
mod building;
#[cfg(feature = "cli")]
pub(crate) mod companion;
pub(crate) mod document;
mod doubts;
pub(crate) mod files;
mod fixtures;
#[cfg(feature = "cli")]
mod keys;
#[cfg(feature = "cli")]
pub(crate) mod layout;
mod model;
mod read;
mod stages;
mod vocabulary;
mod write;

use std::path::{Path, PathBuf};

use super::{Error, Plan, PointSet, ReadOptions};
use crate::crowd::{Model, Scenario, ScenarioError, Simulation};
use arrivals::ArrivalFile;
use document::Document;

pub(crate) use stages::timing_value;
pub(crate) use write::to_table;

/// The version of the scenario file and of the run folder.
pub(crate) const FORMAT: u64 = 2;

/// A scenario, and where it was read from, so that errors can name the line.
///
/// ```
/// use ddn::io::ScenarioFile;
///
/// let text = r#"
///     domain = "POLYGON((0 0, 8 0, 8 4, 0 4, 0 0))"
///     [[group]]
///     count = 20
///     exit = "LINESTRING(8 1, 8 3)"
/// "#;
/// let file = ScenarioFile::parse(text, ".", &["model.speed=1.0"])?;
/// assert_eq!(file.scenario().model.speed, 1.0);
/// assert_eq!(file.start()?.agents().len(), 20);
/// # Ok::<(), ddn::io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ScenarioFile {
    document: Document,
    scenario: Scenario,
    /// For each group, the file of its positions.
    positions: Vec<Option<PointSet>>,
    /// For each group, the file of its arrivals.
    arrivals: Vec<Option<ArrivalFile>>,
    inputs: Vec<PathBuf>,
    plan: Option<Plan>,
}

impl ScenarioFile {
    /// Reads a scenario and the files it names. Each override is `key=value`, as in
    /// `model.falloff=0.7` or `group.0.count=50`.
    ///
    /// # Errors
    /// If a file is unreadable, a key is unknown, or a value is of the wrong kind or out of range.
    pub fn read(path: impl AsRef<Path>, overrides: &[&str]) -> Result<Self, Error> {
        let options = ReadOptions::default();
        Self::from_document(
            Document::read(path.as_ref(), &options)?.with_overrides(overrides)?,
            &options,
        )
    }

    /// As [`read`](Self::read), from text whose paths are relative to `folder`.
    ///
    /// # Errors
    /// As [`read`](Self::read).
    pub fn parse(text: &str, folder: impl AsRef<Path>, overrides: &[&str]) -> Result<Self, Error> {
        let document = Document::parse(text, None, folder.as_ref())?;
        Self::from_document(document.with_overrides(overrides)?, &ReadOptions::default())
    }

    pub(crate) fn from_document(document: Document, options: &ReadOptions) -> Result<Self, Error> {
        let mut reader = read::Reader::new(&document, options)?;
        let scenario = reader.scenario()?;
        let read::Reader { positions, arrivals, files: files::Files { inputs, plan, .. }, .. } =
            reader;
        let file = Self { document, scenario, positions, arrivals, inputs, plan };
        file.scenario.check().map_err(|error| file.locate(&error))?;
        Ok(file)
    }

    /// What the file describes.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// The floor plan, with what was guessed or left out in reading it.
    pub fn plan(&self) -> Option<&Plan> {
        self.plan.as_ref()
    }

    /// What could not be read of the plan, and what is valid but can hardly have been meant.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = self.plan.as_ref().map_or(Vec::new(), |plan| plan.warnings().to_vec());
        let unjudged = self.plan.as_ref().filter(|plan| !plan.findings.is_metric);
        if let Some(plan) = unjudged.filter(|_| self.scenario.model.is_of_people()) {
            warnings.extend(super::plan::doubts_about(plan.domain()));
        }
        warnings.extend(doubts::doubts(&self.scenario));
        warnings
    }

    /// That a run folder will be very large.
    pub(crate) fn size_warning(&self) -> Option<String> {
        doubts::size_warning(&self.scenario)
    }

    /// Starts a simulation of it.
    ///
    /// # Errors
    /// As [`Simulation::new`], with the file and the line.
    pub fn start(&self) -> Result<Simulation, Error> {
        Simulation::new(&self.scenario).map_err(|error| self.locate(&error))
    }

    /// The scenario as a file that needs no other, with every default filled in.
    pub fn to_toml(&self) -> String {
        let mut table = to_table(&self.scenario);
        let own = self.plan.as_ref().and_then(|plan| plan.findings.projection.as_ref());
        let projection = own.map(|it| it.description.clone().into());
        let projection = projection.or(self.document.root().get("projection").cloned());
        table.extend(projection.map(|value| ("projection".to_owned(), value)));
        table.to_string()
    }

    /// Every file that was read.
    pub(crate) fn inputs(&self) -> &[PathBuf] {
        &self.inputs
    }

    pub(crate) fn locate(&self, error: &ScenarioError) -> Error {
        let group = error.key().split('.').nth(1).and_then(|group| group.parse::<usize>().ok());
        if let ScenarioError::InvalidPosition { index, at, fault, .. } = *error
            && error.key().ends_with("arrivals")
        {
            let file = group.and_then(|group| self.arrivals.get(group)?.as_ref());
            let problem = format!("the arrival at {at} {fault}; move it or remove it");
            return file.map_or_else(
                || self.document.error(error.key(), error),
                |file| file.error_at(index, &problem),
            );
        }
        match (error, group.and_then(|group| self.positions.get(group)?.as_ref())) {
            (&ScenarioError::InvalidPosition { index, fault, .. }, Some(set)) => set
                .error_at(index, &format!("{}; move it or remove it", set.describe(index, fault))),
            _ => self.document.error(error.key(), error),
        }
    }
}

/// Reads a plan as [`read_plan`](super::read_plan) does; or, from a file that ends in `.toml`, a
/// scenario's `domain` or its levels and stairs. That file needs no groups.
///
/// # Errors
/// If a file is unreadable, or has no valid floor.
pub fn read_building(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Plan, Error> {
    let path = path.as_ref();
    if super::output::extension(path) != "toml" {
        return super::read_plan(path, options);
    }
    building_of(&Document::read(path, options)?, options)
}

/// The same from a scenario's text, whose paths are relative to here.
#[doc(hidden)]
pub fn parse_building(text: &str, options: &ReadOptions) -> Result<Plan, Error> {
    building_of(&Document::parse(text, None, Path::new(""))?, options)
}

fn building_of(document: &Document, options: &ReadOptions) -> Result<Plan, Error> {
    let (mut files, root) = (files::Files::new(document, options)?, document.root());
    root.format(FORMAT)?;
    root.allow_only(vocabulary::KEYS)?;
    let has_levels = root.get("level").is_some();
    let domain = if has_levels { files.building(&root) } else { files.domain(&root, |_| false) }?;
    let domain = files.with_walls(&root, domain)?;
    Ok(files.plan.unwrap_or_else(|| Plan::new(domain, Default::default())))
}

/// A model with some of its keys changed, by TOML like `falloff = 0.7`.
#[doc(hidden)]
pub fn changed_model(model: &Model, changes: &str) -> Result<Model, Error> {
    let document = Document::parse(changes, None, Path::new(""))?;
    let changed = document
        .root()
        .allow_only(&Vec::from_iter(vocabulary::model_keys()))
        .and_then(|()| model::read(&document.root(), model.clone()));
    changed.map_err(|error| Error::new(error.message()))
}
