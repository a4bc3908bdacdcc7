//! Farkas and Wang, "Spatial flocking: control by speed, distance, noise and delay". The mass and
//! the constant of repulsion are 1, as there.

mod cells;
mod pairs;

use super::{Dynamics, named};
use crate::domain::{Random, scramble};
use crate::geometry::direction_at;
use cells::Cells;

pub use pairs::Pairs;
pub type Vector = nalgebra_sparse::na::Vector3<f64>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    pub(crate) side: f64,
    pub(crate) cutoff: f64,
    pub(crate) speed: f64,
    /// τ.
    pub(crate) relaxation: f64,
    /// ξ: a step changes each velocity by ξ √dt, in a random direction.
    pub(crate) noise: f64,
    /// In steps.
    pub(crate) delay: usize,
    pub(crate) seed: u64,
}

#[derive(Clone, Debug)]
pub(crate) struct Flock {
    pub(crate) parameters: Parameters,
    pub(crate) positions: Vec<Vector>,
    pub(crate) velocities: Vec<Vector>,
    pairs: Pairs,
    /// A ring of the forces at the start and the middle of the last steps.
    history: Vec<Vec<Vector>>,
}

fn any_direction(random: &mut Random) -> Vector {
    let (height, around) =
        (2.0 * random.fraction() - 1.0, direction_at(std::f64::consts::TAU * random.fraction()));
    let flat = around * (1.0 - height * height).sqrt();
    Vector::new(flat.x, flat.y, height)
}

/// The first term of equation 1.
#[inline]
fn drive(velocity: Vector, speed: f64, relaxation: f64) -> Vector {
    let actual = velocity.norm();
    if actual > 0.0 { velocity * ((speed - actual) / (actual * relaxation)) } else { velocity }
}

impl Flock {
    pub(crate) fn new(parameters: Parameters, count: usize, is_ordered: bool) -> Self {
        let Parameters { side, cutoff, speed, delay, seed, .. } = parameters;
        let (pairs, mut random) = (Pairs::new(side, cutoff), Random::new(seed, 0));
        // Spheres of this diameter fill a ninth of the cube, so there is always room.
        let spacing = 0.6 * side / libm::cbrt(count as f64);
        let (mut cells, mut positions) = (Cells::new(side, spacing, count), Vec::new());
        while positions.len() < count {
            let at = Vector::from_fn(|_, _| side * random.fraction());
            if cells
                .near(at)
                .all(|other| pairs.offset(at, positions[other as usize]).norm() >= spacing)
            {
                cells.add(at, positions.len() as u32);
                positions.push(at);
            }
        }
        // Neighbours in space are then near in memory, until the flock has mixed.
        positions
            .sort_by_key(|at: &Vector| [at.x, at.y, at.z].map(|along| (along / cutoff) as i64));
        let common = any_direction(&mut random);
        let velocities = (0..count)
            .map(|_| speed * if is_ordered { common } else { any_direction(&mut random) });
        let mut flock = Self {
            parameters,
            positions,
            velocities: velocities.collect(),
            pairs,
            history: Vec::new(),
        };
        let first = forces(&mut flock.pairs, &parameters, &flock.positions, &flock.velocities);
        flock.history = vec![first; 2 * delay];
        flock
    }
}

fn forces(
    pairs: &mut Pairs,
    parameters: &Parameters,
    positions: &[Vector],
    velocities: &[Vector],
) -> Vec<Vector> {
    let mut forces: Vec<Vector> = velocities
        .iter()
        .map(|&velocity| drive(velocity, parameters.speed, parameters.relaxation))
        .collect();
    pairs.add_forces(positions, &mut forces);
    forces
}

