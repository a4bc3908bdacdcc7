//! A sketch as walls with doors and windows in them.

use super::doors::{
    door_lines, doorways_of_lines, doorways_of_swings, window_lines, without_windows,
};
use super::doorways::{Doorway, count_places, opened};
use super::enclosure::Enclosure;
use super::overlay::union;
use super::site::site_around;
use super::sketch::{Figures, Floor, FloorRule, Sketch};
use super::swings::Swing;
use super::{Extent, Nearby, closed, segments_of};
use crate::domain::{Domain, DomainError};
use crate::geometry::{Segment, ring_edges};

/// Walls stand free if this share of them is away from what they enclose,
const STRAY: f64 = 0.1;
/// and that is less than this share of the rectangle around them.
const ENCLOSED: f64 = 0.4;

impl Sketch {
    pub(super) fn by_walls(
        &self,
        swings: &[Swing],
        rule: Option<FloorRule>,
    ) -> Result<Floor, DomainError> {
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
            let stands_free = stray_share >= STRAY && area < ENCLOSED * site_area;
            if area > 0.0 && (rule.is_some() || !stands_free) {
                let gaps = building.exits();
                let exits = without_windows(&gaps, &self.unnamed.strokes, &doors);
                return Ok(Floor {
                    glazed_gaps: gaps.len() - exits.len(),
                    exits,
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
