//! Curves as chords, and wide lines as areas.

use std::f64::consts::TAU;

use crate::geometry::{Point, Segment, direction_at};

/// A chord then lies within 0.13% of the radius from its arc.
const CHORDS_A_TURN: f64 = 64.0;
/// Between two knots or fit points of a spline.
const CHORDS_A_SPAN: u32 = 16;
const HIGHEST_DEGREE: usize = 25;

fn chord_count(span: f64) -> u32 {
    (span.abs() / TAU * CHORDS_A_TURN - 1e-9).ceil().clamp(1.0, CHORDS_A_TURN) as u32
}

/// Counter-clockwise on the unit circle. Equal angles give nothing, and those a turn apart the
/// whole circle.
pub(super) fn unit_arc(start: f64, end: f64) -> Vec<Point> {
    const SAME: f64 = 1e-5;
    let span = (end - start).rem_euclid(TAU);
    if (end - start).abs() < 1e-12 {
        return Vec::new();
    }
    let is_whole = (end - start).abs() > 1.0 && span.min(TAU - span) < SAME;
    let span = if is_whole { TAU } else { span };
    let count = chord_count(span);
    let step = |step: u32| if is_whole { step % count } else { step };
    (0..=count)
        .map(|at| direction_at(start + span * f64::from(step(at)) / f64::from(count)))
        .collect()
}

/// A polyline's corner, and the side that starts there.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    pub(super) at: Point,
    /// The tangent of a quarter of the side's angle of arc.
    pub(super) bulge: f64,
    /// At the side's start and at its end.
    pub(super) widths: [f64; 2],
}

/// The chords of a polyline, each with its widths.
pub(super) fn chords(corners: &[Corner], is_closed: bool) -> Vec<(Segment, [f64; 2])> {
    let ends = corners.iter().skip(1).chain(corners.first().filter(|_| is_closed));
    let mut chords = Vec::new();
    for (&Corner { at: from, bulge, widths }, &Corner { at: to, .. }) in corners.iter().zip(ends) {
        let span = 4.0 * libm::atan(bulge);
        let center = (from + to) / 2.0 + (to - from).left() * ((1.0 / bulge - bulge) / 4.0);
        let count = chord_count(span);
        let share = |step: u32| f64::from(step) / f64::from(count);
        let at = |step: u32| match step {
            0 => from,
            _ if step == count => to,
            _ => center + (from - center).turned(direction_at(span * share(step))),
        };
        let width = |step: u32| widths[0] + (widths[1] - widths[0]) * share(step);
        let steps = (0..count).filter(|_| from != to);
        chords
            .extend(steps.map(|it| (Segment::new(at(it), at(it + 1)), [width(it), width(it + 1)])));
    }
    chords
}

pub(super) fn center_line(chords: &[(Segment, [f64; 2])]) -> Vec<Point> {
    let start = chords.first().map(|(chord, _)| chord.from);
    start.into_iter().chain(chords.iter().map(|(chord, _)| chord.to)).collect()
}

/// The rings that a polyline's width covers: one for each chord, mitred to its neighbours.
pub(super) fn band(chords: &[(Segment, [f64; 2])], is_closed: bool) -> Vec<Vec<Point>> {
    let left = |chord: Segment| chord.vector().left().unit_or_zero();
    let mut rings = Vec::new();
    for (index, &(chord, [first, last])) in chords.iter().enumerate() {
        if first <= 0.0 && last <= 0.0 {
            continue;
        }
        let (start, end) = (left(chord) * (first / 2.0), left(chord) * (last / 2.0));
        // With the ends of the chord, so that the wedges meet the pieces at shared corners.
        let Segment { from, to } = chord;
        rings.push(vec![from, from - start, to - end, to, to + end, from + start]);
        let next = chords.get(index + 1).or(chords.first().filter(|_| is_closed));
        if let Some(&(next, [width, _])) = next.filter(|next| next.1[0] > 0.0 && last > 0.0) {
            let outwards = if chord.vector().cross(next.vector()) > 0.0 { -1.0 } else { 1.0 };
            let (before, after) = (end * outwards, left(next) * (width / 2.0) * outwards);
            // A very sharp corner is cut off.
            let mitre = (before + after) / (1.0 + left(chord).dot(left(next))).max(0.3);
            rings.push(vec![to, to + before, to + mitre, to + after]);
        }
    }
    rings
}

