use ddn::{FieldError, Grid, Interpolator, Point, Spot, Ways};
use proptest::prelude::*;
use spade::{DelaunayTriangulation, Point2, PositionInTriangulation, Triangulation};

use crate::scene::{Drawing, config, drawings, point, scenes};
use crate::{assert_close, domain, room};

fn bumpy(at: Point) -> f64 {
    (1.3 * at.x).sin() + 0.1 * at.y * at.y
}

/// The area of the part of a large square around `probe` that is nearer to each first point of
/// `pairs` than to the second.
fn area_where_nearer(probe: Point, pairs: impl Iterator<Item = (Point, Point)>) -> f64 {
    let square = [[-1e5, -1e5], [1e5, -1e5], [1e5, 1e5], [-1e5, 1e5]].map(Point::from).to_vec();
    let sides = |ring: &[Point]| {
        Vec::from_iter(ring.iter().copied().zip(ring.iter().copied().cycle().skip(1)))
    };
    let ring = pairs.map(|(a, b)| (a - probe, b - probe)).fold(square, |ring, (a, b)| {
        let lead = |at: Point| {
            (at.x - a.x.midpoint(b.x)) * (a.x - b.x) + (at.y - a.y.midpoint(b.y)) * (a.y - b.y)
        };
        let kept = sides(&ring).into_iter().flat_map(|(from, to)| {
            let crossing = from + (to - from) * (lead(from) / (lead(from) - lead(to)));
            [(lead(from) >= 0.0).then_some(from), (lead(from) * lead(to) < 0.0).then_some(crossing)]
        });
        kept.flatten().collect()
    });
    sides(&ring).iter().map(|(a, b)| a.x * b.y - a.y * b.x).sum::<f64>() / 2.0
}

/// Sibson's mean, by the areas that the probe takes. None unless its cell is of a moderate size.
fn by_definition(probe: Point, seen: &[Point]) -> Option<f64> {
    let own = || seen.iter().map(|&other| (probe, other));
    let taken =
        |&site: &Point| area_where_nearer(probe, own().chain(seen.iter().map(|&it| (site, it))));
    let total = Some(area_where_nearer(probe, own())).filter(|&area| area < 1e4)?;
    Some(seen.iter().map(|site| taken(site) * bumpy(*site)).sum::<f64>() / total)
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_value_comes_from_the_points_seen_or_else_the_nearest_on_foot(
        scene in scenes(), drawing in drawings(), count in 0..30_usize, seed: u64,
    ) {
        let Some(domain) = drawing.domain(&scene) else { return Ok(()) };
        let all = scene.sites();
        let (sites, others) = all.split_at(count.min(all.len()));
        let (spots, origin) = (drawing.spots(sites), drawing.spot([0, 0]).point);
        let field = |value: fn(Point) -> f64| {
            Interpolator::new(&domain, spots.iter().map(|&it| (it, value(it.point - origin)))).unwrap()
        };
        let (field, linear) = (field(bumpy), field(|at| 2.0 * at.x - at.y));
        let ways = Ways::new(&domain).unwrap();
        for (&site, &spot) in sites.iter().zip(&spots) {
            prop_assert_eq!(field.at(spot)?, Some(bumpy(point(site))));
        }
        for probe in drawing.probes(&domain, seed).take(10).chain(drawing.spots(others)) {
            let (at, value) = (probe.point - origin, field.at(probe)?);
            let seen = spots.iter().filter(|&&it| domain.sees(probe, it)).map(|it| it.point - origin);
            let seen = Vec::from_iter(seen);
            if seen.is_empty() {
                let row = ways.distances([probe], spots.clone())?.into_vec();
                let least = row.iter().copied().fold(f64::INFINITY, f64::min);
                let nearest = (0..row.len()).filter(|&it| row[it] < least + 1e-8);
                let values = Vec::from_iter(nearest.map(|it| bumpy(point(sites[it]))));
                prop_assert!(value.map_or(values.is_empty(), |it| values.contains(&it)));
                continue;
            }
            let value = value.unwrap();
            prop_assert!(seen.iter().any(|&it| bumpy(it) <= value));
            prop_assert!(seen.iter().any(|&it| bumpy(it) >= value));
            if let Some(expected) = by_definition(at, &seen) {
                assert_close(value, expected, 1e-6);
                assert_close(linear.at(probe)?.unwrap(), 2.0 * at.x - at.y, 1e-9);
            }
        }
    }
}

#[test]
fn in_a_convex_room_the_values_are_those_of_spade() {
    let domain = domain(&room(30.0, 20.0));
    let points = Vec::from_iter(domain.random_points(1).take(500));
    let ours = Interpolator::new(&domain, points.iter().map(|&at| (at, bumpy(at)))).unwrap();
    let copies = points.iter().map(|at| Point2::new(at.x, at.y)).collect();
    let theirs = DelaunayTriangulation::<Point2<f64>>::bulk_load(copies).unwrap();
    let mut compared = 0;
    for probe in domain.random_points(2).take(2000) {
        let at = Point2::new(probe.x, probe.y);
        if let PositionInTriangulation::OnFace(_) = theirs.locate(at) {
            let value =
                |it: spade::handles::VertexHandle<_>| bumpy(<[f64; 2]>::from(it.position()).into());
            let expected = theirs.natural_neighbor().interpolate(value, at).unwrap();
            assert_close(ours.at(probe).unwrap().unwrap(), expected, 1e-9);
            compared += 1;
        }
    }
    assert!(compared > 1800);
}

#[test]
fn on_and_outside_the_hull_the_value_is_that_of_its_nearest_point() {
    let sites = [[2, 2], [4, 2], [8, 2], [8, 8], [2, 8], [5, 3]];
    let values = [1.0, 7.0, 3.0, 4.0, 5.0, 100.0];
    let samples = Drawing::Plain.spots(&sites).into_iter().zip(values);
    let field = Interpolator::new(&domain(&room(10.0, 10.0)), samples).unwrap();
    let cases = [
        ([3.0, 2.0], 4.0),
        ([6.0, 0.5], 5.0),
        ([6.0, 2.0 + 1e-13], 5.0),
        ([9.0, 1.0], 3.0),
        ([0.5, 2.0], 1.0),
    ];
    for (at, expected) in cases {
        assert_close(field.at(at).unwrap().unwrap(), expected, 1e-9);
    }
}

#[test]
fn repeats_are_averaged_if_kept_and_bad_values_and_grids_are_refused() {
    let domain = domain(&room(3.0, 0.9));
    let samples = [([1.0, 0.5], 1.0), ([2.0, 0.5], 9.0), ([1.0, 0.5], 2.0)];
    assert!(matches!(Interpolator::new(&domain, samples), Err(FieldError::Points(_))));
    assert_eq!(Interpolator::with_repeats(&domain, samples).unwrap().at([0.5, 0.5]), Ok(Some(1.5)));
    let error = Interpolator::new(&domain, [([1.0, 0.5], 1.0), ([2.0, 0.5], f64::NAN)]);
    assert!(matches!(error, Err(FieldError::InvalidValue { index: 1, .. })));

    let grid = Grid::new(&domain, 0.3).unwrap();
    assert_eq!((grid.size(), grid.center(10)), ([1, 3, 10], Spot::from([0.15, 1.5 * 0.3])));
    assert!(matches!(Grid::new(&domain, 1e-300), Err(FieldError::TooManyCells { .. })));
    assert!(matches!(Grid::new(&domain, 0.0), Err(FieldError::InvalidStep { .. })));
}
