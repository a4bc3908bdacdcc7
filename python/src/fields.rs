//! Numbers at given points, or on a grid.

use ddn::{Grid, Interpolator, Point, Spot};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;

use crate::calls::{bad_input, each, long_call};
use crate::geometry::Domain;
use crate::values::{Points, Rows, Spots, check_walkable, points_of, rows, spots_of};

/// Points, or the step of a grid.
#[derive(FromPyObject)]
pub enum Probes<'py> {
    At(Spots<'py>),
    Grid(f64),
}

/// A row for each probe, and a grid's size. Cells that are not walkable have no numbers.
pub type Samples<'py> = (Rows<'py, f64>, Option<[usize; 3]>);

impl Probes<'_> {
    /// `prepare` returns what gives the numbers at a spot.
    pub fn sample<'py, const N: usize, F: Fn(Spot) -> Option<[f64; N]> + Sync>(
        self,
        py: Python<'py>,
        domain: &ddn::Domain,
        threads: Option<isize>,
        prepare: impl FnOnce() -> PyResult<F> + Send + 'static,
    ) -> PyResult<Samples<'py>> {
        let (spots, grid) = match self {
            Self::At(spots) => (spots_of(&spots)?, None),
            Self::Grid(step) => (Vec::new(), Some(Grid::new(domain, step).map_err(bad_input)?)),
        };
        let domain = domain.clone();
        let found = long_call(py, threads, move |stop| {
            check_walkable(&domain, &spots, "probe")?;
            let (sample, size) = (prepare()?, grid.map(|grid| grid.size().iter().product()));
            each(size.unwrap_or(spots.len()), stop, |index| {
                sample(grid.map_or_else(|| spots[index], |it| it.center(index)))
                    .unwrap_or([f64::NAN; N])
            })
        })?;
        Ok((rows(py, found)?, grid.map(|grid| grid.size())))
    }
}

#[pyfunction]
pub fn interpolate<'py>(
    py: Python<'py>,
    domain: &Domain,
    samples: (Spots<'_>, PyReadonlyArray1<'_, f64>),
    keep_repeats: bool,
    probes: Probes<'_>,
    threads: Option<isize>,
) -> PyResult<Samples<'py>> {
    let floor = domain.0.clone();
    let samples = spots_of(&samples.0)?.into_iter().zip(samples.1.as_array().to_vec());
    probes.sample(py, &domain.0, threads, move || {
        let build = if keep_repeats { Interpolator::with_repeats } else { Interpolator::new };
        let field = build(&floor, samples).map_err(bad_input)?;
        Ok(move |spot| field.at(spot).ok()?.map(|value| [value]))
    })
}

#[pyfunction]
pub fn isovists<'py>(
    py: Python<'py>,
    domain: &Domain,
    probes: Probes<'_>,
    threads: Option<isize>,
) -> PyResult<Samples<'py>> {
    let floor = domain.0.clone();
    let measure = move |spot| floor.isovist(spot).map(|it| [it.area, it.perimeter, it.farthest]);
    probes.sample(py, &domain.0, threads, move || Ok(measure))
}

/// The first wall in each point's direction, or without directions the nearest.
#[pyfunction]
pub fn walls_from<'py>(
    py: Python<'py>,
    domain: &Domain,
    points: Spots<'_>,
    directions: Option<Points<'_>>,
) -> PyResult<Rows<'py, f64>> {
    let (domain, spots) = (domain.0.clone(), spots_of(&points)?);
    let directions = directions.as_ref().map(points_of).transpose()?;
    let found = long_call(py, None, move |stop| {
        check_walkable(&domain, &spots, "point")?;
        let found = each(spots.len(), stop, |index| match &directions {
            Some(directions) => domain.first_wall(spots[index], directions[index]),
            None => domain.nearest_wall(spots[index]),
        })?;
        let lacks =
            |index| bad_input(format!("point {index} has no direction; give x and y, not both 0"));
        found
            .into_iter()
            .enumerate()
            .map(|(index, it)| Ok(it.ok_or_else(|| lacks(index))?.into()))
            .collect()
    })?;
    rows(py, found)
}

/// A direction that is not a number stands for none.
#[pyfunction]
pub fn off_walls<'py>(
    py: Python<'py>,
    domain: &Domain,
    points: Spots<'_>,
    reach: f64,
    facing: Points<'_>,
) -> PyResult<Rows<'py, f64>> {
    let (domain, given) =
        (domain.0.clone(), spots_of(&points)?.into_iter().zip(points_of(&facing)?));
    let moved = long_call(py, Some(1), move |_| {
        let moved = given.enumerate().map(|(index, (spot, facing)): (_, (_, Point))| {
            let moved = domain.off_wall(spot, reach, Some(facing).filter(|it| !it.x.is_nan()));
            moved.map(|spot| spot.point.into()).map_err(|fault| {
                let cure = "check its `facing`, and the `reach`";
                bad_input(format!("point {index} at {} {fault}; {cure}", spot.point))
            })
        });
        moved.collect()
    })?;
    rows(py, moved)
}
