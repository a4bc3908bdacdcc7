//! The local construction. The sites join the domain's triangulation of the walls. A site that is
//! next to no wall vertex there has its answer already; the others search on (see `star`).

mod fans;
mod flood;
mod probe;
mod star;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::adjacency::{Adjacency, ROWS_A_TASK, Rows};
use super::{NetworkError, Sites};
use crate::domain::{Domain, Place};
use crate::geometry::{Bounds, Point, Polygon, Segment};
use crate::mesh::{Mesh, Ties, Vertex, apart, edges_of, hilbert_order};

use fans::Fans;
pub(super) use flood::Flood;
pub(crate) use star::StarFinder;

/// When long searches have taken this many steps a site, a triangulation without walls is due.
const STEPS_WORTH_A_TRIANGULATION: usize = 64;

pub(super) fn construct(domain: &Domain, given: &Sites) -> Result<Adjacency, NetworkError> {
    let sites = SiteMesh::of(domain, given)?;
    let parts = sites.order.par_chunks(ROWS_A_TASK).enumerate().map(|(task, indices)| {
        let (mut rows, mut finder) = (Rows::default(), StarFinder::default());
        for (rank, &index) in (task * ROWS_A_TASK..).zip(indices) {
            rows.push(index, finder.find(&sites, rank).iter().map(|&site| sites.index(site)));
        }
        rows
    });
    let parts = parts.collect();
    drop(sites);
    Ok(Adjacency::from_parts(given.points.len(), parts))
}

/// Walls and sites in one constrained Delaunay triangulation. A site's rank is its place along a
/// Hilbert curve, and its vertex is its rank counted on from the walls' vertices.
pub(crate) struct SiteMesh {
    domain: Domain,
    mesh: Mesh,
    first_site: Vertex,
    /// For each rank, the site's index in the input.
    order: Vec<u32>,
    has_ties: bool,
    fans: OnceLock<Fans>,
    steps_of_long_searches: AtomicUsize,
    /// The same sites, with the same ranks, in an empty box. None if these are those, or
    /// lie on several levels.
    without_walls: OnceLock<Option<Box<Self>>>,
}

impl SiteMesh {
    pub(crate) fn new(domain: &Domain) -> Self {
        Self {
            domain: domain.clone(),
            mesh: Mesh::default(),
            first_site: domain.mesh().vertex_count(),
            order: Vec::new(),
            has_ties: false,
            fans: OnceLock::new(),
            steps_of_long_searches: AtomicUsize::new(0),
            without_walls: OnceLock::new(),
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
        self.without_walls = None.into();
        Some(())
    }

    /// The same in a plain domain. None also if a point is not walkable.
    pub(crate) fn rebuild(&mut self, points: &[Point]) -> Option<()> {
        self.clear();
        let Self { domain, mesh, .. } = self;
        points.iter().try_for_each(|&point| domain.check_range(point).ok())?;
        self.order = hilbert_order(points);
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

    /// Whether every triangle at one of the first `count` input points has its circle within
    /// `bounds`. No site outside the bounds could then change those points' neighbours.
    pub(crate) fn circles_stay_within(&self, bounds: Bounds, count: usize) -> bool {
        let matters = |vertex| self.is_site(vertex) && (self.index(vertex) as usize) < count;
        (0..self.mesh.triangle_count()).into_par_iter().with_min_len(4096).all(|triangle| {
            let [a, b, c] = self.mesh.corners(triangle);
            let (u, v) = (b - a, c - a);
            let to_center =
                (v * u.length_squared() - u * v.length_squared()).left() / (-2.0 * u.cross(v));
            bounds.padded(-1.001 * to_center.length()).contains(a + to_center)
                || !edges_of(triangle).iter().any(|&edge| matters(self.mesh.origin(edge)))
        })
    }

    fn is_site(&self, vertex: Vertex) -> bool {
        vertex >= self.first_site
    }

    fn fans(&self) -> &Fans {
        self.fans.get_or_init(|| Fans::new(self))
    }

    fn count_long_search(&self, steps: usize) {
        self.steps_of_long_searches.fetch_add(steps, Ordering::Relaxed);
    }

    /// A site's plain Delaunay neighbours, if it sees them all: then they are its out-neighbours.
    ///
    /// This rescues sites on a circle around a pillar, each of which would search the whole
    /// circle. It answers only once searches have proved that slow. When that is depends on the
    /// threads, but the neighbours do not.
    fn visible_delaunay_neighbors(&self, site: Vertex) -> Option<Vec<Vertex>> {
        let count = self.order.len();
        if self.steps_of_long_searches.load(Ordering::Relaxed)
            <= STEPS_WORTH_A_TRIANGULATION * count
        {
            return None;
        }
        let plain = self.without_walls.get_or_init(|| apart(|| self.in_empty_box())?).as_ref()?;
        let mut finder = StarFinder::default();
        let star = finder.find(plain, self.rank(site)).iter();
        let neighbors: Vec<Vertex> =
            star.map(|&other| self.first_site + plain.rank(other) as Vertex).collect();
        let sees = |&other: &Vertex| {
            self.domain.is_clear(Segment::new(self.point(site), self.point(other)))
        };
        neighbors.iter().all(sees).then_some(neighbors)
    }

    /// In a convex domain the network is the Delaunay graph.
    fn in_empty_box(&self) -> Option<Box<Self>> {
        let room = Domain::new(&Polygon::new(self.domain.bounds().corners()).into()).ok()?;
        let (mut mesh, sites) =
            (Mesh::default(), (0..self.order.len()).map(|rank| self.point_of_rank(rank)));
        let is_free = |mesh: &Mesh, location| room.check_location(mesh, location).is_ok();
        let has_ties = mesh.rebuild(room.mesh(), sites, is_free).ok()? == Ties::Possible;
        Some(Box::new(Self { mesh, has_ties, without_walls: None.into(), ..Self::new(&room) }))
    }
}
