//! How far it is on foot from anywhere to the nearest of some targets.

use std::fmt;

use rayon::prelude::*;

use super::corners::{Corners, Link};
use super::search::{Label, Spread};
use super::spans::{self, Span};
use super::{Entry, WalkError, Way, Ways};
use crate::domain::{Place, PointFault, Sheets, Window};
use crate::geometry::{Point, Polygon, Segment, Shape, Spot, ring_edges};
use crate::mesh::{Triangle, triangle_of};
use crate::network::{Seeker, Site, SiteIndex};

/// Lines are followed in steps of this share of the plan's size.
const SPACING: f64 = 1e-4;
/// Or in longer ones, so that there are no more than this.
const MOST_STEPS: f64 = 2e5;
/// How far outside the floor a target may be drawn, as a share of the plan's size.
const REACH: f64 = 1e-3;

/// The nearest target on foot.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Nearest {
    /// Its index among the targets.
    pub target: usize,
    /// The length of the shortest way to it.
    pub distance: f64,
}

/// Answers, for any point, which of some targets is nearest on foot and how far it is.
///
/// ```
/// use ddn::{Domain, Polygon, Shape, Ways};
///
/// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]))
///     .with_line([[5.0, 0.0], [5.0, 5.0]]);
/// let exit = Shape::new().with_line([[0.0, 4.0], [0.0, 6.0]]);
/// let map = Ways::new(&Domain::new(&plan)?)?.distance_map(&[exit])?;
///
/// let way_out = map.at([8.0, 1.0])?.expect("the wall has an end");
/// assert!((way_out.distance - 10.0).abs() <= map.tolerance());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct DistanceMap {
    ways: Ways,
    /// In the order of the targets.
    pub(super) sources: Vec<Source>,
    /// By corner.
    pub(super) labels: Vec<Label>,
    /// By triangle, bounds on the distances in it. They spare a search most of a long view.
    pub(super) spans: Vec<Span>,
    index: Option<SiteIndex>,
    regions: Vec<(Polygon, Sheets, usize)>,
    tolerance: f64,
}

/// One of the points that stand for a target.
#[derive(Clone, Copy)]
pub(super) struct Source {
    point: Point,
    pub(super) entry: Entry,
    pub(super) target: usize,
}

impl Ways {
    /// Prepares the distances to the nearest of some points, lines and polygons, such as exits.
    ///
    /// Targets may lie on walls, or outside them by a thousandth of the plan's size. One on a thin
    /// wall is reached from both sides.
    ///
    /// # Errors
    /// If no part of a target is on the floor or that near to it.
    pub fn distance_map(&self, targets: &[Shape]) -> Result<DistanceMap, WalkError> {
        let size = self.domain.bounds().longer_side();
        let length: f64 = targets.iter().flat_map(sides).map(Segment::length).sum();
        let spacing = (SPACING * size).max(length / MOST_STEPS);
        let (mut sources, mut regions) = (Vec::new(), Vec::new());
        for (index, target) in targets.iter().enumerate() {
            let first = target.vertices().next().unwrap_or_default().on(target.level());
            let error = |fault| WalkError::target(index, first, fault);
            if !target.vertices().all(Point::is_supported) {
                return Err(error(PointFault::OutOfRange));
            }
            let steps = sides(target).flat_map(|side| {
                let count = (side.length() / spacing).ceil().max(1.0);
                (0..count as usize).map(move |step| side.at((step as f64 + 0.5) / count).flushed())
            });
            let sheets = self.domain.sheets_under(target);
            let points = target.points().iter().copied().chain(steps);
            let before = sources.len();
            for point in points {
                let places = self.on_floor(point, &sheets, REACH * size);
                sources.extend(places.into_iter().map(|place| (point, place, index)));
            }
            let holds_floor = |polygon: &Polygon| {
                let mut floors = sheets.iter().filter_map(|&sheet| self.domain.sheet(sheet));
                floors.any(|floor| floor.walls().any(|[end, _]| polygon.contains(end)))
            };
            if sources.len() == before && !target.polygons().iter().any(holds_floor) {
                return Err(error(self.domain.place(first).err().unwrap_or(PointFault::Outside)));
            }
            regions.extend(target.polygons().iter().map(|it| (it.clone(), sheets.clone(), index)));
        }
        let tolerance = if length > 0.0 { spacing / 2.0 } else { 0.0 };
        Ok(DistanceMap { regions, tolerance, ..DistanceMap::of_places(self, sources) })
    }

