use crate::network::NetworkError;

/// Why there is no interpolator or grid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The points are refused, as a network would refuse them.
    #[error(transparent)]
    Points(#[from] NetworkError),
    /// A value is not finite.
    #[error("point {index} has the value {value}; it must be finite")]
    #[non_exhaustive]
    InvalidValue {
        /// Its index in the input.
        index: usize,
        /// The value given.
        value: f64,
    },
    /// A grid's step is not a positive, finite number.
    #[error("the grid's step is {step}; it must be above zero, and finite")]
    #[non_exhaustive]
    InvalidStep {
        /// The step given.
        step: f64,
    },
    /// A grid would be too large.
    #[error(
        "a step of {step} gives {count:.3e} cells, more than the limit of {limit}; use a longer one"
    )]
    #[non_exhaustive]
    TooManyCells {
        /// The step given.
        step: f64,
        /// How many cells that gives, over all levels.
        count: f64,
        /// How many are allowed.
        limit: usize,
    },
}
