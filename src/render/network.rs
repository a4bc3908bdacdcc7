//! The plots of `network`, `coteries` and `cells`.

use super::map::dot_radius;
use super::{Color, Panel, Spread};
use crate::domain::Domain;
use crate::geometry::{Bounds, Point, Spot, StarPolygon};
use crate::network::{CoterieHistogram, Coteries, Graph};

pub(crate) fn edges(name: &str, domain: &Domain, network: &Graph) -> Panel {
    let spread = Spread::of(domain);
    let points = Vec::from_iter((0..network.len()).map(|index| spread.at(network.spot(index))));
    let lines = |from: usize, to: usize| spread.lines([from, to].map(|end| network.spot(end)));
    let (mutual, one_way): (Vec<_>, Vec<_>) =
        network.edges().partition(|&(from, to)| network.has_edge(to, from));
    let mut panel = Panel::floor(&format!("{name} of {} points", points.len()), domain);
    let radius = dot_radius(points.len());
    for &(from, to) in mutual.iter().filter(|(from, to)| from < to) {
        lines(from, to).for_each(|line| panel.line(line, Color::MUTED, radius / 4.0));
    }
    panel.walls(domain);
    for [from, to] in one_way.iter().flat_map(|&(from, to)| lines(from, to)) {
        panel.line([from, to], Color::RED, (radius / 2.5).max(1.0));
        panel.arrow_head(from, to, 0.7, Color::RED, 3.0 + 2.0 * radius);
    }
    points.iter().for_each(|&point| panel.dot(point, Color::BLUE, radius));
    panel.label(&format!("mutual ({} pairs)", mutual.len() / 2), Color::MUTED);
    panel.label(&format!("one way ({})", one_way.len()), Color::RED);
    panel
}

impl Panel {
    /// A histogram with even and odd counts told apart, for up to `points` coteries.
    pub fn histogram(title: &str, histogram: &CoterieHistogram, points: usize) -> Self {
        let tallest = histogram.counts().map(|(_, count)| count).max().unwrap_or(1) as f64;
        let bounds = Bounds::new([0.0, 0.0], [points as f64 + 1.0, 1.05 * tallest]);
        let mut panel = Self::chart(title, "coteries", "configurations").within(bounds);
        for (coteries, count) in histogram.counts() {
            let (x, color) = (coteries as f64, [Color::BLUE, Color::ORANGE][coteries % 2]);
            panel.rectangle([x - 0.42, 0.0], [x + 0.42, count as f64], color);
        }
        panel.label("even", Color::BLUE);
        panel.label("odd", Color::ORANGE);
        panel
    }

    /// Points coloured by coterie. Those alone in theirs are grey.
    pub fn coteries(
        title: &str,
        domain: &Domain,
        points: &[impl Into<Spot> + Copy],
        coteries: &Coteries,
    ) -> Self {
        let spread = Spread::of(domain);
        let points = Vec::from_iter(points.iter().map(|&spot| spread.at(spot.into())));
        let mut panel = Self::floor(title, domain);
        panel.walls(domain);
        let mut members = coteries.members();
        members.sort_by_key(|members| std::cmp::Reverse(members.len()));
        let radius = dot_radius(points.len());
        for (rank, members) in members.iter().enumerate() {
            let (color, radius) = if members.len() == 1 {
                (Color::MUTED, 0.6 * radius)
            } else {
                (Color::of_class(rank), radius)
            };
            members.iter().for_each(|&member| panel.dot(points[member], color, radius));
        }
        panel.label("alone in its coterie", Color::MUTED);
        panel
    }
}

/// Each cell with its site's level. They are translucent, so that overlaps show darker.
pub(crate) fn cells(
    title: &str,
    domain: &Domain,
    cells: &[(StarPolygon, usize)],
    opacity: f64,
) -> Panel {
    let (mut panel, spread) = (Panel::floor(title, domain), Spread::of(domain));
    let radius = dot_radius(cells.len());
    for (index, (cell, level)) in cells.iter().enumerate() {
        let ring: Vec<Point> = cell.vertices().map(|corner| spread.at(corner.on(*level))).collect();
        panel.fill(ring.iter().copied(), Color::of_class(index).faded(opacity));
        panel.line(ring.iter().chain(ring.first()).copied(), Color::INK.faded(1.5 * opacity), 0.5);
    }
    panel.walls(domain);
    for (cell, level) in cells {
        panel.dot(spread.at(cell.site().on(*level)), Color::INK, 0.7 * radius);
    }
    panel
}
