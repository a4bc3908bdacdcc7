//! Door swings, known by their shape: an arc about a hinge, and a leaf from there to one of its ends.

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use super::{Nearby, Stroke, segments_of};
use crate::geometry::{Point, Segment};

/// The widths of door leaves.
const LEAVES: RangeInclusive<f64> = 0.5..=1.6;
/// How far the lines of a leaf may be from its radius, as a share of that.
const LEAF_THICKNESS: f64 = 0.09;

#[derive(Clone, Copy)]
pub(super) struct Swing {
    /// From the hinge to each end of the arc.
    pub(super) radii: [Segment; 2],
    /// For each of those, whether a line is drawn along it.
    pub(super) is_drawn: [bool; 2],
    sweep: f64,
}

impl Swing {
    fn is_quarter(&self) -> bool {
        (self.sweep - FRAC_PI_2).abs() < 0.2
    }

    fn radius(&self) -> f64 {
        self.radii[0].length()
    }

    /// Whether a line is part of the leaf.
    pub(super) fn has_in_leaf(&self, line: Segment) -> bool {
        let is_by = |radius: Segment, at: Point| {
            radius.nearest(at).distance(at) <= LEAF_THICKNESS * self.radius()
        };
        let drawn = self.radii.into_iter().zip(self.is_drawn).filter(|(_, is_drawn)| *is_drawn);
        drawn.into_iter().any(|(radius, _)| is_by(radius, line.from) && is_by(radius, line.to))
    }

    /// The circle that a run of points lies on, if any.
    fn along(run: &[Point], lines: &Nearby) -> Option<Self> {
        let [first, _, _, .., _, last] = *run else { return None };
        let (middle, end) = (run[run.len() / 2] - first, last - first);
        let to_center = (middle * end.length_squared() - end * middle.length_squared()).left()
            / (2.0 * middle.cross(end));
        let (hinge, radius) = (first + to_center, to_center.length());
        let on_chords = segments_of(run).flat_map(|chord| [chord.from, chord.at(0.5)]);
        let is_round =
            on_chords.into_iter().all(|at| (at.distance(hinge) / radius - 1.0).abs() < 0.03);
        (hinge.is_supported() && is_round).then(|| {
            let radii = [first, last].map(|end| Segment::new(hinge, end));
            let slack = LEAF_THICKNESS * radius;
            let is_drawn = radii.map(|radius| {
                lines.within(hinge, slack).any(|line| {
                    [[line.from, line.to], [line.to, line.from]].iter().any(|[from, to]| {
                        from.distance(hinge) <= slack && to.distance(radius.to) <= slack
                    })
                })
            });
            let length: f64 = segments_of(run).map(Segment::length).sum();
            Self { radii, is_drawn, sweep: length / radius }
        })
    }
}

/// Each arc among the strokes: its stroke, its points in that, and its shape.
fn arcs(strokes: &[Stroke]) -> Vec<(usize, RangeInclusive<usize>, Swing)> {
    let mut runs = Vec::new();
    for (index, stroke) in strokes.iter().enumerate().filter(|(_, stroke)| stroke.len() > 4) {
        let direction = |side: usize| (stroke[side + 1] - stroke[side]).unit_or_zero();
        let corners =
            (1..stroke.len() - 1).filter(|&at| direction(at - 1).dot(direction(at)) < 0.9);
        let mut start = 0;
        for end in corners.chain([stroke.len() - 1]) {
            runs.extend((end - start >= 4).then_some((index, start..=end)));
            start = end;
        }
    }
    if runs.is_empty() {
        return Vec::new();
    }
    let lines = Nearby::new(strokes.iter().flat_map(|stroke| segments_of(stroke)));
    let arcs = runs.into_iter().filter_map(|(index, run)| {
        Some((index, run.clone(), Swing::along(&strokes[index][run], &lines)?))
    });
    arcs.collect()
}

/// The radii of what look like swings, whatever the drawing's unit.
pub(crate) fn quarter_radii(strokes: &[Stroke]) -> Vec<f64> {
    let swings = arcs(strokes).into_iter().map(|(.., swing)| swing);
    swings
        .filter(|it| it.is_quarter() && it.is_drawn.contains(&true))
        .map(|it| it.radius())
        .collect()
}

/// Among strokes that are known to be of doors, any arc of a leaf's size is a swing.
pub(super) fn swings_of_doors(strokes: &[Stroke]) -> Vec<Swing> {
    let swings = arcs(strokes).into_iter().map(|(.., swing)| swing);
    swings.filter(|swing| LEAVES.contains(&swing.radius()) && swing.sweep < 3.3).collect()
}

/// Takes the swings and their leaves out of strokes that are otherwise walls.
pub(super) fn take_swings(strokes: &mut Vec<Stroke>) -> Vec<Swing> {
    let mut found = arcs(strokes);
    found.retain(|(.., swing)| {
        swing.is_quarter() && swing.is_drawn.contains(&true) && LEAVES.contains(&swing.radius())
    });
    let swings: Vec<Swing> = found.iter().map(|&(.., swing)| swing).collect();
    let is_leaf = leaf_test(&swings);
    let mut rest = Vec::new();
    for (index, stroke) in strokes.drain(..).enumerate() {
        let own = &found[found.partition_point(|arc| arc.0 < index)..];
        let own = &own[..own.partition_point(|arc| arc.0 == index)];
        let mut piece = Vec::from_iter(stroke.first().copied());
        for side in 1..stroke.len() {
            let is_arc =
                own.iter().any(|(_, run, _)| run.contains(&(side - 1)) && run.contains(&side));
            if is_arc || is_leaf(Segment::new(stroke[side - 1], stroke[side])) {
                rest.push(std::mem::take(&mut piece));
            }
            piece.push(stroke[side]);
        }
        rest.push(piece);
    }
    strokes.extend(rest.into_iter().filter(|piece| piece.len() > 1));
    drop(is_leaf);
    swings
}

/// Tells whether a line is part of the leaf of any of the swings.
pub(super) fn leaf_test(swings: &[Swing]) -> impl Fn(Segment) -> bool {
    let hinges = swings.iter().enumerate().map(|(index, swing)| {
        rstar::primitives::GeomWithData::new(<[f64; 2]>::from(swing.radii[0].from), index)
    });
    let hinges = rstar::RTree::bulk_load(hinges.collect());
    move |line| {
        let mut near =
            hinges.locate_within_distance(line.from.into(), (1.1 * LEAVES.end()).powi(2));
        near.any(|hinge| swings[hinge.data].has_in_leaf(line))
    }
}
