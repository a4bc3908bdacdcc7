//! Checks one drawn exit, waypoint or line against the walls, and puts a near miss right.

use super::Guidance;
use super::doorway::{STAND_OFF, Walls, are_parallel};
use crate::domain::Domain;
use crate::geometry::{Point, Polygon, Segment, Shape};
use crate::routing::walkable_part;

/// In falloffs: a region against a wall that reaches no further into the room is a door.
const DEEPEST_DOOR: f64 = 4.0;
/// A region is left as it is if its open border is at most this many times its door's width.
const AS_NARROW: f64 = 1.1;

pub(crate) enum Verdict {
    AsDrawn,
    /// What to use instead, and what was done, in words that follow the shape's name.
    Mended(Shape, String),
    /// What is wrong, and the cure.
    Refused(String),
}

pub(crate) struct Mender<'a> {
    domain: &'a Domain,
    guidance: Guidance,
    /// Whether what is on the floor already may be moved too. The published agents leave it there.
    makes_doors: bool,
}

/// What one polygon, line or point turns out to be.
enum Finding {
    OnFloor,
    /// It lies on these stretches of wall already.
    OnWall(Vec<Segment>),
    /// It stands for these, and why it is taken so.
    ForWall(Vec<Segment>, &'static str),
    Moved(Point),
    Lost,
}

impl<'a> Mender<'a> {
    pub(crate) fn new(domain: &'a Domain, guidance: Guidance, makes_doors: bool) -> Self {
        Self { domain, guidance, makes_doors }
    }

    pub(crate) fn exit(&self, shape: &Shape) -> Verdict {
        let least_width = if self.makes_doors { 2.0 * self.guidance.clearance } else { 0.0 };
        self.mend(shape, least_width, self.makes_doors)
    }

    /// People pass through a waypoint, so one on the floor stays where it is.
    pub(crate) fn waypoint(&self, shape: &Shape) -> Verdict {
        self.mend(shape, 0.0, false)
    }

    /// A measurement line that is partly or just off the floor is put on the wall, like an exit that
    /// is drawn with it.
    pub(crate) fn line(&self, ends: [Point; 2]) -> Verdict {
        let line = Shape::new().with_line(ends);
        let walls = Walls::around(self.domain, &line, self.guidance.clearance);
        let is_on_floor = ends.into_iter().all(|end| self.domain.contains(end));
        match self.find_line(&line, &walls, self.makes_doors && !is_on_floor) {
            Finding::ForWall(stretches, why) => {
                let along = ends[1] - ends[0];
                let mut points: Vec<Point> =
                    stretches.iter().flat_map(|it| [it.from, it.to]).collect();
                points.sort_by(|a, b| {
                    (*a - ends[0]).dot(along).total_cmp(&(*b - ends[0]).dot(along))
                });
                let moved = Shape::new().with_line([points[0], points[points.len() - 1]]);
                Verdict::Mended(moved, format!("{why}, and was put on it"))
            }
            Finding::Lost => self.off_the_floor(&line),
            _ => Verdict::AsDrawn,
        }
    }

    fn mend(&self, shape: &Shape, least_width: f64, moves_off_floor: bool) -> Verdict {
        let (mut mended, mut note) = (Shape::new(), None);
        for part in shape.parts() {
            let walls = Walls::around(self.domain, &part, self.guidance.clearance);
            let finding = match (part.polygons(), part.points()) {
                ([polygon], _) => self.find_region(polygon, &walls, moves_off_floor),
                (_, &[point]) => self.find_point(point, &walls),
                _ => self.find_line(&part, &walls, moves_off_floor),
            };
            if let Finding::OnWall(door) | Finding::ForWall(door, _) = &finding
                && length_of(door) < least_width - self.guidance.tolerance
            {
                return Verdict::Refused(format!(
                    "is a door {:.2} wide, and nobody passes one narrower than {least_width}; widen it, or lower `clearance`",
                    length_of(door)
                ));
            }
            mended = mended.joined(match finding {
                Finding::OnFloor | Finding::OnWall(_) => part,
                Finding::ForWall(door, why) => {
                    note = Some(format!("{why}, and was put on it, {:.2} wide", length_of(&door)));
                    self.lines_of(&door, &part)
                }
                Finding::Moved(point) => {
                    note = Some(format!(
                        "is just off the floor, and was moved to ({:.2}, {:.2})",
                        point.x, point.y
                    ));
                    point.into()
                }
                Finding::Lost => return self.off_the_floor(&part),
            });
        }
        note.map_or(Verdict::AsDrawn, |note| Verdict::Mended(mended, note))
    }

