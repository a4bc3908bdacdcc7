//! The published regimes, against the figures of an independent simulation.

#[path = "../../experiments/common/mills.rs"]
mod mills;
#[path = "../../experiments/hallway/signs.rs"]
mod signs;

use ddn::observe::Observables;
use signs::Signs;

use crate::{assert_within, example, mean};

/// Every tenth frame from a step on.
fn frames(name: &str, overrides: &[&str], from: u64) -> Vec<Observables> {
    let (mut simulation, mut frames) = (example(name, overrides), Vec::new());
    while !simulation.is_finished() {
        simulation.step();
        if simulation.steps() >= from && simulation.steps().is_multiple_of(10) {
            frames.push(simulation.observe());
        }
    }
    frames
}

macro_rules! mean_of {
    ($frames:expr, $field:ident) => {
        mean($frames.iter().map(|frame| frame.$field.unwrap()))
    };
}

#[test]
fn the_plane_has_a_disc_a_pinwheel_and_a_ring() {
    for (name, momentum, radius, hole) in [
        ("disc", [0.0, 0.05], [2.9, 3.2], [0.0, 0.5]),
        ("pinwheel", [0.93, 0.97], [3.6, 4.0], [0.0, 0.5]),
        ("ring", [0.97, 1.0], [5.5, 6.3], [1.3, 6.0]),
    ] {
        let frames = frames(&format!("plane/{name}"), &[], 1500);
        assert_within(mean_of!(frames, angular_momentum), momentum[0], momentum[1]);
        assert_within(mean_of!(frames, median_radius), radius[0], radius[1]);
        assert_within(mean_of!(frames, inner_radius), hole[0], hole[1]);
    }
}

#[test]
fn a_strongly_aligned_cluster_orbits_from_afar() {
    let frames = frames("plane/orbit", &[], 1500);
    assert_within(mean_of!(frames, polarization), 0.7, 1.0);
    assert!(mean(frames.iter().map(|frame| frame.center.unwrap().length())) > 15.0);
}

#[test]
fn the_ring_of_model_one_breathes() {
    let frames = frames("plane/breathing", &["steps=4000"], 1000);
    let radii: Vec<f64> = frames.iter().map(|frame| frame.median_radius.unwrap()).collect();
    assert_within(radii.iter().copied().fold(f64::MAX, f64::min), 2.0, 4.0);
    assert_within(radii.iter().copied().fold(0.0, f64::max), 11.0, 15.0);
    let mut is_wide = false;
    let collapses: Vec<usize> = (0..radii.len())
        .filter(|&frame| {
            is_wide |= radii[frame] > 10.0;
            radii[frame] < 5.0 && std::mem::take(&mut is_wide)
        })
        .collect();
    assert_within(
        mean(collapses.windows(2).map(|pair| 10.0 * (pair[1] - pair[0]) as f64)),
        900.0,
        1150.0,
    );
}

#[test]
fn the_torus_has_its_six_regimes() {
    for (name, polarization, energy) in [
        ("gaseous", 0.14, 2.00),
        ("clustering", 0.72, 2.50),
        ("flow", 0.98, 1.62),
        ("jamiton", 0.50, 1.35),
        ("solid", 0.05, 1.02),
        ("drift", 0.84, 1.03),
    ] {
        let frames = ["seed=1", "seed=2"]
            .map(|seed| frames(&format!("torus/{name}"), &[seed], 500))
            .concat();
        assert_within(
            mean_of!(frames, weighted_polarization),
            polarization - 0.06,
            polarization + 0.06,
        );
        assert_within(mean_of!(frames, energy), 0.94 * energy, 1.06 * energy);
    }
}

#[test]
fn one_target_on_the_torus_makes_a_mill() {
    for name in ["pinwheel", "ring", "breathing-ring"] {
        assert_within(
            mean_of!(frames(&format!("torus/{name}"), &[], 500), angular_momentum),
            0.93,
            0.98,
        );
    }
}

#[test]
fn the_prepared_starts_turn_two_mills_against_their_habit() {
    let momentum = |name| mean_of!(frames(name, &[], 500), angular_momentum);
    assert!(momentum("torus/cog") < 0.15 && momentum("torus/anti-cog") > 0.4);
    assert!(momentum("sphere/rolling") > 0.8 && momentum("sphere/anti-rolling") < 0.3);
    assert!(momentum("sphere/one-vortex") < 0.3);
}

