//! Choices that agents make now and then, and not at every step.

use super::flock::Flock;
use super::{Agent, Scenario, State};
use crate::journey::{ExitChoice, FALLOFFS_BETWEEN_CHOICES, Traveller, quickest_exits};

pub(super) fn choose_exits(scenario: &Scenario, flocks: &[Flock], state: &mut State) {
    let model = &scenario.model;
    let interval = FALLOFFS_BETWEEN_CHOICES * model.falloff / (model.speed * model.dt);
    let weighs_exits = |flock: &Flock| flock.itinerary.choice == ExitChoice::Quickest;
    if !flocks.iter().any(weighs_exits) || !state.steps.is_multiple_of(interval.max(1.0) as u64) {
        return;
    }
    let chooses = |agent: &&mut Agent| {
        let flock = &flocks[agent.group()];
        weighs_exits(flock) && flock.itinerary.is_on_last_stage(&agent.progress)
    };
    let choosers: Vec<&mut Agent> = state.agents.iter_mut().filter(chooses).collect();
    let travellers = choosers.iter().map(|agent| Traveller {
        itinerary: &flocks[agent.group()].itinerary,
        progress: agent.progress,
        here: (agent.position, agent.place()),
        free_speed: agent.free_speed(&flocks[agent.group()].model),
    });
    let exits = quickest_exits(&scenario.space, &Vec::from_iter(travellers));
    for (agent, exit) in choosers.into_iter().zip(exits) {
        if exit != agent.progress.exit {
            agent.progress = flocks[agent.group()].itinerary.last_stage(exit);
        }
    }
}
