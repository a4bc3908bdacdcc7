//! The pictures of a run folder.

use std::path::Path;

use super::trails::Trails;
use crate::geometry::Point;
use crate::io::Error;
use crate::render::{Color, Figure, Panel};
use crate::vtp::Simulation;

/// A curve is thinned to between this many points and twice as many.
const CURVE_POINTS: usize = 1000;

pub(super) fn paths(simulation: &Simulation, trails: Option<&Trails>) -> Figure {
    let (entered, time) = (simulation.entered(), super::rounded(simulation.time()));
    let title = match trails.map(|trails| trails.paths().len() as u64) {
        Some(shown) if shown < entered => {
            format!("Paths of {shown} of {entered} agents, to time {time}")
        }
        Some(_) => format!("Paths of {entered} agents, to time {time}"),
        None => format!("Agents at time {time}"),
    };
    let paths = trails.into_iter().flat_map(Trails::paths).map(|(id, group, path)| {
        let now = simulation.agent(id).map(|agent| agent.position());
        (group, path.iter().copied().chain(now).collect())
    });
    Figure::single(Panel::crowd(&title, simulation, &paths.collect::<Vec<_>>()))
}

/// Visits the rows of one of the run's own tables, and returns its header.
pub(super) fn for_each_row(
    path: &Path,
    mut visit: impl FnMut(&csv::StringRecord),
) -> Result<Vec<String>, Error> {
    let damaged =
        |error: csv::Error| Error::new(format!("cannot read: {error}; run again")).in_file(path);
    let (mut reader, mut row) =
        (csv::Reader::from_path(path).map_err(damaged)?, csv::StringRecord::new());
    while reader.read_record(&mut row).map_err(damaged)? {
        visit(&row);
    }
    Ok(reader.headers().map_err(damaged)?.iter().map(str::to_owned).collect())
}

/// An even sample of a stream of any length.
struct Thinned<T> {
    kept: Vec<T>,
    stride: usize,
    seen: usize,
}

impl<T> Thinned<T> {
    fn new() -> Self {
        Self { kept: Vec::new(), stride: 1, seen: 0 }
    }

    fn offer(&mut self, item: impl FnOnce() -> T) {
        if self.kept.len() == 2 * CURVE_POINTS {
            self.kept = std::mem::take(&mut self.kept).into_iter().step_by(2).collect();
            self.stride *= 2;
        }
        self.kept.extend(self.seen.is_multiple_of(self.stride).then(item));
        self.seen += 1;
    }
}

pub(super) fn exits(simulation: &Simulation, table: &Path) -> Result<Figure, Error> {
    let (mut curve, mut count) = (Thinned::new(), 0.0);
    for_each_row(table, |row| {
        count += 1.0;
        curve.offer(|| Point::new(row[3].parse().unwrap_or(f64::NAN), count));
    })?;
    let end = Point::new(simulation.time(), count);
    let corners: Vec<Point> = [Point::ZERO].into_iter().chain(curve.kept).chain([end]).collect();
    let stairs =
        corners.windows(2).flat_map(|pair| [pair[0], Point::new(pair[1].x, pair[0].y), pair[1]]);
    let mut panel = Panel::chart(
        &format!("{count} of {} have left", simulation.entered()),
        "time",
        "agents who have left",
    );
    panel.line([0.0, end.x].map(|time| [time, simulation.entered() as f64]), Color::MUTED, 1.0);
    panel.line(stairs, Color::BLUE, 2.0);
    Ok(Figure::single(panel))
}

/// A small chart for each column of a table of observables.
pub(crate) fn observables(table: &Path) -> Result<Figure, Error> {
    let mut rows = Thinned::<Vec<f64>>::new();
    let names = for_each_row(table, |row| {
        rows.offer(|| row.iter().map(|cell| cell.parse().unwrap_or(f64::NAN)).collect())
    })?;
    let shown = names.iter().enumerate().skip(2).filter(|(_, name)| !name.starts_with("center_"));
    let panels = shown.take(24).map(|(column, name)| {
        let mut panel = Panel::chart(&name.replace('_', " "), "time", "");
        panel.line(rows.kept.iter().map(|row| [row[1], row[column]]), Color::BLUE, 1.0);
        panel
    });
    Ok(Figure::grid(panels.collect(), 3, (420, 230)))
}
