//! The microscopic model of equation 9, in the frame that moves with the external velocity (1, 0).

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Senses, Zone};
use crate::companions::{Dynamics, named};
use crate::domain::Random;
use crate::geometry::{Bounds, Point, angle_of, direction_at};

type Tree = RTree<GeomWithData<[f64; 2], usize>>;

/// No step goes further than this many bodies, so that nobody jumps over another.
const LONGEST_STEP: f64 = 0.5;

#[derive(Clone, Debug)]
pub(crate) struct Swarm {
    pub(crate) positions: Vec<Point>,
    senses: Senses,
    /// ℓ: the least distance between two agents.
    body: f64,
    /// The share of the repulsion across the direction of motion that counts.
    sideways: f64,
}

impl Swarm {
    /// On a square lattice, each moved at random by `disorder` times as much as the bodies allow.
    pub(crate) fn new(
        count: usize,
        spacing: f64,
        disorder: f64,
        (senses, body, sideways): (Senses, f64, f64),
        seed: u64,
    ) -> Self {
        let (columns, mut random) = ((count as f64).sqrt().ceil() as usize, Random::new(seed, 0));
        let mut along = |step: usize| {
            step as f64 * spacing + disorder * (spacing - body) * (random.fraction() - 0.5)
        };
        let positions = (0..count)
            .map(|index| Point::new(along(index % columns), along(index / columns)))
            .collect();
        Self { positions, senses, body, sideways }
    }

    fn tree(&self) -> Tree {
        RTree::bulk_load(
            self.positions
                .iter()
                .enumerate()
                .map(|(index, &at)| GeomWithData::new(at.into(), index))
                .collect(),
        )
    }

    /// The vectors to the others, the nearest first.
    fn others(&self, tree: &Tree, index: usize) -> impl Iterator<Item = Point> {
        let here = self.positions[index];
        let nearest =
            tree.nearest_neighbor_iter(here.into()).filter(move |other| other.data != index);
        nearest.map(move |other| self.positions[other.data] - here)
    }

    fn velocity(&self, tree: &Tree, index: usize) -> Point {
        let Senses { repulsion, cohesion, company } = self.senses;
        let [repulsion_edge, cohesion_edge] =
            [repulsion, cohesion].map(|zone| direction_at(zone.angle / 2.0).x - 1e-9);
        let (mut velocity, mut room) =
            (Point::ZERO, if cohesion.strength > 0.0 { company - 1.0 } else { 0.0 });
        for offset in self.others(tree, index) {
            let distance = offset.length();
            let holds =
                |zone: Zone, edge: f64| distance <= zone.radius && offset.x >= edge * distance;
            // Those who touch repel from every side.
            let touches = distance <= 1.01 * self.body;
            if touches || holds(repulsion, repulsion_edge) {
                let sideways = if touches { 1.0 } else { self.sideways };
                let push = offset * (-repulsion.strength / (distance * distance));
                velocity += Point::new(push.x, push.y * sideways);
            } else if distance > repulsion.radius && (room < 1.0 || distance > cohesion.radius) {
                break;
            }
            if room >= 1.0 && holds(cohesion, cohesion_edge) {
                (velocity, room) = (velocity + offset * cohesion.strength, room - 1.0);
            }
        }
        velocity
    }

    /// The part of a move that keeps to the agent's side of each bisector, less half a body.
    fn allowed(&self, tree: &Tree, index: usize, wanted: Point) -> Point {
        let near: Vec<Point> = self
            .others(tree, index)
            .take_while(|offset| offset.length() < (1.0 + 2.0 * LONGEST_STEP) * self.body)
            .collect();
        let gap = |offset: Point| (offset.length() - self.body).max(0.0) / 2.0;
        let capped = wanted * (LONGEST_STEP * self.body / wanted.length()).min(1.0);
        let slid = near.iter().fold(capped, |step, &offset| {
            step + offset.unit_or_zero() * (gap(offset) - step.dot(offset.unit_or_zero())).min(0.0)
        });
        let excess = near
            .iter()
            .map(|&offset| (slid.dot(offset.unit_or_zero()) - 1e-15 * self.body) / gap(offset));
        slid / excess.fold(1.0, f64::max)
    }
}

impl Dynamics for Swarm {
    fn step(&mut self, _: u64, dt: f64) {
        let tree = self.tree();
        let moved = (0..self.positions.len()).into_par_iter().with_min_len(256);
        let moved = moved.map(|index| {
            self.positions[index] + self.allowed(&tree, index, self.velocity(&tree, index) * dt)
        });
        self.positions = moved.collect();
    }

    fn observables(&self) -> Vec<(String, f64)> {
        let (tree, count) = (self.tree(), self.positions.len() as f64);
        let (mut speeds, mut least, mut hexatic) = (0.0, f64::NAN, 0.0);
        for index in 0..self.positions.len() {
            let near: Vec<Point> = self.others(&tree, index).take(6).collect();
            let Some(nearest) = near.first() else { continue };
            let touching = near.iter().filter(|offset| offset.length() < 1.3 * nearest.length());
            let (sum, number) = touching.fold((Point::ZERO, 0.0), |(sum, number), &offset| {
                (sum + direction_at(6.0 * angle_of(offset)), number + 1.0)
            });
            speeds += self.velocity(&tree, index).length();
            least = least.min(nearest.length());
            hexatic += sum.length() / number;
        }
        let size = Bounds::around(self.positions.iter().copied())
            .map_or(Point::ZERO, |bounds| bounds.size());
        named([
            ("mean_speed", speeds / count),
            ("least_distance", least),
            ("hexagonal_order", hexatic / count),
            ("length", size.x),
            ("width", size.y),
        ])
    }

    fn table(&self) -> (Vec<String>, Vec<Vec<f64>>) {
        let rows = self.positions.iter().enumerate().map(|(id, at)| vec![id as f64, at.x, at.y]);
        (["id", "x", "y"].map(str::to_owned).into(), rows.collect())
    }

    fn state(&mut self) -> Vec<&mut f64> {
        self.positions.iter_mut().flat_map(|Point { x, y }| [x, y]).collect()
    }
}
