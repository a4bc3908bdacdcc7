//! What was measured on real crowds, beside what the model gives.

use ddn::io::Error;
use ddn::sweep::side_by_side;

use crate::scenes::{Recording, Trial};

/// Widths, each with the flows that Kretz, Seyfried or Liddle found there.
const FLOWS: [(f64, &[f64]); 8] = [
    (0.5, &[1.02]),
    (0.6, &[1.12]),
    (0.8, &[1.43, 1.29]),
    (1.0, &[1.85, 1.90, 2.02]),
    (1.2, &[2.15, 2.37, 2.53]),
    (1.6, &[3.11]),
    (2.0, &[3.91]),
    (2.5, &[5.55]),
];
const DENSITIES: [f64; 6] = [0.5, 1.0, 1.5, 2.0, 3.0, 4.0];
/// The lengths of a doorway, and of Seyfried's passage.
const DOOR: f64 = 0.4;
const PASSAGE: f64 = 2.8;

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    DoorFlow,
    DoorFlowAtHalfStep,
    PassageFlow,
    ExitFlow,
    Speed,
    TimeToClear,
    NearestDistance,
}

#[derive(Clone, Copy)]
pub struct Row {
    pub quantity: Quantity,
    /// The width, the density or the quantile.
    pub at: f64,
    pub target: f64,
    pub tolerance: f64,
    pub simulated: f64,
}

impl Quantity {
    pub fn name(self) -> &'static str {
        [
            "door flow",
            "door flow at half the step",
            "passage flow",
            "exit flow",
            "speed",
            "time to clear",
            "nearest distance",
        ][self as usize]
    }
}

impl Row {
    /// In tolerances.
    pub fn miss(&self) -> f64 {
        (self.simulated - self.target) / self.tolerance
    }
}

pub fn weidmann(density: f64) -> f64 {
    1.34 * (1.0 - libm::exp(-1.913 * (1.0 / density - 1.0 / 5.4)))
}

/// Each of the `wanted` quantities, as the mean over `seeds`.
pub fn compare(
    settings: &[String],
    seeds: std::ops::Range<u64>,
    recording: Option<&Recording>,
    wanted: impl Fn(Quantity) -> bool,
) -> Result<Vec<Row>, Error> {
    let row =
        |quantity, at, target, tolerance| Row { quantity, at, target, tolerance, simulated: 0.0 };
    let mut rows = Vec::new();
    for quantity in [
        Quantity::DoorFlow,
        Quantity::DoorFlowAtHalfStep,
        Quantity::PassageFlow,
        Quantity::ExitFlow,
    ] {
        let means =
            FLOWS.map(|(width, flows)| (width, flows.iter().sum::<f64>() / flows.len() as f64));
        rows.extend(means.map(|(width, flow)| row(quantity, width, flow, 0.15 * flow)));
    }
    rows.extend(DENSITIES.map(|density| row(Quantity::Speed, density, weidmann(density), 0.15)));
    if let Some(Recording { measured, .. }) = recording {
        rows.push(row(Quantity::TimeToClear, 0.5, measured.time, 0.15 * measured.time));
        rows.extend(
            [0.01, 0.5]
                .map(|share| row(Quantity::NearestDistance, share, measured.quantile(share), 0.05)),
        );
    }
    rows.retain(|row| wanted(row.quantity));
    let half_step =
        [settings, &[format!("model.dt={}", ddn::vtp::Model::pedestrian().dt / 2.0)]].concat();
    let mut rows = side_by_side(&rows, |&row| {
        let values = seeds.clone().map(|seed| {
            let trial = Trial { settings, seed };
            match (row.quantity, recording) {
                (Quantity::DoorFlow, _) => trial.bottleneck_flow(row.at, DOOR),
                (Quantity::DoorFlowAtHalfStep, _) => {
                    Trial { settings: &half_step, seed }.bottleneck_flow(row.at, DOOR)
                }
                (Quantity::PassageFlow, _) => trial.bottleneck_flow(row.at, PASSAGE),
                (Quantity::ExitFlow, _) => trial.bottleneck_flow(row.at, 0.0),
                (Quantity::TimeToClear, Some(recording)) => Ok(trial.replay(recording)?.time),
                (Quantity::NearestDistance, Some(recording)) => {
                    Ok(trial.replay(recording)?.quantile(row.at))
                }
                _ => trial.corridor_speed(row.at),
            }
        });
        Ok(Row {
            simulated: values.sum::<Result<f64, Error>>()? / (seeds.end - seeds.start) as f64,
            ..row
        })
    })?;
    // Half the step is to give what the whole step gives.
    let whole: Vec<f64> = rows
        .iter()
        .filter(|row| row.quantity == Quantity::DoorFlow)
        .map(|row| row.simulated)
        .collect();
    for (row, flow) in
        rows.iter_mut().filter(|row| row.quantity == Quantity::DoorFlowAtHalfStep).zip(whole)
    {
        (row.target, row.tolerance) = (flow, 0.05 * flow);
    }
    Ok(rows)
}
