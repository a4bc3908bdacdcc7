//! What stays the same while a crowd moves.

use super::{Color, Panel};
use crate::crowd::Scenario;
use crate::geometry::{Bounds, Point, Shape};
use crate::space::Space;

pub(crate) struct Stage {
    pub(crate) space: Space,
    pub(crate) groups: Vec<String>,
    /// Sources, exits, targets and measurement lines, each with its name if it has one.
    pub(super) marks: Vec<(Shape, Color, Option<String>)>,
    /// The radius at which to draw an agent. Zero means as small as can be seen.
    pub(super) body: f64,
}

impl Stage {
    pub(crate) fn of(scenario: &Scenario) -> Self {
        let mut marks = Vec::new();
        for group in &scenario.groups {
            marks.extend(
                group.source.iter().map(|source| (source.shape.clone(), Color::ORANGE, None)),
            );
            marks.extend(
                group
                    .exits
                    .iter()
                    .map(|exit| (exit.shape.clone(), Color::GREEN, exit.name.clone())),
            );
            marks.extend(group.target.iter().map(|target| (target.clone(), Color::INK, None)));
        }
        let lines = scenario.lines.iter();
        marks.extend(lines.map(|line| {
            (Shape::new().with_line(line.ends), Color::MUTED.faded(0.6), Some(line.name.clone()))
        }));
        Self {
            space: scenario.space.clone(),
            groups: scenario.group_names(),
            marks,
            body: scenario.model.body,
        }
    }

    /// For people who were recorded, in metres.
    pub(crate) fn bare(space: Space, groups: Vec<String>) -> Self {
        Self { space, groups, marks: Vec::new(), body: crate::crowd::Model::pedestrian().body }
    }

    /// The part of the space to show. In the plane it holds `points` and the marks.
    pub(super) fn view(&self, points: impl Iterator<Item = Point>) -> Bounds {
        match self.space {
            Space::Walled(ref domain) => domain.bounds(),
            Space::Torus(side) => Bounds::new(Point::ZERO, [side, side]),
            Space::Sphere(_) => Bounds::new([-180.0, -90.0], [180.0, 90.0]),
            Space::Plane => {
                let bounds = Bounds::around(
                    points.chain(self.marks.iter().flat_map(|mark| mark.0.vertices())),
                );
                let bounds = bounds.unwrap_or(Bounds::new(Point::ZERO, Point::ZERO));
                bounds.padded(
                    Some(0.05 * bounds.longer_side()).filter(|&margin| margin > 0.0).unwrap_or(1.0),
                )
            }
        }
    }

    pub(super) fn has_seams(&self) -> bool {
        matches!(self.space, Space::Torus(_) | Space::Sphere(_))
    }

    /// The ground. The sphere is drawn by longitude and latitude.
    pub(super) fn ground(&self, title: &str, view: Bounds) -> Panel {
        let mut panel = self
            .space
            .domain()
            .map_or_else(|| Panel::map(title, view), |domain| Panel::floor(title, domain));
        if self.has_seams() {
            panel.line(view.corners().into_iter().chain([view.min()]), Color::MUTED, 1.0);
        }
        panel
    }

    /// The walls and the marks.
    pub(super) fn draw_scenery(&self, panel: &mut Panel) {
        self.space.domain().into_iter().for_each(|domain| panel.walls(domain));
        self.marks.iter().for_each(|(shape, color, _)| panel.shape(shape, *color));
    }

    pub(super) fn draw_legend(&self, panel: &mut Panel) {
        let named = self.groups.iter().enumerate().filter(|_| self.groups.len() > 1);
        named.take(8).for_each(|(group, name)| panel.label(name, Color::of_class(group)));
    }
}
