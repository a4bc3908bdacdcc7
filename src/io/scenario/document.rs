//! A TOML file whose values are taken by key, and whose errors name the key's line.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use toml::de::{DeTable, DeValue};
use toml::{Table, Value};

use crate::io::error::quoted;
use crate::io::{Error, ReadOptions, text};

#[derive(Clone, Debug)]
pub(crate) struct Document {
    text: String,
    pub(crate) path: Option<PathBuf>,
    /// What its paths are relative to.
    pub(crate) folder: PathBuf,
    table: Table,
    overridden: Vec<String>,
}

impl Document {
    pub(crate) fn read(path: &Path, options: &ReadOptions) -> Result<Self, Error> {
        let text = text::read(path, text::DOCUMENT_BYTES, options)?;
        Self::parse(&text, Some(path), path.parent().unwrap_or(Path::new("")))
    }

    pub(crate) fn parse(text: &str, path: Option<&Path>, folder: &Path) -> Result<Self, Error> {
        let table = text.parse().map_err(|error: toml::de::Error| {
            let problem = format!(
                "{}; write `key = value`, with text in straight quotes",
                error.message().trim_end()
            );
            let error = Error::at_byte(text, error.span().map_or(0, |span| span.start), problem);
            path.into_iter().fold(error, Error::in_file)
        })?;
        let (text, path, folder) = (text.to_owned(), path.map(Path::to_owned), folder.to_owned());
        Ok(Self { text, path, folder, table, overridden: Vec::new() })
    }

    pub(crate) fn with_overrides(mut self, overrides: &[&str]) -> Result<Self, Error> {
        for assignment in overrides {
            let (key, value) = assignment.split_once('=').ok_or_else(|| {
                Error::new(format!(
                    "--set {} has no value; write it like model.falloff=0.7",
                    quoted(assignment)
                ))
            })?;
            // A shell has usually eaten the quotes around text.
            self.set(
                key.trim(),
                value.trim().parse().unwrap_or_else(|_| Value::String(value.trim().to_owned())),
            )?;
        }
        Ok(self)
    }

    /// Sets a dotted key. In a list of tables, a part is a number or a name; with none, all are set.
    pub(crate) fn set(&mut self, key: &str, value: Value) -> Result<(), Error> {
        let dotted = key.replace('[', ".").replace(']', "");
        let parts: Vec<&str> = dotted.split('.').take(9).collect();
        set_in(&mut self.table, &parts, "", &value, &mut self.overridden)
            .map_err(|problem| Error::new(format!("cannot set {}: {problem}", quoted(key))))?;
        // The two ways to end a run replace each other.
        match key {
            "steps" => _ = self.table.remove("duration"),
            "duration" => _ = self.table.remove("steps"),
            _ => {}
        }
        Ok(())
    }

    /// The same without some keys of the top level.
    pub(crate) fn without(&self, keys: &[&str]) -> Self {
        let mut rest = self.clone();
        rest.table.retain(|key, _| !keys.contains(&key));
        rest
    }

    pub(crate) fn root(&self) -> Section<'_> {
        Section { document: self, table: Some(&self.table), prefix: String::new() }
    }

    pub(crate) fn is_overridden(&self, key: &str) -> bool {
        self.overridden.iter().any(|set| {
            key.strip_prefix(set).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        })
    }

    /// An error on the line of a dotted key, or else of the nearest table around it.
    pub(crate) fn error(&self, key: &str, message: impl Display) -> Error {
        let error = match self.byte_of(key) {
            _ if self.is_overridden(key) => Error::new(format!("as overridden, {message}")),
            Some(byte) => Error::on_line(self.text[..byte].matches('\n').count() + 1, message),
            None => Error::new(message),
        };
        self.path.as_deref().into_iter().fold(error.of_key(key), Error::in_file)
    }

    fn byte_of(&self, key: &str) -> Option<usize> {
        let root = DeValue::Table(DeTable::parse(&self.text).ok()?.into_inner());
        let values = key.split('.').scan(&root, |value, part| {
            let inner = value.get(part).or_else(|| value.get(part.parse::<usize>().ok()?))?;
            *value = inner.get_ref();
            Some(inner.span().start)
        });
        values.last()
    }
}

fn set_in(
    table: &mut Table,
    parts: &[&str],
    prefix: &str,
    value: &Value,
    set: &mut Vec<String>,
) -> Result<(), String> {
    let [first, rest @ ..] = parts else {
        return Err("it names a table; add one of its keys".to_owned());
    };
    let key = format!("{prefix}{first}");
    if rest.is_empty() {
        table.insert((*first).to_owned(), value.clone());
        set.push(key);
        return Ok(());
    }
    match table.entry(*first).or_insert_with(|| Table::new().into()) {
        Value::Table(inner) => set_in(inner, rest, &format!("{key}."), value, set),
        Value::Array(items) => {
            let is_named = |item: &Value| item.get("name").and_then(Value::as_str) == Some(rest[0]);
            let chosen = rest[0].parse().ok().or_else(|| items.iter().position(is_named));
            let (indices, rest) = chosen.map_or((0..items.len(), rest), |index: usize| {
                (index..index.saturating_add(1), &rest[1..])
            });
            let count = items.len();
            indices.into_iter().try_for_each(|index| match items.get_mut(index) {
                Some(Value::Table(inner)) => {
                    set_in(inner, rest, &format!("{key}.{index}."), value, set)
                }
                _ => Err(format!("`{key}` has {count} tables, which count from 0")),
            })
        }
        _ => Err(format!("`{key}` is not a table; set it whole")),
    }
}

