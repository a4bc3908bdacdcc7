//! One population: where it starts, enters and leaves, and how it is pushed forward.

use super::Senses;
use super::stencil::Stencil;
use crate::domain::{Domain, Random};
use crate::geometry::{Point, Shape};
use crate::routing::grid::{Grid, Side};
use crate::routing::{Potential, Target};

/// A population as a scenario describes it.
pub(crate) struct Population {
    pub(crate) name: String,
    pub(crate) start: Option<Shape>,
    pub(crate) density: f64,
    /// The start and the inflow vary from cell to cell by up to this share.
    pub(crate) unevenness: f64,
    pub(crate) speed: f64,
    /// None means up the potential of the exit.
    pub(crate) direction: Option<Point>,
    pub(crate) exit: Option<Shape>,
    pub(crate) inflow: Option<Inflow>,
    pub(crate) repellers: Repellers,
    pub(crate) senses: Senses,
}

pub(crate) struct Inflow {
    pub(crate) source: Shape,
    /// Mass a unit of time.
    pub(crate) rate: f64,
    /// It is on for the first half of each period.
    pub(crate) period: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Repellers {
    All,
    Others,
}

/// A population on its grid.
#[derive(Clone, Debug)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) grid: Grid,
    pub(super) density: Vec<f64>,
    pub(super) repellers: Repellers,
    speed: f64,
    /// Unit vectors along the external velocity.
    facing: Vec<Point>,
    senses: Senses,
    repulsion: Stencil,
    cohesion: Stencil,
    /// Cells, and how fast the inflow raises their density.
    inlets: Vec<(usize, f64)>,
    period: f64,
}

