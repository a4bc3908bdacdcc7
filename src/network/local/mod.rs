//! The local construction. The sites join the domain's triangulation of the walls. A site that is
//! next to no wall vertex there has its answer already; the others search on (see `search`).

mod aids;
mod band;
mod carve;
mod fans;
mod flood;
#[cfg(feature = "simulation")]
mod follow;
mod hulls;
mod plain;
mod probe;
mod screened;
mod search;
#[cfg(feature = "simulation")]
mod settled;
mod star;

use std::ops::Range;

use rayon::prelude::*;

use super::adjacency::{Adjacency, ROWS_A_TASK, Rows};
use super::{NetworkError, Sites};
use crate::domain::{Domain, Place};
use crate::geometry::Point;
use crate::mesh::{Mesh, SmallRing, Ties, Vertex, hilbert_order};

use aids::Aids;
pub(super) use flood::Flood;
pub(crate) use star::StarFinder;

pub(super) fn construct(domain: &Domain, given: &Sites) -> Result<Adjacency, NetworkError> {
    let sites = SiteMesh::of(domain, given)?;
    let parts = sites.order.par_chunks(ROWS_A_TASK).enumerate().map(|(task, indices)| {
        let (mut rows, mut finder) = (Rows::with_capacity(indices.len()), StarFinder::default());
        sites.warm(task * ROWS_A_TASK..task * ROWS_A_TASK + indices.len());
        for (rank, &index) in (task * ROWS_A_TASK..).zip(indices) {
            match sites.small_star(rank) {
                Some(star) => rows.push_small(index, star.map(|site| sites.index(site))),
                None => {
                    let star = finder.find_any(&sites, rank);
                    rows.push(index, star.iter().map(|&site| sites.index(site)));
                }
            }
        }
        rows
    });
    let parts = parts.collect();
    drop(sites);
    Ok(Adjacency::from_parts(given.points.len(), parts))
}

/// Walls and sites in one constrained Delaunay triangulation. A site's rank is its place along a
/// Hilbert curve, and its vertex is its rank counted on from the walls' vertices.
#[derive(Clone)]
pub(crate) struct SiteMesh {
    domain: Domain,
    mesh: Mesh,
    first_site: Vertex,
    /// For each rank, the site's index in the input.
    order: Vec<u32>,
    has_ties: bool,
    aids: Aids,
    /// By rank, among levels, where a point alone does not say. Empty once the sites have moved.
    places_on_levels: Vec<Place>,
    /// Since it was last built: how often it was repaired, and by rank the rings which that left.
    repairs: u32,
    rings: Vec<SmallRing>,
}

impl SiteMesh {
    pub(crate) fn new(domain: &Domain) -> Self {
        Self {
            domain: domain.clone(),
            mesh: Mesh::default(),
            first_site: domain.mesh().vertex_count(),
            order: Vec::new(),
            has_ties: false,
            aids: Aids::default(),
            places_on_levels: Vec::new(),
            repairs: 0,
            rings: Vec::new(),
        }
    }

    pub(super) fn of(domain: &Domain, given: &Sites) -> Result<Self, NetworkError> {
        let (mut sites, points) = (Self::new(domain), &given.points);
        let is_built = if given.need_places(domain) {
            let places = given.places(domain);
            places.len() == points.len() && sites.rebuild_at(&places).is_some()
        } else {
            sites.rebuild(points).is_some()
        };
        if !is_built {
            // The fault was found in curve order; the error should name the first in input order.
            given.check(domain)?;
        }
        Ok(sites)
    }

    fn clear(&mut self) {
        *self = Self { mesh: std::mem::take(&mut self.mesh), ..Self::new(&self.domain) };
    }

