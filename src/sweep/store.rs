//! A sweep's folder. Each shard appends its finished runs to a file of its own, a line each, and
//! `results.csv` is made from all those files.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{Ledger, Outcome, Results, Shard, Sweep};
use crate::domain::Domain;
use crate::floor::are_alike;
use crate::io::scenario::FORMAT;
use crate::io::{Error, output, parse_shape};
use crate::run::AnyScenario;

const STAMP: &str = "sweep.json";
const TABLE: &str = "results.csv";
const FIGURE: &str = "results.png";

#[derive(Serialize, Deserialize)]
struct Line {
    run: usize,
    #[serde(flatten)]
    outcome: Outcome,
}

pub struct Store {
    folder: PathBuf,
    shard: Shard,
    ledger: Ledger,
}

impl Store {
    /// Goes on with what the folder has of this sweep. With `force` it starts over; but a shard
    /// spares what the others have done of the same sweep.
    pub fn open(sweep: &Sweep, folder: &Path, shard: Shard, force: bool) -> Result<Self, Error> {
        let mut earlier = journals(folder);
        earlier.extend(
            [STAMP, TABLE, FIGURE]
                .map(|name| folder.join(name))
                .into_iter()
                .filter(|path| path.exists()),
        );
        // Asked after the files are listed, since another shard may be starting too.
        if !holds(folder, sweep) || (force && shard.count == 1) {
            if !earlier.is_empty() && !force {
                earlier.iter().try_for_each(|path| output::spare_inputs(path, &sweep.inputs))?;
                let problem = "holds the results of another sweep; choose another folder, or replace them with --force";
                return Err(Error::new(problem).in_file(folder));
            }
            earlier.iter().try_for_each(|path| output::remove(path))?;
            output::create_folder(folder)?;
            output::write_json(&folder.join(STAMP), &sweep.stamp)?;
        }
        let ledger =
            Ledger::open(folder, &format!("runs-{}-of-{}.jsonl", shard.number, shard.count))?;
        Ok(Self { folder: folder.to_owned(), shard, ledger })
    }

    /// The runs of this shard that no shard has done.
    pub fn missing(&self, sweep: &Sweep) -> Result<Vec<usize>, Error> {
        let done = outcomes_in(&self.folder, sweep)?;
        let own = (self.shard.number..sweep.len()).step_by(self.shard.count);
        Ok(own.filter(|run| !done.contains_key(run)).collect())
    }

    pub fn add(&self, run: usize, outcome: Outcome) -> Result<(), Error> {
        self.ledger.add(&Line { run, outcome })
    }

    /// Takes over the runs that another folder of the same sweep has.
    pub fn merge(&self, sweep: &Sweep, other: &Path) -> Result<(), Error> {
        if !holds(other, sweep) {
            let problem = "holds no results of this sweep; name the folder of one of its shards";
            return Err(Error::new(problem).in_file(other));
        }
        let done = outcomes_in(&self.folder, sweep)?;
        let mut new =
            outcomes_in(other, sweep)?.into_iter().filter(|(run, _)| !done.contains_key(run));
        new.try_for_each(|(run, outcome)| self.add(run, outcome))
    }

    /// Writes the table and the figure of all that is done.
    pub fn finish<'a>(&self, sweep: &'a Sweep) -> Result<Results<'a>, Error> {
        let mut results = Results { sweep, outcomes: outcomes_in(&self.folder, sweep)? };
        loop {
            output::write_whole(&self.folder.join(TABLE), |file| results.write_csv(file))?;
            results
                .figure()
                .iter()
                .try_for_each(|figure| figure.save(&self.folder.join(FIGURE)))?;
            // A shard that ended meanwhile may have written a fuller table, now replaced.
            let outcomes = outcomes_in(&self.folder, sweep)?;
            if outcomes.len() < sweep.len() || outcomes.len() == results.outcomes.len() {
                return Ok(results);
            }
            results.outcomes = outcomes;
        }
    }
}

impl Sweep {
    /// If a folder holds this sweep as an earlier version began it, takes that version's defaults.
    pub fn keep_to_format_of(&mut self, folder: &Path) {
        let format = stamp_in(folder).and_then(|stamp| stamp["format"].as_u64());
        let earlier =
            format.filter(|&format| format < FORMAT).and_then(|format| self.in_format(format));
        if let Some(earlier) = earlier.filter(|earlier| holds(folder, earlier)) {
            *self = earlier;
        }
    }
}

fn stamp_in(folder: &Path) -> Option<serde_json::Value> {
    let stamp: serde_json::Value =
        serde_json::from_slice(&fs::read(folder.join(STAMP)).ok()?).ok()?;
    stamp.is_object().then_some(stamp)
}

fn holds(folder: &Path, sweep: &Sweep) -> bool {
    stamp_in(folder).is_some_and(|mut stamp| {
        // An earlier version filled in fewer keys.
        let scenario = stamp["scenario"].as_str().and_then(|text| {
            let domain = same_floor_anew(text, sweep).map(|wkt| format!("domain={wkt}"));
            AnyScenario::parse(text, "", domain.as_deref().as_slice()).ok()
        });
        if let Some(scenario) = scenario {
            (stamp["scenario"], stamp["format"]) = (scenario.to_toml().into(), FORMAT.into());
        }
        stamp == sweep.stamp
    })
}

/// The sweep's plan as WKT, if a stored scenario has the same floor in other words. An earlier
/// version traced a drawing's rings in another order.
fn same_floor_anew(stored: &str, sweep: &Sweep) -> Option<String> {
    let wkt_of =
        |text: &str| Some(text.parse::<toml::Table>().ok()?.get("domain")?.as_str()?.to_owned());
    let (before, now) = (wkt_of(stored)?, wkt_of(sweep.stamp["scenario"].as_str()?)?);
    let floor = |wkt: &str| Domain::new(&parse_shape(wkt).ok()?).ok();
    (before != now && are_alike(&floor(&before)?, &floor(&now)?)).then_some(now)
}

fn journals(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let is_journal = |name: &str| name.starts_with("runs-") && name.ends_with(".jsonl");
    let found = entries.filter(|entry| entry.file_name().to_str().is_some_and(is_journal));
    found.map(|entry| entry.path()).collect()
}

fn outcomes_in(folder: &Path, sweep: &Sweep) -> Result<BTreeMap<usize, Outcome>, Error> {
    let mut outcomes = BTreeMap::new();
    for path in journals(folder) {
        Ledger::read(&path, |Line { run, outcome }| {
            outcomes.extend((run < sweep.len()).then_some((run, outcome)))
        })?;
    }
    Ok(outcomes)
}
