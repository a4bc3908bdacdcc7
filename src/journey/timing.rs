//! Lengths of time that are drawn at random.

use crate::domain::Random;

/// How long something takes. Each agent draws its own time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Timing {
    /// Any time from the least to the most alike. With both the same, a fixed time.
    Uniform([f64; 2]),
    /// The mean and the standard deviation. A time below 0 is drawn again.
    Normal([f64; 2]),
    /// The mean and the standard deviation of the time itself, not of its logarithm.
    LogNormal([f64; 2]),
    /// The mean.
    Exponential(f64),
    /// The least, the likeliest and the most.
    Triangular([f64; 3]),
}

impl From<f64> for Timing {
    fn from(time: f64) -> Self {
        Self::Uniform([time; 2])
    }
}

impl Timing {
    /// `rand_distr` would use the platform's logarithm, and so differ from machine to machine.
    pub(crate) fn draw(self, random: &mut Random) -> f64 {
        match self {
            Self::Uniform([least, most]) => least + (most - least) * random.fraction(),
            Self::Normal([mean, sd]) => {
                let mut times = std::iter::repeat_with(|| mean + sd * random.normal());
                times.find(|&time| time >= 0.0).unwrap_or(mean)
            }
            Self::LogNormal([mean, sd]) => {
                let variance = libm::log1p((sd / mean).powi(2));
                mean * libm::exp(variance.sqrt() * random.normal() - variance / 2.0)
            }
            Self::Exponential(mean) => -mean * libm::log1p(-random.fraction()),
            Self::Triangular([least, likeliest, most]) => {
                let along = random.fraction() * (most - least);
                if along < likeliest - least {
                    least + (along * (likeliest - least)).sqrt()
                } else {
                    most - ((most - least - along) * (most - likeliest)).sqrt()
                }
            }
        }
    }

    /// What somebody who does not know its own time expects.
    pub(crate) fn typical(self) -> f64 {
        match self {
            Self::Uniform([least, most]) => least.midpoint(most),
            Self::Normal([mean, _]) | Self::LogNormal([mean, _]) | Self::Exponential(mean) => mean,
            Self::Triangular(times) => times.iter().sum::<f64>() / 3.0,
        }
    }

    /// What is wrong with it, and the cure.
    pub(crate) fn fault(self) -> Option<&'static str> {
        let numbers: &[f64] = match &self {
            Self::Uniform(pair) | Self::Normal(pair) | Self::LogNormal(pair) => pair,
            Self::Exponential(mean) => std::slice::from_ref(mean),
            Self::Triangular(times) => times,
        };
        match self {
            _ if !numbers.iter().all(|number| (0.0..=1e9).contains(number)) => {
                Some("has a number out of range; give times from 0 to 1e9")
            }
            Self::Uniform(_) | Self::Triangular(_) if !numbers.is_sorted() => {
                Some("has its times out of order; put the least first")
            }
            Self::LogNormal([mean, _]) if mean < 1e-9 => Some("has a mean of 0; give a larger one"),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_distribution_has_its_mean_and_spread() {
        for (timing, mean, sd) in [
            (Timing::Uniform([10.0, 22.0]), 16.0, 12_f64.sqrt()),
            (Timing::Normal([30.0, 4.0]), 30.0, 4.0),
            (Timing::LogNormal([60.0, 30.0]), 60.0, 30.0),
            (Timing::Exponential(8.0), 8.0, 8.0),
            (Timing::Triangular([0.0, 3.0, 12.0]), 5.0, 6.5_f64.sqrt()),
        ] {
            let mut random = Random::new(1, 0);
            let times = Vec::from_iter((0..40_000).map(|_| timing.draw(&mut random)));
            let mean_of =
                |of: &dyn Fn(f64) -> f64| times.iter().map(|&it| of(it)).sum::<f64>() / 4e4;
            let spread = mean_of(&|time| (time - mean).powi(2)).sqrt();
            assert!((mean_of(&|time| time) / mean - 1.0).abs() < 0.015, "{timing:?}");
            assert!((spread / sd - 1.0).abs() < 0.03, "{timing:?}");
            assert_eq!(timing.typical(), mean);
        }
    }
}
