use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use ddn::companions::voronoi::{Diagram, Norm};
use ddn::io::{Plan, parse_building, parse_plan, read_building, to_wkt};
use ddn::{Method, Point, VisibilityMatrix};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::calls::{bad_input, each, file_error, long_call};
use crate::source::Reading;
use crate::values::{
    Points, Rows, Spots, check_walkable, level_names, pairs, points_of, rows, spots_of,
};

/// The corners of all polygons, and the index of the polygon that each belongs to.
type Rings<'py> = (Rows<'py, f64>, Bound<'py, PyArray1<i64>>);

fn rings(py: Python<'_>, rings: Vec<Vec<[f64; 2]>>) -> PyResult<Rings<'_>> {
    let owners = (0..).zip(&rings).flat_map(|(index, ring)| std::iter::repeat_n(index, ring.len()));
    Ok((rows(py, rings.concat())?, owners.collect::<Vec<i64>>().into_pyarray(py)))
}

#[pyclass(frozen, module = "ddn._native")]
pub struct Domain(pub ddn::Domain, pub Plan);

#[pymethods]
impl Domain {
    /// The `form` of the source is "path", "toml", or "text": WKT, GeoJSON or a path.
    #[new]
    fn new(py: Python<'_>, source: String, form: String, reading: Reading) -> PyResult<Self> {
        let options = reading.options()?;
        let plan = long_call(py, Some(1), move |_| {
            let plan = match form.as_str() {
                "toml" => parse_building(&source, &options),
                "text" if ddn::io::is_inline(&source) => parse_plan(&source, &options),
                _ => read_building(source, &options),
            };
            plan.map_err(file_error)
        })?;
        Ok(Self(plan.domain().clone(), plan))
    }

    fn remarks(&self) -> Vec<String> {
        [self.1.warnings(), self.1.notes()].concat()
    }

    fn convert<'py>(
        &self,
        py: Python<'py>,
        points: Points<'_>,
        is_to_map: bool,
    ) -> PyResult<Rows<'py, f64>> {
        let convert = |point| if is_to_map { self.1.to_map(point) } else { self.1.to_floor(point) };
        rows(py, pairs(points_of(&points)?.into_iter().map(convert)))
    }

    fn wkt(&self) -> String {
        to_wkt(self.0.shape())
    }

    fn level_names(&self) -> Vec<String> {
        level_names(Some(&self.0))
    }

    /// The floor of each in WKT, and its height.
    fn levels(&self) -> Vec<(String, f64)> {
        self.0.levels().iter().map(|level| (to_wkt(&level.shape), level.height)).collect()
    }

    /// The floor of each in WKT, and its ends with the indices of their levels.
    fn stairs(&self) -> Vec<(String, [(String, usize); 2])> {
        let ends = |stair: &ddn::Stair| stair.ends.each_ref().map(|it| (to_wkt(it), it.level()));
        self.0.stairs().iter().map(|stair| (to_wkt(&stair.shape), ends(stair))).collect()
    }

    /// The ends of the walls of a level, and of the stairs that reach it.
    fn walls<'py>(&self, py: Python<'py>, level: usize) -> PyResult<Rows<'py, f64>> {
        let Some(floor) = self.0.levels().get(level) else {
            return rows(py, pairs(self.0.walls().flatten()));
        };
        let stairs =
            self.0.stairs().iter().filter(|it| it.ends.iter().any(|end| end.level() == level));
        let plans = stairs.map(|stair| &stair.shape).chain([&floor.shape]);
        let plans = Vec::from_iter(plans.filter_map(|plan| ddn::Domain::new(plan).ok()));
        rows(py, pairs(plans.iter().flat_map(ddn::Domain::walls).flatten()))
    }

    fn has_one_way_stairs(&self) -> bool {
        self.0.stairs().iter().any(|stair| stair.way.is_some())
    }

    fn area(&self) -> f64 {
        self.0.area()
    }

    fn bounds(&self) -> (f64, f64, f64, f64) {
        let (min, max) = (self.0.bounds().min(), self.0.bounds().max());
        (min.x, min.y, max.x, max.y)
    }

    fn contains<'py>(
        &self,
        py: Python<'py>,
        points: Spots<'_>,
    ) -> PyResult<Bound<'py, PyArray1<bool>>> {
        let (domain, points) = (self.0.clone(), spots_of(&points)?);
        Ok(long_call(py, None, move |stop| {
            each(points.len(), stop, |index| domain.contains(points[index]))
        })?
        .into_pyarray(py))
    }

    fn sees(&self, ends: Spots<'_>) -> PyResult<bool> {
        Ok(matches!(spots_of(&ends)?[..], [first, second] if self.0.sees(first, second)))
    }

    fn random_spots<'py>(
        &self,
        py: Python<'py>,
        count: i64,
        seed: i64,
    ) -> PyResult<(Rows<'py, f64>, Bound<'py, PyArray1<u32>>)> {
        let (domain, most) = (self.0.clone(), ddn::Network::MAX_POINTS);
        let count = usize::try_from(count).ok().filter(|&count| count <= most);
        let count = count.ok_or_else(|| {
            bad_input(format!("the count is out of range; give a value from 0 to {most}"))
        })?;
        let spots = long_call(py, Some(1), move |_| {
            Ok(Vec::from_iter(domain.random_spots(seed as u64).take(count)))
        })?;
        let levels = PyArray1::from_iter(py, spots.iter().map(|spot| spot.level as u32));
        Ok((rows(py, pairs(spots.iter().map(|spot| spot.point)))?, levels))
    }

    fn coteries<'py>(
        &self,
        py: Python<'py>,
        points: Spots<'_>,
        threads: Option<isize>,
    ) -> PyResult<Bound<'py, PyArray1<i64>>> {
        let (domain, points) = (self.0.clone(), spots_of(&points)?);
        let coteries = long_call(py, threads, move |_| {
            Ok(VisibilityMatrix::new(&domain, points).map_err(bad_input)?.coteries())
        })?;
        Ok(PyArray1::from_iter(py, coteries.labels().iter().map(|&label| label as i64)))
    }

    fn visibility_polygons<'py>(&self, py: Python<'py>, points: Spots<'_>) -> PyResult<Rings<'py>> {
        let (domain, points) = (self.0.clone(), spots_of(&points)?);
        let polygons = long_call(py, None, move |stop| {
            check_walkable(&domain, &points, "point")?;
            each(points.len(), stop, |index| {
                pairs(domain.visibility_polygon(points[index]).unwrap_or_default().vertices())
            })
        });
        rings(py, polygons?)
    }
}

