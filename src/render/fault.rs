//! Plans and scenarios that were refused.

use super::{Color, Panel, Stage};
use crate::crowd::Scenario;
use crate::geometry::{Bounds, Point, Shape};

impl Panel {
    /// The rings and lines of a plan that need not be valid.
    pub(crate) fn sketch(shape: &Shape) -> Self {
        let bounds = Bounds::around(shape.vertices().filter(|vertex| vertex.is_supported()));
        let bounds = bounds
            .filter(|bounds| bounds.longer_side() > 0.0)
            .unwrap_or(Bounds::new([-1.0, -1.0], [1.0, 1.0]));
        let mut panel = Self::map("", bounds.padded(0.05 * bounds.longer_side()));
        for ring in shape.polygons().iter().flat_map(|polygon| polygon.rings()) {
            panel.line(ring.iter().chain(ring.first()).copied(), Color::INK, 1.5);
        }
        shape.lines().for_each(|line| panel.line(line.iter().copied(), Color::INK, 1.5));
        panel
    }

    /// A scenario with its start regions and no agents. Exits that lie outside are in view too.
    pub(crate) fn setting(scenario: &Scenario) -> Self {
        let stage = Stage::of(scenario);
        let starts = || scenario.groups.iter().filter_map(|group| group.members.region());
        let view = stage.view(starts().flat_map(Shape::vertices));
        let marks = Vec::from_iter(stage.marks.iter().map(|mark| stage.spread.shape(&mark.shape)));
        let mut panel = stage.ground("", view).including(marks.iter().flat_map(Shape::vertices));
        starts().for_each(|region| panel.shape(&stage.spread.shape(region), Color::BLUE));
        stage.draw_scenery(&mut panel);
        panel.label("start", Color::BLUE);
        panel.label("exit", Color::GREEN);
        panel
    }

    /// With a red target on the fault.
    #[must_use]
    pub(crate) fn marked(self, at: Option<Point>) -> Self {
        let Some(at) = at.filter(|at| at.is_supported()) else { return self };
        let mut panel = self.including([at].into_iter());
        for (color, radius) in [(Color::RED.faded(0.3), 18.0), (Color::RED, 5.0)] {
            panel.dot(at, color, radius);
        }
        panel.label("fault", Color::RED);
        panel
    }

    fn including(self, points: impl Iterator<Item = Point>) -> Self {
        let bounds = points.fold(self.extent(), Bounds::including);
        self.within(bounds.padded(0.02 * bounds.longer_side()))
    }
}
