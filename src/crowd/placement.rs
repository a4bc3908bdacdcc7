//! The agents at the start of a run.

use std::collections::{HashMap, HashSet};
use std::f64::consts::PI;
use std::sync::Arc;

use smallvec::SmallVec;

use super::error::short;
use super::flock::Flock;
use super::{Group, Heading, Members, Scenario, ScenarioError, Start};
use crate::domain::{Domain, Place, PointFault, Random, Sampler, Sheet};
use crate::geometry::{Bounds, Point, Polygon, Shape, Spot, angle_of, direction_at};
use crate::journey::{Choosing, ExitChoice, Goal, Homing};
use crate::routing::walkable_part_of;
use crate::space::Space;

/// After this many misses in a row, a region counts as full.
const MISSES: usize = 3000;
/// Random placement reaches about this many agents in a square of one spacing's side.
const PACKING: f64 = 0.62;
/// A start region may have this share of pockets with no way out. Nobody is put there.
const POCKET_SHARE: f64 = 0.05;
const POCKET_SAMPLES: usize = 1000;
/// In spacings: how near to its first the others of a party are put, where there is room.
const PARTY_REACH: f64 = 2.5;

/// For each group its agents, with id and heading.
pub(super) fn place_all(
    scenario: &Scenario,
    flocks: &[Flock],
) -> Result<Vec<Vec<Start>>, ScenarioError> {
    let widest = flocks.iter().map(|flock| flock.model.spacing).fold(0.0, f64::max);
    let mut placer = Placer { scenario, flocks, taken: Occupancy::new(&scenario.space, widest) };
    let mut groups = vec![Vec::new(); flocks.len()];
    // Listed agents first, so that the others keep their distance from them.
    let mut first_at = HashMap::new();
    for (index, group) in scenario.groups.iter().enumerate() {
        if let Members::Listed(starts) = &group.members {
            groups[index] = placer.check_listed(index, starts, &mut first_at)?;
        }
    }
    for (index, group) in scenario.groups.iter().enumerate() {
        let (count, region) = match &group.members {
            Members::Random { count, region } => (*count, region),
            Members::Dense { density, region } => {
                (placer.count_at(index, *density, region.as_ref())?, region)
            }
            Members::Listed(_) => (0, &None),
        };
        if count > 0 {
            groups[index] = placer.scatter(index, count, region.as_ref())?;
        }
        let mut random = Random::new(scenario.seed, 2 * index as u64 + 1);
        for start in &mut groups[index] {
            start.heading = start.heading.or(Some(draw_heading(
                &scenario.space,
                group,
                start.position,
                &mut random,
            )));
        }
    }
    number(&mut groups)?;
    Ok(groups)
}

pub(super) fn draw_heading(
    space: &Space,
    group: &Group,
    position: Point,
    random: &mut Random,
) -> f64 {
    let (angle, spread) = match group.heading {
        Heading::Random => (0.0, PI),
        Heading::Angle(angle) => (angle, group.heading_spread),
        Heading::Around(center) => {
            (angle_of(-space.offset(position, center).left()), group.heading_spread)
        }
    };
    angle + spread * (2.0 * random.fraction() - 1.0)
}

fn number(groups: &mut [Vec<Start>]) -> Result<(), ScenarioError> {
    let mut used = HashSet::new();
    for (index, starts) in groups.iter().enumerate() {
        if let Some(id) =
            starts.iter().filter_map(|start| start.id).find(|&id| id >= 1 << 53 || !used.insert(id))
        {
            let problem =
                format!("has the id {id}, which is taken or too large; give each agent its own");
            return Err(ScenarioError::invalid(format!("group.{index}.positions"), problem));
        }
    }
    let mut unused = (0..).filter(|id| !used.contains(id));
    groups.iter_mut().flatten().for_each(|start| start.id = start.id.or_else(|| unused.next()));
    Ok(())
}

