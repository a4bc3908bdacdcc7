//! One site's out-neighbours, from the mesh of walls and sites.
//!
//! A site next to the viewer in the mesh is a neighbour, ties aside. Where wall vertices are next
//! to it instead, more neighbours may lie beyond, and a `search` looks through those triangles.

use super::SiteMesh;
use super::carve::Carving;
use super::search::Search;
use crate::geometry::Point;
use crate::mesh::{Edge, Eye, SmallRing, Triangle, Vertex, next};

/// Where there are trees, a search gives way to them after so many steps.
const MOST_STEPS: usize = 256;
/// So many more viewers then start with the trees, since viewers come along a curve.
const FOLLOWERS: usize = 15;

/// Working memory for finding neighbours.
#[derive(Debug, Default)]
pub(crate) struct StarFinder {
    /// Counter-clockwise.
    pub(super) found: Vec<Vertex>,
    /// The same, where no search was needed.
    small: SmallRing,
    /// The edges that face the viewer, counter-clockwise.
    rim: Vec<Edge>,
    search: Search,
    carving: Carving,
    followers: usize,
}

impl StarFinder {
    /// The out-neighbours of the site of this rank, counter-clockwise from any of them.
    #[inline]
    pub(crate) fn find(&mut self, sites: &SiteMesh, rank: usize) -> &[Vertex] {
        let Some(star) = sites.small_star(rank) else { return self.find_any(sites, rank) };
        self.small = star;
        self.small.as_slice()
    }

    /// The same without the shortcut for a small star.
    #[inline]
    pub(crate) fn find_any(&mut self, sites: &SiteMesh, rank: usize) -> &[Vertex] {
        let viewer = sites.first_site + rank as Vertex;
        self.found.clear();
        let mut lowest = viewer;
        for spoke in sites.mesh.spokes(viewer) {
            let adjacent = sites.mesh.destination(spoke);
            lowest = lowest.min(adjacent);
            self.found.push(adjacent);
        }
        if !sites.is_site(lowest) {
            self.search(sites, viewer);
        } else if sites.has_ties {
            self.drop_ties(sites, viewer);
        }
        &self.found
    }

    /// The out-neighbours that a new site at `eye` would have. It lies in `triangle`, at no corner.
    pub(in crate::network) fn find_for_probe(
        &mut self,
        sites: &SiteMesh,
        eye: Point,
        triangle: Triangle,
    ) -> &[Vertex] {
        self.rim.clear();
        sites.trace_cavity(eye, triangle, &mut self.rim);
        self.read_rim(sites);
        if !self.found.iter().all(|&vertex| sites.is_site(vertex)) {
            let eye = Eye::new(&sites.mesh, eye);
            self.search.beyond_rim(sites, eye, (&self.rim, false), usize::MAX, &mut self.found);
        }
        &self.found
    }

    #[inline(never)]
    fn search(&mut self, sites: &SiteMesh, viewer: Vertex) {
        if sites.plain_if_due().is_some_and(|plain| plain.find(sites, viewer, self)) {
            return;
        }
        self.rim.clear();
        self.rim.extend(sites.mesh.spokes(viewer).map(next));
        if let Some(trees) = sites.trees_if_due() {
            if self.followers == 0 && self.search_beyond_rim(sites, viewer, MOST_STEPS) {
                return;
            }
            self.followers = self.followers.checked_sub(1).unwrap_or(FOLLOWERS);
            self.read_rim(sites);
            if trees.find(sites, viewer, &mut self.carving, &mut self.found) {
                return;
            }
        }
        self.search_beyond_rim(sites, viewer, usize::MAX);
    }

    fn search_beyond_rim(&mut self, sites: &SiteMesh, viewer: Vertex, most_steps: usize) -> bool {
        self.read_rim(sites);
        let (eye, rim) = (Eye::new(&sites.mesh, sites.point(viewer)), &self.rim[..]);
        self.search.beyond_rim(sites, eye, (rim, !sites.has_ties), most_steps, &mut self.found)
    }

    fn read_rim(&mut self, sites: &SiteMesh) {
        self.found.clear();
        self.found.extend(self.rim.iter().map(|&edge| sites.mesh.origin(edge)));
    }

    pub(super) fn drop_ties(&mut self, sites: &SiteMesh, viewer: Vertex) {
        self.search.drop_ties(Eye::new(&sites.mesh, sites.point(viewer)), &mut self.found);
    }
}