/// One table of a document, which may be absent.
#[derive(Clone)]
pub(crate) struct Section<'a> {
    pub(super) document: &'a Document,
    table: Option<&'a Table>,
    prefix: String,
}

impl<'a> Section<'a> {
    pub(crate) fn key(&self, name: &str) -> String {
        format!("{}{name}", self.prefix)
    }

    pub(crate) fn get(&self, name: &str) -> Option<&'a Value> {
        self.table?.get(name)
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (&'a String, &'a Value)> + use<'a> {
        self.table.into_iter().flatten()
    }

    pub(crate) fn error(&self, name: &str, problem: impl Display) -> Error {
        self.document.error(&self.key(name), format!("`{}` {problem}", self.key(name)))
    }

    pub(crate) fn wrong(&self, name: &str, wanted: &str) -> Error {
        let found = self.get(name).map_or("missing".to_owned(), |value| quoted(&value.to_string()));
        self.error(name, format!("is {found}; give {wanted}"))
    }

    /// The format that the file names, or else the `latest`.
    pub(crate) fn format(&self, latest: u64) -> Result<u64, Error> {
        let format = self.whole::<u64>("format")?.unwrap_or(latest);
        if !(1..=latest).contains(&format) {
            let problem = format!("is {format}, and this version reads 1 to {latest}; upgrade ddn");
            return Err(self.error("format", problem));
        }
        Ok(format)
    }

    pub(crate) fn allow_only(&self, known: &[&str]) -> Result<(), Error> {
        let Some((name, _)) = self.entries().find(|(name, _)| !known.contains(&name.as_str()))
        else {
            return Ok(());
        };
        let top = &self.document.table;
        let is_of_crowd = !top.contains_key("scenario")
            && !top.contains_key("grid")
            && top.get("system").is_none_or(|system| system.as_str() == Some("vtp"));
        Err(self.error(name, super::vocabulary::complaint(name, known, is_of_crowd)))
    }

    /// A value of one kind; `wanted` names the kind.
    pub(crate) fn value<T>(
        &self,
        name: &str,
        wanted: &str,
        take: impl Fn(&'a Value) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        self.get(name).map(|value| take(value).ok_or_else(|| self.wrong(name, wanted))).transpose()
    }

    pub(crate) fn number(&self, name: &str) -> Result<Option<f64>, Error> {
        self.value(name, "a number", as_number)
    }

    pub(crate) fn whole<T: TryFrom<u64>>(&self, name: &str) -> Result<Option<T>, Error> {
        self.value(name, "a whole number from 0", |value| {
            let float =
                value.as_float().filter(|number| number.fract() == 0.0 && number.abs() < 9e15);
            let whole = value.as_integer().or(float.map(|number| number as i64))?;
            T::try_from(u64::try_from(whole).ok()?).ok()
        })
    }

    pub(crate) fn flag(&self, name: &str) -> Result<Option<bool>, Error> {
        self.value(name, "true or false", Value::as_bool)
    }

    pub(crate) fn text(&self, name: &str) -> Result<Option<&'a str>, Error> {
        self.value(name, "text in quotes", Value::as_str)
    }

    pub(crate) fn choice<T: Clone>(
        &self,
        name: &str,
        choices: &[(&str, T)],
    ) -> Result<Option<T>, Error> {
        let names: Vec<String> = choices.iter().map(|(word, _)| format!("\"{word}\"")).collect();
        self.value(name, &names.join(" or "), |value| {
            let chosen = choices.iter().find(|(word, _)| {
                value.as_str().is_some_and(|text| text.eq_ignore_ascii_case(word))
            });
            chosen.map(|(_, choice)| choice.clone())
        })
    }

    pub(crate) fn section(&self, name: &str) -> Result<Self, Error> {
        let table = self.value(name, &format!("a table, headed [{name}]"), Value::as_table)?;
        Ok(Self { document: self.document, table, prefix: self.key(name) + "." })
    }

    /// One table of a list that has other items too.
    pub(super) fn item(&self, name: &str, index: usize, table: &'a Table) -> Self {
        Self {
            document: self.document,
            table: Some(table),
            prefix: format!("{}.{index}.", self.key(name)),
        }
    }

    /// The tables of a list. A single table is a list of one.
    pub(crate) fn sections(&self, name: &str) -> Result<Vec<Self>, Error> {
        let tables =
            self.value(name, &format!("tables, each headed [[{name}]]"), |value| match value {
                Value::Array(items) => items.iter().map(Value::as_table).collect(),
                _ => value.as_table().map(|table| vec![table]),
            })?;
        let section = |(index, table)| self.item(name, index, table);
        Ok(tables.into_iter().flatten().enumerate().map(section).collect())
    }
}

pub(crate) fn as_number(value: &Value) -> Option<f64> {
    value.as_float().or_else(|| value.as_integer().map(|whole| whole as f64))
}

pub(crate) fn as_numbers(value: &Value) -> Option<Vec<f64>> {
    value.as_array()?.iter().map(as_number).collect()
}
