//! One planar network serves every space. The plane is a box around the crowd; the torus adds
//! copies of the agents near its seams; the sphere is projected from its first agent.

use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::leftmost::{leftmost, leftmost_in_ring};
use super::{Space, SphereFrame, View};
use crate::domain::{Domain, Place};
use crate::geometry::{Bounds, Point, Polygon, orient};
use crate::mesh::{SmallRing, Vertex};
use crate::network::{SiteMesh, StarFinder};

const SLOTS_A_TASK: usize = 64;
/// In steps, between two tries to follow the crowd.
const LONGEST_PAUSE: u32 = 32;

/// Two agents stand on the same point.
#[derive(Debug)]
pub(crate) struct Coincidence;

/// The neighbours and cells of a crowd at one moment. It has slots in an order that is kind to
/// the cache; each agent is in one, and on the torus some slots are copies.
#[derive(Clone)]
pub(crate) struct Tessellation {
    space: Space,
    sites: Option<SiteMesh>,
    /// On the torus and the sphere, the planar points.
    points: Vec<Point>,
    /// On the torus, for each of those the agent it copies.
    originals: Vec<u32>,
    agent_count: usize,
    frames: Vec<SphereFrame>,
    /// On the sphere, the neighbours of the first agent, counter-clockwise about it.
    around_pole: Vec<u32>,
    /// In runs of slots, the neighbours of those with no small star, once `find_stars` has found them.
    stars: OnceLock<Vec<Stars>>,
    /// For how many steps in a row it could not follow the crowd.
    rebuilds: u32,
}

/// The neighbours of a run of slots, one slot after the other.
#[derive(Clone, Default)]
struct Stars {
    sites: Vec<Vertex>,
    ends: Vec<u32>,
}

impl Stars {
    fn of(&self, position: usize) -> &[Vertex] {
        &self.sites[position.checked_sub(1).map_or(0, |before| self.ends[before] as usize)
            ..self.ends[position] as usize]
    }
}

impl Tessellation {
    pub(crate) fn new(space: &Space) -> Self {
        Self {
            space: space.clone(),
            sites: space.domain().map(SiteMesh::new),
            points: Vec::new(),
            originals: Vec::new(),
            agent_count: 0,
            frames: Vec::new(),
            around_pole: Vec::new(),
            stars: OnceLock::new(),
            rebuilds: 0,
        }
    }

    /// Among walls, with or without levels.
    pub(crate) fn rebuild_at(&mut self, places: &[Place]) -> Result<(), Coincidence> {
        self.agent_count = places.len();
        self.stars.take();
        self.sites.as_mut().and_then(|sites| sites.rebuild_at(places)).ok_or(Coincidence)
    }

    /// The positions must be ones that the space admits, and it must have no levels.
    pub(crate) fn rebuild(&mut self, positions: &[Point]) -> Result<(), Coincidence> {
        self.agent_count = positions.len();
        self.stars.take();
        match self.space {
            Space::Walled(_) => {
                self.sites.as_mut().and_then(|sites| sites.rebuild(positions)).ok_or(Coincidence)
            }
            Space::Plane => triangulate_in_box(&mut self.sites, positions),
            Space::Torus(side) => self.rebuild_torus(positions, side),
            Space::Sphere(_) => self.rebuild_sphere(positions),
        }
    }

    /// Carries the tessellation over a step, as [`SiteMesh::follow`] does. None if it has to be
    /// rebuilt instead.
    pub(crate) fn follow(&mut self, positions: &[Point], gone: &[u32]) -> Option<()> {
        self.agent_count = positions.len();
        self.stars.take();
        let is_flat = matches!(self.space, Space::Walled(_) | Space::Plane);
        // A crowd with strides too long for repairs gets a try less and less often.
        let is_due = self.rebuilds.count_ones() <= 1 || self.rebuilds.is_multiple_of(LONGEST_PAUSE);
        let sites = self.sites.as_mut().filter(|_| is_flat && is_due);
        let followed = sites.and_then(|sites| sites.follow(positions, gone));
        self.rebuilds = if followed.is_some() { 0 } else { self.rebuilds.wrapping_add(1) };
        followed
    }

