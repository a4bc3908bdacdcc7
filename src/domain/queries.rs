//! What users ask of a prepared domain about one point.

use super::{Domain, Place, PointFault, Sheet};
use crate::geometry::{Bounds, Point, Spot};
use crate::mesh::{Edge, edges_of, triangle_of};

/// How far a point is set off a wall, as a share of the domain's size.
const HAIR: f64 = 1e-9;

/// A place a hair from a wall.
#[derive(Clone, Copy)]
pub(crate) struct Foothold {
    pub(crate) place: Place,
    /// From the point that asked to the wall.
    distance: f64,
    wall: Edge,
}

impl Domain {
    /// Where a ray first touches a wall. None if `from` is not walkable or `direction` is none.
    ///
    /// ```
    /// # use ddn::{Domain, Point, Polygon};
    /// let room = Domain::new(&Polygon::rectangle([0.0, 0.0], [4.0, 2.0]).into())?;
    /// assert_eq!(room.first_wall([1.0, 1.0], [1.0, 0.0]), Some(Point::new(4.0, 1.0)));
    /// # Ok::<(), ddn::DomainError>(())
    /// ```
    pub fn first_wall(&self, from: impl Into<Spot>, direction: impl Into<Point>) -> Option<Point> {
        let (start, direction) = (self.place(from).ok()?, direction.into());
        let size = direction.x.abs().max(direction.y.abs());
        if !(size.is_normal() && direction.x.is_finite() && direction.y.is_finite()) {
            return None;
        }
        // Powers of two keep the direction exact.
        let far = direction / power_of_two_below(size)
            * (4.0 * power_of_two_below(self.bounds().longer_side()));
        let hit = self.first_hit(start, (start.point + far).flushed())?;
        Some(start.point + far * hit.fraction)
    }

    /// The nearest point of any wall. None if `point` is not walkable.
    pub fn nearest_wall(&self, point: impl Into<Spot>) -> Option<Point> {
        let place = self.place(point).ok()?;
        let mut best = (f64::INFINITY, Point::ZERO);
        self.look_around(place, |window| {
            let edge = self.mesh().segment(window.edge).relative_to(place.point);
            let foot = edge.nearest(Point::ZERO);
            // Every vertex is on a wall, if only on one that is seen end on.
            let on_wall = self.mesh().is_wall(window.edge).then_some(foot);
            for offset in [edge.from, edge.to].into_iter().chain(on_wall) {
                if offset.length_squared() < best.0 {
                    best = (offset.length_squared(), offset);
                }
            }
            foot.length_squared() < best.0
        });
        Some(place.point + best.1)
    }

    /// A walkable stand-in for something on a wall, such as a camera, a sensor or an exit. It is a
    /// billionth of the plan's size from the wall, and can be given to any other function.
    ///
    /// The point may be up to `reach` off the wall. On a wall with floor on both sides, `facing`
    /// says which is meant: any direction that points into it. A point that is walkable already
    /// stays, unless it is within reach on the other side of such a wall.
    ///
    /// ```
    /// # use ddn::{Domain, Point, Polygon, Shape};
    /// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [4.0, 2.0]));
    /// let rooms = Domain::new(&plan.with_line([[1.0, 0.0], [1.0, 2.0]]))?;
    /// let camera = rooms.off_wall([1.0, 1.0], 0.01, Some(Point::new(1.0, 0.0)))?;
    /// assert!((rooms.isovist(camera).unwrap().area - 6.0).abs() < 1e-6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If there is no floor within reach on the side that it faces, or the side is left open.
    pub fn off_wall(
        &self,
        point: impl Into<Spot>,
        reach: f64,
        facing: Option<Point>,
    ) -> Result<Spot, PointFault> {
        let spot = point.into();
        let given = self.place(spot);
        match given {
            Ok(_) if facing.is_none() => return Ok(spot),
            Err(fault @ (PointFault::OutOfRange | PointFault::NoSuchLevel)) => return Err(fault),
            _ => {}
        }
        let faces = |hold: &Foothold| {
            facing.is_none_or(|facing| self.mesh().segment(hold.wall).vector().cross(facing) > 0.0)
        };
        let holds = self.footholds(spot.point, self.sheets_on(spot.level), reach, faces);
        let is_thin = |hold: &Foothold| self.is_walkable(triangle_of(self.mesh().twin(hold.wall)));
        match (holds.first(), given) {
            (None, _) => given.map(|_| spot),
            (Some(hold), Ok(place)) if !is_thin(hold) || self.is_in_view(place, hold.place) => {
                Ok(spot)
            }
            _ if facing.is_none() && holds.iter().any(is_thin) => Err(PointFault::OnThinWall),
            (Some(hold), _) => Ok(hold.place.point.on(spot.level)),
        }
    }

    /// Of the places beside walls within `reach` that `counts` accepts, those that tie for nearest.
    pub(crate) fn footholds(
        &self,
        point: Point,
        sheets: &[Sheet],
        reach: f64,
        counts: impl Fn(&Foothold) -> bool,
    ) -> Vec<Foothold> {
        let (mesh, reach) = (self.mesh(), reach.max(0.0) + self.rounding());
        let near = Bounds::new(point, point).padded(reach.min(Point::MAX_COORDINATE));
        let walls = sheets.iter().flat_map(|&sheet| self.walls_near(near, sheet));
        let sides = walls.flat_map(|wall| [wall, mesh.twin(wall)]);
        let holds = sides.filter(|&side| self.is_walkable(triangle_of(side))).filter_map(|wall| {
            let foot = mesh.segment(wall).nearest(point);
            let distance = Some(foot.distance(point)).filter(|&distance| distance <= reach)?;
            Some(Foothold { place: self.beside(wall, foot)?, distance, wall })
        });
        let mut holds = Vec::from_iter(holds.filter(counts));
        holds.sort_by(|a, b| a.distance.total_cmp(&b.distance).then(a.wall.cmp(&b.wall)));
        let least = holds.first().map_or(0.0, |hold| hold.distance);
        holds.retain(|hold| hold.distance <= least + self.rounding());
        holds
    }

    fn walls_near(&self, bounds: Bounds, sheet: Sheet) -> impl Iterator<Item = Edge> {
        let first = self.first_triangle(sheet).map_or(0, |triangle| edges_of(triangle)[0]);
        let own = self.sheet(sheet).into_iter().flat_map(move |it| it.wall_index().meeting(bounds));
        own.map(move |edge| first + edge).filter(|&edge| self.mesh().is_wall(edge))
    }

    /// A place in the wall's own triangle, as near to a point of the wall as floats allow.
    fn beside(&self, wall: Edge, foot: Point) -> Option<Place> {
        let (mesh, triangle) = (self.mesh(), triangle_of(wall));
        let hair = (HAIR * self.bounds().longer_side()).max(self.rounding());
        let [a, b, c] = mesh.corners(triangle).map(|corner| corner - foot);
        let inwards = (a + b + c) / 3.0;
        let shares = std::iter::successors(Some(hair / inwards.length()), |it| Some(it * 4.0));
        let slanted = shares.take_while(|&share| share < 1.0).map(|share| inwards * share);
        let square = mesh.segment(wall).vector().left().unit_or_zero() * hair;
        [square].into_iter().chain(slanted).chain([inwards]).find_map(|offset| {
            let place = self.place_near((foot + offset).flushed(), triangle).ok();
            place.filter(|place| place.triangle() == triangle)
        })
    }
}

/// For a positive, normal number.
pub(crate) fn power_of_two_below(value: f64) -> f64 {
    f64::from_bits(value.to_bits() & f64::INFINITY.to_bits())
}
