//! What the symbols of doors and windows say about the walls.

use super::doorways::{Doorway, THICKEST};
use super::swings::{Swing, leaf_test};
use super::{Nearby, Stroke, segments_of, skew};
use crate::geometry::Segment;

/// How far a symbol may be from the jamb that it belongs to.
const JAMB_SLACK: f64 = 0.2;
const NARROWEST_DOOR: f64 = 0.55;

/// On a layer of both doors and windows, the lines of the windows: two or more side by side, from
/// wall to wall. A door has at most a sill that goes all the way.
pub(super) fn window_lines(mixed: &[Stroke], walls: &Nearby, swings: &[Swing]) -> Vec<Segment> {
    let radii = Nearby::new(swings.iter().flat_map(|swing| swing.radii));
    let spans = mixed.iter().flat_map(|stroke| segments_of(stroke)).filter(|&line| {
        line.length() > 0.3
            && [line.from, line.to].iter().all(|&end| walls.any_within(end, JAMB_SLACK))
            && !radii.covers(line, 0.3)
    });
    let spans: Vec<Segment> = spans.collect();
    let nearby = Nearby::new(spans.iter().copied());
    let has_twin = |&line: &Segment| {
        nearby.within(line.at(0.5), THICKEST).any(|other| {
            let shift = other.at(0.5) - line.at(0.5);
            skew(line, other) < 0.02
                && shift.length() > 0.002
                && shift.dot(line.vector().unit_or_zero()).abs() < 0.05
                && (line.length() - other.length()).abs() < 0.1
        })
    };
    spans.iter().copied().filter(has_twin).collect()
}

/// The gaps of an outer wall, less those that have no door and several lines of unknown meaning
/// across them, as a window has.
pub(super) fn without_windows(
    gaps: &[Segment],
    unnamed: &[Stroke],
    doors: &Nearby,
) -> Vec<Segment> {
    let lines = Nearby::new(unnamed.iter().flat_map(|stroke| segments_of(stroke)));
    let is_glazed = |gap: Segment| {
        let across = lines.within(gap.at(0.5), THICKEST).filter(|&line| {
            skew(line, gap) < 0.1 && (line.length() - gap.length()).abs() <= 2.0 * JAMB_SLACK
        });
        across.count() >= 2 && !doors.any_within(gap.at(0.5), THICKEST)
    };
    gaps.iter().copied().filter(|&gap| !is_glazed(gap)).collect()
}

/// The doorways of the swings that have no gap in the wall.
pub(super) fn doorways_of_swings(swings: &[Swing], walls: &Nearby) -> Vec<Doorway> {
    let radii = Nearby::new(swings.iter().flat_map(|swing| swing.radii));
    let spans_gap = |radius: Segment| {
        let meets_other_leaf = radii.within(radius.to, JAMB_SLACK).any(|other| {
            other.to.distance(radius.to) < JAMB_SLACK && other.vector().dot(radius.vector()) < 0.0
        });
        (meets_other_leaf || walls.any_within(radius.to, JAMB_SLACK))
            && !walls.any_within(radius.at(0.5), 0.35 * radius.length())
    };
    let uncut = swings.iter().filter(|swing| !swing.radii.into_iter().any(spans_gap));
    let doorways = uncut.filter_map(|swing| {
        // The leaf is drawn open, and may lie along another wall.
        let shut = (0..2).filter(|&side| !swing.is_drawn[side] || swing.is_drawn[1 - side]);
        let doorways = shut.filter_map(|side| Doorway::through(walls, swing.radii[side], 0.1));
        let distance = |doorway: &Doorway| doorway.faces[0].max(-doorway.faces[1]);
        doorways.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    });
    doorways.collect()
}

/// The doorways of doors that are drawn as a line or a box in an unbroken wall.
pub(super) fn doorways_of_lines(
    doors: &[Stroke],
    swings: &[Swing],
    walls: &Nearby,
) -> Vec<Doorway> {
    let is_leaf = leaf_test(swings);
    let lines = door_lines(doors).filter(|&line| !is_leaf(line));
    lines.filter_map(|line| Doorway::through(walls, line, 0.02)).collect()
}

/// The lines of doors that are long enough to be a threshold.
pub(super) fn door_lines(doors: &[Stroke]) -> impl Iterator<Item = Segment> {
    doors.iter().flat_map(|stroke| segments_of(stroke)).filter(|it| it.length() >= NARROWEST_DOOR)
}
