use toml::Value;

use super::arrivals::{self, ArrivalFile, Row};
use super::document::{Document, Section, as_number, as_numbers};
use super::files::Files;
use super::vocabulary::{self, ENTRIES, GROUP_KEYS, KEYS, OUTPUT_KEYS, PLAN_KEYS};
use super::{FORMAT, model};

use crate::crowd::{Branching, End, Group, Heading, Model, Scenario, Start};
use crate::geometry::Point;
use crate::io::words::unknown_level;
use crate::io::{Error, PointSet, ReadOptions};
use crate::journey::{Arrival, Entry, Exit, ExitChoice, Source, Timing};
use crate::space::Space;

/// As a group's `start`: wherever one of its exits can be reached from.
const REACHABLE: &str = "reachable";
/// The duration of an evacuation that names none.
const A_DAY: f64 = 86_400.0;
/// A multi-geometry with more parts than this stays one exit.
const MOST_PARTS: usize = 64;

pub(super) struct Reader<'a> {
    pub(super) files: Files<'a>,
    pub(super) positions: Vec<Option<PointSet>>,
    pub(super) arrivals: Vec<Option<ArrivalFile>>,
    /// A file of format 1 keeps that format's defaults.
    pub(super) format: u64,
}

impl<'a> Reader<'a> {
    pub(super) fn new(document: &'a Document, options: &ReadOptions) -> Result<Self, Error> {
        let files = Files::new(document, options)?;
        Ok(Self { files, positions: Vec::new(), arrivals: Vec::new(), format: FORMAT })
    }

    /// The space and the model, with nobody in it.
    pub(super) fn setting(&mut self) -> Result<Scenario, Error> {
        let root = self.files.document.root();
        self.format = root.format(FORMAT)?;
        root.choice("system", &[("vtp", ())])?;
        root.allow_only(KEYS)?;
        let section = root.section("model")?;
        section
            .allow_only(&Vec::from_iter(["preset"].into_iter().chain(vocabulary::model_keys())))?;
        let pedestrian = if self.format == 1 { Model::amended() } else { Model::pedestrian() };
        let preset = section
            .choice("preset", &[("pedestrian", pedestrian.clone()), ("paper", Model::paper())])?;
        let model = model::read(&section, preset.unwrap_or(pedestrian))?;

        let space = match self.space(&root, &model)? {
            Space::Walled(floor) => Space::Walled(self.files.with_walls(&root, floor)?),
            _ if root.get("wall").is_some() => {
                return Err(root.error("wall", "has no floor to stand on; give a plan as `domain`"));
            }
            space => space,
        };
        Ok(Scenario::new(space, model))
    }

    pub(super) fn scenario(&mut self) -> Result<Scenario, Error> {
        let (mut scenario, root) = (self.setting()?, self.files.document.root());
        scenario.as_drawn = root.flag("as_drawn")?.unwrap_or(self.format == 1);
        scenario.seed = root.whole("seed")?.unwrap_or(scenario.seed);
        let end = match (root.number("duration")?, root.whole("steps")?) {
            (Some(_), Some(_)) => {
                return Err(root.error("steps", "is given beside `duration`; keep one of them"));
            }
            (duration, steps) => duration.map(End::Duration).or(steps.map(End::Steps)),
        };
        for section in root.sections("group")? {
            scenario.groups.push(self.group(&section, &scenario.model)?);
        }
        scenario.end = end.unwrap_or(if scenario.ends_by_itself() {
            End::Duration(A_DAY)
        } else {
            scenario.end
        });
        if scenario.groups.is_empty() {
            return Err(root.wrong("group", "at least one table headed [[group]], with a count"));
        }
        self.files.fixtures(&root, &mut scenario)?;
        for (index, section) in root.sections("group")?.iter().enumerate() {
            if let Some(level) = self.reachable_level(section)? {
                let region =
                    scenario.check().and_then(|()| scenario.ground_with_way_out(index, level));
                let region =
                    region.map_err(|error| self.files.document.error(error.key(), &error))?;
                let region = region.ok_or_else(|| {
                    section.error("start", "is \"reachable\", but no floor has a way to an `exit` of the group; add or move one")
                })?;
                scenario.groups[index].members.set_region(region);
            }
        }
        let output = root.section("output")?;
        output.allow_only(OUTPUT_KEYS)?;
        scenario.output.sqlite = output.flag("sqlite")?.unwrap_or(false);
        scenario.output.animation = output.flag("animation")?.unwrap_or(false);
        scenario.output.center = self.files.point(&output, "center")?;
        scenario.output.branching = branching(&output)?;
        scenario.output.every = output.whole("every")?.unwrap_or(scenario.output.every);
        Ok(scenario)
    }

