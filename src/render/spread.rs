//! The levels of a building, laid out side by side on one map.

use super::{Color, Panel};
use crate::domain::{Domain, Sheet};
use crate::geometry::{Bounds, Point, Segment, Shape, Spot, signed_area};
use crate::io::significant;
use crate::space::Space;

/// The width of a map over its height, where there is a choice.
const ASPECT: f64 = 1.25;
/// The gap between two levels, as a share of a level's longer side.
const GAP: f64 = 0.1;

/// A plain domain is one level, and stays where it is.
#[derive(Clone)]
pub(crate) struct Spread {
    domain: Option<Domain>,
    /// Each level that is shown, and how far it is moved.
    panes: Vec<(usize, Point)>,
}

impl Spread {
    pub(crate) fn of_space(space: &Space) -> Self {
        space.domain().map_or(Self { domain: None, panes: vec![(0, Point::ZERO)] }, Self::of)
    }

    /// In rows, with the first level at the bottom left.
    pub(crate) fn of(domain: &Domain) -> Self {
        let (bounds, count) = (domain.bounds(), domain.level_count());
        let pitch = bounds.padded(GAP / 2.0 * bounds.longer_side()).size();
        let extent = |columns: &usize| {
            (*columns as f64 * pitch.x / ASPECT).max(count.div_ceil(*columns) as f64 * pitch.y)
        };
        let columns = (1..=count).min_by(|a, b| extent(a).total_cmp(&extent(b))).unwrap_or(1);
        let shift = |level: usize| {
            Point::new((level % columns) as f64 * pitch.x, (level / columns) as f64 * pitch.y)
        };
        Self { domain: Some(domain.clone()), panes: (0..count).map(|it| (it, shift(it))).collect() }
    }

    /// One level alone, in its own coordinates.
    pub(crate) fn of_level(domain: &Domain, level: usize) -> Self {
        Self { domain: Some(domain.clone()), panes: vec![(level, Point::ZERO)] }
    }

    fn shift(&self, level: usize) -> Option<Point> {
        let pane = self.panes.get(level).or(self.panes.first());
        pane.filter(|(own, _)| *own == level).map(|&(_, shift)| shift)
    }

    /// Where a spot is on the map. One that is not shown is nowhere.
    pub(crate) fn at(&self, spot: Spot) -> Point {
        spot.point + self.shift(spot.level).unwrap_or(Point::new(f64::NAN, f64::NAN))
    }

    /// The inverse of [`Self::at`], for the level that is nearest on the map.
    pub(crate) fn spot_at(&self, point: Point) -> Spot {
        let Some(domain) = &self.domain else { return point.on(0) };
        let spots = self.panes.iter().map(|&(level, shift)| (point - shift).on(level));
        let gap = |spot: &Spot| domain.bounds().clamp(spot.point).distance(spot.point);
        spots.min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(point.on(0))
    }

    /// A straight line between two levels is drawn on both.
    pub(crate) fn lines(&self, ends: [Spot; 2]) -> impl Iterator<Item = [Point; 2]> {
        let levels = ends.into_iter().skip(usize::from(ends[0].level == ends[1].level));
        levels.map(move |own| ends.map(|end| self.at(end.point.on(own.level))))
    }

    pub(crate) fn shape(&self, shape: &Shape) -> Shape {
        let moved = self.shift(shape.level()).map(|shift| shape.mapped(|point| point + shift));
        moved.unwrap_or_default().on(0)
    }

    pub(super) fn bounds(&self) -> Option<Bounds> {
        let corners = self.domain.as_ref()?.bounds().corners();
        Bounds::around(self.panes.iter().flat_map(|&(_, shift)| corners.map(|it| it + shift)))
    }

    /// Each sheet that is shown, and how far it is moved.
    fn sheets(&self) -> impl Iterator<Item = (&Domain, Sheet, Point)> {
        self.domain.iter().flat_map(|domain| {
            self.panes.iter().flat_map(move |&(level, shift)| {
                domain.sheets_on(level).iter().map(move |&sheet| (domain, sheet, shift))
            })
        })
    }

    /// The closed walks along the walls of the floors, or of the stairs.
    pub(crate) fn outlines(&self, of_stairs: bool) -> Vec<Vec<Point>> {
        let chosen =
            self.sheets().filter(|(domain, it, _)| domain.stair_of(*it).is_some() == of_stairs);
        let outlines = chosen.flat_map(|(domain, sheet, shift)| {
            let rings = domain.sheet(sheet).map(Domain::outlines).unwrap_or_default();
            rings.into_iter().map(move |ring| ring.into_iter().map(|point| point + shift).collect())
        });
        outlines.collect()
    }

    /// Where the floors open to stairs.
    pub(super) fn openings(&self) -> Vec<Segment> {
        let floors = self.sheets().filter(|(domain, sheet, _)| domain.stair_of(*sheet).is_none());
        let openings = floors.flat_map(|(domain, sheet, shift)| {
            let seams = domain.surface().into_iter().flat_map(|surface| surface.seams());
            seams.filter_map(move |seam| Some(seam.seen_from(sheet)?.relative_to(-shift)))
        });
        openings.collect()
    }

    /// Each level's name, and the point above which it is to stand.
    pub(super) fn captions(&self) -> Vec<(String, Point)> {
        let Some(domain) = self.domain.as_ref().filter(|_| self.panes.len() > 1) else {
            return Vec::new();
        };
        let corner = domain.bounds().corners()[3];
        let caption = |&(level, shift): &(usize, Point)| {
            (domain.levels()[level].name.clone(), corner + shift)
        };
        self.panes.iter().map(caption).collect()
    }

    /// A map with the walkable ground white. Draw on it, and then call [`Self::draw_walls`].
    pub(crate) fn ground(&self, title: &str) -> Panel {
        let bounds = self.bounds().unwrap_or(Bounds::new(Point::ZERO, [1.0, 1.0]));
        let margin = if self.panes.len() > 1 { 0.04 } else { 0.02 };
        let mut panel = Panel::map(title, bounds.padded(margin * bounds.longer_side()));
        panel.fill(bounds.padded(1e3 * bounds.longer_side()).corners(), Color::SOLID);
        for (of_stairs, color) in [(false, Color::WHITE), (true, Color::STAIR)] {
            // Larger outlines first, since holes and the islands in them nest.
            let mut outlines = Vec::from_iter(
                self.outlines(of_stairs).into_iter().map(|ring| (signed_area(&ring), ring)),
            );
            outlines.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
            for (area, ring) in outlines {
                panel.fill(ring, if area > 0.0 { color } else { Color::SOLID });
            }
        }
        if let Some(domain) = self.domain.as_ref().filter(|_| self.panes.len() > 1) {
            let [width, height] =
                <[f64; 2]>::from(domain.bounds().size()).map(|it| significant(it, 3));
            panel.without_ticks(&format!("each level is {width} by {height}"));
        }
        panel
    }

    pub(crate) fn draw_walls(&self, panel: &mut Panel) {
        let is_intricate = self.domain.as_ref().is_some_and(|it| it.walls().nth(1000).is_some());
        let width = if is_intricate { 0.5 } else { 1.5 };
        for outline in [false, true].into_iter().flat_map(|of_stairs| self.outlines(of_stairs)) {
            panel.line(outline.iter().chain(outline.first()).copied(), Color::INK, width);
        }
        for Segment { from, to } in self.openings() {
            panel.line([from, to], Color::STAIR, width + 1.0);
        }
        self.captions().into_iter().for_each(|(name, at)| panel.text(at, &name));
    }
}
