//! Ordering, noise and delay: figures 4 to 7 of Farkas and Wang.

mod plan;

use std::process::ExitCode;

use clap::{Parser, ValueEnum};
use ddn::cli::experiment::{Experiment, Folder};
use ddn::companions::flocking::binder_cumulant;
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};
use ddn::run::AnyScenario;
use ddn::sweep::side_by_side;
use plan::{Plan, Runs, Trial};

/// How many times a run is looked at.
const MOMENTS: u32 = 60;
/// The efficiency from which a flock without noise never falls back.
const ORDERED: f64 = 0.99;

/// Follow the efficiency of flocks as they order, and under noise and delay
#[derive(Parser)]
#[command(name = "flocking", version)]
struct Arguments {
    /// Use the published system, times and numbers of runs. This takes over a year on one core
    #[arg(long)]
    full: bool,
    /// Use the published system, with few runs and a longer time step. Each part takes minutes
    #[arg(long, conflicts_with = "full")]
    short: bool,
    /// Run only these parts
    #[arg(long, value_enum, value_name = "PART", value_delimiter = ',')]
    only: Vec<Part>,
    #[command(flatten)]
    experiment: Experiment,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Part {
    /// Figures 4 and 5
    Ordering,
    /// Figure 6
    Noise,
    /// Figure 7
    Delay,
}

/// Some runs with the same settings.
struct Ensemble {
    /// The logarithms of the times at which they were looked at.
    moments: Vec<f64>,
    /// By run and moment.
    efficiencies: Vec<Vec<f64>>,
}

impl Ensemble {
    fn run(scenario: &str, runs: Runs, settings: [String; 2]) -> Result<Self, Error> {
        // Evenly over the last three decades.
        let moments = Vec::from_iter((0..=MOMENTS).map(|moment| {
            runs.duration.log10() - 3.0 * (1.0 - f64::from(moment) / f64::from(MOMENTS))
        }));
        let efficiencies = side_by_side(&Vec::from_iter(1..=runs.count), |seed| {
            let (seed, dt) = (format!("seed={seed}"), format!("model.dt={}", runs.dt));
            let mut flock =
                AnyScenario::companion(scenario, &[&seed, &dt, &settings[0], &settings[1]])?;
            let efficiencies = moments.iter().map(|&moment| {
                let has_ended = runs.ends_once_ordered && flock.observable("efficiency") > ORDERED;
                while !has_ended && flock.time() < runs.equilibration + 10_f64.powf(moment) {
                    flock.step();
                }
                flock.observable("efficiency")
            });
            Ok(efficiencies.collect())
        })?;
        Ok(Self { moments, efficiencies })
    }

    /// A statistic of the runs at each moment.
    fn curve(&self, statistic: fn(&[f64]) -> f64) -> Vec<[f64; 2]> {
        let at = |moment: usize| Vec::from_iter(self.efficiencies.iter().map(|run| run[moment]));
        let moments = self.moments.iter().enumerate();
        moments.map(|(moment, &time)| [time, statistic(&at(moment))]).collect()
    }

    fn final_efficiency(&self) -> f64 {
        self.curve(mean)[MOMENTS as usize][1]
    }

    fn draw_runs(&self, panel: &mut Panel, color: Color) {
        for run in self.efficiencies.iter().take(30) {
            panel.line(
                self.moments.iter().zip(run).map(|(&time, &value)| [time, value]),
                color,
                1.0,
            );
        }
    }

