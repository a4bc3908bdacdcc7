//! Routing among radio nodes in a building whose walls block the signal.
//!
//! Linking every pair in line of sight takes thousands of links. The network keeps about five a
//! node, each chosen from what that node alone can see, and its routes are hardly longer.
//!
//!     cargo run --release --example radio

use std::error::Error;

use ddn::petgraph::algo::astar;
use ddn::petgraph::graph::{DiGraph, NodeIndex};
use ddn::{Domain, Network, Point, Polygon, Shape, VisibilityMatrix};

fn main() -> Result<(), Box<dyn Error>> {
    // Four halls in a row, with doors at alternate ends.
    let building = Shape::from(Polygon::rectangle([0.0, 0.0], [40.0, 15.0]))
        .with_line([[10.0, 0.0], [10.0, 12.0]])
        .with_line([[20.0, 3.0], [20.0, 15.0]])
        .with_line([[30.0, 0.0], [30.0, 12.0]]);
    let domain = Domain::new(&building)?;

    let (gateway, sensor) = (Point::new(1.0, 1.0), Point::new(39.0, 1.0));
    let nodes: Vec<Point> =
        [gateway, sensor].into_iter().chain(domain.random_points(4).take(150)).collect();

    let sparse = Network::new(&domain, nodes.clone())?.to_petgraph();
    let sight = VisibilityMatrix::new(&domain, nodes.clone())?;
    let mut full = sparse.clone();
    full.clear_edges();
    for (from, node) in nodes.iter().enumerate() {
        for to in sight.visible_from(from).filter(|&to| to != from) {
            full.add_edge(NodeIndex::new(from), NodeIndex::new(to), node.distance(nodes[to]));
        }
    }
    report("every line of sight", &full)?;
    report("directed Delaunay network", &sparse)
}

/// The shortest route from the sensor, node 1, to the gateway, node 0.
fn report(name: &str, graph: &DiGraph<Point, f64>) -> Result<(), Box<dyn Error>> {
    let gateway = NodeIndex::new(0);
    let still_to_go = |node| Point::distance(graph[node], graph[gateway]);
    let (length, route) =
        astar(graph, NodeIndex::new(1), |node| node == gateway, |link| *link.weight(), still_to_go)
            .ok_or("the sensor cannot reach the gateway")?;
    println!("{name}: {} links; {length:.1} m in {} hops", graph.edge_count(), route.len() - 1);
    Ok(())
}
