//! Sites that leave or join a mesh under repair. Its vertices and triangles stay numbered without gaps.

use super::{Edge, Inserter, Location, Mesh, Repair, Slot, Triangle, Vertex};
use super::{edges_of, next, triangle_of};
use crate::geometry::Point;

/// In flips: the walk to a new site is a long one.
const COST_OF_ADDING: usize = 8;

impl Repair<'_> {
    /// The last site takes the number of the one removed. The mesh is not Delaunay again until the
    /// sites have moved.
    pub(crate) fn remove(&mut self, site: Vertex) -> Option<()> {
        self.touch_around(site);
        let mut spokes: [Edge; 3] = loop {
            let spokes = Vec::from_iter(self.mesh.spokes(site));
            match spokes[..].try_into() {
                Ok(three) => break three,
                Err(_) => self.spend(spokes.len().div_ceil(4))?,
            }
            self.mesh.flip(spokes.into_iter().find(|&spoke| self.mesh.can_flip(spoke))?);
        };
        let rim = spokes.map(|spoke| self.mesh.half_edge(next(spoke)));
        spokes.sort_unstable();
        let [kept, spare, last_spare] = spokes.map(triangle_of);
        for (edge, side) in edges_of(kept).into_iter().zip(rim) {
            self.mesh.attach(edge, side.origin, side.link);
        }
        self.mesh.swap_remove_triangle(last_spare);
        self.mesh.swap_remove_triangle(spare);

        self.mesh.swap_remove_vertex(site);
        self.rings.pop();
        if site < self.mesh.vertex_count() {
            self.touch_around(site);
        }
        Some(())
    }

    /// Adds a last site to a Delaunay mesh that is not sewn. None also if it is not `is_free`.
    pub(crate) fn add(
        &mut self,
        point: Point,
        near: Triangle,
        is_free: impl Fn(&Mesh, Location) -> bool,
    ) -> Option<()> {
        self.spend(COST_OF_ADDING)?;
        let mesh = &mut *self.mesh;
        let home = Some(mesh.locate(point.into(), near)).filter(|&it| is_free(mesh, it))?;
        let (site, fresh) = (mesh.vertex_count(), mesh.triangle_count());
        mesh.points.push(point);
        mesh.spokes.push(Slot::default());
        mesh.edges.resize(mesh.edges.len() + 8, Default::default());
        let mut inserter = Inserter::default();
        inserter.insert(mesh, site, home.triangle(), fresh, point, |_| true);
        self.has_ties |= inserter.met_tie;
        self.rings.push(Default::default());
        self.touch_around(site);
        Some(())
    }

    fn touch_around(&mut self, site: Vertex) {
        self.touched.push(site);
        self.touched.extend(self.mesh.spokes(site).map(|spoke| self.mesh.destination(spoke)));
    }
}

impl Mesh {
    /// Nothing may lead to the triangle any more.
    fn swap_remove_triangle(&mut self, unused: Triangle) {
        let last = self.triangle_count() - 1;
        if unused != last {
            for (edge, side) in edges_of(unused).into_iter().zip(self.half_edges_of(last)) {
                self.attach(edge, side.origin, side.link);
            }
        }
        self.edges.truncate(4 * last as usize);
    }

    /// No edge may start at the vertex any more.
    fn swap_remove_vertex(&mut self, unused: Vertex) {
        let last = self.vertex_count() - 1;
        if unused != last {
            self.spokes(last).for_each(|spoke| self.write(spoke, unused, self.link(spoke)));
        }
        self.points.swap_remove(unused as usize);
        self.spokes.swap_remove(unused as usize);
    }
}
