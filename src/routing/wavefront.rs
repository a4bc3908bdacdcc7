//! Continuous Dijkstra over a triangulation. Beams of straight paths spread from the goal, and
//! bend at corners. A beam ends when a path through a corner beats all of it, the filter of Xin and
//! Wang, "Improving Chen and Han's algorithm on the discrete geodesic problem".

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::beam::{Beam, HalfPlane, Source};
use crate::domain::Domain;
use crate::geometry::{Point, Segment};
use crate::mesh::{Edge, Mesh, Triangle, Vertex, next, previous, triangle_of};

/// A beam about to leave a triangle through part of an edge.
#[derive(Clone, Copy)]
struct Crossing {
    edge: Edge,
    span: Segment,
    source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Corner(Vertex),
    Crossing(usize),
}

/// A beam, a triangle it crosses, and its least distance there.
type Visit = (Triangle, f64, Beam);

struct Wavefront<'a> {
    free: &'a Domain,
    mesh: &'a Mesh,
    slack: f64,
    corners: Vec<Option<Source>>,
    distances: Vec<f64>,
    crossings: Vec<Crossing>,
    /// By the bits of a distance, which for positive floats sort as they do.
    queue: BinaryHeap<Reverse<(u64, Event)>>,
    visits: Vec<Visit>,
}

/// The way on from each vertex, and every beam that may be shortest somewhere in a triangle.
pub(super) fn spread(
    free: &Domain,
    goals: &[(Edge, Segment)],
    slack: f64,
) -> (Vec<Option<Source>>, Vec<Visit>) {
    let mesh = free.mesh();
    let mut wave = Wavefront {
        free,
        mesh,
        slack,
        corners: vec![None; mesh.vertex_count() as usize],
        distances: vec![f64::INFINITY; mesh.vertex_count() as usize],
        crossings: Vec::new(),
        queue: BinaryHeap::new(),
        visits: Vec::new(),
    };
    wave.start(goals);
    while let Some(Reverse((bits, event))) = wave.queue.pop() {
        match event {
            Event::Corner(vertex) if f64::from_bits(bits) == wave.distances[vertex as usize] => {
                wave.bend_at(vertex);
            }
            Event::Corner(_) => {}
            Event::Crossing(index) => {
                let crossing = wave.crossings[index];
                if !wave.is_beaten(crossing) {
                    let beam = Beam::through(crossing.span, crossing.source);
                    wave.enter(mesh.twin(crossing.edge), f64::from_bits(bits), beam);
                }
            }
        }
    }
    (wave.corners, wave.visits)
}

