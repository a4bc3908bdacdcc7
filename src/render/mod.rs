//! Plots. A figure is described once, in data coordinates, and drawn as SVG or PNG.

mod animation;
mod charts;
mod color;
mod companions;
mod crowd;
mod draw;
mod fault;
mod field;
mod film;
mod haze;
mod legend;
mod lettering;
mod map;
mod maps;
pub(crate) mod network;
mod outflow;
pub(crate) mod page;
mod plan;
mod replay;
mod series;
mod spread;
mod stage;
mod trails;
pub(crate) mod walking;

use std::path::Path;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::geometry::{Bounds, Point};
use crate::io::{Error, output};

pub use color::Color;
pub(crate) use film::Film;
pub(crate) use maps::Maps;
pub(crate) use outflow::Outflow;
pub use series::Series;
pub(crate) use spread::Spread;
pub(crate) use stage::Stage;
pub(crate) use trails::Trails;

/// Panels in rows.
pub struct Figure {
    panels: Vec<Panel>,
    columns: usize,
    /// The most pixels of one panel.
    panel_size: (u32, u32),
}

/// One pair of axes.
#[derive(Clone, Default)]
pub struct Panel {
    title: String,
    labels: [String; 2],
    /// None means around all marks.
    bounds: Option<Bounds>,
    /// Whether a unit is as long in x as in y.
    is_map: bool,
    /// Where a map's coordinates would mislead.
    hides_ticks: bool,
    /// For each axis, whether its values are powers of ten.
    is_logarithmic: [bool; 2],
    marks: Vec<Mark>,
    legend: Vec<(String, Color)>,
    scale: Option<Scale>,
}

#[derive(Clone)]
struct Scale {
    label: String,
    /// The values at its two ends.
    range: [f64; 2],
    color: fn(f64) -> Color,
}

#[derive(Clone)]
enum Mark {
    Line {
        points: Vec<Point>,
        color: Color,
        width: f64,
    },
    Fill {
        ring: Vec<Point>,
        color: Color,
    },
    /// Opaque, and with no gap to one that it touches.
    Block {
        corners: [Point; 2],
        color: Color,
    },
    Dot {
        center: Point,
        color: Color,
        radius: f64,
    },
    /// With its middle there, or else its lower left corner.
    Text {
        at: Point,
        text: String,
        is_centered: bool,
    },
    /// A head at `share` of the way from `from` to `to`.
    ArrowHead {
        from: Point,
        to: Point,
        share: f64,
        color: Color,
        size: f64,
    },
}

impl Figure {
    pub fn single(panel: Panel) -> Self {
        let panel_size = if panel.is_map { (1100, 900) } else { (760, 460) };
        Self { panels: vec![panel], columns: 1, panel_size }
    }

    pub fn grid(panels: Vec<Panel>, columns: usize, panel_size: (u32, u32)) -> Self {
        Self { columns: columns.clamp(1, panels.len().max(1)), panels, panel_size }
    }

    /// Refuses a name that [`Self::save`] would refuse, before any work is done.
    pub fn check_name(path: &Path) -> Result<(), Error> {
        match output::extension(path).as_str() {
            "svg" | "png" => Ok(()),
            _ => Err(Error::new("is no name for a plot; end it in .svg or .png").in_file(path)),
        }
    }

    /// For a page that holds its own pictures.
    pub(crate) fn data_url(&self, is_vector: bool) -> Result<String, Error> {
        let (kind, bytes) =
            if is_vector { ("svg+xml", draw::svg(self)) } else { ("png", draw::png(self)) };
        let bytes = bytes.map_err(|error| Error::new(format!("cannot draw: {error}")))?;
        Ok(format!("data:image/{kind};base64,{}", BASE64_STANDARD.encode(bytes)))
    }

    pub fn save(&self, path: &Path) -> Result<(), Error> {
        Self::check_name(path)?;
        let bytes =
            if output::extension(path) == "svg" { draw::svg(self) } else { draw::png(self) };
        output::write_bytes(
            path,
            bytes.map_err(|error| Error::new(format!("cannot draw: {error}")).in_file(path))?,
        )
    }
}

impl Panel {
    /// A chart whose axes fit its marks.
    pub fn chart(title: &str, x_label: &str, y_label: &str) -> Self {
        Self {
            title: title.to_owned(),
            labels: [x_label.to_owned(), y_label.to_owned()],
            ..Self::default()
        }
    }

    /// An empty map of `bounds`.
    pub fn map(title: &str, bounds: Bounds) -> Self {
        Self { is_map: true, ..Self::chart(title, "", "").within(bounds) }
    }

