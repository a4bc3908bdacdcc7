//! The walkable region, its walls, and what can be seen past them.

mod build;
mod building;
mod crossings;
mod ends;
mod error;
mod hints;
mod isovist;
mod levels;
mod probe;
mod queries;
mod sample;
mod seams;
mod sight;
mod storeys;
mod surface;
mod trace;
mod walls;

use std::fmt;
use std::sync::{Arc, OnceLock};

use crate::geometry::{Bounds, ExactPoint, Point, Segment, Shape, Spot, StarPolygon};
use crate::mesh::{self, Edge, Location, Mesh, Triangle};

pub use building::{Climb, Level, Stair, StairKind};
pub use error::{DomainError, PointFault};
pub use isovist::Isovist;

use build::Draft;
pub(crate) use hints::Hints;
pub(crate) use probe::NearestWalls;
pub(crate) use queries::power_of_two_below;
pub(crate) use sample::{Random, Sampler, scramble};
pub(crate) use seams::Joint;
pub(crate) use sight::Window;
pub(crate) use surface::Surface;
pub(crate) use trace::Rings;
use walls::WallIndex;

/// A part of a domain that lies over the plane once: a level's floor, or a stair.
pub(crate) type Sheet = u16;
pub(crate) type Sheets = smallvec::SmallVec<[Sheet; 4]>;

/// The open region that points may occupy and see through, prepared for exact queries.
///
/// It is the union of a [`Shape`]'s polygons, less the shape's lines, which are walls of zero
/// thickness. Walls may touch, cross and overlap. It may also be a building
/// [`with_levels`](Self::with_levels). Cloning is cheap.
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
    layout: Layout,
    bounds: Bounds,
    area: f64,
    /// By half-edge, once an isovist is asked for.
    beyond: OnceLock<Vec<isovist::Beyond>>,
}

enum Layout {
    Flat { walls: WallIndex, hints: Hints },
    Sewn(Surface),
}

/// A point known to be in a domain, with the triangle of the domain's mesh that holds it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    pub(crate) point: Point,
    pub(crate) location: Location,
    pub(crate) sheet: Sheet,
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
        Draft::given(shape, &Shape::new())?.into_domain()
    }

    /// For computed shapes, whose rings may cross themselves by a rounding error.
    pub(crate) fn from_computed(shape: &Shape) -> Result<Self, DomainError> {
        Draft::computed(shape, &Shape::new())?.into_domain()
    }

    fn flat(shape: Shape, mesh: Mesh, walkable: Vec<bool>) -> Result<Self, DomainError> {
        let floor = || (0..mesh.triangle_count()).filter(|&triangle| walkable[triangle as usize]);
        let bounds = Bounds::around(floor().flat_map(|triangle| mesh.corners(triangle)))
            .ok_or(DomainError::NothingWalkable)?;
        Ok(Self(Arc::new(Prepared {
            shape,
            area: floor().map(|t| crate::geometry::signed_area(&mesh.corners(t))).sum(),
            layout: Layout::Flat {
                walls: WallIndex::new(&mesh, &walkable),
                hints: Hints::new(&mesh, bounds),
            },
            mesh,
            walkable,
            bounds,
            beyond: OnceLock::new(),
        })))
    }

    /// The shape this domain was made from. With levels, that of the first.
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
    pub fn contains(&self, point: impl Into<Spot>) -> bool {
        self.place(point).is_ok()
    }

    /// Whether both points are walkable and the segment between them touches no wall, not even
    /// at a corner. Exact.
    pub fn sees(&self, from: impl Into<Spot>, to: impl Into<Spot>) -> bool {
        let ends = self.place(from).ok().zip(self.place(to).ok());
        ends.is_some_and(|(from, to)| self.is_in_view(from, to))
    }

    /// All that `point` sees; none if it is not walkable.
    pub fn visibility_polygon(&self, point: impl Into<Spot>) -> Option<StarPolygon> {
        let mut polygon = StarPolygon::default();
        self.trace_view(self.place(point).ok()?, |_| true, &mut polygon);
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
    /// It ends early only in a domain so thin that floating-point numbers keep missing it. With
    /// levels, the points are on the floor of the first.
    pub fn random_points(&self, seed: u64) -> impl Iterator<Item = Point> {
        self.sheet(0).unwrap_or(self).random_spots(seed).map(|spot| spot.point)
    }

    /// The same over all levels and stairs.
    pub fn random_spots(&self, seed: u64) -> impl Iterator<Item = Spot> {
        let (sampler, mut random) = (Sampler::new(self), Random::new(seed, 0));
        std::iter::from_fn(move || sampler.draw(&mut random)).map(|place| self.spot_of(place))
    }

    /// Whether one is a clone of the other.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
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

    /// Whether a segment touches no wall of a plain domain.
    pub(crate) fn is_clear(&self, segment: Segment) -> bool {
        self.walls_touching(segment).next().is_none()
    }

    /// The walls of a plain domain that share a point with a segment.
    fn walls_touching(&self, segment: Segment) -> impl Iterator<Item = Segment> {
        let mesh = self.mesh();
        self.wall_ends_touching(segment)
            .map(|[from, to]| Segment::new(mesh.point(from), mesh.point(to)))
    }

    /// The same walls, by the vertices at their ends.
    pub(crate) fn wall_ends_touching(
        &self,
        segment: Segment,
    ) -> impl Iterator<Item = [mesh::Vertex; 2]> {
        let mesh = self.mesh();
        self.wall_index()
            .touching(mesh, segment)
            .map(|edge| [mesh.origin(edge), mesh.destination(edge)])
    }

    fn wall_index(&self) -> &WallIndex {
        let Layout::Flat { walls, .. } = &self.0.layout else {
            unreachable!("among levels, a segment has no meaning without a place to start from")
        };
        walls
    }

    /// Where to start a walk to `point`. None if the sheet has no floor.
    pub(crate) fn triangle_near(&self, point: Point, sheet: Sheet) -> Option<Triangle> {
        match &self.0.layout {
            Layout::Flat { hints, .. } => Some(hints.near(point)),
            Layout::Sewn(surface) => surface.triangle_near(point, sheet),
        }
    }

    /// The place of `point` on the sheet that `near` is on.
    #[inline]
    pub(crate) fn place_near(&self, point: Point, near: Triangle) -> Result<Place, PointFault> {
        if let Some(surface) = self.surface() {
            return surface.place_near(self, point, near);
        }
        self.check_range(point)?;
        let location = self.mesh().locate(ExactPoint::from(point), near);
        self.check_location(self.mesh(), location)?;
        Ok(Place { point, location, sheet: 0 })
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

    /// For each walkable triangle, its index among the [`rooms`](Self::rooms).
    pub(crate) fn room_of_triangles(&self) -> Vec<u32> {
        let mut room_of = vec![0; self.mesh().triangle_count() as usize];
        for (room, triangles) in (0..).zip(self.rooms()) {
            triangles.into_iter().for_each(|triangle| room_of[triangle as usize] = room);
        }
        room_of
    }

    /// More than rounding can add to a computed distance on the floor.
    #[inline]
    pub(crate) fn rounding(&self) -> f64 {
        let (min, max) = (self.0.bounds.min(), self.0.bounds.max());
        32.0 * f64::EPSILON * max.x.max(max.y).max(-min.x.min(min.y))
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Domain");
        fields.field("bounds", &self.bounds()).field("area", &self.area()).finish_non_exhaustive()
    }
}
