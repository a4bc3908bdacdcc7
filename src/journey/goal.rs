//! A waypoint, a target or an exit, prepared for its space.

use std::sync::Arc;

use super::{Guidance, Homing};
use crate::domain::{Domain, Place};
use crate::geometry::{Point, Segment, Shape};
use crate::routing::grid::Grid;
use crate::routing::{Potential, Route, RouteHint, Target, Terrain, Traffic, Way};
use crate::space::{Space, SphereFrame, View};

/// On the sphere, lines are cut into pieces of at most this many degrees.
const PIECE_DEGREES: f64 = 2.0;

pub(super) fn target_in(space: &Space, shape: &Shape, guidance: &Guidance) -> Target {
    match space.domain() {
        Some(domain) => Target::among_walls(shape, domain, guidance.tolerance),
        None => Target::in_open_space(shape),
    }
}

/// What agents home in on.
pub(crate) struct Goal {
    /// One for each level that it is on, and never none.
    targets: Vec<Target>,
    /// Among walls, also with straight homing: it tells whether the target can be reached at all.
    route: Option<Route>,
    potential: Option<Potential>,
    traffic: Option<Traffic>,
    /// The falloff that its traffic was prepared with, if any.
    traffic_scale: Option<f64>,
    /// The clearance and the tolerance it was prepared with.
    margins: [f64; 2],
    /// On the sphere, the ends of the target's pieces.
    pieces: Vec<[SphereFrame; 2]>,
}

/// Straight homing passes any gap, so its route only needs to find what is connected.
fn margins(guidance: &Guidance) -> [f64; 2] {
    let clearance =
        if guidance.homing == Homing::Straight { guidance.tolerance } else { guidance.clearance };
    [clearance, guidance.tolerance]
}

fn traffic_scale(guidance: &Guidance) -> Option<f64> {
    let heeds_floor = guidance.heeds_floor && guidance.homing != Homing::Straight;
    (guidance.homing == Homing::Quickest || heeds_floor).then_some(guidance.falloff)
}

impl Goal {
    /// The shapes that a goal of all these needs: one for each level.
    pub(crate) fn by_level(shapes: impl IntoIterator<Item = Shape>) -> Vec<Shape> {
        let mut shapes = Vec::from_iter(shapes);
        shapes.sort_by_key(Shape::level);
        let levels = shapes.chunk_by(|a, b| a.level() == b.level());
        levels.filter_map(|shapes| shapes.iter().cloned().reduce(Shape::joined)).collect()
    }

    /// The nearest of at least one shape. It shares what it can with the `known` goals.
    pub(crate) fn new(
        space: &Space,
        shapes: &[Shape],
        guidance: &Guidance,
        known: &[Arc<Self>],
    ) -> Self {
        let targets = Vec::from_iter(shapes.iter().map(|it| target_in(space, it, guidance)));
        let (target, margins) = (&targets[0], margins(guidance));
        let route = space.domain().map(|domain| Route::new(domain, &targets, margins[0]));
        let potential =
            space.domain().filter(|_| guidance.homing == Homing::Potential).map(|domain| {
                let coarsest = Grid::least_cell(domain)
                    .max((2.0 * domain.area() / Potential::MAX_UNKNOWNS).sqrt());
                Potential::new(domain, target, guidance.clearance.max(coarsest))
            });
        let traffic_scale = traffic_scale(guidance);
        let traffic = route.as_ref().zip(traffic_scale).and_then(|(route, scale)| {
            let mut alike = known
                .iter()
                .filter(|goal| (goal.margins, goal.traffic_scale) == (margins, traffic_scale));
            let terrain = match alike.find_map(|goal| goal.traffic()) {
                Some(traffic) => Arc::clone(traffic.terrain()),
                None => Arc::new(Terrain::new(space.domain()?, margins[0], scale)?),
            };
            Some(Traffic::new(terrain, route))
        });
        let on_sphere = target.segments().filter(|_| matches!(space, Space::Sphere(_)));
        let pieces = on_sphere.flat_map(|segment| {
            let count = (segment.length() / PIECE_DEGREES).ceil().clamp(1.0, 1000.0);
            let end = move |piece: usize| SphereFrame::new(segment.at(piece as f64 / count));
            (0..count as usize).map(move |piece| [end(piece), end(piece + 1)])
        });
        Self {
            pieces: pieces.collect(),
            targets,
            route,
            potential,
            traffic,
            traffic_scale,
            margins,
        }
    }

