//! An R-tree of the walls, for the question of which ones a segment touches.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, Envelope, RTree, RTreeObject, SelectionFunction};

use crate::geometry::{Bounds, Point, Segment, orient};
use crate::mesh::{Edge, Mesh, triangle_of};

type Entry = GeomWithData<Rectangle<[f64; 2]>, Edge>;

pub(super) struct WallIndex(RTree<Entry>);

/// One half-edge a wall, with walkable ground on its left.
pub(super) fn wall_edges(mesh: &Mesh, walkable: &[bool]) -> impl Iterator<Item = Edge> {
    let on_floor = |edge: Edge| walkable[triangle_of(edge) as usize];
    mesh.half_edges().filter(move |&edge| {
        let twin = mesh.twin(edge);
        mesh.is_wall(edge) && on_floor(edge) && (edge < twin || !on_floor(twin))
    })
}

impl WallIndex {
    pub(super) fn new(mesh: &Mesh, walkable: &[bool]) -> Self {
        let entry = |edge: Edge| {
            let Segment { from, to } = mesh.segment(edge);
            // A little more than the ends' box, since an end may be a rounded crossing.
            let size = from.length().max(to.length());
            let bounds = Bounds::new(from, to).padded(Point::MIN_COORDINATE + size * 1e-15);
            Entry::new(Rectangle::from_corners(bounds.min().into(), bounds.max().into()), edge)
        };
        Self(RTree::bulk_load(wall_edges(mesh, walkable).map(entry).collect()))
    }

    /// The walls whose boxes meet `bounds`.
    pub(super) fn meeting(&self, bounds: Bounds) -> impl Iterator<Item = Edge> {
        let envelope = AABB::from_corners(bounds.min().into(), bounds.max().into());
        self.0.locate_in_envelope_intersecting(envelope).map(|entry| entry.data)
    }

    /// The walls that share a point with `segment`. Exact.
    pub(super) fn touching(&self, mesh: &Mesh, segment: Segment) -> impl Iterator<Item = Edge> {
        let envelope = AABB::from_corners(segment.from.into(), segment.to.into());
        let candidates = self.0.locate_with_selection_function(AlongSegment { segment, envelope });
        candidates.map(|entry| entry.data).filter(move |&edge| {
            segment.touches(mesh.exact(mesh.origin(edge)), mesh.exact(mesh.destination(edge)))
        })
    }
}

/// Selects the boxes a segment passes through: far fewer than meet its own box, if it is long.
struct AlongSegment {
    segment: Segment,
    envelope: AABB<[f64; 2]>,
}

impl SelectionFunction<Entry> for AlongSegment {
    fn should_unpack_parent(&self, envelope: &AABB<[f64; 2]>) -> bool {
        if !self.envelope.intersects(envelope) {
            return false;
        }
        let Segment { from, to } = self.segment;
        let ([west, south], [east, north]) = (envelope.lower(), envelope.upper());
        let (left_x, right_x) = if to.y > from.y { (west, east) } else { (east, west) };
        let (left_y, right_y) = if to.x > from.x { (north, south) } else { (south, north) };
        orient(from, to, Point::new(left_x, left_y)) >= 0.0
            && orient(from, to, Point::new(right_x, right_y)) <= 0.0
    }

    fn should_unpack_leaf(&self, leaf: &Entry) -> bool {
        self.envelope.intersects(&leaf.envelope())
    }
}
