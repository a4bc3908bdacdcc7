//! Arrays and plain values, between Python and Rust.

use ddn::{Point, Spot};
use numpy::{IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt, PyList, PyString, PyTuple};
use toml::Value;

use crate::calls::bad_input;

pub type Rows<'py, T> = Bound<'py, PyArray2<T>>;
pub type Points<'py> = PyReadonlyArray2<'py, f64>;
/// Points, and the index of each one's level unless all are on the first.
pub type Spots<'py> = (Points<'py>, Option<PyReadonlyArray1<'py, u32>>);

const MAX_NESTING: usize = 16;

pub fn points_of(array: &Points<'_>) -> PyResult<Vec<Point>> {
    let array = array.as_array();
    if array.ncols() != 2 {
        return Err(bad_input(format!(
            "the points have the shape {:?}; give an array of shape (n, 2)",
            array.dim()
        )));
    }
    Ok((0..array.nrows()).map(|row| Point::new(array[[row, 0]], array[[row, 1]])).collect())
}

pub fn spots_of((points, levels): &Spots<'_>) -> PyResult<Vec<Spot>> {
    let levels = levels.as_ref().map(|levels| levels.as_array());
    let level = |row: usize| levels.and_then(|it| it.get(row).copied()).unwrap_or(0) as usize;
    Ok(points_of(points)?.into_iter().enumerate().map(|(row, it)| it.on(level(row))).collect())
}

/// They may repeat.
pub fn check_walkable(domain: &ddn::Domain, spots: &[Spot], noun: &str) -> PyResult<()> {
    let Some(index) = spots.iter().position(|&spot| !domain.contains(spot)) else { return Ok(()) };
    let (at, faults) = (spots[index].point, ddn::invalid_spots(domain, &spots[index..=index]));
    Err(bad_input(format!("{noun} {index} at {at} {}; move it or remove it", faults[0].1)))
}

pub fn level_names(domain: Option<&ddn::Domain>) -> Vec<String> {
    domain.iter().flat_map(|it| it.levels()).map(|level| level.name.clone()).collect()
}

pub fn rows<T: numpy::Element, const N: usize>(
    py: Python<'_>,
    rows: Vec<[T; N]>,
) -> PyResult<Rows<'_, T>> {
    let count = rows.len();
    rows.into_flattened().into_pyarray(py).reshape([count, N])
}

pub fn pairs(points: impl IntoIterator<Item = Point>) -> Vec<[f64; 2]> {
    points.into_iter().map(Into::into).collect()
}

/// A dict as the text of a TOML file.
#[pyfunction]
pub fn to_toml(table: &Bound<'_, PyDict>) -> PyResult<String> {
    Ok(table_of(table, 0)?.to_string())
}

/// A dict as overrides, like those of `--set`.
pub fn overrides(table: &Bound<'_, PyDict>) -> PyResult<Vec<String>> {
    fn flatten(prefix: &str, table: toml::Table) -> Vec<String> {
        let each = table.into_iter().flat_map(|(key, value)| match value {
            Value::Table(inner)
                if ["model", "output", "start", "group", "walker"].contains(&key.as_str()) =>
            {
                flatten(&format!("{prefix}{key}."), inner)
            }
            _ => vec![format!("{prefix}{key}={value}")],
        });
        each.collect()
    }
    Ok(flatten("", table_of(table, 0)?))
}

/// A key whose value is `None` is left out.
fn table_of(table: &Bound<'_, PyDict>, depth: usize) -> PyResult<toml::Table> {
    let entries = table.iter().filter(|(_, value)| !value.is_none());
    entries.map(|(key, value)| Ok((key.str()?.to_string(), value_of(&value, depth + 1)?))).collect()
}

fn value_of(object: &Bound<'_, PyAny>, depth: usize) -> PyResult<Value> {
    if depth > MAX_NESTING {
        return Err(bad_input(format!(
            "the values nest deeper than the limit of {MAX_NESTING}; flatten them"
        )));
    }
    // Arrays and their scalars, paths, and Shapely's geometries.
    for method in ["tolist", "__fspath__"] {
        if object.hasattr(method)? {
            return value_of(&object.call_method0(method)?, depth + 1);
        }
    }
    if let Ok(text) = object.getattr("wkt") {
        return value_of(&text, depth + 1);
    }
    let is_list = object.is_instance_of::<PyList>()
        || object.is_instance_of::<PyTuple>()
        || object.is_instance_of::<pyo3::types::PyRange>();
    let refuse = |_| {
        bad_input(format!(
            "{object:?} is no value for a scenario; give numbers, text, geometries, lists or dicts"
        ))
    };
    Ok(match object.cast::<PyDict>() {
        Ok(table) => table_of(table, depth)?.into(),
        _ if is_list => Value::Array(
            object.try_iter()?.map(|item| value_of(&item?, depth + 1)).collect::<PyResult<_>>()?,
        ),
        _ if object.is_instance_of::<PyBool>() => object.extract::<bool>()?.into(),
        _ if object.is_instance_of::<PyInt>() => object.extract::<i64>().map_err(refuse)?.into(),
        _ if object.is_instance_of::<PyString>() => object.extract::<String>()?.into(),
        _ => object.extract::<f64>().map_err(refuse)?.into(),
    })
}
