use super::{ObservablesTable, Thinned};
use crate::crowd::Simulation;
use crate::observe::Frame;
use crate::render::{Film, Outflow, Series, Stage};

/// The frames of a simulation that has no folder.
pub struct Memory {
    /// For each row of the trajectory, the id and the frame.
    pub keys: Vec<[u64; 2]>,
    pub positions: Vec<[f64; 2]>,
    /// Empty if there are no levels.
    pub levels: Vec<u32>,
    latest: Frame,
    film: Film,
    outflow: Outflow,
    rows: Thinned<(f64, Vec<f64>)>,
    table: ObservablesTable,
}

impl Memory {
    pub fn new(simulation: &Simulation) -> Self {
        let table = ObservablesTable::for_scenario(simulation.scenario());
        Self {
            keys: Vec::new(),
            positions: Vec::new(),
            levels: Vec::new(),
            latest: Frame::default(),
            film: Film::default(),
            outflow: Outflow::new(simulation.scenario()),
            rows: Thinned::new(),
            table,
        }
    }

    /// Notes the last step, and keeps the present frame if one is due.
    pub fn follow(&mut self, simulation: &mut Simulation) {
        self.outflow.follow(simulation);
        let every = simulation.scenario().output.every;
        if every == 0 || !simulation.steps().is_multiple_of(every) {
            return;
        }
        simulation.tessellate();
        let frame = &mut self.latest;
        frame.capture(simulation);
        self.keys.extend(frame.ids.iter().map(|&id| [id, frame.number]));
        self.positions.extend(frame.people.iter().map(|person| <[f64; 2]>::from(person.position)));
        if simulation.scenario().has_levels() {
            self.levels.extend(frame.people.iter().map(|person| person.level as u32));
        }
        self.film.add(frame);
        self.rows.offer(|| {
            (frame.time, self.table.values(&simulation.observe_people(&frame.people)).collect())
        });
    }

    pub fn replay(&mut self, simulation: &Simulation) -> String {
        self.film.end_with(&self.latest);
        let series = Series { names: self.table.names().collect(), frames: self.rows.kept.clone() };
        self.film.replay(&Stage::of(simulation.scenario()), (&series, &self.outflow), &[])
    }
}
