//! The tables `[[wall]]`, `[[line]]`, `[[door]]`, `[[zone]]`, `[[barrier]]` and `[[area]]`.

use toml::{Table, Value};

use super::document::{Section, as_numbers};
use super::files::Files;
use super::model::name_of;
use super::vocabulary::DOOR_KEYS;
use super::write::{Writer, table, tables};
use crate::crowd::{Area, Barrier, Blocks, Line, Scenario};
use crate::domain::Domain;
use crate::geometry::Shape;
use crate::io::{Error, Plan};
use crate::journey::{Door, Side};
use crate::routing::Zone;

const SIDES: &[(&str, Side)] = &[("leftward", Side::Leftward), ("rightward", Side::Rightward)];
const BLOCKS: &[(&str, Blocks)] = &[("movement", Blocks::Movement), ("sight", Blocks::Sight)];

impl Files<'_> {
    pub(super) fn fixtures(
        &mut self,
        root: &Section<'_>,
        scenario: &mut Scenario,
    ) -> Result<(), Error> {
        for (index, section) in root.sections("line")?.iter().enumerate() {
            section.allow_only(&["name", "geometry"])?;
            scenario.lines.push(self.line(section, index.to_string())?);
        }
        for (index, section) in root.sections("door")?.iter().enumerate() {
            scenario.doors.push(self.door(section, index)?);
        }
        for section in &root.sections("zone")? {
            section.allow_only(&["name", "geometry", "speed"])?;
            let speed = section.number("speed")?;
            let speed = speed.ok_or_else(|| section.wrong("speed", "a factor on free speeds"))?;
            scenario.zones.push(Zone::new(self.geometry(section)?, speed));
        }
        for section in &root.sections("barrier")? {
            section.allow_only(&["name", "geometry", "blocks"])?;
            let blocks = section.choice("blocks", BLOCKS)?;
            let blocks =
                blocks.ok_or_else(|| section.wrong("blocks", "\"movement\" or \"sight\""))?;
            scenario.barriers.push(Barrier::new(self.geometry(section)?, blocks));
        }
        for (index, section) in root.sections("area")?.iter().enumerate() {
            section.allow_only(&["name", "geometry"])?;
            let name = section.text("name")?.map_or_else(|| index.to_string(), str::to_owned);
            scenario.areas.push(Area::new(name, self.geometry(section)?));
        }
        Ok(())
    }

    /// The floor with the tables `[[wall]]` on it.
    pub(super) fn with_walls(
        &mut self,
        root: &Section<'_>,
        floor: Domain,
    ) -> Result<Domain, Error> {
        let mut walls = Vec::new();
        for section in &root.sections("wall")? {
            section.allow_only(&["name", "geometry"])?;
            let wall = self.geometry(section)?;
            if wall.lines().len() == 0 || wall.polygons().len() + wall.points().len() > 0 {
                return Err(section.wrong("geometry", "lines, like \"LINESTRING(0 0, 0 2)\""));
            }
            walls.push(wall);
        }
        if walls.is_empty() {
            return Ok(floor);
        }
        let domain = floor.with_walls(&walls);
        let domain =
            domain.map_err(|fault| root.error("wall", format!("is not valid: {fault}")))?;
        self.plan = self.plan.take().map(|plan| Plan::judged(domain.clone(), plan.findings));
        Ok(domain)
    }

    fn geometry(&mut self, section: &Section<'_>) -> Result<Shape, Error> {
        self.shape(section, "geometry")?
            .ok_or_else(|| section.wrong("geometry", "WKT or a file's path"))
    }

    fn line(&mut self, section: &Section<'_>, usual_name: String) -> Result<Line, Error> {
        let name = section.text("name")?.map_or(usual_name, str::to_owned);
        let shape = self.shape(section, "geometry")?.unwrap_or_default();
        match (shape.lines().next(), shape.vertices().count()) {
            (Some(&[from, to]), 2) => {
                Ok(Line { level: shape.level(), ..Line::new(name, from, to) })
            }
            _ => {
                Err(section
                    .wrong("geometry", "a line of two points, like \"LINESTRING(0 0, 0 2)\""))
            }
        }
    }

    fn door(&mut self, section: &Section<'_>, index: usize) -> Result<Door, Error> {
        section.allow_only(DOOR_KEYS)?;
        let Line { name, ends: [from, to], level } = self.line(section, format!("door {index}"))?;
        let span = |value: &Value| <[f64; 2]>::try_from(as_numbers(value)?).ok();
        let open = section.value("open", "spans of time, like [[0, 30], [60, inf]]", |value| {
            let spans = || value.as_array()?.iter().map(span).collect();
            span(value).map(|only| vec![only]).or_else(spans)
        })?;
        let usual = Door::new(name, from, to);
        let (rate, way) = (section.number("rate")?, section.choice("way", SIDES)?);
        Ok(Door { level, rate, way, open: open.unwrap_or(usual.open.clone()), ..usual })
    }
}

impl Writer {
    /// Each kind of table that the scenario has.
    pub(super) fn fixtures(&self, scenario: &Scenario) -> Table {
        let named = |name: &String, shape: &Shape| {
            table([("name", Some(name.clone().into())), ("geometry", Some(self.shape(shape)))])
        };
        let line = |name, ends, level| named(name, &Shape::new().with_line(ends).on(level));
        let door = |door: &Door| {
            let mut entries = named(&door.name, &Shape::new().with_line(door.ends).on(door.level));
            entries.extend(table([
                ("open", Some(Vec::from_iter(door.open.iter().map(|span| span.to_vec())).into())),
                ("rate", door.rate.map(Value::from)),
                ("way", door.way.map(|way| name_of(SIDES, &way))),
            ]));
            entries
        };
        let with = |shape: &Shape, key, value| {
            table([("geometry", Some(self.shape(shape))), (key, Some(value))])
        };
        table([
            ("line", tables(scenario.lines.iter().map(|it| line(&it.name, it.ends, it.level)))),
            ("door", tables(scenario.doors.iter().map(door))),
            (
                "zone",
                tables(scenario.zones.iter().map(|it| with(&it.shape, "speed", it.speed.into()))),
            ),
            (
                "barrier",
                tables(
                    scenario
                        .barriers
                        .iter()
                        .map(|it| with(&it.shape, "blocks", name_of(BLOCKS, &it.blocks))),
                ),
            ),
            ("area", tables(scenario.areas.iter().map(|area| named(&area.name, &area.shape)))),
        ])
    }
}