    fn off_the_floor(&self, part: &Shape) -> Verdict {
        let at = part.bounds().map_or(Point::ZERO, |bounds| bounds.center());
        Verdict::Refused(format!(
            "cannot be reached: around ({:.2}, {:.2}) it is off the floor, and not within {} of a wall along it; move it",
            at.x, at.y, self.guidance.clearance
        ))
    }

    fn find_point(&self, point: Point, walls: &Walls) -> Finding {
        match walls.nearest(point) {
            _ if self.domain.contains(point) => Finding::OnFloor,
            Some(near) if near.distance(point) <= self.guidance.tolerance => Finding::OnFloor,
            Some(near) => Finding::Moved(near),
            None => Finding::Lost,
        }
    }

    fn find_line(&self, line: &Shape, walls: &Walls, moves_off_floor: bool) -> Finding {
        let door = walls.covered_by(line);
        let stands_free = line.line_segments().any(|segment| self.stands_free(segment, walls));
        let exact = Walls::around(self.domain, line, self.guidance.tolerance).covered_by(line);
        if stands_free {
            Finding::OnFloor
        } else if door.is_empty() {
            // Too short to judge by its length.
            if self.touches_floor(line) { Finding::OnFloor } else { Finding::Lost }
        } else if length_of(&exact) >= length_of(&door) - self.guidance.tolerance {
            Finding::OnWall(door)
        } else if self.touches_floor(line) && !moves_off_floor {
            Finding::OnFloor
        } else {
            Finding::ForWall(door, "is a little off the wall")
        }
    }

    /// Whether some of a segment is on the floor with no wall along it.
    fn stands_free(&self, segment: Segment, walls: &Walls) -> bool {
        let matches = walls.along(segment);
        let is_along_wall = |at: f64| {
            matches.iter().any(|found| (found.on_line[0]..=found.on_line[1]).contains(&at))
        };
        fractions_of(segment, self.guidance.clearance)
            .any(|at| !is_along_wall(at) && self.domain.contains(segment.at(at).flushed()))
    }

    fn touches_floor(&self, line: &Shape) -> bool {
        let is_on_floor = |segment: Segment| {
            let mut points = fractions_of(segment, self.guidance.clearance)
                .chain([0.0, 1.0])
                .map(|at| segment.at(at).flushed());
            points.any(|point| self.domain.contains(point))
        };
        line.line_segments().any(is_on_floor)
    }

    fn find_region(&self, polygon: &Polygon, walls: &Walls, moves_off_floor: bool) -> Finding {
        let region = Shape::from(polygon.clone());
        let covered = walls.covered_by(&region);
        let ground = walkable_part(self.domain, 0.0, Some(&region));
        let ground = ground.filter(|ground| {
            ground.area() > self.guidance.tolerance * ground.bounds().longer_side()
        });
        let Some(ground) = ground else {
            let exact =
                Walls::around(self.domain, &region, self.guidance.tolerance).covered_by(&region);
            return if covered.is_empty() {
                Finding::Lost
            } else if exact.is_empty() {
                Finding::ForWall(covered, "is a little off the wall")
            } else if moves_off_floor {
                Finding::ForWall(covered, "is a region behind the wall")
            } else {
                Finding::OnWall(covered)
            };
        };
        match self.door_behind(&ground, &covered).filter(|_| moves_off_floor) {
            Some(door) => Finding::ForWall(door, "is a shallow region against the wall"),
            None => Finding::OnFloor,
        }
    }

