//! Geodesic homing, against Dijkstra's algorithm on the visibility graph of the corners.

use ddn::petgraph::algo::dijkstra;
use ddn::petgraph::graph::{NodeIndex, UnGraph};
use ddn::vtp::{Group, Model, Scenario, Simulation};
use ddn::{Domain, Point, Polygon, Shape};

use crate::{assert_all_left, assert_within, run, run_watching};

#[test]
fn a_lone_agent_walks_the_shortest_path() {
    let room = Shape::from(Polygon::rectangle([0.0, 0.0], [30.0, 30.0]));
    let open = Domain::new(&room).unwrap();
    let mut compared = 0;
    for seed in 0..100 {
        // Short walls, one in each of 16 squares, so that no gap is narrow.
        let mut random = open.random_points(seed).map(|point| point / 5.0);
        let squares = (0..16)
            .map(|i| Point::new(0.75 + 7.5 * f64::from(i % 4), 0.75 + 7.5 * f64::from(i / 4)));
        let walls: Vec<_> =
            squares.map(|corner| [(); 2].map(|()| corner + random.next().unwrap())).collect();
        let domain =
            Domain::new(&walls.iter().fold(room.clone(), |shape, &wall| shape.with_line(wall)))
                .unwrap();
        let [from, to] =
            [seed + 100, seed + 200].map(|seed| domain.random_points(seed).next().unwrap());

        let tips = walls.iter().flat_map(|&[a, b]| [a + (a - b) * 1e-9, b + (b - a) * 1e-9]);
        let nodes: Vec<Point> = [from, to].into_iter().chain(tips).collect();
        let pairs = (0..34)
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .filter(|&(a, b)| domain.sees(nodes[a], nodes[b]));
        let graph = UnGraph::<(), f64, usize>::from_edges(
            pairs.map(|(a, b)| (a, b, nodes[a].distance(nodes[b]))),
        );
        let shortest =
            dijkstra(&graph, NodeIndex::new(0), None, |edge| *edge.weight())[&NodeIndex::new(1)];

        let mut model = Model::paper();
        (model.falloff, model.clearance, model.dt) = (0.01, Some(0.02), 0.01);
        model.homing = ddn::vtp::Homing::Geodesic;
        let (mut scenario, mut group) = (Scenario::new(domain, model), Group::at([from]));
        group.exits.push(
            Polygon::rectangle(to - Point::new(0.01, 0.01), to + Point::new(0.01, 0.01)).into(),
        );
        scenario.groups.push(group);
        let mut simulation = Simulation::new(&scenario).unwrap();
        run_watching(&mut simulation, |_| {});
        assert_within(simulation.time() - shortest, -0.03, 0.15);
        compared += usize::from(shortest > from.distance(to) + 0.2);
    }
    assert!(compared > 10);
}

#[test]
fn an_agent_finds_its_way_out_of_a_nook_narrower_than_the_clearance() {
    let scenario = "
        domain = 'POLYGON((0 0,6 0,6 6,3 6,3 8,1 8,1 7.65,2.65 7.65,2.65 6,0 6))'
        [[group]]
        positions = [[1.3, 7.8]]
        exit = 'LINESTRING(6 1,6 2)'";
    assert_all_left(&run(scenario, &["duration=60"]));
}

#[test]
fn an_exit_drawn_a_little_off_a_slanted_wall_works_in_map_coordinates() {
    let scenario = "
        domain = 'POLYGON((500000 5000000,500009 5000000,500006 5000007,500000 5000007))'
        [[group]]
        count = 30
        exit = 'LINESTRING(500008.143 5000002,500007.715 5000003)'";
    assert_all_left(&run(scenario, &["duration=60"]));
}

#[test]
fn the_potential_leads_a_crowd_out_of_rooms_and_round_pillars() {
    let mut simulation = crate::example("school", &["model.homing=potential", "group.count=40"]);
    crate::run_watching(&mut simulation, |_| {});
    crate::assert_all_left(&simulation);
}
