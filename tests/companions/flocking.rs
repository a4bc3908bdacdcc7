use ddn::companions::flocking::{Pairs, Vector, binder_cumulant, encounter};
use rand::{RngExt, SeedableRng};

use crate::{at_end, example};

#[test]
fn encounters_agree_with_an_independent_integration() {
    let change = |distance, degrees: f64| encounter(distance, degrees.to_radians()).unwrap();
    for (distance, angle, expected) in
        [(0.5, 90.0, 0.0455), (1.0, 120.0, 0.0411), (5.0, 40.0, -0.0006)]
    {
        assert!((change(distance, angle) - expected).abs() < 2e-4, "{}", change(distance, angle));
    }
    assert!(
        [0.5, 1.0, 5.0]
            .into_iter()
            .all(|distance| change(distance, 30.0) < 0.0 && change(distance, 50.0) > 0.0)
    );
    assert!(
        [(0.0, 0.0), (0.0, 180.0), (1000.0, 0.0)]
            .into_iter()
            .all(|(distance, angle)| change(distance, angle).is_finite())
    );
}

#[test]
fn the_lists_give_the_forces_of_all_pairs() {
    let mut random = rand_pcg::Pcg64Mcg::seed_from_u64(1);
    for (count, side, cutoff) in
        [(200, 50.0, 10.0), (300, 20.0, 10.0), (500, 30.0, 2.0), (2, 5.0, 2.5)]
    {
        let mut positions = Vec::from_iter(
            (0..count).map(|_| Vector::from_fn(|_, _| random.random_range(0.0..side))),
        );
        let mut pairs = Pairs::new(side, cutoff);
        for _ in 0..60 {
            let [mut listed, mut all] = [(); 2].map(|()| vec![Vector::zeros(); count]);
            pairs.add_forces(&positions, &mut listed);
            pairs.add_forces_of_all_pairs(&positions, &mut all);
            assert_eq!(listed, all);
            positions.iter_mut().for_each(|at| {
                *at = at.map(|along| {
                    (along + cutoff * random.random_range(-0.01..0.02)).rem_euclid(side)
                })
            });
        }
    }
}

#[test]
fn the_error_falls_with_the_square_of_the_step() {
    // Short enough that no pair meets the cut-off, where the force jumps.
    for delay in ["model.delay=0", "model.delay=0.04"] {
        let end = |dt: f64| {
            at_end(
                "flocking/small",
                &[
                    "start.count=3",
                    "model.side=3",
                    "model.cutoff=1.5",
                    "model.speed=0.3",
                    "duration=0.2",
                    "seed=4",
                    delay,
                    &format!("model.dt={dt}"),
                ],
            )
            .rows()
            .concat()
        };
        let exact = end(0.0001);
        let errors = [0.02, 0.01, 0.005]
            .map(|dt| end(dt).iter().zip(&exact).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max));
        assert!(
            errors.windows(2).all(|pair| (3.6..4.4).contains(&(pair[0] / pair[1]))),
            "{errors:?}"
        );
    }
}

#[test]
fn noise_changes_a_velocity_by_its_amplitude_times_the_root_of_the_step() {
    let lone =
        ["start.count=1", "model.noise=3", "model.relaxation=1e9", "model.dt=0.04", "steps=1"];
    let [before, after] = [example("flocking/small", &lone), at_end("flocking/small", &lone)]
        .map(|flock| Vector::from_row_slice(&flock.rows()[0][4..]));
    assert!(((after - before).norm() - 0.6).abs() < 1e-9);
}

#[test]
fn a_flock_orders_itself_unless_the_noise_is_strong() {
    assert!(
        (example("flocking/small", &["start.state=ordered"]).observable("efficiency") - 1.0).abs()
            < 1e-12
    );
    assert!(example("flocking/small", &[]).observable("efficiency") < 0.4);
    assert!(at_end("flocking/small", &[]).observable("efficiency") > 0.9);
    assert!(
        at_end("flocking/small", &["model.noise=0.5", "duration=200"]).observable("efficiency")
            < 0.4
    );
}

#[test]
fn the_binder_cumulant_tells_one_mode_from_two() {
    assert!((binder_cumulant(&[0.7; 5]) - 2.0 / 3.0).abs() < 1e-12);
    assert!((binder_cumulant(&[0.0, 0.0, 0.0, 1.0]) + 1.0 / 3.0).abs() < 1e-12);
}
