//! Barriers and named areas.

use std::borrow::Cow;

use super::{Scenario, ScenarioError};
use crate::domain::Domain;
use crate::geometry::Shape;
use crate::space::Space;

/// A thin wall that stops only movement, or only sight.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Barrier {
    /// Its lines, and the outlines of its polygons.
    pub shape: Shape,
    /// What it stops.
    pub blocks: Blocks,
}

/// What a [`Barrier`] stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blocks {
    /// Glass, or a railing: neighbours and cells reach across it.
    Movement,
    /// A curtain: agents walk through it, and do not know who is behind it.
    Sight,
}

impl Barrier {
    /// The barrier of this shape and kind.
    pub fn new(shape: impl Into<Shape>, blocks: Blocks) -> Self {
        Self { shape: shape.into(), blocks }
    }
}

/// A part of the floor whose density and speed a run's summary gives. It hinders nobody.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Area {
    /// For the summary.
    pub name: String,
    /// Its polygons.
    pub shape: Shape,
}

impl Area {
    /// The area with this name and shape.
    pub fn new(name: impl Into<String>, shape: impl Into<Shape>) -> Self {
        Self { name: name.into(), shape: shape.into() }
    }
}

impl Scenario {
    fn barriers_to(&self, blocks: Blocks) -> impl Iterator<Item = Shape> {
        self.barriers.iter().filter(move |it| it.blocks == blocks).map(|it| it.shape.clone())
    }

    /// With the barriers to movement among its walls.
    pub(super) fn as_walked(&self) -> Result<Cow<'_, Self>, ScenarioError> {
        Ok(match self.with_walls(self.barriers_to(Blocks::Movement))? {
            Some(floor) => Cow::Owned(Self { space: Space::Walled(floor), ..self.clone() }),
            None => Cow::Borrowed(self),
        })
    }

    /// The space in which agents see each other, with the barriers to sight and the `shut` doors.
    pub(super) fn as_seen(
        &self,
        shut: impl Iterator<Item = Shape>,
    ) -> Result<Space, ScenarioError> {
        let seen = self.with_walls(self.barriers_to(Blocks::Sight).chain(shut))?;
        Ok(seen.map_or_else(|| self.space.clone(), Space::Walled))
    }

    /// None if there are none to add.
    fn with_walls(
        &self,
        walls: impl Iterator<Item = Shape>,
    ) -> Result<Option<Domain>, ScenarioError> {
        let walls = Vec::from_iter(walls);
        let domain = self.space.domain().filter(|_| !walls.is_empty());
        let walled = domain.map(|domain| domain.with_walls(&walls)).transpose();
        walled.map_err(|fault| ScenarioError::invalid("barrier", format!("is not valid: {fault}")))
    }
}
