//! Who is where and sees what, as `Packed` in `link.js`.

use serde::Deserialize;
use serde_json::{Value, json};

use crate::geometry::{Point, Spot, angle_of};
use crate::observe::Person;
use crate::render::Stage;
use crate::render::page::{Grid, Nearby};
use crate::space::{View, Walls};

/// What the page shows besides the agents.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Wanted {
    /// Everybody's neighbours and cell.
    pub(super) views: bool,
    /// The id of one whose sight and way are shown too.
    pub(super) chosen: Option<u64>,
    pub(super) charts: bool,
}

impl Wanted {
    pub(super) fn needs_network(self) -> bool {
        self.views || self.chosen.is_some()
    }
}

pub(super) struct Packer<'a> {
    pub(super) stage: &'a Stage,
    pub(super) grid: &'a Grid,
    pub(super) ids: &'a [u64],
    pub(super) people: &'a [Person],
    pub(super) wanted: Wanted,
}

impl Packer<'_> {
    /// Six numbers each: id, group, speed, heading, and the place on the grid.
    pub(super) fn agents(&self) -> Value {
        let short = |number: f64| json!((1e3 * number).round() / 1e3);
        let rows = self.ids.iter().zip(self.people).flat_map(|(&id, person)| {
            let [x, y] = self.grid.place(self.stage.spread.at(person.spot()));
            let speed = short(person.velocity.map_or(f64::NAN, Point::length));
            let heading = short(person.heading.map_or(0.0, angle_of));
            [id.into(), person.group.into(), speed, heading, x.into(), y.into()]
        });
        rows.collect()
    }

    /// None if it is not wanted.
    pub(super) fn view(&self, index: usize, walls: Walls<'_>, view: &mut View) -> Option<Value> {
        let is_chosen = self.wanted.chosen == Some(self.ids[index]);
        if !(self.wanted.views || is_chosen) {
            return None;
        }
        let here = self.stage.spread.at(self.people[index].spot());
        let Nearby { area, neighbors, cell } =
            Nearby::new((self.stage, self.grid), here, walls, view);
        let sight = if is_chosen { view.sight(walls) } else { &[] };
        Some(json!([
            self.ids[index],
            area as f32,
            Vec::from_iter(neighbors.iter().filter_map(|&(other, _)| self.ids.get(other as usize))),
            self.grid.flat(
                neighbors.iter().filter(|it| (it.0 as usize) < self.ids.len()).map(|it| it.1)
            ),
            self.grid.flat(cell),
            self.grid.flat(sight.iter().map(|&corner| here + corner)),
        ]))
    }

    /// In pieces, which end where the level changes or a seam is crossed.
    pub(super) fn way(&self, spots: &[Spot]) -> Value {
        let leap = self.grid.view.longer_side() / 4.0;
        let pieces = spots.chunk_by(|a, b| a.level == b.level && a.point.distance(b.point) < leap);
        pieces
            .map(|piece| self.grid.flat(piece.iter().map(|&spot| self.stage.spread.at(spot))))
            .collect()
    }
}
