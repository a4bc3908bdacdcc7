//! Takes the traces of the work out of a floor: corners that are none, and lines that overshoot.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashMapExt, HashSet};

use super::{Stroke, closed, segments_of};
use crate::geometry::{Point, Segment, Shape};

/// A thin wall with a free end that is no longer than this overshoots a corner.
const OVERSHOOT: f64 = 0.15;
/// A point this near the line through its neighbours is no corner.
const STRAIGHT: f64 = 1e-7;

pub(crate) fn tidied(shape: &Shape) -> Shape {
    let mut on_rings: HashMap<_, usize> = HashMap::new();
    for corner in shape.polygons().iter().flat_map(|polygon| polygon.rings()).flatten() {
        *on_rings.entry(corner.bits()).or_default() += 1;
    }
    let mut lines = chains(shape.line_segments(), |point| on_rings.contains_key(&point.bits()));
    let ends = |line: &Stroke| [line[0].bits(), line[line.len() - 1].bits()];
    let mut meeting = on_rings.clone();
    lines.iter().flat_map(ends).for_each(|end| *meeting.entry(end).or_default() += 1);
    lines.retain(|line| {
        ends(line).iter().all(|end| meeting[end] > 1)
            || segments_of(line).map(Segment::length).sum::<f64>() > OVERSHOOT
    });

    let junctions: HashSet<_> = lines.iter().flat_map(ends).collect();
    let is_junction = |at: Point| junctions.contains(&at.bits()) || on_rings[&at.bits()] > 1;
    let polygons = shape.polygons().iter().fold(Shape::new(), |all, polygon| {
        all.with_rings(polygon.rings().iter().map(|ring| {
            // The least point is a true corner, and so can be the ends.
            let least = (0..ring.len()).min_by(|&a, &b| ring[a].lexicographic(ring[b]));
            let (before, after) = ring.split_at(least.unwrap_or(0));
            straightened(&closed(&[after, before].concat()), is_junction)
        }))
    });
    lines.into_iter().fold(polygons, Shape::with_line)
}

/// Segments joined end to end, where just two meet at a point that is no junction.
pub(super) fn chains(
    segments: impl Iterator<Item = Segment>,
    is_junction: impl Fn(Point) -> bool,
) -> Vec<Stroke> {
    let segments: Vec<Segment> = segments.collect();
    let mut meeting: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    for (index, segment) in segments.iter().enumerate() {
        for end in [segment.from, segment.to] {
            meeting.entry(end.bits()).or_default().push(index);
        }
    }
    let mut is_used = vec![false; segments.len()];
    let mut chains = Vec::new();
    for (first, segment) in segments.iter().enumerate() {
        if std::mem::replace(&mut is_used[first], true) {
            continue;
        }
        let mut chain = vec![segment.from, segment.to];
        for _end in 0..2 {
            while let Some(&end) = chain.last().filter(|&&end| !is_junction(end))
                && let [a, b] = meeting[&end.bits()][..]
                && let Some(next) = [a, b].into_iter().find(|&next| !is_used[next])
            {
                is_used[next] = true;
                let Segment { from, to } = segments[next];
                chain.push(if from == end { to } else { from });
            }
            chain.reverse();
        }
        chains.push(straightened(&chain, |_| false));
    }
    chains
}

fn straightened(stroke: &[Point], is_junction: impl Fn(Point) -> bool) -> Stroke {
    let mut kept = vec![stroke[0]];
    for pair in stroke[1..].windows(2) {
        let (point, chord) = (pair[0], Segment::new(kept[kept.len() - 1], pair[1]));
        if is_junction(point) || chord.nearest(point).distance(point) > STRAIGHT {
            kept.push(point);
        }
    }
    kept.extend(stroke.last());
    kept
}
