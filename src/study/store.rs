//! A study's folder. Finished runs are appended to `runs.jsonl`, and all else is made from that.
//!
//! A run is known by its scenario's fingerprint and its seed. So a study can go on with more runs, or
//! with a further scenario, and keeps what it has.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::findings::Findings;
use super::{Outcome, Study, report};
use crate::io::scenario::FORMAT;
use crate::io::{Error, output, significant, table};
use crate::sweep::Ledger;

const LEDGER: &str = "runs.jsonl";
const SUMMARY: &str = "study.json";
const TABLE: &str = "runs.csv";
const REPORT: &str = "report.html";

#[derive(Serialize, Deserialize)]
struct Entry<T> {
    format: u64,
    scenario: u64,
    seed: u64,
    outcome: T,
}

pub struct Store {
    folder: PathBuf,
    ledger: Ledger,
}

/// How far a study has come.
pub struct Progress {
    /// As in `study.json`.
    pub summary: Value,
    /// A sentence on each scenario, and on each comparison.
    pub sentences: Vec<String>,
    pub warnings: Vec<String>,
}

impl Store {
    /// Goes on with what the folder has of this study. With `force` it starts over.
    pub fn open(study: &Study, folder: &Path, force: bool) -> Result<Self, Error> {
        let results = [SUMMARY, TABLE, REPORT].map(|name| folder.join(name));
        if !force {
            Self::check_own(study, folder, &results)?;
        }
        output::create_folder(folder)?;
        let ledger = Ledger::open(folder, LEDGER)?;
        if force {
            results.iter().try_for_each(|path| output::remove(path))?;
            ledger.clear()?;
        }
        Ok(Self { folder: folder.to_owned(), ledger })
    }

    fn check_own(study: &Study, folder: &Path, results: &[PathBuf]) -> Result<(), Error> {
        let inputs = Vec::from_iter(study.cases.iter().flat_map(|case| &case.inputs));
        results.iter().try_for_each(|path| output::spare_inputs(path, &inputs))?;
        let (ledger, mut latest) = (folder.join(LEDGER), 0);
        let mut is_foreign = !ledger.exists() && results.iter().any(|path| path.exists());
        if ledger.exists() {
            Ledger::read(&ledger, |entry: Entry<IgnoredAny>| {
                latest = latest.max(entry.format);
                is_foreign |= study.cases.iter().all(|case| case.fingerprint != entry.scenario);
            })?;
        }
        let problem = if latest > FORMAT {
            format!("has format {latest}, and this version reads {FORMAT}; upgrade ddn")
        } else if is_foreign {
            "holds the results of another scenario; choose another folder, or replace them with --force".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::new(problem).in_file(folder))
    }

    /// The runs that are not done. A scenario that is given twice is run once.
    pub fn missing(&self, study: &Study) -> Result<Vec<usize>, Error> {
        let mut done = BTreeSet::new();
        let note = |entry: Entry<Outcome>| _ = done.insert((entry.scenario, entry.seed));
        Ledger::read(&self.folder.join(LEDGER), note)?;
        let is_new =
            |&run: &usize| done.insert((study.run_of(run).0.fingerprint, study.run_of(run).1));
        Ok((0..study.len()).filter(is_new).collect())
    }

    pub fn add(&self, study: &Study, run: usize, outcome: Outcome) -> Result<(), Error> {
        let (case, seed) = study.run_of(run);
        self.ledger.add(&Entry { format: FORMAT, scenario: case.fingerprint, seed, outcome })
    }

    /// Writes the summary, the table and the report of all that is done.
    pub fn finish(&self, study: &Study) -> Result<Progress, Error> {
        let mut done = BTreeMap::new();
        let keep =
            |entry: Entry<Outcome>| _ = done.insert((entry.scenario, entry.seed), entry.outcome);
        Ledger::read(&self.folder.join(LEDGER), keep)?;
        let findings = study.cases.iter().enumerate().map(|(index, case)| {
            let seeds =
                (index..study.len()).step_by(study.cases.len()).map(|run| study.run_of(run).1);
            Findings::new(
                case,
                seeds.filter_map(|seed| Some((seed, done.get(&(case.fingerprint, seed))?))),
            )
        });
        let findings = Vec::from_iter(findings);
        let is_complete =
            findings.iter().all(|it| it.records.len() + it.errors.len() == study.runs);
        let summary = summary(&findings, is_complete);
        output::write_whole(&self.folder.join(TABLE), |file| write_table(file, &findings))?;
        output::write_bytes(&self.folder.join(REPORT), report::page(&findings, study.runs)?)?;
        // The summary is last, so that it never claims more than is there.
        output::write_json(&self.folder.join(SUMMARY), &summary)?;
        let named = |it: &Findings<'_>| {
            it.warnings()
                .into_iter()
                .map(|text| format!("{}: {text}", it.case.name))
                .collect::<Vec<_>>()
        };
        let warnings = findings.iter().flat_map(named).collect();
        Ok(Progress { summary, sentences: report::sentences(&findings), warnings })
    }
}

/// The first scenario's keys stand at the top too.
fn summary(findings: &[Findings<'_>], is_complete: bool) -> Value {
    let mut summary = json!({ "format": FORMAT, "complete": is_complete });
    let (base, others) = (&findings[0], &findings[1..]);
    base.json().as_object().into_iter().flatten().for_each(|(key, it)| summary[key] = it.clone());
    let comparison = |other: &Findings<'_>| {
        let difference = other.against(base);
        json!({
            "name": other.case.name,
            "against": base.case.name,
            "difference": difference.map(|it| significant(it.mean, 6)),
            "margin": difference.map(|it| significant(it.margin, 6)),
            "exceeds_noise": difference.map(|it| it.exceeds_noise()),
        })
    };
    summary["scenarios"] = findings.iter().map(Findings::json).collect();
    summary["comparisons"] = others.iter().map(comparison).collect();
    summary
}

fn write_table(file: &mut dyn Write, findings: &[Findings<'_>]) -> io::Result<()> {
    const KEYS: [&str; 4] = ["agents", "remaining", "peak_density", "congestion_time"];
    writeln!(file, "scenario,seed,evacuation_time,{},error", KEYS.join(","))?;
    let cell = |value: Option<f64>| value.map_or(String::new(), |value| value.to_string());
    for findings in findings {
        let name = table::escape(&findings.case.name);
        for (seed, record) in &findings.records {
            let (time, rest) =
                (cell(record.evacuation_time()), KEYS.map(|key| cell(record.number(key))));
            writeln!(file, "{name},{seed},{time},{},", rest.join(","))?;
        }
        for (seed, problem) in &findings.errors {
            writeln!(file, "{name},{seed},,{}{}", ",".repeat(KEYS.len()), table::escape(problem))?;
        }
    }
    Ok(())
}
