//! The geometries of a scenario, inline or in files of their own.

use std::path::{Path, PathBuf};

use toml::Value;

use super::document::{Document, Section, as_numbers};
use super::vocabulary::PLAN_KEYS;
use crate::domain::Domain;
use crate::geometry::{Bounds, Point, Shape};
use crate::io::plan::{Findings, Projection};
use crate::io::words::unknown_level;
use crate::io::{Error, FloorRule, Plan, ReadOptions, parse_shape, read_plan, read_shape, wkt};

pub(crate) struct Files<'a> {
    pub(super) document: &'a Document,
    pub(super) options: ReadOptions,
    /// Every file that was read.
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) plan: Option<Plan>,
    /// The plan's file, and how it was read. Other geometries from that file are scaled alike.
    pub(super) plan_source: Option<(PathBuf, ReadOptions)>,
    pub(super) projection: Option<Projection>,
    /// Their names.
    pub(super) levels: Vec<String>,
}

impl<'a> Files<'a> {
    pub(crate) fn new(document: &'a Document, options: &ReadOptions) -> Result<Self, Error> {
        let own_unit = document.root().text("plan_unit")?.map(str::to_owned);
        let options =
            ReadOptions { plan_unit: options.plan_unit.clone().or(own_unit), ..options.clone() };
        let inputs = document.path.iter().cloned().collect();
        Ok(Self {
            document,
            options,
            inputs,
            plan: None,
            plan_source: None,
            projection: None,
            levels: Vec::new(),
        })
    }

    /// `keeps_numbers` tells, by the metres in a map's unit, whether the scenario is written in that.
    pub(crate) fn domain(
        &mut self,
        root: &Section<'_>,
        keeps_numbers: impl Fn(f64) -> bool,
    ) -> Result<Domain, Error> {
        let mut options = self.options.clone();
        let (section, key) = match root.get("domain") {
            Some(Value::Table(_)) => {
                read_options(&root.section("domain")?, &mut options)?;
                (root.section("domain")?, "file")
            }
            _ => (root.clone(), "domain"),
        };
        let text = section.value(key, "WKT or a file's path, in quotes", Value::as_str)?;
        let text = text.ok_or_else(|| section.wrong(key, "WKT or a file's path"))?;
        let plan = match self.source(&section, key, text, &mut options)? {
            Some(path) => {
                self.plan_source = Some((path.clone(), options.clone()));
                let mut plan = read_plan(&path, &options)?;
                let projection = plan.findings.projection.as_ref().filter(|_| key == "domain");
                if projection.is_some_and(|projection| keeps_numbers(projection.metres())) {
                    options.unprojected = true;
                    plan = read_plan(&path, &options)?;
                }
                self.plan_source = Some((path, options));
                plan
            }
            None if key == "file" => {
                crate::io::parse_plan(text, &options).map_err(invalid(&section, key))?
            }
            None => {
                let shape = parse_shape(text).map_err(invalid(root, key))?;
                let domain = Domain::new(&shape).map_err(|fault| {
                    root.error(key, format!("is not valid: {fault}")).with_plan(shape, &fault)
                })?;
                Plan::new(domain, Findings::default())
            }
        };
        self.projection.clone_from(&plan.findings.projection);
        Ok(self.plan.insert(plan).domain().clone())
    }

