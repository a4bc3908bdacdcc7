//! Running a scenario into a run folder, and going on with one that was stopped.

mod any;
mod checkpoint;
mod companion;
mod crowd;
mod crowding;
mod folder;
mod journal;
mod memory;
mod observables;
mod plots;
mod summary;
mod tally;
mod waits;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::io::Error;
use folder::Folder;
use journal::Journal;

pub use any::AnyScenario;
pub(crate) use checkpoint::fingerprint;
pub(crate) use crowding::{CONGESTION, Crowding};
pub use folder::recording_in;
pub use memory::Memory;
pub(crate) use observables::ObservablesTable;
pub use observables::series_of;
pub(crate) use plots::Thinned;
pub(crate) use summary::summary_of;
pub(crate) use tally::Tally;

/// A simulation of any system, and the files that it appends to.
trait Recorder: Send {
    fn step(&mut self) -> Result<(), Error>;
    fn is_finished(&self) -> bool;
    /// The share that is done, and a few words.
    fn progress(&self) -> (f64, String);
    /// Appends to the journals what it has held back.
    fn catch_up(&mut self) -> Result<(), Error> {
        Ok(())
    }
    fn journals(&mut self) -> Vec<&mut Journal>;
    /// What a checkpoint holds besides the lengths of the journals, as lines of JSON.
    fn write_state(&mut self, file: &mut dyn Write) -> io::Result<()>;
    /// The keys of `summary.json` that follow `format` and `complete`.
    fn summary(&self) -> serde_json::Value;
    /// Writes the files that only a complete run has.
    fn finish(&mut self, folder: &Folder) -> Result<(), Error>;
    /// How it went, in a sentence; and a warning, if there is cause.
    fn report(&self) -> (String, Option<String>);
}

pub struct Run {
    folder: Folder,
    recorder: Box<dyn Recorder>,
}

impl Run {
    /// The usual wall time between checkpoints.
    pub const CHECKPOINT_SECONDS: f64 = 10.0;

    /// Nothing is written unless the scenario can start.
    pub fn start(scenario: &AnyScenario, path: &Path, force: bool) -> Result<Self, Error> {
        Self::new(scenario, Folder::claim(path, scenario, force)?)
    }

    /// Goes on from the folder's checkpoint, or from the start if it has none. None if the run is
    /// complete.
    pub fn resume(path: &Path) -> Result<Option<Self>, Error> {
        Folder::reopen(path)?.map(|(folder, scenario)| Self::new(&scenario, folder)).transpose()
    }

    fn new(scenario: &AnyScenario, mut folder: Folder) -> Result<Self, Error> {
        let recorder = scenario.recorder(&mut folder)?;
        folder.save_summary(recorder.summary(), false)?;
        Ok(Self { folder, recorder })
    }

    /// Steps to the end and completes the folder; returns a sentence on how it went, and perhaps a
    /// warning. If `stop` is raised first, it saves a checkpoint and returns none.
    pub fn complete(
        mut self,
        checkpoint_seconds: f64,
        stop: &AtomicBool,
        mut show: impl FnMut(f64, String),
    ) -> Result<Option<(String, Option<String>)>, Error> {
        let (mut saved_at, mut shown_at, mut saving) =
            (Instant::now(), Instant::now(), Duration::ZERO);
        while !self.recorder.is_finished() {
            if stop.load(Relaxed) {
                return self.save().map(|()| None);
            }
            // The checkpoints of a vast crowd are spaced out to take a twentieth of the time.
            if saved_at.elapsed().as_secs_f64() >= checkpoint_seconds
                && saved_at.elapsed() >= 20 * saving
            {
                let started = Instant::now();
                self.save()?;
                (saved_at, saving) = (Instant::now(), started.elapsed());
            }
            if shown_at.elapsed() > Duration::from_millis(50) {
                let (share, words) = self.recorder.progress();
                show(share, words);
                shown_at = Instant::now();
            }
            self.recorder.step()?;
        }
        self.secure_journals()?;
        self.recorder.finish(&self.folder)?;
        // The summary is last, so that it never claims more than is there.
        self.folder.save_summary(self.recorder.summary(), true)?;
        Ok(Some(self.recorder.report()))
    }

    /// Returns their lengths.
    fn secure_journals(&mut self) -> Result<BTreeMap<String, u64>, Error> {
        self.recorder.catch_up()?;
        self.recorder.journals().into_iter().map(Journal::secure).collect()
    }

    fn save(&mut self) -> Result<(), Error> {
        let lengths = self.secure_journals()?;
        self.folder.save_checkpoint(lengths, |file| self.recorder.write_state(file))?;
        self.folder.save_summary(self.recorder.summary(), false)
    }
}
