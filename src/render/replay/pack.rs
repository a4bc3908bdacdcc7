//! A replay's frames as bytes, which `data.js` reads. Numbers are LEB128, signed ones zigzagged, and
//! points are whole steps of a grid over the view.

use super::super::Spread;
use super::super::film::Still;
use crate::geometry::{Bounds, Point};
use crate::observe::{Observer, Person};
use crate::space::Space;

const GRID_STEPS: f64 = 200_000.0;
const SPEED_STEPS: f64 = 1000.0;
/// Enough for most agents' geometry.
const RECORD_BYTES: usize = 512;

pub(super) struct Packer<'a> {
    pub(super) space: &'a Space,
    pub(super) spread: &'a Spread,
    pub(super) view: Bounds,
    pub(super) top_speed: f64,
}

fn put(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 128 {
        bytes.push(number as u8 | 128);
        number >>= 7;
    }
    bytes.push(number as u8);
}

impl Packer<'_> {
    pub(super) fn length_unit(&self) -> f64 {
        self.view.longer_side() / GRID_STEPS
    }

    pub(super) fn speed_unit(&self) -> f64 {
        self.top_speed / SPEED_STEPS
    }

    /// Each point as the step from the one before.
    fn put_points(&self, bytes: &mut Vec<u8>, start: Point, points: impl Iterator<Item = Point>) {
        let per_length = self.length_unit().recip();
        // Rounded by hand, since `round` is a call into a library on many processors.
        let whole = |along: f64| i64::from((along + 0.5_f64.copysign(along)) as i32);
        let on_grid = |point: Point| {
            let steps = (point - self.view.min()) * per_length;
            (whole(steps.x), whole(steps.y))
        };
        let mut last = on_grid(start);
        for next in points.map(on_grid) {
            for step in [next.0 - last.0, next.1 - last.1] {
                put(bytes, (step << 1 ^ step >> 63) as u64);
            }
            last = next;
        }
    }

    fn put_ring(
        &self,
        bytes: &mut Vec<u8>,
        start: Point,
        ring: impl ExactSizeIterator<Item = Point>,
    ) {
        put(bytes, ring.len() as u64);
        self.put_points(bytes, start, ring);
    }

    pub(super) fn walls(&self) -> Vec<u8> {
        let (outlines, mut bytes) =
            ([false, true].map(|of_stairs| self.spread.outlines(of_stairs)).concat(), Vec::new());
        put(&mut bytes, outlines.len() as u64);
        outlines
            .iter()
            .for_each(|ring| self.put_ring(&mut bytes, self.view.min(), ring.iter().copied()));
        bytes
    }

    /// The count; then for each agent its id's step, group, speed (0 if unknown), heading and position.
    pub(super) fn motion(&self, still: &Still) -> Vec<u8> {
        let (mut bytes, mut last_id) = (Vec::new(), 0);
        put(&mut bytes, still.dots.len() as u64);
        for dot in &still.dots {
            let speed = (f64::from(dot.speed) / self.speed_unit() + 1.5) as u32;
            for number in [dot.id - last_id, dot.group.into(), speed.into(), dot.heading.into()] {
                put(&mut bytes, number);
            }
            self.put_points(&mut bytes, self.view.min(), [self.spread.at(dot.spot())].into_iter());
            last_id = dot.id;
        }
        bytes
    }

    /// For each agent: its cell's area, its neighbours' indices, and as rings where those are, its
    /// cell, and all that it sees.
    pub(super) fn geometry(&self, still: &Still) -> Option<Vec<u8>> {
        let people: Vec<Person> = still.dots.iter().map(|dot| Person::at(dot.spot())).collect();
        let mut observer = Observer::new(self.space.clone());
        observer.tessellate(&people).ok()?;
        let records = observer.map_views(&people, |index, walls, view| {
            let here = self.spread.at(people[index].spot());
            let at = |offset: Point| match self.space {
                Space::Sphere(_) => {
                    self.space.travel(here, offset.unit_or_zero(), offset.length()).0
                }
                _ => here + offset,
            };
            let mut bytes = Vec::with_capacity(RECORD_BYTES);
            bytes.extend((view.area(walls) as f32).to_le_bytes());
            put(&mut bytes, view.neighbors.len() as u64);
            view.neighbors.iter().for_each(|&(other, _)| put(&mut bytes, other.into()));
            self.put_ring(&mut bytes, here, view.neighbors.iter().map(|&(_, offset)| at(offset)));
            let cell = view.corners(walls, self.view.longer_side());
            self.put_ring(&mut bytes, here, cell.into_iter().map(at));
            let sight = view.sight(walls).iter().map(|&corner| here + corner);
            self.put_ring(&mut bytes, here, sight);
            bytes
        });
        Some(records.concat())
    }
}
