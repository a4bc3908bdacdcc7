//! What is kept of one run.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::crowd::{Scenario, Simulation};
use crate::geometry::{Point, Spot};
use crate::io::{ScenarioFile, significant};
use crate::run::{CONGESTION, Crowding, Tally, summary_of};

/// On a longer floor, the cells of the maps grow beyond a metre.
const MOST_CELLS_A_SIDE: f64 = 300.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Outcome {
    Run(Box<Record>),
    Error(String),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    /// As in a run folder.
    pub(super) summary: Value,
    /// Whether nobody who means to leave is inside or still to come.
    pub(super) is_emptied: bool,
    /// For each of the summary's exits, how many had left by it at each look, and at the end.
    pub(super) counts: Vec<Vec<u64>>,
    pub(super) cells: Vec<(Cell, CellSums)>,
}

/// The level, the column and the row.
pub(super) type Cell = [u32; 3];

/// In how many looks somebody was there, the sum of their mean densities, and in how many looks
/// somebody there was in congestion.
pub(super) type CellSums = (u32, f32, u32);

/// The squares of the maps.
#[derive(Clone, Copy)]
pub(super) struct Lattice {
    origin: Point,
    pub(super) side: f64,
}

impl Lattice {
    pub(super) fn of(scenario: &Scenario) -> Self {
        let bounds = scenario.space.domain().map(|domain| domain.bounds());
        let longer = bounds.map_or(1.0, |bounds| bounds.longer_side());
        let side = (longer / MOST_CELLS_A_SIDE).ceil();
        Self { origin: bounds.map_or(Point::ZERO, |bounds| bounds.min()), side }
    }

    fn cell(self, spot: Spot) -> Cell {
        let offset = (spot.point - self.origin) / self.side;
        [spot.level as u32, offset.x as u32, offset.y as u32]
    }

    pub(super) fn middle(self, [level, column, row]: Cell) -> Spot {
        let offset = Point::new(f64::from(column) + 0.5, f64::from(row) + 0.5);
        (self.origin + offset * self.side).on(level as usize)
    }
}

/// Runs a job. None if it was stopped.
pub fn measure(job: &str, stop: &AtomicBool) -> Option<Outcome> {
    match ScenarioFile::parse(job, "", &[]).and_then(|file| file.start()) {
        Ok(simulation) => record(simulation, stop).map(|record| Outcome::Run(record.into())),
        Err(error) => Some(Outcome::Error(error.message().to_owned())),
    }
}

fn record(mut simulation: Simulation, stop: &AtomicBool) -> Option<Record> {
    let (lattice, mut tally) = (Lattice::of(simulation.scenario()), Tally::new(&simulation));
    let mut crowding = Crowding::new(simulation.scenario());
    let (mut cells, mut looks) = (BTreeMap::<Cell, CellSums>::new(), Vec::new());
    while !stop.load(Relaxed) {
        tally.follow(&simulation);
        if Crowding::is_due(&simulation) || simulation.is_finished() {
            looks.push(tally.counts_by_exit(&simulation));
        }
        if let Some(densities) = crowding.as_mut().and_then(|it| it.follow(&mut simulation)) {
            let cell_of = simulation.agents().iter().map(|agent| lattice.cell(agent.spot()));
            add_look(&mut cells, cell_of.zip(densities).collect());
        }
        if simulation.is_finished() {
            let exits = 0..looks.first().map_or(0, Vec::len);
            let short =
                |(looks, sum, jams): CellSums| (looks, significant(sum.into(), 4) as f32, jams);
            return Some(Record {
                summary: summary_of(&simulation, &tally, crowding.as_ref()),
                is_emptied: simulation.is_emptied(),
                counts: exits.map(|exit| looks.iter().map(|look| look[exit]).collect()).collect(),
                cells: cells.into_iter().map(|(cell, sums)| (cell, short(sums))).collect(),
            });
        }
        simulation.step();
    }
    None
}

fn add_look(cells: &mut BTreeMap<Cell, CellSums>, mut people: Vec<(Cell, f64)>) {
    people.sort_by_key(|&(cell, _)| cell);
    for together in people.chunk_by(|a, b| a.0 == b.0) {
        let densities = || together.iter().map(|&(_, density)| density.min(1e6));
        let (looks, sum, jams) = cells.entry(together[0].0).or_default();
        *looks += 1;
        *sum += (densities().sum::<f64>() / together.len() as f64) as f32;
        *jams += u32::from(densities().any(|density| density > CONGESTION));
    }
}