    /// A text without its ending `@ level`, and the index of that level or else of the first.
    pub(super) fn split_level<'t>(
        &self,
        section: &Section<'_>,
        key: &str,
        text: &'t str,
    ) -> Result<(&'t str, usize), Error> {
        let mut splits =
            text.match_indices('@').map(|(at, _)| (text[..at].trim_end(), text[at + 1..].trim()));
        let known = splits
            .clone()
            .find_map(|(rest, name)| Some((rest, self.levels.iter().position(|it| it == name)?)));
        // A file's name, or a GeoJSON property, may have that sign too.
        let is_whole = text.trim_end().ends_with('}')
            || self.document.folder.join(text.split('#').next().unwrap_or(text)).exists()
            || Path::new(text).exists();
        match (known, splits.next_back()) {
            (Some(found), _) => Ok(found),
            (None, Some((_, name))) if !is_whole => {
                Err(section.error(key, unknown_level(name, &self.levels)))
            }
            _ => Ok((text, 0)),
        }
    }

    /// A position on the floor, from one that may be in the coordinates of the plan's map.
    pub(super) fn adopt(&self, position: Point) -> Point {
        self.projection.as_ref().map_or(position, |projection| projection.adopt(position))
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

    pub(super) fn shape_from(
        &mut self,
        section: &Section<'_>,
        key: &str,
        text: &str,
    ) -> Result<Shape, Error> {
        let (text, level) = self.split_level(section, key, text)?;
        let mut options = self.options.clone();
        let shape = match self.source(section, key, text, &mut options)? {
            Some(path) => {
                if let Some((_, plan)) = self.plan_source.as_ref().filter(|(plan, _)| *plan == path)
                {
                    (options.plan_unit, options.scale) = (plan.plan_unit.clone(), plan.scale);
                }
                read_shape(path, &options)?
            }
            None => parse_shape(text).map_err(invalid(section, key))?,
        };
        Ok(self.projection.iter().fold(shape, |shape, it| it.adopt_shape(shape)).on(level))
    }

    /// The file that a text names; none if it is a geometry. `plan.dxf#WALLS,PILLARS` chooses layers.
    fn source(
        &mut self,
        section: &Section<'_>,
        key: &str,
        text: &str,
        options: &mut ReadOptions,
    ) -> Result<Option<PathBuf>, Error> {
        let name = match text.to_ascii_lowercase().find(".dxf#") {
            Some(at) => {
                options.layers = text[at + 5..].split(',').map(str::to_owned).collect();
                &text[..at + 4]
            }
            None if wkt::is_inline(text) => return Ok(None),
            None => text,
        };
        self.file(section, key, name).map(Some)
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

fn invalid(section: &Section<'_>, key: &str) -> impl Fn(Error) -> Error {
    move |error| section.error(key, format!("is not valid: {}", error.as_inner()))
}

/// Fills in what the command line has left open.
fn read_options(table: &Section<'_>, options: &mut ReadOptions) -> Result<(), Error> {
    table.allow_only(PLAN_KEYS)?;
    let lists = [
        ("walls", &mut options.walls),
        ("doors", &mut options.doors),
        ("layers", &mut options.layers),
    ];
    for (key, patterns) in lists.into_iter().filter(|(_, patterns)| patterns.is_empty()) {
        let given =
            table.value(key, "a layer's name or pattern, or a list of them", |value| match value {
                Value::Array(items) => {
                    items.iter().map(|it| it.as_str().map(str::to_owned)).collect()
                }
                _ => Some(value.as_str()?.split(',').map(str::to_owned).collect()),
            });
        *patterns = given?.unwrap_or_default();
    }
    let crop = table.value("crop", "two opposite corners, as [x, y, x, y]", |value| {
        let [a, b, c, d] = as_numbers(value)?.try_into().ok()?;
        Some(Bounds::new([a, b], [c, d]))
    });
    options.crop = options.crop.or(crop?);
    options.floor = options.floor.or(table.choice("floor", &FloorRule::NAMED)?);
    options.plan_unit = options.plan_unit.take().or(table.text("unit")?.map(str::to_owned));
    options.encoding = options.encoding.take().or(table.text("encoding")?.map(str::to_owned));
    options.scale = options.scale.or(table.number("scale")?);
    options.level = options.level.or(table.number("level")?);
    options.stairwells = table.flag("stairwells")?.unwrap_or(false);
    options.unprojected |= table.flag("unprojected")?.unwrap_or(false);
    Ok(())
}
