//! Where the entries of a plot's legend go.

use super::Panel;
use super::lettering::text_width;
use crate::io::output::printable;

/// In pixels.
pub(super) const ROW_HEIGHT: u32 = 22;
pub(super) const SWATCH: u32 = 11;
/// A longer label loses its middle, since its end often has a count.
const MOST_CHARACTERS: usize = 44;

/// Each entry's text, its distance from the left, and its row, in rows of this width.
pub(super) fn lay_out(panel: &Panel, width: u32) -> Vec<(String, u32, u32)> {
    let (mut left, mut row) = (0, 0);
    let entries = panel.legend.iter().map(|(label, _)| {
        let label = shortened(label);
        let needed = 3 * SWATCH / 2 + text_width(&label);
        if left > 0 && left + needed > width {
            (left, row) = (0, row + 1);
        }
        let entry = (label, left, row);
        left += needed + 3 * SWATCH / 2;
        entry
    });
    entries.collect()
}

pub(super) fn row_count(panel: &Panel, width: u32) -> u32 {
    lay_out(panel, width).last().map_or(0, |&(_, _, row)| row + 1)
}

fn shortened(label: &str) -> String {
    let all = Vec::from_iter(label.chars().map(printable));
    if all.len() <= MOST_CHARACTERS {
        return String::from_iter(all);
    }
    let half = MOST_CHARACTERS / 2;
    all[..half].iter().chain(&['…']).chain(&all[all.len() - half..]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::Color;

    #[test]
    fn every_entry_ends_within_its_row() {
        let mut panel = Panel::chart("", "", "");
        for index in 0..40 {
            panel.label(&format!("{}: {index}", "exit ".repeat(index)), Color::BLUE);
        }
        let entries = lay_out(&panel, 600);
        assert!(entries.iter().all(|(text, left, _)| left + SWATCH + text_width(text) < 600));
        assert!(entries[39].0.ends_with(": 39") && row_count(&panel, 600) > 10);
    }
}