    /// The places that stand for a point of a target.
    fn on_floor(&self, point: Point, sheets: &Sheets, reach: f64) -> Vec<Place> {
        let places = sheets.iter().filter_map(|&sheet| self.domain.place_on(point, sheet).ok());
        let mut places = Vec::from_iter(places.take(1));
        // A point that only rounding has taken off a thin wall is on both its sides too.
        let reach = if places.is_empty() { reach } else { 0.0 };
        places.extend(
            self.domain.footholds(point, sheets, reach, |_| true).iter().map(|it| it.place),
        );
        places
    }
}

fn sides(shape: &Shape) -> impl Iterator<Item = Segment> {
    let rings = shape.polygons().iter().flat_map(Polygon::rings);
    shape.line_segments().chain(rings.flat_map(|ring| ring_edges(ring)))
}

impl DistanceMap {
    /// From points, each with its place, which may be a little off it, and its target.
    pub(crate) fn of_places(
        ways: &Ways,
        places: impl IntoIterator<Item = (Point, Place, usize)>,
    ) -> Self {
        let entered = places.into_iter().filter_map(|(point, place, target)| {
            let entry = ways.enter(place)?;
            let lead = point.distance(entry.place.point);
            Some(Source { point, entry: Entry { lead, ..entry }, target })
        });
        let sources = Vec::from_iter(entered);
        let prepared = ways.corners.as_ref().map(|corners| {
            let mut spread = Spread::new(corners);
            for (source, Source { entry, .. }) in (0..).zip(&sources) {
                spread.add_source(source, entry.place, entry.lead);
            }
            let places = Vec::from_iter(sources.iter().map(|source| source.entry.place));
            (spread.finish(), SiteIndex::new(corners.floor(), &places))
        });
        let (labels, index) = prepared.unzip();
        let labels = labels.unwrap_or_default();
        let (ways, regions, tolerance) = (ways.clone(), Vec::new(), 0.0);
        let mut map = Self { ways, sources, labels, spans: Vec::new(), index, regions, tolerance };
        if let Some(corners) = map.ways.corners.clone() {
            map.spans = spans::rough(
                &corners,
                map.sources.iter().map(|it| it.entry.place.point),
                &map.labels,
            );
            let spans = (0..map.spans.len() as Triangle).into_par_iter().map(|triangle| {
                let middle = corners.floor().mesh().middle(triangle);
                let nearest = map.in_triangle(&corners, triangle, middle);
                let known = nearest.map(|it| it.distance..=it.distance);
                spans::widened(corners.floor(), triangle, known.unwrap_or(spans::ANY))
            });
            map.spans = spans.collect();
        }
        map
    }

    /// None also if rounding has put the point out of the triangle.
    pub(super) fn in_triangle(
        &self,
        corners: &Corners,
        triangle: Triangle,
        point: Point,
    ) -> Option<Nearest> {
        if !corners.floor().is_walkable(triangle) {
            return None;
        }
        let place = corners.floor().place_near(point.flushed(), triangle).ok();
        self.on_clear_floor(corners, place.filter(|it| it.triangle() == triangle)?)
    }

    /// The most by which a distance to a line or polygon is too long: they are followed in steps.
    /// It is a 20,000th of the plan's size unless they are very long, and zero for points alone.
    pub fn tolerance(&self) -> f64 {
        self.tolerance
    }

    /// The nearest target; none if there is no way to any.
    ///
    /// # Errors
    /// If the point is not walkable.
    pub fn at(&self, point: impl Into<Spot>) -> Result<Option<Nearest>, PointFault> {
        Ok(self.at_place(self.ways.domain.place(point)?))
    }

