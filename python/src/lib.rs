//! The compiled part of the Python package. It converts arguments and results, and nothing else.

mod calls;
mod geometry;
mod observe;
mod runs;
mod simulation;
mod source;
mod studies;
mod sweeps;
mod values;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::geometry::{Domain, Network, voronoi};
    #[pymodule_export]
    use crate::observe::{observe, observe_trajectory};
    #[pymodule_export]
    use crate::runs::{encounter, recording, resume, run};
    #[pymodule_export]
    use crate::simulation::Simulation;
    #[pymodule_export]
    use crate::studies::{Study, measure_for_study};
    #[pymodule_export]
    use crate::sweeps::{Sweep, measure};
    #[pymodule_export]
    use crate::values::to_toml;
}
