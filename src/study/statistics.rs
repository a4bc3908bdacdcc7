//! The spread of a figure over runs, and whether two differ by more than that.

use std::f64::consts::FRAC_PI_2;

/// The values of one figure, ascending.
#[derive(Clone, Debug, Default)]
pub(super) struct Sample(Vec<f64>);

impl FromIterator<f64> for Sample {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        let mut values = Vec::from_iter(values);
        values.sort_by(f64::total_cmp);
        Self(values)
    }
}

impl Sample {
    pub(super) fn values(&self) -> &[f64] {
        &self.0
    }

    fn count(&self) -> f64 {
        self.0.len() as f64
    }

    pub(super) fn min(&self) -> Option<f64> {
        self.0.first().copied()
    }

    pub(super) fn max(&self) -> Option<f64> {
        self.0.last().copied()
    }

    pub(super) fn mean(&self) -> Option<f64> {
        (!self.0.is_empty()).then(|| self.0.iter().sum::<f64>() / self.count())
    }

    /// With one less than the count for a divisor.
    pub(super) fn sd(&self) -> Option<f64> {
        let mean = self.mean().filter(|_| self.0.len() > 1)?;
        let squares: f64 = self.0.iter().map(|value| (value - mean).powi(2)).sum();
        Some((squares / (self.count() - 1.0)).sqrt())
    }

    /// The least value that so many in a hundred of `count` runs do not exceed. The runs that have no
    /// value count as longer than all, so it is none if it would be one of those.
    pub(super) fn percentile(&self, percent: usize, count: usize) -> Option<f64> {
        self.0.get((count * percent).div_ceil(100).checked_sub(1)?).copied()
    }
}

/// By how much one mean exceeds another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Difference {
    pub(super) mean: f64,
    /// Half the width of its 95% confidence interval.
    pub(super) margin: f64,
}

impl Difference {
    /// By Welch's test, which does not take the spreads to be alike. None with too few runs.
    pub(super) fn new(sample: &Sample, base: &Sample) -> Option<Self> {
        let [own, other] = [sample, base].map(|it| Some(it.sd()?.powi(2) / it.count()));
        let (own, other) = (own?, other?);
        let freedom = (own + other).powi(2)
            / (own.powi(2) / (sample.count() - 1.0) + other.powi(2) / (base.count() - 1.0));
        let margin =
            if own + other > 0.0 { student_975(freedom) * (own + other).sqrt() } else { 0.0 };
        Some(Self { mean: sample.mean()? - base.mean()?, margin })
    }

    pub(super) fn exceeds_noise(self) -> bool {
        self.mean.abs() > self.margin
    }
}

/// What Student's t with at least one degree of freedom exceeds in size one time in twenty.
///
/// With t = √ν tan θ, its density is in proportion to cos θ to the power ν − 1. That is summed up.
fn student_975(freedom: f64) -> f64 {
    const STEPS: u32 = 20_000;
    let step = FRAC_PI_2.min(12.0 / freedom.sqrt()) / f64::from(STEPS);
    let densities =
        (0..STEPS).map(|at| libm::pow(libm::cos((f64::from(at) + 0.5) * step), freedom - 1.0));
    let mut left = 0.95 * densities.clone().sum::<f64>();
    let steps = densities.take_while(|density| {
        left -= density;
        left > -density / 2.0
    });
    freedom.sqrt() * libm::tan(steps.count() as f64 * step)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quantiles_are_those_of_the_tables() {
        for (freedom, tabled) in
            [(1.0, 12.706), (2.0, 4.303), (9.0, 2.262), (98.0, 1.984), (1e5, 1.960)]
        {
            assert!((student_975(freedom) / tabled - 1.0).abs() < 1e-3, "{freedom}");
        }
    }

    #[test]
    fn runs_with_no_time_count_as_the_longest() {
        let sample = Sample::from_iter((1..=48).rev().map(f64::from));
        assert_eq!(
            [48, 50, 51].map(|count| sample.percentile(95, count)),
            [Some(46.0), Some(48.0), None]
        );
    }

    #[test]
    fn a_difference_is_judged_against_the_spread() {
        let [base, near, far] =
            [0.0, 2.0, 3.0].map(|shift| Sample::from_iter((0..5).map(|it| shift + f64::from(it))));
        let [near, far] = [near, far].map(|sample| Difference::new(&sample, &base).unwrap());
        // The standard error is 1, with 8 degrees of freedom.
        assert!((near.margin - 2.306).abs() < 0.003);
        assert!(!near.exceeds_noise() && far.exceeds_noise());
    }
}
