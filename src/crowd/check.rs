//! The checks of a scenario that need no geometry.

use super::{Allowed, Branching, End, Group, Heading, Members, Model, Scenario, ScenarioError};
use crate::geometry::{Shape, Spot};
use crate::journey::{Entry, ExitChoice, Homing, Stage, Task};
use crate::space::Space;

const NEEDS_WALLS: &str = "needs a domain with walls; give one";
const MOST_IN_A_PARTY: f64 = 100.0;

fn require(holds: bool, key: &str, problem: &str) -> Result<(), ScenarioError> {
    if holds { Ok(()) } else { Err(ScenarioError::invalid(key, problem)) }
}

impl Space {
    pub(crate) fn check(&self) -> Result<(), ScenarioError> {
        match *self {
            Self::Torus(side) => Allowed::POSITIVE.check("domain.torus", side),
            Self::Sphere(radius) => Allowed::POSITIVE.check("domain.sphere", radius),
            Self::Walled(_) | Self::Plane => Ok(()),
        }
    }
}

impl Scenario {
    /// Where a fault of this scenario is, if it has a place.
    pub(crate) fn place_of(&self, error: &ScenarioError) -> Option<Spot> {
        if let &ScenarioError::Unreachable { from, level, .. } = error {
            return Some(from.on(level));
        }
        if let &ScenarioError::InvalidPosition { at, .. } = error {
            return (!self.has_levels()).then_some(at.into());
        }
        error.key().starts_with("group").then_some(())?;
        let group = self.groups.get(error.key().split('.').nth(1)?.parse::<usize>().ok()?)?;
        let shape = if error.key().ends_with("source") {
            &group.source.as_ref()?.shape
        } else {
            group.members.region()?
        };
        Some(shape.bounds()?.center().on(shape.level()))
    }

    pub(crate) fn check(&self) -> Result<(), ScenarioError> {
        self.space.check()?;
        self.model.check("model")?;
        if let End::Duration(duration) = self.end {
            Allowed(0.0, 1e15).check("duration", duration)?;
        }
        if self.output.center.is_some_and(|center| !center.is_supported()) {
            return Err(ScenarioError::invalid(
                "output.center",
                "is out of range; use finite numbers up to 1e50",
            ));
        }
        if let Branching::Within(angle) = self.output.branching {
            Allowed(0.0, std::f64::consts::PI).check("output.branching", angle)?;
        }
        self.check_fixtures()?;
        let line_names = self.counted_lines().into_iter().map(|line| line.name).collect();
        let area_names = self.areas.iter().map(|area| area.name.clone()).collect();
        let named = [("group", self.group_names()), ("line", line_names), ("area", area_names)];
        for (table, names) in named {
            let mut seen = std::collections::HashSet::new();
            if let Some(index) = names.iter().position(|name| !seen.insert(name)) {
                let key =
                    if table == "line" { self.line_key(index) } else { format!("{table}.{index}") };
                return Err(ScenarioError::invalid(
                    format!("{key}.name"),
                    "is used twice; give each its own",
                ));
            }
        }
        let problem = "is of a format that has no levels; leave it out";
        require(!(self.output.sqlite && self.has_levels()), "output.sqlite", problem)?;
        let is_flat = self.space.domain().is_some();
        for (key, is_asked, is_possible) in
            [("sqlite", self.output.sqlite, is_flat), ("animation", self.output.animation, true)]
        {
            if is_asked && (self.output.every == 0 || !is_possible) {
                let need = if is_possible {
                    "frames; set `every` to 1 or more"
                } else {
                    "a domain with walls; leave it out"
                };
                return Err(ScenarioError::invalid(
                    format!("output.{key}"),
                    format!("needs {need}"),
                ));
            }
        }
        let mut room = Self::MAX_AGENTS;
        for (index, group) in self.groups.iter().enumerate() {
            let table = format!("group.{index}");
            self.model_of(index).check(&table)?;
            let (key, count) = match &group.members {
                Members::Random { count, .. } => ("count", *count),
                Members::Dense { .. } => ("density", 0),
                Members::Listed(starts) => ("positions", starts.len()),
            };
            Allowed(0.0, room as f64).check(&format!("{table}.{key}"), count as f64)?;
            room -= count;
            self.check_group(group, &self.model_of(index), &table)?;
        }
        Ok(())
    }

