//! The sweep file: which runs there are, and the scenario of each.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use toml::Value;

use crate::io::scenario::FORMAT;
use crate::io::scenario::document::{Document, Section};
use crate::io::{Error, ReadOptions, rounded};
use crate::run::AnyScenario;

const MAX_RUNS: usize = 1_000_000;
/// If this many runs, spread over the grid, are all invalid, the fault is the sweep's.
const TRIALS: usize = 200;

#[derive(Clone, Debug)]
pub struct Sweep {
    scenario: Document,
    options: ReadOptions,
    /// Each key with its values. The last varies fastest, and is the seed.
    pub(super) axes: Vec<(String, Vec<Value>)>,
    tail: f64,
    /// All that the results depend on.
    pub(super) stamp: serde_json::Value,
    pub(super) inputs: Vec<PathBuf>,
    /// Those of one of its runs.
    pub(crate) notes: Vec<String>,
}

impl Sweep {
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, Error> {
        Self::from_document(&Document::read(path, options)?, None, options)
    }

    /// From text whose paths are relative to `folder`. A `scenario` given here replaces its own.
    pub fn parse(text: &str, scenario: Option<&str>, folder: &Path) -> Result<Self, Error> {
        let scenario = scenario.map(|text| Document::parse(text, None, folder)).transpose()?;
        let document = Document::parse(text, None, folder)?;
        Self::from_document(&document, scenario, &ReadOptions::default())
    }

    fn from_document(
        document: &Document,
        scenario: Option<Document>,
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let root = document.root();
        root.format(FORMAT)?;
        root.allow_only(&["scenario", "grid", "set", "seeds", "tail", "format"])?;
        let mut scenario = scenario.map_or_else(|| scenario_of(document, options), Ok)?;
        for (key, section, name) in leaves(&root.section("set")?, "")? {
            let value = section.get(&name).cloned();
            value.into_iter().try_for_each(|value| scenario.set(&key, value))?;
        }
        let tail = root.number("tail")?.unwrap_or(0.5);
        if !(tail > 0.0 && tail <= 1.0) {
            return Err(root.wrong("tail", "the share of a run to average, above 0 and up to 1"));
        }
        let axes = axes_of(&root, &scenario)?;
        let (options, inputs) = (options.clone(), document.path.iter().cloned().collect());
        Self { scenario, options, axes, tail, stamp: Default::default(), inputs, notes: Vec::new() }
            .stamped()
    }

    fn stamped(mut self) -> Result<Self, Error> {
        // Steps of a large prime visit all parts of the grid.
        let mut trials = (1..TRIALS.min(self.len())).map(|trial| trial * 1_000_003 % self.len());
        let valid = self
            .scenario_of(0)
            .or_else(|error| trials.find_map(|run| self.scenario_of(run).ok()).ok_or(error))?;
        let grid = self
            .axes
            .iter()
            .map(|(key, values)| (key.clone(), values.iter().map(Value::to_string).collect()));
        self.stamp = serde_json::json!({
            "format": FORMAT,
            "grid": grid.collect::<Vec<(String, Vec<String>)>>(),
            "tail": self.tail,
            "scenario": valid.to_toml(),
        });
        self.notes = [valid.warnings(false), valid.notes()].concat();
        self.inputs.extend_from_slice(valid.inputs());
        Ok(self)
    }

    /// The same with the defaults of an earlier format; none if its scenario names a format.
    pub(super) fn in_format(&self, format: u64) -> Option<Self> {
        let mut earlier = self.scenario.root().get("format").is_none().then(|| self.clone())?;
        earlier.scenario.set("format", i64::try_from(format).ok()?.into()).ok()?;
        let mut earlier = earlier.stamped().ok()?;
        earlier.notes.push(format!("the sweep was begun in format {format}, and goes on with its defaults; --force starts over with today's"));
        Some(earlier)
    }

    /// The number of runs. There is at least one.
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.axes.iter().map(|(_, values)| values.len()).product()
    }

    pub fn tail(&self) -> f64 {
        self.tail
    }

    /// For each axis, which of its values a run has.
    pub(super) fn place(&self, mut run: usize) -> Vec<usize> {
        let mut place = vec![0; self.axes.len()];
        for (index, (_, values)) in place.iter_mut().zip(&self.axes).rev() {
            (run, *index) = (run / values.len(), run % values.len());
        }
        place
    }

    fn scenario_of(&self, run: usize) -> Result<AnyScenario, Error> {
        let mut document = self.scenario.clone();
        for ((key, values), index) in self.axes.iter().zip(self.place(run)) {
            document.set(key, values[index].clone())?;
        }
        AnyScenario::from_document(document, &self.options)
    }

    /// A run's scenario as text that needs no file; or what is wrong with it.
    pub fn job(&self, run: usize) -> Result<String, String> {
        let scenario = self.scenario_of(run).map_err(|error| error.message().to_owned())?;
        Ok(scenario.to_toml())
    }
}