impl Dynamics for Flock {
    /// The midpoint method.
    fn step(&mut self, number: u64, dt: f64) {
        let Self { parameters, positions, velocities, pairs, history } = self;
        let mut delayed = |stage: u64, positions: &[Vector], velocities: &[Vector]| {
            let now = forces(pairs, parameters, positions, velocities);
            let slot = (2 * number + stage).checked_rem(history.len() as u64);
            match slot {
                Some(slot) => std::mem::replace(&mut history[slot as usize], now),
                None => now,
            }
        };
        let (mut random, kick) =
            (Random::new(scramble(parameters.seed), number), parameters.noise * dt.sqrt());
        let kicks: Vec<Vector> = positions
            .iter()
            .map(|_| if kick > 0.0 { kick * any_direction(&mut random) } else { Vector::zeros() })
            .collect();
        let side = parameters.side;
        let wrapped = |at: Vector| {
            at.map(
                |along| if (0.0..side).contains(&along) { along } else { along.rem_euclid(side) },
            )
        };
        let early = delayed(0, positions, velocities);
        let halfway = (0..positions.len()).map(|index| {
            (
                wrapped(positions[index] + velocities[index] * (dt / 2.0)),
                velocities[index] + (early[index] * dt + kicks[index]) / 2.0,
            )
        });
        let (middle_positions, middle_velocities): (Vec<_>, Vec<_>) = halfway.unzip();
        for (index, force) in
            delayed(1, &middle_positions, &middle_velocities).into_iter().enumerate()
        {
            positions[index] = wrapped(positions[index] + middle_velocities[index] * dt);
            velocities[index] += force * dt + kicks[index];
        }
    }

    fn observables(&self) -> Vec<(String, f64)> {
        let count = self.velocities.len() as f64;
        named([
            (
                "efficiency",
                self.velocities.iter().sum::<Vector>().norm() / (count * self.parameters.speed),
            ),
            ("mean_speed", self.velocities.iter().map(Vector::norm).sum::<f64>() / count),
        ])
    }

    fn table(&self) -> (Vec<String>, Vec<Vec<f64>>) {
        let agents = self.positions.iter().zip(&self.velocities).enumerate();
        let rows = agents.map(|(id, (at, velocity))| {
            [id as f64].iter().chain(at).chain(velocity).copied().collect()
        });
        (["id", "x", "y", "z", "vx", "vy", "vz"].map(str::to_owned).into(), rows.collect())
    }

    fn state(&mut self) -> Vec<&mut f64> {
        let vectors = self
            .positions
            .iter_mut()
            .chain(&mut self.velocities)
            .chain(self.history.iter_mut().flatten());
        vectors.flat_map(|vector| vector.iter_mut()).collect()
    }
}

/// 1 − ⟨E⁴⟩ / 3⟨E²⟩²: 2/3 when all values are alike, and lower when they have two modes.
pub fn binder_cumulant(efficiencies: &[f64]) -> f64 {
    let moment = |power| {
        efficiencies.iter().map(|value| value.powi(power)).sum::<f64>() / efficiencies.len() as f64
    };
    1.0 - moment(4) / (3.0 * moment(2).powi(2))
}

/// How much the total momentum of two mirror images grows as they pass each other. They start 1000
/// apart at speed 1, at an angle in radians, in planes `distance` apart. None if that is not from
/// 0 to 1000, or the angle not from 0 to π.
pub fn encounter(distance: f64, angle: f64) -> Option<f64> {
    ((0.0..=1000.0).contains(&distance) && (0.0..=std::f64::consts::PI).contains(&angle))
        .then_some(())?;
    // They go along x, on average. The other agent is at (x, −y, −z), so x itself plays no part.
    let course = direction_at(angle / 2.0);
    let (mut at, mut velocity) =
        (Vector::new(0.0, 500.0, distance / 2.0), Vector::new(course.x, -course.y, 0.0));
    let force = |at: Vector, velocity| drive(velocity, 1.0, 1.0) + at / (4.0 * at.norm().powi(3));
    while at.y.abs() < 550.0 && at.z < 1e5 {
        let dt = (0.002 * at.norm()).min(0.2);
        let across = |velocity: Vector| Vector::new(0.0, velocity.y, velocity.z);
        let middle = velocity + force(at, velocity) * (dt / 2.0);
        (at, velocity) = (
            at + across(middle) * dt,
            velocity + force(at + across(velocity) * (dt / 2.0), middle) * dt,
        );
    }
    Some(2.0 * (velocity.x.abs() - course.x))
}
