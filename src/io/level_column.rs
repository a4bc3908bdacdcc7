use super::table::escape;
use crate::domain::Domain;
use crate::space::Space;

/// The last column of a table that is written, which it has only if there are levels.
pub(crate) struct LevelColumn(Vec<String>);

impl LevelColumn {
    pub(crate) fn new(domain: &Domain) -> Self {
        Self(domain.levels().iter().map(|level| format!(",{}", escape(&level.name))).collect())
    }

    pub(crate) fn of(space: &Space) -> Self {
        space.domain().map_or(Self(Vec::new()), Self::new)
    }

    /// With the comma before it.
    pub(crate) fn header(&self) -> &'static str {
        if self.0.is_empty() { "" } else { ",level" }
    }

    /// With the comma before it.
    pub(crate) fn cell(&self, level: usize) -> &str {
        self.0.get(level).map_or("", String::as_str)
    }
}
