//! Which level, and which sheet, something is on. A plain domain is one level of one sheet.

use smallvec::smallvec;

use super::storeys::Flight;
use super::{Domain, DomainError, Layout, Level, Place, PointFault, Sheet, Sheets, Stair, Surface};
use crate::geometry::{Point, Polygon, Segment, Shape, Spot, ring_edges};
use crate::mesh::{Mesh, Triangle};

/// A shape is on a sheet if it reaches further in than this share of the sheet's size.
const ROUNDING: f64 = 1e-6;

impl Domain {
    /// The levels, if it was made [`with_levels`](Self::with_levels).
    pub fn levels(&self) -> &[Level] {
        self.surface().map_or(&[], |surface| &surface.storeys.levels)
    }

    /// The stairs between its levels.
    pub fn stairs(&self) -> &[Stair] {
        self.surface().map_or(&[], |surface| &surface.storeys.stairs)
    }

    /// The index of the level with this name.
    pub fn level_named(&self, name: &str) -> Option<usize> {
        self.levels().iter().position(|level| level.name == name)
    }

    pub(crate) fn level_count(&self) -> usize {
        self.levels().len().max(1)
    }

    /// For messages: ` on level …`, or nothing where there are no levels.
    pub(crate) fn on_level(&self, level: usize) -> String {
        self.levels().get(level).map_or(String::new(), |it| format!(" on level `{}`", it.name))
    }

    pub(crate) fn stair_name(&self, index: usize) -> String {
        self.surface().map_or(String::new(), |surface| surface.storeys.stair_name(index))
    }

    /// In the order of the stairs.
    pub(crate) fn flights(&self) -> &[Flight] {
        self.surface().map_or(&[], |surface| &surface.storeys.flights)
    }

    #[inline]
    pub(crate) fn surface(&self) -> Option<&Surface> {
        if let Layout::Sewn(surface) = &self.0.layout { Some(surface) } else { None }
    }

    /// The mesh with walls for seams, in which a walk keeps to its sheet.
    #[inline]
    pub(crate) fn loose_mesh(&self) -> &Mesh {
        self.surface().map_or(self.mesh(), Surface::loose)
    }

    pub(crate) fn sheet_count(&self) -> Sheet {
        self.surface().map_or(1, Surface::sheet_count)
    }

    /// A sheet as a plain domain, with walls for its seams. None if it has no floor.
    pub(crate) fn sheet(&self, sheet: Sheet) -> Option<&Self> {
        self.surface().map_or(Some(self), |surface| surface.plain(sheet))
    }

    /// None if the sheet has no floor.
    pub(crate) fn first_triangle(&self, sheet: Sheet) -> Option<Triangle> {
        self.surface().map_or(Some(0), |surface| surface.first_triangle(sheet))
    }

    #[inline]
    pub(crate) fn sheet_of(&self, triangle: Triangle) -> Sheet {
        self.surface().map_or(0, |surface| surface.sheet_of(triangle))
    }

    /// The index of the stair that a sheet is.
    #[inline]
    pub(crate) fn stair_of(&self, sheet: Sheet) -> Option<usize> {
        (sheet as usize).checked_sub(self.level_count())
    }

    /// The level that a sheet counts for.
    pub(crate) fn level_of(&self, sheet: Sheet) -> usize {
        let flight = self.stair_of(sheet).and_then(|stair| self.flights().get(stair));
        flight.map_or(sheet as usize, |flight| flight.levels[0])
    }

    pub(crate) fn spot_of(&self, place: Place) -> Spot {
        place.point.on(self.level_of(place.sheet))
    }

    /// What a geometry on a level may lie on, the floor first.
    pub(crate) fn sheets_on(&self, level: usize) -> &[Sheet] {
        match self.surface() {
            Some(surface) => surface.storeys.sheets_on.get(level).map_or(&[], |sheets| sheets),
            None if level == 0 => &[0],
            None => &[],
        }
    }

    pub(crate) fn place(&self, spot: impl Into<Spot>) -> Result<Place, PointFault> {
        let Spot { point, level } = spot.into();
        let mut fault = PointFault::NoSuchLevel;
        for &sheet in self.sheets_on(level) {
            match self.place_on(point, sheet) {
                Ok(place) => return Ok(place),
                Err(found) if fault != PointFault::OnWall => fault = found,
                Err(_) => {}
            }
        }
        Err(fault)
    }

    pub(crate) fn place_on(&self, point: Point, sheet: Sheet) -> Result<Place, PointFault> {
        self.place_near(point, self.triangle_near(point, sheet).ok_or(PointFault::Outside)?)
    }

