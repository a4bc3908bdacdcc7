//! The tables of who came in, who left, and who passed a line.

use std::io::Write;

use crate::crowd::{Line, Simulation};
use crate::io::{Error, LevelColumn, rounded, table};
use crate::run::folder::{ENTRIES, EXITS};
use crate::run::{Folder, Journal};

pub(super) struct EventTables {
    entries: Journal,
    exits: Journal,
    crossings: Option<Journal>,
    /// Agents from this id on are not among the entries yet.
    next_newcomer: u64,
    lines: Vec<Line>,
    levels: LevelColumn,
}

impl EventTables {
    pub(super) fn new(
        folder: &Folder,
        simulation: &Simulation,
        is_resumed: bool,
    ) -> Result<Self, Error> {
        let scenario = simulation.scenario();
        let (lines, levels) = (scenario.counted_lines(), LevelColumn::of(&scenario.space));
        let journal =
            |name, columns| folder.journal(name, &format!("{columns}{}\n", levels.header()));
        Ok(Self {
            entries: journal(ENTRIES, "id,group,time")?,
            exits: journal(EXITS, "id,group,exit,time")?,
            crossings: (!lines.is_empty())
                .then(|| journal("crossings.csv", "id,line,direction,time"))
                .transpose()?,
            next_newcomer: if is_resumed { simulation.state().next_id } else { 0 },
            lines,
            levels,
        })
    }

    pub(super) fn journals(&mut self) -> impl Iterator<Item = &mut Journal> {
        [&mut self.entries, &mut self.exits].into_iter().chain(&mut self.crossings)
    }

    /// Notes the last step.
    pub(super) fn follow(&mut self, simulation: &Simulation) -> Result<(), Error> {
        let (agents, scenario, time) =
            (simulation.agents(), simulation.scenario(), rounded(simulation.time()));
        let group = |index| table::escape(&scenario.group_name(index)).into_owned();
        let newcomers = &agents[agents.partition_point(|agent| agent.id() < self.next_newcomer)..];
        self.next_newcomer = simulation.state().next_id;
        self.entries.append(|text| {
            newcomers.iter().for_each(|agent| {
                _ = writeln!(
                    text,
                    "{},{},{time}{}",
                    agent.id(),
                    group(agent.group()),
                    self.levels.cell(agent.level())
                )
            });
        })?;
        self.exits.append(|text| {
            for departure in simulation.departures() {
                let agent = departure.agent();
                let exit = scenario.exit_name(agent.group(), departure.exit());
                let _ = writeln!(
                    text,
                    "{},{},{},{time}{}",
                    agent.id(),
                    group(agent.group()),
                    table::escape(&exit),
                    self.levels
                        .cell(scenario.groups[agent.group()].exits[departure.exit()].shape.level()),
                );
            }
        })?;
        let Some(crossings) = &mut self.crossings else { return Ok(()) };
        crossings.append(|text| {
            for crossing in simulation.crossings() {
                let line = &self.lines[crossing.line()];
                let (line, level) = (table::escape(&line.name), self.levels.cell(line.level));
                let direction = if crossing.is_leftward() { "leftward" } else { "rightward" };
                let _ = writeln!(text, "{},{line},{direction},{time}{level}", crossing.id());
            }
        })
    }
}
