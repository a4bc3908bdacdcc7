//! The part of a domain that is at least a clearance from every wall. Gaps narrower than two
//! clearances vanish from it. It guides walkers and decides no topology, so it may be rounded.

use std::f64::consts::{FRAC_PI_4, TAU};

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::single::SingleFloatOverlay;

use super::Target;
use crate::domain::{Domain, Joint, Place, Sheet};
use crate::geometry::{Point, Polygon, Segment, Shape, ring_edges, signed_area};
use crate::mesh::{Edge, triangle_of};

type Contour = Vec<[f64; 2]>;

/// In clearances: how far a sheet's free space is worked out beyond its seams. It is then cut off
/// exactly, so that rounding leaves no crack between two sheets.
const OVERHANG: f64 = 0.1;

/// What is kept clear along walls. Its arcs are drawn as polygons that `turn` by at most an angle.
#[derive(Clone, Copy)]
struct Margin {
    width: f64,
    turn: f64,
}

impl Margin {
    fn coarse(width: f64) -> Self {
        Self { width, turn: FRAC_PI_4 }
    }
}

/// All the free space, with corners that stand at most 0.5% further out than their arcs. None if
/// it is empty, and an error if it has more sides than a domain may.
pub(crate) fn finely_eroded(domain: &Domain, clearance: f64) -> Result<Option<Domain>, ()> {
    let margin = Margin { width: clearance, turn: FRAC_PI_4 / 4.0 };
    let part = |sheet| to_shape(erode(domain, sheet, margin, Vec::new()), 0.0);
    let shapes = Vec::from_iter((0..domain.sheet_count()).map(part));
    if shapes.iter().all(|shape| shape.polygons().is_empty()) {
        return Ok(None);
    }
    assemble(domain, shapes, clearance, f64::INFINITY).map(Some).ok_or(())
}

/// The free space within the polygons of `region`, or all of it; none if that is empty.
pub(crate) fn walkable_part(
    domain: &Domain,
    clearance: f64,
    region: Option<&Shape>,
) -> Option<Domain> {
    let sheets = region.map(|region| domain.sheets_under(region));
    walkable_part_of(domain, clearance, region, |it| {
        sheets.as_ref().is_none_or(|all| all.contains(&it))
    })
}

/// The same on the chosen sheets.
pub(crate) fn walkable_part_of(
    domain: &Domain,
    clearance: f64,
    region: Option<&Shape>,
    is_chosen: impl Fn(Sheet) -> bool,
) -> Option<Domain> {
    let region = region.map(|region| contours_of(region, domain));
    let part = |sheet: Sheet| {
        let free = erode(domain, sheet, Margin::coarse(clearance), Vec::new());
        let cut = |region| free.overlay(region, OverlayRule::Intersect, FillRule::NonZero);
        to_shape(region.as_ref().map(cut).unwrap_or(free), 0.0)
    };
    let parts = (0..domain.sheet_count()).map(|it| is_chosen(it).then(|| part(it)));
    assemble(domain, parts.map(Option::unwrap_or_default).collect(), clearance, f64::INFINITY)
}

/// The free space of each sheet, for [`assemble`].
pub(super) fn shapes_by_sheet(domain: &Domain, clearance: f64) -> Vec<Shape> {
    let part = |sheet| to_shape(erode(domain, sheet, Margin::coarse(clearance), Vec::new()), 0.0);
    (0..domain.sheet_count()).map(part).collect()
}

/// The free space that is further than `zone` from the outlines of the targets.
pub(super) fn outside_zone(
    domain: &Domain,
    clearance: f64,
    targets: &[Target],
    zone: f64,
) -> Option<Domain> {
    let limits = domain.bounds().padded(1e3 * domain.bounds().longer_side() + zone);
    let part = |sheet: Sheet| {
        let mut pieces = Vec::new();
        for target in targets.iter().filter(|target| target.is_on(sheet)).map(Target::shape) {
            let rings = target.polygons().iter().flat_map(Polygon::rings);
            let closed = rings.map(|ring| Vec::from_iter(ring.iter().chain(ring.first()).copied()));
            let lines = target.lines().map(<[Point]>::to_vec);
            for line in closed.chain(lines).chain(target.points().iter().map(|&at| vec![at])) {
                let there_and_back = line.iter().chain(line.iter().rev());
                let walk = Polygon::new(there_and_back.map(|&point| limits.clamp(point)));
                push_margin(walk.outline(), Margin::coarse(zone), &[], &mut pieces);
            }
        }
        // A speck of free space where two narrow aisles meet is part of their nook.
        to_shape(erode(domain, sheet, Margin::coarse(clearance), pieces), clearance * clearance)
    };
    assemble(domain, (0..domain.sheet_count()).map(part).collect(), clearance, f64::INFINITY)
}

/// Joins the sheets' free spaces at the domain's seams, in pieces of at least `piece` or else whole.
pub(super) fn assemble(
    domain: &Domain,
    shapes: Vec<Shape>,
    clearance: f64,
    piece: f64,
) -> Option<Domain> {
    let Some(surface) = domain.surface() else {
        return Domain::from_computed(shapes.first()?).ok();
    };
    let mut sheets = Vec::from_iter(shapes.into_iter().map(|shape| (shape, Shape::new())));
    let mut joints = Vec::new();
    for seam in surface.seams().iter().filter(|_| clearance > 0.0) {
        let count = (seam.line.length() / piece).floor().max(1.0);
        let inner = (0..count as usize).map(|at| seam.line.at(at as f64 / count).flushed());
        let posts = Vec::from_iter(inner.chain([seam.line.to]));
        let pieces = posts.windows(2).map(|ends| Segment::new(ends[0], ends[1]));
        joints.extend(pieces.map(|line| Joint { line, sheets: seam.sheets }));
        for (sheet, depth) in seam.sheets.into_iter().zip([-2.0, 2.0]) {
            let behind = seam.line.strip(depth * OVERHANG * clearance);
            let cutout = Polygon::new(posts.iter().chain(&behind.outline()[2..]).copied());
            let cutouts = &mut sheets[sheet as usize].1;
            *cutouts = std::mem::take(cutouts).with_polygon(cutout);
        }
    }
    Domain::from_sheets(&sheets, &joints)
}

