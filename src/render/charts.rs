//! The charts of a run: which come first, what they are called, and their units.

use super::{Color, Figure, Outflow, Panel, Series};
use crate::io::significant;

/// The flow is a mean over this many seconds, or over this share of a long run.
const FLOW_SECONDS: f64 = 5.0;
const FLOW_SHARE: f64 = 0.02;
const FLOW_POINTS: u32 = 300;

pub(crate) struct Chart {
    pub(super) title: String,
    pub(super) unit: &'static str,
    pub(super) curves: Vec<Curve>,
    /// Whether it is shown at once, or only on request.
    pub(super) leads: bool,
}

pub(super) struct Curve {
    /// Empty if it is the only one.
    pub(super) name: String,
    pub(super) color: Color,
    pub(super) points: Vec<[f64; 2]>,
}

impl Series {
    /// People get what a planner asks first; any other crowd gets each observable under its name.
    pub(crate) fn charts(&self, is_of_people: bool, outflow: &Outflow) -> Vec<Chart> {
        let chart = |column: &str, title: &str, unit, leads| {
            let points = self.curve(column).collect();
            let curves = vec![Curve { name: String::new(), color: Color::BLUE, points }];
            Chart { title: title.to_owned(), unit, curves, leads }
        };
        let mut charts = Vec::new();
        if is_of_people {
            charts.push(chart("agents", "People inside", "people", true));
            charts.extend(flow(outflow, self.frames.last().map_or(0.0, |frame| frame.0)));
            charts.push(chart("mean_speed", "Mean speed", "m/s", true));
            charts.push(chart("pressure", "Mean density", "people/m²", true));
        }
        for name in self.names.iter().filter(|name| !name.starts_with("center_")).take(24) {
            let unit = match &name[..] {
                "agents" | "mean_speed" | "pressure" if is_of_people => continue,
                "median_radius" | "inner_radius" | "interface" if is_of_people => "m",
                _ => "",
            };
            charts.push(chart(name, &name.replace('_', " "), unit, !is_of_people));
        }
        charts
    }

    /// The leading charts, side by side.
    pub(crate) fn figure(&self, is_of_people: bool, outflow: &Outflow) -> Figure {
        let charts = self.charts(is_of_people, outflow).into_iter().filter(|chart| chart.leads);
        let panels = charts.map(|chart| {
            let time = if is_of_people { "time (s)" } else { "time" };
            let mut panel = Panel::chart(&chart.title, time, chart.unit);
            for Curve { name, color, points } in chart.curves {
                panel.line(points, color, if is_of_people { 1.5 } else { 1.0 });
                panel.label(&name, color);
            }
            if is_of_people { panel.down_to_zero() } else { panel }
        });
        let (columns, size) = if is_of_people { (2, (520, 300)) } else { (3, (420, 230)) };
        Figure::grid(panels.collect(), columns, size)
    }
}

/// None if there is no exit.
fn flow(outflow: &Outflow, end: f64) -> Option<Chart> {
    let window = significant(FLOW_SHARE * end, 1).max(FLOW_SECONDS);
    let curves = outflow.exits.iter().enumerate().map(|(index, (name, times))| {
        let left_by = |time: f64| times.partition_point(|&left| left <= time + 1e-9 * end);
        let points = (0..=FLOW_POINTS).map(|step| {
            let time = end * f64::from(step) / f64::from(FLOW_POINTS);
            [time, (left_by(time) - left_by(time - window)) as f64 / window]
        });
        Curve { name: name.clone(), color: Color::of_class(index), points: points.collect() }
    });
    let (title, curves) = (format!("Flow at each exit, last {window} s"), Vec::from_iter(curves));
    (!curves.is_empty()).then_some(Chart { title, unit: "people/s", curves, leads: true })
}