    fn rebuild_torus(&mut self, positions: &[Point], side: f64) -> Result<(), Coincidence> {
        let (square, spacing) =
            (Bounds::new(Point::ZERO, [side, side]), side / (positions.len() as f64).sqrt());
        // In mean spacings. A guess that suits an even crowd; the check decides. For a large crowd a
        // wide margin costs less than a second try.
        let halo = (2.0 + libm::log(positions.len() as f64 + 1.0) / 4.0)
            .max((0.075 * side / spacing).min(12.0));
        let reach = (halo * spacing).min(side);
        let inner = square.padded(-reach);
        let is_near_seam = |agent: usize| !inner.contains(positions[agent]);
        self.triangulate_with_copies(positions, side, is_near_seam, square.padded(reach))?;

        let Some(sites) = self.sites.as_ref().filter(|_| reach < side) else { return Ok(()) };
        if sites.are_settled_within(square.padded(reach), positions.len()) {
            return Ok(());
        }
        // Somebody whose true neighbours are all originals borders no copy, so no copy of it borders
        // anybody. Of the others all copies may, up to one side away in x and in y.
        let is_enclosed = sites.enclosed_within(square.padded(reach), positions.len());
        let is_exposed = |agent: usize| !is_enclosed[agent];
        self.triangulate_with_copies(positions, side, is_exposed, square.padded(side))
    }

    /// The agents, and within `covered` the copies of those that `is_copied` accepts.
    fn triangulate_with_copies(
        &mut self,
        positions: &[Point],
        side: f64,
        is_copied: impl Fn(usize) -> bool,
        covered: Bounds,
    ) -> Result<(), Coincidence> {
        self.points.clear();
        self.points.extend(positions);
        self.originals.clear();
        self.originals.extend(0..positions.len() as u32);
        for agent in (0..positions.len()).filter(|&agent| is_copied(agent)) {
            let shifts = (0..9).filter(|&cell| cell != 4).map(|cell| [cell % 3 - 1, cell / 3 - 1]);
            let copies =
                shifts.map(|shift| positions[agent] + Point::from(shift.map(f64::from)) * side);
            for copy in copies.filter(|&copy| covered.contains(copy)) {
                self.points.push(copy);
                self.originals.push(agent as u32);
            }
        }
        triangulate_in_box(&mut self.sites, &self.points)
    }

    fn rebuild_sphere(&mut self, positions: &[Point]) -> Result<(), Coincidence> {
        let frames =
            positions.par_iter().with_min_len(256).map(|&position| SphereFrame::new(position));
        frames.collect_into_vec(&mut self.frames);
        self.points.clear();
        if let Some((pole, others)) = self.frames.split_first() {
            // Mirrored, so that what is counter-clockwise on the sphere is so in the plane.
            let images = others.iter().map(|other| pole.project(other.up));
            self.points.extend(images.map(|image| Point::new(image.x, -image.y).flushed()));
        }
        if !self.points.iter().all(|image| image.length() < 1e30) {
            return Err(Coincidence);
        }
        triangulate_in_box(&mut self.sites, &self.points)?;
        let hull = self.sites.iter().flat_map(convex_hull);
        self.around_pole = hull.map(|index| index + 1).collect();
        Ok(())
    }

    pub(crate) fn space(&self) -> &Space {
        &self.space
    }

    pub(crate) fn slot_count(&self) -> usize {
        match self.space {
            Space::Torus(_) => self.points.len(),
            _ => self.agent_count,
        }
    }

    /// The agent in a slot; none for a copy.
    #[inline]
    pub(crate) fn agent_in(&self, slot: usize) -> Option<usize> {
        let index = self.sites.as_ref()?.order().get(slot).map(|&index| index as usize);
        match self.space {
            Space::Sphere(_) => Some(index.map_or(0, |index| index + 1)),
            _ => index.filter(|&index| index < self.agent_count),
        }
    }

    /// Brings into the cache much of the mesh around these slots.
    pub(crate) fn warm(&self, slots: Range<usize>) {
        if let Some(sites) = self.sites.as_ref().filter(|_| self.stars.get().is_none()) {
            sites.warm(slots.start..slots.end.min(sites.order().len()));
        }
    }

