//! How dense the crowd became, for how long, and how it moved in the named areas.

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::crowd::{Area, Scenario, Simulation};
use crate::domain::Sheets;
use crate::io::{rounded, significant};
use crate::routing::walkable_part;

/// People a square metre from which the IMO's guidelines speak of congestion.
pub(crate) const CONGESTION: f64 = 4.0;
/// The time between two looks at the crowd.
const INTERVAL: f64 = 1.0;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Crowding {
    looks: u64,
    peak: Option<Peak>,
    /// In how many looks anybody was in congestion, and the sum of how many were.
    congested_looks: u64,
    congested_people: u64,
    areas: Vec<AreaSums>,
    /// For each area, the sheets that it is on and its walkable size.
    #[serde(skip)]
    grounds: Vec<(Sheets, f64)>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Peak {
    density: f64,
    time: f64,
    at: [f64; 2],
    level: usize,
}

/// Over all looks.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
struct AreaSums {
    people: u64,
    most: u64,
    speeds: f64,
    /// How many speeds that is. At the start nobody has one yet.
    walkers: u64,
}

fn steps_between_looks(scenario: &Scenario) -> u64 {
    (INTERVAL / scenario.model.dt).round().max(1.0) as u64
}

impl Crowding {
    /// None where there are no walls; and where agents are no people, unless areas are named.
    pub(crate) fn new(scenario: &Scenario) -> Option<Self> {
        let is_wanted = scenario.model.body > 0.0 || !scenario.areas.is_empty();
        let domain = scenario.space.domain().filter(|_| is_wanted)?;
        let ground = |area: &Area| {
            let size = walkable_part(domain, 0.0, Some(&area.shape)).map_or(0.0, |it| it.area());
            (domain.sheets_under(&area.shape), size)
        };
        let grounds = Vec::from_iter(scenario.areas.iter().map(ground));
        Some(Self { areas: vec![AreaSums::default(); grounds.len()], grounds, ..Self::default() })
    }

    /// With the sums from a checkpoint. None if those are of other areas.
    pub(super) fn resumed(self, stored: Self) -> Option<Self> {
        (stored.areas.len() == self.areas.len()).then_some(Self { grounds: self.grounds, ..stored })
    }

    /// The time that one look stands for.
    pub(crate) fn interval(scenario: &Scenario) -> f64 {
        steps_between_looks(scenario) as f64 * scenario.model.dt
    }

    pub(crate) fn is_due(simulation: &Simulation) -> bool {
        simulation.steps().is_multiple_of(steps_between_looks(simulation.scenario()))
    }

    /// Looks at the crowd if that is due, and then returns each agent's density.
    pub(crate) fn follow(&mut self, simulation: &mut Simulation) -> Option<Vec<f64>> {
        Self::is_due(simulation).then_some(())?;
        let (densities, agents) = (simulation.densities(), simulation.agents());
        let congested = densities.iter().filter(|&&density| density > CONGESTION).count() as u64;
        self.looks += 1;
        self.congested_looks += u64::from(congested > 0);
        self.congested_people += congested;
        let densest = agents.iter().zip(&densities).max_by(|a, b| a.1.total_cmp(b.1));
        if let Some((agent, &density)) = densest
            && density.is_finite()
            && self.peak.is_none_or(|peak| density > peak.density)
        {
            let (time, at) = (rounded(simulation.time()), agent.position().into());
            self.peak = Some(Peak { density, time, at, level: agent.level() });
        }
        let areas = simulation.scenario().areas.iter().zip(&self.grounds);
        for ((area, (sheets, _)), sums) in areas.zip(&mut self.areas) {
            let inside = agents.iter().filter(|agent| {
                sheets.contains(&agent.sheet)
                    && area.shape.polygons().iter().any(|it| it.contains(agent.position()))
            });
            let (count, speeds) = inside.fold((0, 0.0), |sum, it| (sum.0 + 1, sum.1 + it.speed));
            *sums = AreaSums {
                people: sums.people + count,
                most: sums.most.max(count),
                speeds: sums.speeds + speeds,
                walkers: sums.walkers + if simulation.steps() > 0 { count } else { 0 },
            };
        }
        Some(densities)
    }

    /// Its keys of `summary.json`.
    pub(crate) fn json(this: Option<&Self>, scenario: &Scenario) -> Value {
        let (short, interval) = (|value: f64| significant(value, 4), Self::interval(scenario));
        let place = |Peak { time, at: [x, y], level, .. }| {
            let mut place = json!({ "time": time, "x": x, "y": y });
            scenario
                .level_names()
                .get(level)
                .into_iter()
                .for_each(|name| place["level"] = json!(name));
            place
        };
        let areas = this.into_iter().flat_map(|this| {
            scenario.areas.iter().zip(&this.grounds).zip(&this.areas).map(
                |((area, &(_, size)), sums)| {
                    json!({
                        "name": area.name,
                        "area": short(size),
                        "mean_density": short(sums.people as f64 / this.looks as f64 / size),
                        "peak_density": short(sums.most as f64 / size),
                        "mean_speed": short(sums.speeds / sums.walkers as f64),
                    })
                },
            )
        });
        let peak = this.and_then(|this| this.peak);
        json!({
            "peak_density": peak.map(|peak| short(peak.density)),
            "peak_density_at": peak.map(place),
            "congestion_time": this.map(|this| rounded(this.congested_looks as f64 * interval)),
            "congestion_person_time": this.map(|this| rounded(this.congested_people as f64 * interval)),
            "areas": Value::from_iter(areas),
        })
    }
}
