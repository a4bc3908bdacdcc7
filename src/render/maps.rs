//! Mean density and speed over the floor: a table of cells, and two smooth pictures.

use std::io::{self, Write};

use rayon::prelude::*;

use super::haze::{Haze, Tiles};
use super::{Color, Panel, Stage};
use crate::crowd::Scenario;
use crate::geometry::{Bounds, Point, Spot};
use crate::io::{LevelColumn, rounded};
use crate::observe::Frame;
use crate::space::Space;

const MOST_CELLS_A_SIDE: f64 = 240.0;
/// A cell's walkable share is judged at this many points a side.
const PROBES: u32 = 4;
/// The pictures have this many finer cells to the side of one, and are blurred by so many of those.
const FINER: usize = 2;
const BLUR: f64 = 1.5;
const PIXELS_A_SIDE: f64 = 900.0;
/// With so few shades, pixels in a row are often alike, and are painted as one.
const SHADES: f64 = 48.0;

pub(crate) struct Maps {
    cells: Tiles,
    fine: Tiles,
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
        let [columns, rows] = [bounds.size().x, bounds.size().y]
            .map(|length| (length / side).ceil().max(1.0) as usize);
        Some(Self {
            cells: Tiles::new(bounds, [columns, rows, levels]),
            fine: Tiles::new(bounds, [FINER * columns, FINER * rows, levels]),
            frames: 0.0,
        })
    }

    pub(crate) fn add(&mut self, frame: &Frame) {
        self.frames += 1.0;
        for person in &frame.people {
            let speed = person.velocity.map_or(0.0, Point::length);
            self.cells.add(person.spot(), speed);
            self.fine.add(person.spot(), speed);
        }
    }

    /// Each cell that somebody was in: its centre, and its mean density and speed.
    fn cells(&self, scenario: &Scenario) -> impl Iterator<Item = (Spot, [f64; 2])> {
        let visited = self.cells.sums.iter().enumerate().filter(|(_, sums)| sums[0] > 0.0);
        visited.map(|(index, &[count, speeds])| {
            let probes = (0..PROBES * PROBES).map(|probe| {
                [probe % PROBES, probe / PROBES]
                    .map(|step| (f64::from(step) + 0.5) / f64::from(PROBES))
            });
            let is_walkable =
                |&shares: &[f64; 2]| scenario.space.admit(self.cells.within(index, shares)).is_ok();
            let (walkable, cell) = (probes.filter(is_walkable).count().max(1), self.cells.cell);
            let area = cell.x * cell.y * walkable as f64 / f64::from(PROBES * PROBES);
            (self.cells.within(index, [0.5; 2]), [count / self.frames / area, speeds / count])
        })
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

    /// Density, and speed. Both fade to white where nobody was.
    pub(crate) fn panels(&self, scenario: &Scenario) -> [Panel; 2] {
        let (stage, haze) =
            (Stage::of(scenario), Haze::new(&scenario.space, self.fine.clone(), BLUR));
        let (cell, model) = (self.fine.cell, &scenario.model);
        let most = |value: fn(&[f64; 2]) -> f64| haze.sums().iter().map(value).fold(0.0, f64::max);
        let top_count = most(|sums| sums[0]);
        let top_speed = most(|sums| if sums[0] > 0.0 { sums[1] / sums[0] } else { 0.0 });
        // About half of what one person leaves behind who walks through a cell.
        let stride = model.speed * model.dt * scenario.output.every as f64;
        let trace = 0.2 / BLUR * (cell.x / stride).clamp(0.3, 100.0);

        let (per_area, per_time) = match stage.is_of_people() {
            true => ("people/m²", "m/s"),
            false => ("agents a unit of area", "speed"),
        };
        let mut density = stage.ground("Mean density over the run", self.fine.bounds);
        let mut speed = stage.ground("Mean speed", self.fine.bounds);
        density.show_scale(per_area, top_count / self.frames / (cell.x * cell.y), Color::of_heat);
        speed.show_scale(per_time, top_speed, Color::of_pace);
        let shade = |share: f64| (share.min(1.0) * SHADES).round() / SHADES;
        let heat = |[count, _]: [f64; 2]| [shade(count / top_count), 1.0];
        let pace = |[count, speeds]: [f64; 2]| {
            [shade(speeds / count / top_speed.max(f64::MIN_POSITIVE)), shade(count / trace)]
        };
        for row in self.pixels(&stage, &haze) {
            paint(&mut density, &row, heat, Color::of_heat);
            paint(&mut speed, &row, pace, Color::of_pace);
        }
        [density, speed].map(|mut panel| {
            stage.draw_outlines(&mut panel);
            stage.draw_legend_of_scenery(&mut panel);
            panel
        })
    }

    fn pixels(&self, stage: &Stage, haze: &Haze<'_>) -> Vec<Row> {
        let Tiles { bounds, columns, rows, ref sums, .. } = self.fine;
        let side = stage.view(std::iter::empty()).longer_side() / PIXELS_A_SIDE;
        let [across, up] = <[f64; 2]>::from(bounds.size()).map(|length| (length / side).ceil());
        let pixel = Point::new(bounds.size().x / across, bounds.size().y / up);
        let lines = (0..sums.len() / (columns * rows) * up as usize).into_par_iter().map(|line| {
            let start = bounds.min() + Point::new(0.0, (line % up as usize) as f64 * pixel.y);
            let level = line / up as usize;
            let middle =
                |column| start + Point::new(f64::from(column) * pixel.x, 0.0) + pixel / 2.0;
            let row = (0..across as u32).map(|column| haze.at(middle(column).on(level)));
            Row { start: stage.spread.at(start.on(level)), pixel, sums: row.collect() }
        });
        lines.collect()
    }
}

/// A row of pixels.
struct Row {
    /// Its lower left corner on the map.
    start: Point,
    pixel: Point,
    sums: Vec<Option<[f64; 2]>>,
}

/// `shade` gives a pixel's place on the colour scale, and how strongly it shows.
fn paint(
    panel: &mut Panel,
    &Row { start, pixel, ref sums }: &Row,
    shade: impl Fn([f64; 2]) -> [f64; 2],
    scale: fn(f64) -> Color,
) {
    let shades = Vec::from_iter(sums.iter().map(|sums| sums.map(&shade)));
    let mut from = start;
    for run in shades.chunk_by(|a, b| a == b) {
        let to = from + Point::new(run.len() as f64 * pixel.x, 0.0);
        let color = run[0].map(|[share, strength]| Color::WHITE.mixed(scale(share), strength));
        if let Some(color) = color.filter(|&color| color != Color::WHITE) {
            panel.block(Bounds::new(from, to + Point::new(0.0, pixel.y)), color);
        }
        from = to;
    }
}