    /// The key of a line or a door, by its index among all that is counted.
    pub(super) fn line_key(&self, index: usize) -> String {
        index
            .checked_sub(self.lines.len())
            .map_or(format!("line.{index}"), |it| format!("door.{it}"))
    }

    pub(super) fn check_shape(&self, shape: &Shape, key: &str) -> Result<(), ScenarioError> {
        let in_range = shape.vertices().all(|vertex| vertex.is_supported());
        require(in_range, key, "has a coordinate out of range; use finite numbers up to 1e50")?;
        let are_lines_whole = shape.lines().all(|line| line.len() >= 2);
        require(are_lines_whole, key, "has a line of one point; add its other end")?;
        require(shape.bounds().is_some(), key, "is empty; give a geometry, or leave it out")?;
        let count = self.space.domain().map_or(1, |domain| domain.level_count());
        let problem = format!("is on level {}, and there are {count}, from 0", shape.level());
        require(shape.level() < count, key, &problem)
    }

    fn check_fixtures(&self) -> Result<(), ScenarioError> {
        for (index, line) in self.counted_lines().iter().enumerate() {
            let (key, [from, to]) = (self.line_key(index), line.ends);
            let is_sound = from != to && from.is_supported() && to.is_supported();
            require(is_sound, &key, "needs two different, finite ends")?;
            self.check_shape(&Shape::new().with_line(line.ends).on(line.level), &key)?;
        }
        for (index, door) in self.doors.iter().enumerate() {
            require(self.space.domain().is_some(), &format!("door.{index}"), NEEDS_WALLS)?;
            let rate = format!("door.{index}.rate");
            door.rate.iter().try_for_each(|&own| Allowed::POSITIVE.check(&rate, own))?;
            let is_sound = door.open.iter().all(|&[from, to]| 0.0 <= from && from < to);
            let problem =
                "has a span that does not go forwards from a time of 0 or more; give [from, to]";
            require(is_sound, &format!("door.{index}.open"), problem)?;
        }
        let zones = self.zones.iter().map(|zone| &zone.shape).enumerate().map(|it| ("zone", it));
        let areas = self.areas.iter().map(|area| &area.shape).enumerate().map(|it| ("area", it));
        let barriers =
            self.barriers.iter().map(|it| &it.shape).enumerate().map(|it| ("barrier", it));
        for (table, (index, shape)) in zones.chain(areas).chain(barriers) {
            let key = format!("{table}.{index}.geometry");
            self.check_shape(shape, &key)?;
            require(self.space.domain().is_some(), &key, NEEDS_WALLS)?;
            require(shape.points().is_empty(), &key, "has a lone point; leave that out")?;
            require(
                table == "barrier" || shape.lines().len() == 0,
                &key,
                "has no area; give a polygon",
            )?;
        }
        for (index, zone) in self.zones.iter().enumerate() {
            Allowed(0.01, 100.0).check(&format!("zone.{index}.speed"), zone.speed)?;
        }
        for (index, stair) in self.space.domain().into_iter().flat_map(|it| it.stairs()).enumerate()
        {
            for (key, speed) in ["down", "up"].into_iter().zip(stair.speeds()) {
                Allowed(0.01, 100.0).check(&format!("stair.{index}.{key}"), speed)?;
            }
        }
        Ok(())
    }

    fn check_stage(&self, stage: &Stage, key: &str) -> Result<(), ScenarioError> {
        require(!stage.at.is_empty(), key, "has a stage with no place; give it one")?;
        stage.at.iter().try_for_each(|shape| self.check_shape(shape, key))?;
        let is_plain = stage.task == Task::Visit && stage.at.len() == 1;
        require(is_plain || self.space.domain().is_some(), key, NEEDS_WALLS)?;
        let is_line = |it: &Shape| it.polygons().is_empty() && it.parts().count() == 1;
        let problem = "has a queue that is not one line; give a LINESTRING, or a list of them";
        require(
            !matches!(stage.task, Task::Serve(_)) || stage.at.iter().all(is_line),
            key,
            problem,
        )?;
        match stage.task {
            Task::Visit => Ok(()),
            Task::Until(time) => Allowed::NOT_NEGATIVE.check(key, time),
            Task::Serve(timing) | Task::Wait(timing) => {
                timing.fault().map_or(Ok(()), |fault| Err(ScenarioError::invalid(key, fault)))
            }
        }
    }

