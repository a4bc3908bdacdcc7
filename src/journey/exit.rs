use super::doorway::Doorway;
use crate::domain::Sheet;
use crate::geometry::{Point, Segment, Shape};
use crate::routing::Target;

/// A region or a stretch of wall. Agents leave on reaching it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exit {
    /// For the summary. None means a number.
    pub name: Option<String>,
    /// Its polygons and lines.
    pub shape: Shape,
}

impl<S: Into<Shape>> From<S> for Exit {
    fn from(shape: S) -> Self {
        Self { name: None, shape: shape.into() }
    }
}

/// Which of a group's exits an agent makes for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ExitChoice {
    /// The one with the shortest path from where it is.
    Nearest,
    /// The one it expects to be out of first, given those who will be there before it.
    Quickest,
    /// One dealt to it at the start, in these proportions. It leaves by no other.
    Assigned(Vec<f64>),
    /// Whichever its homing leads to: the quickest with [`Homing::Quickest`](super::Homing), and
    /// else the nearest.
    Any,
}

/// Those of a run of a group's exits that are on one sheet.
#[derive(Clone, Copy, Default)]
pub(crate) struct OpenExits<'a> {
    pub(super) first: usize,
    pub(super) exits: &'a [Target],
    pub(super) doorways: &'a [Doorway],
    pub(super) sheet: Sheet,
}

impl OpenExits<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.exits.is_empty()
    }

    pub(crate) fn are_all_shut(&self) -> bool {
        !self.is_empty() && !self.exits.iter().any(Target::is_open)
    }

    pub(crate) fn on(self, sheet: Sheet) -> Self {
        Self { sheet, ..self }
    }

    /// The vectors from a point to the door posts within `range`.
    #[inline]
    pub(crate) fn posts_near(&self, point: Point, range: f64) -> impl Iterator<Item = Point> {
        self.exits
            .iter()
            .filter(|exit| exit.is_on(self.sheet))
            .flat_map(move |exit| exit.posts_near(point, range))
    }

    /// Opens the doors in the walls around a point: drops the vectors in `walls` that end on one,
    /// and adds those to its posts.
    #[inline]
    pub(crate) fn open_doors(&self, point: Point, range: f64, walls: &mut Vec<Point>) {
        let here =
            self.doorways.iter().zip(self.exits).filter(|(doorway, exit)| {
                doorway.is_within(point, range) && exit.is_on(self.sheet)
            });
        here.for_each(|(doorway, _)| doorway.open(point, range, walls));
    }

    /// The first exit that a walker along `path` gets to, by its index in the group.
    #[inline]
    pub(crate) fn reached_by(&self, path: Segment, ends_at_wall: bool) -> Option<u32> {
        let is_reached =
            |exit: &Target| exit.is_reached_by(path, ends_at_wall) && exit.is_on(self.sheet);
        let position = self.exits.iter().position(is_reached);
        position.map(|position| (self.first + position) as u32)
    }
}
