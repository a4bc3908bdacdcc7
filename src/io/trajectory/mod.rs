//! Recorded and simulated trajectories: tables, footsteps, SQLite, HDF5, and our own text of any size.

mod footsteps;
mod hdf5;
mod header;
pub(crate) mod own;
pub(crate) mod sqlite;
mod strides;
mod tabular;

use std::collections::HashMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::error::quoted;
use super::{Error, Plan, ReadOptions, text};
use crate::domain::PointFault;
use crate::geometry::{Point, Shape};
use crate::observe::{Frame, Person, Speedometer};
use crate::space::Space;

pub use own::frame_rate_of;
pub use sqlite::walkable_area;

/// The most rows of a trajectory that is read into memory.
const MAX_ROWS: usize = 20_000_000;

/// What a file may leave open. These win over its header.
#[derive(Clone, Debug, Default)]
pub struct Scales {
    pub unit: Option<String>,
    pub frame_rate: Option<f64>,
}

/// Somebody in some frame.
#[derive(Clone, Copy, Debug)]
struct Row {
    /// The frame's number; or its time, where there is no frame rate.
    moment: f64,
    id: u64,
    position: Point,
    level: u16,
    group: u16,
    line: u32,
}

#[derive(Debug, Default)]
pub struct Trajectory {
    path: PathBuf,
    /// By frame and id. None if they are read from our own text as they are needed.
    rows: Option<Vec<Row>>,
    frame_rate: Option<f64>,
    /// Where ids are not numbers, the one that each number stands for.
    pub(crate) names: Vec<String>,
    pub(crate) groups: Vec<String>,
    /// By id, for a file that does not tell the groups itself.
    pub(crate) group_of: HashMap<u64, u32>,
    /// The walkable area, if the file has it.
    pub(crate) plan: Option<Shape>,
    /// What was guessed or left out.
    pub(crate) notes: Vec<String>,
    /// The number of frame 0, if the file has frames before it.
    frames_before_zero: u64,
}

impl Trajectory {
    pub fn read(path: &Path, scales: &Scales, options: &ReadOptions) -> Result<Self, Error> {
        let (mut start, size) = (Vec::new(), path.metadata().map_or(0, |found| found.len()));
        // Looking into a pipe would take the start off it.
        if path.is_file() {
            let read =
                std::fs::File::open(path).and_then(|file| file.take(200).read_to_end(&mut start));
            read.map_err(|error| Error::reading(path, &error))?;
        }
        let trajectory = match own::frame_rate(&start) {
            _ if start.starts_with(b"SQLite format 3\0") => sqlite::read(path, scales),
            _ if start.starts_with(hdf5::SIGNATURE) => hdf5::read(path, scales),
            Some(rate) if size > text::TABLE_BYTES / 8 => {
                Ok(Self::of_run(path, scales.frame_rate.unwrap_or(rate)))
            }
            _ => Self::parse(&text::read(path, text::TABLE_BYTES, options)?, scales, options),
        };
        trajectory
            .map(|read| Self { path: path.to_owned(), ..read })
            .map_err(|error| error.in_file(path))
    }

    pub fn parse(text: &str, scales: &Scales, options: &ReadOptions) -> Result<Self, Error> {
        footsteps::parse(text, scales, options)
            .unwrap_or_else(|| tabular::parse(own::whole_rows(text)?, scales, options))
    }

    /// From each row's id and frame, and its position in metres.
    pub fn from_rows(
        rows: impl Iterator<Item = ([i64; 2], Point)>,
        frame_rate: f64,
    ) -> Result<Self, Error> {
        let rows = rows.zip(1..).map(|(([id, frame], position), line)| {
            let id = u64::try_from(id)
                .map_err(|_| Error::new(format!("has the id {id}; number people from 0")))?;
            Ok(Row { moment: frame as f64, id, position, level: 0, group: 0, line })
        });
        Self { frame_rate: Some(frame_rate), ..Self::default() }
            .with_rows(rows.collect::<Result<_, Error>>()?)
    }

    /// That people move too fast or too slowly for the file to have been read right.
    pub fn warning(&self) -> Option<String> {
        strides::Strides::of(self.rows.as_ref()?.iter().copied())
            .doubt(self.frame_rate.unwrap_or(1.0))
    }

