//! What `interpolate`, `isovists` and `distance-map` share: where to sample, and how to write it.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::{Map, Value, json};

use super::files::{Files, Format, Needs, with_level, write_features};
use super::tell;
use crate::io::{Error, LevelColumn, Plan, PointSet, output, raster, rounded, table};
use crate::render::Panel;
use crate::{Grid, Point, Spot};

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub(super) struct Where {
    /// Sample at these points: CSV with x, y and optionally level; or GeoJSON
    #[arg(long, value_name = "POINTS")]
    at: Option<PathBuf>,
    /// Sample at the walkable centres of square cells of this size. `-o FILE.asc` writes a raster
    #[arg(long, value_name = "STEP", allow_negative_numbers = true)]
    grid: Option<f64>,
}

pub(super) enum Probes {
    Points(PointSet),
    Grid(Grid),
}

/// What was found at each probe; none where it is not walkable.
pub(super) struct Samples<'a, T> {
    plan: &'a Plan,
    probes: Probes,
    found: Vec<Option<T>>,
}

impl Where {
    /// The output's format, after checking the names of all outputs.
    pub(super) fn format(&self, files: &Files, other_input: &Path) -> Result<Format, Error> {
        let formats = [Format::Csv, Format::GeoJson, Format::Raster];
        let inputs = [other_input, self.at.as_deref().unwrap_or(other_input)];
        files.format(&formats[..if self.grid.is_some() { 3 } else { 2 }], &inputs)
    }

    pub(super) fn read(&self, files: &Files, plan: &Plan, format: Format) -> Result<Probes, Error> {
        if format == Format::Raster && plan.is_projected() && plan.map_unit().is_none() {
            return Err(Error::new(
                "a grid in metres is not square in this map's coordinates, so it has no raster; \
                 write .csv or .geojson, or give the plan in a local system such as UTM",
            ));
        }
        let Some(path) = &self.at else {
            let grid = Grid::new(plan.domain(), self.grid.unwrap_or(f64::NAN));
            return grid.map(Probes::Grid).map_err(Error::new);
        };
        let needs = Needs { keeps_repeats: true, ..Needs::default() };
        files.read_points(path, plan, needs).map(Probes::Points)
    }
}

impl Probes {
    pub(super) fn sample<T: Send>(
        self,
        plan: &Plan,
        sample: impl Fn(Spot) -> Option<T> + Sync,
    ) -> Samples<'_, T> {
        let found = match &self {
            Self::Grid(grid) => grid.map(sample),
            Self::Points(points) => {
                Vec::from_iter(points.spots()).into_par_iter().map(&sample).collect()
            }
        };
        if matches!(self, Self::Grid(_)) && found.iter().all(Option::is_none) {
            tell("warning: no cell has its centre on the floor; use a shorter step");
        }
        Samples { plan, probes: self, found }
    }
}

/// One entry of a row.
pub(super) enum Entry<'a> {
    Number(f64),
    Text(&'a str),
}

impl<T> Samples<'_, T> {
    /// Those that are walkable, each with its index.
    pub(super) fn iter(&self) -> impl Iterator<Item = (usize, &T)> {
        self.found.iter().enumerate().filter_map(|(index, it)| Some((index, it.as_ref()?)))
    }

    pub(super) fn spot(&self, index: usize) -> Spot {
        match &self.probes {
            Probes::Grid(grid) => grid.center(index),
            Probes::Points(points) => points.points()[index].on(points.level(index)),
        }
    }

    /// In the coordinates of the plan's file.
    pub(super) fn as_written(&self, index: usize) -> Point {
        match &self.probes {
            Probes::Points(points) => points.as_given()[index],
            Probes::Grid(grid) => {
                let center = self.plan.to_map(grid.center(index).point);
                Point::new(rounded(center.x), rounded(center.y))
            }
        }
    }

    /// A map of one number, with the walls on it.
    pub(super) fn panel(&self, title: &str, label: &str, number: impl Fn(&T) -> f64) -> Panel {
        let domain = self.plan.domain();
        let number = |index: usize| self.found[index].as_ref().map(&number);
        match &self.probes {
            Probes::Grid(grid) => Panel::field([title, label], domain, grid, number),
            Probes::Points(points) => {
                Panel::samples([title, label], domain, points.spots(), number)
            }
        }
    }

    /// A raster holds only `number`.
    pub(super) fn write<'e, const N: usize>(
        &self,
        (files, format): (&Files, Format),
        columns: [&str; N],
        row: impl Fn(&T) -> [Entry<'e>; N],
        number: impl Fn(&T) -> f64,
    ) -> Result<(), Error> {
        match (&self.probes, &files.output, format) {
            (Probes::Grid(grid), Some(path), Format::Raster) => {
                self.write_rasters(path, grid, number)
            }
            (.., Format::GeoJson) => files.write(|file| self.write_geojson(file, columns, row)),
            _ => files.write(|file| self.write_csv(file, columns, row)),
        }
    }

    fn write_csv<'e, const N: usize>(
        &self,
        file: &mut dyn Write,
        columns: [&str; N],
        row: impl Fn(&T) -> [Entry<'e>; N],
    ) -> io::Result<()> {
        let levels = LevelColumn::new(self.plan.domain());
        writeln!(file, "x,y,{}{}", columns.join(","), levels.header())?;
        for (index, found) in self.iter() {
            let at = self.as_written(index);
            write!(file, "{},{}", at.x, at.y)?;
            for entry in row(found) {
                match entry {
                    Entry::Number(number) => write!(file, ",{number}")?,
                    Entry::Text(text) => write!(file, ",{}", table::escape(text))?,
                }
            }
            writeln!(file, "{}", levels.cell(self.spot(index).level))?;
        }
        Ok(())
    }

    fn write_geojson<'e, const N: usize>(
        &self,
        file: &mut dyn Write,
        columns: [&str; N],
        row: impl Fn(&T) -> [Entry<'e>; N],
    ) -> io::Result<()> {
        let features = self.iter().map(|(index, found)| {
            let values = row(found).map(|entry| match entry {
                Entry::Number(number) => Value::from(number),
                Entry::Text(text) => Value::from(text),
            });
            let properties = Map::from_iter(columns.map(str::to_owned).into_iter().zip(values));
            let at = <[f64; 2]>::from(self.as_written(index));
            let properties = with_level(properties.into(), self.plan, self.spot(index).level);
            (json!({ "type": "Point", "coordinates": at }), properties)
        });
        write_features(file, self.plan, features)
    }

    /// The first level goes to `path`, and the others beside it, with their numbers.
    fn write_rasters(
        &self,
        path: &Path,
        grid: &Grid,
        number: impl Fn(&T) -> f64,
    ) -> Result<(), Error> {
        let [levels, rows, columns] = grid.size();
        for (level, cells) in self.found.chunks(rows * columns).enumerate() {
            let path = if level == 0 {
                path.to_owned()
            } else {
                path.with_extension(format!("{level}.asc"))
            };
            let values =
                Vec::from_iter(cells.iter().map(|it| it.as_ref().map_or(f64::NAN, &number)));
            let unit = self.plan.map_unit().unwrap_or(1.0);
            output::write_whole(&path, |file| raster::write(file, grid, unit, &values))?;
            if levels > 1 {
                let name = &self.plan.domain().levels()[level].name;
                tell(format_args!("note: level `{name}` is in {}", path.display()));
            }
        }
        Ok(())
    }
}
