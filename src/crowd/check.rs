//! The checks of a scenario that need no geometry.

use super::{Allowed, End, Group, Heading, Members, Model, Scenario, ScenarioError};
use crate::geometry::Shape;
use crate::journey::{Entry, ExitChoice};
use crate::space::Space;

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
        for (index, line) in self.lines.iter().enumerate() {
            if line.ends[0] == line.ends[1] || !line.ends.iter().all(|end| end.is_supported()) {
                return Err(ScenarioError::invalid(
                    format!("line.{index}"),
                    "needs two different, finite ends",
                ));
            }
        }
        let line_names = self.lines.iter().map(|line| line.name.clone()).collect();
        for (table, names) in [("group", self.group_names()), ("line", line_names)] {
            let mut seen = std::collections::HashSet::new();
            if let Some(index) = names.iter().position(|name| !seen.insert(name)) {
                return Err(ScenarioError::invalid(
                    format!("{table}.{index}.name"),
                    "is used twice; give each its own",
                ));
            }
        }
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

    fn check_group(&self, group: &Group, model: &Model, table: &str) -> Result<(), ScenarioError> {
        let key = |name: &str| format!("{table}.{name}");
        let require = |holds: bool, name: &str, problem: &str| {
            if holds { Ok(()) } else { Err(ScenarioError::invalid(key(name), problem)) }
        };
        let check_shape = |shape: &Shape, name: &str| {
            let in_range = shape.vertices().all(|vertex| vertex.is_supported());
            require(
                in_range,
                name,
                "has a coordinate out of range; use finite numbers up to 1e50",
            )?;
            require(
                shape.lines().all(|line| line.len() >= 2),
                name,
                "has a line of one point; add its other end",
            )?;
            require(shape.bounds().is_some(), name, "is empty; give a geometry, or leave it out")
        };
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
        group.waypoints.iter().try_for_each(|waypoint| check_shape(waypoint, "waypoints"))?;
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
            require(
                self.space.domain().is_some(),
                "source",
                "needs a domain with walls; give one",
            )?;
            let length: f64 = source.shape.line_segments().map(|segment| segment.length()).sum();
            Allowed((length / 1e4).max(1e-9), 1e9).check(&key("source_spacing"), source.spacing)?;
            if let Entry::Rate(rate) = source.entry {
                Allowed::POSITIVE.check(&key("rate"), rate)?;
            }
        }
        Ok(())
    }
}
