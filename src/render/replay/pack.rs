//! What a replay's reels hold, which `data.js` reads.

use foldhash::HashMap;

use super::reel::{Column, Reel, Track};
use crate::domain::{Domain, Place};
use crate::geometry::Point;
use crate::observe::{Observer, Person};
use crate::render::Stage;
use crate::render::film::Still;
use crate::render::page::{Grid, Nearby};

const SPEED_STEPS: f64 = 250.0;
/// Areas are kept as logarithms, in so many steps to a factor of e.
pub(super) const AREA_STEPS: f64 = 256.0;

pub(super) struct Packer<'a> {
    pub(super) stage: &'a Stage,
    pub(super) grid: Grid,
    pub(super) top_speed: f64,
}

/// What an agent had in the frames before.
#[derive(Default)]
struct Past {
    numbers: [i64; 3],
    lists: [Vec<i64>; 2],
    track: Track,
}

impl Packer<'_> {
    pub(super) fn speed_step(&self) -> f64 {
        self.top_speed / SPEED_STEPS
    }

    /// For each frame its ids, and for each agent its group, speed (0 if unknown), heading and place.
    pub(super) fn motion(&self, stills: &[&Still]) -> Vec<u8> {
        let (mut reel, mut pasts) = (Reel::default(), HashMap::<u64, Past>::default());
        for still in stills {
            reel.put(Column::Counts, still.dots.len() as i64);
            let mut last_id = 0;
            for dot in &still.dots {
                reel.put(Column::Lists, (dot.id - std::mem::replace(&mut last_id, dot.id)) as i64);
                let speed = (f64::from(dot.speed) / self.speed_step() + 1.5) as i64;
                let past = pasts.entry(dot.id).or_default();
                let numbers = [dot.group.into(), speed, dot.heading.into()];
                for (known, number) in past.numbers.iter_mut().zip(numbers) {
                    reel.put_change(known, number);
                }
                let place = self.grid.place(self.stage.spread.at(dot.spot()));
                reel.put_points(&mut past.track, [0, 0], vec![place]);
            }
        }
        reel.compressed()
    }

    /// For each agent of each frame: its cell's area, its neighbours, the walls that it sees, and
    /// its cell. A frame begins with 1, or is only a 0 if it has no network.
    pub(super) fn geometry(&self, stills: &[&Still]) -> Vec<u8> {
        let (mut reel, mut pasts) = (Reel::default(), HashMap::<u64, Past>::default());
        let mut observer = Observer::new(self.stage.space.clone());
        for still in stills {
            let people = Vec::from_iter(still.dots.iter().map(|dot| Person::at(dot.spot())));
            let has_network = observer.tessellate(&people).is_ok();
            reel.put(Column::Counts, has_network.into());
            if !has_network {
                continue;
            }
            let on_map = |index: usize| self.stage.spread.at(people[index].spot());
            let records = observer.map_views(&people, |index, walls, view| {
                let near = Nearby::new((self.stage, &self.grid), on_map(index), walls, view);
                let neighbors = near.neighbors.iter().flat_map(|&(other, seen_at)| {
                    let [x, y] = self.grid.steps(seen_at - on_map(other as usize));
                    [still.dots[other as usize].id as i64, x, y]
                });
                let shift = on_map(index) - people[index].position;
                let sight = walls.map(|(domain, place)| self.sight(domain, place, shift));
                let cell = near.cell.iter().map(|&corner| self.grid.place(corner)).collect();
                (near.area, [neighbors.collect(), sight.unwrap_or_default()], cell)
            });
            for (index, (area, lists, cell)) in records.into_iter().enumerate() {
                let past = pasts.entry(still.dots[index].id).or_default();
                let logarithm = (AREA_STEPS * libm::log(area).clamp(-999.0, 999.0)).round();
                reel.put_change(&mut past.numbers[0], logarithm as i64);
                for (known, list) in past.lists.iter_mut().zip(lists) {
                    reel.put_list(known, list);
                }
                reel.put_points(&mut past.track, self.grid.place(on_map(index)), cell);
            }
        }
        reel.compressed()
    }

    /// How far its level is moved on the map. Then for each stretch of wall in view: the numbers of
    /// the wall's two ends, and of the corners that hide the rest on the right and the left, or −1.
    /// That changes only when a corner comes into view or goes.
    fn sight(&self, domain: &Domain, place: Place, shift: Point) -> Vec<i64> {
        let (mesh, mut stretches) = (domain.mesh(), Vec::with_capacity(64));
        domain.look_around(place, |window| {
            if mesh.is_wall(window.edge) {
                let (from, to) = (mesh.origin(window.edge), mesh.destination(window.edge));
                let hider = |ray, end| if ray == end { -1 } else { i64::from(ray) };
                stretches.push([
                    from.into(),
                    to.into(),
                    hider(window.right, from),
                    hider(window.left, to),
                ]);
            }
            true
        });
        let first = (0..stretches.len()).min_by_key(|&at| stretches[at][0]);
        stretches.rotate_left(first.unwrap_or(0));
        [&self.grid.steps(shift)[..], stretches.as_flattened()].concat()
    }

    /// The walls' corners, by their numbers.
    pub(super) fn corners(&self) -> Vec<i64> {
        let points = self.stage.space.domain().map(|domain| domain.mesh().points());
        self.grid.flat(points.unwrap_or_default().iter().copied())
    }
}
