//! Real plans and independently computed results, from the folder that `DDN_DATA` names.

use std::path::PathBuf;

use ddn::io::{ReadOptions, parse_shape, read_domain, read_points};
use ddn::vtp::{Group, Model, Scenario, Simulation};
use ddn::{Domain, Method, Network, VisibilityMatrix};

fn data(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("DDN_DATA").expect("DDN_DATA names the data folder")).join(name)
}

fn plan(name: &str) -> Domain {
    read_domain(data(&format!("plans/{name}.wkt")), &ReadOptions::default()).unwrap()
}

fn rows(name: &str) -> Vec<Vec<f64>> {
    let text = std::fs::read_to_string(data(name)).unwrap();
    text.lines()
        .skip(1)
        .map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect()
}

#[test]
#[ignore = "needs DDN_DATA"]
fn both_constructions_give_the_expected_results() {
    for name in ["two-rooms", "campus-building"] {
        let (domain, table) = (plan(name), format!("expected/{name}-points.csv"));
        let points = read_points(data(&table), &ReadOptions::default()).unwrap().points().to_vec();
        let expected = rows(&table);
        assert!(expected.len() >= 100);
        let coteries = VisibilityMatrix::new(&domain, points.clone()).unwrap().coteries();
        assert!(coteries.labels().iter().copied().eq(expected.iter().map(|row| row[3] as usize)));
        for method in [Method::Local, Method::Coterie] {
            let network = Network::with_method(&domain, points.clone(), method).unwrap();
            let edges = rows(&format!("expected/{name}-edges.csv"));
            assert!(network.edges().eq(edges.iter().map(|row| (row[0] as usize, row[1] as usize))));
            for (index, row) in expected.iter().enumerate() {
                assert!(
                    (network.cell(index).area() - row[4]).abs() < 1e-6 * row[4].min(1.0),
                    "{name} {index}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs DDN_DATA"]
fn both_constructions_agree_on_every_plan() {
    for name in ["two-rooms", "offices", "campus-building", "roundabout", "streets"] {
        let domain = plan(name);
        for count in [10, 200, 3000] {
            let [local, reference] = [Method::Local, Method::Coterie].map(|method| {
                Network::with_method(&domain, domain.random_points(5).take(count), method).unwrap()
            });
            assert!(local.edges().eq(reference.edges()), "{name}, {count} points");
        }
    }
}

/// Checks that all leave, and that no move touches a wall.
fn evacuate(name: &str, count: usize, exit: &str, seed: u64) {
    let domain = plan(name);
    let (mut scenario, mut group) =
        (Scenario::new(domain.clone(), Model::pedestrian()), Group::random(count));
    group.exits.push(parse_shape(exit).unwrap().into());
    (scenario.groups, scenario.seed, scenario.end) =
        (vec![group], seed, ddn::vtp::End::Duration(3600.0));
    let mut simulation = Simulation::new(&scenario).unwrap();
    while !simulation.is_finished() {
        let before = simulation.agents().to_vec();
        simulation.step();
        for old in before {
            assert!(
                simulation
                    .agent(old.id())
                    .is_none_or(|new| domain.sees(old.position(), new.position()))
            );
        }
    }
    println!("{name}, seed {seed}: {} left in {:.0} s", simulation.exited(), simulation.time());
    assert_eq!(simulation.exited(), count as u64, "{:?}", simulation.agents());
}

#[test]
#[ignore = "needs DDN_DATA"]
fn a_thousand_agents_leave_the_campus_building() {
    for seed in 1..=5 {
        evacuate("campus-building", 1000, "POLYGON((57 8.6,58.4 8.6,58.4 11,57 11,57 8.6))", seed);
    }
}
