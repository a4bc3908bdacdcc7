//! A guess at the flights in a stairwell, of which a map gives only the walls and the doors.
//!
//! The well is split lengthwise into two lanes, with a landing at each end that has doors. Between
//! levels whose doors are at the same end the stair turns back, and otherwise it runs straight.

use crate::domain::Stair;
use crate::geometry::{Bounds, Point, Polygon, Segment, Shape, ring_edges};

/// In metres, as are the next.
const LANDING: f64 = 1.2;
/// A landing goes on this far past the middle of a door in a side wall.
const PAST_DOOR: f64 = 0.6;
const BETWEEN_LANES: f64 = 0.1;
const NARROWEST_LANE: f64 = 0.7;
/// The least length of a flight before it turns.
const SHORTEST_FLIGHT: f64 = 0.5;
/// A stair keeps this far from the walls, which rounding may move.
const OFF_WALLS: f64 = 0.02;
/// A door this near to a well's wall is in it.
const DOOR_REACH: f64 = 0.35;
/// The shares of its size by which a side of the box round a well is moved in, until the box fits.
const INSETS: [f64; 8] = [0.0, 0.02, 0.05, 0.1, 0.15, 0.25, 0.4, 0.55];

/// The largest rectangle that was found in a well. In its own coordinates x runs lengthwise.
struct Well {
    along: Point,
    bounds: Bounds,
}

/// A stair from each of these levels to the next. Each is given by its index and all its doors. None
/// if the well is too small.
pub(super) fn stairs_in(outline: &Polygon, levels: &[(usize, &[Point])]) -> Option<Vec<Stair>> {
    let well = Well::inside(outline)?;
    let walls = Vec::from_iter(ring_edges(outline.outline()));
    let is_own =
        |door: &&Point| walls.iter().any(|it| it.nearest(**door).distance(**door) < DOOR_REACH);
    let doors = levels.iter().map(|(_, doors)| {
        Vec::from_iter(doors.iter().filter(is_own).map(|&door| well.own(door).x))
    });
    let doors = Vec::from_iter(doors);
    let ends = well.ends_of(&doors);
    let [start, stop] = [0, 1].map(|end| well.edge_of_landing(end, &ends, &doors));
    let (low, high) = (well.bounds.min().y, well.bounds.max().y);
    let width = (high - low - BETWEEN_LANES) / 2.0;
    let turn = width.min(stop - start - SHORTEST_FLIGHT);
    if turn < NARROWEST_LANE {
        return None;
    }

    let lanes = [[low, low + width], [high - width, high]];
    let (edges, mut lane) = ([start, stop], 0);
    let stairs = levels.windows(2).zip(ends.windows(2)).map(|(levels, ends)| {
        let (near, far, foot) = (edges[ends[0]], edges[1 - ends[0]], lanes[lane]);
        let turns_back = ends[0] == ends[1];
        let (ring, top) = if turns_back {
            let (bend, [[_, left], [right, _]]) = (far + turn.copysign(near - far), lanes);
            let outer = [[near, low], [far, low], [far, high], [near, high]];
            let inner = [[near, right], [bend, right], [bend, left], [near, left]];
            ([outer, inner].concat(), lanes[1 - lane])
        } else {
            // The next stair sets out beside this one's top.
            lane = 1 - lane;
            (vec![[near, foot[0]], [far, foot[0]], [far, foot[1]], [near, foot[1]]], foot)
        };
        let end =
            |x: f64, lane: [f64; 2]| Shape::new().with_line(lane.map(|y| well.on_floor([x, y])));
        let ends = [end(near, foot).on(levels[0].0), end(edges[ends[1]], top).on(levels[1].0)];
        Stair::new(Polygon::new(ring.into_iter().map(|corner| well.on_floor(corner))), ends)
    });
    Some(stairs.collect())
}

impl Well {
    fn inside(polygon: &Polygon) -> Option<Self> {
        let area = |well: &Self| well.bounds.size().x * well.bounds.size().y;
        let around = |along: Point| {
            let own =
                polygon.outline().iter().map(|&it| Point::new(along.dot(it), along.cross(it)));
            Some(Self { along, bounds: Bounds::around(own)? })
        };
        let sides = ring_edges(polygon.outline()).filter_map(|side| side.vector().unit());
        let boxes = sides.flat_map(|along| [along, along.left()]).filter_map(around);
        let lengthwise = boxes.filter(|it| it.bounds.size().x >= it.bounds.size().y);
        let Self { along, bounds } = lengthwise.min_by(|a, b| area(a).total_cmp(&area(b)))?;

        let (outer, size) = (bounds.padded(-OFF_WALLS), bounds.size());
        let insets = || {
            INSETS.into_iter().flat_map(move |x| INSETS.map(|y| Point::new(x * size.x, y * size.y)))
        };
        let inner = insets().flat_map(|low| {
            insets().map(move |high| Self {
                along,
                bounds: Bounds::new(outer.min() + low, outer.max() - high),
            })
        });
        let mut inner = Vec::from_iter(inner);
        inner.sort_by(|a, b| area(b).total_cmp(&area(a)));
        inner.into_iter().find(|well| well.fits(polygon))
    }

    fn fits(&self, polygon: &Polygon) -> bool {
        let corners = self.bounds.corners().map(|corner| self.on_floor(corner));
        let meets = |wall: Segment| {
            self.bounds.contains(self.own(wall.from))
                || ring_edges(&corners).any(|side| side.touches(wall.from.into(), wall.to.into()))
        };
        polygon.contains(corners[0])
            && !polygon.rings().iter().flat_map(|ring| ring_edges(ring)).any(meets)
    }

    fn own(&self, point: Point) -> Point {
        Point::new(self.along.dot(point), self.along.cross(point))
    }

    fn on_floor(&self, own: impl Into<Point>) -> Point {
        let own = own.into();
        self.along * own.x + self.along.left() * own.y
    }

    /// 0 or 1.
    fn end_near(&self, x: f64) -> usize {
        usize::from(x > self.bounds.center().x)
    }

    /// For each level, the end at which the stairs meet it: where most of its doors are.
    fn ends_of(&self, doors: &[Vec<f64>]) -> Vec<usize> {
        let count = |doors: &[f64], end| doors.iter().filter(|&&x| self.end_near(x) == end).count();
        let usual = usize::from(count(&doors[1..].concat(), 1) > count(&doors[1..].concat(), 0));
        let own = |doors: &Vec<f64>| {
            if count(doors, 1 - usual) > count(doors, usual) { 1 - usual } else { usual }
        };
        let mut ends = Vec::from_iter(doors.iter().map(own));
        // Beside a straight flight, the lowest level keeps a passage between its two ends.
        if count(&doors[0], 1 - ends[1]) > 0 {
            ends[0] = 1 - ends[1];
        }
        ends
    }

    /// The x up to which the stairs come at one end.
    fn edge_of_landing(&self, end: usize, ends: &[usize], doors: &[Vec<f64>]) -> f64 {
        let wall = [self.bounds.min().x, self.bounds.max().x][end];
        let inwards = self.bounds.center().x - wall;
        let own = doors.iter().flatten().filter(|&&x| self.end_near(x) == end);
        let depth = own.map(|x| (x - wall) * inwards.signum() + PAST_DOOR).fold(0.0, f64::max);
        let depth = depth.min(self.bounds.size().x / 3.0).max(LANDING);
        if ends.contains(&end) { wall + depth.copysign(inwards) } else { wall }
    }
}
