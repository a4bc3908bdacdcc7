use std::f64::consts::TAU;

use ddn::{
    Domain, DomainError, Method, Network, NetworkError, Point, PointFault, Polygon, Shape,
    invalid_points,
};

use crate::{assert_close, brute_force, checked_network, domain, edges, points, room};

fn square(x: f64, y: f64) -> Vec<Point> {
    Polygon::rectangle([x, y], [x + 2.0, y + 2.0]).outline().to_vec()
}

fn room_with(holes: &[Vec<Point>]) -> Domain {
    let floor = Polygon::rectangle([0.0, 0.0], [10.0, 10.0]);
    domain(&holes.iter().cloned().fold(floor, Polygon::with_hole).into())
}

#[test]
fn there_is_no_sight_through_the_seam_of_flush_obstacles() {
    let sharing_a_side = room_with(&[square(3.0, 4.0), square(5.0, 4.0)]);
    assert_eq!(edges(&sharing_a_side, &points([[5.0, 1.0], [5.0, 9.0]])), []);
    assert!(!sharing_a_side.contains([5.0, 5.0]));
    assert_eq!(sharing_a_side.area(), 92.0);

    let sharing_a_corner = room_with(&[square(3.0, 3.0), square(5.0, 5.0)]);
    assert_eq!(edges(&sharing_a_corner, &points([[4.0, 6.0], [6.0, 4.0]])), []);

    let on_the_outline = room_with(&[square(4.0, 0.0)]);
    assert_eq!(edges(&on_the_outline, &points([[1.0, 1e-30], [9.0, 1e-30]])), []);
    assert_eq!(on_the_outline.walls().count(), 8);
}

#[test]
fn polygons_are_united() {
    let flush = domain(&room(4.0, 4.0).with_polygon(Polygon::rectangle([4.0, 1.0], [8.0, 3.0])));
    assert!(flush.sees([1.0, 2.0], [7.0, 2.0]) && flush.contains([4.0, 2.0]));
    assert!(!flush.contains([4.0, 1.0]) && !flush.contains([4.0, 3.5]));

    let wedge = Polygon::new([[1.0, 2.0], [8.0, 1.0], [8.0, 3.0]]);
    let overlapping = domain(&room(4.0, 4.0).with_polygon(wedge));
    assert!(overlapping.contains([1.0, 2.0]) && overlapping.sees([0.5, 2.0], [7.0, 2.0]));
    assert_close(overlapping.area(), 16.0 + 7.0 - 9.0 / 7.0, 1e-14);

    let at_a_corner = domain(&room(4.0, 4.0).with_polygon(Polygon::new(square(4.0, 4.0))));
    assert!(at_a_corner.contains([5.0, 5.0]) && !at_a_corner.sees([3.0, 3.0], [5.0, 5.0]));

    let ring = Polygon::rectangle([0.0, 0.0], [6.0, 6.0]).with_hole(square(2.0, 2.0));
    let island =
        domain(&Shape::from(ring).with_polygon(Polygon::rectangle([2.5, 2.5], [3.5, 3.5])));
    assert!(island.contains([3.0, 3.0]) && !island.contains([2.25, 3.0]));
}

#[test]
fn a_slit_in_an_outline_is_a_thin_wall() {
    let outline = [[0, 0], [2, 0], [2, 3], [2, 0], [4, 0], [4, 4], [0, 4]];
    let slit = domain(&Polygon::new(outline.map(|corner| corner.map(f64::from))).into());
    assert!(!slit.sees([1.0, 1.0], [3.0, 1.0]) && slit.sees([1.0, 3.5], [3.0, 3.5]));
}

#[test]
fn a_full_grid_has_four_neighbours_a_point() {
    let grid: Vec<Point> =
        (0..400).map(|i| [1 + i % 20, 1 + i / 20].map(f64::from).into()).collect();
    let found = edges(&domain(&room(21.0, 21.0)), &grid);
    assert_eq!(found.len(), 4 * 20 * 19);
    assert!(found.iter().all(|&(p, q)| grid[p].distance(grid[q]) == 1.0));
}

