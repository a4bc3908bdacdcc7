//! The quickest way to a target, where people who are held up make the floor around them slow.

use std::sync::Arc;

use super::marching::{Onward, march};
use super::{Bend, Route, RouteHint, Terrain, Way};
use crate::geometry::Point;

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
    seeds: Vec<(usize, Onward)>,
    /// By vertex, with nobody about.
    unhindered: Vec<Onward>,
    bends: Vec<Option<Bend>>,
}

/// The quickest ways for one crowd, by vertex. Empty if nobody is in anybody's way.
pub(crate) struct Forecast(Vec<Signpost>);

/// All that a walker reads at a vertex, in few bytes, since each reads three at every step.
#[derive(Clone, Copy)]
struct Signpost {
    direction: [f32; 2],
    /// The length of the shortest way, and how much more the quickest costs.
    distance: f32,
    delay: f32,
    /// The distance and the room of the bend ahead, as in [`Bend`].
    bend: Option<[f32; 2]>,
}

impl Signpost {
    fn new(quickest: Onward, shortest: Onward, bend: Option<Bend>, spacing: f64) -> Self {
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
        Self {
            direction: [quickest.direction.x as f32, quickest.direction.y as f32],
            distance: shortest.time as f32,
            delay: delay as f32,
            bend,
        }
    }
}

impl Traffic {
    pub(crate) fn new(terrain: Arc<Terrain>, route: &Route) -> Self {
        let reach = LAST_STRETCH * terrain.spacing + 2.0 * route.clearance;
        let (mut seeds, mut bends, mut hint) = (Vec::new(), Vec::new(), RouteHint::default());
        for vertex in 0..terrain.vertex_count() {
            let place = route.domain.place(terrain.mesh.point(vertex as u32)).ok();
            let way = place.filter(|_| terrain.areas[vertex] > 0.0).and_then(|place| {
                Some(route.way(place, &mut hint)?.within_lane(&route.domain, place))
            });
            bends.push(way.and_then(|way| way.bend));
            if let Some(Way { distance, direction, .. }) = way.filter(|way| way.distance <= reach) {
                seeds.push((vertex, Onward { time: distance, direction }));
            }
        }
        let unhindered = march(&terrain, &seeds, &vec![1.0; terrain.vertex_count()]);
        Self { terrain, seeds, unhindered, bends }
    }

    pub(crate) fn terrain(&self) -> &Arc<Terrain> {
        &self.terrain
    }

    pub(crate) fn forecast(&self, hindrances: &[Hindrance]) -> Forecast {
        let slowness = self.slowness(hindrances);
        if slowness.iter().all(|&slowness| slowness == 1.0) {
            return Forecast(Vec::new());
        }
        let ways = march(&self.terrain, &self.seeds, &slowness);
        let signpost = |(vertex, &quickest)| {
            Signpost::new(
                quickest,
                self.unhindered[vertex],
                self.bends[vertex],
                self.terrain.spacing,
            )
        };
        Forecast(ways.iter().enumerate().map(signpost).collect())
    }

    /// By vertex: each hindrance is shared among the corners of its triangle, and then averaged
    /// over the triangles at each vertex. Neither passes through a wall.
    fn slowness(&self, hindrances: &[Hindrance]) -> Vec<f64> {
        let terrain = &*self.terrain;
        // For each vertex, the area that people stand for, and that times their slowness.
        let mut sums = vec![[0.0; 2]; terrain.vertex_count()];
        for hindrance in hindrances {
            for (vertex, weight) in
                terrain.blend(hindrance.position, &mut None).into_iter().flatten()
            {
                let against = (-hindrance.stream.dot(self.unhindered[vertex].direction)).max(0.0);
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

    /// The quickest way of somebody who was going along `intent`. None where the shortest will do.
    /// Its distance is that of the shortest.
    #[inline]
    pub(crate) fn way(
        &self,
        Forecast(signposts): &Forecast,
        point: Point,
        intent: Point,
        hint: &mut RouteHint,
    ) -> Option<Way> {
        if signposts.is_empty() {
            return None;
        }
        let (mut distance, mut delay, mut corners) = (0.0, 0.0, [(Point::ZERO, 0.0); 3]);
        let mut nearest = (0.0, None);
        for (corner, (vertex, weight)) in
            corners.iter_mut().zip(self.terrain.blend(point, &mut hint.in_terrain)?)
        {
            let signpost = signposts[vertex];
            distance += weight * f64::from(signpost.distance);
            delay += weight * f64::from(signpost.delay);
            if weight > nearest.0 {
                nearest = (weight, signpost.bend);
            }
            *corner = (signpost.direction.map(f64::from).into(), weight);
        }
        let spacing = self.terrain.spacing;
        let is_delayed =
            distance.is_finite() && distance > spacing && delay > LEAST_DELAY * spacing;
        let direction = is_delayed.then(|| mean_direction(corners, intent))?.unit()?;
        let bend =
            nearest.1.map(|[distance, room]| Bend { distance: distance.into(), room: room.into() });
        Some(Way { direction, distance, bend })
    }
}

/// The weighted mean of the corners' directions. Where ways part, it takes those of one side only.
#[inline]
fn mean_direction(corners: [(Point, f64); 3], intent: Point) -> Point {
    let standing = |&(direction, weight): &(Point, f64)| weight + LOYALTY * direction.dot(intent);
    let (leading, _) = corners
        .into_iter()
        .fold(corners[0], |best, next| if standing(&next) > standing(&best) { next } else { best });
    corners.iter().fold(Point::ZERO, |sum, &(direction, weight)| {
        sum + direction * (weight * direction.dot(leading).max(0.0))
    })
}
