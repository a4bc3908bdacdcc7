//! A drawing's figures by what they stand for, and the choice of the rule that reads them.

use super::Stroke;
use super::by_rings::RingFit;
use super::swings::{swings_of_doors, take_swings};
use crate::domain::{Domain, DomainError};
use crate::geometry::{Point, Polygon, Segment, Shape};

/// How the lines of a drawing become a floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FloorRule {
    /// The outermost rings are walkable, rings within those are solid, and so on in turn.
    Rings,
    /// The floor is what the walls enclose, with the outer doorways closed off.
    Enclosed,
    /// The walls stand free. The floor is a rectangle around them.
    Site,
}

impl FloorRule {
    pub(crate) const NAMED: [(&str, Self); 3] =
        [("rings", Self::Rings), ("enclosed", Self::Enclosed), ("site", Self::Site)];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

/// Lines, and filled areas.
#[derive(Clone, Default)]
pub(crate) struct Figures {
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) solids: Vec<Polygon>,
}

impl Figures {
    pub(super) fn is_empty(&self) -> bool {
        self.strokes.is_empty() && self.solids.is_empty()
    }

    pub(super) fn joined(all: &[&Self]) -> Self {
        Self {
            strokes: all.iter().flat_map(|it| it.strokes.iter().cloned()).collect(),
            solids: all.iter().flat_map(|it| it.solids.iter().cloned()).collect(),
        }
    }
}

/// All its points must be within the range of coordinates.
#[derive(Default)]
pub(crate) struct Sketch {
    pub(crate) walls: Figures,
    pub(crate) windows: Figures,
    /// What has no telling name. It is read unless the walls make a floor without it.
    pub(crate) unnamed: Figures,
    /// Furniture and the like, which only the ring rule reads.
    pub(crate) fittings: Figures,
    pub(crate) doors: Vec<Stroke>,
    /// Doors and windows together.
    pub(crate) openings: Vec<Stroke>,
    pub(crate) exits: Vec<Stroke>,
}

pub(crate) struct Floor {
    pub(crate) shape: Shape,
    pub(crate) rule: FloorRule,
    /// The openings to the outside.
    pub(crate) exits: Vec<Segment>,
    /// Single lines that were taken for the open side of a porch.
    pub(crate) porches: Vec<Segment>,
    /// How many gaps in the outer wall were taken for windows.
    pub(crate) glazed_gaps: usize,
    pub(crate) reads_unnamed: bool,
    pub(crate) reads_fittings: bool,
    /// How many doorways were cut through walls that had none.
    pub(crate) cut_doorways: usize,
    /// The share of the walls' length that is nowhere near the floor.
    pub(crate) stray_share: f64,
    pub(crate) self_crossing: Option<Point>,
    pub(super) area: f64,
}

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
        let has_symbols =
            !(self.doors.is_empty() && self.openings.is_empty() && self.windows.is_empty());
        let is_sound = !fit.has_slivers() && rings.stray_share < 0.05 && fit.buried_share < 0.5;
        if is_sound && !has_symbols {
            return Ok(rings);
        }
        let walls = self.by_walls(&swings, None).ok();
        Ok(walls.filter(|walls| walls.is_better_than(&rings, &fit, is_sound)).unwrap_or(rings))
    }
}

impl Floor {
    /// Of a floor among walls. Rings that look sound give way only to a clear sign.
    fn is_better_than(&self, rings: &Self, fit: &RingFit, are_rings_sound: bool) -> bool {
        let gain = self.area / fit.usable_area;
        match self.rule {
            FloorRule::Site => gain > 10.0 && (rings.stray_share >= 0.5 || fit.has_slivers()),
            _ if fit.has_slivers() => gain > 0.8 || !self.reads_unnamed,
            _ if !are_rings_sound && gain > 1.1 => true,
            _ => {
                let is_in_frame = gain < 0.75 && !self.reads_unnamed && self.stray_share < 0.1;
                let opens_rooms = self.cut_doorways > 0 && self.part_count() < rings.part_count();
                is_in_frame || opens_rooms
            }
        }
    }

    fn part_count(&self) -> usize {
        Domain::from_computed(&self.shape).map_or(0, |floor| floor.outer_outlines().count())
    }

    pub(super) fn new(shape: Shape, rule: FloorRule, area: f64) -> Self {
        Self {
            shape,
            rule,
            exits: Vec::new(),
            porches: Vec::new(),
            glazed_gaps: 0,
            reads_unnamed: false,
            reads_fittings: false,
            cut_doorways: 0,
            stray_share: 0.0,
            self_crossing: None,
            area,
        }
    }
}
