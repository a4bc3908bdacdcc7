use crate::geometry::Point;
use crate::network::NetworkError;

/// Why there is no diagram. Sites are named by their index.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum VoronoiError {
    /// A site is not inside the domain, or is given twice.
    #[error(transparent)]
    InvalidSite(#[from] NetworkError),
    /// The domain has a hole, a wall or a notch.
    #[error("the domain is not convex, and a metric knows no walls; give a convex polygon")]
    NotConvex,
    /// The tolerance is not positive, or would take too many points.
    #[error("the tolerance is out of range; give one of at least {least:.1e}")]
    #[non_exhaustive]
    Tolerance {
        /// The least allowed.
        least: f64,
    },
    /// The distance from a site is not a number, is not 0 at the site, or grows too unevenly.
    #[error(
        "the metric is not well conditioned at {at}, seen from site {site}: it must be 0 at the site \
         and grow along every ray, nowhere {} times as slowly as its steepest slope",
        super::MAX_CONDITION
    )]
    #[non_exhaustive]
    IllConditioned {
        /// The site.
        site: usize,
        /// Where its distance fails.
        at: Point,
    },
    /// Part of a cell lies behind another cell, as seen from its site.
    #[error(
        "the cell of site {site} is not star-shaped near {at}, so rays cannot reach all of it; give a metric whose shortest paths are straight, or nearly so"
    )]
    #[non_exhaustive]
    NotStarShaped {
        /// The site.
        site: usize,
        /// A point that its rays miss.
        at: Point,
    },
}
