//! Lines on a sheet of paper, triangulated. The edges that are no lines are the gaps between them.

use foldhash::{HashMap, HashMapExt};

use super::weld::weld;
use super::{Extent, Stroke};
use crate::domain::{Domain, DomainError};
use crate::geometry::{Bounds, Point, Polygon, Segment, Shape, signed_area};
use crate::mesh::{self, Edge, Mesh, Triangle};

pub(super) struct Sheet {
    paper: Domain,
    /// Around the lines, with room to spare.
    drawn: Bounds,
}

impl Sheet {
    pub(super) fn new(strokes: impl IntoIterator<Item = Stroke>) -> Result<Self, DomainError> {
        let lines = strokes.into_iter().fold(Shape::new(), Shape::with_line);
        let bounds = lines.bounds().ok_or(DomainError::NothingWalkable)?;
        let margin = bounds.longer_side() + 20.0;
        let paper = Polygon::new(bounds.padded(margin).corners().map(Point::flushed));
        let paper = Domain::new(&lines.with_polygon(paper))?;
        Ok(Self { paper, drawn: bounds.padded(margin / 2.0) })
    }

    /// The same, with a corner wherever a line is nearest to a corner up to `widest` away. Each
    /// narrow place then has an edge straight across it.
    pub(super) fn with_edges_across(&self, widest: f64) -> Result<Self, DomainError> {
        let mesh = self.mesh();
        let mut feet: HashMap<Edge, Vec<Point>> = HashMap::new();
        for edge in self.triangles().flat_map(mesh::edges_of) {
            if let Some((line, foot)) = self.foot_beyond(edge, widest) {
                feet.entry(line.min(mesh.twin(line))).or_default().push(foot);
            }
        }
        let mut strokes = Vec::from_iter(self.lines().map(|line| {
            let Segment { from, to } = mesh.segment(line);
            let mut between = feet.remove(&line).unwrap_or_default();
            between.sort_by(|a, b| a.distance(from).total_cmp(&b.distance(from)));
            Vec::from_iter([from].into_iter().chain(between).chain([to]).map(Point::flushed))
        }));
        // Crossings are rounded here, and two may have come out a hair apart.
        weld(&mut strokes, 1e-6);
        Self::new(strokes)
    }

    /// The nearest line straight ahead of the corner that faces `edge`, if it is nearer than the
    /// edge's ends.
    fn foot_beyond(&self, edge: Edge, widest: f64) -> Option<(Edge, Point)> {
        const LEAST_STEP: f64 = 0.002;
        let mesh = self.mesh();
        let (corner, base) = (mesh.point(mesh.apex(edge)), mesh.segment(edge));
        let mut least = widest.min(corner.distance(base.from)).min(corner.distance(base.to));
        let (mut pending, mut best) = (vec![edge], None);
        while let Some(edge) = pending.pop() {
            let side = mesh.segment(edge);
            let foot = side.nearest(corner);
            let is_between = foot.distance(side.from).min(foot.distance(side.to)) > LEAST_STEP;
            let faces_corner = mesh.side(edge, corner.into()) > 0.0;
            if !is_between || !faces_corner || foot.distance(corner) >= least {
                continue;
            }
            if mesh.is_wall(edge) {
                (least, best) = (foot.distance(corner), Some((edge, foot)));
            } else {
                pending.extend([mesh::next(mesh.twin(edge)), mesh::previous(mesh.twin(edge))]);
            }
        }
        best
    }

    pub(super) fn paper(&self) -> &Domain {
        &self.paper
    }

    pub(super) fn mesh(&self) -> &Mesh {
        self.paper.mesh()
    }

    pub(super) fn triangles(&self) -> impl Iterator<Item = Triangle> {
        self.paper.walkable_triangles()
    }

    /// One half-edge for each piece of a line.
    pub(super) fn lines(&self) -> impl Iterator<Item = Edge> {
        self.paper.wall_edges().filter(|&edge| self.drawn.contains(self.mesh().segment(edge).from))
    }

    pub(super) fn reaches_margin(&self, triangle: Triangle) -> bool {
        self.mesh().corners(triangle).into_iter().any(|corner| !self.drawn.contains(corner))
    }

    pub(super) fn beyond(&self, edge: Edge) -> Triangle {
        mesh::triangle_of(self.mesh().twin(edge))
    }

    pub(super) fn length(&self, edge: Edge) -> f64 {
        self.mesh().segment(edge).length()
    }

    pub(super) fn area(&self, triangle: Triangle) -> f64 {
        signed_area(&self.mesh().corners(triangle))
    }

    /// Of some triangles, whose border is the edges that are not `is_open`.
    pub(super) fn extent(&self, triangles: &[Triangle], is_open: impl Fn(Edge) -> bool) -> Extent {
        let edges = triangles.iter().flat_map(|&triangle| mesh::edges_of(triangle));
        Extent {
            area: triangles.iter().map(|&triangle| self.area(triangle)).sum(),
            border: edges.filter(|&edge| !is_open(edge)).map(|edge| self.length(edge)).sum(),
        }
    }

    /// A point that is well within some triangles.
    pub(super) fn point_in(&self, triangles: &[Triangle]) -> Point {
        let largest = triangles.iter().max_by(|&&a, &&b| self.area(a).total_cmp(&self.area(b)));
        let [a, b, c] = largest.map_or([Point::ZERO; 3], |&triangle| self.mesh().corners(triangle));
        (a + ((b - a) + (c - a)) / 3.0).flushed()
    }
}