    fn check_group(&self, group: &Group, model: &Model, table: &str) -> Result<(), ScenarioError> {
        let key = |name: &str| format!("{table}.{name}");
        let require = |holds: bool, name: &str, problem: &str| require(holds, &key(name), problem);
        let check_shape = |shape: &Shape, name: &str| self.check_shape(shape, &key(name));
        if let Members::Dense { density, region } = &group.members {
            Allowed::NOT_NEGATIVE.check(&key("density"), *density)?;
            require(
                region.is_some() || self.space.area().is_finite(),
                "density",
                "needs a `start` in the plane; give one",
            )?;
        }
        if let Some(region) = group.members.region() {
            check_shape(region, "start")?;
            require(!region.polygons().is_empty(), "start", "has no area; give a polygon")?;
        }
        for exit in &group.exits {
            check_shape(&exit.shape, "exit")?;
            let problem = "has a lone point, which nobody would hit; give a polygon or a line";
            require(exit.shape.points().is_empty(), "exit", problem)?;
        }
        group.target.iter().try_for_each(|target| check_shape(target, "target"))?;
        group
            .all_stages()
            .iter()
            .try_for_each(|stage| self.check_stage(stage, &key("waypoints")))?;
        Allowed(1.0, MOST_IN_A_PARTY).check(&key("party"), group.party[0] as f64)?;
        Allowed(group.party[0] as f64, MOST_IN_A_PARTY)
            .check(&key("party"), group.party[1] as f64)?;
        require(group.party[1] == 1 || self.space.domain().is_some(), "party", NEEDS_WALLS)?;
        let is_on_one_grid = model.homing != Homing::Potential || !self.has_levels();
        require(
            is_on_one_grid,
            "homing",
            "is \"potential\", which knows no levels; choose another",
        )?;
        if let Some(fault) = group.delay_timing.and_then(|timing| timing.fault()) {
            return Err(ScenarioError::invalid(key("delay"), fault));
        }
        if let ExitChoice::Assigned(shares) = &group.exit_choice {
            shares
                .iter()
                .try_for_each(|&share| Allowed::NOT_NEGATIVE.check(&key("exit_shares"), share))?;
            let fits = shares.len() == group.exits.len() && shares.iter().any(|&share| share > 0.0);
            require(
                fits,
                "exit_shares",
                "does not fit the exits; give one share for each, not all 0",
            )?;
        }
        let is_free = group.target.is_none()
            || matches!(group.exit_choice, ExitChoice::Nearest | ExitChoice::Any);
        require(is_free, "exit_choice", "has no effect beside a `target`; keep one of them")?;
        Allowed::NOT_NEGATIVE.check(&key("speed_sd"), group.speed_sd)?;
        if let Some([least, most]) = group.speed_range {
            Allowed(0.0, model.speed).check(&key("speed_range"), least)?;
            Allowed(model.speed, 1e9).check(&key("speed_range"), most)?;
        }
        Allowed::NOT_NEGATIVE.check(&key("delay"), group.delay[0])?;
        Allowed(group.delay[0], 1e9).check(&key("delay"), group.delay[1])?;
        match group.heading {
            Heading::Angle(angle) => Allowed(-1e9, 1e9).check(&key("heading"), angle)?,
            Heading::Around(center) => check_shape(&center.into(), "heading")?,
            Heading::Random => {}
        }
        Allowed(0.0, std::f64::consts::PI).check(&key("heading_spread"), group.heading_spread)?;
        for arrival in &group.arrivals {
            Allowed(0.0, 1e15).check(&key("arrivals"), arrival.time)?;
            Allowed::NOT_NEGATIVE.check(&key("arrivals"), arrival.speed.unwrap_or(0.0))?;
        }
        if let Some(source) = &group.source {
            check_shape(&source.shape, "source")?;
            let only_lines = source.shape.polygons().is_empty() && source.shape.points().is_empty();
            require(only_lines, "source", "is not a line; give a LINESTRING along a wall")?;
            require(self.space.domain().is_some(), "source", NEEDS_WALLS)?;
            let length: f64 = source.shape.line_segments().map(|segment| segment.length()).sum();
            Allowed((length / 1e4).max(1e-9), 1e9).check(&key("source_spacing"), source.spacing)?;
            if let Entry::Rate(rate) = source.entry {
                Allowed::POSITIVE.check(&key("rate"), rate)?;
            }
        }
        Ok(())
    }
}