    /// A frame's number as the file has it.
    pub fn number_of(&self, frame: &Frame) -> i64 {
        frame.number as i64 - self.frames_before_zero as i64
    }

    pub(crate) fn of_run(path: &Path, frame_rate: f64) -> Self {
        Self { path: path.to_owned(), frame_rate: Some(frame_rate), ..Self::default() }
    }

    fn with_rows(self, mut rows: Vec<Row>) -> Result<Self, Error> {
        if self.frame_rate.is_some_and(|rate| !(1e-30..1e30).contains(&rate)) {
            return Err(Error::new(
                "has a frame rate that is no positive number; give one with --fps",
            ));
        }
        rows.sort_unstable_by(|a, b| {
            a.moment.total_cmp(&b.moment).then((a.id, a.line).cmp(&(b.id, b.line)))
        });
        if let Some([first, second]) = rows
            .windows(2)
            .find(|pair| (pair[0].moment, pair[0].id) == (pair[1].moment, pair[1].id))
        {
            let (name, frame, line) = (quoted(&self.name(first.id)), first.moment, first.line);
            let problem =
                format!("id {name} is in frame {frame} on line {line} too; keep one of the rows");
            return Err(Error::on_line(second.line as usize, problem));
        }
        let first =
            rows.first().filter(|_| self.frame_rate.is_some()).map_or(0.0, |row| row.moment);
        Ok(Self { rows: Some(rows), frames_before_zero: -first.min(0.0) as u64, ..self })
    }

    /// Converts positions that are in the coordinates of a plan's map.
    pub(crate) fn adopt(&mut self, plan: &Plan) {
        let (Some(projection), Some(rows)) = (&plan.findings.projection, &mut self.rows) else {
            return;
        };
        let count =
            |is_in: &dyn Fn(Point) -> bool| rows.iter().filter(|row| is_in(row.position)).count();
        if count(&|at| projection.is_on_map(at)) > count(&|at| plan.domain().bounds().contains(at))
        {
            rows.iter_mut().for_each(|row| row.position = projection.to_floor(row.position));
        }
    }

    /// An id as the file has it.
    pub fn name(&self, id: u64) -> String {
        self.names.get(id as usize).cloned().unwrap_or_else(|| id.to_string())
    }

    /// Visits the frames in order, with positions only.
    pub fn for_each_frame(
        &self,
        mut visit: impl FnMut(Frame) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut count = 0;
        let mut emit = |rows: &[Row]| {
            let moment = rows[0].moment;
            let number = (moment + self.frames_before_zero as f64) as u64;
            let (number, time) =
                self.frame_rate.map_or((count, moment), |rate| (number, moment / rate));
            count += 1;
            let person = |row: &Row| Person {
                group: *self.group_of.get(&row.id).unwrap_or(&row.group.into()),
                ..Person::at(row.position.on(row.level.into()))
            };
            let (ids, people) = rows.iter().map(|row| (row.id, person(row))).unzip();
            visit(Frame { number, time, ids, people })
        };
        match &self.rows {
            Some(rows) => rows.chunk_by(|a, b| a.moment == b.moment).try_for_each(emit),
            None => own::stream(&self.path, &mut emit),
        }
    }

    /// The same with velocities over a `window` of time, and without those who cannot be where the
    /// file has them. `left_out` is told of each of those.
    pub fn for_each_moving_frame(
        &self,
        (space, window): (&Space, f64),
        mut left_out: impl FnMut(String),
        mut visit: impl FnMut(Frame) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut speedometer = Speedometer::new(space, window);
        self.for_each_frame(|mut frame| {
            for (id, at, fault) in frame.drop_invalid(space) {
                let problem = match fault {
                    PointFault::Repeated { first } => {
                        format!("is on the spot of id {}", quoted(&self.name(first as u64)))
                    }
                    _ => fault.to_string(),
                };
                left_out(format!(
                    "id {} in frame {} at {at} {problem}",
                    quoted(&self.name(id)),
                    self.number_of(&frame)
                ));
            }
            speedometer.feed(Some(frame)).into_iter().try_for_each(&mut visit)
        })?;
        speedometer.feed(None).into_iter().try_for_each(visit)
    }
}

fn check_row_count(count: usize) -> Result<(), Error> {
    if count > MAX_ROWS {
        return Err(Error::new(format!(
            "has more than the limit of {MAX_ROWS} rows; split it by time"
        )));
    }
    Ok(())
}
