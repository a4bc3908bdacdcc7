//! The torus and the sphere against a brute force, which cuts each cell by every other agent.

use std::f64::consts::PI;

use ddn::Point;
use ddn::companions::flocking::Vector;
use ddn::observe::{Observer, Person};
use ddn::vtp::Space;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{assert_within, example};

const SIDE: f64 = 3.0;
/// Rounding may decide whether a side shorter than this exists.
const SHORTEST_SIDE: f64 = 1e-7;

/// A cell's area, and the length of its border with each agent; none if they are clearly apart.
struct Cell {
    area: f64,
    borders: Vec<Option<f64>>,
}

/// Of a line or circle, the part that is left when each `(slope, room)` demands slope · t ≤ room.
fn feasible(limits: impl Iterator<Item = (f64, f64)>) -> [f64; 2] {
    limits.fold([-SIDE, SIDE], |[low, high], (slope, room)| match slope {
        _ if slope.abs() < 1e-13 => [low, if room < -1e-13 { f64::NEG_INFINITY } else { high }],
        _ if slope > 0.0 => [low, high.min(room / slope)],
        _ => [low.max(room / slope), high],
    })
}

fn dot(a: Point, b: Point) -> f64 {
    a.x * b.x + a.y * b.y
}

fn torus_cell(points: &[Point], own: usize) -> Cell {
    let shifts = (0..9).map(|cell| Point::from([cell % 3 - 1, cell / 3 - 1].map(f64::from)) * SIDE);
    let all = shifts
        .flat_map(|shift| (0..points.len()).map(move |it| (it, points[it] - points[own] + shift)));
    let others = Vec::from_iter(all.filter(|(_, offset)| offset.length() > 0.0));
    let mut cell = Cell { area: 0.0, borders: vec![None; points.len()] };
    for (position, &(index, offset)) in others.iter().enumerate() {
        let (middle, along) = (offset / 2.0, Point::new(-offset.y, offset.x) / offset.length());
        let rivals = others.iter().enumerate().filter(|&(other, _)| other != position);
        let [low, high] =
            feasible(rivals.map(|(_, &(_, it))| (dot(along, it), dot(it / 2.0 - middle, it))));
        if high - low > -SHORTEST_SIDE {
            let length = (high - low).max(0.0);
            cell.area += length * middle.length() / 2.0;
            *cell.borders[index].get_or_insert(0.0) += length;
        }
    }
    cell
}

fn on_sphere(degrees: Point) -> Vector {
    let ((y, x), (z, flat)) = (degrees.x.to_radians().sin_cos(), degrees.y.to_radians().sin_cos());
    Vector::new(x * flat, y * flat, z)
}

/// Each rival leaves half of the bisecting great circle, and those halves meet in one arc.
fn sphere_cell(points: &[Point], own: usize) -> Cell {
    let (all, here) =
        (Vec::from_iter(points.iter().copied().map(on_sphere)), on_sphere(points[own]));
    let mut cell = Cell { area: 0.0, borders: vec![None; points.len()] };
    for (index, other) in all.iter().enumerate().filter(|&(index, _)| index != own) {
        let normal = (here - other).normalize();
        let first = normal.cross(&Vector::new(0.31, 0.52, 0.79)).normalize();
        let second = normal.cross(&first);
        let rivals = all.iter().enumerate().filter(|&(it, _)| it != own && it != index);
        let middles = Vec::from_iter(
            rivals.map(|(_, it)| (here - it).dot(&second).atan2((here - it).dot(&first))),
        );
        let turn = |middle: f64| (middle - middles[0] + PI).rem_euclid(2.0 * PI) - PI;
        let [low, high] = middles.iter().fold([-PI, PI], |[low, high], &middle| {
            [low.max(turn(middle) - PI / 2.0), high.min(turn(middle) + PI / 2.0)]
        });
        // Two opposite halves meet in both their ends, which no one arc holds.
        let is_left = |end: f64| middles.iter().all(|middle| (end - middle).cos() > -SHORTEST_SIDE);
        if high > low || middles.iter().any(|it| is_left(it - PI / 2.0) || is_left(it + PI / 2.0)) {
            let length = (high - low).max(0.0);
            cell.borders[index] = Some(length);
            // In triangles from the agent, each short enough for the formula of a solid angle.
            let start = low + middles.first().unwrap_or(&0.0);
            let corners = [0.0, 0.25, 0.5, 0.75, 1.0]
                .map(|share| (start + share * length).sin_cos())
                .map(|(sine, cosine)| first * cosine + second * sine);
            let solid_angle = |ends: &[Vector]| {
                let (a, b) = (ends[0], ends[1]);
                2.0 * here
                    .dot(&a.cross(&b))
                    .abs()
                    .atan2(1.0 + here.dot(&a) + here.dot(&b) + a.dot(&b))
            };
            cell.area += corners.windows(2).map(solid_angle).sum::<f64>();
        }
    }
    cell.area = if points.len() == 1 { 4.0 * PI } else { cell.area };
    cell
}

