//! A drawing's figures by what they stand for, and the choice of the rule that reads them.

use super::doors::{are_glazed, door_lines, doorways_of_lines, doorways_of_swings, window_lines};
use super::doorways::{Doorway, count_places, opened};
use super::enclosure::Enclosure;
use super::overlay::{union, without};
use super::ring_fit::RingFit;
use super::site::site_around;
use super::swings::{Swing, swings_of_doors, take_swings};
use super::tidy::tidied;
use super::{Extent, Nearby, Stroke, closed, nested_rings, segments_of};
use crate::domain::{Domain, DomainError};
use crate::geometry::{Point, Polygon, Segment, Shape, ring_edges};

/// How the lines of a drawing become a floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FloorRule {
    /// The outermost rings are walkable, rings within those are solid, and so on in turn.
    Rings,
    /// The floor is what the walls enclose, with the outer doorways closed off.
    Enclosed,
    /// The walls stand free. The floor is a rectangle around them.
    Site,
}

impl FloorRule {
    pub(crate) const NAMED: [(&str, Self); 3] =
        [("rings", Self::Rings), ("enclosed", Self::Enclosed), ("site", Self::Site)];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

/// Lines, and filled areas.
#[derive(Clone, Default)]
pub(crate) struct Figures {
    pub(crate) strokes: Vec<Stroke>,
    pub(crate) solids: Vec<Polygon>,
}

impl Figures {
    fn is_empty(&self) -> bool {
        self.strokes.is_empty() && self.solids.is_empty()
    }

    fn joined(all: &[&Self]) -> Self {
        Self {
            strokes: all.iter().flat_map(|it| it.strokes.iter().cloned()).collect(),
            solids: all.iter().flat_map(|it| it.solids.iter().cloned()).collect(),
        }
    }
}

#[derive(Default)]
pub(crate) struct Sketch {
    pub(crate) walls: Figures,
    pub(crate) windows: Figures,
    /// What has no telling name. It is read unless the walls make a floor without it.
    pub(crate) unnamed: Figures,
    /// Furniture and the like, which only the ring rule reads.
    pub(crate) fittings: Figures,
    pub(crate) doors: Vec<Stroke>,
    /// Doors and windows together.
    pub(crate) openings: Vec<Stroke>,
    pub(crate) exits: Vec<Stroke>,
}

pub(crate) struct Floor {
    pub(crate) shape: Shape,
    pub(crate) rule: FloorRule,
    /// The openings to the outside.
    pub(crate) exits: Vec<Segment>,
    /// Single lines that were taken for the open side of a porch.
    pub(crate) porches: Vec<Segment>,
    /// How many gaps in the outer wall were taken for windows.
    pub(crate) glazed_gaps: usize,
    pub(crate) reads_unnamed: bool,
    pub(crate) reads_fittings: bool,
    /// How many doorways were cut through walls that had none.
    pub(crate) cut_doorways: usize,
    /// The share of the walls' length that is nowhere near the floor.
    pub(crate) stray_share: f64,
    pub(crate) self_crossing: Option<Point>,
    area: f64,
}

impl Sketch {
    /// By the given rule, or else by the one that suits the drawing.
    pub(crate) fn floor(mut self, rule: Option<FloorRule>) -> Result<Floor, DomainError> {
        if rule == Some(FloorRule::Rings) {
            return self.by_rings().map(|(floor, _)| floor);
        }
        // Casements swing too, and are no doors.
        take_swings(&mut self.windows.strokes);
        let swings = [
            swings_of_doors(&self.doors),
            swings_of_doors(&self.openings),
            take_swings(&mut self.walls.strokes),
            take_swings(&mut self.unnamed.strokes),
        ]
        .concat();
        if rule.is_some() {
            return self.by_walls(&swings, rule);
        }
        // Only architects draw swings.
        if !swings.is_empty() {
            return self.by_walls(&swings, None).or_else(|_| Ok(self.by_rings()?.0));
        }
        let (rings, fit) = match self.by_rings() {
            Ok(found) => found,
            Err(DomainError::NothingWalkable) => return self.by_walls(&swings, None),
            Err(error) => return Err(error),
        };
        if fit.sliver_share < 0.25 && rings.stray_share < 0.05 && fit.buried_share < 0.5 {
            return Ok(rings);
        }
        let is_better = |walls: &Floor| match walls.rule {
            FloorRule::Site => {
                let has_no_floor = fit.usable_area < 0.1 * walls.area;
                has_no_floor && (rings.stray_share >= 0.5 || fit.sliver_share >= 0.25)
            }
            _ if fit.sliver_share >= 0.25 => walls.area > 0.8 * fit.usable_area,
            _ => walls.area > 1.1 * fit.usable_area,
        };
        Ok(self.by_walls(&swings, None).ok().filter(is_better).unwrap_or(rings))
    }

