//! The geometries of a scenario, inline or in files of their own.

use std::path::PathBuf;

use toml::Value;

use super::document::{Document, Section};
use crate::domain::Domain;
use crate::geometry::{Point, Shape};
use crate::io::{Error, ReadOptions, parse_shape, read_shape, wkt};

pub(crate) struct Files<'a> {
    pub(super) document: &'a Document,
    pub(super) options: ReadOptions,
    /// Every file that was read.
    pub(crate) inputs: Vec<PathBuf>,
}

impl<'a> Files<'a> {
    pub(crate) fn new(document: &'a Document, options: &ReadOptions) -> Result<Self, Error> {
        let own_unit = document.root().text("plan_unit")?.map(str::to_owned);
        let options =
            ReadOptions { plan_unit: options.plan_unit.clone().or(own_unit), ..options.clone() };
        Ok(Self { document, options, inputs: document.path.iter().cloned().collect() })
    }

    pub(crate) fn domain(&mut self, root: &Section<'_>) -> Result<Domain, Error> {
        let known = self.inputs.len();
        let shape = self
            .shape(root, "domain")?
            .ok_or_else(|| root.wrong("domain", "WKT or a file's path"))?;
        Domain::new(&shape).map_err(|fault| {
            let error = match self.inputs.get(known) {
                Some(path) => Error::new(&fault).in_file(path),
                None => root.error("domain", format!("is not valid: {fault}")),
            };
            error.with_plan(shape, &fault)
        })
    }

    /// One geometry, a list of them, or a table of them by name.
    pub(super) fn shapes(
        &mut self,
        section: &Section<'_>,
        key: &str,
    ) -> Result<Vec<(Option<String>, Shape)>, Error> {
        let given: Vec<(Option<&String>, &Value)> = match section.get(key) {
            None => Vec::new(),
            Some(Value::Array(items)) => items.iter().map(|item| (None, item)).collect(),
            Some(Value::Table(named)) => {
                named.iter().map(|(name, item)| (Some(name), item)).collect()
            }
            Some(item) => vec![(None, item)],
        };
        let shapes = given.into_iter().map(|(name, item)| {
            let text = item.as_str().ok_or_else(|| {
                section.wrong(key, "WKT or a file's path, or a list or table of them")
            })?;
            Ok((name.cloned(), self.shape_from(section, key, text)?))
        });
        shapes.collect()
    }

    pub(super) fn point(
        &mut self,
        section: &Section<'_>,
        key: &str,
    ) -> Result<Option<Point>, Error> {
        let only_point = |shape: Shape| match shape.points() {
            &[point] if shape == point.into() => Ok(point),
            _ => Err(section.wrong(key, "one point, like \"POINT(0 0)\"")),
        };
        self.shape(section, key)?.map(only_point).transpose()
    }

    pub(crate) fn shape(
        &mut self,
        section: &Section<'_>,
        key: &str,
    ) -> Result<Option<Shape>, Error> {
        let text = section.value(key, "WKT or a file's path, in quotes", Value::as_str)?;
        text.map(|text| self.shape_from(section, key, text)).transpose()
    }

    /// `plan.dxf#WALLS,PILLARS` chooses layers.
    fn shape_from(&mut self, section: &Section<'_>, key: &str, text: &str) -> Result<Shape, Error> {
        let drawing =
            text.to_ascii_lowercase().find(".dxf#").map(|at| (&text[..at + 4], &text[at + 5..]));
        if drawing.is_none() && wkt::is_inline(text) {
            return parse_shape(text).map_err(|error| {
                section.error(key, format!("is not valid: {}", error.as_inner()))
            });
        }
        let mut options = self.options.clone();
        if let Some((_, layers)) = drawing {
            options.layers = layers.split(',').map(str::to_owned).collect();
        }
        read_shape(self.file(section, key, drawing.map_or(text, |(name, _)| name))?, &options)
    }

    /// A path in the file is relative to the file; one given beside it may also be relative to here.
    pub(super) fn file(
        &mut self,
        section: &Section<'_>,
        key: &str,
        name: &str,
    ) -> Result<PathBuf, Error> {
        let beside = self.document.folder.join(name);
        let here = self.document.is_overridden(&section.key(key)).then(|| PathBuf::from(name));
        let path = [beside.clone()].into_iter().chain(here).find(|path| path.exists()).ok_or_else(
            || {
                let problem = format!(
                    "names {}, which does not exist; paths are relative to the scenario",
                    beside.display()
                );
                section.error(key, problem)
            },
        )?;
        self.inputs.push(path.clone());
        Ok(path)
    }
}
