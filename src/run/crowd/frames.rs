//! What is written only if frames are recorded.

use rayon::prelude::*;

use crate::crowd::{Scenario, Simulation};
use crate::io::trajectory::{own, sqlite};
use crate::io::{Error, output, rounded};
use crate::observe::{Frame, Snapshot};
use crate::render::{Figure, Film, Maps, Outflow, Stage, Trails};
use crate::run::folder::{OBSERVABLES, TRAJECTORY, trajectory_in};
use crate::run::{Folder, Journal, ObservablesTable, plots};

pub(super) struct Frames {
    trajectory: Journal,
    observables: Journal,
    table: ObservablesTable,
    decimals: usize,
    latest: Frame,
    heights: Vec<f64>,
    unfiled: Option<Snapshot>,
    album: Album,
}

/// All that the pictures need, in memory that does not grow with the run. It is made from frames
/// alone, so a run that goes on makes it anew from its trajectory.
struct Album {
    trails: Trails,
    maps: Option<Maps>,
    film: Film,
}

impl Album {
    fn add(&mut self, frame: &Frame) {
        self.trails.add(frame);
        self.maps.iter_mut().for_each(|maps| maps.add(frame));
        self.film.add(frame);
    }
}

impl Frames {
    pub(super) fn new(
        folder: &Folder,
        scenario: &Scenario,
        is_resumed: bool,
    ) -> Result<Self, Error> {
        let table = ObservablesTable::for_scenario(scenario);
        let mut frames = Self {
            trajectory: folder.journal(TRAJECTORY, &own::header(scenario))?,
            observables: folder.journal(OBSERVABLES, &table.header())?,
            table,
            decimals: own::decimals(scenario),
            latest: Frame::default(),
            heights: Vec::new(),
            unfiled: None,
            album: Album {
                trails: Trails::new(scenario),
                maps: Maps::new(scenario),
                film: Film::default(),
            },
        };
        if is_resumed {
            trajectory_in(folder.path(), scenario)?.for_each_moving_frame(
                (&scenario.space, 0.0),
                drop,
                |frame| {
                    frames.album.add(&frame);
                    frames.latest = frame;
                    Ok(())
                },
            )?;
        }
        Ok(frames)
    }

    pub(super) fn journals(&mut self) -> [&mut Journal; 2] {
        [&mut self.trajectory, &mut self.observables]
    }

    /// Takes a frame. The simulation must be tessellated, and the frame before must be filed.
    pub(super) fn take(&mut self, simulation: &Simulation) {
        let Self { latest, heights, .. } = self;
        let capture = || {
            latest.capture(simulation);
            heights.clear();
            if simulation.scenario().has_levels() {
                heights.extend(simulation.agents().iter().map(|agent| simulation.height_of(agent)));
            }
        };
        self.unfiled = Some(rayon::join(|| Snapshot::of(simulation), capture).0);
    }

    /// Adds the latest frame to the files and the pictures, if it is not there yet. This needs no
    /// simulation, so it can be done while that goes on.
    pub(super) fn file(&mut self) -> Result<(), Error> {
        let Some(snapshot) = self.unfiled.take() else { return Ok(()) };
        let Self { trajectory, observables, table, latest, heights, decimals, album, .. } = self;
        let (seen, written) = rayon::join(
            || snapshot.observe(&latest.people),
            || {
                album.add(latest);
                trajectory.append(|text| own::write_frame(text, latest, heights, *decimals))
            },
        );
        written?;
        observables.append(|text| table.write_row(text, latest.number, rounded(latest.time), &seen))
    }

    pub(super) fn finish(
        &mut self,
        folder: &Folder,
        simulation: &Simulation,
        outflow: &Outflow,
    ) -> Result<(), Error> {
        self.album.film.end_with(&self.latest);
        let (Album { trails, maps, film }, scenario) = (&self.album, simulation.scenario());
        let (stage, series) = (Stage::of(scenario), plots::series_in(&folder.file(OBSERVABLES))?);
        let replay = || {
            output::write_bytes(
                &folder.file("replay.html"),
                film.replay(&stage, (&series, outflow), &[]),
            )
        };
        let paths = || plots::paths(simulation, Some(trails)).save(&folder.file("paths.png"));
        let charts =
            || series.figure(stage.is_of_people(), outflow).save(&folder.file("observables.png"));
        let maps = || {
            let Some(maps) = maps else { return Ok(()) };
            output::write_whole(&folder.file("maps.csv"), |file| maps.write_csv(file, scenario))?;
            let named = maps.panels(scenario).into_par_iter().zip(["density.png", "speed.png"]);
            named.try_for_each(|(panel, name)| Figure::single(panel).save(&folder.file(name)))
        };
        let database = || {
            if scenario.output.sqlite {
                sqlite::write(
                    &folder.file("trajectory.sqlite"),
                    &trajectory_in(folder.path(), scenario)?,
                    scenario,
                    self.latest.number,
                )
            } else {
                Ok(())
            }
        };
        let animation = || {
            if scenario.output.animation {
                film.save_gif(&stage, &folder.file("animation.gif"))
            } else {
                Ok(())
            }
        };
        let tasks: [&(dyn Fn() -> Result<(), Error> + Sync); 6] =
            [&replay, &paths, &charts, &maps, &database, &animation];
        tasks.into_par_iter().try_for_each(|task| task())
    }
}