fn scenario_of(document: &Document, options: &ReadOptions) -> Result<Document, Error> {
    match document.root().get("scenario") {
        Some(Value::String(name)) => Document::read(&document.folder.join(name), options),
        Some(Value::Table(table)) => Document::parse(&table.to_string(), None, &document.folder),
        _ => Err(document.root().wrong("scenario", "a scenario's path, or a table with its keys")),
    }
}

/// The dotted keys below a table, each with the table that holds it and its name there.
fn leaves<'a>(
    section: &Section<'a>,
    prefix: &str,
) -> Result<Vec<(String, Section<'a>, String)>, Error> {
    let mut found = Vec::new();
    for (name, value) in section.entries() {
        let is_range = ["from", "to"].iter().any(|end| value.get(end).is_some());
        if value.is_table() && !is_range {
            found.extend(leaves(&section.section(name)?, &format!("{prefix}{name}."))?);
        } else {
            found.push((format!("{prefix}{name}"), section.clone(), name.clone()));
        }
    }
    Ok(found)
}

fn axes_of(root: &Section<'_>, scenario: &Document) -> Result<Vec<(String, Vec<Value>)>, Error> {
    let own_seed = scenario.root().get("seed").cloned().unwrap_or(1.into());
    let seeds = root.value("seeds", "a count up to a million, or a list", |value| match value {
        &Value::Integer(count @ 1..=1_000_000) => Some((1..=count).map(Value::from).collect()),
        _ => value.as_array().filter(|seeds| !seeds.is_empty()).cloned(),
    })?;
    let (mut axes, mut runs) = (Vec::new(), seeds.as_ref().map_or(1, Vec::len));
    for (key, section, name) in leaves(&root.section("grid")?, "")? {
        let values = values_of(&section, &name)?;
        runs = runs.saturating_mul(values.len());
        if runs > MAX_RUNS {
            let problem = format!("takes the sweep past the limit of {MAX_RUNS} runs; split it");
            return Err(section.error(&name, problem));
        }
        if axes.iter().any(|(known, _)| *known == key) || (key == "seed" && seeds.is_some()) {
            return Err(section.error(&name, "is given twice; keep one of them"));
        }
        axes.push((key, values));
    }
    let in_grid = axes.iter().position(|(key, _)| key == "seed").map(|axis| axes.remove(axis).1);
    axes.push(("seed".to_owned(), seeds.or(in_grid).unwrap_or(vec![own_seed])));
    Ok(axes)
}

fn values_of(section: &Section<'_>, name: &str) -> Result<Vec<Value>, Error> {
    let wrong = || {
        section.wrong(name, "a list of values, or { from = 1, to = 2, count = 5 } up to a million")
    };
    match section.get(name) {
        Some(Value::Array(values)) if !values.is_empty() => Ok(values.clone()),
        Some(Value::Table(_)) => {
            let range = section.section(name)?;
            range.allow_only(&["from", "to", "count"])?;
            let ends = range.number("from")?.zip(range.number("to")?).ok_or_else(wrong)?;
            let count = range.whole("count")?.filter(|count| (1..=MAX_RUNS).contains(count));
            let last = count.ok_or_else(wrong)? - 1;
            let at = |step: usize| ends.0 + (ends.1 - ends.0) * step as f64 / last.max(1) as f64;
            Ok((0..=last).map(|step| rounded(at(step)).into()).collect())
        }
        _ => Err(wrong()),
    }
}

/// One of several even shares of a sweep's runs.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    pub(super) number: usize,
    pub(super) count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self { number: 0, count: 1 };
}

impl FromStr for Shard {
    type Err = &'static str;

    /// Shard n is shard 0, so job arrays may count from either.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parsed = text.split_once('/').and_then(|(number, count)| {
            let (number, count) = (number.parse::<usize>().ok()?, count.parse().ok()?);
            (number <= count && count > 0).then(|| Self { number: number % count, count })
        });
        parsed.ok_or("give i/n with i from 1 to n, like 3/8")
    }
}
