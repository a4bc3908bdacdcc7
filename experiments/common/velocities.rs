//! All velocities of one moment in one plot, as in figures 4 and 5 of the thesis.

use std::f64::consts::TAU;

use ddn::cli::experiment::Folder;
use ddn::companions::flocking::Vector;
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};
use ddn::sweep::side_by_side;
use ddn::vtp::{Agent, Simulation, Space};
use ddn::{Bounds, Point};

use crate::regimes::start;

/// Also tells how far the slower and the faster half of the agents are from the common direction.
pub fn scatter(regimes: &[(&str, &str)], step: u64, folder: &Folder) -> Result<(), Error> {
    let outcomes = side_by_side(regimes, |&(name, text)| {
        let mut simulation = start(text, 1, &[])?;
        (0..step).for_each(|_| simulation.step());
        let mut motions = motions_of(&simulation);
        motions.sort_by(|a, b| a.speed.total_cmp(&b.speed));
        let (slower, faster) = motions.split_at(motions.len() / 2);
        let [slower, faster] = [slower, faster].map(|half| {
            half.iter().map(|it| it.deviation.to_degrees()).sum::<f64>() / half.len() as f64
        });
        Ok((format!("{name},{slower:.1},{faster:.1}\n"), plot(name, &motions)))
    })?;
    let (rows, panels): (String, Vec<Panel>) = outcomes.into_iter().unzip();
    let header = "regime,degrees_off_of_slower_half,degrees_off_of_faster_half";
    folder.report("velocities.csv", &format!("{header}\n{rows}"))?;
    folder.save("velocities.png", &Figure::grid(panels, 3, (380, 370)))
}

struct Motion {
    speed: f64,
    /// The angle to the mean of all.
    deviation: f64,
    /// Where it is drawn.
    mark: Point,
}

/// The sphere's velocities lie in no one plane. There each is taken as a rotation, and drawn by its
/// speed and its deviation.
fn motions_of(simulation: &Simulation) -> Vec<Motion> {
    let is_sphere = matches!(simulation.scenario().space, Space::Sphere(_));
    let flat = |agent: &Agent| Vector::new(agent.velocity().x, agent.velocity().y, 0.0);
    let vectors =
        Vec::from_iter(simulation.agents().iter().map(if is_sphere { rotation } else { flat }));
    let sum: Vector = vectors.iter().sum();
    let motion = |vector: &Vector| {
        let speed = vector.norm();
        let deviation = libm::atan2(vector.cross(&sum).norm(), vector.dot(&sum));
        let mark = if is_sphere { polar(speed, deviation) } else { Point::new(vector.x, vector.y) };
        Motion { speed, deviation, mark }
    };
    vectors.iter().map(motion).collect()
}

/// The axis about which an agent goes round the sphere, times its speed.
fn rotation(agent: &Agent) -> Vector {
    let Point { x: longitude, y: latitude } = agent.position();
    let [along, up] = [longitude, latitude].map(|degrees| polar(1.0, degrees.to_radians()));
    let east = Vector::new(-along.y, along.x, 0.0);
    let north = Vector::new(-up.y * along.x, -up.y * along.y, up.x);
    north * agent.velocity().x - east * agent.velocity().y
}

fn polar(radius: f64, angle: f64) -> Point {
    Point::new(libm::cos(angle), libm::sin(angle)) * radius
}

fn plot(name: &str, motions: &[Motion]) -> Panel {
    let reach = motions.iter().map(|motion| motion.speed).fold(1.0, f64::max) * 1.05;
    let mut panel = Panel::map(name, Bounds::new([-reach, -reach], [reach, reach]));
    for radius in [0.5, 1.0] {
        let circle = (0..=90).map(|part| polar(radius, TAU * f64::from(part) / 90.0));
        panel.line(circle, Color::MUTED, 1.0);
    }
    motions.iter().for_each(|motion| panel.dot(motion.mark, Color::BLUE.faded(0.6), 2.0));
    panel
}
