//! Checks each exit, waypoint and measurement line on its own, before the first step.

use std::cell::OnceCell;

use super::{Group, Members, Model, Scenario, ScenarioError};
use crate::domain::{Domain, Place, StairKind};
use crate::geometry::{Point, Shape, Spot};
use crate::journey::{Guidance, Itinerary, Mender, Stage, Task, Verdict, fractions_of};
use crate::routing::walkable_part;

/// The scenario's geometries as the simulation uses them.
#[derive(Clone, Default)]
pub(super) struct Review {
    /// By group.
    pub(super) exits: Vec<Vec<Shape>>,
    pub(super) stages: Vec<Vec<Stage>>,
    pub(super) lines: Vec<[Point; 2]>,
    pub(super) doors: Vec<[Point; 2]>,
    /// What was changed or is suspect, for the user.
    pub(super) notes: Vec<String>,
}

impl Scenario {
    /// The notes that a simulation of it would have, without starting one.
    pub(crate) fn notes(&self) -> Vec<String> {
        self.as_walked().and_then(|it| Review::new(&it)).map(|it| it.notes).unwrap_or_default()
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
            stages: groups.map(Group::all_stages).collect(),
            lines: scenario.lines.iter().map(|line| line.ends).collect(),
            doors: scenario.doors.iter().map(|door| door.ends).collect(),
            notes: scenario.space.domain().map(notes_on_stairs).unwrap_or_default(),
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
            review.close_gaps_beside_doors(scenario, domain);
            review.judge_doors(scenario, domain);
        }
        Ok(review)
    }

    fn mend_group(
        &mut self,
        scenario: &Scenario,
        domain: &Domain,
        group: usize,
    ) -> Result<(), ScenarioError> {
        let model = scenario.model_of(group);
        for (index, exit) in self.exits[group].iter_mut().enumerate() {
            let verdict = judge(domain, &model, exit, |mender| mender.exit(exit));
            Name::of_exit(scenario, group, index).settle(verdict, exit, &mut self.notes)?;
        }
        // A queue's line is checked place by place, and is never moved.
        let stages = self.stages[group].iter_mut().enumerate();
        for (index, stage) in stages.filter(|(_, stage)| !matches!(stage.task, Task::Serve(_))) {
            let own = stage.name.clone().unwrap_or(index.to_string());
            for shape in &mut stage.at {
                let name = Name::in_group(scenario, group, "waypoints", Some(own.clone()));
                let verdict = judge(domain, &model, shape, |mender| mender.waypoint(shape));
                name.settle(verdict, shape, &mut self.notes)?;
            }
        }
        Ok(())
    }

    fn mend_lines(&mut self, scenario: &Scenario, domain: &Domain) -> Result<(), ScenarioError> {
        let all = self.lines.iter_mut().chain(&mut self.doors).zip(scenario.counted_lines());
        for (index, (ends, line)) in all.enumerate() {
            let mut shape = Shape::new().with_line(*ends).on(line.level);
            let verdict = judge(domain, &scenario.model, &shape, |mender| mender.line(*ends));
            Name::of_line(scenario, index, &line.name).settle(
                verdict,
                &mut shape,
                &mut self.notes,
            )?;
            if let Some(&[from, to]) = shape.lines().next() {
                *ends = [from, to];
            }
        }
        Ok(())
    }

    /// Ways avoid a gap that is narrower than two clearances, but a crowd would squeeze through it.
    fn close_gaps_beside_doors(&mut self, scenario: &Scenario, domain: &Domain) {
        let clearance = scenario.model.clearance();
        for (index, (door, ends)) in scenario.doors.iter().zip(&mut self.doors).enumerate() {
            let along = (ends[1] - ends[0]).unit_or_zero();
            for (end, outwards) in ends.iter_mut().zip([-along, along]) {
                let walls = domain
                    .place(end.on(door.level))
                    .ok()
                    .and_then(|place| wall_beyond(domain, place, outwards, 2.0 * clearance));
                let Some(gap) = walls.filter(|gap| gap.length() > 0.5 * clearance) else {
                    continue;
                };
                self.notes.push(format!(
                    "`door.{index}` ({}) ended {:.2} from a wall at {end}, and was drawn on to it",
                    door.name,
                    gap.length()
                ));
                *end = (*end + gap).flushed();
            }
        }
    }

    /// Notes each door that people can walk round, and each that is drawn on a wall.
    fn judge_doors(&mut self, scenario: &Scenario, domain: &Domain) {
        let gap = 2.0 * scenario.model.clearance();
        for (index, (door, &[from, to])) in scenario.doors.iter().zip(&self.doors).enumerate() {
            let along = (to - from).unit_or_zero();
            let is_loose = |(end, outwards): (Point, Point)| {
                let place = domain.place(end.on(door.level));
                place.is_ok_and(|place| wall_beyond(domain, place, outwards, gap).is_none())
            };
            let meets_door = |end: Point| {
                let others = self.doors.iter().enumerate().filter(|&(other, _)| other != index);
                others.flat_map(|(_, ends)| ends).any(|other| other.distance(end) < gap)
            };
            let middle = ((from + to) / 2.0).flushed();
            let is_exit =
                |exit: &Shape| exit.bounds().is_some_and(|it| it.padded(gap).contains(middle));
            let is_on_wall = !domain.contains(middle.on(door.level));
            let problem = match [(from, -along), (to, along)]
                .into_iter()
                .find(|&it| is_loose(it) && !meets_door(it.0))
            {
                Some((end, _)) => {
                    format!("does not reach a wall at {end}, so people can walk round it")
                }
                None if is_on_wall && !self.exits.iter().flatten().any(is_exit) => {
                    "is on a wall, and makes no gap in it; leave the gap in the plan".to_owned()
                }
                None => continue,
            };
            self.notes.push(format!("`door.{index}` ({}) {problem}", door.name));
        }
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

/// The verdict on a shape among the walls of its sheet. One that lies on several sheets, or on a
/// stair's end, stays as it is.
pub(super) fn judge(
    domain: &Domain,
    model: &Model,
    shape: &Shape,
    verdict: impl FnOnce(&Mender<'_>) -> Verdict,
) -> Verdict {
    let [sheet] = domain.sheets_under(shape)[..] else { return Verdict::AsDrawn };
    let middle = shape.bounds().map_or(Point::ZERO, |bounds| bounds.center());
    let seams = domain.surface().into_iter().flat_map(|surface| surface.seams());
    let is_on_seam = (seams.filter_map(|seam| seam.seen_from(sheet)))
        .any(|seam| seam.nearest(middle).distance(middle) <= 1.5 * model.clearance());
    let Some(plain) = domain.sheet(sheet).filter(|_| !is_on_seam) else { return Verdict::AsDrawn };
    match verdict(&Mender::new(plain, model.guidance(), model.walker_in_use().is_some())) {
        Verdict::Mended(mended, how) => Verdict::Mended(mended.on(shape.level()), how),
        other => other,
    }
}

fn notes_on_stairs(domain: &Domain) -> Vec<String> {
    let stairs = domain.stairs().iter().zip(domain.flights()).enumerate();
    let notes = stairs.filter_map(|(index, (stair, flight))| {
        let [foot, top] = flight.levels.map(|level| domain.levels()[level].height);
        let has_speed = stair.up.or(stair.down).is_some() || stair.kind != StairKind::Stair;
        let note = match (foot == top, stair.kind, stair.way) {
            (true, ..) if has_speed => "joins levels of equal `height`, and so is plain floor",
            (false, StairKind::Escalator, None) => {
                "is an escalator with no `way`, and so carries people both up and down"
            }
            _ => return None,
        };
        Some(format!("`stair.{index}` ({}) {note}", domain.stair_name(index)))
    });
    notes.collect()
}

/// A place in each part of the floor where a group's members may start, whatever the seed.
fn places_to_start(domain: &Domain, group: &Group, guidance: &Guidance) -> Vec<Place> {
    let mut starts: Vec<Spot> = group.arrivals.iter().map(|arrival| arrival.spot()).collect();
    let level = group.source.as_ref().map_or(0, |source| source.shape.level());
    for line in group.source.iter().flat_map(|source| source.shape.line_segments()) {
        let aside = line.vector().left().unit_or_zero() * (guidance.clearance / 2.0);
        let along = fractions_of(line, guidance.clearance).map(|fraction| line.at(fraction));
        starts
            .extend(along.flat_map(|at| [at + aside, at - aside]).map(|at| at.flushed().on(level)));
    }
    match &group.members {
        Members::Listed(listed) if !listed.is_empty() => {
            starts.extend(listed.iter().map(|start| start.spot()))
        }
        Members::Random { count: 0, .. } | Members::Listed(_) if !starts.is_empty() => {}
        members => {
            if let Some(ground) = walkable_part(domain, guidance.clearance, members.region()) {
                starts.extend(ground.walkable_triangles().map(|triangle| {
                    let [a, b, c] = ground.mesh().corners(triangle);
                    ((a + b + c) / 3.0).flushed().on(domain.level_of(ground.sheet_of(triangle)))
                }));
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

    fn of_line(scenario: &Scenario, index: usize, name: &str) -> Self {
        Self {
            key: scenario.line_key(index),
            words: format!("({name})"),
            group: String::new(),
            gap: 2.0 * scenario.model.clearance(),
        }
    }

    fn refusal(self, shape: &Shape, problem: &str) -> ScenarioError {
        let Self { key, words, group, gap } = self;
        let from = shape.bounds().map_or(Point::ZERO, |bounds| bounds.center());
        let problem = format!("{words} {problem}");
        ScenarioError::Unreachable { key, group, from, level: shape.level(), gap, problem }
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

/// The vector to the nearest wall within `range` of a door's end that is not back along the door.
fn wall_beyond(domain: &Domain, end: Place, outwards: Point, range: f64) -> Option<Point> {
    let is_beyond = |offset: Point| offset.dot(outwards) >= -1e-3 * range;
    domain.nearest_walls(end, range, is_beyond)?.offsets.first().copied()
}
