//! The worst spots of a floor, and what is near them.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::outcome::{Cell, Lattice};
use crate::crowd::Scenario;
use crate::geometry::{Shape, Spot};
use crate::io::significant;
use crate::routing::Target;

const MOST_SPOTS: usize = 8;
/// In cells: how far apart two spots are at the least, and how near to a thing one is named after it.
const APART: f64 = 4.0;
const NAMING: f64 = 3.5;
/// A cell that is occupied for less than this time says little.
const LEAST_OCCUPIED: f64 = 3.0;
/// Where Fruin's level of service D begins. Below it, a spot is no trouble.
const LEAST_DENSITY: f64 = 0.72;

/// A square of the maps, in the mean over the runs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Patch {
    /// The time for which somebody was there, and for which somebody there was in congestion.
    pub(super) occupied: f64,
    pub(super) congested: f64,
    /// While somebody was there.
    pub(super) density: f64,
}

pub(super) struct TroubleSpot {
    pub(super) at: Spot,
    pub(super) patch: Patch,
    /// Like `door east`.
    pub(super) near: Option<String>,
}

/// Those longest in congestion first, and then the densest.
pub(super) fn trouble_spots(
    scenario: &Scenario,
    patches: &BTreeMap<Cell, Patch>,
) -> Vec<TroubleSpot> {
    let (lattice, landmarks) = (Lattice::of(scenario), landmarks(scenario));
    let is_trouble =
        |patch: &Patch| patch.occupied >= LEAST_OCCUPIED && patch.density >= LEAST_DENSITY;
    let mut ranked = Vec::from_iter(patches.iter().filter(|(_, patch)| is_trouble(patch)));
    let badness = |patch: &Patch| (patch.congested.floor(), patch.density);
    ranked.sort_by(|a, b| {
        badness(b.1).partial_cmp(&badness(a.1)).unwrap_or(std::cmp::Ordering::Equal)
    });
    let mut spots: Vec<TroubleSpot> = Vec::new();
    for (&cell, &patch) in ranked {
        let at = lattice.middle(cell);
        let is_beside = |it: &TroubleSpot| {
            it.at.level == at.level && it.at.point.distance(at.point) < APART * lattice.side
        };
        if spots.len() < MOST_SPOTS && !spots.iter().any(is_beside) {
            let on_level = landmarks.iter().filter(|(_, shape)| shape.shape().level() == at.level);
            // Whatever has a border is told apart better by what is narrow, such as a door.
            let gaps = on_level.map(|(name, it)| {
                (
                    it.offset_from(at.point).length() + f64::from(it.has_region()) * lattice.side,
                    name,
                )
            });
            let near = gaps
                .filter(|(gap, _)| *gap <= NAMING * lattice.side)
                .min_by(|a, b| a.0.total_cmp(&b.0));
            spots.push(TroubleSpot { at, patch, near: near.map(|(_, name)| name.clone()) });
        }
    }
    spots
}

fn landmarks(scenario: &Scenario) -> Vec<(String, Target)> {
    let mut all: Vec<(String, Shape)> = Vec::new();
    let line = |ends, level| Shape::new().with_line(ends).on(level);
    all.extend(
        scenario.doors.iter().map(|it| (format!("door {}", it.name), line(it.ends, it.level))),
    );
    for (index, group) in scenario.groups.iter().enumerate() {
        let exits = scenario.exit_names(index).zip(&group.exits);
        all.extend(exits.map(|(name, exit)| (format!("exit {name}"), exit.shape.clone())));
    }
    all.extend(
        scenario.queue_lines().into_iter().map(|it| (format!("queue {}", it.name), it.shape)),
    );
    for domain in scenario.space.domain().into_iter() {
        for (index, (stair, flight)) in domain.stairs().iter().zip(domain.flights()).enumerate() {
            let name = format!("stair {}", domain.stair_name(index));
            all.extend(stair.ends.iter().map(|end| (name.clone(), end.clone())));
            all.push((name, stair.shape.clone().on(flight.levels[0])));
        }
    }
    all.extend(
        scenario.lines.iter().map(|it| (format!("line {}", it.name), line(it.ends, it.level))),
    );
    all.extend(scenario.areas.iter().map(|it| (format!("area {}", it.name), it.shape.clone())));
    all.into_iter().map(|(name, shape)| (name, Target::in_open_space(&shape))).collect()
}

impl TroubleSpot {
    pub(super) fn json(&self, scenario: &Scenario) -> Value {
        json!({
            "near": self.near,
            "level": scenario.level_names().get(self.at.level),
            "x": self.at.point.x,
            "y": self.at.point.y,
            "density": significant(self.patch.density, 4),
            "congestion_time": significant(self.patch.congested, 4),
        })
    }
}
