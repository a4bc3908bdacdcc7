//! Choosing an exit beforehand.

use std::collections::HashMap;
use std::sync::Arc;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::{Goal, Guidance, Itinerary, Outlook, Progress};
use crate::domain::Place;
use crate::geometry::Point;
use crate::routing::Target;
use crate::space::Space;

/// Agents think again after the time it takes to walk this many falloffs.
pub(crate) const FALLOFFS_BETWEEN_CHOICES: f64 = 4.0;
/// An agent expects an exit to pass this many for each falloff of its width, in the time it takes
/// to walk one falloff: 1.9 people a metre and second. It limits nobody.
const EXPECTED_FLOW: f64 = 0.43;
/// Another exit must be this much quicker, or agents would dither between two.
pub(crate) const WORTH_CHANGING: f64 = 0.9;

/// An agent that has seen its waypoints, and chooses an exit.
pub(crate) struct Traveller<'a> {
    pub(crate) itinerary: &'a Itinerary,
    pub(crate) progress: Progress,
    pub(crate) here: (Point, Option<Place>),
    pub(crate) free_speed: f64,
}

impl Traveller<'_> {
    fn exits(&self) -> &[Arc<Goal>] {
        &self.itinerary.goals[self.itinerary.last_goals()]
    }

    /// The time to each exit, with nobody in the way. One that is shut counts only if all are.
    fn walks(&self, world: (&Space, &Outlook)) -> SmallVec<[f64; 4]> {
        let itinerary = self.itinerary;
        let is_any_open = itinerary.exits.iter().any(Target::is_open);
        let walk = |(goal, exit): (usize, &Target)| match is_any_open && !exit.is_open() {
            true => f64::INFINITY,
            false => itinerary.distance(world, goal, self.here) / self.free_speed,
        };
        itinerary.last_goals().zip(&itinerary.exits).map(walk).collect()
    }
}

pub(crate) fn nearest_exit(world: (&Space, &Outlook), traveller: &Traveller<'_>) -> u32 {
    let walks = (0..).zip(traveller.walks(world));
    walks.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(exit, _)| exit)
}

/// Each traveller's exit. Those nearest to an exit choose first, and each knows the choices before
/// its own.
pub(crate) fn quickest_exits(world: (&Space, &Outlook), travellers: &[Traveller<'_>]) -> Vec<u32> {
    let options = travellers.par_iter().enumerate().map(|(index, traveller)| {
        let walks = traveller.walks(world);
        (walks.iter().copied().fold(f64::INFINITY, f64::min), index, walks)
    });
    let mut options: Vec<_> = options.collect();
    options.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut chosen = vec![0; travellers.len()];
    // For each exit, when the last who chose it will be out.
    let mut busy_until = HashMap::new();
    for (_, index, walks) in options {
        let Traveller { itinerary, progress, .. } = travellers[index];
        let (exits, Guidance { speed, falloff, .. }) =
            (travellers[index].exits(), itinerary.guidance);
        let out_at = |exit: usize| {
            let flow = EXPECTED_FLOW * width(exits[exit].target()) * speed / falloff.powi(2);
            walks[exit].max(busy_until.get(&Arc::as_ptr(&exits[exit])).unwrap_or(&0.0) + 1.0 / flow)
        };
        let has_chosen = progress.best_distance.is_finite();
        let cost = |exit: usize| {
            out_at(exit)
                * if has_chosen && exit == progress.exit as usize { WORTH_CHANGING } else { 1.0 }
        };
        if let Some(best) = (0..exits.len()).min_by(|&a, &b| cost(a).total_cmp(&cost(b))) {
            busy_until.insert(Arc::as_ptr(&exits[best]), out_at(best));
            chosen[index] = best as u32;
        }
    }
    chosen
}

/// The length of its lines, and the longest side of each polygon.
fn width(exit: &Target) -> f64 {
    let longest_side =
        |ring| crate::geometry::ring_edges(ring).map(|side| side.length()).fold(0.0, f64::max);
    let polygons = exit.shape().polygons().iter().map(|polygon| longest_side(polygon.outline()));
    polygons.chain(exit.shape().line_segments().map(|side| side.length())).sum()
}
