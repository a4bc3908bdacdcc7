//! A crowd's part of a checkpoint: a line of counts, and then a line for each agent and leaver.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::io::Error;
use crate::routing::RouteHint;
use crate::run::checkpoint::{Checkpoint, write_line};
use crate::run::tally::Tally;
use crate::vtp::{Agent, Simulation, State, Swing};

#[derive(Serialize, Deserialize)]
struct Counts {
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
}

/// The id; group, goal and exit; position, heading and intent; speed and the end of the delay; pace,
/// and the swing's angle and radius; and the distance and the best distance, null while infinite.
type Record = (u64, [u32; 3], [[f64; 2]; 3], [f64; 2], [f32; 3], [Option<f64>; 2]);

pub(super) fn write(
    file: &mut dyn Write,
    state: &State,
    tally: &Tally,
    step_seconds: f64,
) -> io::Result<()> {
    let State { steps, next_id, entered, exited, agent_steps, last_progress, .. } = *state;
    let (admitted, enrolled, tally) =
        (state.admitted.clone(), state.enrolled.clone(), tally.clone());
    let (agents, leavers) = (state.agents.len(), state.leavers.len());
    write_line(
        file,
        &Counts {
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
        },
    )?;
    state.agents.iter().chain(&state.leavers).try_for_each(|agent| {
        let record: Record = (
            agent.id,
            [agent.group, agent.goal, agent.exit],
            [agent.position, agent.heading, agent.intent].map(Into::into),
            [agent.speed, agent.waits_until],
            [agent.pace, agent.swing.angle, agent.swing.radius],
            [agent.distance, agent.best_distance].map(Some),
        );
        write_line(file, &record)
    })
}

/// A fresh simulation brought to the checkpoint, its tally, and its seconds of stepping.
pub(super) fn read(
    checkpoint: &mut Checkpoint,
    fresh: Simulation,
) -> Result<(Simulation, Tally, f64), Error> {
    let Counts {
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
    } = checkpoint.read()?;
    let mut records = std::iter::repeat_with(|| {
        let (
            id,
            [group, goal, exit],
            vectors,
            [speed, waits_until],
            [pace, angle, radius],
            distances,
        ): Record = checkpoint.read()?;
        let [position, heading, intent] = vectors.map(Into::into);
        let [distance, best_distance] = distances.map(|known| known.unwrap_or(f64::INFINITY));
        let (route_hint, location, wall_free) = (RouteHint::default(), None, 0.0);
        Ok(Agent {
            heading,
            speed,
            intent,
            distance,
            waits_until,
            group,
            goal,
            id,
            position,
            pace,
            swing: Swing { angle, radius },
            best_distance,
            exit,
            route_hint,
            location,
            wall_free,
        })
    });
    let mut take = |count| records.by_ref().take(count).collect::<Result<_, Error>>();
    let (agents, leavers) = (take(agents)?, take(leavers)?);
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
    };
    let simulation =
        fresh.restored(state).filter(|simulation| Tally::new(simulation).is_like(&tally));
    Ok((simulation.ok_or_else(|| checkpoint.damaged())?, tally, step_seconds))
}
