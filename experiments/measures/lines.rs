//! When a swarm becomes a line: section 5.2.2.

use std::f64::consts::PI;

use ddn::Point;
use ddn::cli::experiment::Folder;
use ddn::companions::Companion;
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};
use ddn::sweep::side_by_side;

use crate::slant::slant;
use crate::{LINE, at_end};

pub const AS_EQUATION_9: &str = "model.sideways_repulsion=1";
/// For each pair of angles.
const SEEDS: u32 = 3;

/// Length over width.
fn elongation(swarm: &Companion) -> f64 {
    swarm.observable("length") / swarm.observable("width")
}

/// With and without the repulsion across the line.
pub fn straightness(
    zigzags: &[Companion],
    straight: &[Companion],
    folder: &Folder,
) -> Result<(), Error> {
    let mut table = String::from("sideways_repulsion,seed,elongation,slant_degrees,mean_speed\n");
    let mut pictures = Vec::new();
    for (sideways, swarms) in [(1, zigzags), (0, straight)] {
        for (seed, swarm) in (1..).zip(swarms) {
            let (elongation, slant, speed) =
                (elongation(swarm), slant(swarm), swarm.observable("mean_speed"));
            table += &format!("{sideways},{seed},{elongation:.1},{slant:.2},{speed:.4}\n");
        }
        pictures.push(Panel::companion(&format!("sideways_repulsion = {sideways}"), &swarms[0]));
    }
    folder.write("lines.csv", &table)?;
    folder.save("lines.png", &Figure::grid(pictures, 1, (1200, 260)))
}

/// The shape that equation 9 gives, from sectors that are whole discs to those that make the line.
pub fn by_angles(folder: &Folder) -> Result<(), Error> {
    let in_pi = |quarters: u32| f64::from(quarters) / 4.0;
    let pairs = (1..=8).flat_map(|repulsion| (4..=8).map(move |cohesion| [repulsion, cohesion]));
    let pairs = Vec::from_iter(pairs.map(|quarters| quarters.map(in_pi)));
    let outcomes = side_by_side(&pairs, |&[repulsion, cohesion]| {
        let repulsion = format!("model.repulsion_angle={}", PI * repulsion);
        let cohesion = format!("model.cohesion_angle={}", PI * cohesion);
        let run =
            |seed| at_end(LINE, &[AS_EQUATION_9, &repulsion, &cohesion, &format!("seed={seed}")]);
        (1..=SEEDS).map(run).collect::<Result<Vec<_>, _>>()
    })?;
    let mut table =
        String::from("repulsion_angle_in_pi,cohesion_angle_in_pi,elongation,mean_speed\n");
    let mut map = Panel::chart(
        "Length over width, as a power of ten",
        "repulsion angle / π",
        "cohesion angle / π",
    );
    let (color, mut pictures) = (map.color_scale("", -1.0, 2.0), Vec::new());
    for (&[repulsion, cohesion], swarms) in pairs.iter().zip(&outcomes) {
        let mean =
            |of: fn(&Companion) -> f64| swarms.iter().map(of).sum::<f64>() / f64::from(SEEDS);
        let (power, speed) =
            (mean(|it| elongation(it).log10()), mean(|it| it.observable("mean_speed")));
        table += &format!("{repulsion},{cohesion},{:.2},{speed:.3}\n", 10_f64.powf(power));
        let (middle, half) = (Point::new(repulsion, cohesion), Point::new(0.125, 0.125));
        map.rectangle(middle - half, middle + half, color(power));
        if [[2.0, 2.0], [1.5, 1.75], [1.0, 1.5], [0.5, 1.25], [0.25, 1.0]]
            .contains(&[repulsion, cohesion])
        {
            map.dot(middle, Color::WHITE, 3.0);
            pictures.push(Panel::companion(&format!("{repulsion} π, {cohesion} π"), &swarms[0]));
        }
    }
    pictures.push(map);
    pictures.reverse();
    folder.write("angles.csv", &table)?;
    folder.save("angles.png", &Figure::grid(pictures, 3, (460, 330)))
}
