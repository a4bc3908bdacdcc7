use super::{Color, Panel};
use crate::io::rounded;

/// A run's observables, frame by frame. What has no value is NaN.
#[derive(Clone, Debug, Default)]
pub struct Series {
    pub(crate) names: Vec<String>,
    pub(crate) frames: Vec<(f64, Vec<f64>)>,
}

impl Series {
    /// An observable's times and values.
    pub fn curve(&self, name: &str) -> impl Iterator<Item = [f64; 2]> {
        let column = self.names.iter().position(|known| known == name);
        self.frames.iter().filter_map(move |(time, values)| Some([*time, values[column?]]))
    }

    /// An observable's mean over the last `tail` of the frames; NaN if it has no value there.
    pub fn tail_mean(&self, name: &str, tail: f64) -> f64 {
        let skipped = ((1.0 - tail) * self.frames.len() as f64) as usize;
        let values = self.curve(name).skip(skipped).map(|[_, value]| value);
        let (sum, count) = values
            .filter(|value| !value.is_nan())
            .fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
        rounded(sum / count)
    }

    /// The tail means, named as a sweep's columns.
    pub(crate) fn tail_means(&self, tail: f64) -> impl Iterator<Item = (String, f64)> {
        self.names.iter().map(move |name| (format!("tail_{name}"), self.tail_mean(name, tail)))
    }

    pub fn chart(&self, title: &str, names: &[&str]) -> Panel {
        let mut panel = Panel::chart(title, "time", "");
        for (index, name) in names.iter().enumerate() {
            panel.series(&name.replace('_', " "), self.curve(name), Color::of_class(index));
        }
        panel
    }
}
