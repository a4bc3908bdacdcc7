use std::io::{self, Write};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::experiment::number_in;
use super::outlasting::write_outlasting;
use super::{Reading, tell, tell_findings, tell_notes, tell_warnings};
use crate::Domain;
use crate::crowd::Scenario;
use crate::io::trajectory::{Scales, Trajectory};
use crate::io::{Error, LevelColumn, output, read_building, rounded, table};
use crate::observe::{Branching, Frame, Observer, Surroundings};
use crate::render::{Film, Outflow, Series, Stage};
use crate::run::{ObservablesTable, Thinned, recording_in};
use crate::space::Space;

/// Frames are observed side by side once they hold this many people.
const BATCH: usize = 20_000;
const LISTED: usize = 20;

/// Measure a simulated or recorded crowd, as CSV with one row a frame
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A run folder; a table with id, frame, x and y; or a file of JuPedSim, Pathfinder, Vadere or the archive
    trajectory: PathBuf,
    /// The floor plan, in metres; or `plane` for no walls. A run folder, SQLite and HDF5 have their own
    #[arg(long)]
    domain: Option<PathBuf>,
    /// Write here instead of to standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Also write each person's speed, cell and neighbours in each frame, as CSV
    #[arg(long, value_name = "FILE")]
    people: Option<PathBuf>,
    /// Also write a page that replays the crowd
    #[arg(long, value_name = "FILE")]
    replay: Option<PathBuf>,
    /// The unit of the positions, in place of the header's: m, cm, mm, ...
    #[arg(long)]
    unit: Option<String>,
    /// Frames a second, in place of the header's
    #[arg(long, value_name = "RATE", value_parser = |text: &str| number_in(text, 1e-9..1e9, "above 0"))]
    fps: Option<f64>,
    /// Velocities are taken over this time about a frame, and at least between the adjacent frames
    #[arg(long, value_name = "SECONDS", default_value_t = 0.4)]
    #[arg(value_parser = |text: &str| number_in(text, 0.0..=60.0, "from 0 to 60"))]
    window: f64,
    /// Allow an output to replace an input
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    reading: Reading,
}

impl Arguments {
    /// The trajectory; and its scenario, if it is a run's.
    fn read(&self) -> Result<(Trajectory, Option<Scenario>), Error> {
        let path = &self.trajectory;
        if path.is_dir() {
            return recording_in(path).map(|(scenario, trajectory)| (trajectory, Some(scenario)));
        }
        let scales = Scales { unit: self.unit.clone(), frame_rate: self.fps };
        let mut trajectory = Trajectory::read(path, &scales, &self.reading.options())?;
        let beside = path
            .parent()
            .filter(|_| path.ends_with("trajectory.txt"))
            .and_then(|folder| recording_in(folder).ok());
        let scenario = beside.map(|(scenario, own)| {
            if scenario.has_levels() {
                trajectory = own;
                return scenario;
            }
            (trajectory.groups, trajectory.group_of) = (own.groups, own.group_of);
            scenario
        });
        Ok((trajectory, scenario))
    }

    fn space(
        &self,
        trajectory: &mut Trajectory,
        scenario: Option<&Scenario>,
    ) -> Result<Space, Error> {
        match (&self.domain, scenario, &trajectory.plan) {
            (Some(path), ..) if path == Path::new("plane") => Ok(Space::Plane),
            (Some(path), ..) => {
                let plan = read_building(path, &self.reading.options())?;
                tell_findings(path, &plan);
                trajectory.adopt(&plan);
                Ok(Space::Walled(plan.domain().clone()))
            }
            (None, Some(scenario), _) => Ok(scenario.space.clone()),
            (None, None, Some(plan)) => Domain::new(plan)
                .map(Space::Walled)
                .map_err(|error| Error::new(error).in_file(&self.trajectory)),
            (None, None, None) => Err(Error::new(
                "has no floor plan; give one with --domain, or --domain plane for no walls",
            )
            .in_file(&self.trajectory)),
        }
    }

    fn spare_inputs(&self) -> Result<(), Error> {
        let in_folder = std::fs::read_dir(&self.trajectory)
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let is_read = |path: &PathBuf| {
            ["trajectory.txt", "scenario.toml", "entries.csv"]
                .iter()
                .any(|name| path.ends_with(name))
        };
        let inputs: Vec<PathBuf> = in_folder
            .filter(is_read)
            .chain([self.trajectory.clone()])
            .chain(self.domain.clone())
            .collect();
        let mut outputs = [&self.output, &self.people, &self.replay]
            .into_iter()
            .flatten()
            .filter(|_| !self.force);
        outputs.try_for_each(|path| output::spare_inputs(path, &inputs))
    }
}

