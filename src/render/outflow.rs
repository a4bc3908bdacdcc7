//! Who left by which exit, and when.

use super::{Color, Figure, Panel};
use crate::crowd::{Scenario, Simulation};
use crate::geometry::Point;
use crate::journey::Exit;

/// A curve has no more steps than this.
const MOST_STEPS: usize = 2000;

/// Groups that have the same exit under the same name share it, as in the summary.
#[derive(Clone, Default)]
pub(crate) struct Outflow {
    /// Each exit's label, and the times at which people left by it, ascending.
    pub(super) exits: Vec<(String, Vec<f64>)>,
    /// By group and by its own exit: the index among those.
    shared: Vec<Vec<usize>>,
}

impl Outflow {
    pub(crate) fn new(scenario: &Scenario) -> Self {
        let mut known: Vec<(String, &Exit, usize)> = Vec::new();
        let mut shared = vec![Vec::new(); scenario.groups.len()];
        for (group, indices) in shared.iter_mut().enumerate() {
            for (name, exit) in scenario.exit_names(group).zip(&scenario.groups[group].exits) {
                let index = known.iter().position(|it| it.0 == name && it.1 == exit);
                indices.push(index.unwrap_or(known.len()));
                known.extend(index.is_none().then_some((name, exit, group)));
            }
        }
        let label = |(name, exit, group): &(String, &Exit, usize)| {
            let is_unique = known.iter().filter(|other| other.0 == *name).count() == 1;
            let name = if exit.name.is_some() { name.clone() } else { format!("exit {name}") };
            if is_unique { name } else { format!("{name} of {}", scenario.group_name(*group)) }
        };
        Self { exits: known.iter().map(|exit| (label(exit), Vec::new())).collect(), shared }
    }

    pub(crate) fn add(&mut self, group: usize, exit: usize, time: f64) {
        self.exits[self.shared[group][exit]].1.push(time);
    }

    /// Notes the last step.
    pub(crate) fn follow(&mut self, simulation: &Simulation) {
        for departure in simulation.departures() {
            self.add(departure.agent().group(), departure.exit(), simulation.time());
        }
    }

    /// How many have left over time. Each exit is in a second chart, where the total does not
    /// flatten it.
    pub(crate) fn figure(&self, simulation: &Simulation) -> Figure {
        let is_of_people = simulation.scenario().model.is_of_people();
        let [time, who] = if is_of_people { ["time (s)", "people"] } else { ["time", "agents"] };
        let chart = |title: &str| Panel::chart(title, time, &format!("{who} who have left"));
        let (end, entered) = (simulation.time(), simulation.entered());

        let mut total = chart(&format!("{} of {entered} have left", simulation.exited()));
        let mut all = Vec::from_iter(self.exits.iter().flat_map(|(_, times)| times).copied());
        all.sort_by(f64::total_cmp);
        total.line([0.0, end].map(|time| [time, entered as f64]), Color::MUTED, 1.0);
        total.line(staircase(&all, end), Color::INK, 2.0);
        total.label("all who were inside", Color::MUTED);
        total.label("by all exits", Color::INK);

        let mut each = chart("By each exit");
        for (index, (name, times)) in self.exits.iter().enumerate() {
            each.line(staircase(times, end), Color::of_class(index), 2.0);
            each.label(&format!("{name}: {}", times.len()), Color::of_class(index));
        }
        Figure::grid(vec![total, each], 2, (560, 420))
    }
}

fn staircase(times: &[f64], end: f64) -> Vec<Point> {
    let counted = (1_u32..).zip(times).map(|(count, &time)| Point::new(time, count.into()));
    // The last departure is among those that are kept.
    let stride = times.len().div_ceil(MOST_STEPS).max(1);
    let kept = counted.skip(times.len().saturating_sub(1) % stride).step_by(stride);
    let last = Point::new(end, times.len() as f64);
    let corners = Vec::from_iter([Point::ZERO].into_iter().chain(kept).chain([last]));
    let steps = corners.windows(2).map(|pair| [pair[0], Point::new(pair[1].x, pair[0].y), pair[1]]);
    steps.flatten().collect()
}
