//! The network, its domain and its cells, against brute force and on the hard cases.

mod brute_force;
mod cells;
#[cfg(all(feature = "geo-types", feature = "serde", feature = "plans"))]
mod conversions;
mod fields;
mod graphs;
mod hard_cases;
mod levels;
mod properties;
mod queries;
mod scene;
mod walking;

use ddn::{Domain, Method, Network, Point, Polygon, Shape};

fn room(width: f64, height: f64) -> Shape {
    Polygon::rectangle([0.0, 0.0], [width, height]).into()
}

fn domain(shape: &Shape) -> Domain {
    Domain::new(shape).unwrap()
}

fn points<const N: usize>(coordinates: [[f64; 2]; N]) -> Vec<Point> {
    coordinates.map(Point::from).to_vec()
}

/// The network, after checking that both methods give it and that it is consistent.
fn checked_network(domain: &Domain, points: &[Point]) -> Network {
    let [local, reference] = [Method::Local, Method::Coterie]
        .map(|method| Network::with_method(domain, points.iter().copied(), method).unwrap());
    for source in 0..points.len() {
        let neighbors: Vec<_> = local.out_neighbors(source).collect();
        assert_eq!(neighbors, Vec::from_iter(reference.out_neighbors(source)), "from {source}");
        for target in neighbors {
            assert!(local.has_edge(source, target));
            assert!(local.in_neighbors(target).any(|other| other == source));
        }
    }
    let incoming: usize = (0..points.len()).map(|target| local.in_neighbors(target).len()).sum();
    assert_eq!(incoming, local.edge_count());
    local
}

fn edges(domain: &Domain, points: &[Point]) -> Vec<(usize, usize)> {
    checked_network(domain, points).edges().collect()
}

#[track_caller]
fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    let error = (actual - expected).abs();
    assert!(error <= tolerance * expected.abs().max(1.0), "{actual} is not {expected}");
}
