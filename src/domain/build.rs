//! From a shape to a mesh of its walls.
//!
//! Every ring and line is forced into a triangulation, and a flood fill finds the rings around
//! each triangle. That unites the polygons without moving a vertex. Edges that turn out to bound
//! nothing, such as the seam of two rooms, are then left out of a second mesh.

use std::collections::{BTreeMap, BTreeSet};

use smallvec::SmallVec;

use super::{Domain, DomainError, crossings};
use crate::geometry::{
    Bounds, ExactPoint, Point, RationalPoint, Segment, Shape, ring_edges, signed_area,
};
use crate::mesh::{self, Edge, Mesh, Triangle, Vertex};

#[derive(Clone, Copy, PartialEq)]
enum SelfCrossing {
    Refuse,
    Allow,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ring {
    polygon: usize,
    /// Zero for the outline.
    ring: usize,
}

/// For each forced edge, by its sorted ends, what runs along it: rings, and `None` for a line.
type Owners = BTreeMap<[Vertex; 2], SmallVec<[Option<Ring>; 1]>>;

/// The first mesh of a shape, which has all of its rings and lines.
pub(super) struct Draft {
    pub(super) shape: Shape,
    pub(super) mesh: Mesh,
    walkable: Vec<bool>,
    owners: Owners,
    pub(super) bounds: Bounds,
}

impl Draft {
    /// Of a shape, less the polygons of `cutouts`.
    pub(super) fn given(shape: &Shape, cutouts: &Shape) -> Result<Self, DomainError> {
        triangulate(shape, cutouts, SelfCrossing::Refuse)
    }

    /// The same where rings may cross themselves by a rounding error.
    pub(super) fn computed(shape: &Shape, cutouts: &Shape) -> Result<Self, DomainError> {
        triangulate(shape, cutouts, SelfCrossing::Allow)
    }

    fn is_on_floor(&self, edge: Edge) -> bool {
        self.walkable[mesh::triangle_of(edge) as usize]
    }

    pub(super) fn area(&self) -> f64 {
        let floor = (0..self.mesh.triangle_count()).filter(|&it| self.walkable[it as usize]);
        floor.map(|triangle| signed_area(&self.mesh.corners(triangle))).sum()
    }

    /// The half-edges on the floor that bound it, or are thin walls.
    pub(super) fn true_walls(&self) -> impl Iterator<Item = Edge> {
        let is_true_wall = |edge: Edge| {
            let along = owners_of(&self.mesh, &self.owners, edge);
            // One polygon that passes twice has drawn a slit; two polygons have a seam.
            let slit = along.windows(2).any(|pair| match pair {
                [Some(first), Some(second)] => first.polygon == second.polygon,
                _ => false,
            });
            !self.is_on_floor(self.mesh.twin(edge)) || along.contains(&None) || slit
        };
        self.mesh.half_edges().filter(move |&edge| self.is_on_floor(edge) && is_true_wall(edge))
    }

    /// Whether the floor ends at an edge, and no line was drawn there.
    pub(super) fn is_bare_border(&self, edge: Edge) -> bool {
        !self.is_on_floor(self.mesh.twin(edge))
            && !owners_of(&self.mesh, &self.owners, edge).contains(&None)
    }

