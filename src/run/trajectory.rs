//! `trajectory.txt`, in the text format of the Pedestrian Dynamics Data Archive.

use std::io::Write;

use super::rounded;
use crate::io::scenario::FORMAT;
use crate::vtp::{Scenario, Simulation};

pub(super) fn header(scenario: &Scenario) -> String {
    let rate = rounded(1.0 / (scenario.model.dt * scenario.output.every as f64));
    // PedPy takes any "in m" or "in cm" up here for the unit, so there is no prose.
    format!("# framerate: {rate} fps\n# ddn format: {FORMAT}\n# id frame x/m y/m\n")
}

pub(super) fn write_frame(text: &mut Vec<u8>, frame: u64, simulation: &Simulation) {
    let (decimals, frame) = (decimals(simulation.scenario()), format!(" {frame} "));
    for agent in simulation.agents() {
        write_digits(text, agent.id(), 0);
        text.extend_from_slice(frame.as_bytes());
        write_fixed(text, agent.position().x, decimals);
        text.push(b' ');
        write_fixed(text, agent.position().y, decimals);
        text.push(b'\n');
    }
}

/// At least six, and enough that rounding is a hundredth of the distance agents keep from walls.
fn decimals(scenario: &Scenario) -> usize {
    let falloffs = (0..scenario.groups.len()).map(|group| scenario.model_of(group).wall_falloff());
    (5.0 - falloffs.fold(1.0, f64::min).log10().floor()).clamp(6.0, 15.0) as usize
}

/// Several times as fast as the standard formatter, which would take longer than the step.
#[inline]
fn write_fixed(text: &mut Vec<u8>, value: f64, decimals: usize) {
    let scaled = value.abs() * 10_u64.pow(decimals as u32) as f64 + 0.5;
    if scaled >= 1e15 {
        let _ = write!(text, "{value}");
        return;
    }
    if value < 0.0 && scaled >= 1.0 {
        text.push(b'-');
    }
    write_digits(text, scaled as u64, decimals);
}

/// Writes `number`, with a point before its last `decimals` digits if there are any.
#[inline]
fn write_digits(text: &mut Vec<u8>, number: u64, decimals: usize) {
    let mut buffer = itoa::Buffer::new();
    let digits = buffer.format(number).as_bytes();
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(decimals));
    text.extend_from_slice(if whole.is_empty() { b"0" } else { whole });
    if decimals > 0 {
        text.push(b'.');
        text.resize(text.len() + decimals - fraction.len(), b'0');
        text.extend_from_slice(fraction);
    }
}

#[cfg(test)]
mod tests {
    use super::write_fixed;

    #[test]
    fn fixed_notation_is_that_of_the_standard_library() {
        for value in [0.0, 1.0, -0.25, 0.000_012_4, 123.456_789_4, -5_000_000.999_999_9] {
            let mut text = Vec::new();
            write_fixed(&mut text, value, 6);
            assert_eq!(String::from_utf8(text).unwrap(), format!("{value:.6}"));
        }
    }
}
