//! Ordering, noise and delay: figures 4 to 7 of Farkas and Wang.

use std::fmt::Write;
use std::process::ExitCode;

use clap::Parser;
use ddn::cli::experiment::{Experiment, Folder};
use ddn::companions::flocking::binder_cumulant;
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};
use ddn::run::AnyScenario;
use ddn::sweep::side_by_side;

/// How many times a run is looked at.
const MOMENTS: u32 = 60;

/// Follow the efficiency of flocks as they order, and under noise and delay
#[derive(Parser)]
#[command(name = "flocking", version)]
struct Arguments {
    /// Use the published system, times and numbers of runs. This takes months on one core
    #[arg(long)]
    full: bool,
    #[command(flatten)]
    experiment: Experiment,
}

struct Plan {
    scenario: &'static str,
    /// Numbers of agents with the sides that keep the density. The first is the scenario's.
    sizes: [(u32, f64); 3],
    /// For figure 5, and for the others.
    runs: [u64; 2],
    duration: f64,
    noises: [f64; 5],
    delays: [f64; 4],
}

const QUICK: Plan = Plan {
    scenario: include_str!("../examples/flocking/small.toml"),
    sizes: [(50, 8.0), (25, 6.35), (100, 10.079)],
    runs: [20, 5],
    duration: 1000.0,
    noises: [0.0, 0.05, 0.1, 0.15, 0.3],
    delays: [0.0, 0.02, 0.06, 0.2],
};
const PUBLISHED: Plan = Plan {
    scenario: include_str!("../examples/flocking/published.toml"),
    sizes: [(200, 50.0), (100, 39.685), (400, 62.996)],
    runs: [500, 30],
    duration: 1e6,
    noises: [0.0, 0.01, 0.05, 0.1, 50.0],
    delays: [0.0, 0.002, 0.01, 0.05],
};

/// By run and moment.
type Efficiencies = Vec<Vec<f64>>;

impl Plan {
    /// The logarithms of times, evenly over the last three decades.
    fn moments(&self) -> impl Iterator<Item = f64> {
        (0..=MOMENTS).map(|moment| {
            self.duration.log10() - 3.0 * (1.0 - f64::from(moment) / f64::from(MOMENTS))
        })
    }

    fn run(&self, runs: u64, settings: &[&str]) -> Result<Efficiencies, Error> {
        side_by_side(&Vec::from_iter(1..=runs), |seed| {
            let mut flock = AnyScenario::companion(
                self.scenario,
                &[settings, &[&format!("seed={seed}")]].concat(),
            )?;
            let efficiencies = self.moments().map(|moment| {
                while flock.time() < 10_f64.powf(moment) {
                    flock.step();
                }
                flock.observable("efficiency")
            });
            Ok(efficiencies.collect())
        })
    }

    /// A statistic of the runs at each moment.
    fn curve(&self, runs: &Efficiencies, statistic: fn(&[f64]) -> f64) -> Vec<[f64; 2]> {
        let at = |moment: usize| statistic(&Vec::from_iter(runs.iter().map(|run| run[moment])));
        self.moments().enumerate().map(|(moment, time)| [time, at(moment)]).collect()
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn chart(title: &str, label: &str) -> Panel {
    Panel::chart(title, "time", label).logarithmic(true, false)
}

fn ordering(plan: &Plan, table: &mut String) -> Result<Vec<Panel>, Error> {
    let (mut single, mut spread) = (
        chart("Ordering, run by run", "efficiency"),
        chart("Share of runs at each efficiency", "efficiency"),
    );
    let mut cumulant = chart("Binder cumulant", "");
    for (index, (count, side)) in plan.sizes.into_iter().enumerate() {
        let runs = plan
            .run(plan.runs[0], &[&format!("start.count={count}"), &format!("model.side={side}")])?;
        let curve = plan.curve(&runs, binder_cumulant);
        let least = curve.iter().map(|point| point[1]).fold(1.0, f64::min);
        let _ = writeln!(
            table,
            "count,{count},disordered,{:.3},{least:.3}",
            plan.curve(&runs, mean)[MOMENTS as usize][1]
        );
        cumulant.series(&format!("N = {count}"), curve, Color::of_class(index));
        if index > 0 {
            continue;
        }
        for run in runs.iter().take(30) {
            single.line(
                plan.moments().zip(run).map(|(time, &value)| [time, value]),
                Color::MUTED.faded(0.6),
                1.0,
            );
        }
        single.series("mean", plan.curve(&runs, mean), Color::RED);
        let color = spread.color_scale("", 0.0, 0.5);
        for ((moment, time), band) in plan
            .moments()
            .enumerate()
            .flat_map(|moment| (0..21).map(move |band| (moment, f64::from(band))))
        {
            let share = runs.iter().filter(|run| (run[moment] * 20.0).floor() == band).count()
                as f64
                / runs.len() as f64;
            spread.rectangle(
                [time, band / 20.0],
                [time + 3.0 / f64::from(MOMENTS), (band + 1.0) / 20.0],
                color(share),
            );
        }
    }
    Ok(vec![single, spread, cumulant])
}

fn measure(plan: &Plan, folder: &Folder) -> Result<(), Error> {
    let mut table = String::from("varied,value,start,final_efficiency,least_binder_cumulant\n");
    folder.save("ordering.png", &Figure::grid(ordering(plan, &mut table)?, 3, (500, 340)))?;
    let mut panels = Vec::new();
    for (key, values) in [("noise", &plan.noises[..]), ("delay", &plan.delays[..])] {
        for start in ["disordered", "ordered"] {
            let mut panel = chart(&format!("By {key}, from the {start} state"), "mean efficiency");
            for (index, value) in values.iter().enumerate() {
                let curve = plan.curve(
                    &plan.run(
                        plan.runs[1],
                        &[&format!("model.{key}={value}"), &format!("start.state={start}")],
                    )?,
                    mean,
                );
                let _ = writeln!(table, "{key},{value},{start},{:.3},", curve[MOMENTS as usize][1]);
                panel.series(&value.to_string(), curve, Color::of_class(index));
            }
            panels.push(panel);
        }
    }
    folder.save("stability.png", &Figure::grid(panels, 2, (560, 320)))?;
    folder.report("flocking.csv", &table)
}

fn main() -> ExitCode {
    let Arguments { full, experiment } = Arguments::parse();
    experiment
        .run("flocking", &full, |folder| measure(if full { &PUBLISHED } else { &QUICK }, folder))
}
