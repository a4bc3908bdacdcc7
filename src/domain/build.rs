//! From a shape to a mesh of its walls.
//!
//! Every ring and line is forced into a triangulation, and a flood fill finds the rings around
//! each triangle. That unites the polygons without moving a vertex. Edges that turn out to bound
//! nothing, such as the seam of two rooms, are then left out of a second mesh.

use std::collections::{BTreeMap, BTreeSet};

use smallvec::SmallVec;

use super::{Domain, DomainError, crossings};
use crate::geometry::{Bounds, Point, RationalPoint, Segment, Shape, ring_edges};
use crate::mesh::{self, Edge, Mesh, Triangle, Vertex};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SelfCrossing {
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

/// The mesh, and for each of its triangles whether it is walkable.
pub(super) fn triangulate(
    shape: &Shape,
    self_crossing: SelfCrossing,
) -> Result<(Mesh, Vec<bool>), DomainError> {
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
    let walkable = flood_rings(&mesh, &owners);
    Ok(keep_true_walls(mesh, walkable, &owners, bounds))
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
fn flood_rings(mesh: &Mesh, owners: &Owners) -> Vec<bool> {
    let mut walkable = vec![None; mesh.triangle_count() as usize];
    let mut pending = vec![(Mesh::BACK, SmallVec::<[Ring; 2]>::new())];
    while let Some((triangle, around)) = pending.pop() {
        if walkable[triangle as usize].is_some() {
            continue;
        }
        let mut by_polygon = around.chunk_by(|a, b| a.polygon == b.polygon);
        walkable[triangle as usize] =
            Some(by_polygon.any(|rings| matches!(rings, [Ring { ring: 0, .. }])));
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

fn keep_true_walls(
    mesh: Mesh,
    walkable: Vec<bool>,
    owners: &Owners,
    bounds: Bounds,
) -> (Mesh, Vec<bool>) {
    let on_floor = |edge: Edge| walkable[mesh::triangle_of(edge) as usize];
    let is_true_wall = |edge: Edge| {
        let along = owners_of(&mesh, owners, edge);
        // One polygon that passes twice has drawn a slit; two polygons have a seam.
        let slit = along.windows(2).any(|pair| match pair {
            [Some(first), Some(second)] => first.polygon == second.polygon,
            _ => false,
        });
        !on_floor(mesh.twin(edge)) || along.contains(&None) || slit
    };
    let faces: Vec<[Vertex; 2]> = (mesh.half_edges())
        .filter(|&edge| on_floor(edge) && is_true_wall(edge))
        .map(|edge| [mesh.origin(edge), mesh.destination(edge)])
        .collect();
    let kept: BTreeSet<[Vertex; 2]> = faces.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    if kept.len() == owners.len() {
        return (mesh, walkable);
    }

    // Ascending order keeps the rational vertices first, as the new mesh numbers them.
    let used: BTreeSet<Vertex> = kept.iter().flatten().copied().collect();
    let used: Vec<Vertex> = used.into_iter().collect();
    let rationals: Vec<RationalPoint> =
        used.iter().filter_map(|&vertex| mesh.exact(vertex).rational.cloned()).collect();
    let points: Vec<Point> = used[rationals.len()..].iter().map(|&v| mesh.point(v)).collect();
    let renumber = |vertex: Vertex| used.partition_point(|&other| other < vertex) as Vertex;
    let mut lean = Mesh::new(rationals, &points, bounds);
    for &[a, b] in &kept {
        lean.add_wall(renumber(a), renumber(b), |_, _| {});
    }
    let seeds = faces.iter().filter_map(|&[a, b]| lean.find_edge(renumber(a), renumber(b)));
    let walkable = flood_between_walls(&lean, seeds.map(mesh::triangle_of).collect());
    (lean, walkable)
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
