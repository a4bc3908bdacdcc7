//! A crowd on a map of its space.

use super::map::dot_radius;
use super::{Color, Panel, Stage};
use crate::crowd::{Agent, Simulation};
use crate::geometry::Point;
use crate::observe::Observables;

impl Panel {
    /// The agents, their exits and targets, and `paths`, each with its group and as it is on the map. The sphere is drawn
    /// by longitude and latitude.
    pub fn crowd(title: &str, simulation: &Simulation, paths: &[(usize, Vec<Point>)]) -> Self {
        let (stage, agents) = (Stage::of(simulation.scenario()), simulation.agents());
        let positions = agents.iter().map(Agent::position);
        let bounds = stage.view(positions.chain(paths.iter().flat_map(|(_, path)| path).copied()));
        let (mut panel, has_seams) = (stage.ground(title, bounds), stage.has_seams());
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
        stage.draw_scenery(&mut panel);
        let radius = dot_radius(agents.len()).min(3.0);
        for agent in agents.iter().step_by(agents.len().div_ceil(200_000).max(1)) {
            let (position, color) = (stage.spread.at(agent.spot()), Color::of_class(agent.group()));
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
        stage.draw_legend(&mut panel);
        panel
    }

    /// The agents, joined by the lanes of the present `frame`. A link over a seam or from one level
    /// to another is left out.
    pub fn lanes(title: &str, simulation: &Simulation, frame: &Observables) -> Self {
        let (mut panel, stage) =
            (Self::crowd(title, simulation, &[]), Stage::of(simulation.scenario()));
        let longest = if stage.has_seams() { panel.extent().size().y / 2.0 } else { f64::INFINITY };
        for link in frame.lane_links.iter().take(200_000) {
            let [first, second] = link.map(|index| &simulation.agents()[index]);
            let [from, to] = [first, second].map(|agent| stage.spread.at(agent.spot()));
            if first.level() == second.level() && from.distance(to) < longest {
                panel.line([from, to], Color::of_class(first.group()), 1.5);
            }
        }
        panel
    }
}