/// Refuses a position from which a group's exit or target cannot be reached.
pub(super) fn check_way(
    scenario: &Scenario,
    flock: &Flock,
    group: usize,
    from: Spot,
) -> Result<(), ScenarioError> {
    let Some(place) = scenario.space.domain().and_then(|domain| domain.place(from).ok()) else {
        return Ok(());
    };
    let itinerary = &flock.itinerary;
    let last = &itinerary.goals[itinerary.last_goals()];
    let is_cut_off = |goal: &&Arc<Goal>| !goal.is_reachable_from(place);
    let mut stages = itinerary.stops.iter().map(|stop| &itinerary.goals[stop.choices.clone()]);
    let lost = stages.find(|choices| choices.iter().all(|goal| is_cut_off(&goal)));
    let (name, fault) = match (lost.and_then(<[_]>::first), itinerary.choosing) {
        (Some(waypoint), _) => ("waypoints", Some(waypoint)),
        // As published, a straight target may be anywhere: it only gives a direction.
        _ if scenario.groups[group].target.is_some() => (
            "target",
            last.iter().find(is_cut_off).filter(|_| flock.model.homing != Homing::Straight),
        ),
        (_, Choosing::Nearest | Choosing::ByQueues) => {
            ("exit", last.first().filter(|_| last.iter().all(|goal| is_cut_off(&goal))))
        }
        _ => ("exit", last.iter().find(is_cut_off)),
    };
    fault.map_or(Ok(()), |goal| {
        let (key, group) =
            (format!("group.{group}.{name}"), format!("group {}", scenario.group_name(group)));
        let Spot { point: from, level } = from;
        let on_level = scenario.space.domain().map(|it| it.on_level(level)).unwrap_or_default();
        let problem = format!(
            "of {group} cannot be reached from ({:.2}, {:.2}){on_level}: it is outside, in a hole, sealed off, or \
             behind a gap narrower than {}; move it, narrow the group's start, or lower `clearance`",
            from.x, from.y, short(goal.gap())
        );
        Err(ScenarioError::Unreachable { key, group, from, level, gap: goal.gap(), problem })
    })
}

/// The free speed in units of the group's, the delay, and the exit of a group's `number`th agent.
pub(super) fn draw_traits(
    group: &Group,
    speed: f64,
    number: u64,
    random: &mut Random,
) -> (f64, f64, u32) {
    let reach = 3.25 * group.speed_sd;
    let [least, most] =
        group.speed_range.unwrap_or([(speed - reach).max(speed / 10.0), speed + reach]);
    let delay = group.delay_timing().draw(random);
    let mut speeds = std::iter::repeat_with(|| speed + group.speed_sd * random.normal()).take(1000);
    let own = speeds.find(|own| (least..=most).contains(own)).unwrap_or(speed);
    let exit = match &group.exit_choice {
        // Multiples of the golden ratio keep to the shares more closely than chance would.
        ExitChoice::Assigned(shares) => {
            let mut left =
                (0.5 + number as f64 * 0.618_033_988_749_895).fract() * shares.iter().sum::<f64>();
            shares.iter().position(|share| {
                left -= share;
                left < 0.0
            })
        }
        _ => None,
    };
    (if speed > 0.0 { own / speed } else { 1.0 }, delay, exit.unwrap_or(0) as u32)
}

struct Placer<'a> {
    scenario: &'a Scenario,
    flocks: &'a [Flock],
    taken: Occupancy<'a>,
}

