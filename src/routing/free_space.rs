//! The part of a domain that is at least a clearance from every wall. Gaps narrower than two
//! clearances vanish from it. It guides walkers and decides no topology, so it may be rounded.

use std::f64::consts::{FRAC_PI_4, TAU};

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use crate::domain::{Domain, Place};
use crate::geometry::{Point, Polygon, Shape, signed_area};
use crate::mesh::{Edge, triangle_of};

type Contour = Vec<[f64; 2]>;

/// The free space within the polygons of `region`, or all of it; none if that is empty.
pub(crate) fn walkable_part(
    domain: &Domain,
    clearance: f64,
    region: Option<&Shape>,
) -> Option<Domain> {
    let mut free = erode(domain, clearance, Vec::new());
    if let Some(region) = region {
        // The overlay's grid spans all it is given, so a vast region must not set its size.
        let limits = domain.bounds().padded(1e3 * domain.bounds().longer_side());
        let rings = region.polygons().iter().flat_map(|polygon| polygon.rings().iter().enumerate());
        let region: Vec<Contour> = rings
            .map(|(index, ring)| {
                let mut ring: Contour =
                    ring.iter().map(|&corner| limits.clamp(corner).into()).collect();
                if (contour_area(&ring) > 0.0) != (index == 0) {
                    ring.reverse();
                }
                ring
            })
            .collect();
        free = free.overlay(&region, OverlayRule::Intersect, FillRule::NonZero);
    }
    to_domain(free, 0.0)
}

/// The free space that is further than `zone` from the outline of `target`.
pub(super) fn outside_zone(
    domain: &Domain,
    clearance: f64,
    target: &Shape,
    zone: f64,
) -> Option<Domain> {
    let limits = domain.bounds().padded(1e3 * domain.bounds().longer_side() + zone);
    let rings = target.polygons().iter().flat_map(Polygon::rings);
    let closed = rings.map(|ring| ring.iter().chain(ring.first()).copied().collect::<Vec<_>>());
    let lines = target.lines().map(<[Point]>::to_vec);
    let mut pieces = Vec::new();
    for line in closed.chain(lines).chain(target.points().iter().map(|&point| vec![point])) {
        let there_and_back = line.iter().chain(line.iter().rev());
        let walk = Polygon::new(there_and_back.map(|&point| limits.clamp(point)));
        push_margin(walk.outline(), zone, &mut pieces);
    }
    // A speck of free space where two narrow aisles meet is part of their nook.
    to_domain(erode(domain, clearance, pieces), clearance * clearance)
}

/// For a place outside the free space, its nearest point, and the outer side of the edge it is on.
pub(super) fn nearest_entry(free: &Domain, place: Place) -> Option<(Point, Edge)> {
    let mesh = free.mesh();
    let (mut least, mut best) = (f64::INFINITY, None);
    free.look_around(place, |window| {
        let nearest = mesh.segment(window.edge).nearest(place.point);
        let squared = (nearest - place.point).length_squared();
        let beyond = triangle_of(mesh.twin(window.edge));
        if squared < least && mesh.is_wall(window.edge) && free.is_walkable(beyond) {
            (least, best) = (squared, Some((nearest, window.edge)));
        }
        squared < least
    });
    best
}

fn erode(domain: &Domain, clearance: f64, mut removed: Vec<Contour>) -> Vec<Vec<Contour>> {
    if 2.0 * clearance >= domain.bounds().longer_side() {
        return Vec::new();
    }
    let mut floor: Vec<Contour> = Vec::new();
    for outline in domain.outlines() {
        if clearance > 0.0 {
            push_margin(Polygon::new(outline.iter().copied()).outline(), clearance, &mut removed);
        }
        floor.push(outline.into_iter().map(Into::into).collect());
    }
    floor.overlay(&removed, OverlayRule::Difference, FillRule::NonZero)
}

/// Adds counter-clockwise pieces that cover what is within `width` to the left of a closed walk:
/// a strip for each side, and a fan for each right turn.
fn push_margin(walk: &[Point], width: f64, pieces: &mut Vec<Contour>) {
    let count = walk.len();
    if let [point] = *walk {
        let corners = fan(point, Point::new(width, 0.0), TAU);
        return pieces.push(corners.into_iter().rev().map(Into::into).collect());
    }
    let normal =
        |side: usize| (walk[(side + 1) % count] - walk[side]).unit_or_zero().left() * width;
    let corner_at = |index: usize| {
        let (before, after) = (normal((index + count - 1) % count), normal(index));
        let (sine, cosine) = (after.cross(before), after.dot(before));
        if sine > 0.0 || (sine == 0.0 && cosine < 0.0) {
            (fan(walk[index], before, libm::atan2(sine.abs(), cosine)), true)
        } else {
            (vec![walk[index] + before, walk[index] + after], false)
        }
    };
    let corners: Vec<(Vec<Point>, bool)> = (0..count).map(corner_at).collect();
    for (index, (outer, turns_right)) in corners.iter().enumerate() {
        let following = (index + 1) % count;
        let strip = [walk[index], walk[following], corners[following].0[0], outer[outer.len() - 1]];
        pieces.push(strip.map(Into::into).to_vec());
        if *turns_right && outer.len() > 1 {
            pieces.push(
                outer.iter().rev().chain([&walk[index]]).map(|&point| point.into()).collect(),
            );
        }
    }
}

/// The corners of a polygon drawn around an arc that starts at `center + radius` and runs clockwise.
fn fan(center: Point, radius: Point, angle: f64) -> Vec<Point> {
    let count = (angle / FRAC_PI_4 - 1e-9).ceil().max(1.0);
    let step = angle / count;
    let corner = |index: usize| {
        let (sine, cosine) = libm::sincos(step * (index as f64 + 0.5));
        center + (radius * cosine - radius.left() * sine) / libm::cos(step / 2.0)
    };
    (0..count as usize).map(corner).collect()
}

fn contour_area(contour: &Contour) -> f64 {
    signed_area(&contour.iter().map(|&corner| corner.into()).collect::<Vec<Point>>())
}

/// Leaves out the parts with no more area than `speck`.
fn to_domain(shapes: Vec<Vec<Contour>>, speck: f64) -> Option<Domain> {
    let ring = |contour: &Contour| {
        contour.iter().map(|&corner| Point::from(corner).flushed()).collect::<Vec<_>>()
    };
    let polygons = shapes.iter().filter_map(|contours| {
        let (outline, holes) = contours.split_first()?;
        (contour_area(outline).abs() > speck)
            .then(|| holes.iter().map(ring).fold(Polygon::new(ring(outline)), Polygon::with_hole))
    });
    Domain::from_computed(&polygons.fold(Shape::new(), Shape::with_polygon)).ok()
}
