//! Bundles of straight paths that end at one corner, or at one side of the goal.

use super::{Bend, Way};
use crate::geometry::{Point, Segment};

/// Where straight paths end.
#[derive(Clone, Copy, Debug)]
pub(super) enum Source {
    /// A vertex, `remaining` from the goal, at which the path turns to `onward`. `room` is that of
    /// [`Bend`].
    Corner { at: Point, remaining: f64, onward: Point, room: f64 },
    /// A vertex of the goal, and what to steer for through it.
    GoalCorner { at: Point, aim: Point },
    /// A side of the goal, and what to steer for through each point of it.
    GoalSide { side: Segment, normal: Point, aim: Segment },
}

impl Source {
    #[inline]
    pub(super) fn distance(&self, point: Point) -> f64 {
        match *self {
            Self::Corner { at, remaining, .. } => remaining + at.distance(point),
            Self::GoalCorner { at, .. } => at.distance(point),
            Self::GoalSide { side, normal, .. } => (point - side.from).dot(normal),
        }
    }

    /// The way a walker at `point` goes.
    #[inline]
    pub(super) fn way(&self, point: Point, slack: f64) -> Way {
        let aim = match *self {
            Self::Corner { at, remaining, onward, room } => {
                let distance = at.distance(point);
                let direction = if distance > slack { (at - point) / distance } else { onward };
                return Way {
                    direction,
                    distance: remaining + distance,
                    bend: Some(Bend { distance, room }),
                };
            }
            Self::GoalCorner { aim, .. } => aim,
            Self::GoalSide { side, normal, aim } => aim.at(side.fraction_at_line(point, normal)),
        };
        Way { direction: (aim - point).unit_or_zero(), distance: self.distance(point), bend: None }
    }

    /// The way the wave travels at `point`.
    pub(super) fn ray(&self, point: Point) -> Point {
        match *self {
            Self::Corner { at, .. } | Self::GoalCorner { at, .. } => (point - at).unit_or_zero(),
            Self::GoalSide { normal, .. } => normal,
        }
    }

    pub(super) fn least_distance(&self, span: Segment) -> f64 {
        match *self {
            Self::Corner { at, .. } | Self::GoalCorner { at, .. } => {
                self.distance(span.nearest(at))
            }
            Self::GoalSide { .. } => self.distance(span.from).min(self.distance(span.to)),
        }
    }
}

/// The points x with `(x − through) · normal ≥ 0`.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfPlane {
    pub(super) through: Point,
    pub(super) normal: Point,
}

impl HalfPlane {
    #[inline]
    pub(super) fn depth(&self, point: Point) -> f64 {
        (point - self.through).dot(self.normal)
    }

    pub(super) fn clip(&self, span: Segment) -> Option<Segment> {
        let (from, to) = (self.depth(span.from), self.depth(span.to));
        let crossing = || span.at(from / (from - to));
        match (from >= 0.0, to >= 0.0) {
            (true, true) => Some(span),
            (true, false) => Some(Segment::new(span.from, crossing())),
            (false, true) => Some(Segment::new(crossing(), span.to)),
            (false, false) => None,
        }
    }
}

/// The straight paths to a source between two of them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Beam {
    pub(super) sides: [HalfPlane; 2],
    pub(super) source: Source,
}

impl Beam {
    /// The beam through `span`, which runs from right to left as the wave sees it.
    pub(super) fn through(span: Segment, source: Source) -> Self {
        let right = HalfPlane { through: span.from, normal: source.ray(span.from).left() };
        let left = HalfPlane { through: span.to, normal: -source.ray(span.to).left() };
        Self { sides: [right, left], source }
    }

    #[inline]
    pub(super) fn holds(&self, point: Point, slack: f64) -> bool {
        self.sides[0].depth(point).min(self.sides[1].depth(point)) >= -slack
    }
}
