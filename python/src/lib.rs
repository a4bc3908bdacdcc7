//! The compiled part of the Python package. It converts arguments and results, and nothing else.

mod calls;
mod fields;
mod geometry;
mod graphs;
mod observe;
mod runs;
mod simulation;
mod source;
mod studies;
mod sweeps;
mod values;
mod walking;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::fields::{interpolate, isovists, off_walls, walls_from};
    #[pymodule_export]
    use crate::geometry::{Domain, Network, voronoi};
    #[pymodule_export]
    use crate::graphs::graph;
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
    #[pymodule_export]
    use crate::walking::Ways;
}
