use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::events::Events;
use super::flock::Flock;
use super::site::Site;
use super::{Agent, Departure, Party, Scenario};
use crate::domain::scramble;
use crate::journey::{DoorState, Queue, Stay, Turn};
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
    /// In the order of the site's leaves.
    pub(crate) doors: Vec<DoorState>,
    /// By counter.
    pub(crate) queues: Vec<Queue>,
    /// By id, for those in waiting areas.
    pub(crate) stays: BTreeMap<u64, Stay>,
    /// By the id of the first who came in.
    pub(crate) parties: BTreeMap<u64, Party>,
    /// For each group, the party that its next newcomer joins.
    pub(crate) forming: Vec<Option<u64>>,
    /// By id, the key of its party. It follows from `parties`.
    pub(crate) party_by_member: BTreeMap<u64, u64>,
}

impl State {
    /// With nobody in it.
    pub(super) fn new(scenario: &Scenario, site: &Site) -> Self {
        let groups = scenario.groups.len();
        Self {
            admitted: vec![0; groups],
            enrolled: vec![0; groups],
            turns: vec![Turn::default(); groups],
            doors: vec![DoorState::default(); site.leaves.len()],
            queues: vec![Queue::default(); scenario.queue_lines().len()],
            forming: vec![None; groups],
            ..Self::default()
        }
    }

    pub(super) fn index_of(&self, id: u64) -> Result<usize, usize> {
        self.agents.binary_search_by_key(&id, Agent::id)
    }

    /// The ids of those who have their turn in a queue.
    pub(super) fn queuing(&self) -> BTreeSet<u64> {
        self.queues.iter().flat_map(|queue| &queue.members).map(|&(id, _)| id).collect()
    }

    /// Makes all judge their ways and their exits anew, as when they set out.
    pub(super) fn rethink(&mut self) {
        self.agents.iter_mut().for_each(|agent| agent.progress.best_distance = f64::INFINITY);
    }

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

    /// Ends a step: counts it, and turns those who left into leavers. Returns their indices.
    pub(super) fn settle(&mut self, events: &Events, flocks: &[Flock]) -> Vec<u32> {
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
        let gone = departures.iter().flat_map(|departure| self.index_of(departure.agent.id));
        let gone = Vec::from_iter(gone.map(|index| index as u32));
        if !gone.is_empty() {
            self.remove_agents(&gone);
            self.forget_parties_that_left();
        }
        self.steps += 1;
        gone
    }

    /// Moves whole stretches of the rest at once. The indices must ascend.
    fn remove_agents(&mut self, gone: &[u32]) {
        for (earlier, &index) in gone.iter().enumerate() {
            let end = gone.get(earlier + 1).map_or(self.agents.len(), |&next| next as usize);
            self.agents.copy_within(index as usize + 1..end, index as usize - earlier);
        }
        self.agents.truncate(self.agents.len() - gone.len());
    }

    /// Finds each agent's place. None unless all holds that a step relies on, as in the `fresh` state.
    pub(super) fn fit_to(&mut self, space: &Space, flocks: &[Flock], fresh: &Self) -> Option<()> {
        self.fit_errands(fresh)?;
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
            it.position.is_supported()
                && [it.area, it.slowness].iter().all(|value| (0.0..1e60).contains(value))
                && it.stream.length() < 1e60
        };
        (is_sound
            && flocks.iter().zip(&self.turns).all(has_come)
            && self.survey.iter().all(is_plausible))
        .then_some(())?;
        self.agents.iter_mut().try_for_each(|agent| {
            let flock = flocks.get(agent.group())?;
            if let Some(domain) = space.domain() {
                let place = domain.place_on(agent.position, agent.sheet).ok();
                let place = place.filter(|place| place.sheet == agent.sheet)?;
                (agent.location, agent.level) =
                    (Some(place.location), domain.level_of(place.sheet) as u16);
            }
            let is_sound = space.admit(agent.spot()) == Ok(agent.position)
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
            is_sound.then_some(())
        })
    }

    fn fit_errands(&mut self, fresh: &Self) -> Option<()> {
        // Format 1 has no parties.
        self.forming.resize(fresh.forming.len(), None);
        let members = self
            .parties
            .iter()
            .flat_map(|(&first, party)| party.members.iter().map(move |&id| (id, first)));
        self.party_by_member = members.collect();
        let is_forming = |first: &u64| self.parties.get(first).is_some_and(|it| it.missing > 0);
        let is_sound = (self.doors.len(), self.queues.len())
            == (fresh.doors.len(), fresh.queues.len())
            && self.forming.iter().flatten().all(is_forming)
            && self.parties.keys().all(|&first| first < self.next_id)
            && self.stays.values().all(|stay| stay.spot.is_supported());
        is_sound.then_some(())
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
        sheet: agent.sheet,
        heading: outwards.or(agent.intent.unit()).or(last_move.unit()).unwrap_or(agent.heading),
        intent: outwards.unwrap_or(agent.intent),
        speed: (last_move.length() / model.dt).min(agent.free_speed(model)),
        pace: agent.pace,
        walked: 0.0,
    })
}
