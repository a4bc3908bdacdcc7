//! Reading a table and writing its filled-in copy in one go.

use toml::{Table, Value};

use super::document::Section;
use super::files::Files;
use crate::crowd::Allowed;
use crate::geometry::Shape;
use crate::io::{Error, to_wkt};

pub(super) struct Keys<'a> {
    pub(super) section: Section<'a>,
    known: Vec<&'static str>,
    filled: Table,
}

impl<'a> Keys<'a> {
    /// The keys in `known` are allowed even if they are never asked for.
    pub(super) fn new(section: Section<'a>, known: &[&'static str]) -> Self {
        Self { section, known: known.to_vec(), filled: Table::new() }
    }

    pub(super) fn put(&mut self, name: &'static str, value: impl Into<Value>) {
        self.put_optional(name, Some(value));
    }

    pub(super) fn put_optional(&mut self, name: &'static str, value: Option<impl Into<Value>>) {
        self.known.extend((!self.known.contains(&name)).then_some(name));
        self.filled.extend(value.map(|value| (name.to_owned(), value.into())));
    }

    fn check(&self, name: &str, value: f64, allowed: Allowed) -> Result<(), Error> {
        allowed
            .check(&self.section.key(name), value)
            .map_err(|error| self.section.document.error(error.key(), &error))
    }

    pub(super) fn number(
        &mut self,
        name: &'static str,
        usual: f64,
        allowed: Allowed,
    ) -> Result<f64, Error> {
        let value = self.section.number(name)?.unwrap_or(usual);
        self.put(name, value);
        self.check(name, value, allowed).map(|()| value)
    }

    pub(super) fn whole(
        &mut self,
        name: &'static str,
        usual: u64,
        allowed: Allowed,
    ) -> Result<u64, Error> {
        let value = self.section.whole(name)?.unwrap_or(usual);
        self.put(name, value as i64);
        self.check(name, value as f64, allowed).map(|()| value)
    }

    /// The first is the default.
    pub(super) fn choice<T: Clone>(
        &mut self,
        name: &'static str,
        choices: &[(&str, T)],
    ) -> Result<T, Error> {
        let numbered: Vec<(&str, usize)> = choices.iter().map(|(word, _)| *word).zip(0..).collect();
        let (word, chosen) = &choices[self.section.choice(name, &numbered)?.unwrap_or(0)];
        self.put(name, *word);
        Ok(chosen.clone())
    }

    pub(super) fn shape(
        &mut self,
        files: &mut Files<'_>,
        name: &'static str,
    ) -> Result<Option<Shape>, Error> {
        let shape = files.shape(&self.section, name)?;
        if shape.as_ref().is_some_and(|shape| {
            shape.bounds().is_none() || !shape.vertices().all(|at| at.is_supported())
        }) {
            return Err(self.section.wrong(name, "a geometry with finite coordinates up to 1e50"));
        }
        self.put_optional(name, shape.as_ref().map(to_wkt));
        Ok(shape)
    }

    pub(super) fn table<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut inner = Self::new(self.section.section(name)?, &[]);
        let result = read(&mut inner)?;
        self.put(name, inner.finish()?);
        Ok(result)
    }

    pub(super) fn tables<T>(
        &mut self,
        name: &'static str,
        mut read: impl FnMut(&mut Self, usize) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let each = self.section.sections(name)?.into_iter().enumerate().map(|(index, section)| {
            let mut inner = Self::new(section, &[]);
            Ok((read(&mut inner, index)?, inner.finish()?))
        });
        let (results, filled): (Vec<T>, Vec<Table>) = each.collect::<Result<_, Error>>()?;
        self.put(name, filled);
        Ok(results)
    }

    /// Refuses the keys that were never asked for.
    pub(super) fn finish(self) -> Result<Table, Error> {
        self.section.allow_only(&self.known).map(|()| self.filled)
    }
}