    /// For a computed point of a sheet, which rounding may have taken over a seam.
    pub(crate) fn place_about(&self, point: Point, sheet: Sheet) -> Option<Place> {
        self.place_on(point, sheet).ok().or_else(|| {
            let seams = self.surface()?.seams().iter().filter(|seam| {
                let gap = seam.line.nearest(point).distance(point);
                seam.sheets.contains(&sheet) && gap <= 1e-3 * seam.line.length()
            });
            seams.flat_map(|seam| seam.sheets).find_map(|other| self.place_on(point, other).ok())
        })
    }

    /// The sheets that a shape lies on. For a part that is on a wall or off the floor, the nearest.
    pub(crate) fn sheets_under(&self, shape: &Shape) -> Sheets {
        let candidates = self.sheets_on(shape.level());
        if candidates.len() < 2 {
            return candidates.into();
        }
        let plain = || candidates.iter().filter_map(|&sheet| Some((sheet, self.sheet(sheet)?)));
        let mut sheets: Sheets = smallvec![];
        for part in shape.parts() {
            let before = sheets.len();
            sheets
                .extend(plain().filter(|(_, it)| it.is_entered_by(&part)).map(|(sheet, _)| sheet));
            if let Some(bounds) = part.bounds().filter(|_| sheets.len() == before) {
                // The floor comes first, and keeps a tie.
                let margin = ROUNDING * self.bounds().longer_side();
                let gaps = plain().map(|(sheet, it)| (sheet, it.gap_to_walls(bounds.center())));
                let nearest =
                    gaps.reduce(|best, next| if next.1 < best.1 - margin { next } else { best });
                sheets.extend(nearest.map(|(sheet, _)| sheet));
            }
        }
        sheets.sort_unstable();
        sheets.dedup();
        sheets
    }

    /// The same floor with more thin walls, each on the level of its shape.
    pub(crate) fn with_walls(&self, walls: &[Shape]) -> Result<Self, DomainError> {
        let add = |plan: &mut Shape, wall: &Shape| {
            let rings = wall.polygons().iter().flat_map(|polygon| polygon.rings());
            let closed = rings.map(|ring| Vec::from_iter(ring.iter().chain(ring.first()).copied()));
            let lines = closed.chain(wall.lines().map(<[Point]>::to_vec));
            *plan = lines.fold(std::mem::take(plan), Shape::with_line);
        };
        if self.surface().is_none() {
            let mut plan = self.shape().clone();
            walls.iter().for_each(|wall| add(&mut plan, wall));
            return Self::new(&plan);
        }
        let (mut levels, mut stairs) = (self.levels().to_vec(), self.stairs().to_vec());
        for wall in walls {
            for sheet in self.sheets_under(wall) {
                match self.stair_of(sheet) {
                    Some(stair) => add(&mut stairs[stair].shape, wall),
                    None => add(&mut levels[sheet as usize].shape, wall),
                }
            }
        }
        Self::with_levels_even_if_shut(levels, stairs)
    }

    fn is_entered_by(&self, part: &Shape) -> bool {
        let margin = ROUNDING * self.bounds().longer_side();
        let is_well_inside = |point: Point| {
            let place = self.place(point.flushed());
            place.is_ok_and(|place| self.nearest_walls(place, margin, |_| true).is_none())
        };
        let enters = |line: Segment| {
            let walls = self.walls_touching(line);
            let mut cuts =
                Vec::from_iter(walls.map(|it| line.fraction_at_line(it.from, it.vector())));
            cuts.extend([0.0, 1.0]);
            cuts.sort_by(f64::total_cmp);
            cuts.windows(2).any(|pair| is_well_inside(line.at(pair[0].midpoint(pair[1]))))
        };
        let holds_floor = |polygon: &Polygon| {
            let triangles = self.walkable_triangles().map(|triangle| self.mesh().corners(triangle));
            { triangles }.any(|[a, b, c]| polygon.contains(((a + b + c) / 3.0).flushed()))
        };
        let rings = part.polygons().iter().flat_map(|polygon| polygon.rings());
        part.bounds().is_some_and(|bounds| bounds.meets(&self.bounds()))
            && (part.points().iter().copied().any(is_well_inside)
                || part.line_segments().chain(rings.flat_map(|ring| ring_edges(ring))).any(enters)
                || part.polygons().iter().any(holds_floor))
    }

    fn gap_to_walls(&self, point: Point) -> f64 {
        let gaps = self.walls().map(|[from, to]| Segment::new(from, to).nearest(point) - point);
        gaps.map(Point::length).fold(f64::INFINITY, f64::min)
    }
}
