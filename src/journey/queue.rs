//! A queue: the places to stand along its line, and who has them.

use crate::domain::{Domain, Place};
use crate::geometry::{Point, Segment, Shape};

/// In falloffs: the distance between two who queue.
const SPACING: f64 = 1.1;
/// In spacings: how near to the line somebody takes its turn.
const JOINING: f64 = 3.5;
/// In spacings: how near to its place somebody stands, and how near to the first it is served.
const STANDING: f64 = 0.2;
const SERVING: f64 = 0.5;
const MOST_PLACES: usize = 10_000;

/// The line of a queue.
#[derive(Debug)]
pub(crate) struct Counter {
    /// Among all of the scenario. Groups that have the same line share it.
    pub(crate) number: usize,
    /// From the one who is served to the last on the line.
    places: Vec<Place>,
    spacing: f64,
}

/// Who waits at a counter.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Queue {
    /// Each one's id and the time at which it joined, the first first.
    pub(crate) members: Vec<(u64, f64)>,
    /// When the first will have been served, once it has come up.
    pub(crate) done_at: Option<f64>,
}

/// How somebody in a queue comes to its place.
pub(crate) enum Approach {
    There,
    Straight(Point),
    /// No part of the line that leads there is in view.
    OutOfSight,
}

impl Counter {
    /// Fails with a point of the line that is off the floor.
    pub(crate) fn new(
        domain: &Domain,
        shape: &Shape,
        number: usize,
        falloff: f64,
    ) -> Result<Self, Point> {
        let spacing = SPACING * falloff;
        let length: f64 = shape.line_segments().map(Segment::length).sum();
        let count = ((length / spacing) as usize + 1).min(MOST_PLACES);
        let places = (0..count).map(|rank| {
            let at = |shift: f64| point_along(shape, (rank as f64 + shift) * spacing);
            // An end may be on a wall.
            let tries = [0.0, STANDING, -STANDING].map(|shift| at(shift).on(shape.level()));
            tries.into_iter().find_map(|spot| domain.place(spot).ok()).ok_or(at(0.0))
        });
        Ok(Self { number, places: places.collect::<Result<_, _>>()?, spacing })
    }

    /// Those for whom the line has no room stand round its end, the later the further off.
    fn allowance(&self, rank: usize) -> f64 {
        match (rank + 1).saturating_sub(self.places.len()) {
            0 => STANDING * self.spacing,
            beyond => self.spacing * (0.5 + (beyond as f64).sqrt()),
        }
    }

    /// From how far off the line somebody joins, if so many are before it.
    pub(crate) fn joining_distance(&self, rank: usize) -> f64 {
        JOINING * self.spacing + self.allowance(rank)
    }

    pub(crate) fn place_of(&self, rank: usize) -> Place {
        self.places[rank.min(self.places.len() - 1)]
    }

    pub(crate) fn can_serve(&self, domain: &Domain, here: Place) -> bool {
        here.point.distance(self.places[0].point) <= SERVING * self.spacing
            && domain.is_in_view(here, self.places[0])
    }

    /// `is_free` says whether one can walk straight to a place.
    pub(crate) fn approach(
        &self,
        rank: usize,
        here: Point,
        is_free: impl Fn(Place) -> bool,
    ) -> Approach {
        let (own, gap) =
            (rank.min(self.places.len() - 1), |at: usize| self.places[at].point.distance(here));
        if is_free(self.places[own]) {
            let is_there = gap(own) <= self.allowance(rank);
            return if is_there {
                Approach::There
            } else {
                Approach::Straight(self.places[own].point)
            };
        }
        let in_view = (0..self.places.len()).filter(|&at| is_free(self.places[at]));
        let best = in_view.min_by_key(|at| at.abs_diff(own));
        best.map_or(Approach::OutOfSight, |at| Approach::Straight(self.places[at].point))
    }
}

/// The point this far along a shape's line, or its lone point.
fn point_along(shape: &Shape, distance: f64) -> Point {
    let (mut left, mut end) = (distance.max(0.0), shape.vertices().next().unwrap_or_default());
    for piece in shape.line_segments() {
        if left < piece.length() {
            return piece.at(left / piece.length()).flushed();
        }
        (left, end) = (left - piece.length(), piece.to);
    }
    end
}