fn contours_of(region: &Shape, domain: &Domain) -> Vec<Contour> {
    // The overlay's grid spans all it is given, so a vast region must not set its size.
    let limits = domain.bounds().padded(1e3 * domain.bounds().longer_side());
    let rings = region.polygons().iter().flat_map(|polygon| polygon.rings().iter().enumerate());
    let contour = |(index, ring): (usize, &Vec<Point>)| {
        let mut ring: Contour = ring.iter().map(|&corner| limits.clamp(corner).into()).collect();
        if (contour_area(&ring) > 0.0) != (index == 0) {
            ring.reverse();
        }
        ring
    };
    rings.map(contour).collect()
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
        squared < least && free.sheet_of(beyond) == place.sheet
    });
    best
}

fn erode(
    domain: &Domain,
    sheet: Sheet,
    margin: Margin,
    mut removed: Vec<Contour>,
) -> Vec<Vec<Contour>> {
    let clearance = margin.width;
    let is_roomy = 2.0 * clearance < domain.bounds().longer_side();
    let Some(plain) = domain.sheet(sheet).filter(|_| is_roomy) else { return Vec::new() };
    let seams = domain.surface().into_iter().flat_map(|surface| surface.seams());
    let seams = Vec::from_iter(seams.filter_map(|seam| seam.seen_from(sheet)));
    let contour = |ring: &[Point]| Contour::from_iter(ring.iter().map(|&corner| corner.into()));
    let mut floor: Vec<Contour> = Vec::new();
    for outline in plain.outlines() {
        if clearance > 0.0 {
            let walk = Polygon::new(outline.iter().copied());
            push_margin(walk.outline(), margin, &seams, &mut removed);
        }
        floor.push(contour(&outline));
    }
    for seam in seams.into_iter().filter(|_| clearance > 0.0) {
        floor.push(contour(seam.reversed().strip(OVERHANG * clearance).outline()));
        // The wall at a seam's end may be on the other sheet.
        let radius = seam.vector().unit_or_zero() * clearance;
        removed.extend([seam.from, seam.to].map(|post| disc(post, radius, margin.turn)));
    }
    floor.overlay(&removed, OverlayRule::Difference, FillRule::NonZero)
}

/// A counter-clockwise regular polygon, which has a side across the end of `radius`.
fn disc(center: Point, radius: Point, turn: f64) -> Contour {
    fan(center, radius, TAU, turn).into_iter().rev().map(Into::into).collect()
}

/// Adds counter-clockwise pieces that cover what is within the margin to the left of a closed walk:
/// a strip for each side that is no seam, and a fan for each right turn.
fn push_margin(walk: &[Point], margin: Margin, seams: &[Segment], pieces: &mut Vec<Contour>) {
    let (Margin { width, turn }, count) = (margin, walk.len());
    if let [point] = *walk {
        return pieces.push(disc(point, Point::new(width, 0.0), turn));
    }
    let normal =
        |side: usize| (walk[(side + 1) % count] - walk[side]).unit_or_zero().left() * width;
    let corner_at = |index: usize| {
        let (before, after) = (normal((index + count - 1) % count), normal(index));
        let (sine, cosine) = (after.cross(before), after.dot(before));
        if sine > 0.0 || (sine == 0.0 && cosine < 0.0) {
            (fan(walk[index], before, libm::atan2(sine.abs(), cosine), turn), true)
        } else {
            (vec![walk[index] + before, walk[index] + after], false)
        }
    };
    let corners: Vec<(Vec<Point>, bool)> = (0..count).map(corner_at).collect();
    for (index, ((outer, turns_right), side)) in corners.iter().zip(ring_edges(walk)).enumerate() {
        let following = (index + 1) % count;
        let strip = [walk[index], walk[following], corners[following].0[0], outer[outer.len() - 1]];
        pieces.extend((!seams.contains(&side)).then(|| strip.map(Into::into).to_vec()));
        if *turns_right && outer.len() > 1 {
            pieces.push(
                outer.iter().rev().chain([&walk[index]]).map(|&point| point.into()).collect(),
            );
        }
    }
}

/// The corners of a polygon drawn around an arc that starts at `center + radius` and runs clockwise.
fn fan(center: Point, radius: Point, angle: f64, turn: f64) -> Vec<Point> {
    let count = (angle / turn - 1e-9).ceil().max(1.0);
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
fn to_shape(shapes: Vec<Vec<Contour>>, speck: f64) -> Shape {
    let ring = |contour: &Contour| {
        contour.iter().map(|&corner| Point::from(corner).flushed()).collect::<Vec<_>>()
    };
    let polygons = shapes.iter().filter_map(|contours| {
        let (outline, holes) = contours.split_first()?;
        (contour_area(outline).abs() > speck)
            .then(|| holes.iter().map(ring).fold(Polygon::new(ring(outline)), Polygon::with_hole))
    });
    polygons.fold(Shape::new(), Shape::with_polygon)
}
