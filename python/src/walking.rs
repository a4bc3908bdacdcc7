use ddn::io::parse_shape;
use ddn::{Polygon, Shape};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::prelude::*;

use crate::calls::{bad_input, long_call};
use crate::fields::{Probes, Samples};
use crate::geometry::Domain;
use crate::values::{Rows, Spots, pairs, rows, spots_of};

/// The length, the points, and the level of each.
type Way<'py> = (f64, Rows<'py, f64>, Bound<'py, PyArray1<u32>>);
/// The index of its point, its level, and the rings of its polygons.
type CellPart = (usize, usize, Vec<Vec<Vec<[f64; 2]>>>);

#[pyclass(frozen, module = "ddn._native")]
pub struct Ways(ddn::Ways);

#[pymethods]
impl Ways {
    #[new]
    fn new(py: Python<'_>, domain: &Domain, clearance: f64) -> PyResult<Self> {
        let domain = domain.0.clone();
        long_call(py, None, move |_| {
            ddn::Ways::with_clearance(&domain, clearance).map_err(bad_input)
        })
        .map(Self)
    }

    fn shortest<'py>(&self, py: Python<'py>, ends: Spots<'_>) -> PyResult<Option<Way<'py>>> {
        let [from, to] = spots_of(&ends)?[..] else { return Err(bad_input("give two points")) };
        let way = py.detach(|| self.0.shortest(from, to)).map_err(bad_input)?;
        let converted = way.map(|way| {
            let levels = PyArray1::from_iter(py, way.spots().iter().map(|spot| spot.level as u32));
            Ok((way.length(), rows(py, pairs(way.spots().iter().map(|spot| spot.point)))?, levels))
        });
        converted.transpose()
    }

    fn distances<'py>(
        &self,
        py: Python<'py>,
        sources: Spots<'_>,
        targets: Spots<'_>,
        threads: Option<isize>,
    ) -> PyResult<Rows<'py, f64>> {
        let (ways, from, to) = (self.0.clone(), spots_of(&sources)?, spots_of(&targets)?);
        let matrix = long_call(py, threads, move |_| ways.distances(from, to).map_err(bad_input))?;
        let shape = [matrix.rows(), matrix.columns()];
        matrix.into_vec().into_pyarray(py).reshape(shape)
    }

    fn cells(
        &self,
        py: Python<'_>,
        points: Spots<'_>,
        tolerance: Option<f64>,
        threads: Option<isize>,
    ) -> PyResult<Vec<CellPart>> {
        let (ways, points) = (self.0.clone(), spots_of(&points)?);
        let cells =
            long_call(py, threads, move |_| ways.cells(points, tolerance).map_err(bad_input))?;
        let rings = |polygon: &Polygon| {
            let rings = [polygon.outline()].into_iter().chain(polygon.holes());
            rings.map(|ring| pairs(ring.iter().copied())).collect()
        };
        let parts = cells.iter().enumerate().flat_map(|(index, cell)| {
            cell.parts()
                .iter()
                .map(move |it| (index, it.level(), it.polygons().iter().map(rings).collect()))
        });
        Ok(parts.collect())
    }

    /// The columns are the distance, and the index of the target or −1.
    fn distance_map<'py>(
        &self,
        py: Python<'py>,
        targets: Vec<(String, usize)>,
        probes: Probes<'_>,
        threads: Option<isize>,
    ) -> PyResult<Samples<'py>> {
        let shape = |(index, (wkt, level)): (usize, &(String, usize))| {
            let shape =
                parse_shape(wkt).map_err(|it| bad_input(format!("target {index}: {it}")))?;
            Ok(shape.on(*level))
        };
        let shapes: Vec<Shape> = targets.iter().enumerate().map(shape).collect::<PyResult<_>>()?;
        let ways = self.0.clone();
        probes.sample(py, self.0.domain(), threads, move || {
            let map = ways.distance_map(&shapes).map_err(bad_input)?;
            let none = [f64::INFINITY, -1.0];
            Ok(move |spot| {
                Some(map.at(spot).ok()?.map_or(none, |it| [it.distance, it.target as f64]))
            })
        })
    }
}
