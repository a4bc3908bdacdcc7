//! What a scenario's text comes to: its floor, the things on it, and a run or a fault.

use toml_edit::DocumentMut;

use super::desk::Desk;
use super::fields::{Field, fields_in};
use super::items::{Thing, things_in};
use super::playback::Playback;
use super::sliders::{Slider, sliders_of};
use crate::crowd::Simulation;
use crate::geometry::{Shape, Spot};
use crate::io::scenario::layout::Layout;
use crate::io::{Error, ReadOptions, ScenarioFile, to_wkt};
use crate::render::Stage;
use crate::render::page::Grid;
use crate::space::Space;

pub(super) struct Appraisal {
    pub(super) layout: Layout,
    pub(super) things: Vec<Thing>,
    pub(super) fields: Vec<Field>,
    pub(super) sliders: Vec<Slider>,
    pub(super) stage: Stage,
    pub(super) grid: Grid,
    pub(super) run: Result<Playback, Fault>,
    /// What was guessed, put right or found odd.
    pub(super) remarks: Vec<String>,
}

pub(super) struct Fault {
    pub(super) error: Box<Error>,
    pub(super) place: Option<Spot>,
}

impl Appraisal {
    pub(super) fn of(desk: &Desk) -> Result<Self, Error> {
        let (document, options) = (desk.document()?, ReadOptions::default());
        let written: DocumentMut = desk.text().parse().map_err(Error::new)?;
        let mut things = things_in(&written);
        let texts = Vec::from_iter(things.iter().flat_map(|it| &it.texts).map(String::as_str));
        let (layout, file) = rayon::join(
            || Layout::read(&document, &options, &texts),
            || ScenarioFile::from_document(document.clone(), &options),
        );
        let mut shapes = layout.shapes.iter().cloned();
        for thing in &mut things {
            let own = Vec::from_iter(shapes.by_ref().take(thing.texts.len()));
            thing.shapes = own.into_iter().collect::<Option<_>>().unwrap_or_default();
        }
        things.retain(|thing| !thing.shapes.is_empty());

        let scenario = file.as_ref().map(ScenarioFile::scenario).ok().or(layout.setting.as_ref());
        let stage = scenario.map_or_else(|| Stage::bare(Space::Plane, Vec::new()), Stage::of);
        let sliders = scenario.map(|it| sliders_of(&it.model)).unwrap_or_default();
        let mut remarks = file.as_ref().map(ScenarioFile::warnings).unwrap_or_default();
        remarks.extend(layout.plan.iter().flat_map(|plan| plan.notes()).cloned());
        let run = file.map_err(Fault::from).and_then(|file| start(&file));
        remarks.extend(run.iter().flat_map(|run| run.simulation().notes()).cloned());
        let agents = run.iter().flat_map(|run| run.simulation().agents());
        let sketch = run.as_ref().err().and_then(|fault| fault.error.sketch());
        let refused = sketch.into_iter().flat_map(|(shape, _)| shape.vertices());
        let grid = Grid::new(&stage, agents.map(|agent| agent.position()).chain(refused));
        let fields = fields_in(&written, &things, !layout.layers.is_empty());
        Ok(Self { layout, things, fields, sliders, stage, grid, run, remarks })
    }

    /// A shape as a scenario gives it.
    pub(super) fn written(&self, shape: &Shape, names_level: bool) -> Result<String, Error> {
        if !shape.vertices().all(|point| point.flushed().is_supported()) {
            return Err(Error::new("That is too far away"));
        }
        let text = self.layout.plan.as_ref().map_or_else(|| to_wkt(shape), |plan| plan.wkt(shape));
        Ok(if names_level { text + &self.level_suffix(shape.level()) } else { text })
    }

    pub(super) fn level_suffix(&self, level: usize) -> String {
        self.layout.plan.as_ref().map_or(String::new(), |plan| plan.level_suffix(level))
    }
}

fn start(file: &ScenarioFile) -> Result<Playback, Fault> {
    let simulation = Simulation::new(file.scenario()).map_err(|error| Fault {
        error: file.locate(&error).into(),
        place: file.scenario().place_of(&error),
    });
    simulation.map(Playback::new)
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { place: error.sketch().and_then(|(_, at)| *at).map(Spot::from), error: error.into() }
    }
}
