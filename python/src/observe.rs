//! The observables of one frame, and of a trajectory.

use std::sync::atomic::Ordering::Relaxed;

use ddn::io::trajectory::Trajectory;
use ddn::observe::{Observer, Person};
use ddn::vtp::Space;
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use rayon::prelude::*;

use crate::calls::{bad_input, file_error, long_call};
use crate::geometry::Domain;
use crate::simulation::dict_of;
use crate::values::{Points, Spots, points_of, spots_of};

/// As in `ddn observe`: the seconds over which a velocity is taken.
const WINDOW: f64 = 0.4;

/// A domain; or the name of another space, with its side or radius.
#[derive(FromPyObject)]
pub enum Ground<'py> {
    Walled(PyRef<'py, Domain>),
    Open(String, f64),
}

impl Ground<'_> {
    fn space(self) -> PyResult<Space> {
        Ok(match self {
            Self::Walled(domain) => Space::Walled(domain.0.clone()),
            Self::Open(name, size) => match (name.as_str(), size) {
                ("plane", _) => Space::Plane,
                ("torus", 1e-9..=1e9) => Space::Torus(size),
                ("sphere", 1e-9..=1e9) => Space::Sphere(size),
                _ => {
                    return Err(bad_input(
                        "the domain is no space; give {\"torus\": side} or {\"sphere\": radius}, from 1e-9 to 1e9",
                    ));
                }
            },
        })
    }
}

#[pyfunction]
pub fn observe<'py>(
    py: Python<'py>,
    ground: Ground<'py>,
    positions: Spots<'_>,
    velocities: Option<Points<'_>>,
    groups: PyReadonlyArray1<'_, u32>,
    center: Option<[f64; 2]>,
) -> PyResult<Bound<'py, PyDict>> {
    let space = ground.space()?;
    let (positions, velocities) =
        (spots_of(&positions)?, velocities.as_ref().map(points_of).transpose()?);
    if groups.len()? != positions.len()
        || velocities.as_ref().is_some_and(|velocities| velocities.len() != positions.len())
    {
        return Err(bad_input(
            "the arrays differ in length; give a velocity and a group for each position",
        ));
    }
    let people = positions.into_iter().zip(groups.as_array()).enumerate().map(
        |(index, (position, &group))| {
            let known = velocities
                .as_ref()
                .map(|velocities| velocities[index])
                .filter(|velocity| velocity.length().is_finite());
            let mut person =
                known.map_or(Person::at(position), |velocity| Person::moving(position, velocity));
            person.group = group;
            person
        },
    );
    let people: Vec<Person> = people.collect();
    dict_of(
        py,
        &long_call(py, None, move |_| {
            center
                .into_iter()
                .fold(Observer::new(space), Observer::about)
                .observe(&people)
                .map_err(bad_input)
        })?,
    )
}

/// A dict for each frame, and the warnings.
#[pyfunction]
pub fn observe_trajectory<'py>(
    py: Python<'py>,
    ground: Ground<'py>,
    ids: PyReadonlyArray1<'_, i64>,
    frames: PyReadonlyArray1<'_, i64>,
    positions: Points<'_>,
    frame_rate: f64,
    center: Option<[f64; 2]>,
) -> PyResult<(Vec<Bound<'py, PyDict>>, Vec<String>)> {
    let (space, positions) = (ground.space()?, points_of(&positions)?);
    let keys = ids.as_array().into_iter().zip(frames.as_array()).map(|(&id, &frame)| [id, frame]);
    let rows = Vec::from_iter(keys.zip(positions));
    let (rows, warnings) = long_call(py, None, move |stop| {
        let trajectory = Trajectory::from_rows(rows.into_iter(), frame_rate).map_err(file_error)?;
        let (mut frames, mut left_out, mut first) = (Vec::new(), 0, None);
        let leave_out = |problem| {
            left_out += 1;
            first.get_or_insert(problem);
        };
        let read = trajectory.for_each_moving_frame((&space, WINDOW), leave_out, |frame| {
            frames.push(frame);
            Ok(())
        });
        read.map_err(file_error)?;
        let observer = || center.into_iter().fold(Observer::new(space.clone()), Observer::about);
        let going_on = frames.par_iter().filter(|_| !stop.load(Relaxed));
        let rows = going_on.map_init(observer, |observer, frame| {
            Ok((
                trajectory.number_of(frame),
                frame.time,
                observer.observe(&frame.people).map_err(bad_input)?,
            ))
        });
        let lost =
            first.map(|first| format!("{left_out} rows were left out, such as this: {first}"));
        Ok((
            rows.collect::<PyResult<Vec<_>>>()?,
            trajectory.warning().into_iter().chain(lost).collect(),
        ))
    })?;
    let dicts = rows.iter().map(|(number, time, observables)| {
        let dict = PyDict::new(py);
        dict.set_item("frame", number)?;
        dict.set_item("time", time)?;
        dict.update(dict_of(py, observables)?.as_mapping()).map(|()| dict)
    });
    Ok((dicts.collect::<PyResult<_>>()?, warnings))
}
