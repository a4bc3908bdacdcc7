//! How fast the floor lets people walk: on stairs, ramps and escalators, and in zones.

use super::slope::Slopes;
use crate::domain::{Domain, Place, Sheets, Stair, StairKind};
use crate::geometry::{Bounds, Point, Shape};

/// A stair's speeds are those of somebody who walks this fast on the flat.
const USUAL_SPEED: f64 = 1.34;
/// On steps, the speed that a crowd's room allows falls by this much more than the free speed does,
/// and a wall seems only this share as far off. Both are fitted to the flows that the SFPE handbook
/// and the IMO give.
const CARE_ON_STEPS: f64 = 0.84;
const WALLS_ON_STEPS: f64 = 0.6;

/// A part of the floor where people walk slower, or faster.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Zone {
    /// Its polygons.
    pub shape: Shape,
    /// A factor on free speeds. Where zones overlap, the last counts.
    pub speed: f64,
}

impl Zone {
    /// The zone in which free speeds are multiplied by `speed`.
    pub fn new(shape: impl Into<Shape>, speed: f64) -> Self {
        Self { shape: shape.into(), speed }
    }
}

impl Stair {
    /// Downwards and upwards. Those of steps are from Weidmann, "Transporttechnik der Fussgänger".
    /// An escalator's belt runs at 0.5 m/s, and is 30 degrees steep.
    pub(crate) fn speeds(&self) -> [f64; 2] {
        let [down, up] = match self.kind {
            StairKind::Stair => [0.69, 0.61],
            StairKind::Ramp => [USUAL_SPEED, 0.9 * USUAL_SPEED],
            StairKind::Escalator => [0.43; 2],
        };
        [self.down.unwrap_or(down), self.up.unwrap_or(up)]
    }
}

/// How somebody can walk where it is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stride {
    pub(crate) free_speed: f64,
    /// A factor on the speed that the room ahead allows.
    pub(crate) care: f64,
    /// A factor on the room that a wall leaves.
    pub(crate) wall_room: f64,
}

impl Stride {
    pub(crate) fn on_flat(free_speed: f64) -> Self {
        Self { free_speed, care: 1.0, wall_room: 1.0 }
    }
}

#[derive(Default)]
pub(crate) struct Footing {
    /// By sheet: the kind and the speeds of a stair between different heights.
    flights: Vec<Option<(StairKind, [f64; 2])>>,
    /// By sheet: the heights of its foot and its top.
    heights: Vec<[f64; 2]>,
    slopes: Slopes,
    zones: Vec<(Zone, Bounds, Sheets)>,
}

impl Footing {
    pub(crate) fn new(domain: &Domain, zones: &[Zone]) -> Self {
        let floors = domain.levels().iter().map(|level| [level.height; 2]);
        let height = |level: usize| domain.levels()[level].height;
        let stairs = domain.flights().iter().map(|flight| flight.levels.map(height));
        let heights = Vec::from_iter(floors.chain(stairs));
        let flights = (0..).zip(&heights).map(|(sheet, [foot, top])| {
            let stair = &domain.stairs()[domain.stair_of(sheet)?];
            (foot != top).then(|| (stair.kind, stair.speeds()))
        });
        let zones = zones.iter().filter_map(|zone| {
            Some((zone.clone(), zone.shape.bounds()?, domain.sheets_under(&zone.shape)))
        });
        let (flights, zones) = (flights.collect(), zones.collect());
        Self { flights, heights, slopes: Slopes::new(domain), zones }
    }

    /// Whether the floor is alike everywhere.
    pub(crate) fn is_even(&self) -> bool {
        self.zones.is_empty() && self.flights.iter().all(Option::is_none)
    }

    pub(crate) fn height(&self, place: Place) -> f64 {
        let heights = self.heights.get(place.sheet as usize);
        heights.map_or(0.0, |[foot, top]| foot + (top - foot) * self.slopes.share(place))
    }

    /// For somebody who makes for `direction`, and has this free speed on the flat.
    #[inline]
    pub(crate) fn stride(&self, place: Place, direction: Point, free_speed: f64) -> Stride {
        let is_here = |(zone, bounds, sheets): &&(Zone, Bounds, Sheets)| {
            bounds.contains(place.point)
                && sheets.contains(&place.sheet)
                && zone.shape.polygons().iter().any(|polygon| polygon.contains(place.point))
        };
        let factor = self.zones.iter().rfind(is_here).map_or(1.0, |(zone, ..)| zone.speed);
        let Some(&Some((kind, speeds))) = self.flights.get(place.sheet as usize) else {
            return Stride::on_flat(factor * free_speed);
        };
        let speed = speeds[usize::from(self.slopes.leads_up(place, direction))];
        let share = speed / USUAL_SPEED;
        let (free_speed, care) = match kind {
            StairKind::Stair => (share * free_speed, share * CARE_ON_STEPS),
            StairKind::Ramp => (share * free_speed, share),
            StairKind::Escalator => (if free_speed > 0.0 { speed } else { 0.0 }, 1.0),
        };
        let wall_room = if kind == StairKind::Stair { WALLS_ON_STEPS } else { 1.0 };
        Stride { free_speed: factor * free_speed, care, wall_room }
    }

    /// How many times as long as on the flat a usual walker takes.
    pub(super) fn slowness(&self, place: Place, direction: Point) -> f64 {
        USUAL_SPEED / self.stride(place, direction, USUAL_SPEED).free_speed
    }
}
