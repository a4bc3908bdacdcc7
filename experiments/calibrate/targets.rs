//! What was measured on real crowds, beside what the model gives.

use std::fmt::Write;
use std::ops::Range;

use ddn::io::Error;
use ddn::sweep::side_by_side;

use crate::scenes::{Recording, Speeds, Trial};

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
/// Wide gaps, each with its flow.
const GAPS: [(f64, f64); 2] = [(3.0, 7.17), (4.4, 10.87)];
const DENSITIES: [f64; 6] = [0.5, 1.0, 1.5, 2.0, 3.0, 4.0];
/// The lengths of a doorway, and of Seyfried's passage.
const DOOR: f64 = 0.4;
const PASSAGE: f64 = 2.8;

#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    DoorFlow(Speeds),
    DoorFlowAtHalfStep,
    PassageFlow(Speeds),
    GapFlow(Speeds),
    ExitFlow,
    ExitOverDoor,
    Speed,
    PeakDensity,
    TwoWayDelay,
    CornerDelay,
    SecondExitDelay,
    Detour,
    TimeToClear,
    NearestDistance,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Effort {
    Report,
    /// Each bottleneck with one of the two kinds of speeds, and a shorter jam.
    Search,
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
    fn name(self) -> &'static str {
        match self {
            Self::DoorFlow(Speeds::Alike) => "door flow",
            Self::DoorFlow(Speeds::Varied) => "door flow at varied speeds",
            Self::DoorFlowAtHalfStep => "door flow at half the step",
            Self::PassageFlow(Speeds::Alike) => "passage flow",
            Self::PassageFlow(Speeds::Varied) => "passage flow at varied speeds",
            Self::GapFlow(Speeds::Alike) => "gap flow",
            Self::GapFlow(Speeds::Varied) => "gap flow at varied speeds",
            Self::ExitFlow => "exit flow",
            Self::ExitOverDoor => "exit over door",
            Self::Speed => "speed",
            Self::PeakDensity => "peak density",
            Self::TwoWayDelay => "two-way delay",
            Self::CornerDelay => "corner delay",
            Self::SecondExitDelay => "second exit delay",
            Self::Detour => "detour",
            Self::TimeToClear => "time to clear",
            Self::NearestDistance => "nearest distance",
        }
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

fn targets(recording: Option<&Recording>) -> Vec<Row> {
    let row =
        |quantity, at, target, tolerance| Row { quantity, at, target, tolerance, simulated: 0.0 };
    let between = |quantity, at, least: f64, most: f64| {
        row(quantity, at, least.midpoint(most), (most - least) / 2.0)
    };
    let flows = FLOWS.map(|(width, flows)| (width, flows.iter().sum::<f64>() / flows.len() as f64));
    let both = [Speeds::Alike, Speeds::Varied];
    let bottlenecks = [
        both.map(Quantity::DoorFlow),
        both.map(Quantity::PassageFlow),
        [Quantity::ExitFlow, Quantity::DoorFlowAtHalfStep],
    ];
    let mut rows = Vec::new();
    for &quantity in bottlenecks.as_flattened() {
        rows.extend(flows.map(|(width, flow)| row(quantity, width, flow, 0.15 * flow)));
    }
    for quantity in both.map(Quantity::GapFlow) {
        rows.extend(GAPS.map(|(width, flow)| row(quantity, width, flow, 0.2 * flow)));
    }
    rows.extend([0.6, 1.0, 2.0].map(|width| row(Quantity::ExitOverDoor, width, 1.0, 0.1)));
    // The recorded crowds are faster than Weidmann's curve.
    rows.extend(
        DENSITIES.map(|at| between(Quantity::Speed, at, weidmann(at) - 0.1, weidmann(at) + 0.35)),
    );
    // From the densest HERMES runs to just under a crowd that pushes.
    rows.push(between(Quantity::PeakDensity, 1.2, 4.5, 8.0));
    // These four are no measurements. They hold the fit to crowds that behave sensibly.
    rows.push(between(Quantity::TwoWayDelay, 0.8, 0.8, 2.0));
    rows.push(between(Quantity::CornerDelay, 10.0, 0.8, 1.0));
    rows.push(between(Quantity::SecondExitDelay, 0.7, 0.7, 1.3));
    rows.push(between(Quantity::Detour, 1.0, 1.0, 1.6));
    if let Some(Recording { measured, .. }) = recording {
        rows.push(row(Quantity::TimeToClear, 0.5, measured.time, 0.15 * measured.time));
        rows.extend(
            [0.01, 0.5]
                .map(|share| row(Quantity::NearestDistance, share, measured.quantile(share), 0.05)),
        );
    }
    rows
}

/// Whether a search looks at a row.
fn is_searched(row: &Row) -> bool {
    match row.quantity {
        Quantity::DoorFlow(speeds) | Quantity::PassageFlow(speeds) | Quantity::GapFlow(speeds) => {
            // Narrow ones pass most at like speeds, and wide ones least at varied speeds.
            (row.at <= 1.0) == (speeds == Speeds::Alike)
        }
        Quantity::ExitFlow => row.at == 0.5 || row.at == 2.5,
        // That crowd pushed, and was denser than the limit on the peak density.
        Quantity::NearestDistance | Quantity::DoorFlowAtHalfStep => false,
        _ => true,
    }
}

/// Each target beside the mean over `seeds`; for the peak density, beside the most.
pub fn compare(
    settings: &[String],
    seeds: Range<u64>,
    recording: Option<&Recording>,
    effort: Effort,
) -> Result<Vec<Row>, Error> {
    let wanted =
        targets(recording).into_iter().filter(|row| effort == Effort::Report || is_searched(row));
    let mut rows = side_by_side(&Vec::from_iter(wanted), |&row| {
        let values =
            seeds.clone().map(|seed| simulate(Trial { settings, seed }, row, recording, effort));
        let values = values.collect::<Result<Vec<f64>, Error>>()?;
        let simulated = match row.quantity {
            Quantity::PeakDensity => values.iter().copied().fold(0.0, f64::max),
            _ => values.iter().sum::<f64>() / values.len() as f64,
        };
        Ok(Row { simulated, ..row })
    })?;
    // Half the step is to give what the whole step gives.
    let whole = rows.iter().filter(|row| row.quantity == Quantity::DoorFlow(Speeds::Alike));
    let whole = Vec::from_iter(whole.map(|row| row.simulated));
    for (row, flow) in
        rows.iter_mut().filter(|row| row.quantity == Quantity::DoorFlowAtHalfStep).zip(whole)
    {
        (row.target, row.tolerance) = (flow, 0.05 * flow);
    }
    Ok(rows)
}

fn simulate(
    trial: Trial<'_>,
    row: Row,
    recording: Option<&Recording>,
    effort: Effort,
) -> Result<f64, Error> {
    let replay = || recording.map(|recording| trial.replay(recording)).transpose();
    match row.quantity {
        Quantity::DoorFlow(speeds) => trial.bottleneck_flow(row.at, DOOR, speeds),
        Quantity::DoorFlowAtHalfStep => {
            let dt = trial.start("domain = 'plane'\ngroup.count = 0")?.scenario().model.dt;
            let settings = [trial.settings, &[format!("model.dt={}", dt / 2.0)]].concat();
            Trial { settings: &settings, ..trial }.bottleneck_flow(row.at, DOOR, Speeds::Alike)
        }
        Quantity::PassageFlow(speeds) => trial.bottleneck_flow(row.at, PASSAGE, speeds),
        Quantity::GapFlow(speeds) => trial.gap_flow(row.at, speeds),
        Quantity::ExitFlow => trial.bottleneck_flow(row.at, 0.0, Speeds::Alike),
        Quantity::ExitOverDoor => {
            let [exit, door] =
                [0.0, DOOR].map(|length| trial.bottleneck_flow(row.at, length, Speeds::Alike));
            Ok(exit? / door?)
        }
        Quantity::Speed => trial.corridor_speed(row.at),
        Quantity::PeakDensity if effort == Effort::Search => trial.peak_density(300, 40.0),
        Quantity::PeakDensity => trial.peak_density(1000, 1000.0),
        Quantity::TwoWayDelay => trial.two_way_delay(row.at),
        Quantity::CornerDelay => trial.corner_delay(),
        Quantity::SecondExitDelay => trial.second_exit_delay(row.at),
        Quantity::Detour => trial.detour(),
        Quantity::TimeToClear => Ok(replay()?.map_or(f64::NAN, |clearing| clearing.time)),
        Quantity::NearestDistance => {
            Ok(replay()?.map_or(f64::NAN, |clearing| clearing.quantile(row.at)))
        }
    }
}

pub fn table(rows: &[Row]) -> String {
    let mut table = String::from("quantity,at,target,tolerance,simulated,met\n");
    for row @ Row { quantity, at, target, tolerance, simulated } in rows {
        let met = row.miss().abs() <= 1.0;
        let _ = writeln!(
            table,
            "{},{at},{target:.3},{tolerance:.3},{simulated:.3},{met}",
            quantity.name()
        );
    }
    table
}
