//! Units of length.

use super::Error;
use super::error::quoted;

/// Each unit's names, and how many metres are how many of it. Dividing by 100 gives the number
/// that was meant, and multiplying by 0.01 often does not.
const UNITS: [(&[&str], f64, f64); 8] = [
    (&["m", "metres", "meters", "metre", "meter"], 1.0, 1.0),
    (&["cm", "centimetres", "centimeters"], 1.0, 100.0),
    (&["mm", "millimetres", "millimeters"], 1.0, 1000.0),
    (&["dm", "decimeters"], 1.0, 10.0),
    (&["km", "kilometres", "kilometers"], 1000.0, 1.0),
    (&["in", "inches"], 254.0, 10_000.0),
    (&["ft", "feet"], 3048.0, 10_000.0),
    (&["yd", "yards"], 9144.0, 10_000.0),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Unit(f64, f64);

impl Unit {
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
