//! The quickest way to a target, where people who are held up make the floor around them slow.

use std::hint::select_unpredictable;
use std::sync::Arc;

use super::marching::{Onward, Seed, march};
use super::terrain::{Blend, TerrainHint};
use super::toll::{Tariff, tolls_on};
use super::{Bend, Footing, Route, RouteHint, Terrain, Toll, Way};
use crate::domain::{Place, Sheet};
use crate::geometry::{Point, Segment};

/// In sides of a triangle: this near to the target, the shortest way is the quickest.
const LAST_STRETCH: f64 = 1.5;
/// In sides of a triangle: nobody leaves the shortest way to save less than this.
const LEAST_DELAY: f64 = 0.5;
/// The quickest way rounds the same corner as the shortest if the cosine between them is over this.
const SAME_BEND: f64 = 0.5;
/// Where two ways part, how much the one that a walker is on is favoured, against 1 for being on it.
const LOYALTY: f64 = 0.5;

/// Somebody who makes others lose time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Hindrance {
    pub(crate) position: Point,
    pub(crate) sheet: Sheet,
    /// The most floor that it stands for. In a crowd it has less.
    pub(crate) area: f64,
    /// What it adds to the slowness of that floor, which is 1 when empty.
    pub(crate) slowness: f64,
    /// The direction of its way, times what it adds for those who come against it.
    pub(crate) stream: Point,
}

/// What the quickest ways to one target have in common, whatever the crowd.
pub(crate) struct Traffic {
    terrain: Arc<Terrain>,
    seeds: Vec<Seed>,
    /// For each seed that sees the target, a point just past it, and the sheet of that.
    ends: Vec<Option<(Point, Sheet)>>,
    /// By vertex, with nobody about, on even floor, and with all doors open.
    unhindered: Vec<Onward>,
    bends: Vec<Option<Bend>>,
}

/// The ways to one target with nobody about, given the floor and the doors.
pub(crate) struct Baseline {
    tolls: Arc<[Toll]>,
    tariff: Tariff,
    seeds: Vec<Seed>,
    /// By vertex.
    slowness: Vec<f64>,
    ways: Vec<Onward>,
    pub(crate) forecast: Forecast,
}

/// The quickest ways for one crowd, by vertex. Empty if nobody is in anybody's way.
pub(crate) struct Forecast(Vec<Signpost>);

/// All that a walker reads at a vertex, in few bytes, since each reads three at every step.
#[derive(Clone, Copy)]
struct Signpost {
    direction: [f32; 2],
    /// What the way costs with nobody about, and how far the quickest is from costing what the
    /// shortest does.
    distance: f32,
    delay: f32,
    /// The distance and the room of the bend ahead, as in [`Bend`].
    bend: Option<[f32; 2]>,
}

impl Signpost {
    fn new([quickest, calm, shortest]: [Onward; 3], bend: Option<Bend>, spacing: f64) -> Self {
        let along = shortest.direction.dot(quickest.direction);
        let leftwards = shortest.direction.cross(quickest.direction);
        // The quickest way may take part of the room at the bend already.
        let bend = bend.filter(|_| along > SAME_BEND).map(|Bend { distance, room }| {
            let left_over =
                (room.abs() - distance * leftwards * room.signum()).clamp(0.0, room.abs());
            [distance as f32, left_over.copysign(room) as f32]
        });
        // Where two ways are about as long, the quickest is hardly delayed and yet is not the shortest.
        let delay = (quickest.time - shortest.time).max(2.0 * spacing * (1.0 - along));
        let delay = delay.max((calm.time - shortest.time).abs());
        Self {
            direction: [quickest.direction.x as f32, quickest.direction.y as f32],
            distance: calm.time as f32,
            delay: delay as f32,
            bend,
        }
    }
}

