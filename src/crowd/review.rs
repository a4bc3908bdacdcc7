//! Checks each exit, waypoint and measurement line on its own, before the first step.

use std::cell::OnceCell;

use super::{Group, Members, Model, Scenario, ScenarioError};
use crate::domain::{Domain, Place};
use crate::geometry::{Point, Shape};
use crate::journey::{Guidance, Itinerary, Mender, Verdict, fractions_of};
use crate::routing::walkable_part;

/// The scenario's geometries as the simulation uses them.
#[derive(Clone, Default)]
pub(super) struct Review {
    /// By group.
    pub(super) exits: Vec<Vec<Shape>>,
    pub(super) waypoints: Vec<Vec<Shape>>,
    pub(super) lines: Vec<[Point; 2]>,
    /// What was changed or is suspect, for the user.
    pub(super) notes: Vec<String>,
}

impl Scenario {
    /// The notes that a simulation of it would have, without starting one.
    pub(crate) fn notes(&self) -> Vec<String> {
        Review::new(self).map(|review| review.notes).unwrap_or_default()
    }
}

impl Review {
    pub(super) fn new(scenario: &Scenario) -> Result<Self, ScenarioError> {
        let groups = scenario.groups.iter();
        let mut review = Self {
            exits: groups
                .clone()
                .map(|group| group.exits.iter().map(|exit| exit.shape.clone()).collect())
                .collect(),
            waypoints: groups.map(|group| group.waypoints.clone()).collect(),
            lines: scenario.lines.iter().map(|line| line.ends).collect(),
            notes: Vec::new(),
        };
        let overruled =
            (0..scenario.groups.len()).filter(|&group| scenario.model_of(group).overrules_walker());
        let overruled =
            Vec::from_iter(overruled.map(|group| format!("group {}", scenario.group_name(group))));
        if !overruled.is_empty() {
            review.notes.push(format!(
                "the amended rule steers {}, since a parameter was set that the walker does not \
                 have; to choose that rule without this note, set `walker` to false",
                overruled.join(", ")
            ));
        }
        if let Some(domain) = scenario.space.domain().filter(|_| !scenario.as_drawn) {
            (0..scenario.groups.len())
                .try_for_each(|group| review.mend_group(scenario, domain, group))?;
            review.mend_lines(scenario, domain)?;
        }
        Ok(review)
    }

    fn mend_group(
        &mut self,
        scenario: &Scenario,
        domain: &Domain,
        group: usize,
    ) -> Result<(), ScenarioError> {
        let mender = mender(domain, &scenario.model_of(group));
        for (index, exit) in self.exits[group].iter_mut().enumerate() {
            Name::of_exit(scenario, group, index).settle(
                mender.exit(exit),
                exit,
                &mut self.notes,
            )?;
        }
        for (index, waypoint) in self.waypoints[group].iter_mut().enumerate() {
            let name = Name::in_group(scenario, group, "waypoints", Some(index.to_string()));
            name.settle(mender.waypoint(waypoint), waypoint, &mut self.notes)?;
        }
        Ok(())
    }

    fn mend_lines(&mut self, scenario: &Scenario, domain: &Domain) -> Result<(), ScenarioError> {
        let mender = mender(domain, &scenario.model);
        for (index, ends) in self.lines.iter_mut().enumerate() {
            let mut shape = Shape::new().with_line(*ends);
            Name::of_line(scenario, index).settle(
                mender.line(*ends),
                &mut shape,
                &mut self.notes,
            )?;
            if let Some(&[from, to]) = shape.lines().next() {
                *ends = [from, to];
            }
        }
        Ok(())
    }

