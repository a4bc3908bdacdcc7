//! Gathers the sites nearest to a point: in floating point with room to spare, and then exactly.

use std::cmp::Ordering;

use super::site_index::{Seeker, Site};
use crate::geometry::{Point, SQUARED_LENGTH_ERROR, Segment, compare_lengths};

/// Its memory serves one search after another.
#[derive(Default)]
pub(crate) struct Closest {
    eye: Point,
    count: Option<usize>,
    radius: f64,
    squared_range: f64,
    /// The least squared distances so far, and a few more.
    least: Vec<f64>,
    found: Vec<Site>,
}

/// A squared range that holds every site whose true distance is at most that of `squared`.
pub(super) fn with_room(squared: f64) -> f64 {
    squared * (1.0 + SQUARED_LENGTH_ERROR)
}

impl Closest {
    /// Starts on the `count` nearest, among which a site at the eye counts.
    pub(crate) fn seek_nearest(&mut self, eye: Point, count: usize) {
        (self.eye, self.count, self.radius) = (eye, Some(count), f64::INFINITY);
        self.forget();
    }

    /// Starts on all within `radius`.
    pub(super) fn seek_within(&mut self, eye: Point, radius: f64) {
        (self.eye, self.count, self.radius) = (eye, None, radius);
        self.forget();
    }

    /// Starts the same search again.
    pub(super) fn forget(&mut self) {
        self.squared_range = with_room(self.radius * self.radius);
        self.least.clear();
        self.found.clear();
    }

    /// What was sought, in any order. Of sites equally far, those of the least `row` stay.
    pub(crate) fn finish(&mut self, row: impl Fn(u32) -> u32) -> &[Site] {
        let eye = self.eye;
        let to = |site: &Site| Segment::new(eye, site.point);
        match self.count {
            Some(count) => {
                let range = self.squared_range;
                self.found.retain(|site| to(site).vector().length_squared() <= range);
                if self.found.len() > count {
                    self.found.select_nth_unstable_by(count, |a, b| {
                        compare_lengths(to(a), to(b)).then_with(|| row(a.id).cmp(&row(b.id)))
                    });
                    self.found.truncate(count);
                }
            }
            None if self.squared_range.is_finite() => {
                let radius = Segment::new(Point::ZERO, Point::new(self.radius, 0.0));
                self.found.retain(|site| compare_lengths(to(site), radius) != Ordering::Greater);
            }
            None => {}
        }
        &self.found
    }
}

impl Seeker for Closest {
    #[inline]
    fn squared_range(&self) -> f64 {
        self.squared_range
    }

    #[inline]
    fn meet(&mut self, site: Site, squared: f64) {
        self.found.push(site);
        let Some(count) = self.count else { return };
        self.least.push(squared);
        if self.least.len() > count.saturating_add(count / 8) {
            self.least.select_nth_unstable_by(count, f64::total_cmp);
            self.least.truncate(count);
        }
        if self.least.len() == count {
            self.squared_range = with_room(self.least.iter().copied().fold(0.0, f64::max));
        }
    }
}