impl Traffic {
    pub(crate) fn new(terrain: Arc<Terrain>, route: &Route) -> Self {
        let reach = LAST_STRETCH * terrain.spacing + 2.0 * route.clearance;
        let (mut seeds, mut ends, mut bends) = (Vec::new(), Vec::new(), Vec::new());
        let (mut hint, mut last_sheet) = (RouteHint::default(), 0);
        for (vertex, &place) in terrain.places.iter().enumerate() {
            let way = place.and_then(|place| {
                if std::mem::replace(&mut last_sheet, place.sheet) != place.sheet {
                    hint = RouteHint::default();
                }
                Some(route.way(place, &mut hint)?.within_lane(&route.domain, place))
            });
            bends.push(way.and_then(|way| way.bend));
            if let Some((place, way)) = place.zip(way.filter(|way| way.distance <= reach)) {
                let onward = Onward { time: way.distance, direction: way.direction };
                seeds.push(Seed { vertex, way: onward, toll: 0.0 });
                ends.push(route.just_past_target(place));
            }
        }
        let even = vec![1.0; terrain.vertex_count()];
        let unhindered = march(&terrain, &seeds, &even, &Tariff::default());
        Self { terrain, seeds, ends, unhindered, bends }
    }

    pub(crate) fn terrain(&self) -> &Arc<Terrain> {
        &self.terrain
    }

    pub(crate) fn baseline(&self, footing: &Footing, tolls: Arc<[Toll]>) -> Baseline {
        let terrain = &*self.terrain;
        let slowness =
            terrain.places.iter().zip(&self.unhindered).map(|(place, way)| {
                place.map_or(1.0, |place| footing.slowness(place, way.direction))
            });
        // The doors on a way round a corner are not known, so it is marched like any other.
        let is_seen = !tolls.is_empty() && self.ends.iter().any(Option::is_some);
        let seeds = self.seeds.iter().zip(&self.ends).map(|(&seed, &end)| {
            let toll = terrain.places[seed.vertex].zip(end).map(|(at, (end, sheet))| {
                tolls_on(&tolls, Segment::new(at.point, end), [at.sheet, sheet])
            });
            Seed { toll: toll.unwrap_or(if is_seen { f64::INFINITY } else { 0.0 }), ..seed }
        });
        let (slowness, seeds) = (Vec::from_iter(slowness), Vec::from_iter(seeds));
        let tariff = Tariff::new(terrain, &tolls);
        let ways = march(terrain, &seeds, &slowness, &tariff);
        let forecast = self.signposts(&ways, &ways);
        Baseline { tolls, tariff, seeds, slowness, ways, forecast }
    }

    pub(crate) fn forecast(&self, hindrances: &[Hindrance], base: Option<&Baseline>) -> Forecast {
        let mut slowness = self.slowness(hindrances, base.map_or(&self.unhindered, |it| &it.ways));
        let Some(base) = base else {
            if slowness.iter().all(|&slowness| slowness == 1.0) {
                return Forecast(Vec::new());
            }
            let ways = march(&self.terrain, &self.seeds, &slowness, &Tariff::default());
            return self.signposts(&ways, &self.unhindered);
        };
        slowness.iter_mut().zip(&base.slowness).for_each(|(crowd, floor)| *crowd *= floor);
        self.signposts(&march(&self.terrain, &base.seeds, &slowness, &base.tariff), &base.ways)
    }

    fn signposts(&self, quickest: &[Onward], calm: &[Onward]) -> Forecast {
        let signpost = |vertex: usize| {
            let ways = [quickest, calm, &self.unhindered].map(|ways| ways[vertex]);
            Signpost::new(ways, self.bends[vertex], self.terrain.spacing)
        };
        Forecast((0..quickest.len()).map(signpost).collect())
    }

    /// The places from which the target is in plain reach.
    pub(crate) fn surroundings(&self) -> impl Iterator<Item = Place> {
        self.seeds.iter().filter_map(|seed| self.terrain.places[seed.vertex])
    }

    /// By vertex: each hindrance is shared among the corners of its triangle, and then averaged
    /// over the triangles at each vertex. Neither passes through a wall.
    fn slowness(&self, hindrances: &[Hindrance], calm: &[Onward]) -> Vec<f64> {
        let terrain = &*self.terrain;
        // For each vertex, the area that people stand for, and that times their slowness.
        let mut sums = vec![[0.0; 2]; terrain.vertex_count()];
        for hindrance in hindrances {
            for (vertex, weight) in terrain
                .blend((hindrance.position, hindrance.sheet), &mut TerrainHint::default())
                .into_iter()
                .flatten()
            {
                let against = (-hindrance.stream.dot(calm[vertex].direction)).max(0.0);
                sums[vertex][0] += weight * hindrance.area;
                sums[vertex][1] += weight * hindrance.area * (hindrance.slowness + against);
            }
        }
        let at_vertex = |vertex: usize| {
            let (mut floor, mut taken, mut load) = (0.0, 0.0, 0.0);
            for &[first, second] in terrain.far_sides(vertex) {
                for corner in [vertex, first as usize, second as usize] {
                    // A vertex stands for a third of the area of its triangles.
                    floor += terrain.areas[corner] / 3.0;
                    taken += sums[corner][0];
                    load += sums[corner][1];
                }
            }
            if load > 0.0 { 1.0 + load / f64::max(floor, taken) } else { 1.0 }
        };
        (0..terrain.vertex_count()).map(at_vertex).collect()
    }