    /// The one straight stretch of wall that a shallow region stands against, if people could enter
    /// the region along more than that width.
    fn door_behind(&self, ground: &Domain, covered: &[Segment]) -> Option<Vec<Segment>> {
        let longest = *covered.iter().max_by(|a, b| a.length().total_cmp(&b.length()))?;
        let door: Vec<Segment> =
            covered.iter().copied().filter(|&it| are_parallel(it, longest)).collect();
        let (along, snap) = (longest.vector().unit()?, self.guidance.clearance);
        let depth_of = |point: Point| along.cross(point - longest.from).abs();
        let corners: Vec<Point> = ground.shape().vertices().collect();
        let places = corners.iter().map(|&corner| along.dot(corner - longest.from));
        let breadth = places.clone().fold(f64::MIN, f64::max) - places.fold(f64::MAX, f64::min);
        let border: f64 = ground.walls().map(|[from, to]| from.distance(to)).sum();

        let is_straight = door.iter().all(|it| depth_of(it.from).max(depth_of(it.to)) <= snap);
        let is_shallow =
            corners.iter().all(|&at| depth_of(at) <= DEEPEST_DOOR * self.guidance.falloff);
        let is_backed = length_of(&door) >= breadth - snap;
        // A body cannot get into the corners of so thin a region.
        let is_thin = corners.iter().all(|&at| depth_of(at) <= snap);
        let is_open_wider = border - length_of(covered) > AS_NARROW * length_of(&door);
        (is_straight && is_shallow && is_backed && (is_thin || is_open_wider)).then_some(door)
    }

    /// A door as lines. On a thin wall it stays on the side on which it was `drawn`.
    fn lines_of(&self, door: &[Segment], drawn: &Shape) -> Shape {
        let mut lines: Vec<Vec<Point>> = Vec::new();
        for &stretch in door {
            let Segment { from, to } = stretch.relative_to(-self.stand_off(stretch, drawn));
            lines.push(vec![from.flushed(), to.flushed()]);
        }
        joined_end_to_end(lines).into_iter().fold(Shape::new(), Shape::with_line)
    }

    fn stand_off(&self, stretch: Segment, drawn: &Shape) -> Point {
        let (normal, tolerance) = (stretch.vector().left().unit_or_zero(), self.guidance.tolerance);
        let sides = [normal, -normal];
        let is_floor =
            |side: Point| self.domain.contains((stretch.at(0.5) + side * tolerance).flushed());
        let is_drawn_on =
            |side: &Point| drawn.vertices().any(|at| side.dot(at - stretch.from) > tolerance);
        match Vec::from_iter(sides.into_iter().filter(is_drawn_on))[..] {
            [side] if sides.into_iter().all(is_floor) => side * (STAND_OFF * tolerance),
            _ => Point::ZERO,
        }
    }
}

/// Places along a segment, so close together that no gap which people pass is between two.
pub(crate) fn fractions_of(segment: Segment, clearance: f64) -> impl Iterator<Item = f64> {
    let count = (2.0 * segment.length() / clearance).ceil().clamp(1.0, 1e5);
    (0..count as usize).map(move |piece| (piece as f64 + 0.5) / count)
}

fn length_of(stretches: &[Segment]) -> f64 {
    stretches.iter().map(|stretch| stretch.length()).sum()
}

/// A door over several walls must be one line, since people aim clear of each line's ends.
fn joined_end_to_end(mut pieces: Vec<Vec<Point>>) -> Vec<Vec<Point>> {
    let mut lines = Vec::new();
    while let Some(mut line) = pieces.pop() {
        for _end in 0..2 {
            while let Some(next) =
                pieces.iter().position(|piece| line.last().is_some_and(|end| piece.contains(end)))
            {
                let piece = pieces.swap_remove(next);
                line.push(if line.last() == piece.first() { piece[1] } else { piece[0] });
            }
            line.reverse();
        }
        lines.push(line);
    }
    lines
}