    fn space(&mut self, root: &Section<'_>, model: &Model) -> Result<Space, Error> {
        const WANTED: &str = "WKT, a file's path, { file = path }, \"plane\", { torus = side } or { sphere = radius }";
        // A speed that is nearer to a walker's in a map's own unit shows a scenario written in that.
        let is_other_model = self.format == 1 || !model.is_of_people();
        let keeps_numbers = |metres: f64| {
            let misfit = |speed: f64| libm::log(speed / Model::pedestrian().speed).abs();
            is_other_model || misfit(model.speed * metres) < misfit(model.speed)
        };
        if root.get("stair").is_some() && root.get("level").is_none() {
            return Err(root.error(
                "stair",
                "has no levels to join; give them as [[level]], in place of `domain`",
            ));
        }
        match root.get("domain") {
            _ if root.get("level").is_some_and(|it| it.is_array() || it.is_table()) => self.files.building(root).map(Space::Walled),
            _ if root.get("level").is_some() => Err(root.wrong("level", "tables headed [[level]]; or put it in the plan's table, as in domain = { file = \"map.geojson\", level = 1 }")),
            Some(Value::String(name)) if name == "plane" => Ok(Space::Plane),
            Some(Value::String(_)) => self.files.domain(root, keeps_numbers).map(Space::Walled),
            Some(Value::Table(table)) if PLAN_KEYS.iter().any(|&key| table.contains_key(key)) => {
                self.files.domain(root, keeps_numbers).map(Space::Walled)
            }
            Some(Value::Table(table)) if table.len() == 1 => {
                let section = root.section("domain")?;
                section.allow_only(&["file", "torus", "sphere"])?;
                let space = section
                    .number("torus")?
                    .map(Space::Torus)
                    .or(section.number("sphere")?.map(Space::Sphere));
                space.ok_or_else(|| root.wrong("domain", WANTED))
            }
            _ => Err(root.wrong("domain", WANTED)),
        }
    }

    fn group(&mut self, section: &Section<'_>, shared: &Model) -> Result<Group, Error> {
        let model_keys =
            || vocabulary::model_keys().filter(|&key| key != "dt" && key != "patience");
        section.allow_only(&Vec::from_iter(GROUP_KEYS.iter().copied().chain(model_keys())))?;
        let mut group = self.members(section)?;
        group.name = section.text("name")?.map(str::to_owned);
        if model_keys().any(|key| section.get(key).is_some()) {
            group.model = Some(model::read(section, shared.clone())?);
        }
        group.heading = self.heading(section)?;
        group.heading_spread = section.number("heading_spread")?.unwrap_or(0.0);
        group.exits = self.exits(section)?;
        group.exit_choice = exit_choice(section, group.exits.len())?
            .unwrap_or(if self.format == 1 { ExitChoice::Nearest } else { ExitChoice::Any });
        group.arrivals = self.arrivals(section)?;
        group.speed_sd = section.number("speed_sd")?.unwrap_or(0.0);
        group.speed_range = section.value("speed_range", "[least, most]", as_range)?;
        match section.timing("delay")? {
            Some(Timing::Uniform(range)) => group.delay = range,
            timing => group.delay_timing = timing,
        }
        let size = |value: &Value| usize::try_from(value.as_integer()?).ok();
        let party = section.value("party", "a size, or [least, most]", |value| match value {
            Value::Array(sizes) => {
                sizes.iter().map(size).collect::<Option<Vec<_>>>()?.try_into().ok()
            }
            _ => Some([size(value)?; 2]),
        });
        group.party = party?.unwrap_or(group.party);
        self.files.waypoints(section, &mut group)?;
        group.target = self.files.shape(section, "target")?;
        group.source = self.source(section, group.model.as_ref().unwrap_or(shared))?;
        Ok(group)
    }

