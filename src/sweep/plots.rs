//! Heat maps of a sweep over two keys, and curves of one over one.

use toml::Value;

use super::results::{Results, shown};
use crate::geometry::Bounds;
use crate::io::scenario::document::as_number;
use crate::render::{Color, Figure, Panel};

/// Where a key's values go on an axis.
struct Axis {
    /// Its place among the sweep's keys.
    key: usize,
    label: String,
    positions: Vec<f64>,
    ascending: Vec<f64>,
}

impl Axis {
    fn new(key: usize, (name, values): &(String, Vec<Value>)) -> Self {
        let finite = |value| as_number(value).filter(|number| number.abs() < 1e100);
        let numbers: Option<Vec<f64>> = values.iter().map(finite).collect();
        let (label, positions) =
            numbers.map(|numbers| (name.clone(), numbers)).unwrap_or_else(|| {
                let legend =
                    values.iter().enumerate().map(|(at, value)| format!("{at} {}", shown(value)));
                let label = format!("{name}: {}", legend.take(8).collect::<Vec<_>>().join(", "));
                (label, (0..values.len()).map(|position| position as f64).collect())
            });
        let mut ascending = positions.clone();
        ascending.sort_by(f64::total_cmp);
        ascending.dedup();
        Self { key, label, positions, ascending }
    }

    /// From halfway to the value before to halfway to the next.
    fn span(&self, position: f64) -> [f64; 2] {
        let rank = self.ascending.partition_point(|&other| other < position);
        let gap = |rank: usize| self.ascending.get(rank).map(|other| (other - position).abs());
        let (below, above) = (gap(rank.wrapping_sub(1)), gap(rank + 1));
        let half = |near: Option<f64>, far: Option<f64>| near.or(far).unwrap_or(1.0) / 2.0;
        [position - half(below, above), position + half(above, below)]
    }

    fn extent(&self) -> [f64; 2] {
        [self.span(self.ascending[0])[0], self.span(self.ascending[self.ascending.len() - 1])[1]]
    }
}

impl Results<'_> {
    /// The keys that have several values, the seed aside.
    fn varied(&self) -> Vec<Axis> {
        let keys = self.sweep.axes.iter().enumerate().rev().skip(1).rev();
        keys.filter(|(_, axis)| axis.1.len() > 1).map(|(key, axis)| Axis::new(key, axis)).collect()
    }

    /// One column, averaged over the seeds. None if it is empty, or more than two keys vary.
    pub fn panel(&self, column: &str) -> Option<Panel> {
        let (means, title) = (self.means(column), column.replace('_', " "));
        let (least, most) =
            (means.values().copied().reduce(f64::min)?, means.values().copied().reduce(f64::max)?);
        match &self.varied()[..] {
            [x] => {
                let mut curve: Vec<_> =
                    means.iter().map(|(place, &mean)| [x.positions[place[x.key]], mean]).collect();
                curve.sort_by(|a, b| a[0].total_cmp(&b[0]));
                let mut panel = Panel::chart(&title, &x.label, "");
                panel.series("", curve, Color::BLUE);
                Some(panel)
            }
            [x, y] => {
                let ([west, east], [south, north]) = (x.extent(), y.extent());
                let bounds = Bounds::new([west, south], [east, north]);
                let mut panel = Panel::chart(&title, &x.label, &y.label).within(bounds);
                let color = panel.color_scale("", least, most);
                for (place, &mean) in &means {
                    let [[west, east], [south, north]] =
                        [x, y].map(|axis| axis.span(axis.positions[place[axis.key]]));
                    panel.rectangle([west, south], [east, north], color(mean));
                }
                Some(panel)
            }
            _ => None,
        }
    }

    pub(super) fn figure(&self) -> Option<Figure> {
        let shown = self.measures().into_iter().filter(|name| !name.contains("center_"));
        let panels: Vec<Panel> = shown.filter_map(|name| self.panel(name)).take(24).collect();
        (!panels.is_empty()).then(|| Figure::grid(panels, 4, (440, 320)))
    }
}
