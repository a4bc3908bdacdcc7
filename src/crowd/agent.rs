use crate::domain::{Domain, Place, Sheet};
use crate::geometry::{Point, Spot};
use crate::journey::Progress;
use crate::mesh::Location;
use crate::pedestrian::{Standoff, Standstill, Swing};

/// One agent's state.
#[derive(Clone, Copy, Debug)]
// In this order, for `Picture::warm` to fetch it by a few fields.
#[repr(C)]
pub struct Agent {
    pub(crate) heading: Point,
    /// The speed of its last step.
    pub(crate) speed: f64,
    /// The direction of its way at its last step; zero if it had none.
    pub(crate) intent: Point,
    /// The length of its way at its last step.
    pub(crate) distance: f64,
    /// It stands still until this time.
    pub(crate) waits_until: f64,
    pub(crate) group: u32,
    pub(crate) standstill: Standstill,
    pub(crate) standoff: Standoff,
    pub(crate) progress: Progress,

    pub(crate) id: u64,
    pub(crate) position: Point,
    /// Its free speed, in units of its group's.
    pub(crate) pace: f32,
    pub(crate) swing: Swing,
    /// The share of its free speed that it has made lately.
    pub(crate) headway: f32,
    pub(crate) sheet: Sheet,
    /// The level that its sheet counts for.
    pub(crate) level: u16,

    // These two only save time: found anew, they give the same run.
    /// Among walls, where `position` is in the domain's mesh.
    pub(crate) location: Option<Location>,
    /// No wall is this near. Most steps then need not look for one.
    pub(crate) wall_free: f32,
}

impl Agent {
    /// Its number, which no other agent of the run has.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// Its group's index in the scenario.
    pub fn group(&self) -> usize {
        self.group as usize
    }

    /// Where it is. On the sphere: longitude and latitude in degrees.
    pub fn position(&self) -> Point {
        self.position
    }

    /// The index of its level. On a stair, that of the lower end.
    pub fn level(&self) -> usize {
        self.level.into()
    }

    pub(crate) fn spot(&self) -> Spot {
        self.position.on(self.level())
    }

    /// The unit vector of its last move. On the sphere: east and north components.
    pub fn heading(&self) -> Point {
        self.heading
    }

    /// Its last move, divided by the time step. Zero before its first.
    pub fn velocity(&self) -> Point {
        self.heading * self.speed
    }

    /// The speed that it would like, given its group's.
    #[inline]
    pub(crate) fn free_speed(&self, model: &super::Model) -> f64 {
        model.speed * f64::from(self.pace)
    }

    #[inline]
    pub(crate) fn is_waiting(&self, time: f64) -> bool {
        time < self.waits_until
    }

    /// Whether it has taken a step towards its present goal, so that `distance` is of that.
    #[inline]
    pub(crate) fn has_set_out(&self) -> bool {
        self.progress.best_distance.is_finite()
    }

    /// None where there are no walls.
    #[inline]
    pub(crate) fn place(&self) -> Option<Place> {
        Some(Place { point: self.position, location: self.location?, sheet: self.sheet })
    }

    #[inline]
    pub(crate) fn put_at(&mut self, domain: &Domain, place: Place) {
        (self.position, self.location) = (place.point, Some(place.location));
        if place.sheet != self.sheet {
            (self.sheet, self.level) = (place.sheet, domain.level_of(place.sheet) as u16);
            self.progress.hint = Default::default();
        }
    }
}

/// An agent's leaving by an exit.
#[derive(Clone, Copy, Debug)]
pub struct Departure {
    pub(crate) agent: Agent,
    pub(crate) exit: usize,
    /// Where its last move ended.
    pub(crate) end: Point,
}

impl Departure {
    /// The agent as it was before its last move.
    pub fn agent(&self) -> &Agent {
        &self.agent
    }

    /// The exit's index among those of the agent's group.
    pub fn exit(&self) -> usize {
        self.exit
    }
}

/// An agent's passing over a measurement line, or through a door.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Crossing {
    pub(crate) id: u64,
    pub(crate) line: usize,
    pub(crate) is_leftward: bool,
}

impl Crossing {
    /// The agent's id.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The line's index in the scenario. Its doors are numbered on from its lines.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether it went to the left, as seen along the line from its first end.
    pub fn is_leftward(&self) -> bool {
        self.is_leftward
    }
}