    #[must_use]
    pub fn titled(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    #[must_use]
    pub fn within(self, bounds: Bounds) -> Self {
        Self { bounds: Some(bounds), ..self }
    }

    /// Labels the chosen axes as powers of ten. Their marks must be given as logarithms.
    #[must_use]
    pub fn logarithmic(self, x: bool, y: bool) -> Self {
        Self { is_logarithmic: [x, y], ..self }
    }

    /// A line, broken where a value is not finite.
    pub fn line(
        &mut self,
        points: impl IntoIterator<Item = impl Into<Point>>,
        color: Color,
        width: f64,
    ) {
        let points: Vec<Point> = points.into_iter().map(Into::into).collect();
        let runs = points.split(|point| !is_finite(*point)).filter(|run| run.len() > 1);
        self.marks.extend(runs.map(|run| Mark::Line { points: run.to_vec(), color, width }));
    }

    pub fn fill(&mut self, ring: impl IntoIterator<Item = impl Into<Point>>, color: Color) {
        self.marks.push(Mark::Fill { ring: ring.into_iter().map(Into::into).collect(), color });
    }

    pub fn rectangle(
        &mut self,
        corner: impl Into<Point>,
        opposite: impl Into<Point>,
        color: Color,
    ) {
        self.fill(Bounds::new(corner, opposite).corners(), color);
    }

    fn block(&mut self, bounds: Bounds, color: Color) {
        self.marks.push(Mark::Block { corners: [bounds.min(), bounds.max()], color });
    }

    pub fn dot(&mut self, center: impl Into<Point>, color: Color, radius: f64) {
        let center = center.into();
        self.marks.extend(is_finite(center).then_some(Mark::Dot { center, color, radius }));
    }

    pub fn text(&mut self, at: Point, text: &str) {
        self.marks.push(Mark::Text { at, text: text.to_owned(), is_centered: false });
    }

    /// A short text in a white disc.
    pub(crate) fn badge(&mut self, center: Point, text: &str) {
        self.dot(center, Color::INK, 9.0);
        self.dot(center, Color::WHITE, 8.0);
        self.marks.push(Mark::Text { at: center, text: text.to_owned(), is_centered: true });
    }

    /// Says under a map how large it is, in place of its coordinates.
    fn without_ticks(&mut self, size: &str) {
        (self.hides_ticks, self.labels[0]) = (true, size.to_owned());
    }

    pub fn arrow_head(&mut self, from: Point, to: Point, share: f64, color: Color, size: f64) {
        self.marks.push(Mark::ArrowHead { from, to, share, color, size });
    }

    /// A line with a dot at each point, and an entry in the legend.
    pub fn series(
        &mut self,
        label: &str,
        points: impl IntoIterator<Item = impl Into<Point>>,
        color: Color,
    ) {
        let points: Vec<Point> = points.into_iter().map(Into::into).collect();
        self.line(points.iter().copied(), color, 1.5);
        if points.len() <= 40 {
            points.iter().for_each(|&point| self.dot(point, color, 3.0));
        }
        self.label(label, color);
    }

    /// An entry in the legend, unless the label is empty.
    pub fn label(&mut self, label: &str, color: Color) {
        self.legend.extend((!label.is_empty()).then(|| (label.to_owned(), color)));
    }

    /// Shows a colour scale, and returns the colour of a value on it.
    pub fn color_scale(
        &mut self,
        label: &str,
        low: f64,
        high: f64,
    ) -> impl Fn(f64) -> Color + use<> {
        let high = if high > low { high } else { low + low.abs().max(1.0) };
        self.scale =
            Some(Scale { label: label.to_owned(), range: [low, high], color: Color::on_scale });
        move |value| Color::on_scale((value - low) / (high - low))
    }

    /// Shows a scale of other colours, from 0.
    fn show_scale(&mut self, label: &str, high: f64, color: fn(f64) -> Color) {
        let range = [0.0, if high > 0.0 { high } else { 1.0 }];
        self.scale = Some(Scale { label: label.to_owned(), range, color });
    }

    /// With zero on its y axis.
    fn down_to_zero(self) -> Self {
        let extent = self.extent();
        self.within(Bounds::new([extent.min().x, 0.0], extent.max()))
    }

    fn extent(&self) -> Bounds {
        let points = self.marks.iter().flat_map(|mark| match mark {
            Mark::Line { points, .. } | Mark::Fill { ring: points, .. } => &points[..],
            Mark::Block { corners, .. } => corners,
            Mark::Dot { center, .. }
            | Mark::Text { at: center, .. }
            | Mark::ArrowHead { from: center, .. } => std::slice::from_ref(center),
        });
        let fitted = || {
            let tight = Bounds::around(points.copied())?;
            let margin = Point::new(0.0, 0.04 * tight.size().y);
            Some(Bounds::new(tight.min() - margin, tight.max() + margin))
        };
        let bounds = self.bounds.or_else(fitted).unwrap_or(Bounds::new(Point::ZERO, [1.0, 1.0]));
        // An axis needs room for ticks, even if all its values are one.
        let room = |size: f64, middle: f64| {
            if size > 1e-9 * middle.abs() { 0.0 } else { 0.05 * middle.abs().max(1.0) }
        };
        let margin = Point::new(
            room(bounds.size().x, bounds.center().x),
            room(bounds.size().y, bounds.center().y),
        );
        Bounds::new(bounds.min() - margin, bounds.max() + margin)
    }
}

fn is_finite(point: Point) -> bool {
    point.x.is_finite() && point.y.is_finite()
}
