//! The files of a run folder, and who may write them.

use std::collections::{BTreeMap, HashMap};
use std::fs::{File, Permissions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::checkpoint::Checkpoint;
use super::plots::for_each_row;
use super::{AnyScenario, Journal};
use crate::crowd::Scenario;
use crate::io::scenario::FORMAT;
use crate::io::trajectory::{Trajectory, own};
use crate::io::{Error, output, table};

const SUMMARY: &str = "summary.json";
const SCENARIO: &str = "scenario.toml";
const CHECKPOINT: &str = "checkpoint.jsonl";
pub(super) const TRAJECTORY: &str = "trajectory.txt";
pub(super) const OBSERVABLES: &str = "observables.csv";
pub(super) const ENTRIES: &str = "entries.csv";
pub(super) const EXITS: &str = "exits.csv";
/// Every file that a run may write, the summary first.
const FILES: &[&str] = &[
    SUMMARY,
    CHECKPOINT,
    SCENARIO,
    TRAJECTORY,
    OBSERVABLES,
    ENTRIES,
    EXITS,
    "crossings.csv",
    "final.csv",
    "maps.csv",
    "trajectory.sqlite",
    "paths.png",
    "lanes.png",
    "exits.png",
    "observables.png",
    "density.png",
    "speed.png",
    "final.png",
    "replay.html",
    "animation.gif",
];

pub(super) struct Folder {
    path: PathBuf,
    scenario: String,
    is_new: bool,
    checkpoint: Option<Checkpoint>,
    lock: Option<File>,
    /// Of the files of the run that this one replaces.
    permissions: Vec<(PathBuf, Permissions)>,
}

impl Folder {
    /// Writes nothing yet.
    pub(super) fn claim(path: &Path, scenario: &AnyScenario, force: bool) -> Result<Self, Error> {
        if let Some(name) = FILES.iter().find(|name| !force && path.join(name).is_file()) {
            output::spare_inputs(&path.join(name), scenario.inputs())?;
            let resume =
                if path.join(CHECKPOINT).exists() { "go on with it by --resume, " } else { "" };
            let problem = format!(
                "holds the {name} of an earlier run; {resume}choose another folder, or replace it with --force"
            );
            return Err(Error::new(problem).in_file(path));
        }
        Ok(Self::unopened(path, scenario.to_toml(), true))
    }

    fn unopened(path: &Path, scenario: String, is_new: bool) -> Self {
        let path = path.to_owned();
        Self { path, scenario, is_new, checkpoint: None, lock: None, permissions: Vec::new() }
    }

    /// None if the run is complete.
    pub(super) fn reopen(path: &Path) -> Result<Option<(Self, AnyScenario)>, Error> {
        let text = std::fs::read_to_string(path.join(SCENARIO))
            .ok()
            .filter(|text| text.starts_with("format = "));
        let scenario = text.ok_or_else(|| {
            Error::new(format!("has no {SCENARIO} that ddn wrote; name the folder of a run"))
                .in_file(path)
        })?;
        let mut folder = Self::unopened(path, scenario, false);
        folder.lock()?;
        let summary = std::fs::read(path.join(SUMMARY))
            .ok()
            .and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
        if summary.is_some_and(|summary| summary["complete"] == true) {
            return Ok(None);
        }
        let scenario = AnyScenario::stored(&path.join(SCENARIO), &folder.scenario)?;
        folder.checkpoint = Checkpoint::open(&path.join(CHECKPOINT), &folder.scenario)?;
        Ok(Some((folder, scenario)))
    }

    fn lock(&mut self) -> Result<(), Error> {
        self.lock = File::open(&self.path).ok();
        self.lock.iter().try_for_each(|file| output::lock(file, &self.path))
    }

    /// Clears the folder for a new run; or gives the checkpoint of one that goes on.
    pub(super) fn begin(&mut self) -> Result<Option<&mut Checkpoint>, Error> {
        if self.is_new {
            output::create_folder(&self.path)?;
            self.lock()?;
            for file in FILES.iter().map(|name| self.path.join(name)) {
                self.permissions.extend(output::permissions_of(&file).map(|it| (file.clone(), it)));
                output::remove(&file)?;
            }
            output::write_bytes(&self.file(SCENARIO), &self.scenario)?;
        }
        // What a kill left half written.
        for entry in std::fs::read_dir(&self.path).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.ends_with(".partial")
                && FILES.iter().any(|own| name.starts_with(&format!(".{own}.")))
            {
                output::remove(&entry.path())?;
            }
        }
        Ok(self.checkpoint.as_mut())
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    pub(super) fn file(&self, name: &str) -> PathBuf {
        assert!(FILES.contains(&name));
        self.path.join(name)
    }

    pub(super) fn journal(&self, name: &'static str, header: &str) -> Result<Journal, Error> {
        match &self.checkpoint {
            Some(checkpoint) => Journal::reopen(name, self.file(name), checkpoint.length_of(name)?),
            None => Journal::create(name, self.file(name), header),
        }
    }

    pub(super) fn save_checkpoint(
        &self,
        lengths: BTreeMap<String, u64>,
        write_state: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Error> {
        Checkpoint::save(&self.file(CHECKPOINT), &self.scenario, lengths, write_state)
    }

    pub(super) fn save_summary(&self, rest: Value, complete: bool) -> Result<(), Error> {
        let mut summary = json!({ "format": FORMAT, "complete": complete });
        rest.as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, value)| summary[key] = value.clone());
        output::write_json(&self.file(SUMMARY), &summary)?;
        for (file, permissions) in &self.permissions {
            output::set_permissions(
                file,
                Some(permissions).filter(|it| complete || !it.readonly()),
            );
        }
        if complete { output::remove(&self.file(CHECKPOINT)) } else { Ok(()) }
    }
}

/// The scenario of a crowd's run folder, and its trajectory.
pub fn recording_in(folder: &Path) -> Result<(Scenario, Trajectory), Error> {
    let path = folder.join(SCENARIO);
    let text = std::fs::read_to_string(&path).map_err(|error| Error::reading(&path, &error))?;
    let scenario = match AnyScenario::stored(&path, &text)? {
        AnyScenario::Crowd(file) if file.scenario().output.every > 0 => file.scenario().clone(),
        _ => {
            return Err(Error::new("is a run that recorded no trajectory; set `output.every`")
                .in_file(folder));
        }
    };
    trajectory_in(folder, &scenario).map(|trajectory| (scenario, trajectory))
}

pub(super) fn trajectory_in(folder: &Path, scenario: &Scenario) -> Result<Trajectory, Error> {
    let mut trajectory = Trajectory::of_run(&folder.join(TRAJECTORY), own::frame_rate_of(scenario));
    trajectory.groups = scenario.group_names();
    let numbers: HashMap<&str, u32> =
        trajectory.groups.iter().map(String::as_str).zip(0..).collect();
    let mut group_of = HashMap::new();
    for_each_row(&folder.join(ENTRIES), |row| {
        let group = row
            .get(1)
            .and_then(|name| numbers.get(table::unescape(name)))
            .filter(|&&group| group > 0);
        group_of.extend(row[0].parse::<u64>().ok().zip(group.copied()));
    })?;
    trajectory.group_of = group_of;
    Ok(trajectory)
}
