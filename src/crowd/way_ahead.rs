//! The way that an agent would take to its next goal, if nothing changed meanwhile.

use super::Simulation;
use crate::geometry::Spot;

/// A way is followed in strides of this share of the falloff, and for no more than so many.
const STRIDE: f64 = 0.25;
const MOST_STRIDES: usize = 8000;

impl Simulation {
    /// From where the agent is. Empty if it has no goal.
    pub(crate) fn way_ahead(&self, id: u64) -> Vec<Spot> {
        let Some(agent) = self.agent(id) else { return Vec::new() };
        let (space, flock) = (&self.scenario.space, &self.flocks[agent.group()]);
        let (mut progress, mut intent) = (agent.progress, agent.intent);
        let (mut here, mut spots) = ((agent.position, agent.place()), vec![agent.spot()]);
        while spots.len() < MOST_STRIDES {
            let way = flock.itinerary.way((space, &self.outlook), here, intent, &mut progress);
            let Some(way) = way else { return Vec::new() };
            let length = way.distance.min(STRIDE * flock.model.falloff);
            let end = space.travel(here.0, way.direction, length).0.flushed();
            let place = space.domain().zip(here.1).map(|(domain, start)| domain.reach(start, end));
            let spot = space.domain().zip(place.flatten()).map(|(domain, at)| domain.spot_of(at));
            // An exit is mostly on a wall, so the last stride ends at one.
            if end == here.0 || matches!(place, Some(None)) {
                break;
            }
            spots.push(spot.unwrap_or(end.on(0)));
            (here, intent) = ((end, place.flatten()), way.direction);
            if length == way.distance {
                break;
            }
        }
        spots
    }
}
