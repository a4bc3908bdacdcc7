//! Who queues and who waits: part of the phase in which agents decide.

use std::collections::BTreeMap;

use super::flock::Flock;
use super::{Agent, Scenario, State};
use crate::domain::{Domain, Place, Random, Sheet, scramble};
use crate::geometry::{Point, Segment};
use crate::journey::{
    Approach, Counter, INSTANT, Itinerary, Newcomer, Order, Outlook, Stay, Stop, Task,
};

/// In falloffs: from further off than this, somebody walks briskly to its spot in a waiting area.
const NEAR_SPOT: f64 = 1.5;
/// In falloffs: how near somebody comes to those who wait outside a full area before it joins them.
const BEHIND_OVERFLOW: f64 = 1.2;
/// Keeps these draws apart from all others of the same seed.
const STAGES_STREAM: u64 = 0x5741_4745;

/// Somebody whose turn at a counter has come.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Served {
    pub(crate) counter: usize,
    /// How long it stood in the queue.
    pub(crate) wait: f64,
}

/// What the stages ask of the agents for one step.
#[derive(Default)]
pub(super) struct Agenda {
    /// By agent. Empty if no group has anything but waypoints.
    pub(super) orders: Vec<Order>,
    pub(super) served: Vec<Served>,
    /// Whether somebody waits for a time to pass.
    pub(super) is_biding: bool,
}

pub(super) struct Steward<'a> {
    pub(super) scenario: &'a Scenario,
    pub(super) domain: &'a Domain,
    pub(super) flocks: &'a [Flock],
    pub(super) outlook: &'a Outlook,
    pub(super) time: f64,
}

