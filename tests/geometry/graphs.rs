use ddn::GraphKind::{Ddn, Gabriel, Mutual, Nearest, Relative, Tree, Within};
use ddn::{Graph, GraphKind, NetworkError, Point, PointFault};
use proptest::prelude::*;

use crate::brute_force::{self, Lattice, dot, minus};
use crate::scene::{config, drawings, point, scenes};
use crate::{domain, room};

const KINDS: [GraphKind; 10] = [
    Ddn,
    Mutual,
    Gabriel,
    Relative,
    Nearest(1),
    Nearest(6),
    Within(0.0),
    Within(5.0),
    Within(1e200),
    Tree,
];

fn squared(a: Lattice, b: Lattice) -> i128 {
    dot(minus(a, b), minus(a, b))
}

/// Kruskal's method on pairs that are in ascending order.
fn forest(points: &[Lattice], mut pairs: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    pairs.sort_by_key(|&(p, q)| squared(points[p], points[q]));
    let (mut tree_of, mut edges) = (Vec::from_iter(0..points.len()), Vec::new());
    for (p, q) in pairs {
        let (kept, merged) = (tree_of[p], tree_of[q]);
        if kept != merged {
            tree_of.iter_mut().filter(|tree| **tree == merged).for_each(|tree| *tree = kept);
            edges.extend([(p, q), (q, p)]);
        }
    }
    edges.sort_unstable();
    edges
}

/// Each of the [`KINDS`], by its definition. Points may repeat.
fn by_definition(walls: &[[Lattice; 2]], points: &[Lattice]) -> [Vec<(usize, usize)>; 10] {
    let seen_by = |p: usize| {
        let others = (0..points.len()).filter(|&q| q != p);
        Vec::from_iter(others.filter(|&q| brute_force::sees(walls, points[p], points[q])))
    };
    let seen = Vec::from_iter((0..points.len()).map(seen_by));
    let pairs =
        Vec::from_iter((0..).zip(&seen).flat_map(|(p, it)| it.iter().map(move |&q| (p, q))));
    let ddn = brute_force::edges(walls, points);
    let has_edge = |kind, p: usize, q: usize| {
        let (a, b) = (points[p], points[q]);
        let mut others = seen[p].iter().map(|&r| points[r]).filter(|&c| c != a && c != b);
        let is_ddn = |edge| a == b || ddn.binary_search(&edge).is_ok();
        match kind {
            Ddn => is_ddn((p, q)),
            Mutual => is_ddn((p, q)) && is_ddn((q, p)),
            Gabriel => others.all(|c| dot(minus(a, c), minus(b, c)) > 0),
            Relative => others.all(|c| squared(a, c).max(squared(b, c)) >= squared(a, b)),
            Nearest(k) => {
                let key = |r: usize| (squared(a, points[r]), r);
                seen[p].iter().filter(|&&r| key(r) < key(q)).count() < k
            }
            Within(radius) => squared(a, b) as f64 <= radius * radius,
            _ => p < q,
        }
    };
    KINDS.map(|kind| {
        let edges = pairs.iter().copied().filter(|&(p, q)| has_edge(kind, p, q)).collect();
        if kind == Tree { forest(points, edges) } else { edges }
    })
}

proptest! {
    #![proptest_config(config(1200))]

    #[test]
    fn every_kind_equals_its_definition(scene in scenes(), drawing in drawings(), repeats: bool) {
        let Some(domain) = drawing.domain(&scene) else { return Ok(()) };
        let sites = if repeats { scene.repeating_sites() } else { scene.sites() };
        let build = if repeats { Graph::with_repeats } else { Graph::new };
        for (kind, expected) in KINDS.into_iter().zip(by_definition(&scene.walls(), &sites)) {
            let graph = build(&domain, drawing.spots(&sites), kind).unwrap();
            prop_assert_eq!(Vec::from_iter(graph.edges()), expected, "{:?}", kind);
        }
    }
}

proptest! {
    #![proptest_config(config(25))]

    /// Most of these are far from any wall vertex, and take the short cuts.
    #[test]
    fn so_it_does_on_many_points_in_general_position(scene in scenes(), seed: u64) {
        const SCALE: i128 = 1000;
        let enlarged = |[x, y]: Lattice| [x * SCALE, y * SCALE];
        let domain = domain(&scene.shape(|at| point(enlarged(at))));
        let rounded = |at: Point| [at.x as i128, at.y as i128];
        let sites = domain.random_points(seed).take(250).map(rounded);
        let sites = Vec::from_iter(sites.filter(|&site| domain.contains(point(site))));
        let walls = Vec::from_iter(scene.walls().into_iter().map(|wall| wall.map(enlarged)));
        for (kind, expected) in KINDS.into_iter().zip(by_definition(&walls, &sites)) {
            let graph = Graph::with_repeats(&domain, sites.iter().copied().map(point), kind).unwrap();
            prop_assert!(graph.edges().eq(expected), "{:?}", kind);
        }
    }
}

#[test]
fn the_tree_passes_a_slit_between_points_that_are_no_neighbours() {
    let plan = room(20.0, 10.0).with_line([[10.0, 0.0], [10.0, 4.99]]);
    let domain = domain(&plan.with_line([[10.0, 5.01], [10.0, 10.0]]));
    let points = [[2.0, 5.0], [18.0, 5.0], [5.0, 6.0], [5.0, 4.0], [15.0, 7.0], [15.0, 3.0]];
    let [tree, ddn] = [Tree, Ddn].map(|kind| Graph::new(&domain, points, kind).unwrap());
    assert!(tree.has_edge(0, 1) && !ddn.has_edge(0, 1) && !ddn.has_edge(1, 0));
    assert_eq!(tree.to_petgraph().edge_count(), 10);
}

#[test]
fn bad_points_and_radii_and_vast_graphs_are_refused() {
    let domain = domain(&room(4.0, 4.0));
    let points = [[1.0, 1.0], [1.0, 1.0], [4.0, 1.0]];
    let fault_of = |built: Result<Graph, NetworkError>| match built {
        Err(NetworkError::InvalidPoint { index, fault, .. }) => (index, fault),
        other => panic!("{other:?}"),
    };
    assert_eq!(fault_of(Graph::new(&domain, points, Tree)).0, 1);
    assert_eq!(fault_of(Graph::with_repeats(&domain, points, Tree)), (2, PointFault::OnWall));
    for radius in [-1.0, f64::NAN] {
        let error = Graph::new(&domain, [[1.0, 1.0]], Within(radius));
        assert!(matches!(error, Err(NetworkError::InvalidRadius { .. })));
    }
    let is_too_large = |built| matches!(built, Err(NetworkError::TooManyEdges { .. }));
    for kind in [Within(3.0), Nearest(usize::MAX)] {
        assert!(is_too_large(Graph::new(&domain, domain.random_points(1).take(60_000), kind)));
    }
    assert!(is_too_large(Graph::with_repeats(&domain, vec![[1.0, 1.0]; 20_000], Gabriel)));
}
