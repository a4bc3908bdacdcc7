//! What an agent has around it: its neighbours and cell, those who have just left, and the walls.

use smallvec::SmallVec;

use super::motion::WALL_FREE_SHARE;
use super::picture::Picture;
use super::{Agent, Model, Neighbors};
use crate::geometry::Point;
use crate::pedestrian::{Appearance, Around, Leaver};
use crate::space::{Space, View};
use crate::vtp::hops::Hops;

/// Once a wall may be in its range, an agent looks this many ranges around it.
const WALL_LOOKOUT: f64 = 8.0;
/// Rounding moves a point by less than this share of its distance from the origin.
const ROUNDING: f64 = 1e-14;

/// How far around `point` there is no wall, given the `distance` to the nearest as it was computed.
#[inline]
fn surely_free(distance: f64, point: Point) -> f32 {
    (WALL_FREE_SHARE * distance - ROUNDING * point.length()) as f32
}

impl Picture<'_> {
    /// Fills `view` for the agent in this slot of the tessellation, which has not moved yet.
    #[inline]
    pub(super) fn look(&self, (index, agent): (usize, &Agent), slot: usize, view: &mut View) {
        self.tessellation.look(slot, view);
        self.choose_neighbors((index, agent), view);
        self.feel_leavers((index, agent), view);
    }

    #[inline(always)]
    fn choose_neighbors(&self, (index, agent): (usize, &Agent), view: &mut View) {
        if self.flock_of(agent).model.neighbors == Neighbors::Cell && agent.location.is_some() {
            view.keep_bordering_neighbors(self.sight_of(index, agent.place()));
        }
    }

    /// Adds to the neighbours those who have just left by an exit that the agent is about to reach.
    #[inline]
    fn feel_leavers(&self, (index, agent): (usize, &Agent), view: &mut View) {
        let flock = self.flock_of(agent);
        let (Some(aftermath), Some((domain, place))) = (flock.aftermath, self.walls_of(agent))
        else {
            return;
        };
        if self.appearances[index].distance < aftermath.reach
            && !flock.itinerary.open_exits(&agent.progress, agent.sheet).is_empty()
        {
            let is_felt = |leaver: &Leaver| {
                let stride = 1.1 * (flock.model.speed * f64::from(leaver.pace)) * flock.model.dt;
                leaver.is_felt_at(place, domain, aftermath.reach, stride)
            };
            let first = (self.appearances.len() - self.leavers.len()) as u32;
            let felt = (first..).zip(self.leavers).filter(|(_, it)| is_felt(it));
            view.neighbors
                .extend(felt.map(|(index, leaver)| (index, leaver.position - agent.position)));
        }
    }

    /// Renews the agent's `wall_free` if a wall may be within `range`.
    #[inline]
    pub(super) fn sound_walls(&self, agent: &mut Agent, range: f64) {
        let walls = self.walls_of(agent).filter(|_| f64::from(agent.wall_free) < range);
        if let Some((domain, place)) = walls {
            let nearest = domain.nearest_walls(place, WALL_LOOKOUT * range, |_| true);
            let distance = nearest.map_or(WALL_LOOKOUT * range, |walls| walls.distance);
            agent.wall_free = surely_free(distance, place.point);
        }
    }

    /// Writes the vector to the nearest point of each wall within `range`, with the agent's own
    /// exits open. Also renews its `wall_free`.
    #[inline]
    pub(super) fn find_walls(&self, agent: &mut Agent, range: f64, walls: &mut Vec<Point>) {
        walls.clear();
        let Some((domain, place)) =
            self.walls_of(agent).filter(|_| f64::from(agent.wall_free) < range)
        else {
            return;
        };
        let distance = domain.walls_within(place, range, walls);
        agent.wall_free = surely_free(distance, place.point);
        if walls.is_empty() {
            // An edge of the mesh just out of range says little of how far off the walls are.
            self.sound_walls(agent, 2.0 * range);
        }
        let exits = self.flock_of(agent).itinerary.open_exits(&agent.progress, agent.sheet);
        exits.open_doors(place.point, range, walls);
    }

    /// How a neighbour appears in the tangent plane of the viewer.
    #[inline]
    pub(super) fn appearance(&self, viewer: usize, neighbor: u32) -> Appearance {
        let seen = self.appearances[neighbor as usize];
        let transport = |vector| self.tessellation.transport(viewer, neighbor as usize, vector);
        Appearance { heading: transport(seen.heading), intent: transport(seen.intent), ..seen }
    }

    /// The neighbours in `view`. On the sphere, that then numbers them by their places in `spare`.
    #[inline]
    pub(super) fn around<'a>(
        &'a self,
        viewer: usize,
        view: &'a mut View,
        spare: &'a mut Vec<Appearance>,
    ) -> Around<'a> {
        if !matches!(self.space(), Space::Sphere(_)) {
            return Around { neighbors: &view.neighbors, appearances: self.appearances };
        }
        spare.clear();
        for (place, (neighbor, _)) in (0..).zip(&mut view.neighbors) {
            spare.push(self.appearance(viewer, std::mem::replace(neighbor, place)));
        }
        Around { neighbors: &view.neighbors, appearances: spare }
    }

    /// Empty, and free, unless some group looks beyond its own neighbours.
    pub(super) fn hops(&self, agents: &[Agent]) -> Hops {
        let is_wanted = |model: &Model| model.alignment_hops > 1 || model.awareness_hops.is_some();
        if !self.flocks.iter().any(|flock| is_wanted(&flock.model)) {
            return Hops::default();
        }
        let limited = self.flocks.iter().enumerate().filter_map(|(group, flock)| {
            Some((
                group,
                flock.itinerary.goals[..flock.itinerary.last_goals().end].last()?,
                flock.model.awareness_hops?,
            ))
        });
        let limited: Vec<_> = limited.collect();
        let views = self.tessellation.map_views(|index, view| {
            let agent = &agents[index];
            let touched = limited.iter().map(|(_, goal, _)| {
                goal.touches_cell(
                    self.space(),
                    agent.position,
                    self.sight_of(index, agent.place()),
                    view,
                )
            });
            let touched: SmallVec<[bool; 8]> = touched.collect();
            self.choose_neighbors((index, agent), view);
            (view.neighbors.iter().map(|&(neighbor, _)| neighbor).collect(), touched)
        });
        let (neighbors, touched): (Vec<_>, Vec<_>) = views.into_iter().unzip();
        let mut hops = Hops::new(neighbors);
        for (position, &(group, _, count)) in limited.iter().enumerate() {
            let members = (0..agents.len()).filter(|&index| agents[index].group() == group);
            hops.limit_awareness(members, touched.iter().map(|all| all[position]).collect(), count);
        }
        hops
    }
}
