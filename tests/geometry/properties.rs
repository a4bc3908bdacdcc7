use std::collections::BTreeSet;

use ddn::{Domain, Level, Network, Point, Polygon, Shape, Stair, VisibilityMatrix};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::brute_force::{self, Lattice};
use crate::levels::{edges_on_levels, end};
use crate::{assert_close, checked_network, domain, edges, room};

const SIDE: i128 = 12;

fn lattice(low: i128, high: i128) -> impl Strategy<Value = Lattice> + Clone {
    [low..=high, low..=high]
}

fn point([x, y]: Lattice) -> Point {
    Point::new(x as f64, y as f64)
}

fn sides([a, b, c]: [Lattice; 3]) -> [[Lattice; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

fn covers(triangle: [Lattice; 3], point: Lattice) -> bool {
    let turns = sides(triangle).map(|[a, b]| brute_force::turn(a, b, point));
    !(turns.contains(&1) && turns.contains(&-1))
}

/// A square room whose thin walls and triangular pillars may overlap and poke through its outline.
#[derive(Clone, Debug)]
struct Scene {
    lines: Vec<[Lattice; 2]>,
    pillars: Vec<[Lattice; 3]>,
    candidates: Vec<Lattice>,
}

fn scenes() -> impl Strategy<Value = Scene> {
    let corner = lattice(-1, SIDE + 1);
    let line = [corner.clone(), corner.clone()].prop_filter("has length", |[a, b]| a != b);
    let pillar = (corner, lattice(-4, 4), lattice(-4, 4))
        .prop_map(|(a, u, v)| [a, [a[0] + u[0], a[1] + u[1]], [a[0] + v[0], a[1] + v[1]]])
        .prop_filter("has area", |&[a, b, c]| brute_force::turn(a, b, c) != 0);
    (vec(line, 0..6), vec(pillar, 0..4), vec(lattice(1, SIDE - 1), 0..50))
        .prop_map(|(lines, pillars, candidates)| Scene { lines, pillars, candidates })
}

impl Scene {
    fn shape(&self, place: impl Fn(Lattice) -> Point) -> Shape {
        self.strip([0, SIDE], place)
    }

    fn strip(&self, [west, east]: [i128; 2], place: impl Fn(Lattice) -> Point) -> Shape {
        let outline = Polygon::new([[west, 0], [east, 0], [east, SIDE], [west, SIDE]].map(&place));
        let floor =
            self.pillars.iter().fold(outline, |floor, hole| floor.with_hole(hole.map(&place)));
        self.lines.iter().fold(floor.into(), |shape: Shape, line| shape.with_line(line.map(&place)))
    }

    fn walls(&self) -> Vec<[Lattice; 2]> {
        self.pillars.iter().copied().flat_map(sides).chain(self.lines.iter().copied()).collect()
    }

    fn is_walkable(&self, point: Lattice) -> bool {
        !self.pillars.iter().any(|&pillar| covers(pillar, point))
            && !self.lines.iter().any(|&line| brute_force::on_segment(point, line))
    }

    fn sites(&self) -> Vec<Lattice> {
        let mut seen = BTreeSet::new();
        let valid = |&site: &Lattice| self.is_walkable(site) && seen.insert(site);
        self.candidates.iter().copied().filter(valid).collect()
    }

    fn points(&self) -> Vec<Point> {
        self.sites().into_iter().map(point).collect()
    }
}

fn config(cases: u32) -> ProptestConfig {
    let seeded = ProptestConfig::with_cases(cases);
    ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..seeded }
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn both_methods_equal_the_brute_force(scene in scenes()) {
        let expected = brute_force::edges(&scene.walls(), &scene.sites());
        prop_assert_eq!(edges(&domain(&scene.shape(point)), &scene.points()), expected);
    }

    /// Both levels have the whole plan. Of each, only the side that its end opens to is in view from
    /// the stair, and the points on the other side are decoys.
    #[test]
    fn a_plan_cut_into_two_levels_keeps_its_network_and_cells(
        scene in scenes(), west in 2..6_i128, east in 6..11_i128, shear in 0..3_i128,
    ) {
        let place = |[x, y]: Lattice| point([x + shear * y, y - shear * x]);
        let side = |x: i128, level| end(place([x, 0]), place([x, SIDE]), level);
        let levels = ["west", "east"].map(|name| Level::new(name, scene.shape(place), 0.0));
        let stair = Stair::new(scene.strip([west, east], place), [side(west, 0), side(east, 1)]);
        let plan = domain(&scene.shape(point));
        let is_open = |x| (1..1200).any(|y| plan.contains([x as f64, f64::from(y) / 100.0]));
        let cut = Domain::with_levels(levels.into(), vec![stair]);
        prop_assert_eq!(cut.is_ok(), is_open(west) && is_open(east));
        let Ok(cut) = cut else { return Ok(()) };

        let sites = scene.sites();
        let level_of = |[x, y]: Lattice| usize::from(x >= east || (x > west && y % 2 == 0));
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
