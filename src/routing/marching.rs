//! Travel times on a terrain, by the fast marching method of Kimmel and Sethian, "Computing geodesic
//! paths on manifolds". Times are in lengths: a unit of floor takes its slowness.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Terrain;
use super::toll::Tariff;
use crate::geometry::Point;

/// The time from a vertex to the goal, and the vector in which it is to set out.
#[derive(Clone, Copy)]
pub(super) struct Onward {
    pub(super) time: f64,
    pub(super) direction: Point,
}

/// A vertex from which the goal is in plain reach.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub(super) vertex: usize,
    /// Over floor of slowness 1.
    pub(super) way: Onward,
    pub(super) toll: f64,
}

/// The way on from every vertex, given that from the `seeds`. Infinite where there is none.
pub(super) fn march(
    terrain: &Terrain,
    seeds: &[Seed],
    slowness: &[f64],
    tariff: &Tariff,
) -> Vec<Onward> {
    let mut ways = vec![Onward { time: f64::INFINITY, direction: Point::ZERO }; slowness.len()];
    let mut is_settled = vec![false; slowness.len()];
    // Positive floats sort as their bits do, and so a time and a vertex fit in one number.
    let key = |time: f64, vertex: usize| {
        Reverse(u64::from((time as f32).to_bits()) << 32 | vertex as u64)
    };
    let mut front = BinaryHeap::new();
    for &Seed { vertex, way, toll } in seeds.iter().filter(|seed| seed.toll.is_finite()) {
        ways[vertex] = Onward { time: way.time * slowness[vertex] + toll, ..way };
        front.push(key(ways[vertex].time, vertex));
    }
    let point = |vertex: usize| terrain.mesh.point(vertex as u32);
    while let Some(Reverse(entry)) = front.pop() {
        let vertex = entry as u32 as usize;
        if std::mem::replace(&mut is_settled[vertex], true) {
            continue;
        }
        ways[vertex].direction = ways[vertex].direction.unit_or_zero();
        let (settled, time) = (point(vertex), ways[vertex].time);
        for &[first, second] in terrain.far_sides(vertex) {
            for [open, other] in
                [[first, second], [second, first]].map(|pair| pair.map(|v| v as usize))
            {
                if is_settled[open] {
                    continue;
                }
                let (from, slowness) = (point(open), slowness[open].midpoint(slowness[vertex]));
                let known = (settled, time + tariff.cost(open, vertex));
                let beside = || (point(other), ways[other].time + tariff.cost(open, other));
                let side = is_settled[other].then(|| [known, beside()]);
                let way =
                    side.and_then(|side| across(from, side, slowness)).unwrap_or_else(|| Onward {
                        time: known.1 + slowness * from.distance(known.0),
                        direction: known.0 - from,
                    });
                if way.time < ways[open].time {
                    ways[open] = way;
                    front.push(key(way.time, open));
                }
            }
        }
    }
    ways
}

/// The quickest way from a point to a side whose ends have known times. None if it leads to an end.
#[inline]
fn across(
    from: Point,
    [(start, early), (end, late)]: [(Point, f64); 2],
    slowness: f64,
) -> Option<Onward> {
    let length = start.distance(end);
    let along = (end - start) / length;
    // Of the angle between the way and the side's normal.
    let sine = (late - early) / (slowness * length);
    if sine.abs() >= 1.0 || sine.is_nan() {
        return None;
    }
    let leg = along.cross(from - start).abs() / (1.0 - sine * sine).sqrt();
    let reached = along.dot(from - start) - leg * sine;
    (0.0..=length).contains(&reached).then(|| Onward {
        time: early + slowness * (sine * reached + leg),
        direction: start + along * reached - from,
    })
}
