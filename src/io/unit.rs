//! Units of length.

use super::Error;
use super::error::quoted;

/// Each unit's names, and how many metres are how many of it. Dividing by 100 gives the number
/// that was meant, and multiplying by 0.01 often does not.
const UNITS: [(&[&str], f64, f64); 10] = [
    (&["m", "metres", "meters", "metre", "meter"], 1.0, 1.0),
    (&["cm", "centimetres", "centimeters"], 1.0, 100.0),
    (&["mm", "millimetres", "millimeters"], 1.0, 1000.0),
    (&["dm", "decimeters"], 1.0, 10.0),
    (&["km", "kilometres", "kilometers"], 1000.0, 1.0),
    (&["in", "inches"], 254.0, 10_000.0),
    (&["ft", "feet"], 3048.0, 10_000.0),
    (&["yd", "yards"], 9144.0, 10_000.0),
    (&["us-ft", "ussurveyfeet"], 1200.0, 3937.0),
    (&["mi", "miles"], 1_609_344.0, 1000.0),
];

/// The same for the values of a drawing's `$INSUNITS`, less those that no plan is drawn in.
const DXF_UNITS: [(i64, f64, f64); 16] = [
    (1, 254.0, 10_000.0),
    (2, 3048.0, 10_000.0),
    (3, 1_609_344.0, 1000.0),
    (4, 1.0, 1000.0),
    (5, 1.0, 100.0),
    (6, 1.0, 1.0),
    (7, 1000.0, 1.0),
    (9, 254.0, 1e7),
    (10, 9144.0, 10_000.0),
    (13, 1.0, 1e6),
    (14, 1.0, 10.0),
    (15, 10.0, 1.0),
    (16, 100.0, 1.0),
    (21, 1200.0, 3937.0),
    (22, 100.0, 3937.0),
    (23, 3600.0, 3937.0),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unit(f64, f64);

impl Unit {
    pub(super) const METRE: Self = Self(1.0, 1.0);

    pub(super) fn of_dxf(code: i64) -> Option<Self> {
        DXF_UNITS.iter().find(|unit| unit.0 == code).map(|&(_, metres, count)| Self(metres, count))
    }

    pub(super) fn metres(self) -> f64 {
        self.0 / self.1
    }

    pub(super) fn named(name: &str) -> Result<Self, Error> {
        let lower = name.to_lowercase();
        let found = UNITS.iter().find(|(names, ..)| names.contains(&lower.as_str()));
        found.map(|&(_, metres, count)| Self(metres, count)).ok_or_else(|| {
            let known = UNITS.map(|(names, ..)| names[0]).join(", ");
            Error::new(format!("{} is no known unit; give one of {known}", quoted(name)))
        })
    }

    pub(super) fn in_metres(self, point: crate::Point) -> crate::Point {
        point * self.0 / self.1
    }
}
