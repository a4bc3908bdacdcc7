//! The charts and the maps of a report.

use super::super::findings::Findings;
use super::super::spots::Patch;
use crate::geometry::{Bounds, Point};
use crate::render::{Color, Figure, Panel, Stage};
use crate::run::Crowding;

const CHART: (u32, u32) = (520, 340);
const MAP: (u32, u32) = (640, 640);
const MOST_POINTS: usize = 200;
/// Fruin's levels of service on walkways, each with the density at which the next begins.
const SERVICE: [(&str, f64, Color); 6] = [
    ("A", 0.31, Color::hex(0xdcecf7)),
    ("B", 0.43, Color::hex(0x91bfdb)),
    ("C", 0.72, Color::hex(0xf7f1a8)),
    ("D", 1.08, Color::hex(0xfdc070)),
    ("E", 2.17, Color::hex(0xf0703c)),
    ("F", f64::INFINITY, Color::hex(0xa50026)),
];

pub(super) fn level_of_service(density: f64) -> (&'static str, Color) {
    let (name, _, color) = SERVICE.into_iter().find(|it| density < it.1).unwrap_or(SERVICE[5]);
    (name, color)
}

fn chart(panel: Panel) -> Figure {
    Figure::grid(vec![panel], 1, CHART)
}

/// For each scenario, the share of its runs that had ended by each time.
pub(super) fn spread(all: &[Findings<'_>]) -> Figure {
    let mut panel =
        Panel::chart("Spread of the evacuation time", "time (s)", "runs in which all are out (%)");
    let times = || all.iter().flat_map(|findings| findings.evacuation.values()).copied();
    let (first, last) = (times().fold(f64::INFINITY, f64::min), times().fold(0.0, f64::max));
    let margin = (0.05 * (last - first)).max(0.5);
    panel.line([[first - margin, 95.0], [last + margin, 95.0]], Color::MUTED, 1.0);
    for (index, findings) in all.iter().enumerate() {
        let share = |count: usize| 100.0 * count as f64 / findings.records.len() as f64;
        let steps = findings.evacuation.values().iter().enumerate();
        let steps = steps.flat_map(|(rank, &time)| [[time, share(rank)], [time, share(rank + 1)]]);
        panel.line(steps, Color::of_class(index), 2.0);
        panel.label(if all.len() > 1 { &findings.case.name } else { "" }, Color::of_class(index));
    }
    panel.label("95%", Color::MUTED);
    chart(panel)
}

/// For each scenario, how many have left in all.
pub(super) fn progress(all: &[Findings<'_>]) -> Figure {
    let mut panel = Panel::chart("People who have left", "time (s)", "people");
    for (index, findings) in all.iter().enumerate() {
        draw_counts(
            &mut panel,
            findings,
            &Vec::from_iter(0..findings.names("exits").len()),
            Color::of_class(index),
        );
        panel.label(if all.len() > 1 { &findings.case.name } else { "" }, Color::of_class(index));
    }
    chart(panel)
}

/// A few exits to a chart, so that their names fit.
pub(super) fn exits(findings: &Findings<'_>, labels: &[String]) -> Vec<Figure> {
    let exits = Vec::from_iter(labels.iter().enumerate());
    let charts = exits.chunks(4).map(|exits| {
        let mut panel = Panel::chart("People who have left by each exit", "time (s)", "people");
        for (rank, &(exit, label)) in exits.iter().enumerate() {
            draw_counts(&mut panel, findings, &[exit], Color::of_class(rank));
            panel.label(label, Color::of_class(rank));
        }
        chart(panel)
    });
    charts.collect()
}

/// The sum over some exits: its mean over the runs, in a band from the least to the most.
fn draw_counts(panel: &mut Panel, findings: &Findings<'_>, exits: &[usize], color: Color) {
    let records = || findings.records.iter().map(|(_, record)| record);
    let looks = records().flat_map(|record| &record.counts).map(Vec::len).max().unwrap_or(0);
    let shown = (0..looks).step_by(looks.div_ceil(MOST_POINTS).max(1)).chain(looks.checked_sub(1));
    let points = Vec::from_iter(shown.map(|look| {
        let count =
            |counts: &Vec<u64>| counts.get(look).or(counts.last()).map_or(0.0, |&it| it as f64);
        let sums = Vec::from_iter(records().map(|it| {
            exits.iter().filter_map(|&exit| it.counts.get(exit)).map(count).sum::<f64>()
        }));
        let (least, most) = (
            sums.iter().copied().fold(f64::INFINITY, f64::min),
            sums.iter().copied().fold(0.0, f64::max),
        );
        let time = look as f64 * Crowding::interval(&findings.case.scenario);
        [least, sums.iter().sum::<f64>() / sums.len() as f64, most]
            .map(|count| Point::new(time, count))
    }));
    let band = points.iter().map(|it| it[0]).chain(points.iter().rev().map(|it| it[2]));
    panel.fill(band, color.faded(0.2));
    panel.line(points.iter().map(|it| it[1]), color, 2.0);
}

/// One level's levels of service, and its times in congestion.
pub(super) fn maps(findings: &Findings<'_>, level: usize) -> [Figure; 2] {
    let (scenario, lattice) = (&findings.case.scenario, findings.lattice());
    let stage = Stage::of_level(scenario, level);
    let name =
        scenario.level_names().get(level).map_or(String::new(), |name| format!(" (level {name})"));
    let draw = |mut panel: Panel, color_of: &dyn Fn(&Patch) -> Option<Color>| {
        for (&cell, patch) in findings.patches.range([level as u32, 0, 0]..[level as u32 + 1, 0, 0])
        {
            let middle = lattice.middle(cell).point;
            let square = Bounds::new(middle, middle).padded(lattice.side / 2.0);
            color_of(patch).into_iter().for_each(|color| panel.fill(square.corners(), color));
        }
        stage.draw_scenery(&mut panel);
        for (number, spot) in (1..).zip(&findings.spots).filter(|(_, spot)| spot.at.level == level)
        {
            panel.badge(spot.at.point, &format!("{number}"));
        }
        Figure::grid(vec![panel], 1, MAP)
    };
    let mut service = stage.spread.ground(&format!("Level of service{name}"));
    SERVICE.into_iter().for_each(|(letter, _, color)| service.label(letter, color));
    let mut congestion = stage.spread.ground(&format!("Time in congestion{name}"));
    // One scale for all levels.
    let longest = findings.patches.values().map(|patch| patch.congested).fold(1.0, f64::max);
    let on_scale = congestion.color_scale("seconds", 0.0, longest);
    [
        draw(service, &|patch| Some(level_of_service(patch.density).1)),
        draw(congestion, &|patch| (patch.congested >= 0.5).then(|| on_scale(patch.congested))),
    ]
}
