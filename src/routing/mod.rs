//! Which way is the target: the shortest path that keeps clear of the walls, the quickest given
//! the crowd, or up a potential.

mod beam;
mod footing;
mod free_space;
pub(crate) mod grid;
mod marching;
mod path_map;
mod potential;
mod quickest;
mod slope;
mod target;
mod terrain;
mod toll;
mod wavefront;

use std::num::NonZero;
use std::sync::OnceLock;

use crate::domain::{Domain, Place, Sheet};
use crate::geometry::{Point, Segment, Shape};
use crate::mesh::Triangle;

pub use footing::Zone;

pub(crate) use footing::{Footing, Stride};
pub(crate) use free_space::{finely_eroded, walkable_part, walkable_part_of};
use path_map::PathMap;
pub(crate) use potential::Potential;
pub(crate) use quickest::{Baseline, Forecast, Hindrance, Traffic};
pub(crate) use target::Target;
pub(crate) use terrain::Terrain;
use terrain::TerrainHint;
pub(crate) use toll::{Toll, WAIT};

/// How much less clearance the way out of a nook keeps.
const NOOK_RATIO: f64 = 16.0;

/// The first leg of a path, and its whole length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Way {
    /// A unit vector, or zero at the target.
    pub(crate) direction: Point,
    pub(crate) distance: f64,
    /// The corner that the first leg ends at, if any.
    pub(crate) bend: Option<Bend>,
}

impl Way {
    pub(crate) fn straight(offset: Point) -> Self {
        Self { direction: offset.unit_or_zero(), distance: offset.length(), bend: None }
    }

    /// With no more room at its bend than the walker has to the wall on the bend's side. Somebody
    /// who takes all of that room walks along the wall, and so keeps its lane.
    #[inline]
    pub(crate) fn within_lane(self, domain: &Domain, place: Place) -> Self {
        let bend = self.bend.map(|Bend { distance, room }| {
            let room = room.clamp(-distance, distance);
            let inwards = (place.point - self.direction.left() * room).flushed();
            let share = domain.first_hit(place, inwards).map_or(1.0, |hit| hit.fraction);
            Bend { distance, room: share * room }
        });
        Self { bend, ..self }
    }
}

/// A corner ahead, and the room there is to round it more widely.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bend {
    pub(crate) distance: f64,
    /// The width of the free space beside it: positive if that is on the walker's left.
    pub(crate) room: f64,
}

/// Where the last query for the same walker ended. It speeds up the next, and never changes it. It
/// holds for one sheet only.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RouteHint {
    in_path_map: Option<NonZero<Triangle>>,
    in_terrain: TerrainHint,
}

/// Shortest paths from everywhere to the nearest of some targets, at most one on each level.
pub(crate) struct Route {
    domain: Domain,
    targets: Vec<Target>,
    clearance: f64,
    main: Option<Approach>,
    /// For walkers in places too narrow for the clearance, and out of sight of any wider one.
    from_nooks: OnceLock<Option<Approach>>,
}

impl Route {
    pub(crate) fn new(domain: &Domain, targets: &[Target], clearance: f64) -> Self {
        Self {
            domain: domain.clone(),
            targets: targets.to_vec(),
            clearance,
            main: Approach::new(domain, targets, clearance),
            from_nooks: OnceLock::new(),
        }
    }

    /// The way on from `place`; none if the target is sealed off, or behind too narrow a gap.
    #[inline]
    pub(crate) fn way(&self, place: Place, hint: &mut RouteHint) -> Option<Way> {
        let main = self.main.as_ref().map(|main| main.way(self, place, hint));
        match main {
            Some(Ok(way)) => Some(way),
            Some(Err(Lost::CutOff)) => None,
            Some(Err(Lost::InNook)) | None => self.way_out_of_nook(place),
        }
    }

    /// For a place that sees a target: a point so little past it that a door on the target is passed.
    fn just_past_target(&self, place: Place) -> Option<(Point, Sheet)> {
        // A way to the very end of a line would slip past a door of the same width.
        let aims = self.main.as_ref().map_or(&self.targets, |main| &main.aims);
        let in_reach = aims.iter().filter_map(|aim| {
            let offset = aim.offset_from(place.point);
            self.domain.leads_to(place, place.point + offset, aim.sheets()).then_some(offset)
        });
        let offset = in_reach.min_by(|a, b| a.length().total_cmp(&b.length()))?;
        let end = (place.point + offset + offset.unit_or_zero() * (0.1 * self.clearance)).flushed();
        Some((end, self.domain.sheet_towards(place, end)))
    }