    /// The shortest way to the nearest target; none if there is no way to any.
    ///
    /// # Errors
    /// If the point is not walkable.
    pub fn way_from(&self, point: impl Into<Spot>) -> Result<Option<Way>, PointFault> {
        let (from, domain) = (point.into(), &self.ways.domain);
        let place = domain.place(from)?;
        if self.region_at(place).is_some() {
            return Ok(Some(Way { length: 0.0, spots: vec![from; 2] }));
        }
        let way = || {
            let start = self.ways.enter(place)?;
            let best = self.best_source(self.ways.corners.as_ref()?, start.place)?;
            let Source { entry, point, .. } = self.sources[best.source as usize];
            self.ways.join([(from, start), (point.on(domain.level_of(entry.place.sheet)), entry)])
        };
        Ok(way())
    }

    fn region_at(&self, place: Place) -> Option<usize> {
        let mut regions = self.regions.iter().filter(|(_, on, _)| on.contains(&place.sheet));
        regions.find(|(polygon, ..)| polygon.contains(place.point)).map(|&(.., target)| target)
    }

    pub(crate) fn at_place(&self, place: Place) -> Option<Nearest> {
        if let Some(target) = self.region_at(place) {
            return Some(Nearest { target, distance: 0.0 });
        }
        let entry = self.ways.enter(place)?;
        let nearest = self.on_clear_floor(self.ways.corners.as_ref()?, entry.place)?;
        Some(Nearest { distance: entry.lead + nearest.distance, ..nearest })
    }

    pub(super) fn on_clear_floor(&self, corners: &Corners, place: Place) -> Option<Nearest> {
        let Best { distance, source, .. } = self.best_source(corners, place)?;
        Some(Nearest { target: self.sources[source as usize].target, distance })
    }

    fn best_source(&self, corners: &Corners, place: Place) -> Option<Best<'_>> {
        let (mesh, ceiling) =
            (corners.floor().mesh(), *self.spans[place.triangle() as usize].end());
        let mut best = Best { map: self, ceiling, distance: f64::INFINITY, source: u32::MAX };
        let passes = |Window { edge, .. }| {
            let gap = || mesh.segment(edge).relative_to(place.point).nearest(Point::ZERO).length();
            !mesh.is_wall(edge) && self.may_lead(triangle_of(mesh.twin(edge)), gap(), ceiling)
        };
        corners.links_through(place, passes, |Link { to, length }| {
            let label = self.labels[to as usize];
            best.offer(label.distance + length, label.from);
        });
        self.index.as_ref()?.search(place, &mut best);
        best.distance.is_finite().then_some(best)
    }

    /// Whether a way that takes `gap` to get to a triangle may be no longer than `ceiling`.
    fn may_lead(&self, triangle: Triangle, gap: f64, ceiling: f64) -> bool {
        gap + self.spans[triangle as usize].start() <= ceiling
    }
}

struct Best<'a> {
    map: &'a DistanceMap,
    ceiling: f64,
    distance: f64,
    source: u32,
}

impl Best<'_> {
    fn offer(&mut self, distance: f64, source: u32) {
        if (distance, source) < (self.distance, self.source) {
            (self.distance, self.source) = (distance, source);
        }
    }
}

impl Seeker for Best<'_> {
    fn squared_range(&self) -> f64 {
        (self.distance * (1.0 + 4.0 * f64::EPSILON)).powi(2)
    }

    fn meet(&mut self, site: Site, squared: f64) {
        self.offer(self.map.sources[site.id as usize].entry.lead + squared.sqrt(), site.id);
    }

    fn looks_into(&self, triangle: Triangle, gap: f64) -> bool {
        self.map.may_lead(triangle, gap, self.ceiling)
    }
}

impl fmt::Debug for DistanceMap {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("DistanceMap").field("ways", &self.ways).finish_non_exhaustive()
    }
}
