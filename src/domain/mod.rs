//! The walkable region, its walls, and what can be seen past them.

mod build;
mod crossings;
mod error;
mod hints;
mod probe;
mod sample;
mod sight;
mod trace;
mod walls;

use std::fmt;
use std::sync::Arc;

use crate::geometry::{Bounds, ExactPoint, Point, Segment, Shape, StarPolygon};
use crate::mesh::{self, Edge, Location, Mesh, Triangle};

pub use error::{DomainError, PointFault};

use build::SelfCrossing;
pub(crate) use hints::Hints;
pub(crate) use probe::NearestWalls;
pub(crate) use sample::{Random, Sampler, scramble};
use walls::WallIndex;

/// The open region that points may occupy and see through, prepared for exact queries.
///
/// It is the union of a [`Shape`]'s polygons, less the shape's lines, which are walls of zero
/// thickness. Walls may touch, cross and overlap. Cloning is cheap.
///
/// ```
/// use ddn::{Domain, Polygon, Shape};
///
/// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]))
///     .with_line([[5.0, 0.0], [5.0, 4.0]]);
/// let domain = Domain::new(&plan)?;
///
/// assert!(domain.sees([4.0, 5.0], [6.0, 5.0]));
/// assert!(!domain.sees([4.0, 4.0], [6.0, 4.0])); // touches the wall's end
/// assert!(!domain.contains([5.0, 1.0])); // on the wall
/// # Ok::<(), ddn::DomainError>(())
/// ```
#[derive(Clone)]
pub struct Domain(Arc<Prepared>);

struct Prepared {
    shape: Shape,
    /// Has exactly the walls as its wall edges, and no vertex that is not on a wall, but the frame.
    mesh: Mesh,
    walkable: Vec<bool>,
    walls: WallIndex,
    hints: Hints,
    bounds: Bounds,
    area: f64,
}

/// A point known to be in a domain, with the triangle of the domain's mesh that holds it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) point: Point,
    pub(crate) location: Location,
}

impl Place {
    pub(crate) fn triangle(self) -> Triangle {
        self.location.triangle()
    }
}

impl Domain {
    /// The most segments in a shape's rings and lines.
    pub const MAX_WALLS: usize = 1_000_000;
    /// The most pairs of them that cross.
    pub const MAX_CROSSINGS: usize = 100_000;

    /// Prepares the domain that `shape` describes. The shape's lone points are ignored.
    ///
    /// # Errors
    /// If a coordinate is out of range, a ring crosses itself, nothing is walkable, or a limit is
    /// passed.
    pub fn new(shape: &Shape) -> Result<Self, DomainError> {
        Self::prepare(shape, SelfCrossing::Refuse)
    }

    /// For computed shapes, whose rings may cross themselves by a rounding error.
    pub(crate) fn from_computed(shape: &Shape) -> Result<Self, DomainError> {
        Self::prepare(shape, SelfCrossing::Allow)
    }

    fn prepare(shape: &Shape, self_crossing: SelfCrossing) -> Result<Self, DomainError> {
        let (mesh, walkable) = build::triangulate(shape, self_crossing)?;
        let floor = || (0..mesh.triangle_count()).filter(|&triangle| walkable[triangle as usize]);
        let bounds = Bounds::around(floor().flat_map(|triangle| mesh.corners(triangle)))
            .ok_or(DomainError::NothingWalkable)?;
        Ok(Self(Arc::new(Prepared {
            shape: shape.clone(),
            area: floor().map(|t| crate::geometry::signed_area(&mesh.corners(t))).sum(),
            walls: WallIndex::new(&mesh, &walkable),
            hints: Hints::new(&mesh, bounds),
            mesh,
            walkable,
            bounds,
        })))
    }

    /// The shape this domain was made from.
    pub fn shape(&self) -> &Shape {
        &self.0.shape
    }

    /// The walkable area.
    pub fn area(&self) -> f64 {
        self.0.area
    }

    /// The smallest rectangle around the walkable region.
    pub fn bounds(&self) -> Bounds {
        self.0.bounds
    }

    /// The two ends of every wall that bounds the walkable region, split where walls meet.
    pub fn walls(&self) -> impl Iterator<Item = [Point; 2]> {
        let segments = self.wall_edges().map(|edge| self.mesh().segment(edge));
        segments.map(|Segment { from, to }| [from, to])
    }

    /// Whether `point` is walkable: inside, and on no wall. Exact.
    pub fn contains(&self, point: impl Into<Point>) -> bool {
        self.place(point.into()).is_ok()
    }

    /// Whether both points are walkable and the segment between them touches no wall, not even
    /// at a corner. Exact.
    pub fn sees(&self, from: impl Into<Point>, to: impl Into<Point>) -> bool {
        let (from, to) = (from.into(), to.into());
        self.contains(from) && to.is_supported() && self.is_clear(Segment::new(from, to))
    }

