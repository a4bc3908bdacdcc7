use crate::domain::PointFault;
use crate::geometry::Point;

/// Why a scenario cannot be simulated. Keys are those of the scenario file, like `group.0.exit`.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ScenarioError {
    /// A number is outside its range.
    #[error("`{key}` is {}; give a value from {} to {}", short(*value), short(*least), short(*most))]
    #[non_exhaustive]
    OutOfRange {
        /// The parameter.
        key: String,
        /// What was given.
        value: f64,
        /// The least allowed.
        least: f64,
        /// The most allowed.
        most: f64,
    },
    /// A setting makes no sense here.
    #[error("`{key}` {problem}")]
    #[non_exhaustive]
    Invalid {
        /// The setting.
        key: String,
        /// What is wrong, and the cure.
        problem: String,
    },
    /// An agent cannot stand where it was put.
    #[error("`{key}`: position {index} at {at} {fault}; move it or remove it")]
    #[non_exhaustive]
    InvalidPosition {
        /// The group's positions.
        key: String,
        /// Its index among them.
        index: usize,
        /// Its coordinates.
        at: Point,
        /// What is wrong with it.
        fault: PointFault,
    },
    /// No path leads to an exit, a waypoint, a target or a measurement line.
    #[error("`{key}` {problem}")]
    #[non_exhaustive]
    Unreachable {
        /// Which of those it is.
        key: String,
        /// The group, by name or number. Empty for a line.
        group: String,
        /// Where one of its agents would start; or, if the geometry itself is at fault, where that is.
        from: Point,
        /// The index of that point's level.
        level: usize,
        /// The narrowest gap that paths use.
        gap: f64,
        /// What is wrong, and the cure.
        problem: String,
    },
    /// The start region is too small.
    #[error(
        "`{key}` asks for {count} agents, but only about {fitting} fit; lower it, enlarge `start`, \
         or lower `spacing`"
    )]
    #[non_exhaustive]
    NoRoom {
        /// The group's count.
        key: String,
        /// How many were asked for.
        count: usize,
        /// How many would fit.
        fitting: usize,
    },
}

impl ScenarioError {
    /// The key of the scenario file that is at fault.
    pub fn key(&self) -> &str {
        match self {
            Self::OutOfRange { key, .. }
            | Self::Invalid { key, .. }
            | Self::InvalidPosition { key, .. }
            | Self::Unreachable { key, .. }
            | Self::NoRoom { key, .. } => key,
        }
    }

    pub(crate) fn invalid(key: impl Into<String>, problem: impl Into<String>) -> Self {
        Self::Invalid { key: key.into(), problem: problem.into() }
    }
}

pub(super) fn short(value: f64) -> String {
    let (plain, scientific) = (format!("{value}"), format!("{value:e}"));
    if plain.len() <= scientific.len() + 3 { plain } else { scientific }
}
