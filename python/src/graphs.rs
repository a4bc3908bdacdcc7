use pyo3::prelude::*;

use crate::calls::{bad_input, long_call};
use crate::geometry::Domain;
use crate::values::{Rows, Spots, rows, spots_of};

/// The edges of a kind of graph. `rule` is its name, its k and its radius.
#[pyfunction]
pub fn graph<'py>(
    py: Python<'py>,
    domain: &Domain,
    points: Spots<'_>,
    rule: (String, Option<i64>, Option<f64>),
    keep_repeats: bool,
    threads: Option<isize>,
) -> PyResult<Rows<'py, i64>> {
    let k = rule.1.map(|k| usize::try_from(k).unwrap_or(0));
    let kind = ddn::cli::graph_kind(&rule.0, k, rule.2).map_err(bad_input)?;
    let (domain, points) = (domain.0.clone(), spots_of(&points)?);
    let edges = long_call(py, threads, move |_| {
        let build = if keep_repeats { ddn::Graph::with_repeats } else { ddn::Graph::new };
        let graph = build(&domain, points, kind).map_err(bad_input)?;
        let mut edges = Vec::with_capacity(graph.edge_count());
        edges.extend(graph.edges().map(|(source, target)| [source as i64, target as i64]));
        Ok(edges)
    })?;
    rows(py, edges)
}
