//! Cutting doorways through walls that were drawn without them.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::{Nearby, Stroke, skew};
use crate::geometry::{Bounds, Point, Polygon, Segment};

/// The most from one line of a wall to the next.
pub(super) const THICKEST: f64 = 0.55;

/// A rectangle through a wall.
#[derive(Clone, Copy)]
pub(super) struct Doorway {
    pub(super) threshold: Segment,
    /// How far to the left of the threshold the wall's two faces are, the lesser first.
    pub(super) faces: [f64; 2],
}

impl Doorway {
    /// The doorway, if all of a threshold is within `slack` of a wall's line, or between two.
    pub(super) fn through(walls: &Nearby, threshold: Segment, slack: f64) -> Option<Self> {
        let [start, middle, end] = [0.1, 0.5, 0.9].map(|at| faces_at(walls, threshold, at, slack));
        start.and(end).and(middle).map(|faces| Self { threshold, faces })
    }

    pub(super) fn thickness(&self) -> f64 {
        self.faces[1] - self.faces[0]
    }

    /// The threshold, moved this far to its left.
    pub(super) fn line_at(&self, offset: f64) -> Segment {
        let shift = self.threshold.vector().left().unit_or_zero() * offset;
        Segment::new((self.threshold.from + shift).flushed(), (self.threshold.to + shift).flushed())
    }

    /// It reaches `margin` beyond each face.
    pub(super) fn rectangle(&self, margin: f64) -> Polygon {
        let [right, left] =
            [self.faces[0] - margin, self.faces[1] + margin].map(|at| self.line_at(at));
        Polygon::new([right.from, right.to, left.to, left.from])
    }

    /// Its two sides, if the wall has any thickness.
    pub(super) fn jambs(&self) -> impl Iterator<Item = Stroke> + use<> {
        let [right, left] = self.faces.map(|at| self.line_at(at));
        let count = if self.thickness() > 0.01 { 2 } else { 0 };
        [vec![right.from, left.from], vec![right.to, left.to]].into_iter().take(count)
    }

    /// The fractions of a line between which it is in the doorway.
    fn stretch_of(&self, line: Segment, margin: f64) -> Option<[f64; 2]> {
        let along = self.threshold.vector().unit_or_zero();
        let limits = [
            // A wall across the very end stays.
            (along, 1e-6, self.threshold.length() - 1e-6),
            (along.left(), self.faces[0] - margin, self.faces[1] + margin),
        ];
        let (mut enters, mut leaves) = (0.0_f64, 1.0_f64);
        for (axis, least, most) in limits {
            let (start, step) =
                (axis.dot(line.from - self.threshold.from), axis.dot(line.vector()));
            if step == 0.0 && !(least..=most).contains(&start) {
                return None;
            } else if step != 0.0 {
                let (first, second) = ((least - start) / step, (most - start) / step);
                (enters, leaves) = (enters.max(first.min(second)), leaves.min(first.max(second)));
            }
        }
        (enters < leaves).then_some([enters, leaves])
    }
}

/// The faces of the wall at a fraction of a threshold.
pub(super) fn faces_at(
    walls: &Nearby,
    threshold: Segment,
    at: f64,
    slack: f64,
) -> Option<[f64; 2]> {
    let (point, left) = (threshold.at(at), threshold.vector().left().unit_or_zero());
    let parallel = walls.within(point, 2.0 * THICKEST).filter(|&wall| skew(wall, threshold) < 0.2);
    let offsets = parallel.filter_map(|wall| {
        let met = wall.at(wall.fraction_at_line(point, left)) - point;
        (met.cross(left).abs() < 1e-3).then(|| met.dot(left))
    });
    let mut offsets: Vec<f64> = offsets.collect();
    offsets.sort_by(f64::total_cmp);
    let walls =
        offsets.chunk_by(|a, b| b - a <= THICKEST).map(|lines| [lines[0], lines[lines.len() - 1]]);
    walls.into_iter().find(|&[right, left]| right <= slack && left >= -slack)
}

/// The lines, less what is in a doorway or within `margin` of its faces.
pub(super) fn opened(lines: Vec<Segment>, doorways: &[Doorway], margin: f64) -> Vec<Stroke> {
    let envelope =
        |bounds: Bounds| AABB::<[f64; 2]>::from_corners(bounds.min().into(), bounds.max().into());
    let boxes = doorways.iter().enumerate().filter_map(|(index, doorway)| {
        let bounds = Bounds::around(doorway.rectangle(margin).outline().iter().copied())?;
        Some(GeomWithData::new(Rectangle::from(envelope(bounds)), index))
    });
    let boxes = RTree::bulk_load(boxes.collect());
    let mut rest: Vec<Stroke> = Vec::new();
    for line in lines {
        let near = boxes.locate_in_envelope_intersecting(envelope(Bounds::new(line.from, line.to)));
        let mut cuts: Vec<[f64; 2]> =
            near.filter_map(|found| doorways[found.data].stretch_of(line, margin)).collect();
        cuts.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let at = |fraction: f64| {
            if fraction == 1.0 { line.to } else { Point::flushed(line.at(fraction)) }
        };
        let mut start = 0.0;
        for [enters, leaves] in cuts.into_iter().chain([[1.0, 1.0]]) {
            // What is left between the two leaves of a double door is no wall.
            let least = if start > 0.0 && enters < 1.0 { 0.1 } else { 0.0 };
            if (enters - start) * line.length() > least {
                rest.push(vec![at(start), at(enters)]);
            }
            start = leaves.max(start);
        }
    }
    rest
}

/// A door that is drawn as a box gives two doorways in one place.
pub(super) fn count_places(doorways: &[Doorway]) -> usize {
    let middle = |doorway: &Doorway| doorway.line_at(doorway.faces[0]).at(0.5);
    let mut middles: Vec<[i64; 2]> = doorways
        .iter()
        .map(|it| <[f64; 2]>::from(middle(it) * 5.0).map(|at| at.round() as i64))
        .collect();
    middles.sort_unstable();
    middles.dedup();
    middles.len()
}