    /// Figure 5.
    fn spread(&self) -> Panel {
        let mut panel = chart("Share of runs at each efficiency", "efficiency");
        let color = panel.color_scale("", 0.0, 0.5);
        for (moment, &time) in self.moments.iter().enumerate() {
            for band in (0..21).map(f64::from) {
                let within =
                    self.efficiencies.iter().filter(|run| (run[moment] * 20.0).floor() == band);
                let share = within.count() as f64 / self.efficiencies.len() as f64;
                let opposite = [time + 3.0 / f64::from(MOMENTS), (band + 1.0) / 20.0];
                panel.rectangle([time, band / 20.0], opposite, color(share));
            }
        }
        panel
    }
}

/// The rows of the two tables.
#[derive(Default)]
struct Tables {
    summary: String,
    runs: String,
}

impl Tables {
    /// `case` is the first three cells.
    fn add(&mut self, case: &str, ensemble: &Ensemble, cumulant: Option<f64>) {
        let cumulant = cumulant.map_or(String::new(), |least| format!("{least:.3}"));
        self.summary += &format!("{case},{:.3},{cumulant}\n", ensemble.final_efficiency());
        for (seed, run) in (1..).zip(&ensemble.efficiencies) {
            for (moment, efficiency) in ensemble.moments.iter().zip(run) {
                self.runs +=
                    &format!("{case},{seed},{:.1},{efficiency:.8}\n", 10_f64.powf(*moment));
            }
        }
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn chart(title: &str, label: &str) -> Panel {
    Panel::chart(title, "time", label).logarithmic(true, false)
}

fn ordering(plan: &Plan, tables: &mut Tables) -> Result<Vec<Panel>, Error> {
    let (mut panels, mut cumulants) = (Vec::new(), chart("Binder cumulant", ""));
    for (index, (count, side)) in plan.sizes.iter().enumerate() {
        let settings = [format!("start.count={count}"), format!("model.side={side}")];
        let ensemble = Ensemble::run(plan.scenario, plan.ordering, settings)?;
        let cumulant = ensemble.curve(binder_cumulant);
        let least = cumulant.iter().map(|point| point[1]).fold(1.0, f64::min);
        tables.add(&format!("count,{count},disordered"), &ensemble, Some(least));
        cumulants.series(&format!("N = {count}"), cumulant, Color::of_class(index));
        if index == 0 {
            let mut each = chart("Ordering, run by run", "efficiency");
            ensemble.draw_runs(&mut each, Color::MUTED.faded(0.6));
            each.series("mean", ensemble.curve(mean), Color::RED);
            panels.extend([each, ensemble.spread()]);
        }
    }
    panels.push(cumulants);
    Ok(panels)
}

/// From both starts, for each value of the model's `key`.
fn stability(
    plan: &Plan,
    key: &str,
    trials: &[Trial; 2],
    tables: &mut Tables,
) -> Result<Vec<Panel>, Error> {
    let mut panels = Vec::new();
    for (start, trial) in ["disordered", "ordered"].into_iter().zip(trials) {
        let mut panel = chart(&format!("By {key}, from the {start} state"), "mean efficiency");
        for (index, value) in trial.values.iter().enumerate() {
            let settings = [format!("model.{key}={value}"), format!("start.state={start}")];
            let ensemble = Ensemble::run(plan.scenario, trial.runs, settings)?;
            tables.add(&format!("{key},{value},{start}"), &ensemble, None);
            panel.series(&value.to_string(), ensemble.curve(mean), Color::of_class(index));
        }
        let last = trial.runs.duration.log10();
        panels.push(panel.within(ddn::Bounds::new([last - 3.0, 0.0], [last, 1.05])));
    }
    Ok(panels)
}

fn measure(plan: &Plan, only: &[Part], folder: &Folder) -> Result<(), Error> {
    let wants = |part| only.is_empty() || only.contains(&part);
    let (mut tables, mut panels) = (Tables::default(), Vec::new());
    if wants(Part::Ordering) {
        folder.save("ordering.png", &Figure::grid(ordering(plan, &mut tables)?, 3, (500, 340)))?;
    }
    for (part, key, trials) in
        [(Part::Noise, "noise", &plan.noise), (Part::Delay, "delay", &plan.delay)]
    {
        if wants(part) {
            panels.extend(stability(plan, key, trials, &mut tables)?);
            folder.save("stability.png", &Figure::grid(panels.clone(), 2, (560, 320)))?;
        }
    }
    folder
        .write("runs.csv", &format!("varied,value,start,seed,time,efficiency\n{}", tables.runs))?;
    let header = "varied,value,start,final_efficiency,least_binder_cumulant";
    folder.report("flocking.csv", &format!("{header}\n{}", tables.summary))
}

fn main() -> ExitCode {
    let Arguments { full, short, only, experiment } = Arguments::parse();
    let plan = match (full, short) {
        (true, _) => &plan::PUBLISHED,
        (_, true) => &plan::SHORT,
        _ => &plan::SMALL,
    };
    let body = |folder: &Folder| measure(plan, &only, folder);
    if short || !only.is_empty() {
        experiment.run("flocking", &(full, short, &only), body)
    } else {
        // As a folder of an earlier release has it.
        experiment.run("flocking", &full, body)
    }
}