fn compare(space: Space, points: &[Point], brute_force: fn(&[Point], usize) -> Cell) {
    let people = Vec::from_iter(points.iter().copied().map(Person::at));
    for (own, seen) in Observer::new(space).surroundings(&people).unwrap().iter().enumerate() {
        let cell = brute_force(points, own);
        assert!((seen.area - cell.area).abs() < 1e-6, "{own}: {} is not {}", seen.area, cell.area);
        for (other, border) in cell.borders.iter().enumerate().filter(|&(other, _)| other != own) {
            let is_clear = border.is_none_or(|length| length > SHORTEST_SIDE);
            let agrees = seen.neighbors.contains(&other) == border.is_some();
            assert!(agrees || !is_clear, "{own} and {other} have the border {border:?}");
        }
    }
}

/// Points of the unit square: scattered, in a row, on a lattice or in two clumps; few or many; spread
/// out or packed in one spot, which may be on a seam or at a pole.
fn crowds() -> impl Strategy<Value = Vec<Point>> {
    let nodes =
        prop::collection::btree_set((0..1024_u32, 0..1024_u32), 60).prop_map(Vec::from_iter);
    let count = prop::sample::select(vec![1, 2, 3, 4, 7, 25, 60]);
    let spread = prop::sample::select(vec![1.0, 0.5, 0.125, 0.01]);
    let corner = prop::sample::select(vec![[0.0, 0.0], [0.45, 0.5], [0.97, 0.31], [0.2, 0.99]]);
    (nodes.prop_shuffle(), count, 0..6, spread, corner).prop_map(
        |(nodes, count, kind, spread, corner)| {
            let shaped = nodes[..count].iter().map(|&(x, y)| match kind {
                0 => (x, y),
                1 => (x, 0),
                2 => (0, y),
                3 => (x, x),
                4 => (x / 128 * 128, y / 128 * 128),
                _ => (x / 16 + y % 2 * 600, y / 16),
            });
            let place = |(x, y): (u32, u32)| {
                let at = Point::from(corner) + Point::new(x.into(), y.into()) * (spread / 1024.0);
                Point::new(at.x.fract(), at.y.fract())
            };
            std::collections::BTreeSet::from_iter(shaped).into_iter().map(place).collect()
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_torus_has_the_cells_of_a_brute_force(crowd in crowds()) {
        compare(Space::Torus(SIDE), &Vec::from_iter(crowd.iter().map(|&at| at * SIDE)), torus_cell);
    }

    #[test]
    fn the_sphere_has_the_cells_of_a_brute_force(crowd in crowds()) {
        let degrees = |at: &Point| Point::new(360.0 * at.x - 180.0, 178.0 * at.y - 89.0);
        compare(Space::Sphere(1.0), &Vec::from_iter(crowd.iter().map(degrees)), sphere_cell);
    }
}

#[test]
fn a_crowd_that_has_fallen_on_its_target_still_fills_the_torus() {
    let mut simulation = example("torus/breathing-ring", &[]);
    (0..20).for_each(|_| simulation.step());
    assert_within(simulation.observe().energy.unwrap(), 211.425, 211.435);
}