#[test]
fn cocircular_points_form_a_ring_and_collinear_points_a_path() {
    let domain = domain(&Polygon::rectangle([-9.0, -9.0], [9.0, 9.0]).into());
    let lattice = (-5..=5).flat_map(|x| (-5..=5).map(move |y| Point::from([x, y].map(f64::from))));
    let circle: Vec<Point> = lattice.filter(|point| point.length() == 5.0).collect();
    let ring = edges(&domain, &circle);
    assert_eq!((circle.len(), ring.len()), (12, 24));
    assert!(ring.iter().all(|&(p, q)| circle[p].distance(circle[q]) < 3.2));

    let line = points([[0.0, 0.0], [4.0, 2.0], [2.0, 1.0], [-2.0, -1.0]]);
    assert_eq!(edges(&domain, &line), [(0, 2), (0, 3), (1, 2), (2, 0), (2, 1), (3, 0)]);
}

#[test]
fn sight_along_a_wall_or_through_a_corner_is_blocked() {
    let pillar = room_with(&[square(4.0, 4.0)]);
    let thin = domain(&room(10.0, 10.0).with_line([[4.0, 4.0], [6.0, 4.0]]));
    for domain in [pillar, thin] {
        assert_eq!(edges(&domain, &points([[1.0, 4.0], [9.0, 4.0]])), []);
        assert_eq!(edges(&domain, &points([[2.0, 6.0], [6.0, 2.0]])), []);
        assert_eq!(edges(&domain, &points([[1.0, 4.0], [3.0, 4.0]])).len(), 2);
    }
}

/// Moves a point by ulps around `start`, and returns how often it sees `other`.
fn sightings_within_ulps(walls: &[[[f64; 2]; 2]], start: [f64; 2], other: [f64; 2]) -> usize {
    let domain = domain(&walls.iter().fold(room(15.0, 15.0), |shape, &wall| shape.with_line(wall)));
    // Every coordinate is between 1 and 15, so this scaling makes it an integer.
    let integer = |point: [f64; 2]| point.map(|value| (value * 2_f64.powi(52)) as i128);
    let exact_walls: Vec<_> = walls.iter().map(|wall| wall.map(integer)).collect();
    let nudged = |value: f64, ulps| f64::from_bits(value.to_bits().wrapping_add_signed(ulps));
    let mut sightings = 0;
    for (dx, dy) in (-8..=8).flat_map(|dx| (-8..=8).map(move |dy| (dx, dy))) {
        let moved = [nudged(start[0], dx), nudged(start[1], dy)];
        let walkable = brute_force::sees(&exact_walls, integer(moved), integer(moved));
        let expected = brute_force::sees(&exact_walls, integer(moved), integer(other));
        assert_eq!((domain.contains(moved), domain.sees(moved, other)), (walkable, expected));
        if walkable {
            assert_eq!(edges(&domain, &points([moved, other])).len(), 2 * usize::from(expected));
        }
        sightings += usize::from(expected);
    }
    sightings
}

#[test]
fn near_misses_agree_with_exact_arithmetic() {
    let past_a_corner = sightings_within_ulps(&[[[4.1, 3.3], [9.0, 1.5]]], [1.1, 1.2], [7.1, 5.4]);
    assert!((1..289).contains(&past_a_corner));

    // The walls cross at a point that no pair of floats holds. Rounding it would bend them.
    let crossing = [[[1.0, 1.0], [13.0, 7.0]], [[2.0, 9.0], [9.0, 1.0]]];
    assert!((1..289).contains(&sightings_within_ulps(&crossing, [5.0, 3.0], [3.0, 5.0])));
}

#[test]
fn tiny_inputs_have_tiny_networks() {
    let two_rooms = domain(&room(10.0, 4.0).with_line([[3.0, 0.0], [3.0, 4.0]]));
    assert!(checked_network(&two_rooms, &[]).is_empty());
    assert_eq!(checked_network(&two_rooms, &points([[1.0, 1.0]])).cell(0).area(), 12.0);

    let network = checked_network(&two_rooms, &points([[1.0, 1.0], [4.0, 1.0], [8.0, 1.0]]));
    assert_eq!(Vec::from_iter(network.edges()), [(1, 2), (2, 1)]);
    assert_eq!([0, 1, 2].map(|index| network.cell(index).area()), [12.0, 12.0, 16.0]);
}

