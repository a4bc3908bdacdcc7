use std::f64::consts::PI;

use ddn::{Domain, Point, PointFault, Polygon, Shape, Spot, WalkError, WalkingCell, Ways};
use proptest::prelude::*;

use crate::brute_force;
use crate::scene::{Drawing, config, drawings, scenes};
use crate::{assert_close, domain, room};

fn ways(plan: &Shape) -> Ways {
    Ways::new(&domain(plan)).unwrap()
}

fn length(ways: &Ways, from: [f64; 2], to: [f64; 2]) -> f64 {
    ways.shortest(from, to).unwrap().map_or(f64::INFINITY, |way| way.length())
}

fn is_near(a: f64, b: f64, tolerance: f64) -> bool {
    a == b || (a - b).abs() <= tolerance
}

fn rings(cell: &WalkingCell) -> impl Iterator<Item = &[Point]> {
    let polygons = cell.parts().iter().flat_map(Shape::polygons);
    polygons.flat_map(|polygon| polygon.holes().chain([polygon.outline()]))
}

/// By the number of sides that a ray crosses.
fn holds(cell: &WalkingCell, at: Point) -> bool {
    let sides = rings(cell).flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let crosses = |(a, b): &(&Point, &Point)| {
        (a.y > at.y) != (b.y > at.y) && at.x < a.x + (at.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    sides.filter(crosses).count() % 2 == 1
}

/// Each probe is in one cell, that of a point as near as any but for the tolerance. So is each
/// corner of a cell, which a stray sliver would not be.
fn check_cells(ways: &Ways, sites: &[Spot], probes: &[Spot], tolerance: f64) -> Vec<WalkingCell> {
    let cells = ways.cells(sites.iter().copied(), Some(tolerance)).unwrap();
    let matrix = ways.distances(probes.iter().copied(), sites.iter().copied()).unwrap();
    let least = |row: &[f64]| row.iter().copied().fold(f64::INFINITY, f64::min);
    for (index, probe) in probes.iter().enumerate() {
        let row = matrix.row(index);
        let owners = Vec::from_iter((0..cells.len()).filter(|&it| holds(&cells[it], probe.point)));
        assert_eq!(owners.len(), usize::from(least(row).is_finite()), "at {probe:?}");
        assert!(owners.iter().all(|&it| row[it] <= least(row) + 2.0 * tolerance), "at {probe:?}");
    }
    for (owner, cell) in cells.iter().enumerate().filter(|_| ways.domain().levels().is_empty()) {
        let is_inside = |at: &Point| {
            ways.domain().nearest_wall(*at).is_some_and(|wall| wall.distance(*at) > tolerance)
        };
        let corners = Vec::from_iter(rings(cell).flatten().copied().filter(is_inside));
        let matrix = ways.distances(corners.iter().copied(), sites.iter().copied()).unwrap();
        for (row, corner) in (0..corners.len()).map(|it| matrix.row(it)).zip(&corners) {
            assert!(row[owner] <= least(row) + 2.0 * tolerance, "{corner} of {owner}: {row:?}");
        }
    }
    cells
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn ways_matrices_and_maps_equal_the_brute_force(scene in scenes(), drawing in drawings()) {
        let Some(domain) = drawing.domain(&scene) else { return Ok(()) };
        let sites = Vec::from_iter(scene.repeating_sites().into_iter().take(16));
        let expected = brute_force::distances(&scene.walls_and_outline(), &sites);
        let (ways, spots, few) = (Ways::new(&domain).unwrap(), drawing.spots(&sites), sites.len() / 4);
        let square = ways.distances(spots.clone(), spots.clone()).unwrap();
        let tall = ways.distances(spots.clone(), spots[..few].to_vec()).unwrap();
        let targets = spots[..few].iter().map(|spot| Shape::from(spot.point).on(spot.level));
        let map = ways.distance_map(&Vec::from_iter(targets)).unwrap();
        for (i, row) in expected.iter().enumerate() {
            for (j, &distance) in row.iter().enumerate() {
                prop_assert!(is_near(square.row(i)[j], distance, 1e-5), "{} to {}", i, j);
                prop_assert_eq!(square.row(i)[j], square.row(j)[i]);
                prop_assert!(j >= few || is_near(tall.row(i)[j], distance, 1e-5));
                let way = ways.shortest(spots[i], spots[j]).unwrap();
                prop_assert_eq!(way.is_some(), distance.is_finite());
                let Some(way) = way else { continue };
                let legs = way.spots().windows(2).map(|ends| ends[0].point.distance(ends[1].point));
                prop_assert!(is_near(legs.sum(), distance, 1e-5) && is_near(way.length(), distance, 1e-5));
            }
            let least = row[..few].iter().copied().fold(f64::INFINITY, f64::min);
            let nearest = map.at(spots[i]).unwrap();
            prop_assert!(is_near(nearest.map_or(f64::INFINITY, |it| it.distance), least, 1e-5));
            let way = map.way_from(spots[i]).unwrap();
            prop_assert!(is_near(way.map_or(f64::INFINITY, |it| it.length()), least, 1e-5));
            prop_assert!(nearest.is_none_or(|it| is_near(row[it.target], least, 1e-5)));
        }
    }

    #[test]
    fn cells_hold_what_is_nearest_on_foot(
        scene in scenes(), drawing in drawings(), count in 1..30_usize, seed: u64,
    ) {
        let Some(domain) = drawing.domain(&scene) else { return Ok(()) };
        let sites = drawing.spots(&Vec::from_iter(scene.sites().into_iter().take(count)));
        let ways = Ways::new(&domain).unwrap();
        // On levels the cells also cover the side of each that the stair does not open to.
        if let Drawing::Levels(_) = drawing {
            let cells = ways.cells(sites.clone(), Some(1e-3)).unwrap();
            let plain = Ways::new(&Drawing::Plain.domain(&scene).unwrap()).unwrap();
            let expected = plain.cells(sites.iter().map(|spot| spot.point), Some(1e-3)).unwrap();
            for (cell, expected) in cells.iter().zip(expected) {
                prop_assert!(is_near(cell.area(), expected.area(), 0.02));
            }
        } else {
            check_cells(&ways, &sites, &Vec::from_iter(domain.random_spots(seed).take(200)), 1e-3);
        }
    }
}

#[test]
fn cells_of_many_points_and_of_points_on_a_circle_cover_the_floor() {
    let floor = Polygon::rectangle([0.0, 0.0], [20.0, 20.0]).with_hole([
        [2.0, 2.0],
        [4.0, 2.5],
        [3.0, 5.0],
    ]);
    let ways = ways(&Shape::from(floor).with_line([[20.0, 3.0], [14.0, 4.0]]));
    let probes = Vec::from_iter(ways.domain().random_spots(1).take(300));
    let angles = (0..100).map(|step| f64::from(step) * PI / 50.0);
    let circle = angles.map(|it| Spot::from([10.0 + 5.0 * it.cos(), 11.0 + 5.0 * it.sin()]));
    for sites in [Vec::from_iter(circle), ways.domain().random_spots(2).take(400).collect()] {
        let cells = check_cells(&ways, &sites, &probes, 1e-3);
        assert_close(cells.iter().map(WalkingCell::area).sum(), ways.domain().area(), 1e-9);
    }
}

/// Both are √52 from the pillar's corner at (8, 4), but for rounding.
#[test]
fn floor_that_is_equally_near_to_two_points_goes_to_the_earlier() {
    let floor = Polygon::rectangle([0.0, 0.0], [12.0, 12.0]).with_hole([
        [8.0, 2.0],
        [8.0, 4.0],
        [5.0, 6.0],
    ]);
    let ways = ways(&floor.into());
    for sites in [[[2.0, 4.0], [4.0, 10.0]], [[4.0, 10.0], [2.0, 4.0]]] {
        assert!(holds(&ways.cells(sites, None).unwrap()[0], Point::new(8.05, 3.7)));
    }
}

#[test]
fn no_way_passes_where_two_pillars_touch() {
    let floor = Polygon::rectangle([0.0, 0.0], [10.0, 10.0])
        .with_hole([[3.0, 3.0], [5.0, 3.0], [5.0, 5.0], [3.0, 5.0]])
        .with_hole([[5.0, 5.0], [7.0, 5.0], [7.0, 7.0], [5.0, 7.0]]);
    assert_close(length(&ways(&floor.into()), [4.0, 6.0], [6.0, 4.0]), 4.0 + 8.0_f64.sqrt(), 1e-15);
}

#[test]
fn a_map_measures_to_lines_on_walls_and_to_regions() {
    let ways = ways(&room(10.0, 6.0).with_line([[5.0, 0.0], [5.0, 6.0]]));
    let door = Shape::new().with_line([[5.0, 1.0], [5.0, 2.0]]);
    let region = Shape::from(Polygon::rectangle([9.0, 4.0], [11.0, 7.0]));
    let map = ways.distance_map(&[door, region]).unwrap();
    let cases =
        [([2.0, 1.5], 0, 3.0), ([6.0, 1.2], 0, 1.0), ([1.0, 5.0], 0, 5.0), ([8.0, 5.0], 1, 1.0)];
    for (at, target, distance) in cases.into_iter().chain([([9.5, 5.0], 1, 0.0)]) {
        let nearest = map.at(at).unwrap().unwrap();
        assert!(nearest.target == target && is_near(nearest.distance, distance, map.tolerance()));
    }
    let error = ways.distance_map(&[Point::new(1.0, 1.0).into(), Point::new(-1.0, 1.0).into()]);
    assert!(matches!(error, Err(WalkError::InvalidTarget { index: 1, .. })));
}

#[test]
fn bad_points_and_vast_matrices_are_refused() {
    let ways = ways(&room(4.0, 4.0));
    let error = ways.distances([[1.0, 1.0]], [[1.0, 1.0], [4.0, 1.0]]);
    assert!(matches!(
        error,
        Err(WalkError::InvalidTarget { index: 1, fault: PointFault::OnWall, .. })
    ));
    let many = vec![[1.0, 1.0]; 20_000];
    assert!(matches!(ways.distances(many.clone(), many), Err(WalkError::TooManyPairs { .. })));
    assert!(matches!(
        ways.cells([[1.0, 1.0]; 2], None),
        Err(WalkError::InvalidPoint { index: 1, .. })
    ));
    let crowd = ways.domain().random_points(1).take(Ways::MAX_CELLS + 1);
    assert!(matches!(ways.cells(crowd, None), Err(WalkError::TooManyPoints { .. })));
    assert!(matches!(ways.cells([[1.0, 1.0]], Some(0.0)), Err(WalkError::InvalidTolerance { .. })));
}

#[cfg(feature = "simulation")]
mod with_clearance {
    use super::*;

    fn clear(domain: &Domain, clearance: f64) -> Ways {
        Ways::with_clearance(domain, clearance).unwrap()
    }

    #[test]
    fn a_way_rounds_a_wall_on_an_arc_and_shuns_a_narrow_door() {
        let plan = room(10.0, 10.0).with_line([[5.0, 0.0], [5.0, 5.0]]);
        let round = length(&clear(&domain(&plan), 1.0), [4.0 - 1e-6, 2.0], [6.0 + 1e-6, 2.0]);
        assert!((6.0 + PI..6.0 + 1.005 * PI).contains(&round), "{round}");

        let with_door = domain(&plan.with_line([[5.0, 6.0], [5.0, 10.0]]));
        let through = |clearance| length(&clear(&with_door, clearance), [2.0, 5.5], [8.0, 5.5]);
        assert_eq!([0.0, 0.49, 0.51, 20.0].map(through), [6.0, 6.0, f64::INFINITY, f64::INFINITY]);
        assert_close(length(&clear(&with_door, 0.4), [0.1, 5.5], [8.0, 5.5]), 7.9, 1e-6);
        assert!(Ways::with_clearance(&with_door, -1.0).is_err());
    }

    proptest! {
        #![proptest_config(config(100))]

        #[test]
        fn a_way_keeps_it_however_the_floor_is_drawn(scene in scenes(), drawing in drawings()) {
            let Some(domain) = drawing.domain(&scene) else { return Ok(()) };
            let plain = Drawing::Plain.domain(&scene).unwrap();
            let gap = |at: Point| plain.nearest_wall(at).map_or(0.0, |wall| wall.distance(at));
            let mut sites = scene.sites();
            sites.retain(|&site| gap(crate::scene::point(site)) > 0.31);
            let (ways, drawn) = (clear(&plain, 0.3), clear(&domain, 0.3));
            for pair in sites.windows(2) {
                let between = |ways: &Ways, it: Drawing| ways.shortest(it.spot(pair[0]), it.spot(pair[1]));
                let (way, other) = (between(&ways, Drawing::Plain)?, between(&drawn, drawing)?);
                let lengths = [&way, &other].map(|it| it.as_ref().map_or(f64::INFINITY, ddn::Way::length));
                prop_assert!(is_near(lengths[0], lengths[1], 0.02), "{:?} {:?}", way, other);
                for leg in way.iter().flat_map(|way| way.spots().windows(2)) {
                    let stride = (leg[1].point - leg[0].point) / 40.0;
                    let at = |step: u8| leg[0].point + stride * f64::from(step);
                    prop_assert!((0..40).all(|step| gap(at(step)) > 0.3 - 1e-6));
                }
            }
        }
    }
}
