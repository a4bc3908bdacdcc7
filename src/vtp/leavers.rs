//! People do not vanish in a doorway. If agents did, an exit would pass nearly three times as many as
//! a door of its width. So one with a body walks on out of sight, and holds up those behind it.

use super::flock::Flock;
use super::{Agent, Departure, Model};
use crate::domain::Domain;
use crate::geometry::Segment;

/// In falloffs: how far a leaver is felt, and so how far it walks.
pub(super) const REACH: f64 = 2.0;
/// A leaver gathers speed over the time it takes to walk this many falloffs. It was fitted so that
/// an exit passes as many as a door.
const RUN_UP: f64 = 12.0;

/// Moves the leavers by one step, and adds those who have just left. A leaver's `distance` is less
/// than zero by how far it has walked.
pub(super) fn walk_on(leavers: &mut Vec<Agent>, departures: &[Departure], flocks: &[Flock]) {
    leavers.retain_mut(|leaver| {
        let model = &flocks[leaver.group()].model;
        let free_speed = leaver.free_speed(model);
        leaver.speed += (free_speed - leaver.speed)
            * (free_speed * model.dt / (RUN_UP * model.falloff)).min(1.0);
        leaver.position += leaver.heading * (leaver.speed * model.dt);
        leaver.distance -= leaver.speed * model.dt;
        leaver.distance > -REACH * model.falloff && free_speed > 0.0
    });
    let with_body = departures.iter().filter(|gone| {
        gone.agent.location.is_some() && flocks[gone.agent.group()].model.body > 0.0
    });
    leavers.extend(with_body.map(|&Departure { agent, end, .. }| {
        let (model, last_move) = (&flocks[agent.group()].model, end - agent.position);
        let heading = agent.intent.unit().or(last_move.unit()).unwrap_or(agent.heading);
        let speed = (last_move.length() / model.dt).min(agent.free_speed(model));
        Agent { position: end, heading, speed, distance: 0.0, ..agent }
    }));
}

/// Whether a leaver is close ahead of an agent, and went out by a door that the agent sees.
#[inline]
pub(super) fn is_felt(leaver: &Agent, agent: &Agent, domain: &Domain, model: &Model) -> bool {
    let offset = leaver.position - agent.position;
    let doorstep = leaver.position
        + leaver.heading * (leaver.distance - 1.1 * leaver.free_speed(model) * model.dt);
    offset.dot(leaver.heading) > 0.0
        && offset.length() < REACH * model.falloff
        && domain.is_clear(Segment::new(agent.position, doorstep.flushed()))
}
