//! The floor of a scenario and things on it, for an editor. The rest of the scenario may be wrong.

use super::document::Document;
use super::read::Reader;
use crate::crowd::Scenario;
use crate::geometry::Shape;
use crate::io::plan::{LayerUse, layers_in};
use crate::io::{Plan, ReadOptions};

#[derive(Default)]
pub(crate) struct Layout {
    /// The space and the model. None if they cannot be read.
    pub(crate) setting: Option<Scenario>,
    pub(crate) plan: Option<Plan>,
    /// Those of its drawing, even if they give no floor.
    pub(crate) layers: Vec<LayerUse>,
    /// For each text that was given, its geometry if it has one.
    pub(crate) shapes: Vec<Option<Shape>>,
}

impl Layout {
    /// `texts` are values of the document. Stairs and walls that spoil the floor are left off it.
    pub(crate) fn read(document: &Document, options: &ReadOptions, texts: &[&str]) -> Self {
        let whole = Self::read_whole(document, options, texts);
        let additions = ["stair", "wall"];
        if whole.setting.is_some() || additions.iter().all(|key| document.root().get(key).is_none())
        {
            return whole;
        }
        Self::read_whole(&document.without(&additions), options, texts)
    }

    fn read_whole(document: &Document, options: &ReadOptions, texts: &[&str]) -> Self {
        let Ok(mut reader) = Reader::new(document, options) else { return Self::default() };
        let (setting, mut files) = (reader.setting().ok(), reader.files);
        let shape = |text: &&str| files.shape_from(&document.root(), "geometry", text).ok();
        let shapes = texts.iter().map(shape).collect();
        let layers = match (&files.plan, &files.plan_source) {
            (Some(plan), _) => plan.findings.layers.clone(),
            (None, Some((path, options))) => layers_in(path, options).unwrap_or_default(),
            (None, None) => Vec::new(),
        };
        Self { setting, plan: files.plan, layers, shapes }
    }
}
