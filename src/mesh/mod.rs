//! A constrained Delaunay triangulation in flat arrays. The domain keeps one of its walls; the
//! network adds the sites to a copy of it.
//!
//! Triangle `t` owns the half-edges `4t`, `4t + 1` and `4t + 2`, counter-clockwise. The fourth
//! slot is padding, which turns every division into a shift.

mod apart;
mod batch;
mod constrain;
mod eye;
mod flip;
mod insert;
mod locate;
mod order;
#[cfg(feature = "simulation")]
mod repair;
mod ring;
mod sew;
#[cfg(feature = "simulation")]
mod soundness;
#[cfg(feature = "simulation")]
mod turnover;

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use crate::geometry::{Bounds, ExactPoint, Point, RationalPoint, Segment, orient};

pub(crate) use apart::apart;
pub(crate) use batch::{Run, Ties};
pub(crate) use eye::{Eye, Seen, Threshold};
use insert::Inserter;
pub(crate) use locate::Location;
pub(crate) use order::hilbert_order;
#[cfg(feature = "simulation")]
pub(crate) use repair::Repair;
pub(crate) use ring::SmallRing;
pub(crate) use sew::Hem;

pub(crate) type Vertex = u32;
pub(crate) type Triangle = u32;
/// A half-edge: one side of an edge, with its triangle on the left.
pub(crate) type Edge = u32;

#[inline(always)]
pub(crate) fn next(edge: Edge) -> Edge {
    if edge & 2 == 0 { edge + 1 } else { edge - 2 }
}

#[inline(always)]
pub(crate) fn previous(edge: Edge) -> Edge {
    if edge & 3 == 0 { edge + 2 } else { edge - 1 }
}

#[inline(always)]
pub(crate) fn triangle_of(edge: Edge) -> Triangle {
    edge >> 2
}

#[inline(always)]
pub(crate) fn edges_of(triangle: Triangle) -> [Edge; 3] {
    [4 * triangle, 4 * triangle + 1, 4 * triangle + 2]
}

/// The other side of an edge, and in the lowest bit whether the edge is a wall.
#[derive(Clone, Copy, Debug, Default)]
struct Link(u32);

impl Link {
    #[inline(always)]
    fn new(twin: Edge, is_wall: bool) -> Self {
        Self(twin << 1 | u32::from(is_wall))
    }

    #[inline(always)]
    fn twin(self) -> Edge {
        self.0 >> 1
    }

    #[inline(always)]
    fn is_wall(self) -> bool {
        self.0 & 1 == 1
    }
}

#[derive(Clone, Copy, Debug)]
struct HalfEdge {
    origin: Vertex,
    link: Link,
}

impl HalfEdge {
    #[inline(always)]
    fn load([origin, link]: &[Slot; 2]) -> Self {
        Self { origin: origin.get(), link: Link(link.get()) }
    }

    #[inline(always)]
    fn store(self, [origin, link]: &[Slot; 2]) {
        origin.set(self.origin);
        link.set(self.link.0);
    }
}

/// A number that threads may write through a shared mesh. No two ever touch the same one (see
/// `batch`), so relaxed access is enough, and costs what plain access does.
#[derive(Debug, Default)]
struct Slot(AtomicU32);

impl Slot {
    #[inline(always)]
    fn get(&self) -> u32 {
        self.0.load(Relaxed)
    }

    #[inline(always)]
    fn set(&self, value: u32) {
        self.0.store(value, Relaxed);
    }
}

