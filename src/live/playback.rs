//! A run that goes on as fast as the page asks.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::moment::{Packer, Wanted};
use crate::crowd::{Agent, Scenario, ScenarioError, Simulation};
use crate::observe::Person;
use crate::render::page::{self, Grid};
use crate::render::{Outflow, Series, Stage};
use crate::run::{ObservablesTable, Thinned};

/// An answer is not kept waiting for longer, however many steps are due.
const MOST_STEPPING: Duration = Duration::from_millis(30);
const STEPS_A_CHART_POINT: u64 = 10;

pub(super) struct Playback {
    simulation: Simulation,
    table: ObservablesTable,
    rows: Thinned<(f64, Vec<f64>)>,
    outflow: Outflow,
}

impl Playback {
    pub(super) fn new(simulation: Simulation) -> Self {
        let scenario = simulation.scenario();
        let (table, outflow) = (ObservablesTable::for_scenario(scenario), Outflow::new(scenario));
        let mut playback = Self { simulation, table, rows: Thinned::new(), outflow };
        playback.measure();
        playback
    }

    pub(super) fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    fn measure(&mut self) {
        let Self { simulation, table, rows, .. } = self;
        rows.offer(|| (simulation.time(), table.values(&simulation.observe()).collect()));
    }

    /// A swarm with no exits goes on past the end of its scenario, to be played with.
    fn is_over(&self) -> bool {
        let scenario = self.simulation.scenario();
        self.simulation.is_finished()
            && (scenario.model.is_of_people() || self.simulation.agents().is_empty())
    }

    pub(super) fn advance(&mut self, steps: u32) {
        let started = Instant::now();
        for _ in 0..steps {
            if self.is_over() || started.elapsed() > MOST_STEPPING {
                break;
            }
            self.simulation.step();
            self.outflow.follow(&self.simulation);
            if self.simulation.steps().is_multiple_of(STEPS_A_CHART_POINT) {
                self.measure();
            }
        }
    }

    /// Goes on with the models of a scenario that differs in nothing else.
    pub(super) fn take_models(&mut self, scenario: &Scenario) -> Result<(), ScenarioError> {
        self.simulation.set_model(None, scenario.model.clone())?;
        let own =
            (0..).zip(&scenario.groups).filter_map(|(index, it)| Some((index, it.model.clone()?)));
        own.into_iter().try_for_each(|(group, model)| self.simulation.set_model(Some(group), model))
    }

    /// Up to the present step.
    fn charts(&mut self, stage: &Stage) -> Value {
        let mut frames = self.rows.kept.clone();
        frames.push((
            self.simulation.time(),
            self.table.values(&self.simulation.observe()).collect(),
        ));
        let series = Series { names: self.table.names().collect(), frames };
        page::charts(&series.charts(stage.is_of_people(), &self.outflow))
    }

    pub(super) fn moment(&mut self, stage: &Stage, grid: &Grid, wanted: Wanted) -> Value {
        let charts = wanted.charts.then(|| self.charts(stage));
        if wanted.needs_network() {
            self.simulation.tessellate();
        }
        let simulation = &self.simulation;
        let ids = Vec::from_iter(simulation.agents().iter().map(Agent::id));
        let people = Vec::from_iter(simulation.agents().iter().map(Person::from));
        let packer = Packer { stage, grid, ids: &ids, people: &people, wanted };
        let tessellation = simulation.tessellation();
        let views = (wanted.needs_network() && !ids.is_empty()).then(|| {
            tessellation.map_views(|index, view| {
                packer.view(
                    index,
                    tessellation.space().domain().zip(simulation.viewpoint(index)),
                    view,
                )
            })
        });
        let (model, is_stalled) = (&simulation.scenario().model, simulation.is_stalled());
        let mut moment = json!({
            "time": simulation.time(),
            "dt": model.dt,
            "freeSpeed": model.speed,
            "end": self.is_over().then_some(if is_stalled { "stalled" } else { "over" }),
            "way": wanted.chosen.map(|id| packer.way(&simulation.way_ahead(id))),
        });
        // These are large, and the macro would copy them.
        moment["agents"] = packer.agents();
        moment["views"] = views.into_iter().flatten().flatten().collect();
        moment["charts"] = charts.unwrap_or_default();
        moment
    }
}
