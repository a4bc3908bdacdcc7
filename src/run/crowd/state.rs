//! A crowd's part of a checkpoint: a line of counts, and then a line for each agent and leaver.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::Counts;
use super::errands::Errands;
use crate::crowd::{Agent, Simulation, State};
use crate::io::Error;
use crate::journey::{Progress, Turn};
use crate::pedestrian::{Leaver, Standoff, Swing};
use crate::routing::Hindrance;
use crate::run::Crowding;
use crate::run::checkpoint::{Checkpoint, write_line};
use crate::run::tally::Tally;

#[derive(Serialize, Deserialize)]
struct Head {
    agents: usize,
    leavers: usize,
    steps: u64,
    next_id: u64,
    entered: u64,
    exited: u64,
    agent_steps: u64,
    admitted: Vec<u64>,
    enrolled: Vec<u64>,
    last_progress: u64,
    step_seconds: f64,
    tally: Tally,
    // Format 1 has none of these.
    /// For each group, how many arrivals have fallen due, and which of them are held.
    #[serde(default)]
    turns: Vec<(usize, Vec<usize>)>,
    /// For each agent, its headway, its standstill, and its part in a stand-off.
    #[serde(default)]
    headways: Vec<[f32; 5]>,
    /// The position, the area and slowness, and the stream of each hindrance.
    #[serde(default)]
    survey: Vec<[[f64; 2]; 3]>,
    #[serde(default)]
    errands: Errands,
    #[serde(default)]
    crowding: Option<Crowding>,
}

/// The id; group, goal and exit; position, heading and intent; speed and the end of the delay; pace,
/// and the swing's angle and radius; and the distance and the best distance, null while infinite.
type Record = (u64, [u32; 3], [[f64; 2]; 3], [f64; 2], [f32; 3], [Option<f64>; 2]);

pub(super) fn write(
    file: &mut dyn Write,
    state: &State,
    Counts { tally, crowding, step_seconds }: &Counts,
) -> io::Result<()> {
    let State { steps, next_id, entered, exited, agent_steps, last_progress, .. } = *state;
    let (admitted, enrolled, tally) =
        (state.admitted.clone(), state.enrolled.clone(), tally.clone());
    let (agents, leavers) = (state.agents.len(), state.leavers.len());
    let hindrance = |it: &Hindrance| [it.position.into(), [it.area, it.slowness], it.stream.into()];
    write_line(
        file,
        &Head {
            agents,
            leavers,
            steps,
            next_id,
            entered,
            exited,
            agent_steps,
            admitted,
            enrolled,
            last_progress,
            step_seconds: *step_seconds,
            tally,
            errands: Errands::of(state),
            crowding: crowding.clone(),
            turns: state.turns.iter().map(|turn| (turn.due, turn.held.clone())).collect(),
            headways: state.agents.iter().map(walking_record).collect(),
            survey: state.survey.iter().map(hindrance).collect(),
        },
    )?;
    let mut records =
        state.agents.iter().map(agent_record).chain(state.leavers.iter().map(leaver_record));
    records.try_for_each(|record| write_line(file, &record))
}

fn agent_record(agent: &Agent) -> Record {
    (
        agent.id,
        [agent.group, agent.progress.goal, agent.progress.exit],
        [agent.position, agent.heading, agent.intent].map(Into::into),
        [agent.speed, agent.waits_until],
        [agent.pace, agent.swing.angle, agent.swing.radius],
        [agent.distance, agent.progress.best_distance].map(Some),
    )
}

fn walking_record(agent: &Agent) -> [f32; 5] {
    let Standoff { blocked, yielding, rank } = agent.standoff;
    [agent.headway, agent.standstill.0, blocked, yielding, rank]
}

fn agent_from(record: Record) -> Agent {
    let (id, [group, goal, exit], vectors, [speed, waits_until], [pace, angle, radius], distances) =
        record;
    let [position, heading, intent] = vectors.map(Into::into);
    let [distance, best_distance] = distances.map(|known| known.unwrap_or(f64::INFINITY));
    Agent {
        heading,
        speed,
        intent,
        distance,
        waits_until,
        group,
        pace,
        progress: Progress { best_distance, ..Progress::towards(goal, exit) },
        id,
        position,
        swing: Swing { angle, radius },
        headway: 1.0,
        standstill: Default::default(),
        standoff: Default::default(),
        sheet: 0,
        level: 0,
        location: None,
        wall_free: 0.0,
    }
}

/// A leaver is stored as an agent that is past its goal, at a distance below zero.
fn leaver_record(leaver: &Leaver) -> Record {
    let vectors = [leaver.position, leaver.heading, leaver.intent].map(Into::into);
    let distances = [Some(-leaver.walked), None];
    (
        0,
        [leaver.group, leaver.goal, 0],
        vectors,
        [leaver.speed, 0.0],
        [leaver.pace, 0.0, 0.0],
        distances,
    )
}

fn leaver_from(record: Record) -> Leaver {
    let Agent { group, progress, position, heading, intent, speed, pace, distance, .. } =
        agent_from(record);
    Leaver {
        group,
        goal: progress.goal,
        position,
        sheet: 0,
        heading,
        intent,
        speed,
        pace,
        walked: -distance,
    }
}

/// A fresh simulation brought and its counts, brought to the checkpoint.
pub(super) fn read(
    checkpoint: &mut Checkpoint,
    fresh: Simulation,
    counts: Counts,
) -> Result<(Simulation, Counts), Error> {
    let Head {
        agents,
        leavers,
        steps,
        next_id,
        entered,
        exited,
        agent_steps,
        admitted,
        enrolled,
        last_progress,
        step_seconds,
        tally,
        turns,
        headways,
        survey,
        errands,
        crowding,
    } = checkpoint.read()?;
    let mut agents: Vec<Agent> =
        (0..agents).map(|_| checkpoint.read().map(agent_from)).collect::<Result<_, _>>()?;
    let leavers =
        (0..leavers).map(|_| checkpoint.read().map(leaver_from)).collect::<Result<_, _>>()?;
    for (agent, [headway, standstill, blocked, yielding, rank]) in agents.iter_mut().zip(headways) {
        (agent.headway, agent.standstill.0) = (headway, standstill);
        agent.standoff = Standoff { blocked, yielding, rank };
    }
    let hindrance = |[position, [area, slowness], stream]: [[f64; 2]; 3]| Hindrance {
        position: position.into(),
        sheet: 0,
        area,
        slowness,
        stream: stream.into(),
    };
    let state = State {
        agents,
        leavers,
        steps,
        next_id,
        entered,
        exited,
        agent_steps,
        admitted,
        enrolled,
        last_progress,
        turns: turns.into_iter().map(|(due, held)| Turn { due, held }).collect(),
        survey: survey.into_iter().map(hindrance).collect(),
        ..State::default()
    };
    let simulation = errands.put_into(state).and_then(|state| fresh.restored(state));
    let simulation = simulation.filter(|_| counts.tally.is_like(&tally));
    let crowding = counts.crowding.zip(crowding).and_then(|(fresh, stored)| fresh.resumed(stored));
    Ok((simulation.ok_or_else(|| checkpoint.damaged())?, Counts { tally, crowding, step_seconds }))
}
