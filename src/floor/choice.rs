//! The choice of the rule that reads a sketch.

use super::by_rings::RingFit;
use super::sketch::{Floor, FloorRule, Sketch};
use super::swings::{swings_of_doors, take_swings};
use crate::domain::{Domain, DomainError};
use crate::geometry::Bounds;

/// What belongs to a building is no further than this from its floor.
const MARGIN: f64 = 1.0;

impl Sketch {
    /// By the given rule, or else by the one that suits the drawing.
    pub(crate) fn floor(mut self, rule: Option<FloorRule>) -> Result<Floor, DomainError> {
        if rule == Some(FloorRule::Rings) {
            return self.by_rings().map(|(floor, _)| floor);
        }
        // Casements swing too, and are no doors.
        take_swings(&mut self.windows.strokes);
        let swings = [
            swings_of_doors(&self.doors),
            swings_of_doors(&self.openings),
            take_swings(&mut self.walls.strokes),
            take_swings(&mut self.unnamed.strokes),
        ]
        .concat();
        if rule.is_some() {
            return self.by_walls(&swings, rule);
        }
        // Only architects draw swings.
        if !swings.is_empty() {
            return self.by_walls(&swings, None).or_else(|_| Ok(self.by_rings()?.0));
        }
        let (rings, fit) = match self.by_rings() {
            Ok(found) => found,
            Err(DomainError::NothingWalkable) => return self.by_walls(&swings, None),
            Err(error) => return Err(error),
        };
        let symbols = [&self.doors, &self.openings, &self.windows.strokes].into_iter().flatten();
        let symbols = Bounds::around(symbols.flatten().copied());
        let is_sound = !fit.has_slivers() && rings.stray_share < 0.05 && fit.buried_share < 0.5;
        if is_sound && symbols.is_none() {
            return Ok(rings);
        }
        let is_better = |walls: &Floor| {
            (!is_sound && walls.mends(&rings, &fit))
                || (walls.rule == FloorRule::Enclosed
                    && (walls.is_framed_by(&rings, symbols) || walls.opens_rooms_of(&rings)))
        };
        Ok(self.by_walls(&swings, None).ok().filter(is_better).unwrap_or(rings))
    }
}

/// Of a floor among walls, against the one that the rings give.
impl Floor {
    fn mends(&self, rings: &Self, fit: &RingFit) -> bool {
        let gain = self.area / fit.usable_area;
        match self.rule {
            FloorRule::Site => gain > 10.0 && (rings.stray_share >= 0.5 || fit.has_slivers()),
            _ if fit.has_slivers() => gain > 0.8 || self.is_within(rings),
            _ => gain > 1.1,
        }
    }

    /// Whether it has all the doors and windows, so that the rings only add the rest of the sheet.
    fn is_framed_by(&self, rings: &Self, symbols: Option<Bounds>) -> bool {
        self.is_within(rings) && holds(self.shape.bounds().map(|it| it.padded(MARGIN)), symbols)
    }

    fn is_within(&self, rings: &Self) -> bool {
        let around = self.shape.bounds().map(|it| it.padded(MARGIN));
        !self.reads_unnamed && self.stray_share < 0.1 && holds(rings.shape.bounds(), around)
    }

    fn opens_rooms_of(&self, rings: &Self) -> bool {
        let parts = |floor: &Self| {
            Domain::from_computed(&floor.shape).map_or(0, |it| it.outer_outlines().count())
        };
        self.cut_doorways > 0 && self.area > 0.99 * rings.area && parts(self) < parts(rings)
    }
}

fn holds(outer: Option<Bounds>, inner: Option<Bounds>) -> bool {
    outer
        .zip(inner)
        .is_some_and(|(outer, inner)| outer.contains(inner.min()) && outer.contains(inner.max()))
}