    /// Fills `view` with what the agent in a slot has around it.
    #[inline]
    pub(crate) fn look(&self, slot: usize, view: &mut View) {
        let Some(sites) = &self.sites else { return };
        view.neighbors.clear();
        if let Space::Sphere(radius) = self.space {
            return self.look_on_sphere(sites, slot, radius, view);
        }
        let View { neighbors, finder, proto_cell, .. } = view;
        let (site, (points, indices)) = (sites.point_of_rank(slot), sites.by_rank());
        let point = |other: Vertex| points[sites.rank(other)];
        let neighbor = |other: Vertex| (indices[sites.rank(other)], point(other) - site);
        if let Some(star) = sites.small_star(slot) {
            // The whole array is worked on, and the repeats are cut off afterwards.
            let items = star.items_from(leftmost_in_ring(star, point));
            let (mut places, mut found) =
                ([site; SmallRing::CAPACITY], [(0, site); SmallRing::CAPACITY]);
            for (at, other) in items.into_iter().enumerate() {
                (places[at], found[at]) = (point(other), neighbor(other));
            }
            proto_cell.restart(site, places.into_iter());
            proto_cell.truncate(star.as_slice().len());
            neighbors.extend_from_slice(&found);
            neighbors.truncate(star.as_slice().len());
        } else {
            let known = self.stars.get().map(|it| it[slot / SLOTS_A_TASK].of(slot % SLOTS_A_TASK));
            let star = known.unwrap_or_else(|| finder.find_any(sites, slot));
            let (before, after) = star.split_at(leftmost(star.iter().copied().map(point)));
            proto_cell.restart(site, std::iter::empty());
            for part in [after, before] {
                proto_cell.extend(part.iter().copied().map(point));
                neighbors.extend(part.iter().copied().map(neighbor));
            }
        }
        if !self.originals.is_empty() {
            neighbors.iter_mut().for_each(|(index, _)| *index = self.originals[*index as usize]);
        }
        view.forget_cell(None);
    }

    fn look_on_sphere(&self, sites: &SiteMesh, slot: usize, radius: f64, view: &mut View) {
        let frame = &self.frames[self.agent_in(slot).unwrap_or(0)];
        if slot == sites.order().len() {
            view.neighbors.extend(self.around_pole.iter().map(|&index| (index, Point::ZERO)));
        } else {
            let (site, star) = (sites.point_of_rank(slot), view.finder.find(sites, slot));
            let first = leftmost(star.iter().map(|&other| sites.point(other)));
            let mut has_pole = false;
            for position in first..first + star.len() {
                let [this, following] = [position, position + 1].map(|at| star[at % star.len()]);
                view.neighbors.push((sites.index(this) + 1, Point::ZERO));
                // An unbounded cell borders that of the point at infinity.
                if !has_pole && orient(site, sites.point(this), sites.point(following)) <= 0.0 {
                    view.neighbors.push((0, Point::ZERO));
                    has_pole = true;
                }
            }
            view.neighbors.extend(star.is_empty().then_some((0, Point::ZERO)));
        }
        view.sphere_cell.images.clear();
        for (index, offset) in &mut view.neighbors {
            let other = self.frames[*index as usize].up;
            *offset = frame.offset_to(other) * radius;
            view.sphere_cell.images.push(frame.project(other));
        }
        view.forget_cell(Some(radius));
    }

    /// The heading of agent `other`, as agent `viewer` compares it with its own.
    #[inline]
    pub(crate) fn transport(&self, viewer: usize, other: usize, heading: Point) -> Point {
        if self.frames.is_empty() {
            heading
        } else {
            self.frames[viewer].transport(&self.frames[other], heading)
        }
    }

    /// Finds all neighbours now, so that neither this nor a copy of it need search again.
    pub(crate) fn find_stars(&self) {
        let is_due = self.stars.get().is_none() && !matches!(self.space, Space::Sphere(_));
        let Some(sites) = self.sites.as_ref().filter(|_| is_due) else { return };
        let runs = (0..self.slot_count().div_ceil(SLOTS_A_TASK)).into_par_iter();
        let stars = runs.map_init(StarFinder::default, |finder, run| {
            let mut stars = Stars::default();
            sites.warm(self.slots_of(run));
            for slot in self.slots_of(run) {
                if self.agent_in(slot).is_some() && sites.small_star(slot).is_none() {
                    stars.sites.extend_from_slice(finder.find_any(sites, slot));
                }
                stars.ends.push(stars.sites.len() as u32);
            }
            stars
        });
        let _ = self.stars.set(stars.collect());
    }

