use ddn::petgraph::algo::dijkstra;
use ddn::{Bounds, Point};

use crate::{assert_close, checked_network, domain, points, room};

#[test]
fn cells_tile_a_convex_domain() {
    let domain = domain(&room(7.0, 3.0));
    let network = checked_network(&domain, &Vec::from_iter(domain.random_points(1).take(300)));
    assert_close((0..300).map(|index| network.cell(index).area()).sum(), 21.0, 1e-12);
}

#[test]
fn proto_cell_measures_are_those_of_its_polygon() {
    let domain = domain(&room(7.0, 3.0).with_line([[3.0, 0.0], [4.0, 2.0]]));
    let network = checked_network(&domain, &Vec::from_iter(domain.random_points(2).take(200)));
    let mut finite_ahead_though_unbounded = 0;
    for (index, direction) in domain.random_points(3).take(200).enumerate() {
        let (cell, direction) = (network.proto_cell(index), direction - Point::new(3.5, 1.5));
        let clipped = cell.clipped(Bounds::new([-1e5, -1e5], [1e5, 1e5]));
        assert_eq!(cell.to_star_polygon().is_some(), cell.is_bounded());
        assert_eq!(cell.area().is_finite(), cell.is_bounded());
        if let Some(polygon) = cell.to_star_polygon() {
            assert_close(cell.area(), polygon.area(), 1e-12);
            assert_close(cell.area(), clipped.area(), 1e-8);
        }
        if cell.forward_area(direction).is_finite() {
            assert_close(cell.forward_area(direction), clipped.forward_area(direction), 1e-8);
            finite_ahead_though_unbounded += usize::from(!cell.is_bounded());
        } else {
            assert!(clipped.forward_area(direction) > 1e3);
        }
    }
    assert!(finite_ahead_though_unbounded > 0);
}

#[test]
fn a_strip_is_infinite_along_its_length_only() {
    let row = points([[1.0, 5.0], [3.0, 5.0], [7.0, 5.0]]);
    let strip = checked_network(&domain(&room(10.0, 10.0)), &row).proto_cell(1);
    assert_eq!(strip.ray_length(Point::new(2.0, 0.0)), 2.0);
    assert_eq!(strip.ray_length(Point::new(0.0, 1.0)), f64::INFINITY);
    assert_eq!(strip.forward_area(Point::new(1.0, 0.0)), f64::INFINITY);
}

#[test]
fn a_wall_casts_its_shadow_on_the_visibility_polygon() {
    let domain = domain(&room(8.0, 8.0).with_line([[4.0, 3.0], [4.0, 5.0]]));
    // The shadow is a trapezium of height 4 between sides of 2 and 6.
    assert_close(domain.visibility_polygon([2.0, 4.0]).unwrap().area(), 64.0 - 16.0, 1e-14);
    assert_close(domain.visibility_polygon([4.0, 1.0]).unwrap().area(), 64.0, 1e-14);
    assert!(domain.visibility_polygon([4.0, 4.0]).is_none());
}

#[test]
fn the_graph_is_weighted_by_length() {
    let domain = domain(&room(10.0, 10.0).with_line([[5.0, 0.0], [5.0, 3.0]]));
    let graph =
        checked_network(&domain, &points([[2.0, 1.0], [8.0, 1.0], [5.0, 5.0]])).to_petgraph();
    assert_eq!(
        dijkstra(&graph, 0.into(), None, |edge| *edge.weight())
            [&ddn::petgraph::graph::NodeIndex::new(1)],
        10.0
    );
}

/// The shadow of a wall that is seen end on is narrower than rounding.
#[test]
fn no_view_touches_itself() {
    let side = |a: Point, b: Point, c: Point| {
        let [a, b, c] = [a, b, c].map(|at| robust::Coord { x: at.x, y: at.y });
        robust::orient2d(a, b, c)
    };
    for degrees in 0..90 {
        let (sine, cosine) = f64::from(degrees).to_radians().sin_cos();
        let east = if degrees % 2 == 0 { 0.1 } else { 5e5 };
        let at = |[x, y]: [f64; 2]| [east + x * cosine - y * sine, x * sine + y * cosine];
        let corners = [[0.0, 0.0], [10.0, 0.0], [10.0, 10.0], [0.0, 10.0]];
        let plan = ddn::Shape::from(ddn::Polygon::new(corners.map(at)))
            .with_line([[3.1, 3.3], [5.2, 4.7]].map(at));
        let view = domain(&plan).visibility_polygon(at([1.0, 1.9])).unwrap().to_polygon();
        let ring = view.outline();
        let ends = |index: usize| (ring[index], ring[(index + 1) % ring.len()]);
        for first in 0..ring.len() {
            for second in first + 2..ring.len() - usize::from(first == 0) {
                let ((a, b), (c, d)) = (ends(first), ends(second));
                let is_apart =
                    side(a, b, c) * side(a, b, d) > 0.0 || side(c, d, a) * side(c, d, b) > 0.0;
                let is_in_line = side(a, b, c) == 0.0 && side(a, b, d) == 0.0;
                let is_beyond = is_in_line && b.distance(c).min(a.distance(d)) > 0.0;
                assert!(is_apart || is_beyond, "at {degrees} degrees: {ring:?}");
            }
        }
        assert_close(domain(&view.into()).area(), 100.0, 1e-8);
    }
}
