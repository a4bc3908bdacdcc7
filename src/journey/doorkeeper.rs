//! Holding people back at doors, for one step.
//!
//! At a door with a rate, the nearest who means to pass has the turn. It walks up so as to be there
//! when the door is free, and all others keep back.

use super::door::{DoorState, INSTANT, Leaf, Standing};
use crate::domain::{Domain, Place, Sheet};
use crate::geometry::{Bounds, Point, Segment};

/// In bodies: how far off somebody can have the turn, and how far off the others wait for it.
const TURN_REACH: f64 = 4.0;
const NEXT_IN_TURN: f64 = 0.25;
/// Somebody on whom a door shuts steps out of it at this share of its longest stride.
const STEPPING_BACK: f64 = 0.4;

/// The doors that hold anybody back.
#[derive(Default)]
pub(crate) struct Doorkeeper<'a>(Vec<Watch<'a>>);

struct Watch<'a> {
    leaf: &'a Leaf,
    bounds: Bounds,
    is_shut: bool,
    /// The index of the agent who has the turn.
    turn: Option<usize>,
    /// The share of its way to the door that it may go in this step. Infinite once it may pass.
    approach: f64,
}

/// Somebody who may come to a door.
#[derive(Clone, Copy)]
pub(crate) struct Comer {
    pub(crate) index: usize,
    pub(crate) place: Place,
    /// How far it keeps from a door that it may not pass.
    pub(crate) body: f64,
}

impl<'a> Doorkeeper<'a> {
    /// `comers` lists everybody, each with the direction of its way.
    pub(crate) fn new<'b, I: Iterator<Item = (Comer, Point)>>(
        domain: &Domain,
        doors: impl Iterator<Item = (&'a Leaf, &'b DoorState)>,
        [time, dt]: [f64; 2],
        comers: impl Fn() -> I,
    ) -> Self {
        let watches = doors.filter_map(|(leaf, state)| {
            let (is_shut, left) = (state.standing != Standing::Open, state.free_at - time);
            let approach = if left <= dt + INSTANT { f64::INFINITY } else { dt / left };
            let bounds = Bounds::new(leaf.line.from, leaf.line.to);
            let hinders = is_shut || leaf.rate.is_some() || leaf.allows != [true; 2];
            hinders.then_some(Watch { leaf, bounds, is_shut, turn: None, approach })
        });
        let mut watches = Vec::from_iter(watches);
        for watch in watches.iter_mut().filter(|it| it.leaf.rate.is_some() && !it.is_shut) {
            let claims = comers().filter_map(|(comer, intent)| {
                let offset = watch.offset_from(domain, comer.place, TURN_REACH * comer.body)?;
                let here = comer.place.point;
                (watch.allows_from(here) && intent.dot(watch.onwards(here)) > 0.0)
                    .then_some((offset.length(), comer.index))
            });
            watch.turn = claims.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index)| index);
        }
        Self(watches)
    }

    #[inline]
    pub(crate) fn is_idle(&self) -> bool {
        self.0.is_empty()
    }

    /// What the doors leave of a move, if they change it. `longest` is the comer's longest move.
    pub(crate) fn restrain(
        &self,
        domain: &Domain,
        comer: Comer,
        wish: Point,
        longest: f64,
    ) -> Option<Point> {
        let (here, mut vector) = (comer.place.point, wish);
        for watch in &self.0 {
            let range = comer.body + wish.length();
            let Some(offset) = watch.offset_from(domain, comer.place, range) else { continue };
            let distance = offset.length();
            let allowed = if watch.is_shut {
                (distance - comer.body).max(-STEPPING_BACK * longest)
            } else if !watch.allows_from(here) {
                (distance - comer.body).max(0.0)
            } else if watch.leaf.rate.is_none() {
                continue;
            } else if watch.turn == Some(comer.index) {
                distance.max(f64::MIN_POSITIVE) * watch.approach
            } else {
                (distance - NEXT_IN_TURN * comer.body).max(0.0)
            };
            let towards = offset.unit().unwrap_or_else(|| watch.onwards(here));
            vector = vector - towards * (vector.dot(towards) - allowed).max(0.0);
        }
        (vector != wish).then_some(vector)
    }

    /// Whether a move that begins and ends on these sheets passes a door that it may not. Exact.
    pub(crate) fn forbids(&self, index: usize, path: Segment, sheets: [Sheet; 2]) -> bool {
        let span = Bounds::new(path.from, path.to);
        self.0.iter().filter(|watch| watch.bounds.meets(&span)).any(|watch| {
            let has_turn = watch.turn == Some(index) && watch.approach.is_infinite();
            let may_pass = !watch.is_shut
                && watch.allows_from(path.from)
                && (watch.leaf.rate.is_none() || has_turn);
            !may_pass
                && sheets.iter().any(|sheet| watch.leaf.sheets.contains(sheet))
                && path.passes(watch.leaf.line).is_some()
        })
    }
}

impl Watch<'_> {
    /// The vector to the door's nearest point, if that is within `range` on the same floor.
    #[inline]
    fn offset_from(&self, domain: &Domain, place: Place, range: f64) -> Option<Point> {
        let nearest = self
            .bounds
            .padded(range)
            .contains(place.point)
            .then(|| self.leaf.line.nearest(place.point))?;
        (nearest.distance(place.point) <= range
            && domain.leads_to(place, nearest, &self.leaf.sheets))
        .then_some(nearest - place.point)
    }

    fn allows_from(&self, point: Point) -> bool {
        self.leaf.allows[usize::from(!self.leaf.line.has_on_left(point))]
    }

    /// The unit vector through the door, from the side that a point is on.
    fn onwards(&self, point: Point) -> Point {
        let left = self.leaf.line.vector().left().unit_or_zero();
        if self.leaf.line.has_on_left(point) { -left } else { left }
    }
}
