//! The sites around a site, by spreading from it along the mesh's edges.
//!
//! A site in view is joined to the viewer by vertices that are no further away than it is. And if
//! a site within range is reached but hidden, the end of a wall is within range and in view. So a
//! flood that meets no wall vertex finds exactly the sites in view.

use super::SiteMesh;
use crate::mesh::Vertex;
use crate::network::site_index::{Seeker, Site};

/// Beyond this many, looking through the vertices already met takes longer than a search by index.
const MOST_VERTICES: usize = 96;

/// Working memory.
#[derive(Default)]
pub(in crate::network) struct Flood {
    met: Vec<Vertex>,
    /// With their squared distances.
    waiting: Vec<(f64, Vertex)>,
}

impl Flood {
    /// Shows the seeker the sites within its range, by rank, the viewer among them. False, with
    /// the seeker spoilt, if it met a wall or grew too large.
    pub(in crate::network) fn spread(
        &mut self,
        sites: &SiteMesh,
        rank: usize,
        seeker: &mut impl Seeker,
    ) -> bool {
        let (mesh, viewer) = (&sites.mesh, sites.first_site + rank as Vertex);
        let (eye, slack) = (mesh.point(viewer), sites.domain.rounding());
        self.met.clear();
        self.met.push(viewer);
        self.waiting.clear();
        self.waiting.push((0.0, viewer));
        let (mut to_wall_vertex, mut furthest) = (f64::INFINITY, 0.0_f64);
        while let Some((squared, vertex)) = self.take_nearest_within(seeker.squared_range()) {
            furthest = furthest.max(squared);
            seeker.meet(Site { point: mesh.point(vertex), id: sites.rank(vertex) as u32 }, squared);
            for adjacent in mesh.spokes(vertex).map(|spoke| mesh.destination(spoke)) {
                let squared = (mesh.point(adjacent) - eye).length_squared();
                if !sites.is_site(adjacent) {
                    to_wall_vertex = to_wall_vertex.min(squared);
                } else if squared <= seeker.squared_range() && !self.met.contains(&adjacent) {
                    self.met.push(adjacent);
                    self.waiting.push((squared, adjacent));
                    if self.met.len() > MOST_VERTICES {
                        return false;
                    }
                }
            }
        }
        // Hidden sites, reached the long way round, may have shrunk the range.
        let reach = furthest.max(seeker.squared_range()).sqrt();
        to_wall_vertex == f64::INFINITY || to_wall_vertex.sqrt() > reach + slack
    }

    fn take_nearest_within(&mut self, squared_range: f64) -> Option<(f64, Vertex)> {
        let keys = self.waiting.iter().map(|(squared, _)| squared.to_bits());
        let (nearest, _) = keys.enumerate().min_by_key(|&(_, key)| key)?;
        Some(self.waiting.swap_remove(nearest)).filter(|&(squared, _)| squared <= squared_range)
    }
}
