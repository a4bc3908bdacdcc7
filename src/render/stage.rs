//! What stays the same while a crowd moves.

use super::{Color, Panel, Spread};
use crate::crowd::{Blocks, Model, Scenario};
use crate::geometry::{Bounds, Point, Shape};
use crate::journey::Task;
use crate::space::Space;

pub(crate) struct Stage {
    pub(crate) space: Space,
    pub(crate) spread: Spread,
    pub(crate) groups: Vec<String>,
    pub(super) marks: Vec<Fitting>,
    /// The radius at which to draw an agent. Zero means as small as can be seen.
    pub(crate) body: f64,
    pub(crate) falloff: f64,
}

/// Something on the floor besides its walls.
#[derive(Clone, PartialEq)]
pub(super) struct Fitting {
    pub(super) shape: Shape,
    pub(super) color: Color,
    pub(super) name: Option<String>,
    /// What the legend calls it.
    pub(super) kind: &'static str,
    /// When it is open, if it is a door.
    pub(super) open: Option<Vec<[f64; 2]>>,
}

fn fittings_of(scenario: &Scenario) -> Vec<Fitting> {
    let mut all = Vec::new();
    let mut add = |shape: &Shape, color, kind, name: Option<&String>, open| {
        let fitting = Fitting { shape: shape.clone(), color, name: name.cloned(), kind, open };
        all.extend((!all.contains(&fitting)).then_some(fitting));
    };
    scenario.zones.iter().for_each(|zone| add(&zone.shape, Color::MUTED, "zone", None, None));
    for group in &scenario.groups {
        for stage in group.stages.iter().filter(|stage| stage.task != Task::Visit) {
            let (color, name) = (Color::of_class(3), stage.name.as_ref());
            stage.at.iter().for_each(|shape| add(shape, color, "queue or wait", name, None));
        }
        group
            .source
            .iter()
            .for_each(|source| add(&source.shape, Color::ORANGE, "source", None, None));
        group
            .exits
            .iter()
            .for_each(|it| add(&it.shape, Color::GREEN, "exit", it.name.as_ref(), None));
        group.target.iter().for_each(|target| add(target, Color::INK, "target", None, None));
    }
    for barrier in &scenario.barriers {
        let (color, kind) = match barrier.blocks {
            Blocks::Movement => (Color::of_class(5), "railing"),
            Blocks::Sight => (Color::hex(0xc9b458), "curtain"),
        };
        add(&barrier.shape, color, kind, None, None);
    }
    let line = |ends, level| Shape::new().with_line(ends).on(level);
    for it in &scenario.lines {
        add(
            &line(it.ends, it.level),
            Color::MUTED.faded(0.6),
            "counting line",
            Some(&it.name),
            None,
        );
    }
    for it in &scenario.doors {
        add(&line(it.ends, it.level), Color::DOOR, "door", Some(&it.name), Some(it.open.clone()));
    }
    all
}

impl Stage {
    pub(crate) fn of(scenario: &Scenario) -> Self {
        let bare = Self::bare(scenario.space.clone(), scenario.group_names());
        let Model { body, falloff, .. } = scenario.model;
        Self { marks: fittings_of(scenario), body, falloff, ..bare }
    }

    /// The same with one level alone.
    pub(crate) fn of_level(scenario: &Scenario, level: usize) -> Self {
        let whole = Self::of(scenario);
        let alone = scenario.space.domain().map(|domain| Spread::of_level(domain, level));
        Self { spread: alone.unwrap_or(whole.spread.clone()), ..whole }
    }

    pub(crate) fn in_space(self, space: Space) -> Self {
        Self { spread: Spread::of_space(&space), space, ..self }
    }

    /// For people who were recorded, in metres.
    pub(crate) fn bare(space: Space, groups: Vec<String>) -> Self {
        let Model { body, falloff, .. } = Model::pedestrian();
        Self { spread: Spread::of_space(&space), space, groups, marks: Vec::new(), body, falloff }
    }

    /// Whether it is known to be in metres and seconds.
    pub(crate) fn is_of_people(&self) -> bool {
        self.body > 0.0
    }

    /// The part of the space to show. In the plane it holds `points` and the marks.
    pub(super) fn view(&self, points: impl Iterator<Item = Point>) -> Bounds {
        match self.space {
            Space::Walled(ref domain) => self.spread.bounds().unwrap_or(domain.bounds()),
            Space::Torus(side) => Bounds::new(Point::ZERO, [side, side]),
            Space::Sphere(_) => Bounds::new([-180.0, -90.0], [180.0, 90.0]),
            Space::Plane => {
                let bounds = Bounds::around(
                    points.chain(self.marks.iter().flat_map(|mark| mark.shape.vertices())),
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
            .map_or_else(|| Panel::map(title, view), |_| self.spread.ground(title));
        if self.is_of_people() && !panel.hides_ticks && !matches!(self.space, Space::Sphere(_)) {
            panel.labels = ["x (m)", "y (m)"].map(str::to_owned);
        }
        if self.has_seams() {
            panel.line(view.corners().into_iter().chain([view.min()]), Color::MUTED, 1.0);
        }
        panel
    }

    /// The walls and the marks.
    pub(crate) fn draw_scenery(&self, panel: &mut Panel) {
        self.spread.draw_walls(panel);
        self.marks.iter().for_each(|mark| panel.shape(&self.spread.shape(&mark.shape), mark.color));
    }

    /// The same with no region filled, to hide nothing under it.
    pub(super) fn draw_outlines(&self, panel: &mut Panel) {
        self.spread.draw_walls(panel);
        self.marks.iter().for_each(|it| panel.outline(&self.spread.shape(&it.shape), it.color));
    }

    pub(super) fn draw_legend(&self, panel: &mut Panel) {
        let named = self.groups.iter().enumerate().filter(|_| self.groups.len() > 1);
        named.take(8).for_each(|(group, name)| panel.label(name, Color::of_class(group)));
        self.draw_legend_of_scenery(panel);
    }

    pub(super) fn draw_legend_of_scenery(&self, panel: &mut Panel) {
        self.kinds().into_iter().for_each(|(kind, color)| panel.label(kind, color));
    }

    /// What the colours on the floor mean.
    fn kinds(&self) -> Vec<(&'static str, Color)> {
        let has_stairs = self.space.domain().is_some_and(|domain| !domain.stairs().is_empty());
        let mut kinds = Vec::from_iter(has_stairs.then_some(("stair", Color::STAIR)));
        for mark in &self.marks {
            kinds.extend(
                (!kinds.contains(&(mark.kind, mark.color))).then_some((mark.kind, mark.color)),
            );
        }
        kinds
    }
}