    pub(super) fn into_domain(self) -> Result<Domain, DomainError> {
        let ends = |edge: Edge| [self.mesh.origin(edge), self.mesh.destination(edge)];
        let faces: Vec<[Vertex; 2]> = self.true_walls().map(ends).collect();
        if undirected(&faces).len() == self.owners.len() {
            return Domain::flat(self.shape, self.mesh, self.walkable);
        }
        // Ascending order keeps the rational vertices first, as the new mesh numbers them.
        let used = Vec::from_iter(BTreeSet::from_iter(faces.iter().flatten().copied()));
        let renumber = |vertex: Vertex| used.partition_point(|&other| other < vertex) as Vertex;
        let faces = Vec::from_iter(faces.iter().map(|face| face.map(renumber)));
        let corners = Vec::from_iter(used.iter().map(|&vertex| self.mesh.exact(vertex)));
        let (mesh, walkable) = mesh_of(&corners, &faces, self.bounds);
        Domain::flat(self.shape, mesh, walkable)
    }
}

fn triangulate(
    floor: &Shape,
    cutouts: &Shape,
    self_crossing: SelfCrossing,
) -> Result<Draft, DomainError> {
    let with_cutouts =
        (!cutouts.polygons().is_empty()).then(|| floor.clone().joined(cutouts.clone()));
    let shape = with_cutouts.as_ref().unwrap_or(floor);
    if let Some(at) = shape.vertices().find(|vertex| !vertex.is_supported()) {
        return Err(DomainError::OutOfRange { at });
    }
    let (segments, rings) = segments_of(shape)?;
    // What is computed from a plan within the limit may have a few times as many segments.
    if segments.len() > Domain::MAX_WALLS && self_crossing == SelfCrossing::Refuse {
        return Err(DomainError::TooManyWalls { count: segments.len() });
    }
    let mut points: Vec<Point> = segments.iter().flat_map(|side| [side.from, side.to]).collect();
    let bounds = Bounds::around(points.iter().copied()).ok_or(DomainError::NothingWalkable)?;

    let mut rationals = Vec::new();
    for ([first, second], at) in crossings::find(&segments).ok_or(DomainError::TooManyCrossings)? {
        if let Some(Ring { polygon, ring }) = rings[first]
            && rings[first] == rings[second]
            && self_crossing == SelfCrossing::Refuse
        {
            return Err(DomainError::SelfCrossing { polygon, ring, at: at.rounded() });
        }
        match at.to_point() {
            Some(point) => points.push(point),
            None => rationals.push(at),
        }
    }
    points.sort_unstable_by(|a, b| a.lexicographic(*b));
    points.dedup();
    rationals.sort_by(RationalPoint::lexicographic);
    rationals.dedup_by(|a, b| a.lexicographic(b).is_eq());

    let first_point = rationals.len();
    let vertex_at = |point: Point| {
        (first_point + points.partition_point(|other| other.lexicographic(point).is_lt())) as Vertex
    };
    let mut mesh = Mesh::new(rationals, &points, bounds);
    let mut owners = Owners::new();
    for (segment, ring) in segments.iter().zip(rings) {
        mesh.add_wall(vertex_at(segment.from), vertex_at(segment.to), |a, b| {
            owners.entry([a.min(b), a.max(b)]).or_default().push(ring);
        });
    }
    let walkable = flood_rings(&mesh, &owners, floor.polygons().len());
    Ok(Draft { shape: floor.clone(), mesh, walkable, owners, bounds })
}

fn segments_of(shape: &Shape) -> Result<(Vec<Segment>, Vec<Option<Ring>>), DomainError> {
    let mut labelled = Vec::new();
    for (polygon, rings) in shape.polygons().iter().map(|polygon| polygon.rings()).enumerate() {
        for (ring, corners) in rings.iter().enumerate() {
            if corners.len() < 3 {
                return Err(DomainError::TooFewCorners { polygon, ring });
            }
            labelled.extend(ring_edges(corners).map(|side| (side, Some(Ring { polygon, ring }))));
        }
    }
    labelled.extend(shape.line_segments().map(|segment| (segment, None)));
    Ok(labelled.into_iter().filter(|(segment, _)| segment.from != segment.to).unzip())
}

fn owners_of<'a>(mesh: &Mesh, owners: &'a Owners, edge: Edge) -> &'a [Option<Ring>] {
    let (a, b) = (mesh.origin(edge), mesh.destination(edge));
    let found = mesh.is_wall(edge).then(|| owners.get(&[a.min(b), a.max(b)]));
    found.flatten().map_or(&[], SmallVec::as_slice)
}

/// Marks the triangles that are inside some polygon's outline and none of that polygon's holes.
/// The polygons from `first_cutout` on take floor away.
fn flood_rings(mesh: &Mesh, owners: &Owners, first_cutout: usize) -> Vec<bool> {
    let mut walkable = vec![None; mesh.triangle_count() as usize];
    let mut pending = vec![(Mesh::BACK, SmallVec::<[Ring; 2]>::new())];
    while let Some((triangle, around)) = pending.pop() {
        if walkable[triangle as usize].is_some() {
            continue;
        }
        let mut by_polygon = around.chunk_by(|a, b| a.polygon == b.polygon);
        let last_inside = by_polygon.rfind(|rings| matches!(rings, [Ring { ring: 0, .. }]));
        walkable[triangle as usize] =
            Some(last_inside.is_some_and(|rings| rings[0].polygon < first_cutout));
        for edge in mesh::edges_of(triangle) {
            let mut beyond = around.clone();
            for ring in owners_of(mesh, owners, edge).iter().flatten() {
                match beyond.binary_search(ring) {
                    Ok(index) => _ = beyond.remove(index),
                    Err(index) => beyond.insert(index, *ring),
                }
            }
            pending.push((mesh::triangle_of(mesh.twin(edge)), beyond));
        }
    }
    walkable.into_iter().map(|known| known == Some(true)).collect()
}

fn undirected(faces: &[[Vertex; 2]]) -> BTreeSet<[Vertex; 2]> {
    faces.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect()
}

/// The mesh with just these walls, each with floor on its left, and which of its triangles are
/// walkable. The rational corners must come first.
pub(super) fn mesh_of(
    corners: &[ExactPoint<'_>],
    faces: &[[Vertex; 2]],
    bounds: Bounds,
) -> (Mesh, Vec<bool>) {
    let rationals = Vec::from_iter(corners.iter().filter_map(|corner| corner.rational.cloned()));
    let points = Vec::from_iter(corners[rationals.len()..].iter().map(|corner| corner.rounded));
    let mut mesh = Mesh::new(rationals, &points, bounds);
    for [a, b] in undirected(faces) {
        mesh.add_wall(a, b, |_, _| {});
    }
    let seeds = faces.iter().filter_map(|&[a, b]| mesh.find_edge(a, b));
    let walkable = flood_between_walls(&mesh, seeds.map(mesh::triangle_of).collect());
    (mesh, walkable)
}

fn flood_between_walls(mesh: &Mesh, mut pending: Vec<Triangle>) -> Vec<bool> {
    let mut reached = vec![false; mesh.triangle_count() as usize];
    while let Some(triangle) = pending.pop() {
        if !std::mem::replace(&mut reached[triangle as usize], true) {
            let open = mesh::edges_of(triangle).into_iter().filter(|&edge| !mesh.is_wall(edge));
            pending.extend(open.map(|edge| mesh::triangle_of(mesh.twin(edge))));
        }
    }
    reached
}
