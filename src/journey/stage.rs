use super::Timing;
use crate::geometry::Shape;

/// A place on a group's way, and what its agents do there.
///
/// ```
/// use ddn::Shape;
/// use ddn::vtp::{Stage, Task, Timing};
///
/// let desks = [2.0, 4.0].map(|x| Shape::new().with_line([[x, 9.0], [x, 3.0]]));
/// let tickets = Stage::new(desks, Task::Serve(Timing::Uniform([10.0, 20.0])));
/// assert_eq!(tickets.at.len(), 2);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    /// For the summary. None means one made of its group's name and its number.
    pub name: Option<String>,
    /// The places to choose from. Each agent takes the one that it expects to be done at first.
    pub at: Vec<Shape>,
    /// What it does there.
    pub task: Task,
}

/// What agents do at a [`Stage`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Task {
    /// They pass by, as at a waypoint.
    Visit,
    /// They queue along a line, and are served one by one at its first point, each for this long.
    Serve(Timing),
    /// They spread out there, each for this long.
    Wait(Timing),
    /// They spread out there until this time.
    Until(f64),
}

impl Stage {
    /// The stage with this task, at one of these places.
    pub fn new(at: impl IntoIterator<Item = impl Into<Shape>>, task: Task) -> Self {
        Self { name: None, at: at.into_iter().map(Into::into).collect(), task }
    }
}