    /// Also serves a walker whom a crowd has pressed through a narrow gap into a closed pocket.
    #[cold]
    pub(crate) fn way_out_of_nook(&self, place: Place) -> Option<Way> {
        let narrow = || Approach::new(&self.domain, &self.targets, self.clearance / NOOK_RATIO);
        self.from_nooks
            .get_or_init(narrow)
            .as_ref()?
            .way(self, place, &mut RouteHint::default())
            .ok()
    }
}

enum Lost {
    CutOff,
    InNook,
}

/// Shortest paths at one clearance, in three parts: from the margin along the walls into the free
/// space, through that to a zone around the target, and straight on from there.
struct Approach {
    map: PathMap,
    /// What is steered for: each target, less the ends of its lines, which are often door posts.
    aims: Vec<Target>,
    clearance: f64,
    zone: f64,
}

impl Approach {
    fn new(domain: &Domain, targets: &[Target], clearance: f64) -> Option<Self> {
        let aims = targets.iter().map(|it| it.redrawn(&trim_lines(it.shape(), clearance)));
        let aims = Vec::from_iter(aims);
        // A wider zone is needed only if the target is deep in a corner or a niche.
        [1.1, 2.0, 4.0].into_iter().find_map(|widths| {
            let zone = widths * clearance;
            let free = free_space::outside_zone(domain, clearance, &aims, zone)?;
            let ends = |edge: Segment, sheet: Sheet| {
                let place = domain.place_about(edge.at(0.5).flushed(), sheet)?;
                let (_, aim) = targets.iter().zip(&aims).find(|(target, aim)| {
                    Self::last_leg(domain, target, aim, zone, place).is_some()
                })?;
                Some(Segment::new(aim.nearest(edge.from)?, aim.nearest(edge.to)?))
            };
            let map = PathMap::new(free, clearance, ends)?;
            Some(Self { map, aims: aims.clone(), clearance, zone })
        })
    }

    /// The point to walk straight to, for a place in the zone with nothing in between.
    #[inline]
    fn last_leg(
        domain: &Domain,
        target: &Target,
        aim: &Target,
        zone: f64,
        place: Place,
    ) -> Option<Point> {
        // The zone's corners are cut as an octagon's, which reach a twelfth further.
        let reach = 1.1 * zone;
        if !aim.is_within_box(place.point, reach) {
            return None;
        }
        let end = aim.nearest(place.point)?;
        (end.distance(place.point) <= reach && target.is_in_plain_view(domain, place, end))
            .then_some(end)
    }

    #[inline]
    fn way(&self, route: &Route, place: Place, hint: &mut RouteHint) -> Result<Way, Lost> {
        let here = place.point;
        for (target, aim) in route.targets.iter().zip(&self.aims) {
            if target.contains(here) && target.is_on(place.sheet) {
                return Ok(Way::straight(Point::ZERO));
            }
            if let Some(end) = Self::last_leg(&route.domain, target, aim, self.zone, place) {
                return Ok(Way::straight(end - here));
            }
        }
        let (entry, triangle) = self.map.enter(place, &mut hint.in_path_map).ok_or(Lost::InNook)?;
        let detour = entry - here;
        let gap = detour.length();
        // Free space behind a wall is at least a clearance away.
        if gap > 0.99 * self.clearance && route.domain.first_hit(place, entry.flushed()).is_some() {
            return Err(Lost::InNook);
        }
        let onward = self.map.way(entry, triangle).ok_or(Lost::CutOff)?;
        let distance = onward.distance + gap + self.zone;
        if gap == 0.0 {
            return Ok(Way { distance, ..onward });
        }
        let blend = (1.0 - gap / (2.0 * self.clearance)).max(0.0);
        let direction = onward.direction * blend + detour / (2.0 * self.clearance);
        Ok(Way { direction: direction.unit_or_zero(), distance, ..onward })
    }
}

fn trim_lines(shape: &Shape, length: f64) -> Shape {
    let trim = |end: Point, inner: Point| {
        Segment::new(end, inner).at((length / end.distance(inner)).min(0.45))
    };
    let trimmed = shape.lines().map(|line| {
        let mut points = line.to_vec();
        if let ([first, second, ..], [.., last_but_one, last]) = (line, line) {
            points[0] = trim(*first, *second);
            points[line.len() - 1] = trim(*last, *last_but_one);
        }
        points
    });
    let polygons = shape.polygons().iter().cloned().fold(Shape::new(), Shape::with_polygon);
    shape.points().iter().copied().fold(trimmed.fold(polygons, Shape::with_line), Shape::with_point)
}