/// A rational B-spline, by de Boor's recurrence. None if the counts do not fit together.
pub(super) fn spline(
    degree: usize,
    knots: &[f64],
    controls: &[Point],
    weights: &[f64],
) -> Option<Vec<Point>> {
    let is_valid = (1..=HIGHEST_DEGREE).contains(&degree)
        && controls.len() > degree
        && knots.len() == controls.len() + degree + 1
        && knots.is_sorted()
        && weights.iter().all(|&weight| weight > 0.0);
    let origin = *controls.first().filter(|_| is_valid)?;
    let at = |span: usize, time: f64| {
        let weighted = |index: usize| {
            let weight = weights.get(index).copied().unwrap_or(1.0);
            ((controls[index] - origin) * weight, weight)
        };
        let mut points: Vec<(Point, f64)> = (span - degree..=span).map(weighted).collect();
        for round in 1..=degree {
            for index in (round..=degree).rev() {
                let (low, high) = (knots[span - degree + index], knots[span + 1 + index - round]);
                let share = (time - low) / (high - low);
                let (before, own) = (points[index - 1], points[index]);
                points[index] = (
                    before.0 * (1.0 - share) + own.0 * share,
                    before.1 * (1.0 - share) + own.1 * share,
                );
            }
        }
        origin + points[degree].0 / points[degree].1
    };
    let count = if degree == 1 { 1 } else { CHORDS_A_SPAN };
    let mut points = Vec::new();
    for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
        let time = |step: u32| {
            knots[span] + (knots[span + 1] - knots[span]) * f64::from(step) / f64::from(count)
        };
        points.extend((u32::from(!points.is_empty())..=count).map(|step| at(span, time(step))));
    }
    Some(points).filter(|points| !points.is_empty())
}

/// A smooth curve through points. At each it runs as the parabola through it and its neighbours.
pub(super) fn through(points: &[Point], is_closed: bool) -> Option<Vec<Point>> {
    let mut points = points.to_vec();
    points.extend(points.first().copied().filter(|_| is_closed));
    points.dedup();
    let sides = Vec::from_iter(points.windows(2).map(|ends| ends[1] - ends[0]));
    let blend = |before: Point, after: Point| {
        (before.unit_or_zero() * after.length() + after.unit_or_zero() * before.length())
            / (before.length() + after.length())
    };
    let (first, last) = (*sides.first()?, *sides.last()?);
    let mut slopes = Vec::from_iter(sides.windows(2).map(|pair| blend(pair[0], pair[1])));
    let free_end = |side: Point, inner: Option<&Point>| {
        inner.map_or(side.unit_or_zero(), |&inner| side.unit_or_zero() * 2.0 - inner)
    };
    let (start, end) = if is_closed {
        (blend(last, first), blend(last, first))
    } else {
        (free_end(first, slopes.first()), free_end(last, slopes.last()))
    };
    slopes.insert(0, start);
    slopes.push(end);
    let mut curve = vec![points[0]];
    for (index, &side) in sides.iter().enumerate() {
        let [leaving, arriving] = [index, index + 1].map(|end| slopes[end] * side.length() - side);
        curve.extend((1..CHORDS_A_SPAN).map(|step| {
            let share = f64::from(step) / f64::from(CHORDS_A_SPAN);
            let bend = leaving * (1.0 - share) - arriving * share;
            points[index] + side * share + bend * (share * (1.0 - share))
        }));
        curve.push(points[index + 1]);
    }
    Some(curve)
}
