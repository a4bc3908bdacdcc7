//! The three sizes at which the experiment is run.

pub struct Plan {
    pub scenario: &'static str,
    /// Numbers of agents with the sides that keep the density. The first is the scenario's.
    pub sizes: &'static [(u32, f64)],
    /// Figures 4 and 5.
    pub ordering: Runs,
    /// Figures 6 and 7: from the disordered state, and from the ordered one.
    pub noise: [Trial; 2],
    pub delay: [Trial; 2],
}

/// The same runs for each of some values.
pub struct Trial {
    pub values: &'static [f64],
    pub runs: Runs,
}

#[derive(Clone, Copy)]
pub struct Runs {
    pub count: u64,
    pub dt: f64,
    /// The time for which a flock flies before its clock starts.
    pub equilibration: f64,
    pub duration: f64,
    /// Whether a run that has ordered ends there, and counts as staying so.
    pub ends_once_ordered: bool,
}

const fn runs(count: u64, dt: f64, duration: f64) -> Runs {
    Runs { count, dt, equilibration: 0.0, duration, ends_once_ordered: false }
}

const SMALL_NOISES: &[f64] = &[0.0, 0.05, 0.1, 0.15, 0.3];
const SMALL_DELAYS: &[f64] = &[0.0, 0.02, 0.06, 0.2];
const SMALL_RUNS: Runs = runs(5, 0.02, 1000.0);
pub const SMALL: Plan = Plan {
    scenario: include_str!("../../examples/flocking/small.toml"),
    sizes: &[(50, 8.0), (25, 6.35), (100, 10.079)],
    ordering: Runs { count: 20, ..SMALL_RUNS },
    noise: [
        Trial { values: SMALL_NOISES, runs: SMALL_RUNS },
        Trial { values: SMALL_NOISES, runs: Runs { equilibration: 100.0, ..SMALL_RUNS } },
    ],
    delay: [
        Trial { values: SMALL_DELAYS, runs: SMALL_RUNS },
        Trial { values: SMALL_DELAYS, runs: SMALL_RUNS },
    ],
};

const NOISES: &[f64] = &[0.0, 0.01, 0.05, 0.1, 50.0];
const DELAYS: &[f64] = &[0.0, 0.001, 0.002, 0.01, 0.02, 0.05];
const RUNS: Runs = runs(30, 0.001, 1e6);
pub const PUBLISHED: Plan = Plan {
    scenario: include_str!("../../examples/flocking/published.toml"),
    sizes: &[(200, 50.0), (100, 39.685), (400, 62.996)],
    ordering: Runs { count: 500, ..RUNS },
    noise: [
        Trial { values: NOISES, runs: RUNS },
        Trial { values: NOISES, runs: Runs { equilibration: 1e5, ..RUNS } },
    ],
    delay: [Trial { values: DELAYS, runs: RUNS }, Trial { values: DELAYS, runs: RUNS }],
};

/// Agents that pass each other at full speed need a step of 0.01: at 0.05 its errors keep a flock from
/// ordering. In an ordered flock they hardly move against each other, and 0.05 is enough.
const SHORT_RUNS: Runs = Runs { ends_once_ordered: true, ..runs(2, 0.01, 1.2e5) };
pub const SHORT: Plan = Plan {
    scenario: PUBLISHED.scenario,
    sizes: &[(200, 50.0)],
    ordering: Runs { count: 6, duration: 1.5e5, ..SHORT_RUNS },
    noise: [
        Trial { values: &[0.05], runs: Runs { ends_once_ordered: false, ..SHORT_RUNS } },
        Trial { values: &[0.05], runs: Runs { equilibration: 1e5, ..runs(2, 0.05, 1e5) } },
    ],
    delay: [
        Trial { values: &[0.01], runs: SHORT_RUNS },
        Trial { values: &[0.0, 0.01, 0.02, 0.05, 0.4, 0.8], runs: runs(2, 0.01, 1e4) },
    ],
};
