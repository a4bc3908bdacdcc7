use std::collections::BTreeSet;

use ddn::{Network, Point, VisibilityMatrix};
use proptest::prelude::*;

use crate::brute_force::{self, Lattice};
use crate::levels::edges_on_levels;
use crate::scene::{self, config, point, scenes};
use crate::{assert_close, checked_network, domain, edges, room};

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn both_methods_equal_the_brute_force(scene in scenes()) {
        let expected = brute_force::edges(&scene.walls(), &scene.sites());
        prop_assert_eq!(edges(&domain(&scene.shape(point)), &scene.points()), expected);
    }

    /// The points on the side of a level that the stair does not open to are decoys.
    #[test]
    fn a_plan_cut_into_two_levels_keeps_its_network_and_cells(
        scene in scenes(), west in 2..6_i128, east in 6..11_i128, shear in 0..3_i128,
    ) {
        let place = |[x, y]: Lattice| point([x + shear * y, y - shear * x]);
        let plan = domain(&scene.shape(point));
        let is_open = |x| (1..1200).any(|y| plan.contains([x as f64, f64::from(y) / 100.0]));
        let cut = scene.on_two_levels([west, east], place);
        prop_assert_eq!(cut.is_some(), is_open(west) && is_open(east));
        let Some(cut) = cut else { return Ok(()) };

        let sites = scene.sites();
        let level_of = |site| scene::level_of([west, east], site);
        let mut spots = Vec::from_iter(sites.iter().map(|&it| place(it).on(level_of(it))));
        let beside = sites.iter().filter(|[x, _]| !(west..=east).contains(x));
        spots.extend(beside.map(|&it| place(it).on(1 - level_of(it))));
        let mut found = edges_on_levels(&cut, &spots);
        found.retain(|&(source, _)| source < sites.len());
        prop_assert_eq!(found, brute_force::edges(&scene.walls(), &sites));

        let whole = Network::new(&domain(&scene.shape(place)), sites.iter().copied().map(place));
        let (whole, cut) = (whole.unwrap(), Network::new(&cut, spots).unwrap());
        for index in 0..sites.len() {
            assert_close(cut.cell(index).area(), whole.cell(index).area(), 1e-9);
        }
    }

    #[test]
    fn membership_sight_and_coteries_equal_the_brute_force(scene in scenes()) {
        let (domain, walls, sites) = (domain(&scene.shape(point)), scene.walls(), scene.sites());
        for &candidate in &scene.candidates {
            prop_assert_eq!(domain.contains(point(candidate)), scene.is_walkable(candidate));
        }
        let matrix = VisibilityMatrix::new(&domain, scene.points()).unwrap();
        for (i, &p) in sites.iter().enumerate() {
            for (j, &q) in sites.iter().enumerate() {
                let expected = brute_force::sees(&walls, p, q);
                prop_assert_eq!(domain.sees(point(p), point(q)), expected);
                prop_assert_eq!(matrix.sees(i, j), expected);
            }
        }
        prop_assert_eq!(matrix.coteries().labels().to_vec(), brute_force::coteries(&walls, &sites));
    }
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn the_order_of_walls_and_points_does_not_matter(scene in scenes()) {
        let forwards = edges(&domain(&scene.shape(point)), &scene.points());
        let (mut other, mut points) = (scene.clone(), scene.points());
        other.lines.reverse();
        other.lines.extend(scene.lines.iter().map(|&[a, b]| [b, a]));
        other.pillars.reverse();
        points.reverse();
        let back = |index: usize| points.len() - 1 - index;
        let backwards = edges(&domain(&other.shape(point)), &points);
        prop_assert!(backwards.iter().rev().map(|&(p, q)| (back(p), back(q))).eq(forwards));
    }

    #[test]
    fn scale_and_map_coordinates_change_no_edge_or_area(scene in scenes()) {
        let original = checked_network(&domain(&scene.shape(point)), &scene.points());
        let (tiny, map) = (0.5_f64.powi(30), Point::new(500_000.0, 5_000_000.0));
        for (scale, shift) in [(tiny, Point::default()), (1.0 / tiny, map), (1.0, map)] {
            let place = |lattice| point(lattice) * scale + shift;
            let points: Vec<Point> = scene.sites().into_iter().map(place).collect();
            let moved = checked_network(&domain(&scene.shape(place)), &points);
            prop_assert!(moved.edges().eq(original.edges()));
            for index in 0..points.len() {
                let area = moved.cell(index).area() / (scale * scale);
                assert_close(area, original.cell(index).area(), 1e-8);
            }
        }
    }

    #[test]
    fn a_cell_holds_what_its_site_sees_and_is_nearest_to(scene in scenes(), seed: u64) {
        let (domain, points) = (domain(&scene.shape(point)), scene.points());
        let network = checked_network(&domain, &points);
        for (index, &site) in points.iter().enumerate() {
            let (cell, view) = (network.cell(index), domain.visibility_polygon(site).unwrap());
            let rivals: Vec<_> = points.iter().filter(|&&other| domain.sees(site, other)).collect();
            for probe in domain.random_points(seed).take(20) {
                let (direction, distance) = (probe - site, probe.distance(site));
                let seen = domain.sees(site, probe);
                let nearest = rivals.iter().all(|rival| rival.distance(probe) >= distance);
                prop_assert_eq!(distance < view.ray_length(direction), seen);
                prop_assert_eq!(distance < network.proto_cell(index).ray_length(direction), nearest);
                prop_assert_eq!(distance < cell.ray_length(direction), seen && nearest);
            }
        }
    }

    #[test]
    fn both_methods_agree_on_generic_points(scene in scenes(), seed: u64) {
        let domain = domain(&scene.shape(|lattice| point(lattice) * 0.1));
        let points: Vec<Point> = domain.random_points(seed).take(150).collect();
        prop_assert!(checked_network(&domain, &points).edge_count() > 0);
    }

    #[test]
    fn in_a_convex_domain_the_network_is_the_delaunay_graph(seed: u64, count in 3..400_usize) {
        let domain = domain(&room(3.0, 2.0));
        let points: Vec<Point> = domain.random_points(seed).take(count).collect();
        let copies: Vec<_> = points.iter().map(|p| delaunator::Point { x: p.x, y: p.y }).collect();
        let triangles = delaunator::triangulate(&copies).triangles;
        let pairs = [(0, 1), (1, 2), (2, 0), (1, 0), (2, 1), (0, 2)];
        let expected: BTreeSet<_> =
            triangles.chunks(3).flat_map(|corners| pairs.map(|(a, b)| (corners[a], corners[b]))).collect();
        prop_assert_eq!(edges(&domain, &points), Vec::from_iter(expected));
    }
}
