//! The tables `[[level]]` and `[[stair]]`.

use toml::{Table, Value};

use super::document::Section;
use super::files::Files;
use super::model::name_of;
use super::vocabulary::{LEVEL_KEYS, STAIR_KEYS};
use super::write::{Writer, table};
use crate::domain::{Climb, Domain, DomainError, Level, Stair, StairKind};
use crate::io::plan::Findings;
use crate::io::{Error, Plan, to_wkt};

const KINDS: &[(&str, StairKind)] =
    &[("stair", StairKind::Stair), ("ramp", StairKind::Ramp), ("escalator", StairKind::Escalator)];
const CLIMBS: &[(&str, Climb)] = &[("up", Climb::Up), ("down", Climb::Down)];

impl Files<'_> {
    /// The levels and the stairs as one domain. All are projected as the first level is.
    pub(super) fn building(&mut self, root: &Section<'_>) -> Result<Domain, Error> {
        if root.get("domain").is_some() {
            return Err(root.error("domain", "is given beside [[level]]; make it a level too"));
        }
        let (mut levels, mut findings) = (Vec::new(), None::<Findings>);
        let sections = root.sections("level")?;
        for (index, section) in sections.iter().enumerate() {
            section.allow_only(LEVEL_KEYS)?;
            let name = section.value("name", "text in quotes", |value| match value {
                Value::Integer(number) => Some(number.to_string()),
                _ => Some(value.as_str()?.trim().to_owned()).filter(|name| !name.is_empty()),
            })?;
            let name = name.unwrap_or(index.to_string());
            let floor = self.domain(section, |_| false)?;
            let own = self.plan.take().map(|plan| plan.findings).unwrap_or_default();
            self.options.map_bounds = self.options.map_bounds.or(own.map_bounds());
            findings = Some(own.of_level(&name, findings));
            let height = section.number("height")?.unwrap_or(0.0);
            levels.push(Level::new(name, floor.shape().clone(), height));
        }
        let mut findings = findings.ok_or_else(|| root.wrong("level", "at least one table"))?;
        self.levels = levels.iter().map(|level| level.name.clone()).collect();
        self.projection = findings.projection.clone();
        let stairs = root.sections("stair")?;
        let stairs = stairs.iter().map(|it| self.stair(it)).collect::<Result<Vec<_>, _>>()?;
        let is_unknown = |level: usize| sections[level].get("height").is_none();
        let flat = stairs.iter().map(|stair| stair.ends.each_ref().map(|end| end.level()));
        if flat.filter(|[from, to]| from != to).any(|ends| ends.into_iter().all(is_unknown)) {
            let warning = "its levels have no `height`, so the stairs between them are plain floor";
            findings.warnings.push(warning.to_owned());
        }
        let domain = Domain::with_levels(levels, stairs).map_err(|fault| match fault {
            DomainError::Level { index, .. } => {
                self.document.error(&format!("level.{index}"), fault)
            }
            DomainError::Stair { index, .. } => {
                self.document.error(&format!("stair.{index}"), fault)
            }
            _ => self.document.error("level", fault),
        })?;
        self.plan = Some(Plan::judged(domain.clone(), findings));
        Ok(domain)
    }

    fn stair(&mut self, section: &Section<'_>) -> Result<Stair, Error> {
        section.allow_only(STAIR_KEYS)?;
        let shape = self.shape(section, "domain")?;
        let shape =
            shape.ok_or_else(|| section.wrong("domain", "the stair's plan, as a POLYGON"))?;
        let ends = Vec::from_iter(self.shapes(section, "ends")?.into_iter().map(|(_, end)| end));
        let ends = ends.try_into().map_err(|_| {
            section.wrong(
                "ends",
                "two lines, like [\"LINESTRING(…) @ ground\", \"LINESTRING(…) @ first\"]",
            )
        })?;
        Ok(Stair {
            name: section.text("name")?.map(str::to_owned),
            kind: section.choice("kind", KINDS)?.unwrap_or(StairKind::Stair),
            up: section.number("up")?,
            down: section.number("down")?,
            way: section.choice("way", CLIMBS)?,
            ..Stair::new(shape.on(0), ends)
        })
    }
}

impl Writer {
    pub(super) fn level(level: &Level) -> Table {
        table([
            ("name", Some(level.name.clone().into())),
            ("domain", Some(to_wkt(&level.shape).into())),
            ("height", Some(level.height.into())),
        ])
    }

    pub(super) fn stair(&self, stair: &Stair) -> Table {
        table([
            ("name", stair.name.clone().map(Value::from)),
            ("domain", Some(to_wkt(&stair.shape).into())),
            ("ends", Some(self.shapes(&stair.ends))),
            ("kind", Some(name_of(KINDS, &stair.kind))),
            ("up", stair.up.map(Value::from)),
            ("down", stair.down.map(Value::from)),
            ("way", stair.way.map(|way| name_of(CLIMBS, &way))),
        ])
    }
}
