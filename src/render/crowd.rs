//! A crowd on a map of its space.

use super::map::dot_radius;
use super::{Color, Panel};
use crate::geometry::{Bounds, Point};
use crate::vtp::{Agent, Scenario, Simulation, Space};

impl Panel {
    /// The agents, their exits and targets, and `paths`, each with its group. The sphere is drawn
    /// by longitude and latitude.
    pub fn crowd(title: &str, simulation: &Simulation, paths: &[(usize, Vec<Point>)]) -> Self {
        let (scenario, agents) = (simulation.scenario(), simulation.agents());
        let positions = agents.iter().map(Agent::position);
        let bounds =
            view_of(scenario, positions.chain(paths.iter().flat_map(|(_, path)| path).copied()));
        let mut panel = scenario
            .space
            .domain()
            .map_or_else(|| Self::map(title, bounds), |domain| Self::floor(title, domain));
        let has_seams = matches!(scenario.space, Space::Torus(_) | Space::Sphere(_));
        if has_seams {
            panel.line(bounds.corners().into_iter().chain([bounds.min()]), Color::MUTED, 1.0);
        }
        let opacity = (6.0 / (paths.len() as f64).sqrt()).clamp(0.3, 0.9);
        for (group, path) in paths {
            for piece in path.chunk_by(|a, b| !has_seams || a.distance(*b) < bounds.size().y / 2.0)
            {
                panel.line(
                    piece.iter().copied(),
                    Color::of_class(*group).faded(opacity),
                    if paths.len() < 100 { 1.0 } else { 0.5 },
                );
            }
        }
        panel.scenery(scenario);
        let radius = dot_radius(agents.len()).min(3.0);
        for agent in agents.iter().step_by(agents.len().div_ceil(200_000).max(1)) {
            let (position, color) = (agent.position(), Color::of_class(agent.group()));
            if agents.len() <= 2000 {
                panel.arrow_head(
                    position,
                    position + agent.heading() * (1e-4 * bounds.longer_side()),
                    0.0,
                    color,
                    3.0 * radius,
                );
            } else {
                panel.dot(position, color, radius);
            }
        }
        for group in (0..scenario.groups.len()).filter(|_| scenario.groups.len() > 1).take(8) {
            panel.label(&scenario.group_name(group), Color::of_class(group));
        }
        panel
    }

    /// Walls, exits and targets.
    pub(crate) fn scenery(&mut self, scenario: &Scenario) {
        scenario.space.domain().into_iter().for_each(|domain| self.walls(domain));
        for group in &scenario.groups {
            group.source.iter().for_each(|source| self.shape(&source.shape, Color::ORANGE));
            group.exits.iter().for_each(|exit| self.shape(&exit.shape, Color::GREEN));
            group.target.iter().for_each(|target| self.shape(target, Color::INK));
        }
    }
}

/// The part of a space to show. In the plane it holds `points`, the exits and the targets.
pub(crate) fn view_of(scenario: &Scenario, points: impl Iterator<Item = Point>) -> Bounds {
    match scenario.space {
        Space::Walled(ref domain) => domain.bounds(),
        Space::Torus(side) => Bounds::new(Point::ZERO, [side, side]),
        Space::Sphere(_) => Bounds::new([-180.0, -90.0], [180.0, 90.0]),
        Space::Plane => {
            let shapes = scenario
                .groups
                .iter()
                .flat_map(|group| group.exits.iter().map(|exit| &exit.shape).chain(&group.target));
            let bounds = Bounds::around(points.chain(shapes.flat_map(|shape| shape.vertices())));
            let bounds = bounds.unwrap_or(Bounds::new(Point::ZERO, Point::ZERO));
            bounds.padded(0.05 * bounds.longer_side().max(scenario.model.falloff))
        }
    }
}
