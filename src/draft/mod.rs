//! From a plan to a first scenario that runs.

mod building;
mod proposal;
mod stairwell;
mod steps;
mod text;

use std::path::{Path, PathBuf};

use crate::io::plan::{layers_in, likely_unit};
use crate::io::{Error, Plan, ReadOptions, read_plan};

pub(crate) use proposal::Draft;

/// A plan's file, and how it is to be read.
pub(crate) struct Source<'a> {
    path: &'a Path,
    options: ReadOptions,
    /// That its unit was guessed.
    pub(crate) notes: Vec<String>,
}

impl<'a> Source<'a> {
    pub(crate) fn new(path: &'a Path, mut options: ReadOptions) -> Self {
        let is_scaled = options.plan_unit.is_some() || options.scale.is_some();
        let mut notes = Vec::new();
        if let Some((unit, why)) = (!is_scaled).then(|| likely_unit(path, &options)).flatten() {
            notes.push(format!(
                "took the drawing to be in {unit}: {why}; change it with --plan-unit"
            ));
            options.plan_unit = Some(unit.to_owned());
        }
        Self { path, options, notes }
    }

    /// An indoor map gives all its levels.
    pub(crate) fn plan(&self) -> Result<Plan, Error> {
        let plan = read_plan(self.path, &self.options)?;
        Ok(building::read(self.path, &self.options, &plan)?.unwrap_or(plan))
    }

    pub(crate) fn has_layers(&self) -> bool {
        layers_in(self.path, &self.options).is_some_and(|layers| !layers.is_empty())
    }

    /// The TOML of a scenario in `folder`.
    pub(crate) fn scenario(&self, plan: &Plan, draft: &Draft, folder: &Path) -> String {
        let notes = [&self.notes, plan.warnings(), plan.notes(), &draft.notes].concat();
        text::scenario(&relative(self.path, folder), &self.options, plan, draft, &notes)
    }

    /// The same for a plan that gave no floor or no exit, for the user to complete.
    pub(crate) fn bare_scenario(&self, folder: &Path) -> String {
        let (file, level) = (relative(self.path, folder), self.options.level);
        let domain = text::domain(&file, &self.options, level, false);
        format!(
            "domain = {domain}\n\n[[group]]\nname = \"people\"\ncount = 10\nstart = \"reachable\"\n"
        )
    }
}

/// That of a file, also if its path is only a name.
pub(crate) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// The way from a folder to a file, so that the two can be moved together. It is absolute if they
/// have only the root in common.
fn relative(file: &Path, folder: &Path) -> PathBuf {
    let (Ok(to), Ok(from)) = (folder_of(file).canonicalize(), folder.canonicalize()) else {
        return file.to_owned();
    };
    let to = to.join(file.file_name().unwrap_or_default());
    let shared = to.components().zip(from.components()).take_while(|(a, b)| a == b);
    let shared = Vec::from_iter(shared.map(|(part, _)| part));
    if !shared.iter().any(|part| matches!(part, std::path::Component::Normal(_))) {
        return to;
    }
    let up = from.components().skip(shared.len()).map(|_| std::path::Component::ParentDir);
    up.chain(to.components().skip(shared.len())).collect()
}
