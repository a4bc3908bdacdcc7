use super::sphere_cell::SphereCell;
use crate::domain::{Domain, Place};
use crate::geometry::{Bounds, Point, Segment, StarPolygon};
use crate::network::{ProtoCell, StarFinder};

/// A domain, and the viewer's place in it.
pub(crate) type Walls<'a> = Option<(&'a Domain, Place)>;

/// One agent's neighbours and cell, in its tangent plane. Its memory serves agent after agent.
#[derive(Debug, Default)]
pub(crate) struct View {
    /// Each neighbour's index and the vector to it, counter-clockwise.
    pub(crate) neighbors: Vec<(u32, Point)>,
    pub(super) finder: StarFinder,
    pub(super) proto_cell: ProtoCell,
    pub(super) sphere_cell: SphereCell,
    sphere_radius: Option<f64>,
    polygon: StarPolygon,
    spare: StarPolygon,
    /// Once `polygon` was asked for, whether the cell is bounded.
    is_bounded: Option<bool>,
}

impl View {
    pub(super) fn forget_cell(&mut self, sphere_radius: Option<f64>) {
        (self.sphere_radius, self.is_bounded) = (sphere_radius, None);
    }

    /// The cell of a flat space, cut by the walls; none if it is unbounded.
    fn polygon(&mut self, walls: Walls<'_>) -> Option<&StarPolygon> {
        let Self { proto_cell, polygon, spare, .. } = self;
        let trace = || match walls {
            Some((domain, place)) => {
                if !(proto_cell.trace(polygon) && domain.cut_by_walls(place, polygon, spare)) {
                    proto_cell.visible_part(domain, place, polygon, spare);
                }
                true
            }
            None => proto_cell.trace(polygon),
        };
        self.is_bounded.get_or_insert_with(trace).then_some(&self.polygon)
    }

    /// The distance along a unit vector to the cell's boundary, walls ignored.
    #[inline]
    pub(crate) fn open_ray_length(&self, direction: Point) -> f64 {
        match self.sphere_radius {
            Some(radius) => radius * self.sphere_cell.ray_length(direction),
            None => self.proto_cell.reach(direction),
        }
    }

    pub(crate) fn forward_area(&mut self, walls: Walls<'_>, direction: Point) -> f64 {
        match (self.sphere_radius, walls) {
            (Some(radius), _) => radius * radius * self.sphere_cell.forward_area(direction),
            (None, None) => self.proto_cell.forward_area(direction),
            _ => self.polygon(walls).map_or(f64::INFINITY, |cell| cell.forward_area(direction)),
        }
    }

    pub(crate) fn area(&mut self, walls: Walls<'_>) -> f64 {
        match self.sphere_radius {
            Some(radius) => radius * radius * self.sphere_cell.area(),
            None => self.polygon(walls).map_or(f64::INFINITY, StarPolygon::area),
        }
    }

    /// The integral over the cell of the squared distance from the agent.
    pub(crate) fn second_moment(&mut self, walls: Walls<'_>) -> f64 {
        match self.sphere_radius {
            Some(radius) => radius.powi(4) * self.sphere_cell.second_moment(),
            None => self.polygon(walls).map_or(f64::INFINITY, StarPolygon::second_moment),
        }
    }

    /// Reports each side of the cell that faces a neighbour: the neighbour's position in
    /// `neighbors`, and the side's length.
    pub(crate) fn for_each_side(&mut self, walls: Walls<'_>, mut report: impl FnMut(usize, f64)) {
        match (self.sphere_radius, walls) {
            (Some(radius), _) => {
                self.sphere_cell
                    .side_lengths()
                    .for_each(|(neighbor, angle)| report(neighbor, radius * angle));
            }
            (None, None) => self
                .proto_cell
                .side_lengths()
                .enumerate()
                .for_each(|(at, length)| report(at, length)),
            _ => (self.polygon(walls).into_iter().flat_map(StarPolygon::bisector_sides))
                .for_each(|(neighbor, side)| report(neighbor as usize, side.length())),
        }
    }

    /// The vectors to the cell's corners. An unbounded cell is cut off `horizon` away.
    pub(crate) fn corners(&mut self, walls: Walls<'_>, horizon: f64) -> Vec<Point> {
        if let Some(radius) = self.sphere_radius {
            return self.sphere_cell.corners().map(|corner| corner * radius).collect();
        }
        let corners = |cell: &StarPolygon| cell.sides().map(|side| side.from).collect();
        self.polygon(walls).map(corners).unwrap_or_else(|| {
            let site = self.proto_cell.site();
            corners(&self.proto_cell.clipped(Bounds::new(site, site).padded(horizon)))
        })
    }

    /// The vectors to the corners of all that the agent sees; none if there are no walls.
    pub(crate) fn sight(&mut self, walls: Walls<'_>) -> &[Point] {
        let Some((domain, place)) = walls else { return &[] };
        domain.trace_view(place, |_| true, &mut self.spare);
        self.spare.offsets()
    }

    /// Drops the neighbours whose bisector does not bound the cell. The cell stays as it is.
    pub(crate) fn keep_bordering_neighbors(&mut self, walls: Walls<'_>) {
        let mut borders = smallvec::SmallVec::<[bool; 16]>::from_elem(false, self.neighbors.len());
        self.for_each_side(walls, |neighbor, _| borders[neighbor] = true);
        let mut borders = borders.into_iter();
        self.neighbors.retain(|_| borders.next() == Some(true));
    }

    /// Whether a segment, given relative to the agent, meets the cell.
    pub(crate) fn meets(&mut self, walls: Walls<'_>, segment: Segment) -> bool {
        let nearest = segment.nearest(Point::ZERO);
        let Some(direction) = nearest.unit() else { return true };
        match (self.sphere_radius, walls) {
            (Some(_), _) => nearest.length() <= self.open_ray_length(direction),
            (None, None) => self.proto_cell.meets(segment),
            _ if !self.proto_cell.meets(segment) => false,
            // The allowance is for a target that lies on a wall.
            _ => self.polygon(walls).is_some_and(|cell| {
                nearest.length() <= 1.001 * cell.ray_length(direction)
                    || cell.sides().any(|side| side.touches(segment.from.into(), segment.to.into()))
            }),
        }
    }
}