    fn by_rings(&self) -> Result<(Floor, RingFit), DomainError> {
        let Figures { strokes, solids } =
            Figures::joined(&[&self.walls, &self.windows, &self.unnamed, &self.fittings]);
        let nested = nested_rings(strokes)?;
        let polygons = nested.polygons().iter().cloned().fold(Shape::new(), Shape::with_polygon);
        let (ground, self_crossing) = match Domain::new(&polygons) {
            Err(DomainError::SelfCrossing { at, .. }) => {
                (Domain::from_computed(&polygons)?, Some(at))
            }
            ground => (ground?, None),
        };
        let shape = match union(solids)? {
            Some(solid) => tidied(&without(&ground, &solid)?),
            None => ground.traced(),
        };
        let shape = nested.lines().fold(shape, |shape, line| shape.with_line(line.to_vec()));
        let domain = Domain::from_computed(&shape)?;
        let fit = RingFit::new(&domain, &self.walls.strokes);
        let border = Nearby::new(shape.polygons().iter().flat_map(|it| ring_edges(it.outline())));
        let outlines = nested.polygons().iter().filter(|_| nested.lines().len() > 0);
        let outlined = union(outlines.map(|polygon| Polygon::new(polygon.outline().to_vec())))?;
        let is_stray = |line: &Segment| {
            let middle = line.at(0.5).flushed();
            !outlined.as_ref().is_some_and(|it| it.contains(middle))
                && !border.any_within(middle, 0.01)
        };
        let strays: f64 = nested.line_segments().filter(is_stray).map(Segment::length).sum();
        let walls: f64 = domain.walls().map(|[from, to]| from.distance(to)).sum();
        let floor = Floor {
            exits: door_lines(&self.doors).filter(|&door| border.covers(door, 0.1)).collect(),
            reads_unnamed: true,
            reads_fittings: true,
            stray_share: strays / (strays + walls),
            self_crossing,
            ..Floor::new(shape, FloorRule::Rings, domain.area())
        };
        Ok((floor, fit))
    }

    fn by_walls(&self, swings: &[Swing], rule: Option<FloorRule>) -> Result<Floor, DomainError> {
        let read = |unnamed: bool, fittings: bool| {
            let more = [(&self.unnamed, unnamed), (&self.fittings, fittings)];
            let more = more.into_iter().filter(|it| it.1).map(|it| it.0);
            let figures = Figures::joined(&Vec::from_iter(
                [&self.walls, &self.windows].into_iter().chain(more),
            ));
            let floor = self.among(figures, swings, rule)?;
            Ok(Floor { reads_unnamed: unnamed, reads_fittings: fittings, ..floor })
        };
        if self.walls.is_empty() {
            return read(true, self.unnamed.is_empty());
        }
        let named = read(false, false);
        // What has most of the doors beyond it is only a part of the building.
        let is_enclosed = |floor: &Floor| {
            let near = floor.shape.bounds().map(|bounds| bounds.padded(1.0));
            let is_near = |swing: &&Swing| near.is_some_and(|it| it.contains(swing.radii[0].from));
            floor.rule == FloorRule::Enclosed
                && 2 * swings.iter().filter(is_near).count() >= swings.len()
        };
        if named.as_ref().is_ok_and(is_enclosed)
            || self.unnamed.is_empty()
            || rule == Some(FloorRule::Site)
        {
            return named;
        }
        // The outer wall may be on a layer with no telling name.
        read(true, false).ok().filter(is_enclosed).map_or(named, Ok)
    }