    /// All that `point` sees; none if it is not walkable.
    pub fn visibility_polygon(&self, point: impl Into<Point>) -> Option<StarPolygon> {
        let mut polygon = StarPolygon::default();
        self.trace_view(self.place(point.into()).ok()?, |_| true, &mut polygon);
        Some(polygon)
    }

    /// An endless stream of independent, uniformly distributed walkable points. The seed fixes it.
    ///
    /// ```
    /// # use ddn::{Domain, Point, Polygon};
    /// let room = Domain::new(&Polygon::rectangle([0.0, 0.0], [4.0, 2.0]).into())?;
    /// let points: Vec<Point> = room.random_points(7).take(100).collect();
    /// assert!(points.iter().all(|&point| room.contains(point)));
    /// # Ok::<(), ddn::DomainError>(())
    /// ```
    ///
    /// It ends early only in a domain so thin that floating-point numbers keep missing it.
    pub fn random_points(&self, seed: u64) -> impl Iterator<Item = Point> {
        let (sampler, mut random) = (Sampler::new(self), Random::new(seed, 0));
        std::iter::from_fn(move || sampler.draw(&mut random))
    }

    pub(crate) fn mesh(&self) -> &Mesh {
        &self.0.mesh
    }

    /// Also answers for a mesh with sites added, whose new triangles are all walkable.
    #[inline]
    pub(crate) fn is_walkable(&self, triangle: Triangle) -> bool {
        self.0.walkable.get(triangle as usize).is_none_or(|&walkable| walkable)
    }

    pub(crate) fn walkable_triangles(&self) -> impl Iterator<Item = Triangle> {
        (0..self.mesh().triangle_count()).filter(|&triangle| self.is_walkable(triangle))
    }

    /// One half-edge a wall, with walkable ground on its left.
    pub(crate) fn wall_edges(&self) -> impl Iterator<Item = Edge> {
        walls::wall_edges(self.mesh(), &self.0.walkable)
    }

    /// Whether a segment touches no wall.
    pub(crate) fn is_clear(&self, segment: Segment) -> bool {
        self.0.walls.touching(self.mesh(), segment).next().is_none()
    }

    pub(crate) fn place(&self, point: Point) -> Result<Place, PointFault> {
        self.place_near(point, self.triangle_near(point))
    }

    /// Where to start a walk to `point`.
    pub(crate) fn triangle_near(&self, point: Point) -> Triangle {
        self.0.hints.near(point)
    }

    #[inline]
    pub(crate) fn place_near(&self, point: Point, near: Triangle) -> Result<Place, PointFault> {
        self.check_range(point)?;
        let location = self.mesh().locate(ExactPoint::from(point), near);
        self.check_location(self.mesh(), location)?;
        Ok(Place { point, location })
    }

    /// Whether `point` is safe to look for in the mesh.
    #[inline]
    pub(crate) fn check_range(&self, point: Point) -> Result<(), PointFault> {
        if !point.is_supported() {
            Err(PointFault::OutOfRange)
        } else if !self.0.bounds.contains(point) {
            Err(PointFault::Outside)
        } else {
            Ok(())
        }
    }

    /// Whether a location is free and walkable, in the domain's mesh or one with sites added.
    #[inline]
    pub(crate) fn check_location(&self, mesh: &Mesh, location: Location) -> Result<(), PointFault> {
        match location {
            Location::AtCorner(_) => Err(PointFault::OnWall),
            Location::OnEdge(edge) if mesh.is_wall(edge) => Err(PointFault::OnWall),
            _ if self.is_walkable(location.triangle()) => Ok(()),
            _ => Err(PointFault::Outside),
        }
    }

    /// The outline of each part. A lone thin wall's walk may have a trace of area from rounding.
    pub(crate) fn outer_outlines(&self) -> impl Iterator<Item = Vec<Point>> {
        self.outlines()
            .into_iter()
            .filter(|ring| crate::geometry::signed_area(ring) > 1e-12 * self.area())
    }

    /// The closed walks along the walls, with walkable ground on the left. A thin wall is passed
    /// on both sides.
    pub(crate) fn outlines(&self) -> Vec<Vec<Point>> {
        let mesh = self.mesh();
        let mut passed = vec![false; 4 * mesh.triangle_count() as usize];
        let walls =
            self.walkable_triangles().flat_map(mesh::edges_of).filter(|&it| mesh.is_wall(it));
        let walks =
            walls.map(|wall| mesh.walk_border(wall, |edge| mesh.is_wall(edge), &mut passed));
        let points = |walk: Vec<_>| walk.into_iter().map(|vertex| mesh.point(vertex)).collect();
        walks.filter(|walk| !walk.is_empty()).map(points).collect()
    }

    /// The triangles of each part that walls close off from the rest.
    pub(crate) fn rooms(&self) -> Vec<Vec<Triangle>> {
        self.mesh().parts(|triangle| self.is_walkable(triangle), |edge| !self.mesh().is_wall(edge))
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Domain");
        fields.field("bounds", &self.bounds()).field("area", &self.area()).finish_non_exhaustive()
    }
}