#[test]
fn bad_points_are_refused_by_index() {
    let domain = room_with(&[square(4.0, 4.0)]);
    let cases = [
        ([f64::NAN, 1.0], "out of range"),
        ([1.0, f64::INFINITY], "out of range"),
        ([1e300, 1.0], "out of range"),
        ([1e-300, 1.0], "out of range"),
        ([5.0, 5.0], "outside"),
        ([11.0, 5.0], "outside"),
        ([4.0, 5.0], "on a wall"),
        ([4.0, 4.0], "on a wall"),
        ([1.0, 1.0], "repeats point 0"),
    ];
    for (bad, complaint) in cases {
        let points = points([[1.0, 1.0], [2.0, 1.0], bad, [0.0, 0.0]]);
        for method in [Method::Local, Method::Coterie] {
            let error = Network::with_method(&domain, points.clone(), method).unwrap_err();
            assert!(matches!(error, NetworkError::InvalidPoint { index: 2, .. }));
            assert!(error.to_string().contains(complaint), "{error}");
        }
        assert_eq!(invalid_points(&domain, &points)[1], (3, PointFault::OnWall));
    }
}

#[test]
fn bad_shapes_are_refused_with_the_place() {
    let refusal = |shape: Shape| Domain::new(&shape).unwrap_err();
    let bow_tie = Polygon::new([[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]]);
    assert!(refusal(bow_tie.into()).to_string().contains("crosses itself at (1, 1)"));
    assert!(matches!(refusal(room(f64::NAN, 1.0)), DomainError::OutOfRange { .. }));
    assert!(matches!(refusal(room(1.0, 0.0)), DomainError::TooFewCorners { .. }));
    assert_eq!(refusal(Shape::new()), DomainError::NothingWalkable);
    assert_eq!(refusal(Shape::new().with_line(square(0.0, 0.0))), DomainError::NothingWalkable);
}

/// Rows and circles are what the local search has its aids for.
#[test]
fn long_rows_and_circles_beside_walls_agree_with_the_reference() {
    for (rise, bend) in [(0.0, 0.0), (0.3, 0.0), (0.3, 1e-4), (-0.2, -1e-4)] {
        let height = |x: f64| 5.0 + rise * (x - 5.0);
        let wall = [[1.0, height(1.0)], [9.0, height(9.0)]];
        let domain = domain(&room(10.0, 10.0).with_line(wall));
        let mut rows: Vec<Point> = (0..700)
            .map(|i| (0.5 + f64::from(i / 2) / 40.0, if i % 2 == 0 { 0.1 } else { -0.1 }))
            .map(|(x, gap)| Point::new(x, height(x) + gap + bend * (x - 5.0).powi(2)))
            .collect();
        checked_network(&domain, &rows[60..640]);
        rows.extend(domain.random_points(1).take(3));
        checked_network(&domain, &rows);
    }
    let angles = (0..900).map(|i| f64::from(i) * TAU / 900.0);
    let circle: Vec<Point> =
        angles.map(|a| [5.0 + 4.0 * a.cos(), 5.0 + 4.0 * a.sin()].into()).collect();
    assert!(checked_network(&room_with(&[square(4.0, 4.0)]), &circle).edge_count() >= 1800);
}

/// The search skips along the row, and must stop at the wall. Where it lands depends on the count.
#[test]
fn a_long_row_through_a_wall_has_no_edge_through_it() {
    let room = Shape::from(Polygon::rectangle([-1.0, -1.0], [1.0, 1.0]));
    let rooms =
        domain(&room.with_line([[0.0, -1.0], [0.0, -0.1]]).with_line([[0.0, 0.1], [0.0, 1.0]]));
    for count in [2000, 4000, 6000, 8000] {
        let xs = (0..count).map(|step| 1.8 * (f64::from(step) + 0.5) / f64::from(count) - 0.9);
        let row = Vec::from_iter(xs.map(|x| Point::new(x, 0.3 * x + 0.2)));
        let network = Network::new(&rooms, row.iter().copied()).unwrap();
        let is_west = |index: usize| row[index].x < 0.0;
        assert!(network.edge_count() >= 2 * (row.len() - 2));
        assert!(network.edges().all(|(from, to)| is_west(from) == is_west(to)), "{count}");
    }
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let domain = room_with(&[square(1.0, 1.0), square(4.0, 4.0), square(7.0, 2.0)]);
    let scattered = Vec::from_iter(domain.random_points(3).take(40_000));
    let along = (0..6000).map(|i| f64::from(i) / 601.0 + 0.01);
    let mut rows =
        Vec::from_iter(along.flat_map(|x| [0.99, 6.01].map(|y| Point::new(x, y + 1e-4 * x))));
    rows.extend(&scattered[..500]);
    let [one, five] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let networks = [&scattered, &rows]
            .map(|it| pool.install(|| Network::new(&domain, it.iter().copied())));
        Vec::from_iter(networks.iter().flat_map(|network| network.as_ref().unwrap().edges()))
    });
    assert!(one == five && one.len() > 200_000);
}