    /// Replaces the sites, in the same memory. None if two are on one spot.
    pub(crate) fn rebuild_at(&mut self, places: &[Place]) -> Option<()> {
        let domain = self.domain.clone();
        let Some(surface) = domain.surface() else {
            return self.rebuild(&Vec::from_iter(places.iter().map(|place| place.point)));
        };
        self.clear();
        let (order, on_seams, ties) = surface.add_to_sheets(&domain, places, &mut self.mesh)?;
        let at_seams = self.mesh.close_seams(surface.hems(), &on_seams);
        (self.order, self.has_ties) = (order, [ties, at_seams].contains(&Ties::Possible));
        self.places_on_levels.extend(self.order.iter().map(|&index| places[index as usize]));
        Some(())
    }

    /// The same in a plain domain. None also if a point is not walkable.
    pub(crate) fn rebuild(&mut self, points: &[Point]) -> Option<()> {
        self.clear();
        let Self { domain, mesh, .. } = self;
        let mut prepare = || {
            mesh.make_room(domain.mesh(), points.len());
            points.iter().try_for_each(|&point| domain.check_range(point).ok())
        };
        let (order, are_in_range) = if points.len() < Mesh::SITES_WORTH_THREADS {
            (hilbert_order(points), prepare())
        } else {
            rayon::join(|| hilbert_order(points), prepare)
        };
        are_in_range?;
        self.order = order;
        let sites = self.order.iter().map(|&index| points[index as usize]);
        let ties = mesh.rebuild(domain.mesh(), sites, |mesh, location| {
            domain.check_location(mesh, location).is_ok()
        });
        self.has_ties = ties.ok()? == Ties::Possible;
        Some(())
    }

    /// For each rank, the site's index in the input.
    pub(crate) fn order(&self) -> &[u32] {
        &self.order
    }

    /// By rank, where each site is in the domain's own mesh.
    fn places(&self) -> Option<Vec<Place>> {
        if self.domain.surface().is_some() {
            return (!self.places_on_levels.is_empty()).then(|| self.places_on_levels.clone());
        }
        let mut near = self.domain.place(self.point_of_rank(0)).ok()?;
        let places = self.vertices().map(|site| {
            near = self.domain.place_near(self.point(site), near.triangle()).ok()?;
            Some(near)
        });
        places.collect()
    }

    /// The sites' points, and their indices in the input.
    #[inline(always)]
    pub(crate) fn by_rank(&self) -> (&[Point], &[u32]) {
        (&self.mesh.points()[self.first_site as usize..][..self.order.len()], &self.order)
    }

    /// A site's index in the input.
    pub(crate) fn index(&self, site: Vertex) -> u32 {
        self.order[(site - self.first_site) as usize]
    }

    pub(crate) fn point(&self, site: Vertex) -> Point {
        self.mesh.point(site)
    }

    pub(crate) fn rank(&self, site: Vertex) -> usize {
        (site - self.first_site) as usize
    }

    pub(crate) fn point_of_rank(&self, rank: usize) -> Point {
        self.point(self.first_site + rank as Vertex)
    }

    pub(crate) fn domain(&self) -> &Domain {
        &self.domain
    }

    pub(super) fn triangulation(&self) -> &Mesh {
        &self.mesh
    }

    /// A site's out-neighbours if they are just the few vertices next to it, as most are.
    #[inline(always)]
    pub(crate) fn small_star(&self, rank: usize) -> Option<SmallRing> {
        if self.has_ties {
            return None;
        }
        let ring = match self.rings.get(rank) {
            Some(&known) => known,
            None => self.mesh.small_ring(self.first_site + rank as Vertex)?,
        };
        // An empty ring counts as one of wall vertices.
        self.is_site(ring.lowest()).then_some(ring)
    }

    /// Brings into the cache the triangles that came with these ranks.
    pub(crate) fn warm(&self, ranks: Range<usize>) {
        if !self.rings.is_empty() {
            return;
        }
        let fresh = |rank: usize| self.mesh.triangle_count() - 2 * (self.order.len() - rank) as u32;
        self.mesh.warm(fresh(ranks.start)..fresh(ranks.end));
    }

    fn is_site(&self, vertex: Vertex) -> bool {
        vertex >= self.first_site
    }

    fn vertices(&self) -> Range<Vertex> {
        self.first_site..self.mesh.vertex_count()
    }
}