    /// Refuses an exit that nobody who has it can reach. A group's only exit is checked as its
    /// members are placed.
    pub(super) fn check_each_exit(
        &self,
        scenario: &Scenario,
        itineraries: &[&Itinerary],
    ) -> Result<(), ScenarioError> {
        let Some(domain) = scenario.space.domain().filter(|_| !scenario.as_drawn) else {
            return Ok(());
        };
        let starts = Vec::from_iter(itineraries.iter().map(|_| OnceCell::new()));
        let can_reach = |group: usize, exit: &Shape| {
            let itinerary = itineraries[group];
            let starts = starts[group].get_or_init(|| {
                places_to_start(domain, &scenario.groups[group], &itinerary.guidance)
            });
            let goal = itinerary.goal_for(&scenario.space, exit);
            // A group with no place to start is refused for that.
            starts.is_empty() || starts.iter().any(|&place| goal.is_reachable_from(place))
        };
        let mut reached: Vec<&Shape> = Vec::new();
        for (group, exits) in self.exits.iter().enumerate().filter(|(_, exits)| exits.len() > 1) {
            for (index, exit) in exits.iter().enumerate() {
                let mut users =
                    (0..itineraries.len()).filter(|&user| self.exits[user].contains(exit));
                if !reached.contains(&exit) && !users.any(|user| can_reach(user, exit)) {
                    let problem = format!(
                        "cannot be reached by anybody: it is sealed off, or behind a gap narrower than {}; move it, or leave it out",
                        itineraries[group].goal_for(&scenario.space, exit).gap()
                    );
                    return Err(Name::of_exit(scenario, group, index).refusal(exit, &problem));
                }
                reached.push(exit);
            }
        }
        Ok(())
    }
}

fn mender<'a>(domain: &'a Domain, model: &Model) -> Mender<'a> {
    Mender::new(domain, model.guidance(), model.walker_in_use().is_some())
}

/// A place in each part of the floor where a group's members may start, whatever the seed.
fn places_to_start(domain: &Domain, group: &Group, guidance: &Guidance) -> Vec<Place> {
    let mut starts: Vec<Point> = group.arrivals.iter().map(|arrival| arrival.position).collect();
    for line in group.source.iter().flat_map(|source| source.shape.line_segments()) {
        let aside = line.vector().left().unit_or_zero() * (guidance.clearance / 2.0);
        let along = fractions_of(line, guidance.clearance).map(|fraction| line.at(fraction));
        starts.extend(along.flat_map(|at| [at + aside, at - aside]).map(Point::flushed));
    }
    match &group.members {
        Members::Listed(listed) if !listed.is_empty() => {
            starts.extend(listed.iter().map(|start| start.position))
        }
        Members::Random { count: 0, .. } | Members::Listed(_) if !starts.is_empty() => {}
        members => {
            if let Some(ground) = walkable_part(domain, guidance.clearance, members.region()) {
                let corners = ground.walkable_triangles().map(|it| ground.mesh().corners(it));
                starts.extend(corners.map(|[a, b, c]| ((a + b + c) / 3.0).flushed()));
            }
        }
    }
    starts.into_iter().filter_map(|start| domain.place(start).ok()).collect()
}

/// How messages name a geometry: by its key, and some words more.
struct Name {
    key: String,
    words: String,
    group: String,
    /// The narrowest gap that its users pass.
    gap: f64,
}

impl Name {
    fn of_exit(scenario: &Scenario, group: usize, index: usize) -> Self {
        let exits = &scenario.groups[group].exits;
        let is_telling = exits.len() > 1 || exits[index].name.is_some();
        Self::in_group(
            scenario,
            group,
            "exit",
            is_telling.then(|| scenario.exit_name(group, index)),
        )
    }

    fn in_group(scenario: &Scenario, index: usize, key: &str, own: Option<String>) -> Self {
        let group = format!("group {}", scenario.group_name(index));
        let words = own.map_or_else(|| format!("of {group}"), |own| format!("({own}) of {group}"));
        Self {
            key: format!("group.{index}.{key}"),
            words,
            group,
            gap: 2.0 * scenario.model_of(index).clearance(),
        }
    }

    fn of_line(scenario: &Scenario, index: usize) -> Self {
        let words = format!("({})", scenario.lines[index].name);
        Self {
            key: format!("line.{index}"),
            words,
            group: String::new(),
            gap: 2.0 * scenario.model.clearance(),
        }
    }

    fn refusal(self, shape: &Shape, problem: &str) -> ScenarioError {
        let Self { key, words, group, gap } = self;
        let from = shape.bounds().map_or(Point::ZERO, |bounds| bounds.center());
        ScenarioError::Unreachable { key, group, from, gap, problem: format!("{words} {problem}") }
    }

    fn settle(
        self,
        verdict: Verdict,
        shape: &mut Shape,
        notes: &mut Vec<String>,
    ) -> Result<(), ScenarioError> {
        match verdict {
            Verdict::AsDrawn => {}
            Verdict::Mended(mended, how) => {
                notes.push(format!("`{}` {} {how}", self.key, self.words));
                *shape = mended;
            }
            Verdict::Refused(problem) => return Err(self.refusal(shape, &problem)),
        }
        Ok(())
    }
}
