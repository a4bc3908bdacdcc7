//! How agents come in.

use super::flock::Flock;
use super::{Agent, Scenario, ScenarioError, Start, State, placement};
use crate::domain::{Random, scramble};
use crate::geometry::{Point, direction_at};
use crate::journey::Gate;

/// Appends an agent whose start was checked.
pub(super) fn enrol(
    scenario: &Scenario,
    flocks: &[Flock],
    state: &mut State,
    group: usize,
    start: Start,
) {
    let flock = &flocks[group];
    let id = start.id.unwrap_or(state.next_id);
    state.next_id = state.next_id.max(id + 1);
    state.entered += 1;
    state.last_progress = state.steps;
    let number = state.enrolled[group];
    state.enrolled[group] += 1;
    let mut random = Random::new(scramble(!scenario.seed) ^ group as u64, number);
    let (pace, delay, exit) =
        placement::draw_traits(&scenario.groups[group], flock.model.speed, number, &mut random);
    let place = scenario.space.domain().and_then(|domain| domain.place(start.position).ok());
    state.agents.push(Agent {
        id,
        position: start.position,
        heading: direction_at(start.heading.unwrap_or(0.0)),
        speed: 0.0,
        intent: Point::ZERO,
        pace: pace as f32,
        swing: Default::default(),
        waits_until: state.time(scenario) + delay,
        distance: f64::INFINITY,
        group: group as u32,
        progress: flock.itinerary.outset(exit),
        location: place.map(|place| place.location),
        wall_free: 0.0,
    });
}

pub(super) fn admit_at_sources(
    scenario: &Scenario,
    flocks: &[Flock],
    gates: &[Option<Gate>],
    state: &mut State,
) {
    for (group, gate) in gates.iter().enumerate() {
        let (Some(gate), Some(domain)) = (gate, scenario.space.domain()) else { continue };
        let room = Scenario::MAX_AGENTS.saturating_sub(state.agents.len()) as u64;
        let due = gate.allowance(state.time(scenario)).saturating_sub(state.admitted[group]);
        if due.min(room) == 0 {
            continue;
        }
        let mut random = Random::new(state.salt(scenario), group as u64);
        let inside = state.agents.iter().map(|agent| (agent.position, agent.heading));
        let falloff = flocks[group].model.falloff;
        for (position, heading) in gate.admit(domain, falloff, inside, due.min(room), &mut random) {
            state.admitted[group] += 1;
            enrol(scenario, flocks, state, group, Start::facing(position, heading));
        }
    }
}

pub(super) fn gates_of(
    scenario: &Scenario,
    flocks: &[Flock],
) -> Result<Vec<Option<Gate>>, ScenarioError> {
    let gates = scenario.groups.iter().zip(flocks).enumerate().map(|(index, (group, flock))| {
        let Some(source) = &group.source else { return Ok(None) };
        let gate = Gate::new(&scenario.space, source, &flock.itinerary).ok_or_else(|| {
            let problem =
                "has no walkable ground beside it; draw it on a wall or inside the domain";
            ScenarioError::invalid(format!("group.{index}.source"), problem)
        })?;
        placement::check_way(scenario, flock, index, gate.middle())?;
        Ok(Some(gate))
    });
    gates.collect()
}