#[pyclass(frozen, module = "ddn._native")]
pub struct Network(Arc<ddn::Network>);

#[pymethods]
impl Network {
    #[new]
    fn new(
        py: Python<'_>,
        domain: &Domain,
        points: Spots<'_>,
        method: &str,
        threads: Option<isize>,
    ) -> PyResult<Self> {
        let method = match method {
            "local" => Method::Local,
            "coterie" => Method::Coterie,
            _ => {
                return Err(bad_input(format!(
                    "`method` is `{method}`; give \"local\" or \"coterie\""
                )));
            }
        };
        let (domain, points) = (domain.0.clone(), spots_of(&points)?);
        long_call(py, threads, move |_| {
            ddn::Network::with_method(&domain, points, method).map_err(bad_input)
        })
        .map(|network| Self(network.into()))
    }

    fn edges<'py>(&self, py: Python<'py>) -> PyResult<Rows<'py, i64>> {
        let mut edges = Vec::with_capacity(self.0.edge_count());
        py.detach(|| {
            self.0.edges().for_each(|(source, target)| edges.push([source as i64, target as i64]))
        });
        rows(py, edges)
    }

    fn neighbors(&self, index: isize, is_outward: bool) -> PyResult<Vec<usize>> {
        match usize::try_from(index).ok().filter(|&index| index < self.0.len()) {
            Some(index) if is_outward => Ok(self.0.out_neighbors(index).collect()),
            Some(index) => Ok(self.0.in_neighbors(index).collect()),
            None => Err(bad_input(format!(
                "there is no point {index}; the {} points count from 0",
                self.0.len()
            ))),
        }
    }

    fn neighbors_of_new(
        &self,
        py: Python<'_>,
        point: [f64; 2],
        level: usize,
    ) -> PyResult<Vec<usize>> {
        let spot = Point::from(point).on(level);
        let found = py.detach(|| self.0.neighbors_of_new(spot));
        found.map_err(|fault| bad_input(format!("the point at {} {fault}", spot.point)))
    }

    fn areas<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let network = Arc::clone(&self.0);
        Ok(long_call(py, None, move |stop| {
            each(network.len(), stop, |index| network.cell(index).area())
        })?
        .into_pyarray(py))
    }

    fn cells<'py>(&self, py: Python<'py>, kind: String) -> PyResult<Rings<'py>> {
        let (network, kind) =
            (Arc::clone(&self.0), kind.parse::<ddn::cli::CellKind>().map_err(bad_input)?);
        rings(
            py,
            long_call(py, None, move |stop| {
                each(network.len(), stop, |index| pairs(kind.region(&network, index).1.vertices()))
            })?,
        )
    }
}

/// The cells, the points on the edges, and for each of those the two sites. `norm` is p, the
/// stretch and its angle; a `metric` takes its place.
#[pyfunction]
pub fn voronoi<'py>(
    py: Python<'py>,
    domain: &Domain,
    sites: Points<'_>,
    norm: [f64; 3],
    metric: Option<Py<PyAny>>,
    tolerance: f64,
) -> PyResult<(Rings<'py>, Rows<'py, f64>, Rows<'py, i64>)> {
    let (domain, sites) = (domain.0.clone(), points_of(&sites)?);
    // More threads would only queue for the GIL.
    let diagram = long_call(py, metric.as_ref().map(|_| 1), move |stop| {
        let Some(metric) = metric else {
            return Diagram::new(
                &domain,
                sites,
                &Norm::p(norm[0]).stretched(norm[1], norm[2]),
                tolerance,
            )
            .map_err(bad_input);
        };
        let failure = OnceLock::new();
        let distance = |site: Point, at: Point| {
            let call = || {
                Python::try_attach(|py| {
                    metric.call1(py, ((site.x, site.y), (at.x, at.y)))?.extract::<f64>(py)
                })
            };
            let result = (failure.get().is_none() && !stop.load(Relaxed)).then(call).flatten();
            result
                .and_then(|result| result.map_err(|error| failure.set(error)).ok())
                .unwrap_or(f64::NAN)
        };
        let diagram = Diagram::new(&domain, sites, &distance, tolerance);
        failure.into_inner().map_or(diagram.map_err(bad_input), Err)
    })?;
    let cells =
        rings(py, diagram.cells().map(|cell| pairs(cell.outline().iter().copied())).collect())?;
    let (points, sites) = diagram
        .edge_points()
        .map(|(at, sites)| (<[f64; 2]>::from(at), sites.map(|site| site as i64)))
        .unzip();
    Ok((cells, rows(py, points)?, rows(py, sites)?))
}