/// Whether the middle half of our seeds meets the range of three seeds of the other simulation, whose
/// ends were rounded to `digit`.
#[track_caller]
fn assert_meets(values: &[f64], [least, most]: [f64; 2], digit: f64) {
    let mut values = values.to_vec();
    values.sort_by(f64::total_cmp);
    let [lower, upper] = [values[values.len() / 4], values[values.len() - 1 - values.len() / 4]];
    assert!(lower <= most + digit / 2.0 && upper >= least - digit / 2.0, "{values:?}");
}

#[test]
fn the_hallway_flows_above_its_jam_line() {
    // At 2.1 the authors' code jams in one seed of ten, so in over five of twenty once in a hundred tries.
    for (spacing, [most_jammed, least_flowing, seeds], agents, polarization, energy, interface) in [
        (3.0, [0, 12, 12], [104.0, 105.0], 0.97, [1.68, 1.75], [26.0, 27.0]),
        (2.25, [0, 12, 12], [176.0, 178.0], 0.96, [1.72, 1.74], [32.0, 33.0]),
        (2.1, [5, 8, 20], [198.0, 203.0], 0.96, [1.69, 1.74], [30.0, 33.0]),
    ] {
        let spacing = format!("group.source_spacing={spacing}");
        let run = |seed| frames("hallway/1-queues", &[&spacing, &format!("seed={seed}")], 500);
        let runs = Vec::from_iter((1..=seeds).map(run));
        let orders = Vec::from_iter(runs.iter().map(|frames| mean_of!(frames, group_polarization)));
        assert!(orders.iter().filter(|&&order| order < 0.8).count() <= most_jammed, "{spacing}");
        let flows = |order: f64| order > 0.94;
        assert!(
            orders.iter().filter(|&&order| flows(order)).count() >= least_flowing,
            "{orders:?}"
        );
        let flowing = |values: &[f64]| {
            mean(values.iter().zip(&orders).filter(|&(_, &order)| flows(order)).map(|(&it, _)| it))
        };
        assert_meets(&orders, [polarization; 2], 0.01);
        assert_within(flowing(&orders), polarization - 0.01, polarization + 0.01);
        let figures = runs.iter().map(|frames| {
            let inside = mean(frames.iter().map(|frame| frame.agents as f64));
            [inside, mean_of!(frames, energy), mean_of!(frames, interface) / 12.0]
        });
        for (index, (range, digit)) in
            [(agents, 1.0), (energy, 0.01), (interface, 1.0)].into_iter().enumerate()
        {
            let values = Vec::from_iter(figures.clone().map(|all| all[index]));
            assert_meets(&values, range, digit);
            // Quartiles that lie far apart would meet any range.
            assert_within(flowing(&values), 0.97 * range[0], 1.03 * range[1]);
        }
    }
}

#[test]
fn the_hallway_jams_below_it() {
    for spacing in ["group.source_spacing=1.8", "group.source_spacing=1.5"] {
        let frames = frames("hallway/4-jam", &[spacing, "steps=900"], 500);
        assert!(mean_of!(frames, group_polarization) < 0.5 && mean_of!(frames, energy) > 3.0);
    }
}

#[test]
fn strong_alignment_gives_one_interface_or_two_or_mills() {
    let signs = |name| Signs::of(&mut example(&format!("hallway/{name}"), &[]));
    assert_eq!(signs("1-queues").regimes(), [false, false, false]);
    assert_eq!(signs("5-two-phase").regimes(), [true, false, false]);
    // A split stream may have a mill too.
    assert_eq!(signs("6-split").regimes()[..2], [false, true]);
    let vortices = signs("7-vortices");
    assert!(vortices.regimes() == [false, false, true] && vortices.collapses() >= 3);
}

#[test]
fn three_mills_collapse_only_if_they_touch() {
    let collapses = |name| {
        let frames = frames(name, &["steps=3000"], 0);
        mills::collapses(frames.iter().map(|frame| frame.angular_momentum.unwrap()))
    };
    assert_eq!(collapses("torus/three-mills"), 0);
    assert!(collapses("torus/jamming-mills") >= 2);
}