impl Field {
    /// An error names the key that meets no cell.
    pub(super) fn new(
        population: &Population,
        domain: &Domain,
        cell: f64,
        random: &mut Random,
    ) -> Result<Self, &'static str> {
        let target =
            population.exit.as_ref().map(|exit| Target::among_walls(exit, domain, 0.01 * cell));
        let (grid, facing) = match (population.direction, &target) {
            (None, Some(target)) => {
                let potential = Potential::new(domain, target, cell);
                let facing =
                    (0..potential.values.len()).map(|index| potential.direction(index)).collect();
                (potential.grid, facing)
            }
            (direction, _) => {
                let grid = Grid::new(domain, cell, target.as_ref());
                let facing = vec![
                    direction.unwrap_or(Point::new(1.0, 0.0)).unit_or_zero();
                    grid.sides.len()
                ];
                (grid, facing)
            }
        };
        let mut weigh = |is_chosen: &dyn Fn(Point) -> bool| -> Vec<(usize, f64)> {
            let cells = (0..grid.sides.len())
                .filter(|&index| grid.sides[index].is_some() && is_chosen(grid.center(index)));
            cells
                .map(|index| (index, 1.0 + population.unevenness * (2.0 * random.fraction() - 1.0)))
                .collect()
        };
        let is_within = |at| {
            population
                .start
                .as_ref()
                .is_none_or(|start| start.polygons().iter().any(|polygon| polygon.contains(at)))
        };
        let starts = weigh(&|at| population.density > 0.0 && is_within(at));
        let source = population.inflow.as_ref().map(|inflow| Target::in_open_space(&inflow.source));
        let mut inlets = weigh(&|at| {
            source.as_ref().is_some_and(|source| source.offset_from(at).length() < 0.75 * cell)
        });
        let has_outlet =
            grid.sides.iter().flatten().flatten().any(|side| matches!(side, Side::Target(_)));
        let is_cut_off =
            starts.iter().chain(&inlets).filter(|(index, _)| facing[*index] == Point::ZERO).count()
                * 2
                > starts.len() + inlets.len();
        for (is_faulty, key) in [
            (population.density > 0.0 && starts.is_empty(), "start"),
            (source.is_some() && inlets.is_empty(), "source"),
            (target.is_some() && (!has_outlet || is_cut_off), "exit"),
        ] {
            (!is_faulty).then_some(()).ok_or(key)?;
        }
        let (rate, period) = population
            .inflow
            .as_ref()
            .map_or((0.0, f64::INFINITY), |inflow| (inflow.rate, inflow.period));
        let total: f64 = inlets.iter().map(|(_, weight)| weight * cell * cell).sum();
        inlets.iter_mut().for_each(|(_, weight)| *weight *= rate / total);
        let mut density = vec![0.0; grid.sides.len()];
        starts.into_iter().for_each(|(index, weight)| density[index] = population.density * weight);
        let Population { senses, repellers, speed, .. } = *population;
        let [repulsion, cohesion] =
            [senses.repulsion, senses.cohesion].map(|zone| Stencil::new(zone, &grid));
        Ok(Self {
            name: population.name.clone(),
            grid,
            density,
            repellers,
            speed,
            facing,
            senses,
            repulsion,
            cohesion,
            inlets,
            period,
        })
    }

    /// The velocity at a cell, less what points into a wall.
    pub(super) fn velocity(&self, index: usize, repelling: &[f64]) -> Point {
        let Some(sides) = self.grid.sides[index].filter(|_| self.density[index] > 0.0) else {
            return Point::ZERO;
        };
        let (cell, facing) = (self.grid.cell, self.facing[index]);
        let from_own_cell =
            self.senses.repulsion.strength * cell * repelling[index] * self.repulsion.own_cell();
        let mut velocity = facing * (self.speed - from_own_cell);
        for (distance, _, moment) in
            self.repulsion.sums(&self.grid, repelling, index, facing).skip(1)
        {
            velocity += moment * (-self.senses.repulsion.strength * cell / (distance * distance));
        }
        let mut room = self.senses.company / (cell * cell);
        for (_, mass, moment) in self.cohesion.sums(&self.grid, &self.density, index, facing) {
            velocity +=
                moment * (self.senses.cohesion.strength * cell.powi(3) * (room / mass).min(1.0));
            room -= mass;
            if room <= 0.0 {
                break;
            }
        }
        let free = |along: f64, axis: usize| {
            if matches!(sides[side_of(along, axis)], Side::Open | Side::Target(_)) {
                along
            } else {
                0.0
            }
        };
        Point::new(free(velocity.x, 0), free(velocity.y, 1))
    }

    /// Scheme 7: each cell's mass goes to the cells that its translate overlaps. Returns the mass
    /// that left.
    pub(super) fn push_forward(&mut self, velocities: &[Point], dt: f64) -> f64 {
        let (grid, mut left) = (&self.grid, 0.0);
        let mut next = vec![0.0; self.density.len()];
        for (index, (&amount, velocity)) in self
            .density
            .iter()
            .zip(velocities)
            .enumerate()
            .filter(|(_, (amount, _))| **amount > 0.0)
        {
            let [across, up] =
                [velocity.x, velocity.y].map(|along| (along.abs() * dt / grid.cell).min(1.0));
            let (sideways, upwards) = (side_of(velocity.x, 0), side_of(velocity.y, 1));
            // None is beyond the exit. What would go through a wall stays.
            let beyond = |from: usize, side: usize| match grid.sides[from].map(|sides| sides[side])
            {
                Some(Side::Target(_)) => None,
                _ => grid.neighbor(from, side).or(Some(from)),
            };
            // Half goes round each way, so that neither axis is preferred at a corner.
            let corner = |first, second| {
                (beyond(index, first).and_then(|via| beyond(via, second)), across * up / 2.0)
            };
            for (to, share) in [
                (Some(index), (1.0 - across) * (1.0 - up)),
                (beyond(index, sideways), across * (1.0 - up)),
                (beyond(index, upwards), (1.0 - across) * up),
                corner(sideways, upwards),
                corner(upwards, sideways),
            ] {
                *to.map_or(&mut left, |to| &mut next[to]) += amount * share;
            }
        }
        // Subnormal numbers would slow every later step.
        next.iter_mut().filter(|amount| **amount < 1e-200).for_each(|amount| *amount = 0.0);
        self.density = next;
        left * grid.cell * grid.cell
    }

    /// Returns the mass that came in.
    pub(super) fn let_in(&mut self, time: f64, dt: f64) -> f64 {
        let inlets = self.inlets.iter().filter(|_| (time / self.period).fract() < 0.5);
        let amounts = inlets.map(|&(index, rise)| {
            self.density[index] += rise * dt;
            rise * dt
        });
        amounts.sum::<f64>() * self.grid.cell * self.grid.cell
    }
}

/// The side of a cell that a velocity points through along an axis.
fn side_of(along: f64, axis: usize) -> usize {
    axis + 2 * usize::from(along < 0.0)
}
