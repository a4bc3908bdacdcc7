//! People who come in at listed times and places.

use crate::domain::{Domain, Place};
use crate::geometry::{Point, Spot};
use crate::space::Space;

/// Somebody whose place is taken looks this many half spacings to each side for a free one.
const SPOTS_A_SIDE: i32 = 4;

/// Somebody who comes in during a run.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Arrival {
    /// When. If no place is free then, it comes as soon as one is.
    pub time: f64,
    /// Where; or at the nearest place that is the model's `spacing` from everybody.
    pub position: Point,
    /// The index of that place's level.
    pub level: usize,
    /// Its free speed. None means one drawn as for the rest of its group.
    pub speed: Option<f64>,
}

impl Arrival {
    /// An arrival with no speed of its own.
    pub fn new(time: f64, position: impl Into<Spot>) -> Self {
        let Spot { point, level } = position.into();
        Self { time, position: point, level, speed: None }
    }

    pub(crate) fn spot(&self) -> Spot {
        self.position.on(self.level)
    }
}

/// A group's arrivals, in order of time.
#[derive(Clone)]
pub(crate) struct Timetable(Vec<Arrival>);

/// How far a timetable has come.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Turn {
    /// How many have fallen due.
    pub(crate) due: usize,
    /// Those of them who have found no place yet, ascending.
    pub(crate) held: Vec<usize>,
}

impl Timetable {
    pub(crate) fn new(arrivals: &[Arrival]) -> Self {
        let mut arrivals = arrivals.to_vec();
        arrivals.sort_by(|a, b| a.time.total_cmp(&b.time));
        Self(arrivals)
    }

    pub(crate) fn is_over(&self, turn: &Turn) -> bool {
        turn.due == self.0.len() && turn.held.is_empty()
    }

    pub(crate) fn allows(&self, turn: &Turn) -> bool {
        turn.due <= self.0.len() && turn.held.iter().all(|&index| index < turn.due)
    }

    /// Offers each who is due to `let_in`, which says whether there was a place. Somebody who is
    /// held keeps those waiting who come later within `spacing` of it.
    pub(crate) fn admit(
        &self,
        turn: &mut Turn,
        time: f64,
        spacing: f64,
        mut let_in: impl FnMut(&Arrival) -> bool,
    ) {
        // The allowance keeps three steps of 0.05 from being later than 0.15.
        let due = self.0.partition_point(|arrival| arrival.time <= time * (1.0 + 1e-12));
        turn.held.extend(turn.due..due);
        turn.due = due;
        let mut blocked: Vec<Spot> = Vec::new();
        turn.held.retain(|&index| {
            let arrival = &self.0[index];
            let is_near = |at: &Spot| at.point.distance(arrival.position) < spacing;
            if blocked.iter().any(|at| at.level == arrival.level && is_near(at)) {
                return true;
            }
            let is_held = !let_in(arrival);
            blocked.extend(is_held.then_some(arrival.spot()));
            is_held
        });
    }
}

/// The places where somebody who arrives at `position` may come in, nearest first. Among walls they
/// are half a `spacing` from them, and not behind one.
pub(crate) fn spots_around(
    space: &Space,
    Spot { point: position, level }: Spot,
    spacing: f64,
) -> impl Iterator<Item = Spot> {
    let range = if spacing > 0.0 { -SPOTS_A_SIDE..=SPOTS_A_SIDE } else { 0..=0 };
    let mut steps: Vec<[i32; 2]> =
        range.clone().flat_map(|x| range.clone().map(move |y| [x, y])).collect();
    steps.sort_by_key(|[x, y]| x * x + y * y);
    // A recording may show somebody just inside a wall, from where nothing is in view.
    let viewer = space.domain().and_then(|domain| domain.place(position.on(level)).ok());
    steps.into_iter().filter_map(move |step| {
        let offset = Point::from(step.map(f64::from)) * (spacing / 2.0);
        let spot =
            offset.unit().map_or(position, |way| space.travel(position, way, offset.length()).0);
        let spot = space.admit(spot.on(level)).ok()?.on(level);
        space
            .domain()
            .is_none_or(|domain| is_open(domain, spot, viewer, spacing / 2.0))
            .then_some(spot)
    })
}

fn is_open(domain: &Domain, spot: Spot, viewer: Option<Place>, from_walls: f64) -> bool {
    domain.place(spot).is_ok_and(|place| {
        domain.nearest_walls(place, from_walls, |_| true).is_none()
            && viewer.is_none_or(|viewer| domain.is_in_view(viewer, place))
    })
}