    pub(crate) fn serves(&self, shapes: &[Shape], guidance: &Guidance) -> bool {
        let lacks_potential = guidance.homing == Homing::Potential && self.potential.is_none();
        let lacks_traffic =
            traffic_scale(guidance).is_some_and(|scale| self.traffic_scale != Some(scale));
        self.targets.iter().map(Target::shape).eq(shapes)
            && self.margins == margins(guidance)
            && !lacks_potential
            && !lacks_traffic
    }

    pub(crate) fn traffic(&self) -> Option<&Traffic> {
        self.traffic.as_ref()
    }

    /// The narrowest gap that paths use.
    pub(crate) fn gap(&self) -> f64 {
        2.0 * self.margins[0]
    }

    pub(crate) fn is_reachable_from(&self, place: Place) -> bool {
        self.route
            .as_ref()
            .is_none_or(|route| route.way(place, &mut RouteHint::default()).is_some())
    }

    /// That on the first of its levels.
    pub(crate) fn target(&self) -> &Target {
        &self.targets[0]
    }

    /// The way on from a position, whose place is given among walls, with nobody about.
    #[inline]
    pub(crate) fn way(
        &self,
        space: &Space,
        homing: Homing,
        (position, place): (Point, Option<Place>),
        hint: &mut RouteHint,
    ) -> Way {
        if let (Homing::Geodesic | Homing::Potential | Homing::Quickest, Some(route), Some(place)) =
            (homing, &self.route, place)
            && let Some(way) = route.way(place, hint).or_else(|| route.way_out_of_nook(place))
        {
            let potential = self.potential.as_ref().filter(|potential| {
                homing == Homing::Potential && way.distance > 2.0 * potential.grid.cell
            });
            let uphill =
                potential.and_then(|potential| potential.direction_at(space.domain()?, position));
            return uphill.map_or(way, |direction| Way { direction, bend: None, ..way });
        }
        Way::straight(match *space {
            Space::Torus(side) => {
                shortest(images(position, side).map(|image| self.target().offset_from(image)))
            }
            Space::Sphere(_) if self.target().contains(position) => Point::ZERO,
            Space::Sphere(radius) => self.offset_on_sphere(&SphereFrame::new(position)) * radius,
            _ => {
                let own = self.targets.iter().find(|it| place.is_some_and(|at| it.is_on(at.sheet)));
                own.unwrap_or(self.target()).offset_from(position)
            }
        })
    }

    /// On the unit sphere.
    fn offset_on_sphere(&self, frame: &SphereFrame) -> Point {
        let nearness =
            |[from, to]: &&[SphereFrame; 2]| frame.height_of(from.up) + frame.height_of(to.up);
        let nearest = self.pieces.iter().max_by(|a, b| nearness(a).total_cmp(&nearness(b)));
        nearest.map_or(Point::ZERO, |piece| flattened(frame, piece).nearest(Point::ZERO))
    }

    /// Whether the cell in `view` touches the target.
    pub(crate) fn touches_cell(
        &self,
        space: &Space,
        position: Point,
        walls: Option<(&Domain, Place)>,
        view: &mut View,
    ) -> bool {
        let mut meets_from = |origin: Point| {
            self.target().segments().any(|side| view.meets(walls, side.relative_to(origin)))
        };
        self.target().contains(position)
            || match *space {
                Space::Torus(side) => images(position, side).any(meets_from),
                Space::Sphere(radius) => self.pieces.iter().any(|piece| {
                    let nearest =
                        flattened(&SphereFrame::new(position), piece).nearest(Point::ZERO) * radius;
                    view.meets(None, Segment::new(nearest, nearest))
                }),
                _ => meets_from(position),
            }
    }
}

/// A piece in the tangent plane. One that passes the antipode would fold over the origin there.
fn flattened(frame: &SphereFrame, [from, to]: &[SphereFrame; 2]) -> Segment {
    let (from, to) = (frame.offset_to(from.up), frame.offset_to(to.up));
    Segment::new(from, if from.distance(to) < 0.5 { to } else { from })
}

fn images(position: Point, side: f64) -> impl Iterator<Item = Point> {
    (0..9)
        .map(move |cell| position + Point::from([cell % 3 - 1, cell / 3 - 1].map(f64::from)) * side)
}

fn shortest(vectors: impl Iterator<Item = Point>) -> Point {
    vectors.min_by(|a, b| a.length_squared().total_cmp(&b.length_squared())).unwrap_or(Point::ZERO)
}
