//! What was made of a plan's file.

use super::{Color, Panel};
use crate::geometry::{Bounds, Shape};
use crate::io::Plan;
use crate::io::plan::Role;

/// A picture draws no more of a drawing's lines than this.
const MOST_STROKES: usize = 200_000;

impl Panel {
    /// The floor with the drawing's lines over it, and its exits. The floor outside `served` is tinted.
    pub(crate) fn plan(plan: &Plan, exits: &[Shape], served: Option<&Shape>) -> Self {
        let (domain, backdrop) = (plan.domain(), &plan.findings.backdrop);
        let mut panel = Self::floor("", domain);
        if let Some(served) = served {
            let tint = Color::WHITE.mixed(Color::RED, 0.25);
            panel.fill_polygons(&domain.traced(), tint, Color::SOLID, Some(served));
            panel.label("no way out", tint);
        }
        for (label, color, width, roles) in [
            ("left out", Color::MUTED.faded(0.55), 0.5, &[Role::LeftOut][..]),
            (
                "walls",
                Color::INK.faded(0.6),
                0.6,
                &[Role::Wall, Role::Unnamed, Role::Fitting, Role::Obstacle],
            ),
            ("windows", Color::of_class(5), 1.0, &[Role::Window]),
            ("doors", Color::ORANGE, 1.0, &[Role::Door, Role::Opening]),
        ] {
            let mut strokes = backdrop.iter().filter(|(role, _)| roles.contains(role)).peekable();
            if strokes.peek().is_some() {
                panel.label(label, color);
            }
            for (_, stroke) in strokes.take(MOST_STROKES) {
                panel.line(stroke.iter().copied(), color, width);
            }
        }
        panel.walls(domain);
        exits.iter().for_each(|exit| panel.shape(exit, Color::GREEN));
        panel.label(if exits.is_empty() { "" } else { "exits" }, Color::GREEN);
        // Walls that were not understood are what one looks for, so those near the floor are in view.
        let near = domain.bounds().padded(domain.bounds().longer_side());
        let walls = backdrop.iter().filter(|(role, _)| *role == Role::Wall).flat_map(|it| &it.1);
        let view =
            walls.copied().filter(|&at| near.contains(at)).fold(domain.bounds(), Bounds::including);
        panel.within(view.padded(0.03 * view.longer_side()))
    }

    /// Paints polygons, their holes, and the white polygons among them, the larger first.
    fn fill_polygons(&mut self, shape: &Shape, color: Color, holes: Color, white: Option<&Shape>) {
        let area = |ring: &[crate::Point]| crate::geometry::signed_area(ring).abs();
        let mut rings = Vec::new();
        for polygon in shape.polygons() {
            rings.push((area(polygon.outline()), polygon.outline(), color));
            rings.extend(polygon.holes().map(|hole| (area(hole), hole, holes)));
        }
        // A ring that both have is white if it is an outline, and solid if it is a hole.
        for polygon in white.iter().flat_map(|shape| shape.polygons()) {
            rings.push((area(polygon.outline()) * (1.0 - 1e-6), polygon.outline(), Color::WHITE));
            rings.extend(polygon.holes().map(|hole| (area(hole) * (1.0 + 1e-6), hole, color)));
        }
        rings.sort_by(|a, b| b.0.total_cmp(&a.0));
        rings.into_iter().for_each(|(_, ring, color)| self.fill(ring.iter().copied(), color));
    }
}
