//! The phase in which agents decide: which exit or counter, whether to queue or wait, and how to stay
//! with their party.

use super::flock::Flock;
use super::stages::{Agenda, Steward};
use super::{Agent, Scenario, State};
use crate::journey::{
    Choosing, FALLOFFS_BETWEEN_CHOICES, Order, Outlook, Progress, Stop, Task, Traveller,
    WORTH_CHANGING, nearest_exit, quickest_exits,
};

/// In falloffs: the walk of the next in a queue, which a counter loses with each who is served.
const MOVING_UP: f64 = 2.0;

pub(super) fn decide(
    scenario: &Scenario,
    flocks: &[Flock],
    outlook: &Outlook,
    state: &mut State,
) -> Agenda {
    let is_needed = flocks.iter().any(|flock| flock.needs_steward);
    let Some(domain) = scenario.space.domain().filter(|_| is_needed) else {
        choose_exits(scenario, flocks, outlook, state);
        return Agenda::default();
    };
    let steward = Steward { scenario, domain, flocks, outlook, time: state.time(scenario) };
    let mut agenda = Agenda { orders: vec![Order::FREE; state.agents.len()], ..Agenda::default() };
    steward.forget_absent(state);
    steward.join_queues(state);
    steward.serve(state, &mut agenda);
    steward.begin_stays(state);
    steward.end_stays(state, &mut agenda);

    let (parties, before) =
        (state.parties_inside(), Vec::from_iter(state.agents.iter().map(|it| it.progress)));
    steward.choose_stops(state);
    choose_exits(scenario, flocks, outlook, state);
    steward.agree(state, &parties, &before);

    steward.order_queues(state, &mut agenda);
    steward.order_stays(state, &mut agenda);
    parties.iter().for_each(|party| steward.keep_together(&mut state.agents, party, &mut agenda));
    agenda
}

fn choose_exits(scenario: &Scenario, flocks: &[Flock], outlook: &Outlook, state: &mut State) {
    let world = (&scenario.space, outlook);
    let is_used = |choosing| flocks.iter().any(|flock| flock.itinerary.choosing == choosing);
    let chooses = |agent: &Agent, choosing| {
        let itinerary = &flocks[agent.group()].itinerary;
        itinerary.choosing == choosing && itinerary.is_on_last_stage(&agent.progress)
    };
    let time = state.time(scenario);
    let sets_out = |agent: &Agent| !agent.has_set_out() && !agent.is_waiting(time);
    if is_used(Choosing::Nearest) {
        for agent in
            state.agents.iter_mut().filter(|it| chooses(it, Choosing::Nearest) && sets_out(it))
        {
            let exit = nearest_exit(world, &traveller(agent, flocks));
            send(agent, flocks, exit);
        }
    }
    if is_used(Choosing::ByQueues) && state.is_due(scenario, FALLOFFS_BETWEEN_CHOICES) {
        let choosers =
            Vec::from_iter(state.agents.iter_mut().filter(|it| chooses(it, Choosing::ByQueues)));
        let travellers = Vec::from_iter(choosers.iter().map(|agent| traveller(agent, flocks)));
        let exits = quickest_exits(world, &travellers);
        choosers.into_iter().zip(exits).for_each(|(agent, exit)| send(agent, flocks, exit));
    }
}

fn traveller<'a>(agent: &Agent, flocks: &'a [Flock]) -> Traveller<'a> {
    let Flock { itinerary, model, .. } = &flocks[agent.group()];
    let here = (agent.position, agent.place());
    Traveller { itinerary, progress: agent.progress, here, free_speed: agent.free_speed(model) }
}

fn send(agent: &mut Agent, flocks: &[Flock], exit: u32) {
    if exit != agent.progress.exit {
        agent.progress = flocks[agent.group()].itinerary.last_stage(exit);
    }
}