impl Wavefront<'_> {
    fn start(&mut self, goals: &[(Edge, Segment)]) {
        let mesh = self.mesh;
        // Around each goal vertex, the half-planes that its goal sides do not serve.
        let mut wedges = std::collections::BTreeMap::<Vertex, SmallVec<[HalfPlane; 2]>>::new();
        for &(edge, aim) in goals {
            let side = mesh.segment(edge);
            let along = side.vector().unit_or_zero();
            let ends =
                [(mesh.origin(edge), aim.from, -along), (mesh.destination(edge), aim.to, along)];
            for (vertex, aim, normal) in ends {
                let at = mesh.point(vertex);
                self.corners[vertex as usize] = Some(Source::GoalCorner { at, aim });
                self.distances[vertex as usize] = 0.0;
                wedges.entry(vertex).or_default().push(HalfPlane { through: at, normal });
            }
        }
        for &(edge, aim) in goals {
            let side = mesh.segment(edge);
            let source =
                Source::GoalSide { side, normal: side.vector().unit_or_zero().left(), aim };
            self.enter(edge, 0.0, Beam::through(Segment::new(side.to, side.from), source));
        }
        for (vertex, wedge) in wedges {
            self.radiate(vertex, &wedge);
        }
    }

    /// Takes a beam into the triangle of `entry`, and on to its other two sides.
    fn enter(&mut self, entry: Edge, least: f64, beam: Beam) {
        self.visits.push((triangle_of(entry), least, beam));
        let apex = self.mesh.apex(entry);
        if beam.holds(self.mesh.point(apex), self.slack) {
            self.offer(apex, beam.source);
        }
        for edge in [next(entry), previous(entry)] {
            if let Some(span) = self.visible_span(edge, &beam.sides, beam.source) {
                self.queue_crossing(Crossing { edge, span, source: beam.source });
            }
        }
    }

    /// Sends paths into the shadow that a corner casts on its own shortest path.
    fn bend_at(&mut self, vertex: Vertex) {
        let Some(Source::Corner { at, remaining, onward, room }) = self.corners[vertex as usize]
        else {
            return;
        };
        let mesh = self.mesh;
        let walls: SmallVec<[Edge; 2]> =
            mesh.spokes(vertex).filter(|&spoke| mesh.is_wall(spoke)).collect();
        let [first, second] = walls[..] else { return self.radiate(vertex, &[]) };
        let is_first = self.free.is_walkable(triangle_of(first));
        let [leaving, arriving] = if is_first { [first, second] } else { [second, first] }
            .map(|spoke| mesh.segment(spoke).vector().unit_or_zero());
        if leaving.cross(arriving) >= 0.0 {
            return self.offer_along_edges(vertex);
        }
        // Points into the obstacle, however flat the corner.
        let inward = (arriving - leaving).left();
        let turn = (-onward).cross(inward).signum();
        let room = room.min(self.room_beside(first, -inward.unit_or_zero())).copysign(turn);
        self.corners[vertex as usize] = Some(Source::Corner { at, remaining, onward, room });
        let wedge = [-onward.left() * turn, -inward.left() * turn];
        self.radiate(vertex, &wedge.map(|normal| HalfPlane { through: at, normal }));
    }

    /// The distance from the corner at which a wall starts to the nearest wall on its open side.
    fn room_beside(&self, wall: Edge, outward: Point) -> f64 {
        let beside = (self.mesh.segment(wall).from + outward * (1e3 * self.slack)).flushed();
        let beside = self.free.place_about(beside, self.free.sheet_of(triangle_of(wall)));
        let across = |offset: Point| offset.dot(outward) > 0.0;
        beside
            .and_then(|place| self.free.nearest_walls(place, f64::INFINITY, across))
            .map_or(0.0, |walls| walls.distance)
    }

    fn radiate(&mut self, vertex: Vertex, wedge: &[HalfPlane]) {
        let (mesh, free) = (self.mesh, self.free);
        let Some(source) = self.corners[vertex as usize] else { return };
        self.offer_along_edges(vertex);
        for spoke in mesh.spokes(vertex).filter(|&spoke| free.is_walkable(triangle_of(spoke))) {
            let edge = next(spoke);
            if let Some(span) = self.visible_span(edge, wedge, source) {
                let least = self.distances[vertex as usize];
                self.visits.push((triangle_of(edge), least, Beam::through(span, source)));
                self.queue_crossing(Crossing { edge, span, source });
            }
        }
    }

    /// Keeps the wave going along walls, which beams only graze.
    fn offer_along_edges(&mut self, vertex: Vertex) {
        let (mesh, free) = (self.mesh, self.free);
        let Some(source) = self.corners[vertex as usize] else { return };
        for spoke in mesh.spokes(vertex).filter(|&spoke| free.is_walkable(triangle_of(spoke))) {
            self.offer(mesh.destination(spoke), source);
            self.offer(mesh.apex(spoke), source);
        }
    }

    fn offer(&mut self, vertex: Vertex, source: Source) {
        let at = self.mesh.point(vertex);
        let remaining = source.distance(at).max(0.0);
        if remaining < self.distances[vertex as usize] - 1e-3 * self.slack {
            self.distances[vertex as usize] = remaining;
            // A door post is several corners in a row, and the narrowest has the say.
            let room = match source {
                Source::Corner { at: next, room, .. } => room.abs() + at.distance(next),
                _ => f64::INFINITY,
            };
            let onward = -source.ray(at);
            self.corners[vertex as usize] = Some(Source::Corner { at, remaining, onward, room });
            self.queue.push(Reverse((remaining.to_bits(), Event::Corner(vertex))));
        }
    }

    fn visible_span(&self, edge: Edge, limits: &[HalfPlane], source: Source) -> Option<Segment> {
        let span =
            limits.iter().try_fold(self.mesh.segment(edge), |span, limit| limit.clip(span))?;
        let width = |end: Point| source.ray(end).cross(span.vector());
        (width(span.from).max(width(span.to)) > 1e-2 * self.slack).then_some(span)
    }

    fn queue_crossing(&mut self, crossing: Crossing) {
        if !self.mesh.is_wall(crossing.edge) && !self.is_beaten(crossing) {
            let least = crossing.source.least_distance(crossing.span).max(0.0);
            self.queue.push(Reverse((least.to_bits(), Event::Crossing(self.crossings.len()))));
            self.crossings.push(crossing);
        }
    }

    /// Whether a path by one end of the edge is shorter even at the span's far end.
    fn is_beaten(&self, Crossing { edge, span, source }: Crossing) -> bool {
        let beats = |corner: Vertex, far_end: Point| {
            let by_corner =
                self.distances[corner as usize] + self.mesh.point(corner).distance(far_end);
            by_corner < source.distance(far_end) - self.slack
        };
        beats(self.mesh.origin(edge), span.to) || beats(self.mesh.destination(edge), span.from)
    }
}
