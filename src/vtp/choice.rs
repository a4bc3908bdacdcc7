//! Choosing the quickest exit.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::flock::Flock;
use super::{Agent, ExitChoice, Space};
use crate::routing::{RouteHint, Target};

/// Agents think again after the time it takes to walk this many falloffs.
pub(super) const FALLOFFS_BETWEEN_CHOICES: f64 = 4.0;
/// An agent expects an exit to pass this many for each falloff of its width, in the time it takes
/// to walk one falloff: 1.9 people a metre and second. It limits nobody.
const EXPECTED_FLOW: f64 = 0.43;
/// Another exit must be this much quicker, or agents would dither between two.
const WORTH_CHANGING: f64 = 0.9;

/// Those nearest to an exit choose first, and each knows the choices before its own.
pub(super) fn choose_exits(space: &Space, flocks: &[Flock], agents: &mut [Agent]) {
    let options = agents.par_iter().enumerate().filter_map(|(index, agent)| {
        let flock = &flocks[agent.group()];
        (flock.choice == ExitChoice::Quickest && agent.goal as usize >= flock.waypoint_count).then(
            || {
                let walk = |goal: &Arc<super::goal::Goal>| {
                    let way = goal.way(
                        space,
                        flock.model.homing,
                        (agent.position, agent.place()),
                        &mut RouteHint::default(),
                    );
                    let is_reachable =
                        agent.place().is_none_or(|place| goal.is_reachable_from(place));
                    if is_reachable {
                        way.distance / agent.free_speed(&flock.model)
                    } else {
                        f64::INFINITY
                    }
                };
                let walks: SmallVec<[f64; 4]> =
                    flock.goals[flock.waypoint_count..].iter().map(walk).collect();
                (walks.iter().copied().fold(f64::INFINITY, f64::min), index, walks)
            },
        )
    });
    let mut options: Vec<_> = options.collect();
    options.sort_by(|a, b| a.0.total_cmp(&b.0));

    // For each exit, when the last who chose it will be out.
    let mut busy_until = HashMap::new();
    for (_, index, walks) in options {
        let agent = &mut agents[index];
        let flock = &flocks[agent.group()];
        let (model, exits) = (&flock.model, &flock.goals[flock.waypoint_count..]);
        let out_at = |exit: usize| {
            let flow =
                EXPECTED_FLOW * width(exits[exit].target()) * model.speed / model.falloff.powi(2);
            walks[exit].max(busy_until.get(&Arc::as_ptr(&exits[exit])).unwrap_or(&0.0) + 1.0 / flow)
        };
        let has_chosen = agent.best_distance.is_finite();
        let cost = |exit: usize| {
            out_at(exit)
                * if has_chosen && exit == agent.exit as usize { WORTH_CHANGING } else { 1.0 }
        };
        let Some(best) = (0..exits.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b))) else {
            continue;
        };
        busy_until.insert(Arc::as_ptr(&exits[best]), out_at(best));
        if best != agent.exit as usize {
            (agent.exit, agent.goal) = (best as u32, (flock.waypoint_count + best) as u32);
            (agent.route_hint, agent.best_distance) = (RouteHint::default(), f64::INFINITY);
        }
    }
}

/// The length of its lines, and the longest side of each polygon.
fn width(exit: &Target) -> f64 {
    let longest_side =
        |ring| crate::geometry::ring_edges(ring).map(|side| side.length()).fold(0.0, f64::max);
    let polygons = exit.shape().polygons().iter().map(|polygon| longest_side(polygon.outline()));
    polygons.chain(exit.shape().line_segments().map(|side| side.length())).sum()
}
