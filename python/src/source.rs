use std::path::{Path, PathBuf};

use ddn::Bounds;
use ddn::io::{FloorRule, ReadOptions};
use ddn::run::AnyScenario;
use pyo3::prelude::*;

use crate::calls::{bad_input, file_error};

/// A scenario's path, or else its text.
#[derive(FromPyObject)]
pub struct Source(Option<PathBuf>, String);

impl Source {
    pub fn path(&self) -> Option<&Path> {
        self.0.as_deref()
    }

    pub fn read(&self, overrides: &[String]) -> PyResult<AnyScenario> {
        let overrides: Vec<&str> = overrides.iter().map(String::as_str).collect();
        let scenario = match &self.0 {
            Some(path) => AnyScenario::read(path, &overrides, &ReadOptions::default()),
            None => AnyScenario::parse(&self.1, Path::new(""), &overrides),
        };
        scenario.map_err(file_error)
    }
}

/// How a plan is to be read.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    layers: Vec<String>,
    walls: Vec<String>,
    doors: Vec<String>,
    floor: Option<String>,
    unit: Option<String>,
    scale: Option<f64>,
    crop: Option<[f64; 4]>,
    level: Option<f64>,
    project: bool,
}

impl Reading {
    pub fn options(self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::default();
        (options.layers, options.walls, options.doors) = (self.layers, self.walls, self.doors);
        (options.plan_unit, options.scale, options.level) = (self.unit, self.scale, self.level);
        options.crop = self.crop.map(|[a, b, c, d]| Bounds::new([a, b], [c, d]));
        options.unprojected = !self.project;
        options.floor = match self.floor.as_deref() {
            None => None,
            Some("rings") => Some(FloorRule::Rings),
            Some("enclosed") => Some(FloorRule::Enclosed),
            Some("site") => Some(FloorRule::Site),
            Some(other) => {
                return Err(bad_input(format!(
                    "`floor` is `{other}`; give rings, enclosed or site"
                )));
            }
        };
        Ok(options)
    }
}