impl Placer<'_> {
    fn check_listed(
        &mut self,
        group: usize,
        starts: &[Start],
        first_at: &mut HashMap<((u64, u64), usize), usize>,
    ) -> Result<Vec<Start>, ScenarioError> {
        let key = format!("group.{group}.positions");
        let checked = starts.iter().enumerate().map(|(index, start)| {
            let refuse = |fault| ScenarioError::InvalidPosition {
                key: key.clone(),
                index,
                at: start.position,
                fault,
            };
            let position = self.scenario.space.admit(start.spot()).map_err(refuse)?;
            let spot = position.on(start.level);
            if let Some(first) = first_at.insert(spot.bits(), index) {
                return Err(refuse(PointFault::Repeated { first }));
            }
            super::Allowed(-1e9, 1e9).check(&key, start.heading.unwrap_or(0.0))?;
            check_way(self.scenario, &self.flocks[group], group, spot)?;
            self.taken.add(spot);
            Ok(Start { position, ..*start })
        });
        checked.collect()
    }

    fn count_at(
        &self,
        group: usize,
        density: f64,
        region: Option<&Shape>,
    ) -> Result<usize, ScenarioError> {
        let area = match (&self.scenario.space, region) {
            (Space::Walled(domain), _) if region.is_some() || domain.surface().is_some() => {
                standing_room(domain, 0.0, region).map_or(0.0, |part| part.area())
            }
            (space, None) => space.area(),
            (Space::Sphere(_), _) => {
                return Err(ScenarioError::invalid(
                    format!("group.{group}.density"),
                    "cannot have a `start` on the sphere; give a count",
                ));
            }
            (_, Some(region)) => Domain::from_computed(region).map_or(0.0, |part| part.area()),
        };
        super::Allowed(0.0, Scenario::MAX_AGENTS as f64 / area)
            .check(&format!("group.{group}.density"), density)?;
        // A region with no ground is refused as such, and does not pass for an empty one.
        Ok(if area > 0.0 { (density * area).round() as usize } else { 1 })
    }

    fn scatter(
        &mut self,
        group: usize,
        count: usize,
        region: Option<&Shape>,
    ) -> Result<Vec<Start>, ScenarioError> {
        let (scenario, flock) = (self.scenario, &self.flocks[group]);
        let (space, spacing) = (&scenario.space, flock.model.spacing);
        let ground = self.ground(group, count, region).ok_or_else(|| {
            let problem =
                "has no walkable ground that is clear of the walls; move it, or lower `spacing`";
            ScenarioError::invalid(format!("group.{group}.start"), problem)
        })?;
        let key = if matches!(scenario.groups[group].members, Members::Dense { .. }) {
            "density"
        } else {
            "count"
        };
        let no_room =
            |fitting| ScenarioError::NoRoom { key: format!("group.{group}.{key}"), count, fitting };
        let perimeter: f64 = ground.walls().map(|[from, to]| from.distance(to)).sum();
        let capacity =
            PACKING * (ground.area() + perimeter * spacing / 2.0) / (spacing * spacing) + 1.0;
        if !matches!(space, Space::Sphere(_)) && count as f64 > 2.0 * capacity {
            return Err(no_room(capacity as usize));
        }

        let sampler = Sampler::new(&ground);
        let draw = |random: &mut Random| {
            let place = sampler.draw(random)?;
            let (point, level) =
                (place.point, space.domain().map_or(0, |it| it.level_of(place.sheet)));
            // Longitude and latitude stretch the sphere by the secant of the latitude.
            let is_kept = !matches!(space, Space::Sphere(_))
                || random.fraction() < direction_at(point.y.to_radians()).x;
            space
                .admit(point.on(level))
                .ok()
                .filter(|_| is_kept)
                .map(|point| (point.on(level), place))
        };
        let mut random = Random::new(0, 0);
        let probes = (0..POCKET_SAMPLES).filter_map(|_| draw(&mut random));
        let mut pockets =
            probes.filter_map(|(spot, _)| check_way(scenario, flock, group, spot).err());
        if let Some(error) = pockets.nth((POCKET_SHARE * POCKET_SAMPLES as f64) as usize) {
            return Err(error);
        }

        let mut random = Random::new(scenario.seed, 2 * group as u64);
        let mut starts = Vec::with_capacity(count);
        let (mut first, mut missing) = (None, 0);
        while starts.len() < count {
            let is_free = |&(spot, _): &(Spot, Place)| {
                self.taken.is_free(spot, spacing) && check_way(scenario, flock, group, spot).is_ok()
            };
            // The longer it takes to find room near the first of a party, the further off will do.
            let mut beside_first = (0..MISSES).filter_map(|miss| {
                let reach = PARTY_REACH
                    * spacing.max(flock.model.falloff / 2.0)
                    * (1.0 + miss as f64 / 50.0);
                let from: Place = first.filter(|_| missing > 0)?;
                let offset =
                    direction_at(2.0 * PI * random.fraction()) * (reach * random.fraction().sqrt());
                let place = ground.reach(from, (from.point + offset).flushed())?;
                Some((space.domain()?.spot_of(place), place))
            });
            let found = if missing > 0 { beside_first.find(is_free) } else { None };
            let found =
                found.or_else(|| (0..MISSES).filter_map(|_| draw(&mut random)).find(is_free));
            let (spot, place) = found.ok_or_else(|| no_room(starts.len()))?;
            if missing == 0 {
                let left = Some(count - starts.len());
                (first, missing) =
                    (Some(place), scenario.party_size(group, starts.len() as u64, left));
            }
            missing -= 1;
            self.taken.add(spot);
            starts.push(spot.into());
        }
        Ok(starts)
    }

    /// Where a group's agents may be put, as a domain to draw from.
    fn ground(&self, group: usize, count: usize, region: Option<&Shape>) -> Option<Domain> {
        let model = &self.flocks[group].model;
        let everywhere = match self.scenario.space {
            Space::Walled(ref domain) => {
                return standing_room(domain, (model.spacing / 2.0).max(model.tolerance()), region);
            }
            Space::Plane => {
                let each = (model.falloff.powi(2) / 2.0).max(3.0 * model.spacing.powi(2));
                Bounds::new(Point::ZERO, Point::ZERO).padded((count as f64 * each).sqrt() / 2.0)
            }
            Space::Torus(side) => Bounds::new(Point::ZERO, [side, side]),
            Space::Sphere(_) => Bounds::new([-180.0, -90.0], [180.0, 90.0]),
        };
        Domain::from_computed(region.unwrap_or(&Polygon::new(everywhere.corners()).into())).ok()
    }
}

