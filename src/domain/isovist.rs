//! How much a point sees.
//!
//! This is the expansion of `sight`. Its time goes into waiting for the next vertex after a branch
//! that was mispredicted, so here all that a step needs is in one entry of a table.

use smallvec::SmallVec;

use super::{Domain, Place};
use crate::geometry::{ExactPoint, Point, Segment, Spot};
use crate::mesh::{Edge, Mesh, Vertex, next, previous};

/// Measures of all that a point sees: its [`visibility_polygon`](Domain::visibility_polygon).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Isovist {
    /// The area seen.
    pub area: f64,
    /// The length of its outline, along walls and along the edges of shadows.
    pub perimeter: f64,
    /// The longest line of sight.
    pub farthest: f64,
}

/// The triangle beyond a half-edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Beyond {
    apex: Ray,
    /// Its other two sides, the right one first, and whether each is a wall.
    sides: [(Edge, bool); 2],
}

#[derive(Clone, Copy, Default)]
struct Ray {
    through: Point,
    vertex: Vertex,
}

impl Beyond {
    fn table(mesh: &Mesh) -> Vec<Self> {
        let mut table = vec![Self::default(); 4 * mesh.triangle_count() as usize];
        for edge in mesh.half_edges() {
            let (twin, vertex) = (mesh.twin(edge), mesh.apex(mesh.twin(edge)));
            let sides = [next(twin), previous(twin)].map(|side| (side, mesh.is_wall(side)));
            table[edge as usize] =
                Self { apex: Ray { through: mesh.point(vertex), vertex }, sides };
        }
        table
    }
}

impl Domain {
    /// How much `point` sees. None if it is not walkable.
    pub fn isovist(&self, point: impl Into<Spot>) -> Option<Isovist> {
        self.place(point).ok().map(|place| self.isovist_at(place))
    }

    fn isovist_at(&self, place: Place) -> Isovist {
        let (mesh, eye) = (self.mesh(), place.point);
        let table = &self.0.beyond.get_or_init(|| Beyond::table(mesh))[..];
        // More than rounding can add to a cross product, that of a crossing's place included.
        let error = 4.0 * self.rounding() * self.bounds().longer_side();
        let turn = |from: Ray, to: Ray| {
            let estimate = from.through.cross(to.through);
            if estimate.abs() > error {
                estimate
            } else {
                exact_turn(mesh, eye, [from.vertex, to.vertex])
            }
        };
        let ray = |vertex| Ray { through: mesh.point(vertex) - eye, vertex };
        let mut pending = SmallVec::<[((Edge, bool), Ray); 32]>::new();
        pending.extend(
            self.edges_around(place).map(|it| ((it, mesh.is_wall(it)), ray(mesh.destination(it)))),
        );
        pending.reverse();
        // Each window starts at the ray where the one before it ended.
        let (mut right, mut walls) = (pending[0].1, SmallVec::<[Piece; 64]>::new());
        while let Some(((mut edge, mut is_wall), mut left)) = pending.pop() {
            while !is_wall {
                let Beyond { apex, sides } = &table[edge as usize];
                let apex = Ray { through: apex.through - eye, ..*apex };
                if turn(right, apex) <= 0.0 {
                    (edge, is_wall) = sides[1];
                    continue;
                }
                if turn(left, apex) < 0.0 {
                    pending.push((sides[1], left));
                    left = apex;
                }
                (edge, is_wall) = sides[0];
            }
            walls.push(Piece {
                wall: mesh.segment(edge).relative_to(eye),
                ends: [right.through, left.through],
            });
            right = left;
        }
        measure(&mut walls)
    }
}

#[cold]
fn exact_turn(mesh: &Mesh, eye: Point, [from, to]: [Vertex; 2]) -> f64 {
    ExactPoint::orient(eye.into(), mesh.exact(from), mesh.exact(to))
}

/// What is seen of a wall, relative to the eye.
struct Piece {
    wall: Segment,
    /// At first the rays to its two ends, and then those ends.
    ends: [Point; 2],
}

/// In two passes, each short enough for the processor to work on several pieces at once.
#[inline(never)]
fn measure(pieces: &mut [Piece]) -> Isovist {
    for Piece { wall, ends: [from, to] } in pieces.iter_mut() {
        (*from, *to) = (hit(*wall, *from), hit(*wall, *to));
    }
    let (mut sums, mut last) =
        (Isovist::default(), pieces.last().map_or(Point::ZERO, |it| it.ends[1]));
    for &Piece { ends: [from, to], .. } in pieces.iter() {
        sums.area += from.cross(to);
        sums.perimeter += last.distance(from) + from.distance(to);
        for squared in [from.length_squared(), to.length_squared()] {
            sums.farthest = if squared > sums.farthest { squared } else { sums.farthest };
        }
        last = to;
    }
    Isovist { area: sums.area / 2.0, farthest: sums.farthest.sqrt(), ..sums }
}

#[inline(always)]
fn hit(wall: Segment, direction: Point) -> Point {
    let fraction = direction.cross(wall.from) / wall.vector().cross(direction);
    // Unlike `clamp`, these need no branch, and make zero of no number.
    let fraction = if fraction > 0.0 { fraction } else { 0.0 };
    wall.at(if fraction < 1.0 { fraction } else { 1.0 })
}
