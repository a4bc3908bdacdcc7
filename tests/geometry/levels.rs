//! Levels and stairs as one surface.

use ddn::{
    Domain, DomainError, Level, Method, Network, Point, PointFault, Polygon, Shape, Spot, Stair,
    invalid_spots,
};

use crate::{assert_close, room};

pub fn end(from: impl Into<Point>, to: impl Into<Point>, level: usize) -> Shape {
    Shape::new().with_line([from.into(), to.into()]).on(level)
}

/// The edges, after checking that both methods give them.
pub fn edges_on_levels(domain: &Domain, spots: &[Spot]) -> Vec<(usize, usize)> {
    let [local, reference] = [Method::Local, Method::Coterie].map(|method| {
        let network = Network::with_method(domain, spots.iter().copied(), method).unwrap();
        Vec::from_iter(network.edges())
    });
    assert_eq!(local, reference);
    local
}

/// Floors of 10 by 6, and on each but the last a stair that turns back round a thin wall.
fn tower(count: usize, place: impl Fn([f64; 2]) -> Point) -> Domain {
    let polygon = |corners: [[f64; 2]; 4]| Polygon::new(corners.map(&place));
    let floor = polygon([[0.0, 0.0], [10.0, 0.0], [10.0, 6.0], [0.0, 6.0]]);
    let well = Shape::from(polygon([[5.0, 1.0], [9.0, 1.0], [9.0, 5.0], [5.0, 5.0]]))
        .with_line([[5.0, 3.0], [7.0, 3.0]].map(&place));
    let levels = (0..count).map(|it| Level::new(it.to_string(), floor.clone(), 3.0 * it as f64));
    let stairs = (1..count).map(|upper| {
        let [south, middle, north] = [1.0, 3.0, 5.0].map(|y| place([5.0, y]));
        Stair::new(well.clone(), [end(south, middle, upper - 1), end(middle, north, upper)])
    });
    Domain::with_levels(levels.collect(), stairs.collect()).unwrap()
}

#[test]
fn sight_follows_a_stair_and_never_passes_through_a_floor() {
    let tower = tower(3, Point::from);
    let at = |x: f64, y: f64, level: usize| Point::new(x, y).on(level);
    assert_close(tower.area(), 3.0 * (60.0 - 16.0) + 2.0 * 16.0, 1e-12);
    // Up the first flight, and out of the second onto the floor above.
    assert!(tower.sees(at(1.0, 2.0, 0), at(8.0, 2.0, 0)));
    assert!(tower.sees(at(8.0, 4.0, 0), at(1.0, 4.0, 1)));
    assert!(!tower.sees(at(8.0, 4.0, 0), at(1.0, 4.0, 0)));
    assert!(!tower.sees(at(8.0, 4.0, 0), at(1.0, 4.0, 2)));
    assert!(!tower.sees(at(1.0, 1.0, 0), at(2.0, 1.0, 1)));
    // The top level has no stair of its own, so there the name means the one that comes up.
    let faults = invalid_spots(&tower, &[at(8.0, 2.0, 1), at(8.0, 2.0, 0), at(8.0, 2.0, 2)]);
    assert!(matches!(faults[..], [(2, PointFault::Repeated { first: 0, .. })]));
    assert_eq!(invalid_spots(&tower, &[at(1.0, 1.0, 3)]), [(0, PointFault::NoSuchLevel)]);
}

#[test]
fn both_methods_agree_in_a_tower_however_it_is_turned() {
    for (seed, angle) in [(1, 0.0_f64), (2, 0.3), (3, 2.0), (4, 4.1)] {
        let (sine, cosine) = angle.sin_cos();
        let origin = Point::new(4e5, 5e6) * angle;
        let tower =
            tower(4, |[x, y]| origin + Point::new(cosine * x - sine * y, sine * x + cosine * y));
        for count in [6, 40, 300] {
            let spots = Vec::from_iter(tower.random_spots(seed).take(count));
            let edges = edges_on_levels(&tower, &spots);
            let joins_levels = |&(a, b): &(usize, usize)| spots[a].level != spots[b].level;
            assert!(count < 300 || edges.iter().any(joins_levels));
        }
    }
}

#[test]
fn a_large_crowd_has_the_same_network_on_any_number_of_threads() {
    let tower = tower(3, Point::from);
    let spots = Vec::from_iter(tower.random_spots(5).take(12_000));
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Vec::from_iter(Network::new(&tower, spots.clone()).unwrap().edges()))
    });
    assert!(one == four && one.len() > 60_000);
}

#[test]
fn a_floor_that_misses_an_end_by_a_hair_still_meets_it() {
    let upper = Polygon::rectangle([6.004, 0.0], [10.0, 2.0]);
    let levels = vec![Level::new("low", room(3.0, 2.0), 0.0), Level::new("high", upper, 2.0)];
    let ends = [end([3.0, 0.0], [3.0, 2.0], 0), end([5.997, 0.003], [6.002, 2.0], 1)];
    let stair = Stair::new(Polygon::rectangle([3.0, 0.0], [6.0, 2.0]), ends);
    let building = Domain::with_levels(levels, vec![stair]).unwrap();
    assert!(building.sees([1.0, 1.0], Point::new(9.0, 1.0).on(1)));
}

#[test]
fn a_faulty_stair_is_refused_by_name() {
    let refusal = |upper: Shape, ends: [Shape; 2], copies: usize| {
        let levels = vec![Level::new("low", room(3.0, 2.0), 0.0), Level::new("high", upper, 2.0)];
        let mut stair = Stair::new(Polygon::rectangle([3.0, 0.0], [6.0, 2.0]), ends);
        stair.name = Some("east".into());
        let error = Domain::with_levels(levels, vec![stair; copies]).unwrap_err();
        assert!(matches!(error, DomainError::Stair { index: 0, .. }), "{error}");
        error.to_string()
    };
    let upper = |west: f64| Shape::from(Polygon::rectangle([west, 0.0], [10.0, 2.0]));
    let across = |x: f64, level| end([x, 0.0], [x, 2.0], level);
    let walled = upper(6.0).with_line([[6.0, -1.0], [6.0, 3.0]]);
    let bent = Shape::new().with_line([[6.0, 1.0], [6.0, 2.0], [5.0, 2.0]]).on(1);
    for (upper, top, copies, words) in [
        (upper(6.5), across(6.0, 1), 1, "stair `east` meets no floor of level `high`"),
        (walled, across(6.0, 1), 1, "meets no floor"),
        (upper(6.0), across(5.0, 1), 1, "not on its edge"),
        (upper(6.0), across(6.0, 2), 1, "level 2, which does not exist"),
        (upper(6.0), bent, 1, "no straight line"),
        (upper(6.0), across(6.0, 1), 2, "both rise from level `low`"),
    ] {
        let message = refusal(upper, [across(3.0, 0), top], copies);
        assert!(message.contains(words), "{message}");
    }
}
