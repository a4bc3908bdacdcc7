//! The sites around a site, by spreading from it along the mesh's edges.
//!
//! A site in view is joined to the viewer by vertices that are no further away than it is. And if
//! a site within range is reached but hidden, the end of a wall is within range and in view. So a
//! flood that meets no wall vertex finds exactly the sites in view.

use super::SiteMesh;
use crate::mesh::Vertex;
use crate::network::site_index::{Seeker, Site};

/// With more waiting, a search by index is quicker. Their positions fit in the bits of a mask.
const MOST_WAITING: usize = 64;
const POSITION: u64 = MOST_WAITING as u64 - 1;

/// Working memory, for one mesh.
#[derive(Default)]
pub(in crate::network) struct Flood {
    /// For each vertex, the last viewer that met it. No viewer is vertex 0.
    met_by: Vec<Vertex>,
}

/// Vertices by squared distance. It is short, so a scan with no branches beats a heap.
struct Waiting {
    /// The bits of each distance, rounded down to make room for its position.
    keys: [u64; MOST_WAITING],
    vertices: [Vertex; MOST_WAITING],
    len: usize,
}

impl Flood {
    /// Shows the seeker the sites within its range, by rank, the viewer among them. False, with
    /// the seeker spoilt, if it met a wall or grew too large. A viewer may spread only once.
    ///
    /// If only sites strictly nearer than some `rim` site matter, that one need not be passed.
    pub(in crate::network) fn spread(
        &mut self,
        sites: &SiteMesh,
        rank: usize,
        rim: Option<u32>,
        seeker: &mut impl Seeker,
    ) -> bool {
        let (mesh, viewer) = (&sites.mesh, sites.first_site + rank as Vertex);
        if self.met_by.is_empty() {
            self.met_by = vec![0; mesh.vertex_count() as usize];
        }
        let mut waiting = Waiting { keys: [0; _], vertices: [viewer; _], len: 1 };
        self.met_by[viewer as usize] = viewer;
        self.met_by[rim.map_or(viewer, |rank| sites.first_site + rank) as usize] = viewer;
        let (eye, mut furthest) = (mesh.point(viewer), 0.0_f64);
        let squared_to = |vertex: Vertex| (mesh.point(vertex) - eye).length_squared();
        while let Some(vertex) = waiting.take_nearest_within(seeker.squared_range()) {
            if !sites.is_site(vertex) {
                return false;
            }
            let squared = squared_to(vertex);
            furthest = furthest.max(squared);
            if squared <= seeker.squared_range() {
                seeker.meet(
                    Site { point: mesh.point(vertex), id: sites.rank(vertex) as u32 },
                    squared,
                );
            }
            for adjacent in mesh.spokes(vertex).map(|spoke| mesh.destination(spoke)) {
                let is_new =
                    std::mem::replace(&mut self.met_by[adjacent as usize], viewer) != viewer;
                if waiting.len == MOST_WAITING {
                    return false;
                }
                waiting.add_if(is_new, adjacent, squared_to(adjacent));
            }
        }
        // A crossing of two walls may be a little nearer than its rounding.
        let reach = || furthest.max(seeker.squared_range()).sqrt() + sites.domain.rounding();
        let mut left = waiting.vertices[..waiting.len].iter();
        left.all(|&vertex| sites.is_site(vertex) || squared_to(vertex).sqrt() > reach())
    }
}

impl Waiting {
    #[inline(always)]
    fn add_if(&mut self, is_wanted: bool, vertex: Vertex, squared: f64) {
        self.keys[self.len] = squared.to_bits() & !POSITION | self.len as u64;
        self.vertices[self.len] = vertex;
        self.len += usize::from(is_wanted);
    }

    #[inline(always)]
    fn take_nearest_within(&mut self, squared_range: f64) -> Option<Vertex> {
        let least = self.keys[..self.len].iter().copied().min()?;
        if least & !POSITION > squared_range.to_bits() {
            return None;
        }
        let (position, vertex) = (least & POSITION, self.vertices[(least & POSITION) as usize]);
        self.len -= 1;
        self.keys[position as usize] = self.keys[self.len] & !POSITION | position;
        self.vertices[position as usize] = self.vertices[self.len];
        Some(vertex)
    }
}
