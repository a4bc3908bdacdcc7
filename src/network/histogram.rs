use std::collections::BTreeMap;

use rayon::prelude::*;

use super::{NetworkError, VisibilityMatrix};
use crate::domain::{Domain, scramble};
use crate::geometry::{Point, Spot};

/// How many coteries random configurations of points have. The mean, divided by the number of
/// points, is what the thesis calls a domain's niceness: the lower, the nicer.
///
/// ```
/// use ddn::{CoterieHistogram, Domain, Polygon};
///
/// let convex = Domain::new(&Polygon::rectangle([0.0, 0.0], [4.0, 2.0]).into())?;
/// let uniform = |seed| convex.random_points(seed).take(50).collect();
/// let histogram = CoterieHistogram::sample(&convex, 200, 1, uniform)?;
/// assert_eq!(Vec::from_iter(histogram.counts()), [(1, 200)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct CoterieHistogram(BTreeMap<usize, u64>);

impl CoterieHistogram {
    /// Counts the coteries of `samples` configurations, on the current `rayon` pool. Each is made
    /// by `configuration` from a seed of its own, which `seed` fixes.
    ///
    /// # Errors
    /// That of the first configuration that has no [`VisibilityMatrix`].
    pub fn sample(
        domain: &Domain,
        samples: u64,
        seed: u64,
        configuration: impl Fn(u64) -> Vec<Point> + Sync,
    ) -> Result<Self, NetworkError> {
        Self::sample_spots(domain, samples, seed, configuration)
    }

    /// The same for points on levels.
    pub(crate) fn sample_spots<S: Into<Spot>>(
        domain: &Domain,
        samples: u64,
        seed: u64,
        configuration: impl Fn(u64) -> Vec<S> + Sync,
    ) -> Result<Self, NetworkError> {
        const BATCH: u64 = 4096;
        let count = |sample: u64| {
            let points = configuration(scramble(scramble(seed) ^ sample));
            VisibilityMatrix::new(domain, points).map(|matrix| matrix.coteries().count())
        };
        let mut counts = BTreeMap::new();
        // The first alone, so that too large a configuration is refused at once.
        let mut batch = 0..samples.min(1);
        while !batch.is_empty() {
            for coteries in batch.clone().into_par_iter().map(count).collect::<Vec<_>>() {
                *counts.entry(coteries?).or_default() += 1;
            }
            batch = batch.end..samples.min(batch.end.saturating_add(BATCH));
        }
        Ok(Self(counts))
    }

    /// Each number of coteries that occurred, in ascending order, and how often.
    pub fn counts(&self) -> impl Iterator<Item = (usize, u64)> {
        self.0.iter().map(|(&coteries, &count)| (coteries, count))
    }

    /// The mean number of coteries; NaN with no samples.
    pub fn mean(&self) -> f64 {
        self.mean_of(|coteries| coteries as f64)
    }

    /// The standard error of that mean; NaN with fewer than two samples.
    pub fn standard_error(&self) -> f64 {
        let mean = self.mean();
        (self.mean_of(|coteries| (coteries as f64 - mean).powi(2)) / (self.samples() - 1.0)).sqrt()
    }

    /// The share of configurations with an even number of coteries.
    pub fn share_even(&self) -> f64 {
        self.mean_of(|coteries| f64::from(coteries % 2 == 0))
    }

    fn samples(&self) -> f64 {
        self.0.values().sum::<u64>() as f64
    }

    fn mean_of(&self, value: impl Fn(usize) -> f64) -> f64 {
        self.counts().map(|(coteries, count)| value(coteries) * count as f64).sum::<f64>()
            / self.samples()
    }
}