impl<'a> Steward<'a> {
    pub(super) fn itinerary(&self, agent: &Agent) -> &'a Itinerary {
        &self.flocks[agent.group()].itinerary
    }

    pub(super) fn stop(&self, agent: &Agent) -> Option<&'a Stop> {
        self.itinerary(agent).stop(&agent.progress)
    }

    pub(super) fn counter(&self, agent: &Agent) -> Option<&'a Counter> {
        self.stop(agent)?.counter.as_deref()
    }

    /// The same numbers whenever it is asked for the same `key` at the same stage.
    fn random(&self, key: u64, stop: &Stop) -> Random {
        Random::new(scramble(self.scenario.seed ^ STAGES_STREAM) ^ key, stop.choices.start as u64)
    }

    fn move_on(&self, agent: &mut Agent) {
        agent.progress = self.itinerary(agent).after_stop(&agent.progress);
    }

    /// Whether one can walk straight from a place to a point, with no door against it.
    pub(super) fn walk_to(&self, from: Place, to: Point) -> Option<Place> {
        let (end, path) = (self.domain.reach(from, to)?, Segment::new(from.point, to));
        let mut tolls = self.outlook.conditions.iter().flat_map(|conditions| conditions.tolls());
        (!tolls.any(|toll| toll.on(path, [from.sheet, end.sheet]) > 0.0)).then_some(end)
    }

    /// Those who were taken out or sent elsewhere give up their places.
    pub(super) fn forget_absent(&self, state: &mut State) {
        let State { agents, queues, stays, .. } = state;
        let find = |id: u64| Some(&agents[agents.binary_search_by_key(&id, Agent::id).ok()?]);
        for (number, queue) in queues.iter_mut().enumerate() {
            let first = queue.members.first().copied();
            let is_here =
                |id| find(id).and_then(|it| self.counter(it)).is_some_and(|it| it.number == number);
            queue.members.retain(|&(id, _)| is_here(id));
            queue.done_at = queue.done_at.filter(|_| queue.members.first() == first.as_ref());
        }
        stays.retain(|&id, stay| find(id).is_some_and(|agent| agent.progress.goal == stay.goal));
    }

    /// Lets go those who have been served, and serves those who have come up.
    pub(super) fn serve(&self, state: &mut State, agenda: &mut Agenda) {
        for number in 0..state.queues.len() {
            let Some(&(id, joined)) = state.queues[number].members.first() else { continue };
            let Ok(index) = state.index_of(id) else { continue };
            let (agent, queue) = (&mut state.agents[index], &mut state.queues[number]);
            let (Some(stop), Some(here)) = (self.stop(agent), agent.place()) else { continue };
            if let (None, Task::Serve(timing), Some(counter)) =
                (queue.done_at, stop.task, &stop.counter)
                && counter.can_serve(self.domain, here)
            {
                queue.done_at = Some(self.time + timing.draw(&mut self.random(id, stop)));
                agenda.served.push(Served { counter: number, wait: self.time - joined });
            }
            agenda.is_biding |= queue.done_at.is_some();
            if queue.done_at.take_if(|done_at| *done_at <= self.time + INSTANT).is_some() {
                queue.members.remove(0);
                self.move_on(agent);
            }
        }
    }

    /// Gives those who have come near a queue their turn in it, the nearest to its end first.
    pub(super) fn join_queues(&self, state: &mut State) {
        let queuing = state.queuing();
        let comers = state.agents.iter().filter_map(|agent| {
            let counter = self.counter(agent).filter(|_| agent.has_set_out())?;
            let rank = state.queues[counter.number].members.len();
            let to_end = counter.place_of(rank).point.distance(agent.position);
            (agent.distance <= counter.joining_distance(rank) && !queuing.contains(&agent.id))
                .then_some((to_end, agent.id, counter.number))
        });
        let mut comers = Vec::from_iter(comers);
        comers.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (_, id, number) in comers {
            state.queues[number].members.push((id, self.time));
        }
    }

    pub(super) fn order_queues(&self, state: &State, agenda: &mut Agenda) {
        for queue in &state.queues {
            for (rank, &(id, _)) in queue.members.iter().enumerate() {
                let Ok(index) = state.index_of(id) else { continue };
                let agent = &state.agents[index];
                let (Some(counter), Some(here)) = (self.counter(agent), agent.place()) else {
                    continue;
                };
                let is_free =
                    |to: Place| self.walk_to(here, to.point).is_some_and(|it| it.sheet == to.sheet);
                agenda.orders[index] = match counter.approach(rank, here.point, is_free) {
                    Approach::There => Order::Stand,
                    Approach::Straight(point) => Order::GoTo(point),
                    Approach::OutOfSight => Order::FREE,
                };
            }
        }
    }

    /// Gives those who have come into a waiting area a spot and a time. A party has one time.
    pub(super) fn begin_stays(&self, state: &mut State) {
        let overflow = self.overflow(state);
        for index in 0..state.agents.len() {
            let agent = state.agents[index];
            let (Some(stop), Some(here)) = (self.stop(&agent), agent.place()) else { continue };
            if !matches!(stop.task, Task::Wait(_) | Task::Until(_))
                || state.stays.contains_key(&agent.id)
                || !(self.is_in_area(&agent, here) || self.meets_overflow(&agent, &overflow))
            {
                continue;
            }
            let (key, party) = state.party_of(agent.id);
            let until = match stop.task {
                Task::Wait(timing) => self.time + timing.draw(&mut self.random(key, stop)),
                Task::Until(time) => time,
                _ => continue,
            };
            let friend = party.iter().find_map(|id| state.stays.get(id)).map(|stay| stay.spot);
            let spot = self.find_spot(state, &agent, (here, friend), stop);
            state.stays.insert(agent.id, Stay { goal: agent.progress.goal, spot, until });
        }
    }

    /// For each who waits outside its area, the number of that goal, its sheet and its spot.
    fn overflow(&self, state: &State) -> Vec<(usize, Sheet, Point)> {
        let outside = state.stays.iter().filter_map(|(&id, stay)| {
            let agent = &state.agents[state.index_of(id).ok()?];
            let area = self.itinerary(agent).goals[stay.goal as usize].target();
            (area.has_region() && !area.contains(stay.spot))
                .then(|| (self.goal_number(agent), agent.sheet, stay.spot))
        });
        outside.collect()
    }

    fn meets_overflow(&self, agent: &Agent, overflow: &[(usize, Sheet, Point)]) -> bool {
        let reach = BEHIND_OVERFLOW * self.itinerary(agent).guidance.falloff;
        let is_ahead = |&(goal, sheet, spot): &(usize, Sheet, Point)| {
            (goal, sheet) == (self.goal_number(agent), agent.sheet)
                && spot.distance(agent.position) < reach
                && agent.place().is_some_and(|here| self.walk_to(here, spot).is_some())
        };
        agent.has_set_out() && overflow.iter().any(is_ahead)
    }

    /// The same for all groups that have this goal.
    fn goal_number(&self, agent: &Agent) -> usize {
        self.itinerary(agent).numbers[agent.progress.goal as usize]
    }

    fn is_in_area(&self, agent: &Agent, here: Place) -> bool {
        let itinerary = self.itinerary(agent);
        let area = itinerary.goals[agent.progress.goal as usize].target();
        if area.has_region() {
            area.contains(here.point) && area.is_on(here.sheet) && !agent.is_waiting(self.time)
        } else {
            agent.has_set_out() && agent.distance <= 4.0 * itinerary.guidance.falloff
        }
    }

    fn find_spot(
        &self,
        state: &State,
        agent: &Agent,
        (here, friend): (Place, Option<Point>),
        stop: &Stop,
    ) -> Point {
        let itinerary = self.itinerary(agent);
        let (area, guidance) =
            (itinerary.goals[agent.progress.goal as usize].target(), itinerary.guidance);
        let is_on_level =
            |id: u64| state.index_of(id).is_ok_and(|it| state.agents[it].level == agent.level);
        let taken =
            state.stays.iter().filter(|(id, _)| is_on_level(**id)).map(|(_, stay)| stay.spot);
        let is_free = |point: Point| {
            let is_clear =
                |end| self.domain.nearest_walls(end, guidance.clearance, |_| true).is_none();
            self.walk_to(here, point).is_some_and(|end| area.is_on(end.sheet) && is_clear(end))
        };
        let newcomer = Newcomer { here, friend, falloff: guidance.falloff };
        let mut random = self.random(!agent.id, stop);
        newcomer.spot(area, &Vec::from_iter(taken), is_free, &mut random).unwrap_or_else(|| {
            // The area is full. From its border it steps back, and others then wait behind it.
            let back = (here.point - agent.intent * (0.5 * guidance.falloff)).flushed();
            let may = area.contains(here.point) && self.walk_to(here, back).is_some();
            if may { back } else { here.point }
        })
    }

    /// Lets go those whose time is up, once that of their whole party is.
    pub(super) fn end_stays(&self, state: &mut State, agenda: &mut Agenda) {
        let is_over = |stay: &Stay| stay.until <= self.time + INSTANT;
        agenda.is_biding |= !state.stays.values().all(is_over);
        let stages_left = |id: u64| {
            let agent = &state.agents[state.index_of(id).ok()?];
            Some(self.itinerary(agent).stages_left(&agent.progress))
        };
        let may_go = |id: u64| {
            let is_ready = |&mate: &u64| {
                stages_left(mate) < stages_left(id)
                    || (stages_left(mate) == stages_left(id)
                        && state.stays.get(&mate).is_some_and(is_over))
            };
            state.party_of(id).1.iter().all(is_ready)
        };
        let done = state.stays.iter().filter(|&(&id, stay)| is_over(stay) && may_go(id));
        let done =
            BTreeMap::from_iter(done.filter_map(|(&id, _)| Some((id, state.index_of(id).ok()?))));
        for (id, index) in done {
            state.stays.remove(&id);
            self.move_on(&mut state.agents[index]);
        }
    }

    pub(super) fn order_stays(&self, state: &State, agenda: &mut Agenda) {
        for (&id, stay) in &state.stays {
            let Ok(index) = state.index_of(id) else { continue };
            let agent = &state.agents[index];
            let is_far = agent.position.distance(stay.spot)
                > NEAR_SPOT * self.itinerary(agent).guidance.falloff;
            agenda.orders[index] =
                if is_far { Order::GoTo(stay.spot) } else { Order::Linger(stay.spot) };
        }
    }
}
