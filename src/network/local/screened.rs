//! Large groups of sites from which a few walls hide nearly all the rest, such as the row on one
//! side of a wall.

use petgraph::unionfind::UnionFind;

use super::SiteMesh;
use crate::geometry::Segment;
use crate::mesh::{Mesh, Vertex};

/// Each group costs a few passes over all sites, so it must have this share of them.
const MOST_GROUPS: usize = 16;
const MOST_WALLS: usize = 4;
/// A group has this many viewers for each other site that they may see.
const VIEWERS_AN_OTHER: usize = 4;

/// The viewers see no sites but each other and some of the others. Both lists ascend.
pub(super) struct Screened {
    pub(super) viewers: Vec<Vertex>,
    pub(super) others: Vec<Vertex>,
}

pub(super) fn screened_groups(sites: &SiteMesh) -> Vec<Screened> {
    let (mesh, count) = (&sites.mesh, sites.order.len());
    let mut joined = UnionFind::<Vertex>::new(mesh.vertex_count() as usize);
    for edge in mesh.half_edges() {
        let (from, to) = (mesh.origin(edge), mesh.destination(edge));
        if sites.is_site(from) && from < to {
            joined.union(from, to);
        }
    }
    let labels = joined.into_labeling();
    let mut sizes = vec![0; labels.len()];
    sites.vertices().for_each(|site| sizes[labels[site as usize] as usize] += 1);
    let large = (0..).zip(sizes).filter(|&(_, size)| size * MOST_GROUPS >= count && size < count);
    let screened = large.filter_map(|(label, _)| {
        let (viewers, others) = sites.vertices().partition(|&site| labels[site as usize] == label);
        without_hidden(sites, Screened { viewers, others })
    });
    screened.collect()
}

/// None if too many others remain.
fn without_hidden(sites: &SiteMesh, mut group: Screened) -> Option<Screened> {
    let middle = |list: &[Vertex]| list.get(list.len() / 2).map(|&site| sites.point(site));
    for _ in 0..MOST_WALLS {
        let Some((from, to)) = middle(&group.viewers).zip(middle(&group.others)) else { break };
        let walls = sites.domain.wall_ends_touching(Segment::new(from, to)).take(MOST_WALLS);
        let before = group.others.len();
        for shadow in walls.filter_map(|ends| Shadow::new(&sites.mesh, ends, &group.viewers)) {
            group.others.retain(|&other| !shadow.holds(&sites.mesh, other));
        }
        if group.others.len() == before {
            break;
        }
    }
    (group.others.len() * VIEWERS_AN_OTHER <= group.viewers.len()).then_some(group)
}

/// What one wall hides from every viewer: all that is strictly left of three lines.
struct Shadow([[Vertex; 2]; 3]);

impl Shadow {
    /// None unless the viewers are all on one side of the wall's line.
    fn new(mesh: &Mesh, [a, b]: [Vertex; 2], viewers: &[Vertex]) -> Option<Self> {
        let (a, b) = if mesh.orient(a, b, *viewers.first()?) > 0.0 { (a, b) } else { (b, a) };
        if !viewers.iter().all(|&viewer| mesh.orient(a, b, viewer) > 0.0) {
            return None;
        }
        let outermost = |end: Vertex, sense: f64| {
            let further = |best, viewer| {
                if sense * mesh.orient(end, best, viewer) > 0.0 { viewer } else { best }
            };
            viewers.iter().copied().reduce(further)
        };
        Some(Self([[b, a], [outermost(a, 1.0)?, a], [b, outermost(b, -1.0)?]]))
    }

    fn holds(&self, mesh: &Mesh, site: Vertex) -> bool {
        self.0.iter().all(|&[from, to]| mesh.orient(from, to, site) > 0.0)
    }
}