    fn members(&mut self, section: &Section<'_>) -> Result<Group, Error> {
        self.positions.push(None);
        if let Some(positions) = section.get("positions") {
            if let Some(other) =
                ["count", "density", "start"].into_iter().find(|&key| section.get(key).is_some())
            {
                return Err(section.error(other, "is given beside `positions`; keep one of them"));
            }
            let mut starts = self.starts(section, positions)?;
            starts.iter_mut().for_each(|start| start.position = self.files.adopt(start.position));
            return Ok(Group::at(starts));
        }
        let start = if self.reachable_level(section)?.is_some() {
            None
        } else {
            self.files.shape(section, "start")?
        };
        if let Some(density) = section.number("density")? {
            if section.get("count").is_some() {
                return Err(section.error("density", "is given beside `count`; keep one of them"));
            }
            return Ok(Group::with_density(density, start));
        }
        match (section.whole("count")?, start) {
            (Some(count), Some(region)) => Ok(Group::random_in(count, region)),
            (Some(count), None) => Ok(Group::random(count)),
            (None, None) if section.get("source").or(section.get("arrivals")).is_some() => {
                Ok(Group::random(0))
            }
            (None, _) => {
                Err(section.wrong("count", "a count, a density, positions, arrivals, or a source"))
            }
        }
    }

    fn starts(&mut self, section: &Section<'_>, positions: &Value) -> Result<Vec<Start>, Error> {
        const WANTED: &str =
            "a file's path, or a list of [x, y], [x, y, heading] or [x, y, heading, id]";
        let Some(name) = positions.as_str() else {
            let start = |item: (&[Value], usize)| {
                let (numbers, level) = item;
                let (numbers, mut start) =
                    ((numbers.len() <= 4).then_some(numbers)?, Start::from(Point::ZERO.on(level)));
                start.position =
                    Point::new(as_number(numbers.first()?)?, as_number(numbers.get(1)?)?);
                // Not a number stands for no heading, where only the id is given.
                start.heading = numbers
                    .get(2)
                    .map_or(Some(f64::NAN), as_number)
                    .map(|angle| Some(angle).filter(|angle| !angle.is_nan()))?;
                start.id = numbers
                    .get(3)
                    .map_or(Some(None), |id| id.as_integer()?.try_into().ok().map(Some))?;
                Some(start)
            };
            let starts = self
                .rows(section, "positions")?
                .and_then(|rows| rows.into_iter().map(start).collect());
            return starts.ok_or_else(|| section.wrong("positions", WANTED));
        };
        let (name, level) = self.files.split_level(section, "positions", name)?;
        let path = self.files.file(section, "positions", name)?;
        let extras = crate::io::Extras { headings: true, value: None };
        let set = PointSet::read(&path, &self.files.options, extras, (&self.files.levels, level))?;
        let starts = set.points().iter().zip(set.rows()).enumerate().map(|(index, (&position, row))| {
            let refuse = |_| set.error_at(index, "the id is no whole number, which trajectories need; number the agents, or rename the column");
            let id = row.id.as_deref().map(|id| id.trim_end_matches(".0").parse()).transpose().map_err(refuse)?;
            Ok(Start { position, level: row.level as usize, id, heading: row.heading })
        });
        let starts = starts.collect();
        self.positions.pop();
        self.positions.push(Some(set));
        starts
    }

    fn arrivals(&mut self, section: &Section<'_>) -> Result<Vec<Arrival>, Error> {
        const WANTED: &str = "a file's path, or a list of [time, x, y] or [time, x, y, speed]";
        let (file, mut arrivals) = match section.get("arrivals") {
            Some(Value::String(name)) => {
                let (name, level) = self.files.split_level(section, "arrivals", name)?;
                let path = self.files.file(section, "arrivals", name)?;
                let (file, arrivals) =
                    ArrivalFile::read(&path, &self.files.options, (&self.files.levels, level))?;
                (Some(file), arrivals)
            }
            Some(_) => {
                let listed = self.rows(section, "arrivals")?.and_then(arrivals::from_rows);
                (None, listed.ok_or_else(|| section.wrong("arrivals", WANTED))?)
            }
            None => (None, Vec::new()),
        };
        self.arrivals.push(file);
        arrivals.iter_mut().for_each(|it| it.position = self.files.adopt(it.position));
        Ok(arrivals)
    }

    fn heading(&mut self, section: &Section<'_>) -> Result<Heading, Error> {
        let wrong = || {
            section
                .wrong("heading", "\"random\", an angle in radians, or { around = \"POINT(x y)\" }")
        };
        match section.get("heading") {
            None => Ok(Heading::Random),
            Some(Value::String(word)) if word == "random" => Ok(Heading::Random),
            Some(Value::Table(_)) => {
                let inner = section.section("heading")?;
                inner.allow_only(&["around"])?;
                self.files.point(&inner, "around")?.map(Heading::Around).ok_or_else(wrong)
            }
            Some(value) => as_number(value).map(Heading::Angle).ok_or_else(wrong),
        }
    }

