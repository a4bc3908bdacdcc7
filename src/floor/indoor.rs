//! One level of an indoor map: rooms with walls, corridors without, and doors as points.

use super::doorways::{Doorway, THICKEST, faces_at, opened};
use super::overlay::{union, without};
use super::tidy::tidied;
use super::{Nearby, Stroke, skew, welded};
use crate::domain::{Domain, DomainError};
use crate::geometry::{Point, Polygon, Segment, Shape, ring_edges};

/// Maps give places to a centimetre.
const TOLERANCE: f64 = 0.02;
/// How far a door may be from its wall.
const DOOR_SLACK: f64 = 0.3;

#[derive(Default)]
pub(crate) struct IndoorMap {
    pub(crate) rooms: Vec<Polygon>,
    /// Corridors and areas.
    pub(crate) open: Vec<Polygon>,
    /// Stairs, which lead to other levels.
    pub(crate) stairs: Vec<Polygon>,
    pub(crate) walls: Vec<Stroke>,
    pub(crate) solids: Vec<Polygon>,
    pub(crate) doors: Vec<Door>,
}

pub(crate) struct Door {
    pub(crate) at: Point,
    pub(crate) width: f64,
    pub(crate) is_entrance: bool,
}

#[derive(Default)]
pub(crate) struct IndoorFloor {
    pub(crate) shape: Shape,
    /// Doors at the floor's edge: those marked as entrances, those to stairs, and the rest.
    pub(crate) entrances: Vec<Segment>,
    pub(crate) to_stairs: Vec<Segment>,
    pub(crate) outer_doors: Vec<Segment>,
    /// How many doors are on no wall of the floor.
    pub(crate) lost_doors: usize,
}

impl IndoorMap {
    pub(crate) fn floor(self) -> Result<IndoorFloor, DomainError> {
        let room_count = self.rooms.len();
        let all = self.rooms.into_iter().chain(self.open).fold(Shape::new(), Shape::with_polygon);
        let all = welded(&self.walls.into_iter().fold(all, Shape::with_line), TOLERANCE);
        let sides = |polygons: &[Polygon]| -> Vec<Segment> {
            polygons.iter().flat_map(Polygon::rings).flat_map(|ring| ring_edges(ring)).collect()
        };
        let ground = union(all.polygons().iter().cloned())?.ok_or(DomainError::NothingWalkable)?;
        let mut walls = sides(&all.polygons()[..room_count]);
        walls.extend(all.line_segments());
        let borders = Nearby::new(sides(all.polygons()).into_iter().chain(all.line_segments()));
        let stairs = Nearby::new(sides(&self.stairs));

        let (mut floor, mut doorways) = (IndoorFloor::default(), Vec::new());
        for door in &self.doors {
            let Some(doorway) = door.doorway(&borders) else {
                floor.lost_doors += usize::from(!stairs.any_within(door.at, DOOR_SLACK));
                continue;
            };
            let is_floor = |offset: f64| ground.contains(doorway.line_at(offset).at(0.5).flushed());
            let [right, left] = doorway.faces;
            let edge = match [is_floor(right - 0.1), is_floor(left + 0.1)] {
                [true, false] => doorway.line_at(right),
                [false, true] => doorway.line_at(left),
                [true, true] => {
                    doorways.push(doorway);
                    continue;
                }
                [false, false] => continue,
            };
            if stairs.any_within(door.at, DOOR_SLACK) {
                floor.to_stairs.push(edge);
            } else if door.is_entrance {
                floor.entrances.push(edge);
            } else {
                floor.outer_doors.push(edge);
            }
        }

        // Rooms that are drawn apart by their wall's thickness are joined through their doors.
        let thick = doorways.iter().filter(|doorway| doorway.thickness() > TOLERANCE);
        let polygons =
            all.polygons().iter().cloned().chain(thick.map(|it| it.rectangle(TOLERANCE)));
        let lines = opened(walls, &doorways, 0.1);
        let plan = lines
            .into_iter()
            .fold(polygons.fold(Shape::new(), Shape::with_polygon), Shape::with_line);
        let domain = Domain::from_computed(&welded(&plan, 1e-4))?;
        floor.shape = tidied(&match union(self.solids)? {
            Some(solid) => without(&domain, &solid)?,
            None => domain.traced(),
        });
        Ok(floor)
    }
}

impl Door {
    /// Along the nearest wall, and moved or narrowed to keep clear of the walls that meet that.
    fn doorway(&self, walls: &Nearby) -> Option<Doorway> {
        const JAMB: f64 = 0.03;
        let distance = |wall: &Segment| wall.nearest(self.at).distance(self.at);
        let wall =
            walls.within(self.at, DOOR_SLACK).min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let (middle, along) = (wall.nearest(self.at), wall.vector().unit()?);
        let across =
            walls.within(middle, self.width + THICKEST).filter(|&other| skew(other, wall) > 0.5);
        let corners = across.flat_map(|other| [other.from - middle, other.to - middle]);
        let places =
            corners.filter(|corner| along.cross(*corner).abs() < 0.1).map(|it| along.dot(it));
        let (mut least, mut most) = (-self.width, self.width);
        // A door that is at a corner keeps to the side on which its wall is.
        let is_wall_ahead = along.dot(wall.at(0.5) - middle) > 0.0;
        for place in places {
            let is_behind = if place.abs() < TOLERANCE { is_wall_ahead } else { place < 0.0 };
            if is_behind {
                least = least.max(place + JAMB);
            } else {
                most = most.min(place - JAMB);
            }
        }
        let width = Some(self.width.min(most - least)).filter(|&width| width > 0.0)?;
        let start = (-width / 2.0).min(most - width).max(least);
        let threshold = Segment::new(middle + along * start, middle + along * (start + width));
        let faces = faces_at(walls, threshold, 0.5, 0.1).unwrap_or([0.0; 2]);
        Some(Doorway { threshold, faces })
    }
}
