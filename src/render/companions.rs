//! The companion systems as they stand.

use super::map::dot_radius;
use super::{Color, Panel};
use crate::companions::measures::Densities;
use crate::companions::voronoi::Diagram;
use crate::companions::{Companion, Dynamics, System};
use crate::domain::Domain;
use crate::geometry::{Bounds, Point};

impl Panel {
    /// A flock is seen from above.
    pub fn companion(title: &str, companion: &Companion) -> Self {
        match &companion.system {
            System::Measures(densities) => Self::densities(title, densities),
            System::Swarm(swarm) => {
                let bounds = Bounds::around(swarm.positions.iter().copied())
                    .unwrap_or(Bounds::new(Point::ZERO, Point::ZERO));
                let mut panel = Self::map(title, bounds.padded(0.08 * bounds.longer_side()));
                swarm.positions.iter().for_each(|&at| {
                    panel.dot(at, Color::BLUE, 0.7 * dot_radius(swarm.positions.len()))
                });
                panel
            }
            System::Flocking(flock) => {
                let side = flock.parameters.side;
                let mut panel = Self::map(title, Bounds::new(Point::ZERO, [side, side]));
                let color = panel.color_scale("z", 0.0, side);
                for (at, velocity) in flock.positions.iter().zip(&flock.velocities).take(20_000) {
                    let (here, course) =
                        (Point::new(at.x, at.y), Point::new(velocity.x, velocity.y).unit_or_zero());
                    panel.arrow_head(
                        here,
                        here + course * (1e-4 * side),
                        0.0,
                        color(at.z),
                        3.0 * dot_radius(flock.positions.len()),
                    );
                }
                panel
            }
        }
    }

    /// Each population in its colour, the darker the denser.
    fn densities(title: &str, densities: &Densities) -> Self {
        let ((names, rows), half) =
            (densities.table(), Point::new(densities.cell, densities.cell) / 2.0);
        let populations = || (2..names.len()).step_by(2).enumerate();
        let peak = rows
            .iter()
            .flat_map(|row| populations().map(|(_, column)| row[column]))
            .fold(f64::MIN_POSITIVE, f64::max);
        let mut panel = Self::floor(&format!("{title}, peak density {peak:.1}"), &densities.domain);
        for row in &rows {
            let tints = populations()
                .map(|(population, column)| (Color::of_class(population), row[column] / peak));
            let color = tints.fold(Color::WHITE, |color, (tint, share)| color.mixed(tint, share));
            panel.rectangle(
                Point::new(row[0], row[1]) - half,
                Point::new(row[0], row[1]) + half,
                color,
            );
        }
        panel.walls(&densities.domain);
        for (population, column) in populations().filter(|_| names.len() > 4) {
            panel.label(names[column].trim_start_matches("density_"), Color::of_class(population));
        }
        panel
    }

    /// The speed of the first population, where it has more than a trace of mass. Empty for the
    /// systems of agents.
    pub fn speeds(title: &str, companion: &Companion) -> Self {
        let System::Measures(densities) = &companion.system else { return Self::default() };
        let (mut panel, half) = (
            Self::floor(title, &densities.domain),
            Point::new(densities.cell, densities.cell) / 2.0,
        );
        let (rows, least) = (companion.rows(), 0.01 * companion.observable("peak_density"));
        let occupied = || rows.iter().filter(|row| row[2] > least);
        let color =
            panel.color_scale("speed", 0.0, occupied().map(|row| row[3]).fold(0.0, f64::max));
        occupied().for_each(|row| {
            panel.rectangle(
                Point::new(row[0], row[1]) - half,
                Point::new(row[0], row[1]) + half,
                color(row[3]),
            )
        });
        panel.walls(&densities.domain);
        panel
    }

    pub(crate) fn voronoi(domain: &Domain, sites: &[Point], diagram: &Diagram) -> Self {
        let mut panel = Self::floor(&format!("Voronoi diagram of {} sites", sites.len()), domain);
        for (index, cell) in diagram.cells().enumerate() {
            panel.fill(
                cell.outline().iter().copied(),
                Color::of_class(index).mixed(Color::WHITE, 0.6),
            );
        }
        diagram.edge_points().for_each(|(at, _)| panel.dot(at, Color::INK, 0.5));
        panel.walls(domain);
        sites.iter().for_each(|&site| panel.dot(site, Color::INK, 0.7 * dot_radius(sites.len())));
        panel
    }
}