    /// What the way from a place costs with nobody about. None in a nook.
    pub(crate) fn cost(&self, base: &Baseline, place: Place) -> Option<f64> {
        let blend = self.terrain.blend((place.point, place.sheet), &mut TerrainHint::default())?;
        let corners = self.on_own_side(blend, base, place)?;
        let weighted = corners.iter().filter(|(_, weight)| *weight > 0.0);
        Some(weighted.map(|&(vertex, weight)| weight * base.ways[vertex].time).sum())
    }

    /// Leaves out the corners that are beyond a door with a toll. None if that is all of them.
    #[inline]
    fn on_own_side(&self, blend: Blend, base: &Baseline, place: Place) -> Option<Blend> {
        if !blend.iter().any(|&(vertex, _)| base.tariff.is_by_door(vertex)) {
            return Some(blend);
        }
        let is_near = |&(vertex, _): &(usize, f64)| {
            self.terrain.places[vertex].is_some_and(|corner| {
                let (path, sheets) =
                    (Segment::new(place.point, corner.point), [place.sheet, corner.sheet]);
                tolls_on(&base.tolls, path, sheets) + tolls_on(&base.tolls, path.reversed(), sheets)
                    == 0.0
            })
        };
        let (stand_in, _) = blend.into_iter().filter(is_near).max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(blend.map(|corner| if is_near(&corner) { corner } else { (stand_in, corner.1) }))
    }

    /// The quickest way of somebody who was going along `intent`. None where the shortest will do.
    /// Its distance is what it costs with nobody about.
    #[inline]
    pub(crate) fn way(
        &self,
        (Forecast(signposts), base): (&Forecast, Option<&Baseline>),
        place: Place,
        intent: Point,
        hint: &mut RouteHint,
    ) -> Option<Way> {
        if signposts.is_empty() {
            return None;
        }
        let mut blend = self.terrain.blend((place.point, place.sheet), &mut hint.in_terrain)?;
        if let Some(base) = base {
            blend = self.on_own_side(blend, base, place)?;
        }
        let (mut distance, mut delay, mut corners) = (0.0, 0.0, [(Point::ZERO, 0.0); 3]);
        let mut nearest = (0.0, blend[0].0);
        for (corner, (vertex, weight)) in corners.iter_mut().zip(blend) {
            let signpost = signposts[vertex];
            distance += weight * f64::from(signpost.distance);
            delay += weight * f64::from(signpost.delay);
            nearest = select_unpredictable(weight > nearest.0, (weight, vertex), nearest);
            *corner = (signpost.direction.map(f64::from).into(), weight);
        }
        let spacing = self.terrain.spacing;
        let is_delayed =
            distance.is_finite() && distance > spacing && delay > LEAST_DELAY * spacing;
        let direction = is_delayed.then(|| mean_direction(corners, intent))?.unit()?;
        let bend = signposts[nearest.1]
            .bend
            .map(|[distance, room]| Bend { distance: distance.into(), room: room.into() });
        Some(Way { direction, distance, bend })
    }
}

/// The weighted mean of the corners' directions. Where ways part, it takes those of one side only.
#[inline]
fn mean_direction(corners: [(Point, f64); 3], intent: Point) -> Point {
    let standing = |(direction, weight): (Point, f64)| weight + LOYALTY * direction.dot(intent);
    let mut best = (standing(corners[0]), 0);
    for next in [1, 2].map(|corner| (standing(corners[corner]), corner)) {
        best = select_unpredictable(next.0 > best.0, next, best);
    }
    let (leading, _) = corners[best.1];
    corners.iter().fold(Point::ZERO, |sum, &(direction, weight)| {
        sum + direction * (weight * direction.dot(leading).max(0.0))
    })
}
