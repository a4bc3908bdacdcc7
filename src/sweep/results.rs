use std::collections::BTreeMap;
use std::io::{self, Write};

use toml::Value;

use super::{Outcome, Sweep};
use crate::io::scenario::document::as_number;
use crate::io::table;

/// The outcomes that a sweep has so far, by run.
pub struct Results<'a> {
    pub sweep: &'a Sweep,
    pub outcomes: BTreeMap<usize, Outcome>,
}

pub(super) fn shown(value: &Value) -> String {
    let number = as_number(value).filter(|_| value.is_float()).map(|number| number.to_string());
    number.or_else(|| value.as_str().map(str::to_owned)).unwrap_or_else(|| value.to_string())
}

impl Outcome {
    fn cells(&self) -> &[(String, String)] {
        if let Self::Values(cells) = self { cells } else { &[] }
    }

    fn cell(&self, column: &str) -> &str {
        self.cells().iter().find(|(name, _)| name == column).map_or("", |(_, cell)| cell)
    }
}

impl Results<'_> {
    /// What any run measured. Runs in different spaces measure different things.
    pub(super) fn measures(&self) -> Vec<&str> {
        let mut names = Vec::new();
        for (name, _) in self.outcomes.values().flat_map(Outcome::cells) {
            let is_key = self.sweep.axes.iter().any(|(key, _)| key == name);
            if !is_key && !names.contains(&name.as_str()) {
                names.push(name.as_str());
            }
        }
        names
    }

    pub fn errors(&self) -> impl Iterator<Item = (usize, &str)> {
        self.outcomes.iter().filter_map(|(&run, outcome)| match outcome {
            Outcome::Error(problem) => Some((run, problem.as_str())),
            Outcome::Values(_) => None,
        })
    }

    /// The header, and then a row for each run.
    pub fn rows(&self) -> impl Iterator<Item = Vec<String>> {
        let (axes, measures) = (&self.sweep.axes, self.measures());
        let names = axes.iter().map(|(key, _)| key.as_str()).chain(measures.iter().copied());
        let header = ["run"].into_iter().chain(names).chain(["error"]).map(str::to_owned).collect();
        let rows = self.outcomes.iter().map(move |(&run, outcome)| {
            let place = axes.iter().zip(self.sweep.place(run));
            let error = if let Outcome::Error(problem) = outcome { problem.as_str() } else { "" };
            let cells = measures.iter().map(|name| outcome.cell(name)).chain([error]);
            let values = place.map(|((_, values), index)| shown(&values[index]));
            [run.to_string()].into_iter().chain(values).chain(cells.map(str::to_owned)).collect()
        });
        [header].into_iter().chain(rows)
    }

    pub(super) fn write_csv(&self, file: &mut dyn Write) -> io::Result<()> {
        self.rows().try_for_each(|row| {
            let cells: Vec<_> = row.iter().map(|cell| table::escape(cell)).collect();
            writeln!(file, "{}", cells.join(","))
        })
    }

    /// For each point of the grid that has any, the mean over the seeds of a column's finite values.
    pub(super) fn means(&self, column: &str) -> BTreeMap<Vec<usize>, f64> {
        let mut sums = BTreeMap::<Vec<usize>, (f64, f64)>::new();
        for (&run, outcome) in &self.outcomes {
            if let Some(value) = outcome.cell(column).parse().ok().filter(|v: &f64| v.is_finite()) {
                let mut place = self.sweep.place(run);
                place.pop();
                let (sum, count) = sums.entry(place).or_default();
                (*sum, *count) = (*sum + value, *count + 1.0);
            }
        }
        sums.into_iter().map(|(place, (sum, count))| (place, sum / count)).collect()
    }

    /// The same by the values of the keys, in the order of the runs.
    pub fn means_by_value(&self, column: &str) -> Vec<(Vec<f64>, f64)> {
        let values = |place: Vec<usize>| {
            let axes = self.sweep.axes.iter().zip(place);
            axes.map(|((_, values), index)| as_number(&values[index]).unwrap_or(f64::NAN)).collect()
        };
        self.means(column).into_iter().map(|(place, mean)| (values(place), mean)).collect()
    }
}
