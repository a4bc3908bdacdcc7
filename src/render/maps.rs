//! Mean density and speed on a grid.

use std::io::{self, Write};

use super::{Panel, Stage};
use crate::crowd::Scenario;
use crate::geometry::{Bounds, Point, Spot};
use crate::io::{LevelColumn, rounded};
use crate::observe::Frame;
use crate::space::Space;

const MOST_CELLS_A_SIDE: f64 = 240.0;
/// A cell's walkable share is judged at this many points a side.
const PROBES: u32 = 4;

pub(crate) struct Maps {
    bounds: Bounds,
    cell: Point,
    columns: usize,
    rows: usize,
    /// Level by level and row by row: how often somebody was there, and the sum of their speeds.
    sums: Vec<(f64, f64)>,
    frames: f64,
}

impl Maps {
    /// None for the plane and the sphere, which have no grid of equal cells.
    pub(crate) fn new(scenario: &Scenario) -> Option<Self> {
        let whole = match scenario.space {
            Space::Plane | Space::Sphere(_) => return None,
            _ => Stage::of(scenario).view(std::iter::empty()),
        };
        let (bounds, levels) =
            scenario.space.domain().map_or((whole, 1), |it| (it.bounds(), it.level_count()));
        let side = scenario
            .model
            .falloff
            .min(bounds.longer_side() / 20.0)
            .max(whole.longer_side() / MOST_CELLS_A_SIDE);
        let [columns, rows] =
            [bounds.size().x, bounds.size().y].map(|length| (length / side).ceil().max(1.0));
        let cell = Point::new(bounds.size().x / columns, bounds.size().y / rows);
        Some(Self {
            bounds,
            cell,
            columns: columns as usize,
            rows: rows as usize,
            sums: vec![(0.0, 0.0); levels * (columns * rows) as usize],
            frames: 0.0,
        })
    }

    pub(crate) fn add(&mut self, frame: &Frame) {
        self.frames += 1.0;
        for person in &frame.people {
            let offset = person.position - self.bounds.min();
            let (column, row) =
                ((offset.x / self.cell.x) as usize, (offset.y / self.cell.y) as usize);
            let row = person.level * self.rows + row.min(self.rows - 1);
            let (count, speeds) = &mut self.sums[row * self.columns + column.min(self.columns - 1)];
            (*count, *speeds) =
                (*count + 1.0, *speeds + person.velocity.map_or(0.0, Point::length));
        }
    }

    /// Each cell that somebody was in: its centre, and its mean density and speed.
    fn cells(&self, scenario: &Scenario) -> impl Iterator<Item = (Spot, [f64; 2])> {
        self.sums.iter().enumerate().filter(|(_, sums)| sums.0 > 0.0).map(
            |(index, &(count, speeds))| {
                let (column, row) =
                    ((index % self.columns) as f64, (index / self.columns % self.rows) as f64);
                let at = |x: f64, y: f64| {
                    let offset = Point::new((column + x) * self.cell.x, (row + y) * self.cell.y);
                    (self.bounds.min() + offset).on(index / self.columns / self.rows)
                };
                let probes = (0..PROBES * PROBES).map(|probe| {
                    [probe % PROBES, probe / PROBES]
                        .map(|step| (f64::from(step) + 0.5) / f64::from(PROBES))
                });
                let walkable =
                    probes.filter(|&[x, y]| scenario.space.admit(at(x, y)).is_ok()).count().max(1);
                let area = self.cell.x * self.cell.y * walkable as f64 / f64::from(PROBES * PROBES);
                (at(0.5, 0.5), [count / self.frames / area, speeds / count])
            },
        )
    }

    pub(crate) fn write_csv(&self, file: &mut dyn Write, scenario: &Scenario) -> io::Result<()> {
        let levels = LevelColumn::of(&scenario.space);
        writeln!(file, "x,y,density,speed{}", levels.header())?;
        self.cells(scenario).try_for_each(|(center, [density, speed])| {
            let [x, y, density, speed] =
                [center.point.x, center.point.y, density, speed].map(rounded);
            writeln!(file, "{x},{y},{density},{speed}{}", levels.cell(center.level))
        })
    }

    /// Density, and speed.
    pub(crate) fn panels(&self, scenario: &Scenario) -> [Panel; 2] {
        let (stage, cells) = (Stage::of(scenario), self.cells(scenario).collect::<Vec<_>>());
        [(0, "Mean density over the run", "agents a unit of area"), (1, "Mean speed", "speed")].map(
            |(which, title, label)| {
                let mut panel = stage.ground(title, self.bounds);
                let color = panel.color_scale(
                    label,
                    0.0,
                    cells.iter().map(|cell| cell.1[which]).fold(0.0, f64::max),
                );
                for &(center, values) in &cells {
                    let center = stage.spread.at(center);
                    panel.rectangle(
                        center - self.cell / 2.0,
                        center + self.cell / 2.0,
                        color(values[which]),
                    );
                }
                stage.draw_scenery(&mut panel);
                panel
            },
        )
    }
}
