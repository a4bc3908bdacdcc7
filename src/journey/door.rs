//! Doors, and when and which way they may be passed.

use crate::domain::{Climb, Domain, Sheets};
use crate::geometry::{Point, Segment, Shape};
use crate::routing::{Toll, WAIT};

/// The allowance that keeps three steps of 0.05 from being later than 0.15.
pub(crate) const INSTANT: f64 = 1e-9;

/// A line across a gap between walls, which may shut, limit the flow, or lead one way only. It is
/// counted as a measurement line is.
///
/// ```
/// use ddn::vtp::{Door, Side};
///
/// let mut turnstile = Door::new("gate", [5.0, 0.0], [5.0, 0.8]);
/// turnstile.open = vec![[60.0, f64::INFINITY]];
/// turnstile.rate = Some(0.42);
/// turnstile.way = Some(Side::Rightward);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Door {
    /// For the summary, and to open and shut it by.
    pub name: String,
    /// Its two ends.
    pub ends: [Point; 2],
    /// The index of its level.
    pub level: usize,
    /// From when to when it is open. While it is shut it is a wall.
    pub open: Vec<[f64; 2]>,
    /// The most who pass in a unit of time.
    pub rate: Option<f64>,
    /// The only way in which it may be passed. None means both.
    pub way: Option<Side>,
}

impl Door {
    /// A door on the first level that is always open.
    pub fn new(name: impl Into<String>, from: impl Into<Point>, to: impl Into<Point>) -> Self {
        let (name, ends, open) =
            (name.into(), [from.into(), to.into()], vec![[0.0, f64::INFINITY]]);
        Self { name, ends, level: 0, open, rate: None, way: None }
    }
}

/// A way over a line, as seen along it from its first end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Side {
    /// From its right to its left.
    Leftward,
    /// From its left to its right.
    Rightward,
}

/// Whether a door can be passed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Standing {
    #[default]
    Open,
    ShutForNow,
    ShutForGood,
}

/// What changes about a door during a run.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct DoorState {
    /// As the agents last knew it.
    pub(crate) standing: Standing,
    /// When its rate lets the next one through.
    pub(crate) free_at: f64,
    /// Whether a program holds it open or shut, whatever its timetable.
    pub(crate) is_held_open: Option<bool>,
}

/// A door as the step needs it. The ends of a one-way stair are doors too.
#[derive(Clone, Debug)]
pub(crate) struct Leaf {
    pub(crate) line: Segment,
    pub(crate) sheets: Sheets,
    pub(crate) rate: Option<f64>,
    /// Whether it may be passed rightwards, and leftwards.
    pub(crate) allows: [bool; 2],
    open: Vec<[f64; 2]>,
}

impl Leaf {
    /// With the ends that it was mended to.
    pub(crate) fn new(domain: &Domain, door: &Door, [from, to]: [Point; 2]) -> Self {
        let mut open = door.open.clone();
        open.sort_by(|a, b| a[0].total_cmp(&b[0]));
        open.dedup_by(|later, earlier| {
            let joins = later[0] <= earlier[1];
            earlier[1] = if joins { earlier[1].max(later[1]) } else { earlier[1] };
            joins
        });
        Self {
            line: Segment::new(from, to),
            sheets: domain.sheets_under(&Shape::new().with_line([from, to]).on(door.level)),
            rate: door.rate,
            allows: [Side::Rightward, Side::Leftward]
                .map(|it| door.way.is_none_or(|way| way == it)),
            open,
        }
    }

    /// Two for each one-way stair, each with that stair's index.
    pub(crate) fn of_stairs(domain: &Domain) -> impl Iterator<Item = (usize, Self)> {
        let stairs = domain.stairs().iter().zip(domain.flights()).enumerate();
        let one_way =
            stairs.filter_map(|(index, (stair, flight))| Some((index, stair.way?, flight)));
        one_way.flat_map(|(index, way, flight)| {
            [0, 1].map(|end| {
                // The stair is on the left of each end.
                let is_entrance = (end == 0) == (way == Climb::Up);
                let leaf = Self {
                    line: flight.ends[end],
                    sheets: Sheets::from_slice(&[flight.sheet, flight.levels[end] as _]),
                    rate: None,
                    allows: [!is_entrance, is_entrance],
                    open: vec![[0.0, f64::INFINITY]],
                };
                (index, leaf)
            })
        })
    }

    /// For the step from `time` on. It is open only if it stays so to the step's end.
    pub(crate) fn standing(&self, state: &DoorState, time: f64, dt: f64) -> Standing {
        let next = self.open.iter().find(|[from, to]| from.max(time) + dt <= to + INSTANT);
        match (state.is_held_open, next) {
            (Some(true), _) => Standing::Open,
            (None, Some(&[from, _])) if from <= time + INSTANT => Standing::Open,
            (None, None) => Standing::ShutForGood,
            _ => Standing::ShutForNow,
        }
    }

    /// None if it costs nothing either way.
    pub(crate) fn toll(&self, standing: Standing) -> Option<Toll> {
        let cost = match standing {
            Standing::Open => 0.0,
            Standing::ShutForNow => WAIT,
            Standing::ShutForGood => f64::INFINITY,
        };
        let costs = self.allows.map(|is_allowed| if is_allowed { cost } else { f64::INFINITY });
        (costs != [0.0; 2]).then(|| Toll { line: self.line, sheets: self.sheets.clone(), costs })
    }
}
