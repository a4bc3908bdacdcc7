//! Re-enacted runs beside the recorded ones.

use std::fmt::Write;
use std::path::Path;

use ddn::cli::experiment::refusal;
use ddn::io::Error;
use ddn::sweep::side_by_side;

use crate::hermes::{Run, Track};
use crate::reenactment::{Passage, measure, quantile};

/// A run jams if less than this share of its people get through.
const THROUGH: f64 = 0.9;

pub struct Recorded {
    pub run: Run,
    pub passage: Passage,
    /// Every third run, in the order of their names, is kept from the fit.
    pub is_held_out: bool,
}

impl Recorded {
    /// Each `.txt` file in a folder.
    pub fn read_all(folder: &Path) -> Result<Vec<Self>, Error> {
        let entries = std::fs::read_dir(folder)
            .map_err(|error| refusal(format!("{}: {error}", folder.display())))?;
        let mut paths = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
        paths.retain(|path| path.extension().is_some_and(|ending| ending == "txt"));
        paths.sort();
        if paths.is_empty() {
            return Err(refusal(format!(
                "{} has no .txt file; name a folder of HERMES runs",
                folder.display()
            )));
        }
        let recorded = paths.iter().enumerate().map(|(index, path)| {
            let run = Run::read(path)?;
            Ok(Self { passage: measure(run.layout, &run.tracks), run, is_held_out: index % 3 == 2 })
        });
        recorded.collect()
    }
}

pub struct Comparison<'a> {
    pub recorded: &'a Recorded,
    pub model: &'static str,
    pub seed: u64,
    pub simulated: Passage,
}

/// Each of the runs, as `reenact` plays it with this seed.
pub fn compare<'a>(
    runs: &[&'a Recorded],
    (model, seed): (&'static str, u64),
    reenact: impl Fn(&Run) -> Result<Vec<Track>, Error> + Sync,
) -> Result<Vec<Comparison<'a>>, Error> {
    side_by_side(runs, |&recorded| {
        let simulated = measure(recorded.run.layout, &reenact(&recorded.run)?);
        Ok(Comparison { recorded, model, seed, simulated })
    })
}

impl Comparison<'_> {
    /// Simulated over recorded, less 1.
    pub fn flow_error(&self) -> f64 {
        self.simulated.flow / self.recorded.passage.flow - 1.0
    }

    pub fn time_error(&self) -> f64 {
        self.simulated.time / self.recorded.passage.time - 1.0
    }

    pub fn share_through(&self) -> f64 {
        self.simulated.count as f64 / self.recorded.run.tracks.len() as f64
    }

    fn part(&self) -> &'static str {
        if self.recorded.is_held_out { "held out" } else { "fitted" }
    }
}

pub fn table(comparisons: &[Comparison<'_>]) -> String {
    let mut table = String::from(
        "model,run,part,seed,recorded_flow,flow_error,recorded_time,time_error,through,recorded_closeness,closeness,recorded_swerving,swerving\n",
    );
    for it @ Comparison { recorded, model, seed, simulated } in comparisons {
        let Passage { flow, time, closeness, swerving, .. } = recorded.passage;
        let _ = writeln!(
            table,
            "{model},{},{},{seed},{flow:.3},{:.3},{time:.3},{:.3},{:.3},{closeness:.3},{:.3},{swerving:.3},{:.3}",
            recorded.run.name,
            it.part(),
            it.flow_error(),
            it.time_error(),
            it.share_through(),
            simulated.closeness,
            simulated.swerving
        );
    }
    table
}

/// The median and the worst error of each model and seed: on the fitted runs, the others, and all.
pub fn summary(comparisons: &[Comparison<'_>]) -> String {
    let mut table = String::from(
        "model,part,seed,runs,median_flow_error,worst_flow_error,median_time_error,worst_time_error,jams\n",
    );
    for same in comparisons.chunk_by(|a, b| (a.model, a.seed) == (b.model, b.seed)) {
        for part in ["fitted", "held out", "all"] {
            let runs = Vec::from_iter(same.iter().filter(|it| part == "all" || it.part() == part));
            let _ = write!(table, "{},{part},{},{}", same[0].model, same[0].seed, runs.len());
            for error in [Comparison::flow_error, Comparison::time_error] {
                let mut sizes = Vec::from_iter(runs.iter().map(|it| error(it).abs()));
                let _ = write!(
                    table,
                    ",{:.3},{:.3}",
                    quantile(&mut sizes, 0.5),
                    quantile(&mut sizes, 1.0)
                );
            }
            let _ = writeln!(
                table,
                ",{}",
                runs.iter().filter(|it| it.share_through() < THROUGH).count()
            );
        }
    }
    table
}