/// One pass over a trajectory, and what it gathers for the replay.
struct Survey<'a> {
    trajectory: &'a Trajectory,
    space: &'a Space,
    center: Option<crate::Point>,
    branching: Branching,
    table: ObservablesTable,
    film: Option<Film>,
    rows: Thinned<(f64, Vec<f64>)>,
    last: Frame,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    arguments.spare_inputs()?;
    let (mut trajectory, scenario) = arguments.read()?;
    let space = arguments.space(&mut trajectory, scenario.as_ref())?;
    tell_notes(&trajectory.notes);
    // A run's agents need not be people.
    tell_warnings(
        &arguments.trajectory,
        trajectory.warning().filter(|_| scenario.is_none()).as_slice(),
    );
    let mut survey = Survey {
        trajectory: &trajectory,
        space: &space,
        center: scenario.as_ref().and_then(|scenario| scenario.output.center),
        branching: scenario.as_ref().map_or(Branching::None, |scenario| scenario.output.branching),
        table: ObservablesTable::new(&space, trajectory.groups.clone(), true),
        film: arguments.replay.as_ref().map(|_| Film::default()),
        rows: Thinned::new(),
        last: Frame::default(),
    };
    let has_several = arguments.people.is_some() || arguments.replay.is_some();
    write_outlasting(arguments.output.as_deref(), has_several, |frames| match &arguments.people {
        Some(path) => write_outlasting(Some(path), true, |people| {
            survey.write(arguments, frames, Some(people))
        })
        .map_err(io::Error::other),
        None => survey.write(arguments, frames, None),
    })?;
    let (Some(path), Some(mut film)) = (&arguments.replay, survey.film) else { return Ok(()) };
    film.end_with(&survey.last);
    let series = Series { names: survey.table.names().collect(), frames: survey.rows.kept };
    let stage = scenario
        .as_ref()
        .map_or_else(|| Stage::bare(Space::Plane, trajectory.groups.clone()), Stage::of)
        .in_space(space);
    output::write_bytes(
        path,
        film.replay(&stage, (&series, &Outflow::default()), &trajectory.names),
    )
}

impl Survey<'_> {
    fn write(
        &mut self,
        arguments: &Arguments,
        frames: &mut dyn Write,
        mut people: Option<&mut dyn Write>,
    ) -> io::Result<()> {
        frames.write_all(self.table.header().as_bytes())?;
        people.iter_mut().try_for_each(|file| {
            writeln!(
                file,
                "frame,id,x,y,speed,area,density,neighbors{}",
                LevelColumn::of(self.space).header()
            )
        })?;
        let (name, mut left_out) = (arguments.trajectory.display(), 0);
        let warn = |problem| {
            left_out += 1;
            if left_out <= LISTED {
                tell(format_args!("warning: {name}: {problem}; left out of that frame"));
            }
        };
        let (mut batch, mut count, mut failure) = (Vec::new(), 0, None);
        let read =
            self.trajectory.for_each_moving_frame((self.space, arguments.window), warn, |frame| {
                count += frame.ids.len() + 1;
                batch.push(frame);
                if count >= BATCH {
                    failure =
                        self.write_batch(std::mem::take(&mut batch), frames, &mut people).err();
                    count = 0;
                }
                failure.as_ref().map_or(Ok(()), |failure| Err(Error::new(failure)))
            });
        read.map_err(|error| failure.unwrap_or(io::Error::other(error)))?;
        if left_out > LISTED {
            tell(format_args!(
                "warning: {name}: {left_out} rows were left out in all. If that is most, check the unit and the plan"
            ));
        }
        self.write_batch(batch, frames, &mut people)
    }

    fn write_batch(
        &mut self,
        batch: Vec<Frame>,
        frames: &mut dyn Write,
        people: &mut Option<&mut dyn Write>,
    ) -> io::Result<()> {
        let (with_people, observer) = (people.is_some(), || {
            let observer = Observer::new(self.space.clone()).with_branching(self.branching);
            self.center.into_iter().fold(observer, Observer::about)
        });
        let results = batch.par_iter().map_init(observer, |observer, frame| {
            let number = self.trajectory.number_of(frame);
            observer
                .tessellate(&frame.people)
                .map_err(|error| Error::new(format!("frame {number}: {error}")))?;
            let (observables, mut row) = (observer.observables(&frame.people), Vec::new());
            self.table.write_row(&mut row, number, rounded(frame.time), &observables);
            let rows = with_people
                .then(|| self.people_rows(frame, observer.all_surroundings(&frame.people)));
            Ok((observables, row, rows.unwrap_or_default()))
        });
        let results: Vec<_> = results.collect::<Result<_, Error>>().map_err(io::Error::other)?;
        for (frame, (observables, row, rows)) in batch.into_iter().zip(results) {
            frames.write_all(&row)?;
            people.iter_mut().try_for_each(|file| file.write_all(&rows))?;
            self.rows.offer(|| (frame.time, self.table.values(&observables).collect()));
            self.film.iter_mut().for_each(|film| film.add(&frame));
            self.last = frame;
        }
        Ok(())
    }

    fn people_rows(&self, frame: &Frame, surroundings: Vec<Surroundings>) -> Vec<u8> {
        let names: Vec<String> = frame.ids.iter().map(|&id| self.trajectory.name(id)).collect();
        let levels = LevelColumn::of(self.space);
        let (mut text, mut digits) = (Vec::new(), zmij::Buffer::new());
        for ((name, person), Surroundings { neighbors, area }) in
            names.iter().zip(&frame.people).zip(surroundings)
        {
            let _ = write!(text, "{},{},", self.trajectory.number_of(frame), table::escape(name));
            let (at, speed) = (person.position, person.velocity.map(crate::Point::length));
            for number in [Some(at.x), Some(at.y), speed, Some(area), Some(1.0 / area)] {
                text.extend_from_slice(
                    number.map_or("", |number| digits.format(number)).as_bytes(),
                );
                text.push(b',');
            }
            let neighbors: Vec<&str> =
                neighbors.into_iter().map(|other| names[other].as_str()).collect();
            text.extend_from_slice(table::escape(&neighbors.join(" ")).as_bytes());
            text.extend_from_slice(levels.cell(person.level).as_bytes());
            text.push(b'\n');
        }
        text
    }
}
