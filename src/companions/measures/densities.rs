//! The macroscopic model.

use rayon::prelude::*;

use super::population::Field;
use super::{Population, Repellers};
use crate::companions::{Dynamics, named};
use crate::domain::{Domain, Random};
use crate::geometry::Point;

/// A step is cut into no more parts than this. Faster cells then move one cell a part.
const MOST_PARTS: f64 = 1000.0;

#[derive(Clone, Debug)]
pub(crate) struct Densities {
    pub(crate) domain: Domain,
    pub(crate) cell: f64,
    fields: Vec<Field>,
    entered: f64,
    exited: f64,
}

impl Densities {
    /// There must be a population. An error has the index of one, and its key that meets no cell.
    pub(crate) fn new(
        domain: Domain,
        cell: f64,
        populations: &[Population],
        seed: u64,
    ) -> Result<Self, (usize, &'static str)> {
        let fields = populations.iter().enumerate().map(|(index, population)| {
            Field::new(population, &domain, cell, &mut Random::new(seed, index as u64))
                .map_err(|key| (index, key))
        });
        let fields = fields.collect::<Result<_, _>>()?;
        let densities = Self { domain, cell, fields, entered: 0.0, exited: 0.0 };
        Ok(Self { entered: densities.mass(), ..densities })
    }

    fn mass(&self) -> f64 {
        self.fields.iter().map(|field| field.density.iter().sum::<f64>()).sum::<f64>()
            * self.cell
            * self.cell
    }

    /// By population and cell.
    fn velocities(&self) -> Vec<Vec<Point>> {
        let each = self.fields.iter().enumerate().map(|(own, field)| {
            let repels = |other: usize| other != own || field.repellers == Repellers::All;
            let mut repelling = vec![0.0; field.density.len()];
            for (_, other) in self.fields.iter().enumerate().filter(|(other, _)| repels(*other)) {
                repelling.iter_mut().zip(&other.density).for_each(|(sum, density)| *sum += density);
            }
            let cells = (0..repelling.len()).into_par_iter().with_min_len(256);
            cells.map(|index| field.velocity(index, &repelling)).collect()
        });
        each.collect()
    }
}

impl Dynamics for Densities {
    /// In as many parts as keep to the CFL condition: no cell moves further than its side.
    fn step(&mut self, number: u64, dt: f64) {
        let mut left = dt;
        while left > 0.0 {
            let velocities = self.velocities();
            let fastest =
                velocities.iter().flatten().map(|velocity| velocity.length()).fold(0.0, f64::max);
            let parts =
                (left * fastest / self.cell - 1e-9).min(MOST_PARTS * left / dt).ceil().max(1.0);
            let (time, part) = ((number + 1) as f64 * dt - left, left / parts);
            for (field, velocities) in self.fields.iter_mut().zip(&velocities) {
                self.exited += field.push_forward(velocities, part);
                self.entered += field.let_in(time, part);
            }
            left -= part;
        }
    }

    fn observables(&self) -> Vec<(String, f64)> {
        let (mut speeds, mut moment, mut peak) = (0.0, Point::ZERO, 0.0_f64);
        for (field, velocities) in self.fields.iter().zip(self.velocities()) {
            for (index, (&density, velocity)) in field.density.iter().zip(velocities).enumerate() {
                speeds += density * velocity.length();
                moment += field.grid.center(index) * density;
                peak = peak.max(density);
            }
        }
        let total = self.mass() / (self.cell * self.cell);
        named([
            ("mass", self.mass()),
            ("entered", self.entered),
            ("exited", self.exited),
            ("mean_speed", speeds / total),
            ("peak_density", peak),
            ("center_x", moment.x / total),
            ("center_y", moment.y / total),
        ])
    }

    fn table(&self) -> (Vec<String>, Vec<Vec<f64>>) {
        let names = self
            .fields
            .iter()
            .flat_map(|field| ["density", "speed"].map(|what| format!("{what}_{}", field.name)));
        let (grid, velocities) = (&self.fields[0].grid, self.velocities());
        let rows =
            (0..grid.sides.len()).filter(|&index| grid.sides[index].is_some()).map(|index| {
                let values = self.fields.iter().zip(&velocities).flat_map(|(field, velocities)| {
                    [field.density[index], velocities[index].length()]
                });
                <[f64; 2]>::from(grid.center(index)).into_iter().chain(values).collect()
            });
        (["x", "y"].map(str::to_owned).into_iter().chain(names).collect(), rows.collect())
    }

    fn state(&mut self) -> Vec<&mut f64> {
        let densities = self.fields.iter_mut().flat_map(|field| &mut field.density);
        [&mut self.entered, &mut self.exited].into_iter().chain(densities).collect()
    }
}
