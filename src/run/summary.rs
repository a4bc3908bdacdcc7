//! A crowd's run in figures and in words.

use serde_json::{Map, Value, json};

use super::Crowding;
use super::tally::{Counter, Tally};
use crate::crowd::{Agent, Simulation};
use crate::io::rounded;
use crate::journey::Exit;

const PERCENTILES: [u64; 5] = [25, 50, 75, 90, 95];
const STUCK_IN_SUMMARY: usize = 1000;
const STUCK_IN_WARNING: usize = 10;

/// An exit, with all the groups that have it under one name.
struct SharedExit<'a> {
    exit: &'a Exit,
    name: String,
    groups: Vec<String>,
    counter: Counter,
}

pub(super) struct Summary<'a> {
    pub(super) simulation: &'a Simulation,
    pub(super) tally: &'a Tally,
    pub(super) crowding: Option<&'a Crowding>,
}

/// The keys of `summary.json`, without the time that the steps took.
pub(crate) fn summary_of(
    simulation: &Simulation,
    tally: &Tally,
    crowding: Option<&Crowding>,
) -> Value {
    Summary { simulation, tally, crowding }.json(0.0)
}

impl Tally {
    /// How many have left by each of the summary's exits.
    pub(crate) fn counts_by_exit(&self, simulation: &Simulation) -> Vec<u64> {
        let summary = Summary { simulation, tally: self, crowding: None };
        summary.exits().iter().map(|exit| exit.counter.count).collect()
    }
}

impl Summary<'_> {
    fn exits(&self) -> Vec<SharedExit<'_>> {
        let (scenario, mut shared) = (self.simulation.scenario(), Vec::<SharedExit<'_>>::new());
        for (group, counters) in self.tally.exits.iter().enumerate() {
            for (index, exit) in scenario.groups[group].exits.iter().enumerate() {
                let name = scenario.exit_name(group, index);
                let known =
                    shared.iter().position(|known| known.name == name && known.exit == exit);
                let place = known.unwrap_or_else(|| {
                    shared.push(SharedExit {
                        exit,
                        name,
                        groups: Vec::new(),
                        counter: Counter::default(),
                    });
                    shared.len() - 1
                });
                shared[place].groups.push(scenario.group_name(group));
                shared[place].counter.add(counters[index]);
            }
        }
        shared
    }

    fn stuck(&self) -> impl Iterator<Item = &Agent> {
        let (groups, is_stalled) =
            (&self.simulation.scenario().groups, self.simulation.is_stalled());
        self.simulation
            .agents()
            .iter()
            .filter(move |agent| is_stalled && !groups[agent.group()].exits.is_empty())
    }

    pub(super) fn json(&self, step_seconds: f64) -> Value {
        let Self { simulation, tally, crowding } = *self;
        let scenario = simulation.scenario();
        let exits = self.exits().into_iter().map(|SharedExit { name, groups, counter, .. }| {
            json!({ "name": name, "groups": groups, "count": counter.count, "first": counter.first, "last": counter.last, "flow": counter.flow() })
        });
        let lines = scenario.counted_lines().into_iter().zip(&tally.lines).map(|(line, counter)| {
            let all = counter.all;
            json!({
                "name": line.name, "count": all.count, "first": all.first, "last": all.last, "flow": all.flow(),
                "leftward": counter.leftward, "rightward": all.count.saturating_sub(counter.leftward),
            })
        });
        let levels = scenario.level_names();
        let stuck = self.stuck().take(STUCK_IN_SUMMARY).map(|agent| {
            let mut stuck = json!({ "id": agent.id(), "group": scenario.group_name(agent.group()), "x": agent.position().x, "y": agent.position().y });
            levels.get(agent.level()).into_iter().for_each(|name| stuck["level"] = json!(name));
            stuck
        });
        let percentiles = PERCENTILES
            .map(|percent| (percent.to_string(), json!(tally.percentile(simulation, percent))));
        let mut summary = json!({
            "agents": simulation.entered(),
            "exited": simulation.exited(),
            "remaining": simulation.agents().len(),
            "steps": simulation.steps(),
            "time": rounded(simulation.time()),
            "agent_steps": simulation.state().agent_steps,
            "step_seconds": step_seconds,
            "evacuation_time": tally.percentile(simulation, 100),
            "percentiles": Map::from_iter(percentiles),
            "exits": Value::from_iter(exits),
            "lines": Value::from_iter(lines),
            "stalled": simulation.is_stalled(),
            "stuck": Value::from_iter(stuck),
            "notes": simulation.notes(),
            "doors": tally.waits.doors(scenario),
            "queues": tally.waits.queues(scenario),
        });
        for (key, value) in Crowding::json(crowding, scenario).as_object().into_iter().flatten() {
            summary[key] = value.clone();
        }
        summary
    }

    /// The figures of a sweep's row. What has no value is NaN.
    pub(super) fn columns(&self) -> Vec<(String, f64)> {
        let (summary, mut columns) = (self.json(0.0), Vec::new());
        let number = |value: &Value| value.as_f64().unwrap_or(f64::NAN);
        for key in ["agents", "exited", "remaining", "steps", "time", "evacuation_time"] {
            columns.push((key.to_owned(), number(&summary[key])));
        }
        columns.push(("stalled".to_owned(), self.simulation.is_stalled().into()));
        for (line, counter) in
            self.simulation.scenario().counted_lines().iter().zip(&self.tally.lines)
        {
            columns.push((format!("count_{}", line.name), counter.all.count as f64));
            columns.push((format!("flow_{}", line.name), counter.all.flow().unwrap_or(f64::NAN)));
        }
        columns
    }

    pub(super) fn sentence(&self) -> String {
        let simulation = self.simulation;
        let (entered, time, steps) =
            (simulation.entered(), rounded(simulation.time()), simulation.steps());
        if self.tally.exits.iter().all(Vec::is_empty) {
            return format!("{entered} agents moved until time {time} ({steps} steps)");
        }
        let (exited, remaining) = (simulation.exited(), simulation.agents().len());
        let counts = format!("{exited} of {entered} agents left by time {time} ({steps} steps)");
        if simulation.is_stalled() {
            format!("The run stalled, and has no evacuation time: {counts}, and {remaining} remain")
        } else {
            format!("{counts}, {remaining} remain")
        }
    }

    pub(super) fn warning(&self) -> Option<String> {
        let (scenario, count) = (self.simulation.scenario(), self.stuck().count());
        let mut warning = format!(
            "the run stalled and ended early, as nobody came nearer to an exit for a time of {}. {count} stuck:",
            scenario.model.patience
        );
        for agent in self.stuck().take(STUCK_IN_WARNING) {
            let (at, group) = (agent.position(), scenario.group_name(agent.group()));
            let level =
                scenario.space.domain().map(|it| it.on_level(agent.level())).unwrap_or_default();
            warning += &format!(
                "\n  agent {} of group {group} at ({:.2}, {:.2}){level}",
                agent.id(),
                at.x,
                at.y
            );
        }
        if count > STUCK_IN_WARNING {
            warning += &format!(
                "\n  and {} more, who are in final.csv and paths.png",
                count - STUCK_IN_WARNING
            );
        }
        (count > 0).then_some(warning)
    }
}
