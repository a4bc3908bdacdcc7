//! A stair from the line along its middle.

use crate::domain::{Climb, Stair, StairKind};
use crate::geometry::{Point, Polygon, Shape};
use crate::io::plan::Steps;

/// In metres, where the map gives none.
pub(super) const USUAL_WIDTH: f64 = 1.2;

/// From a level to the next. Where the map does not say which end is the foot, there is one for either.
pub(super) fn stairs_along(steps: &Steps, level: usize) -> Vec<Stair> {
    let mut line = steps.line.clone();
    line.dedup();
    let half = steps.width.unwrap_or(USUAL_WIDTH) / 2.0;
    let normals = Vec::from_iter(line.windows(2).map(|it| (it[1] - it[0]).unit_or_zero().left()));
    let Some(last) = normals.len().checked_sub(1) else { return Vec::new() };
    // At a bend, both sides keep their distance from both pieces.
    let sides = line.iter().enumerate().map(|(index, &point)| {
        let (before, after) = (normals[index.saturating_sub(1)], normals[index.min(last)]);
        let offset = (before + after) * (half / (1.0 + before.dot(after)).max(0.1));
        [point + offset, point - offset]
    });
    let sides: Vec<[Point; 2]> = sides.collect();
    let ring = sides.iter().map(|it| it[0]).chain(sides.iter().rev().map(|it| it[1]));
    let outline = Polygon::new(ring);
    let stair = |rises: bool| {
        let [first, second] = [sides[0], sides[last + 1]].map(|it| Shape::new().with_line(it));
        let [foot, top] = if rises { [first, second] } else { [second, first] };
        let kind = if steps.moves { StairKind::Escalator } else { StairKind::Stair };
        let way = steps.moves_forward.map(|it| if it == rises { Climb::Up } else { Climb::Down });
        let name = Some(format!("steps {}", steps.feature));
        Stair {
            name,
            kind,
            way,
            ..Stair::new(outline.clone(), [foot.on(level), top.on(level + 1)])
        }
    };
    [true, false]
        .into_iter()
        .filter(|&it| steps.rises.is_none_or(|rises| rises == it))
        .map(stair)
        .collect()
}
