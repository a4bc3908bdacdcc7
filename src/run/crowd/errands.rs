//! The part of a checkpoint that only levels, doors, stages and parties fill.

use serde::{Deserialize, Serialize};

use crate::crowd::{Party, State};
use crate::domain::Sheet;
use crate::journey::{DoorState, Queue, Standing, Stay};

const STANDINGS: [Standing; 3] = [Standing::Open, Standing::ShutForNow, Standing::ShutForGood];

/// Each member's id and time of joining, and when the first is done.
type QueueRecord = (Vec<(u64, f64)>, Option<f64>);

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Errands {
    /// Of each agent, each leaver and each hindrance. Empty if all are on the first.
    sheets: Vec<Sheet>,
    /// Each one's index among the standings, and when it is free.
    doors: Vec<(usize, f64)>,
    queues: Vec<QueueRecord>,
    /// The id, the goal, the spot, and until when.
    stays: Vec<(u64, u32, [f64; 2], f64)>,
    /// The key, the members, and how many are missing.
    parties: Vec<(u64, Vec<u64>, usize)>,
    forming: Vec<Option<u64>>,
}

impl Errands {
    pub(super) fn of(state: &State) -> Self {
        let (agents, leavers) = (state.agents.iter(), state.leavers.iter());
        let sheets = agents.map(|it| it.sheet).chain(leavers.map(|it| it.sheet));
        let sheets = Vec::from_iter(sheets.chain(state.survey.iter().map(|it| it.sheet)));
        let standing = |door: &DoorState| STANDINGS.iter().position(|&it| it == door.standing);
        Self {
            sheets: if sheets.iter().any(|&sheet| sheet > 0) { sheets } else { Vec::new() },
            doors: state.doors.iter().map(|it| (standing(it).unwrap_or(0), it.free_at)).collect(),
            queues: state.queues.iter().map(|it| (it.members.clone(), it.done_at)).collect(),
            stays: state
                .stays
                .iter()
                .map(|(&id, it)| (id, it.goal, it.spot.into(), it.until))
                .collect(),
            parties: state
                .parties
                .iter()
                .map(|(&key, it)| (key, it.members.clone(), it.missing))
                .collect(),
            forming: state.forming.clone(),
        }
    }

    /// None if it is damaged.
    pub(super) fn put_into(self, mut state: State) -> Option<State> {
        let mut survey = state.survey.to_vec();
        let (agents, leavers) = (state.agents.iter_mut(), state.leavers.iter_mut());
        let sheets = agents.map(|it| &mut it.sheet).chain(leavers.map(|it| &mut it.sheet));
        let sheets = sheets.chain(survey.iter_mut().map(|it| &mut it.sheet));
        sheets.zip(self.sheets).for_each(|(sheet, stored)| *sheet = stored);
        let door = |(standing, free_at): (usize, f64)| {
            Some(DoorState { standing: *STANDINGS.get(standing)?, free_at, is_held_open: None })
        };
        let stay = |(id, goal, spot, until): (_, _, [f64; 2], _)| {
            (id, Stay { goal, spot: spot.into(), until })
        };
        let party = |(key, members, missing)| (key, Party { members, missing });
        Some(State {
            survey: survey.into(),
            doors: self.doors.into_iter().map(door).collect::<Option<_>>()?,
            queues: self
                .queues
                .into_iter()
                .map(|(members, done_at)| Queue { members, done_at })
                .collect(),
            stays: self.stays.into_iter().map(stay).collect(),
            parties: self.parties.into_iter().map(party).collect(),
            forming: self.forming,
            ..state
        })
    }
}
