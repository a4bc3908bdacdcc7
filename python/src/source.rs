use std::path::{Path, PathBuf};

use ddn::io::ReadOptions;
use ddn::run::AnyScenario;
use pyo3::prelude::*;

use crate::calls::file_error;

/// A scenario's path, or else its text.
#[derive(FromPyObject)]
pub struct Source(Option<PathBuf>, String);

impl Source {
    pub fn read(&self, overrides: &[String]) -> PyResult<AnyScenario> {
        let overrides: Vec<&str> = overrides.iter().map(String::as_str).collect();
        let scenario = match &self.0 {
            Some(path) => AnyScenario::read(path, &overrides, &ReadOptions::default()),
            None => AnyScenario::parse(&self.1, Path::new(""), &overrides),
        };
        scenario.map_err(file_error)
    }
}
