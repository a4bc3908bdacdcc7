//! A drawing's figures by what they stand for, and the floor that is made of them.

use super::Stroke;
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

impl Floor {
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