    /// A lone multi-geometry is as many exits as it has parts, so that each is counted.
    fn exits(&mut self, section: &Section<'_>) -> Result<Vec<Exit>, Error> {
        let given = self.files.shapes(section, "exit")?;
        if let (Some(Value::String(_)), [(_, shape)]) = (section.get("exit"), &given[..])
            && shape.points().is_empty()
            && (2..=MOST_PARTS).contains(&(shape.polygons().len() + shape.lines().len()))
        {
            return Ok(shape.parts().map(Exit::from).collect());
        }
        Ok(given.into_iter().map(|(name, shape)| Exit { name, shape }).collect())
    }

    /// A list of lists, each without the name of a level at its end, and with that level's index.
    /// None if it is no such list.
    fn rows<'s>(&self, section: &Section<'s>, key: &str) -> Result<Option<Vec<Row<'s>>>, Error> {
        let rows = section.get(key).and_then(Value::as_array);
        let rows: Option<Vec<_>> = rows.and_then(|rows| rows.iter().map(Value::as_array).collect());
        let levels = &self.files.levels;
        let split = |row: &'s Vec<Value>| match &row[..] {
            [numbers @ .., Value::String(name)] if !levels.is_empty() => {
                let level = levels.iter().position(|level| level == name);
                Ok((numbers, level.ok_or_else(|| section.error(key, unknown_level(name, levels)))?))
            }
            numbers => Ok((numbers, 0)),
        };
        rows.map(|rows| rows.into_iter().map(split).collect()).transpose()
    }

    /// The level on which a group starts wherever it has a way out; unless there is a file of that name.
    fn reachable_level(&self, group: &Section<'_>) -> Result<Option<usize>, Error> {
        let Some(start) = group.get("start").and_then(Value::as_str) else { return Ok(None) };
        let (word, level) = self.files.split_level(group, "start", start)?;
        if word != REACHABLE || group.document.folder.join(REACHABLE).exists() {
            return Ok(None);
        }
        if word == start && self.files.levels.len() > 1 {
            let example = format!("\"{REACHABLE} @ {}\"", self.files.levels[0]);
            return Err(group.error(
                "start",
                format!("names no level; give a group for each, with a start like {example}"),
            ));
        }
        Ok(Some(level))
    }

    fn source(&mut self, section: &Section<'_>, model: &Model) -> Result<Option<Source>, Error> {
        let Some(shape) = self.files.shape(section, "source")? else {
            let stray = ["entry", "source_spacing", "rate", "limit"]
                .into_iter()
                .find(|&key| section.get(key).is_some());
            return stray.map_or(Ok(None), |key| {
                Err(section.error(key, "has no `source` to apply to; add one"))
            });
        };
        let (entry, spacing) = match (section.choice("entry", ENTRIES)?, section.number("rate")?) {
            (Some(_), Some(_)) => {
                return Err(section.error("rate", "is given beside `entry`; keep one of them"));
            }
            (None, Some(rate)) => (Entry::Rate(rate), (model.falloff / 2.0).max(model.spacing)),
            (entry, None) => (entry.unwrap_or(Entry::Uniform), 3.0 * model.falloff),
        };
        let spacing = section.number("source_spacing")?.unwrap_or(spacing);
        Ok(Some(Source { limit: section.whole("limit")?, ..Source::new(shape, entry, spacing) }))
    }
}

fn as_range(value: &Value) -> Option<[f64; 2]> {
    as_numbers(value)?.try_into().ok()
}

fn exit_choice(section: &Section<'_>, exit_count: usize) -> Result<Option<ExitChoice>, Error> {
    let shares =
        section.value("exit_shares", "a list of numbers, one for each exit", as_numbers)?;
    let assigned = ExitChoice::Assigned(shares.clone().unwrap_or_else(|| vec![1.0; exit_count]));
    let choices = [
        ("any", ExitChoice::Any),
        ("nearest", ExitChoice::Nearest),
        ("quickest", ExitChoice::Quickest),
        ("assigned", assigned.clone()),
    ];
    match (section.choice("exit_choice", &choices)?, shares) {
        (choice, None) => Ok(choice),
        (None | Some(ExitChoice::Assigned(_)), Some(_)) => Ok(Some(assigned)),
        _ => {
            Err(section
                .error("exit_shares", "is for assigned exits only; remove it, or `exit_choice`"))
        }
    }
}

fn branching(output: &Section<'_>) -> Result<Branching, Error> {
    let given = output.value("branching", "an angle in radians, or \"best\"", |value| {
        let best = (value.as_str() == Some("best")).then_some(Branching::Best);
        best.or(as_number(value).map(Branching::Within))
    })?;
    Ok(given.unwrap_or_default())
}