    fn among(
        &self,
        figures: Figures,
        swings: &[Swing],
        rule: Option<FloorRule>,
    ) -> Result<Floor, DomainError> {
        let solid = union(figures.solids)?;
        let mut lines: Vec<Segment> =
            figures.strokes.iter().flat_map(|it| segments_of(it)).collect();
        let borders = solid.iter().flat_map(Domain::walls);
        lines.extend(borders.map(|[from, to]| Segment::new(from.flushed(), to.flushed())));
        if let Some(at) = lines.iter().flat_map(|it| [it.from, it.to]).find(|at| !at.is_supported())
        {
            return Err(DomainError::OutOfRange { at });
        }
        lines.extend(window_lines(&self.openings, &Nearby::new(lines.iter().copied()), swings));

        let nearby = Nearby::new(lines.iter().copied());
        let doorways =
            [doorways_of_swings(swings, &nearby), doorways_of_lines(&self.doors, swings, &nearby)]
                .concat();
        let outline = site_around(&lines);
        let mut walls = opened(lines, &doorways, 0.01);
        walls.extend(doorways.iter().flat_map(Doorway::jambs));
        let symbols = [&self.doors, &self.openings, &self.exits]
            .into_iter()
            .flat_map(|strokes| door_lines(strokes));
        let doors = Nearby::new(symbols.chain(swings.iter().flat_map(|swing| swing.radii)));
        let cut_doorways = count_places(&doorways);

        if rule != Some(FloorRule::Site) {
            let building = Enclosure::new(walls.clone(), solid.as_ref(), &doors)?;
            let (area, stray_share) = (building.area(), building.stray_share());
            let site_area = outline.as_ref().map_or(0.0, |outline| Extent::of(outline).area);
            let stands_free = stray_share >= 0.1 && area < 0.4 * site_area;
            if area > 0.0 && (rule.is_some() || !stands_free) {
                let mut exits = building.exits();
                let mut is_glazed = are_glazed(&exits, &self.unnamed.strokes, &doors).into_iter();
                let glazed_gaps = is_glazed.clone().filter(|&it| it).count();
                exits.retain(|_| is_glazed.next() == Some(false));
                return Ok(Floor {
                    exits,
                    glazed_gaps,
                    porches: building.porch_edges(),
                    cut_doorways,
                    stray_share,
                    ..Floor::new(building.shape(), FloorRule::Enclosed, area)
                });
            }
        }
        let outline = outline.filter(|_| rule != Some(FloorRule::Enclosed));
        let outline = outline.ok_or(DomainError::NothingWalkable)?;
        walls.push(closed(outline.outline()));
        let site = Enclosure::new(walls, solid.as_ref(), &doors)?;
        let exits = ring_edges(outline.outline()).collect();
        Ok(Floor { exits, cut_doorways, ..Floor::new(site.shape(), FloorRule::Site, site.area()) })
    }
}

impl Floor {
    fn new(shape: Shape, rule: FloorRule, area: f64) -> Self {
        Self {
            shape,
            rule,
            exits: Vec::new(),
            porches: Vec::new(),
            glazed_gaps: 0,
            reads_unnamed: false,
            reads_fittings: false,
            cut_doorways: 0,
            stray_share: 0.0,
            self_crossing: None,
            area,
        }
    }
}
