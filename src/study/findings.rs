//! What the runs of one scenario come to.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::outcome::{Cell, Lattice, Record};
use super::spots::{Patch, TroubleSpot, trouble_spots};
use super::statistics::{Difference, Sample};
use super::{Case, Outcome};
use crate::io::significant;
use crate::run::Crowding;

pub(super) struct Findings<'a> {
    pub(super) case: &'a Case,
    /// Those that were run to an end, each with its seed.
    pub(super) records: Vec<(u64, &'a Record)>,
    /// The seed and the error of those that could not start.
    pub(super) errors: Vec<(u64, &'a str)>,
    /// Of the runs in which all got out.
    pub(super) evacuation: Sample,
    pub(super) patches: BTreeMap<Cell, Patch>,
    pub(super) spots: Vec<TroubleSpot>,
}

impl Record {
    pub(super) fn number(&self, key: &str) -> Option<f64> {
        self.summary[key].as_f64()
    }

    /// When the last left, if all did who meant to.
    pub(super) fn evacuation_time(&self) -> Option<f64> {
        let exits = self.summary["exits"].as_array().filter(|_| self.is_emptied)?;
        exits.iter().filter_map(|exit| exit["last"].as_f64()).reduce(f64::max)
    }
}

impl<'a> Findings<'a> {
    pub(super) fn new(case: &'a Case, outcomes: impl Iterator<Item = (u64, &'a Outcome)>) -> Self {
        let (mut records, mut errors) = (Vec::new(), Vec::new());
        for (seed, outcome) in outcomes {
            match outcome {
                Outcome::Run(record) => records.push((seed, &**record)),
                Outcome::Error(problem) => errors.push((seed, problem.as_str())),
            }
        }
        let share = Crowding::interval(&case.scenario) / records.len() as f64;
        let mut patches = BTreeMap::<Cell, Patch>::new();
        for &(cell, (looks, densities, jams)) in records.iter().flat_map(|(_, it)| &it.cells) {
            let patch = patches.entry(cell).or_default();
            patch.occupied += share * f64::from(looks);
            patch.congested += share * f64::from(jams);
            patch.density += share * f64::from(densities);
        }
        patches.values_mut().for_each(|patch| patch.density /= patch.occupied);
        let evacuation = records.iter().filter_map(|(_, it)| it.evacuation_time()).collect();
        let spots = trouble_spots(&case.scenario, &patches);
        Self { case, records, errors, evacuation, patches, spots }
    }

    pub(super) fn lattice(&self) -> Lattice {
        Lattice::of(&self.case.scenario)
    }

    /// How many runs ended with somebody inside who meant to leave.
    pub(super) fn unfinished(&self) -> usize {
        self.records.len() - self.evacuation.values().len()
    }

    pub(super) fn p95(&self) -> Option<f64> {
        self.evacuation.percentile(95, self.records.len())
    }

    /// Of a figure of the summary.
    pub(super) fn sample(&self, key: &str) -> Sample {
        self.records.iter().filter_map(|(_, record)| record.number(key)).collect()
    }

    /// The names in one of the summary's lists.
    pub(super) fn names(&self, list: &str) -> Vec<&'a str> {
        let items = self.records.first().and_then(|(_, record)| record.summary[list].as_array());
        items.into_iter().flatten().map(|item| item["name"].as_str().unwrap_or("")).collect()
    }

    /// Of a figure of one item of such a list.
    pub(super) fn sample_in(&self, list: &str, index: usize, key: &str) -> Sample {
        self.records.iter().filter_map(|(_, it)| it.summary[list][index][key].as_f64()).collect()
    }

    /// None unless all runs of both have a time.
    pub(super) fn against(&self, base: &Self) -> Option<Difference> {
        let is_whole = self.unfinished() + base.unfinished() == 0;
        Difference::new(&self.evacuation, &base.evacuation).filter(|_| is_whole)
    }

    /// What keeps the figures from being taken at their word.
    pub(super) fn warnings(&self) -> Vec<String> {
        let (runs, unfinished) = (self.records.len(), self.unfinished());
        let first = self.records.iter().find(|(_, record)| record.evacuation_time().is_none());
        let unfinished = first.map(|(seed, record)| {
            let why = if record.summary["stalled"] == true { "stalled" } else { "reached its `duration`" };
            format!(
                "in {unfinished} of {runs} runs not all got out, so the mean is too low. Seed {seed} {why}; \
                 look at it with `ddn run --set seed={seed}`"
            )
        });
        let failed = self.errors.first().map(|(seed, problem)| {
            format!(
                "{} runs could not start, and are left out. Seed {seed}: {problem}",
                self.errors.len()
            )
        });
        unfinished.into_iter().chain(failed).collect()
    }

    /// Its keys of `study.json`.
    pub(super) fn json(&self) -> Value {
        let short = |value: Option<f64>| value.map(|value| significant(value, 6));
        let spread = |sample: &Sample| json!({ "mean": short(sample.mean()), "sd": short(sample.sd()), "min": sample.min(), "max": sample.max() });
        let list = |list: &str, keys: &[&str]| {
            Value::from_iter(self.names(list).into_iter().enumerate().map(|(index, name)| {
                let figures =
                    keys.iter().map(|&key| (key, spread(&self.sample_in(list, index, key))));
                Value::from_iter([("name", name.into())].into_iter().chain(figures))
            }))
        };
        let notes = [self.warnings(), self.case.remarks.clone()].concat();
        let mut evacuation = spread(&self.evacuation);
        evacuation["p95"] = json!(self.p95());
        json!({
            "name": self.case.name,
            "runs": self.records.len(),
            "unfinished": self.unfinished(),
            "failed": self.errors.len(),
            "evacuation_time": evacuation,
            "peak_density": spread(&self.sample("peak_density")),
            "congestion_time": spread(&self.sample("congestion_time")),
            "exits": list("exits", &["count", "last", "flow"]),
            "lines": list("lines", &["count", "flow"]),
            "doors": list("doors", &["count", "mean_wait", "max_wait"]),
            "queues": list("queues", &["count", "mean_wait", "max_wait"]),
            "areas": list("areas", &["mean_density", "peak_density", "mean_speed"]),
            "worst_spots": Value::from_iter(self.spots.iter().map(|spot| spot.json(&self.case.scenario))),
            "notes": notes,
        })
    }
}
