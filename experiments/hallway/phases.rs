//! The planes of L and Ls, and the line at which the hallway jams.

use ddn::cli::experiment::Folder;
use ddn::io::Error;
use ddn::render::{Color, Figure};
use ddn::sweep::{Results, Sweep};

use crate::effort::Effort;
use crate::signs::FLOWING;

const SHOWN: [&str; 6] = [
    "agents",
    "exited",
    "tail_interface",
    "tail_queuing",
    "tail_energy",
    "tail_group_polarization",
];

pub fn show(scenario: &str, effort: &Effort, folder: &Folder) -> Result<(), Error> {
    let mut lines = String::new();
    for (rule, alignment) in [("area", 1), ("area", 2), ("distance", 1), ("distance", 2)] {
        if effort.wants(&format!("{rule}-{alignment}")) {
            let quick = if (rule, alignment) == ("area", 1) { [9, 17] } else { [4, 9] };
            let counts = quick.map(|count| effort.grid(count, 65));
            let [slope, intercept] = phase_plane(scenario, (rule, alignment), counts, folder)?;
            lines += &format!("{rule},{alignment},{slope:.3},{intercept:.3}\n");
        }
    }
    if lines.is_empty() {
        return Ok(());
    }
    folder.report("jam-lines.csv", &format!("speed_rule,alignment,slope,intercept\n{lines}"))
}

/// Draws the plane of L and Ls, and returns its jam line.
fn phase_plane(
    scenario: &str,
    (rule, alignment): (&str, u32),
    [falloffs, spacings]: [u32; 2],
    folder: &Folder,
) -> Result<[f64; 2], Error> {
    let grid = format!(
        "tail = 0.667
        set.model = {{ speed_rule = '{rule}', alignment = {alignment} }}
        set.group.limit = {}
        grid.model.falloff = {{ from = 1, to = 2.5, count = {falloffs} }}
        grid.group.source_spacing = {{ from = 1, to = 5, count = {spacings} }}",
        500 + 500 * alignment
    );
    let (mut sweep, name) =
        (Sweep::parse(&grid, Some(scenario), folder.path())?, format!("{rule}-{alignment}"));
    let results = folder.sweep(&name, &mut sweep)?;
    let [slope, intercept] = fit_line(&jam_points(&results, alignment > 1));
    let panels = SHOWN.iter().filter_map(|column| results.panel(column)).map(|mut panel| {
        let falloffs = (0..=100).map(|step| 1.0 + 0.015 * f64::from(step));
        let line = falloffs.map(|falloff| [falloff, slope * falloff + intercept]);
        panel.line(line.filter(|[_, spacing]| (1.0..=5.0).contains(spacing)), Color::RED, 2.0);
        panel
    });
    folder.save(&format!("{name}.png"), &Figure::grid(panels.collect(), 3, (460, 340)))?;
    Ok([slope, intercept])
}

/// For each falloff with both outcomes, the spacing below which as many runs lie as have jammed. Where
/// the edge is blurred the article marks its upper side, so there it is the one above which all flow.
fn jam_points(results: &Results<'_>, is_blurred: bool) -> Vec<[f64; 2]> {
    let means = results.means_by_value("tail_group_polarization");
    let points = means.chunk_by(|a, b| a.0[0] == b.0[0]).filter_map(|column| {
        let has_jammed = |(_, polarization): &(Vec<f64>, f64)| *polarization < FLOWING;
        let jammed = match is_blurred {
            true => column.iter().rposition(has_jammed)? + 1,
            false => column.iter().filter(|run| has_jammed(run)).count(),
        };
        let (below, above) = (&column.get(jammed.checked_sub(1)?)?.0, &column.get(jammed)?.0);
        Some([below[0], below[1].midpoint(above[1])])
    });
    points.collect()
}

/// The slope and the intercept, by least squares.
fn fit_line(points: &[[f64; 2]]) -> [f64; 2] {
    let mean = |term: &dyn Fn(f64, f64) -> f64| {
        points.iter().map(|&[x, y]| term(x, y)).sum::<f64>() / points.len() as f64
    };
    let (middle_x, middle_y) = (mean(&|x, _| x), mean(&|_, y| y));
    let slope =
        mean(&|x, y| (x - middle_x) * (y - middle_y)) / mean(&|x, _| (x - middle_x).powi(2));
    [slope, middle_y - slope * middle_x]
}
