//! How agents come in.

use super::flock::Flock;
use super::{Agent, Scenario, ScenarioError, Start, State, placement};
use crate::domain::{Random, scramble};
use crate::geometry::{Point, Spot, direction_at};
use crate::journey::{Arrival, Gate, spots_around};

/// Appends an agent whose start was checked. `left` is how many come in now, with it, if that is known.
pub(super) fn enrol(
    scenario: &Scenario,
    flocks: &[Flock],
    state: &mut State,
    (group, left): (usize, Option<usize>),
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
    let mut agent = Agent {
        id,
        position: start.position,
        heading: direction_at(start.heading.unwrap_or(0.0)),
        speed: 0.0,
        intent: Point::ZERO,
        pace: pace as f32,
        swing: Default::default(),
        headway: 1.0,
        standstill: Default::default(),
        standoff: Default::default(),
        waits_until: state.time(scenario) + delay,
        distance: f64::INFINITY,
        group: group as u32,
        progress: flock.itinerary.outset(exit),
        sheet: 0,
        level: 0,
        location: None,
        wall_free: 0.0,
    };
    state.join_party(&mut agent, || scenario.party_size(group, number, left));
    agent.progress = flock.itinerary.outset(agent.progress.exit);
    if let Some(domain) = scenario.space.domain() {
        domain.place(start.spot()).into_iter().for_each(|place| agent.put_at(domain, place));
    }
    state.agents.push(agent);
}

/// Lets in those who are due, at the sources and by the timetables.
pub(super) fn admit(
    scenario: &Scenario,
    flocks: &[Flock],
    gates: &[Option<Gate>],
    state: &mut State,
) {
    admit_at_sources(scenario, flocks, gates, state);
    for (group, flock) in flocks.iter().enumerate() {
        let mut turn = std::mem::take(&mut state.turns[group]);
        flock.timetable.admit(&mut turn, state.time(scenario), flock.model.spacing, |arrival| {
            let_in(scenario, flocks, state, group, arrival)
        });
        state.turns[group] = turn;
    }
}

/// False if there is no place.
fn let_in(
    scenario: &Scenario,
    flocks: &[Flock],
    state: &mut State,
    group: usize,
    arrival: &Arrival,
) -> bool {
    let (space, model) = (&scenario.space, &flocks[group].model);
    let inside = state.agents.iter().map(Agent::spot);
    // No spot is three spacings from where it arrives.
    let near = Vec::from_iter(
        inside
            .filter(|at| space.offset(arrival.position, at.point).length() <= 4.0 * model.spacing),
    );
    let is_free = |spot: &Spot| {
        !near.iter().any(|&other| placement::is_in_the_way(space, *spot, other, model.spacing))
    };
    let spot = spots_for(scenario, &flocks[group], group, arrival).find(is_free);
    let Some(spot) = spot.filter(|_| state.agents.len() < Scenario::MAX_AGENTS) else {
        return false;
    };
    let mut random = Random::new(scenario.seed, !state.next_id);
    let heading = placement::draw_heading(space, &scenario.groups[group], spot.point, &mut random);
    enrol(scenario, flocks, state, (group, None), Start::facing(spot, heading));
    if let (Some(agent), Some(speed)) =
        (state.agents.last_mut(), arrival.speed.filter(|_| model.speed > 0.0))
    {
        agent.pace = (speed / model.speed) as f32;
    }
    true
}

fn spots_for(
    scenario: &Scenario,
    flock: &Flock,
    group: usize,
    arrival: &Arrival,
) -> impl Iterator<Item = Spot> {
    let spots = spots_around(&scenario.space, arrival.spot(), flock.model.spacing);
    spots.filter(move |&spot| placement::check_way(scenario, flock, group, spot).is_ok())
}

/// Refuses an arrival that could never come in.
pub(super) fn check_arrivals(scenario: &Scenario, flocks: &[Flock]) -> Result<(), ScenarioError> {
    for (group, flock) in flocks.iter().enumerate() {
        for (index, arrival) in scenario.groups[group].arrivals.iter().enumerate() {
            let (key, at) = (format!("group.{group}.arrivals"), arrival.position);
            if at.is_supported() && spots_for(scenario, flock, group, arrival).next().is_some() {
                continue;
            }
            scenario.space.admit(arrival.spot()).map_err(|fault| {
                ScenarioError::InvalidPosition { key: key.clone(), index, at, fault }
            })?;
            placement::check_way(scenario, flock, group, arrival.spot())?;
            let problem = format!(
                "has an arrival at {at}, with no room between the walls; move it, or lower `spacing`"
            );
            return Err(ScenarioError::invalid(key, problem));
        }
    }
    Ok(())
}

fn admit_at_sources(
    scenario: &Scenario,
    flocks: &[Flock],
    gates: &[Option<Gate>],
    state: &mut State,
) {
    for (group, gate) in gates.iter().enumerate() {
        let (Some(gate), Some(domain)) = (gate, scenario.space.domain()) else { continue };
        let room = Scenario::MAX_AGENTS.saturating_sub(state.agents.len()) as u64;
        let due = gate.allowance(state.time(scenario)).saturating_sub(state.admitted[group]);
        // A party comes in as one, and the next waits the longer for it.
        let rest = state.missing_from_party(group) as u64;
        let due = due.max(rest.min(gate.limit().saturating_sub(state.admitted[group])));
        if due.min(room) == 0 {
            continue;
        }
        let mut random = Random::new(state.salt(scenario), group as u64);
        let inside = state.agents.iter().filter(|agent| agent.sheet == gate.sheet);
        let inside = inside.map(|agent| (agent.position, agent.heading));
        let falloff = flocks[group].model.falloff;
        for (position, heading) in gate.admit(domain, falloff, inside, due.min(room), &mut random) {
            let left = usize::try_from(gate.limit() - state.admitted[group]).ok();
            state.admitted[group] += 1;
            enrol(
                scenario,
                flocks,
                state,
                (group, left.filter(|&left| left < 1 << 40)),
                Start::facing(position, heading),
            );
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