/// The free space in a region, or anywhere. Nobody starts on a slope if there is level floor.
fn standing_room(domain: &Domain, clearance: f64, region: Option<&Shape>) -> Option<Domain> {
    let all = || (0..domain.sheet_count()).collect();
    let mut sheets = region.map_or_else(all, |region| domain.sheets_under(region));
    let is_level = |sheet: &Sheet| {
        let ends = domain.stair_of(*sheet).map(|stair| domain.flights()[stair].levels);
        ends.is_none_or(|[foot, top]| domain.levels()[foot].height == domain.levels()[top].height)
    };
    if sheets.iter().any(is_level) {
        sheets.retain(|sheet| is_level(sheet));
    }
    walkable_part_of(domain, clearance, region, |sheet| sheets.contains(&sheet))
}

/// The agents placed so far, in cubes as wide as the widest spacing.
struct Occupancy<'a> {
    space: &'a Space,
    width: f64,
    cubes: HashMap<[i32; 3], SmallVec<[Spot; 1]>>,
}

impl<'a> Occupancy<'a> {
    fn new(space: &'a Space, width: f64) -> Self {
        Self { space, width, cubes: HashMap::new() }
    }

    /// The cube of a point, moved by whole cubes.
    fn cube(&self, point: Point, shift: [i32; 3]) -> [i32; 3] {
        let index = |along: f64, width: f64, by: i32| {
            ((along / width).floor() as i64 as i32).wrapping_add(by)
        };
        match *self.space {
            Space::Sphere(radius) => {
                let up = crate::space::SphereFrame::new(point).up;
                [0, 1, 2].map(|axis| index(up[axis] * radius, self.width, shift[axis]))
            }
            Space::Torus(side) => {
                let count = (side / self.width).floor().clamp(1.0, 1e9);
                let wrapped = |along, by| index(along, side / count, by).rem_euclid(count as i32);
                [wrapped(point.x, shift[0]), wrapped(point.y, shift[1]), 0]
            }
            _ => [index(point.x, self.width, shift[0]), index(point.y, self.width, shift[1]), 0],
        }
    }

    fn add(&mut self, spot: Spot) {
        if self.width > 0.0 {
            self.cubes.entry(self.cube(spot.point, [0; 3])).or_default().push(spot);
        }
    }

    /// Whether nobody in view is nearer than `spacing`.
    fn is_free(&self, spot: Spot, spacing: f64) -> bool {
        let count = if matches!(self.space, Space::Sphere(_)) { 27 } else { 9 };
        let cubes = (0..count)
            .map(|near| self.cube(spot.point, [near % 3 - 1, near / 3 % 3 - 1, near / 9 - 1]));
        let is_in_the_way = |&other: &Spot| is_in_the_way(self.space, spot, other, spacing);
        spacing == 0.0
            || !cubes.filter_map(|cube| self.cubes.get(&cube)).flatten().any(is_in_the_way)
    }
}

/// Whether `other` is in view of a point, and nearer than `spacing`.
pub(super) fn is_in_the_way(space: &Space, spot: Spot, other: Spot, spacing: f64) -> bool {
    space.offset(spot.point, other.point).length() < spacing
        && space.domain().is_none_or(|domain| domain.sees(spot, other))
}