    fn slots_of(&self, run: usize) -> Range<usize> {
        run * SLOTS_A_TASK..self.slot_count().min((run + 1) * SLOTS_A_TASK)
    }

    /// Maps each agent's view on all threads, and lists the results by agent.
    pub(crate) fn map_views<T: Send>(&self, map: impl Fn(usize, &mut View) -> T + Sync) -> Vec<T> {
        self.map_views_with(|_| (), |agent, (), view| map(agent, view))
    }

    /// The same with what `fetch` reads of each agent. That is done for many agents in a row, so that
    /// their waits for memory overlap.
    pub(crate) fn map_views_with<F, T: Send>(
        &self,
        fetch: impl Fn(usize) -> F + Sync,
        map: impl Fn(usize, F, &mut View) -> T + Sync,
    ) -> Vec<T> {
        self.find_stars();
        let runs = (0..self.slot_count().div_ceil(SLOTS_A_TASK)).into_par_iter();
        let runs = runs.map_init(View::default, |view, run| {
            let mut fetched = Vec::with_capacity(SLOTS_A_TASK);
            for slot in self.slots_of(run) {
                fetched.extend(self.agent_in(slot).map(|agent| (slot, agent, fetch(agent))));
            }
            let results = fetched.into_iter().map(|(slot, agent, own)| {
                self.look(slot, view);
                (agent, map(agent, own, view))
            });
            results.collect::<Vec<_>>()
        });
        let runs: Vec<_> = runs.collect();
        let mut by_agent: Vec<Option<T>> = (0..self.agent_count).map(|_| None).collect();
        for (agent, result) in runs.into_iter().flatten() {
            by_agent[agent] = Some(result);
        }
        by_agent.into_iter().flatten().collect()
    }
}

/// In a convex domain the network is the Delaunay graph, whatever the domain.
fn triangulate_in_box(sites: &mut Option<SiteMesh>, points: &[Point]) -> Result<(), Coincidence> {
    let bounds =
        Bounds::around(points.iter().copied()).unwrap_or(Bounds::new(Point::ZERO, Point::ZERO));
    let size = bounds.longer_side().max(1e-6 * bounds.center().length()).max(1e-30);
    let needed = bounds.padded(size / 8.0);
    let fits = |sites: &SiteMesh| {
        let room = sites.domain().bounds();
        room.contains(needed.min())
            && room.contains(needed.max())
            && room.longer_side() < 8.0 * size
    };
    if !sites.as_ref().is_some_and(fits) {
        let corners = bounds.padded(size).corners().map(Point::flushed);
        *sites = Domain::new(&Polygon::new(corners).into()).ok().map(|room| SiteMesh::new(&room));
    }
    sites.as_mut().and_then(|sites| sites.rebuild(points)).ok_or(Coincidence)
}

/// The indices of the corners of the sites' convex hull, clockwise.
fn convex_hull(sites: &SiteMesh) -> Vec<u32> {
    let count = sites.order().len();
    let start = leftmost((0..count).map(|rank| sites.point_of_rank(rank)));
    let (mut hull, mut finder, mut rank) = (Vec::new(), StarFinder::default(), start);
    let mut previous = None;
    while rank < count && hull.len() < 2 * count {
        let (site, star) = (sites.point_of_rank(rank), finder.find(sites, rank));
        // The neighbour before the open side of the star is the next along the hull.
        let pairs = star.iter().zip(star.iter().cycle().skip(1));
        let mut open =
            pairs.filter(|&(&a, &b)| orient(site, sites.point(a), sites.point(b)) <= 0.0);
        let (first, second) = (open.next(), open.next());
        let onward =
            first.filter(|&(&a, _)| second.is_none() || Some(sites.rank(a)) != previous).or(second);
        let is_straight = onward
            .is_some_and(|(&a, &b)| a != b && orient(site, sites.point(a), sites.point(b)) == 0.0);
        hull.extend((!is_straight).then_some(sites.order()[rank]));
        previous = Some(rank);
        rank = onward.map_or(start, |(&a, _)| sites.rank(a));
        if rank == start {
            break;
        }
    }
    hull
}