impl Steward<'_> {
    /// Those who have a choice of places take the one that they expect to be done at first. The
    /// nearest choose first, and each knows the choices before its own.
    fn choose_stops(&self, state: &mut State) {
        let (queuing, is_due) =
            (state.queuing(), state.is_due(self.scenario, FALLOFFS_BETWEEN_CHOICES));
        let mut backlogs = Vec::from_iter(state.queues.iter().map(|queue| queue.members.len()));
        let mut choosers = Vec::new();
        for (index, agent) in state.agents.iter().enumerate() {
            let is_free = || !queuing.contains(&agent.id) && !state.stays.contains_key(&agent.id);
            let Some(stop) = self.stop(agent).filter(|_| !agent.is_waiting(self.time) && is_free())
            else {
                continue;
            };
            if stop.choices.len() > 1 && (is_due || !agent.has_set_out()) {
                choosers.push((index, stop, self.walks(agent, stop)));
            } else if let Some(counter) = &stop.counter {
                backlogs[counter.number] += 1;
            }
        }
        let shortest = |walks: &[f64]| walks.iter().copied().fold(f64::INFINITY, f64::min);
        choosers.sort_by(|a, b| shortest(&a.2).total_cmp(&shortest(&b.2)));
        for (index, stop, walks) in choosers {
            let agent = &mut state.agents[index];
            let (itinerary, guidance) = (self.itinerary(agent), self.itinerary(agent).guidance);
            let service = if let Task::Serve(timing) = stop.task { timing.typical() } else { 0.0 };
            let turn = service + MOVING_UP * guidance.falloff / guidance.speed;
            let counter_of =
                |goal: usize| itinerary.stops[goal].counter.as_ref().map(|it| it.number);
            let cost = |&(goal, walk): &(usize, f64)| {
                let backlog = counter_of(goal).map_or(0.0, |it| backlogs[it] as f64 * turn);
                let is_own = agent.has_set_out() && goal == agent.progress.goal as usize;
                // The walk counts a little even where the queue takes longer, and so settles a tie.
                (walk.max(backlog) + 0.1 * walk) * if is_own { WORTH_CHANGING } else { 1.0 }
            };
            let best = stop.choices.clone().zip(walks).min_by(|a, b| cost(a).total_cmp(&cost(b)));
            let Some((goal, _)) = best else { continue };
            counter_of(goal).into_iter().for_each(|counter| backlogs[counter] += 1);
            if goal != agent.progress.goal as usize {
                agent.progress = Progress::towards(goal as u32, agent.progress.exit);
            }
        }
    }

    /// The time to each place of a stage.
    fn walks(&self, agent: &Agent, stop: &Stop) -> Vec<f64> {
        let (world, here) = ((&self.scenario.space, self.outlook), (agent.position, agent.place()));
        let speed = agent.free_speed(&self.flocks[agent.group()].model);
        stop.choices
            .clone()
            .map(|goal| self.itinerary(agent).distance(world, goal, here) / speed)
            .collect()
    }

    /// Those of a party who are at the same stage take the choice of one: of somebody who has come to
    /// its place, or else of the first. Once somebody has gone on, the choice stays as it was `before`.
    fn agree(&self, state: &mut State, parties: &[Vec<usize>], before: &[Progress]) {
        let queuing = state.queuing();
        for party in parties {
            let State { agents, stays, .. } = &*state;
            let has_come =
                |it: usize| queuing.contains(&agents[it].id) || stays.contains_key(&agents[it].id);
            let stage = |it: usize| self.itinerary(&agents[it]).stages_left(&agents[it].progress);
            let is_whole = state.party_of(agents[party[0]].id).1.len() == party.len();
            let choices = party.iter().map(|&member| {
                let mut peers = party.iter().copied().filter(|&it| stage(it) == stage(member));
                let first = peers.clone().next().unwrap_or(member);
                let is_settled = !is_whole || party.iter().any(|&it| stage(it) < stage(member));
                let has_chosen = is_settled && before[first].best_distance.is_finite();
                match peers.find(|&it| has_come(it)) {
                    _ if has_come(member) => agents[member].progress,
                    Some(peer) => agents[peer].progress,
                    None if has_chosen => before[first],
                    None => agents[first].progress,
                }
            });
            for (&member, chosen) in party.iter().zip(Vec::from_iter(choices)) {
                let progress = &mut state.agents[member].progress;
                if progress.goal != chosen.goal {
                    let is_as_before = before[member].goal == chosen.goal;
                    *progress = if is_as_before {
                        before[member]
                    } else {
                        Progress::towards(chosen.goal, chosen.exit)
                    };
                }
            }
        }
    }
}
