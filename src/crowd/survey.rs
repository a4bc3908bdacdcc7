//! What the ways depend on besides the walls: who is in whose way, and how the doors stand.

use std::sync::Arc;

use rayon::prelude::*;

use super::flock::{Flock, goal_count};
use super::site::Site;
use super::triangulate::Freshness;
use super::{Agent, Scenario, Simulation, State};
use crate::geometry::Shape;
use crate::journey::{
    Conditions, DoorState, Homing, Outlook, Standing, TRIANGLES_BETWEEN_OUTLOOKS,
};
use crate::routing::Hindrance;
use crate::space::Tessellation;

/// Somebody who stands counts as making this share of its free speed.
const LEAST_HEADWAY: f64 = 0.04;

/// Takes an agent's last move into its `headway`.
#[inline]
pub(super) fn note_headway(agent: &mut Agent, flock: &Flock, free_speed: f64) {
    let model = &flock.model;
    let share = if free_speed > 0.0 { (agent.speed / free_speed).min(1.0) } else { 0.0 };
    // It forgets as it walks, so in a queue it averages over many stops and starts.
    let rate = share.max(f64::from(agent.headway)).max(LEAST_HEADWAY) / flock.presence.memory;
    let weight = (model.dt * rate).min(1.0);
    agent.headway += (weight * (share - f64::from(agent.headway))) as f32;
}

/// Surveys the crowd anew if that is due, and returns what follows from it.
pub(super) fn renew(
    scenario: &Scenario,
    site: &Site,
    flocks: &[Flock],
    state: &mut State,
) -> Option<Outlook> {
    let seekers = flocks.iter().filter(|flock| flock.model.homing == Homing::Quickest);
    let traffic =
        seekers.flat_map(|flock| &flock.itinerary.goals).filter_map(|goal| goal.traffic());
    let side = traffic.map(|traffic| traffic.terrain().spacing).reduce(f64::min)?;
    if !state.is_due(scenario, TRIANGLES_BETWEEN_OUTLOOKS * (side / scenario.model.falloff)) {
        return None;
    }
    let time = state.time(scenario);
    let hindrance = |agent: &Agent| {
        let Flock { model, presence, .. } = &flocks[agent.group()];
        let stands = agent.is_waiting(time) || agent.free_speed(model) == 0.0;
        let headway = if stands { 0.0 } else { f64::from(agent.headway) };
        Hindrance {
            position: agent.position,
            sheet: agent.sheet,
            area: presence.area,
            slowness: presence.caution * (1.0 / headway.clamp(LEAST_HEADWAY, 1.0) - 1.0),
            stream: agent.intent * presence.oncoming,
        }
    };
    state.survey = state.agents.par_iter().with_min_len(2048).map(hindrance).collect();
    let outlook = outlook_of(site, flocks, state);

    // Those in use are worked out side by side now, rather than one by one in the middle of the step.
    let mut in_use = std::collections::BTreeMap::new();
    let mut last = None;
    for agent in &state.agents {
        let wish = (agent.group, agent.progress.goal);
        if last.replace(wish) == Some(wish) {
            continue;
        }
        let itinerary = &flocks[agent.group()].itinerary;
        let goal = itinerary
            .goal(agent.progress.goal)
            .filter(|_| itinerary.guidance.homing == Homing::Quickest);
        in_use.extend(goal.map(|goal| (itinerary.numbers[agent.progress.goal as usize], goal)));
    }
    in_use.into_par_iter().for_each(|(number, goal)| _ = outlook.forecast((number, goal)));
    Some(outlook)
}

/// What follows from the last survey.
pub(super) fn outlook_of(site: &Site, flocks: &[Flock], state: &State) -> Outlook {
    Outlook::new(state.survey.clone(), site.conditions.clone(), goal_count(flocks))
}

impl Simulation {
    /// Brings the ways and the sight up to date with the doors.
    pub(super) fn prepare_for_doors(&mut self) {
        let standings = self.site.standings(&self.scenario, &self.state);
        if self.site.prepared_for.as_ref() == Some(&standings) {
            return;
        }
        let doors = self.scenario.doors.iter().zip(&self.review.doors).zip(&standings);
        let shut = doors.filter(|(_, standing)| **standing != Standing::Open);
        let shut = shut.map(|((door, &ends), _)| Shape::new().with_line(ends).on(door.level));
        if let Ok(sight) = self.scenario().as_seen(shut) {
            self.tessellation = Tessellation::new(&sight);
            self.freshness = Freshness::Unrelated;
        }
        let tolls = self.site.tolls(&standings);
        let conditions = Conditions::new(&self.site.footing, tolls, goal_count(&self.flocks));
        (self.site.conditions, self.site.prepared_for) =
            (conditions.map(Arc::new), Some(standings));
        self.outlook = outlook_of(&self.site, &self.flocks, &self.state);
    }

    /// Lets the agents know how the doors stand. When one opens or shuts, all judge their ways anew.
    pub(super) fn announce_doors(&mut self) {
        let standings = self.site.prepared_for.iter().flatten();
        let changes =
            self.state.doors.iter_mut().zip(standings).filter(|(it, now)| it.standing != **now);
        if changes.map(|(door, &standing)| *door = DoorState { standing, ..*door }).count() > 0 {
            self.state.rethink();
        }
    }
}
