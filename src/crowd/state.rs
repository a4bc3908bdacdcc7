use std::sync::Arc;

use super::events::Events;
use super::flock::Flock;
use super::{Agent, Departure, Scenario};
use crate::domain::scramble;
use crate::journey::Turn;
use crate::pedestrian::Leaver;
use crate::routing::Hindrance;
use crate::space::Space;

/// All that changes as a scenario runs.
#[derive(Clone, Debug, Default)]
pub(crate) struct State {
    /// In ascending order of id.
    pub(crate) agents: Vec<Agent>,
    /// Those who have just left, and are still in the way.
    pub(crate) leavers: Vec<Leaver>,
    pub(crate) steps: u64,
    pub(crate) next_id: u64,
    pub(crate) entered: u64,
    pub(crate) exited: u64,
    pub(crate) agent_steps: u64,
    /// For each group, how many came in at its source.
    pub(crate) admitted: Vec<u64>,
    /// For each group, how many it has had.
    pub(crate) enrolled: Vec<u64>,
    /// The last step at which somebody came in, waited, came nearer to a goal, or left.
    pub(crate) last_progress: u64,
    /// For each group, how far its arrivals have come.
    pub(crate) turns: Vec<Turn>,
    /// The crowd as quickest homing last saw it.
    pub(crate) survey: Arc<[Hindrance]>,
}

impl State {
    pub(super) fn time(&self, scenario: &Scenario) -> f64 {
        self.steps as f64 * scenario.model.dt
    }

    /// Whether something is due that agents do each time they could have walked so many falloffs.
    pub(super) fn is_due(&self, scenario: &Scenario, falloffs: f64) -> bool {
        let model = &scenario.model;
        self.steps
            .is_multiple_of((falloffs * model.falloff / (model.speed * model.dt)).max(1.0) as u64)
    }

    /// Differs from step to step and from seed to seed.
    pub(super) fn salt(&self, scenario: &Scenario) -> u64 {
        scramble(scramble(scenario.seed) ^ self.steps)
    }

    /// Ends a step: counts it, and turns those who left into leavers.
    pub(super) fn settle(&mut self, events: &Events, flocks: &[Flock]) {
        self.leavers.retain_mut(|leaver| {
            let Flock { model, aftermath, .. } = &flocks[leaver.group as usize];
            let free_speed = model.speed * f64::from(leaver.pace);
            aftermath.is_some_and(|aftermath| {
                leaver.walk_on(free_speed, aftermath.run_up, model.dt);
                leaver.walked < aftermath.reach && free_speed > 0.0
            })
        });
        let departures = &events.departures;
        self.leavers.extend(departures.iter().filter_map(|gone| leaver_of(gone, flocks)));
        self.agent_steps += self.agents.len() as u64;
        self.exited += departures.len() as u64;
        if events.has_progress {
            self.last_progress = self.steps;
        }
        if !departures.is_empty() {
            let mut gone = departures.iter().map(|departure| departure.agent.id).peekable();
            self.agents.retain(|agent| gone.next_if_eq(&agent.id).is_none());
        }
        self.steps += 1;
    }

    /// Finds each agent's place. None unless all holds that a step relies on.
    pub(super) fn fit_to(&mut self, space: &Space, flocks: &[Flock]) -> Option<()> {
        let counts = [self.steps, self.next_id, self.entered, self.exited, self.agent_steps];
        let is_sound =
            [&self.admitted, &self.enrolled].iter().all(|counts| counts.len() == flocks.len())
                && counts
                    .iter()
                    .chain(&self.admitted)
                    .chain(&self.enrolled)
                    .all(|&count| count < 1 << 62)
                && self.last_progress <= self.steps
                && self.leavers.iter().all(|leaver| {
                    (leaver.group as usize) < flocks.len()
                        && leaver.heading.length() < 1.001
                        && space.domain().is_some()
                })
                && self.agents.is_sorted_by(|a, b| a.id < b.id)
                && self.agents.last().is_none_or(|agent| agent.id < self.next_id);
        // Format 1 has no arrivals.
        self.turns.resize(flocks.len(), Turn::default());
        let has_come = |(flock, turn): (&Flock, &Turn)| flock.timetable.allows(turn);
        let is_plausible = |it: &Hindrance| {
            space.admit(it.position).is_ok()
                && [it.area, it.slowness].iter().all(|value| (0.0..1e60).contains(value))
                && it.stream.length() < 1e60
        };
        (is_sound
            && flocks.iter().zip(&self.turns).all(has_come)
            && self.survey.iter().all(is_plausible))
        .then_some(())?;
        self.agents.iter_mut().try_for_each(|agent| {
            let flock = flocks.get(agent.group())?;
            let is_sound = space.admit(agent.position) == Ok(agent.position)
                && flock.itinerary.allows(&agent.progress)
                && [agent.heading, agent.intent].iter().all(|vector| vector.length() < 1.001)
                && [
                    agent.speed,
                    agent.pace.into(),
                    agent.headway.into(),
                    agent.standoff.yielding.into(),
                ]
                .iter()
                .all(|value| (0.0..1e30).contains(value))
                && agent.swing.angle.abs() < 2.0;
            let place = space.domain().and_then(|domain| domain.place(agent.position).ok());
            agent.location = place.map(|place| place.location);
            is_sound.then_some(())
        })
    }
}

/// None if the agent vanishes.
fn leaver_of(&Departure { agent, exit, end }: &Departure, flocks: &[Flock]) -> Option<Leaver> {
    let (Flock { model, aftermath, itinerary, .. }, last_move) =
        (&flocks[agent.group()], end - agent.position);
    let aftermath = aftermath.filter(|_| agent.location.is_some())?;
    let outwards = itinerary.exits[exit]
        .offset_from(agent.position)
        .unit()
        .filter(|_| aftermath.goes_straight_out);
    Some(Leaver {
        group: agent.group,
        goal: agent.progress.goal,
        position: end,
        heading: outwards.or(agent.intent.unit()).or(last_move.unit()).unwrap_or(agent.heading),
        intent: outwards.unwrap_or(agent.intent),
        speed: (last_move.length() / model.dt).min(agent.free_speed(model)),
        pace: agent.pace,
        walked: 0.0,
    })
}
