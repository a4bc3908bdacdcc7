//! How far people move from one of their rows to the next, which tells whether a file was read right.

use foldhash::{HashMap, HashMapExt};

use super::Row;
use crate::io::significant;

/// So many strides are enough to judge by.
const SAMPLE: usize = 200_000;
/// In metres a second: what most of a crowd does not exceed, and what some of it does.
const FASTEST: f64 = 6.0;
const SLOWEST: f64 = 0.05;

/// In order of size.
pub(super) struct Strides {
    pub(super) lengths: Vec<f64>,
    /// In frames, or else in seconds.
    pub(super) durations: Vec<f64>,
    speeds: Vec<f64>,
}

impl Strides {
    /// `rows` are in order of time for each person.
    pub(super) fn of(rows: impl Iterator<Item = Row>) -> Self {
        let mut last_of = HashMap::new();
        let strides = rows.filter_map(|row| {
            let last = last_of.insert(row.id, row)?;
            Some([last.position.distance(row.position), row.moment - last.moment])
        });
        let strides =
            Vec::from_iter(strides.filter(|it| it[0].is_finite() && it[1] > 0.0).take(SAMPLE));
        let sorted = |value: fn(&[f64; 2]) -> f64| {
            let mut values = Vec::from_iter(strides.iter().map(value));
            values.sort_unstable_by(f64::total_cmp);
            values
        };
        Self {
            lengths: sorted(|it| it[0]),
            durations: sorted(|it| it[1]),
            speeds: sorted(|it| it[0] / it[1]),
        }
    }

    /// `rate` is the frames in a second.
    pub(super) fn median_speed(&self, rate: f64) -> Option<f64> {
        Some(median(&self.speeds)? * rate)
    }

    /// That these are not the speeds of people on foot.
    pub(super) fn doubt(&self, rate: f64) -> Option<String> {
        const CURE: &str = "check --unit and --fps, and the order of the columns";
        let (usual, high) =
            (self.median_speed(rate)?, self.speeds[self.speeds.len() * 95 / 100] * rate);
        if usual > FASTEST {
            Some(format!("people move at {} m/s in the median; {CURE}", significant(usual, 2)))
        } else if high > 0.0 && high < SLOWEST {
            Some(format!("hardly anybody moves faster than {} m/s; {CURE}", significant(high, 2)))
        } else {
            None
        }
    }
}

pub(super) fn median(sorted: &[f64]) -> Option<f64> {
    sorted.get(sorted.len() / 2).copied()
}
