//! The plane, the torus and the sphere.

use std::f64::consts::PI;

use ddn::observe::{Observer, Person};
use ddn::vtp::Space;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{assert_within, positions, run, start};

fn total_area(space: &Space, points: impl Iterator<Item = [f64; 2]>) -> f64 {
    let cells = Observer::new(space.clone()).surroundings(&Vec::from_iter(points.map(Person::at)));
    cells.unwrap().iter().map(|cell| cell.area).sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    /// A coarse lattice gives ties, rows and great circles; a small spread, one tight cluster.
    #[test]
    fn cells_add_up_to_the_whole_space(
        nodes in prop::collection::btree_set((0..12, 0..11), 1..40),
        kept in prop::sample::select(vec![1, 2, 3, 4, 40]),
        spread in prop::sample::select(vec![1.0, 0.93, 0.01]),
    ) {
        let shares = || nodes.iter().take(kept).map(|&(x, y)| [x, y].map(|step| spread * f64::from(step) / 12.0));
        let torus = total_area(&Space::Torus(3.0), shares().map(|[x, y]| [3.0 * x, 3.0 * y]));
        prop_assert!((torus - 9.0).abs() < 1e-9, "{torus}");
        let sphere = total_area(&Space::Sphere(2.0), shares().map(|[x, y]| [360.0 * x - 180.0, 180.0 * y - 75.0]));
        prop_assert!((sphere - 16.0 * PI).abs() < 1e-6, "{sphere}");
    }
}

#[test]
fn tiny_populations_move_in_every_space_under_both_models() {
    for domain in ["'plane'", "{ torus = 4 }", "{ sphere = 1 }"] {
        for (count, rule) in (0..5).flat_map(|count| [(count, "area"), (count, "distance")]) {
            let scenario = format!(
                "domain = {domain}\nsteps = 50\nmodel = {{ preset = 'paper', alignment = 1, dt = 0.2, speed_rule = '{rule}' }}
                group = {{ count = {count}, target = 'POINT(1 1)' }}"
            );
            let (before, mut after) = (positions(&start(&scenario, &[])), run(&scenario, &[]));
            assert_eq!(after.observe().agents, count);
            assert!(before.iter().zip(positions(&after)).all(|(before, after)| *before != after));
        }
    }
}

#[test]
fn the_way_on_the_torus_leads_over_its_seam() {
    let scenario = "domain = { torus = 100 }\nsteps = 3\nmodel.preset = 'paper'
        group = { positions = [[1.5, 50]], target = 'POINT(90 50)' }";
    assert!(positions(&run(scenario, &[]))[0].distance([98.5, 50.0].into()) < 1e-9);
}

#[test]
fn the_way_on_the_sphere_is_a_great_circle() {
    // From 60° north to its mirror image, the shortest way is over the pole.
    let scenario =
        "domain = { sphere = 1 }\nsteps = 2\nmodel = { preset = 'paper', falloff = 0.01, dt = 0.4 }
        group = { positions = [[10, 60]], target = 'POINT(-170 60)' }";
    let end = positions(&run(scenario, &[]))[0];
    assert_within(end.x + 170.0, -1e-6, 1e-6);
    assert_within(end.y - (120.0 - 0.8_f64.to_degrees()), -1e-9, 1e-9);
}

#[test]
fn a_small_crowd_on_a_vast_torus_or_sphere_moves_as_in_the_plane() {
    let step = |domain: &str, scale: f64| {
        let ring = (0..12).map(|index| (0.7 * f64::from(index)).sin_cos()).zip(1..);
        let starts = ring.map(|((y, x), turn)| {
            [
                0.3 * x * f64::from(turn).sqrt() * scale + 5.0,
                0.3 * y * f64::from(turn).sqrt() * scale,
                x + y,
            ]
        });
        let scenario = format!(
            "domain = {domain}\nsteps = 1\nmodel = {{ preset = 'paper', alignment = 2 }}\ngroup = {{ positions = {:?} }}",
            Vec::from_iter(starts)
        );
        Vec::from_iter(run(&scenario, &[]).agents().iter().map(|agent| agent.velocity()))
    };
    let flat = step("'plane'", 1.0);
    for other in [step("{ torus = 1000 }", 1.0), step("{ sphere = 100000 }", 1e-5_f64.to_degrees())]
    {
        // The outer agents have further neighbours round the back, so only the inner ones compare.
        flat.iter()
            .zip(other)
            .take(3)
            .for_each(|(flat, other)| assert_within(flat.distance(other), 0.0, 1e-4));
    }
}