impl Clone for Slot {
    fn clone(&self) -> Self {
        Self(self.get().into())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Mesh {
    points: Vec<Point>,
    /// The true places of the first vertices, whose `points` are roundings.
    rationals: Arc<[RationalPoint]>,
    /// For each half-edge, its origin and its link.
    edges: Vec<[Slot; 2]>,
    /// For each vertex, a half-edge that starts there.
    spokes: Vec<Slot>,
}

impl Mesh {
    /// The triangle behind the frame. It closes the mesh into a sphere, so every edge has a twin.
    pub(crate) const BACK: Triangle = 1;

    /// The Delaunay triangulation of distinct points within `bounds` and three far frame corners.
    /// Vertices are numbered in that order: `rationals`, `points`, frame.
    pub(crate) fn new(rationals: Vec<RationalPoint>, points: &[Point], bounds: Bounds) -> Self {
        let mut all: Vec<Point> = rationals.iter().map(RationalPoint::rounded).collect();
        all.extend(points);
        let order = hilbert_order(&all);
        let frame = all.len() as Vertex;
        let center = bounds.center();
        let reach = bounds.longer_side().max(1e-9 * center.length()).max(Point::MIN_COORDINATE);
        let corners = [Point::new(-8.0, -4.0), Point::new(8.0, -4.0), Point::new(0.0, 8.0)];
        all.extend(corners.map(|corner| (center + corner * reach).flushed()));

        let mesh = Self {
            spokes: vec![Slot::default(); all.len()],
            edges: vec![Default::default(); 8 + 8 * order.len()],
            points: all,
            rationals: rationals.into(),
        };
        for side in 0..3 {
            mesh.attach(side, frame + side, Link::new(6 - side, true));
            mesh.write(6 - side, frame + (side + 1) % 3, Link::new(side, true));
        }
        let mut inserter = Inserter::default();
        let mut near = 0;
        for rank in order::rounds(order.len()).flat_map(|round| round.ranks(0..order.len())) {
            near = mesh.locate(mesh.exact(order[rank]), near).triangle();
            inserter.insert(
                &mesh,
                order[rank],
                near,
                2 + 2 * rank as Triangle,
                Point::ZERO,
                |_| true,
            );
        }
        mesh
    }

    pub(crate) fn vertex_count(&self) -> Vertex {
        self.points.len() as Vertex
    }

    pub(crate) fn triangle_count(&self) -> Triangle {
        (self.edges.len() / 4) as Triangle
    }

    pub(crate) fn half_edges(&self) -> impl Iterator<Item = Edge> + use<> {
        (0..self.triangle_count()).flat_map(edges_of)
    }

    #[inline(always)]
    pub(crate) fn points(&self) -> &[Point] {
        &self.points
    }

    #[inline(always)]
    pub(crate) fn point(&self, vertex: Vertex) -> Point {
        self.points[vertex as usize]
    }

    #[inline(always)]
    pub(crate) fn exact(&self, vertex: Vertex) -> ExactPoint<'_> {
        ExactPoint { rounded: self.point(vertex), rational: self.rationals.get(vertex as usize) }
    }

    #[inline(always)]
    pub(crate) fn origin(&self, edge: Edge) -> Vertex {
        self.edges[edge as usize][0].get()
    }

    #[inline(always)]
    pub(crate) fn destination(&self, edge: Edge) -> Vertex {
        self.origin(next(edge))
    }

    /// The corner of the edge's triangle that is not on the edge.
    #[inline(always)]
    pub(crate) fn apex(&self, edge: Edge) -> Vertex {
        self.origin(previous(edge))
    }

    #[inline(always)]
    pub(crate) fn twin(&self, edge: Edge) -> Edge {
        self.link(edge).twin()
    }

    #[inline(always)]
    pub(crate) fn is_wall(&self, edge: Edge) -> bool {
        self.link(edge).is_wall()
    }

    #[inline(always)]
    pub(crate) fn segment(&self, edge: Edge) -> Segment {
        Segment::new(self.point(self.origin(edge)), self.point(self.destination(edge)))
    }

    pub(crate) fn corners(&self, triangle: Triangle) -> [Point; 3] {
        edges_of(triangle).map(|edge| self.point(self.origin(edge)))
    }

    pub(crate) fn middle(&self, triangle: Triangle) -> Point {
        let [a, b, c] = self.corners(triangle);
        a + ((b - a) + (c - a)) / 3.0
    }

    /// The half-edges that start at `vertex`, counter-clockwise.
    #[inline(always)]
    pub(crate) fn spokes(&self, vertex: Vertex) -> impl Iterator<Item = Edge> {
        let first = self.spokes[vertex as usize].get();
        std::iter::successors(Some(first), move |&spoke| {
            Some(self.twin(previous(spoke))).filter(|&following| following != first)
        })
    }

    /// Whether the vertex's `point` is only a rounding.
    #[inline(always)]
    pub(crate) fn is_crossing(&self, vertex: Vertex) -> bool {
        (vertex as usize) < self.rationals.len()
    }

    /// Positive when `c` is left of the line from `a` to `b`.
    #[inline(always)]
    pub(crate) fn orient(&self, a: Vertex, b: Vertex, c: Vertex) -> f64 {
        self.orient_point(a, b, self.exact(c))
    }

    /// Positive when `point` is left of the line from `a` to `b`.
    #[inline(always)]
    pub(crate) fn orient_point(&self, a: Vertex, b: Vertex, point: ExactPoint<'_>) -> f64 {
        if self.is_crossing(a.min(b)) || point.rational.is_some() {
            ExactPoint::orient(self.exact(a), self.exact(b), point)
        } else {
            orient(self.point(a), self.point(b), point.rounded)
        }
    }

    /// Positive when `point` is on the side of the edge's own triangle.
    #[inline(always)]
    pub(crate) fn side(&self, edge: Edge, point: ExactPoint<'_>) -> f64 {
        self.orient_point(self.origin(edge), self.destination(edge), point)
    }

    /// Positive when `d` is inside the circle through the counter-clockwise `a`, `b`, `c`.
    #[inline(always)]
    pub(crate) fn in_circle(&self, a: Vertex, b: Vertex, c: Vertex, d: Vertex) -> f64 {
        ExactPoint::in_circle(self.exact(a), self.exact(b), self.exact(c), self.exact(d))
    }

    #[inline(always)]
    fn link(&self, edge: Edge) -> Link {
        Link(self.edges[edge as usize][1].get())
    }

    #[inline(always)]
    fn half_edge(&self, edge: Edge) -> HalfEdge {
        HalfEdge::load(&self.edges[edge as usize])
    }

    #[inline(always)]
    fn half_edges_of(&self, triangle: Triangle) -> [HalfEdge; 3] {
        let [first, second, third, _] = &self.edges.as_chunks().0[triangle as usize];
        [HalfEdge::load(first), HalfEdge::load(second), HalfEdge::load(third)]
    }

    #[inline(always)]
    pub(crate) fn corner_vertices(&self, triangle: Triangle) -> [Vertex; 3] {
        let slots = &self.edges[4 * triangle as usize..][..3];
        [slots[0][0].get(), slots[1][0].get(), slots[2][0].get()]
    }

    #[inline(always)]
    fn write(&self, edge: Edge, origin: Vertex, link: Link) {
        HalfEdge { origin, link }.store(&self.edges[edge as usize]);
    }

    /// Writes a half-edge, and points its twin and its origin back at it.
    #[inline(always)]
    fn attach(&self, edge: Edge, origin: Vertex, link: Link) {
        self.write(edge, origin, link);
        self.edges[link.twin() as usize][1].set(Link::new(edge, link.is_wall()).0);
        self.spokes[origin as usize].set(edge);
    }
}
