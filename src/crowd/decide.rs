//! Choices that agents make now and then, and not at every step.

use super::flock::Flock;
use super::{Agent, Scenario, State};
use crate::journey::{Choosing, FALLOFFS_BETWEEN_CHOICES, Traveller, nearest_exit, quickest_exits};

pub(super) fn choose_exits(scenario: &Scenario, flocks: &[Flock], state: &mut State) {
    let is_used = |choosing| flocks.iter().any(|flock| flock.itinerary.choosing == choosing);
    let chooses = |agent: &Agent, choosing| {
        let itinerary = &flocks[agent.group()].itinerary;
        itinerary.choosing == choosing && itinerary.is_on_last_stage(&agent.progress)
    };
    if is_used(Choosing::Nearest) {
        let time = state.time(scenario);
        let sets_out =
            |agent: &Agent| agent.progress.best_distance.is_infinite() && !agent.is_waiting(time);
        for agent in
            state.agents.iter_mut().filter(|it| chooses(it, Choosing::Nearest) && sets_out(it))
        {
            let exit = nearest_exit(&scenario.space, &traveller(agent, flocks));
            send(agent, flocks, exit);
        }
    }
    if is_used(Choosing::ByQueues) && state.is_due(scenario, FALLOFFS_BETWEEN_CHOICES) {
        let choosers =
            Vec::from_iter(state.agents.iter_mut().filter(|it| chooses(it, Choosing::ByQueues)));
        let travellers = Vec::from_iter(choosers.iter().map(|agent| traveller(agent, flocks)));
        let exits = quickest_exits(&scenario.space, &travellers);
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
