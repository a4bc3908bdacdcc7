//! Levels and stairs, as they are given.

use crate::geometry::Shape;

/// One floor of a building. All levels share their x and y.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Level {
    /// For tables, plots and messages.
    pub name: String,
    /// Its floor plan.
    pub shape: Shape,
    /// How high its floor is.
    pub height: f64,
}

impl Level {
    /// The level with this name, plan and height.
    pub fn new(name: impl Into<String>, shape: impl Into<Shape>, height: f64) -> Self {
        Self { name: name.into(), shape: shape.into(), height }
    }
}

/// A way from one level to another. It is cut out of the floors of both.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stair {
    /// For messages. None means its number.
    pub name: Option<String>,
    /// Its plan, seen from above. It may turn, and have holes and thin walls.
    pub shape: Shape,
    /// Two straight lines on its edge, each [`on`](Shape::on) the level that it opens to.
    pub ends: [Shape; 2],
    /// What sets its speeds.
    pub kind: StairKind,
    /// The speed upwards, seen from above, of somebody who walks 1.34 on the flat. On an escalator
    /// it is everybody's. None means the usual one for its kind.
    pub up: Option<f64>,
    /// The same downwards.
    pub down: Option<f64>,
    /// The only way in which it may be used. None means both.
    pub way: Option<Climb>,
}

impl Stair {
    /// A stair that may be used both ways, at the usual speeds.
    pub fn new(shape: impl Into<Shape>, ends: [Shape; 2]) -> Self {
        let (shape, kind) = (shape.into(), StairKind::Stair);
        Self { name: None, shape, ends, kind, up: None, down: None, way: None }
    }
}

/// What a [`Stair`] is. Between levels of equal height, each is plain floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StairKind {
    /// Steps.
    Stair,
    /// A slope.
    Ramp,
    /// Moving steps, on which people stand.
    Escalator,
}

/// A way along a [`Stair`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Climb {
    /// To the higher level. If both are as high, from the first end to the second.
    Up,
    /// The other way.
    Down,
}
