use super::{Branching, Observables, Person, measure};
use crate::crowd::Simulation;
use crate::domain::Place;
use crate::geometry::Point;
use crate::space::Tessellation;

/// What it takes to observe one frame of a simulation after that has moved on.
pub(crate) struct Snapshot {
    tessellation: Tessellation,
    viewpoints: Vec<Option<Place>>,
    center: Option<Point>,
    lanes: Option<Branching>,
}

impl Snapshot {
    /// The simulation must be tessellated.
    pub(crate) fn of(simulation: &Simulation) -> Self {
        simulation.tessellation().find_stars();
        Self {
            tessellation: simulation.tessellation().clone(),
            viewpoints: (0..simulation.agents().len()).map(|it| simulation.viewpoint(it)).collect(),
            center: simulation.scenario().output.center,
            lanes: simulation.scenario().lane_search(),
        }
    }

    /// `people` are the agents as they were.
    pub(crate) fn observe(&self, people: &[Person]) -> Observables {
        let place_of = |index: usize| self.viewpoints[index];
        measure(&self.tessellation, people, place_of, self.center, self.lanes)
    }
}
