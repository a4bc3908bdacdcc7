//! From a plan to a scenario that runs.

mod building;
mod draft;
mod stairwell;
mod steps;
mod text;

use std::path::{Path, PathBuf};

use super::check::describe;
use super::{Reading, tell, tell_findings, tell_notes, tell_warnings, write_to};
use crate::crowd::Simulation;
use crate::io::plan::likely_unit;
use crate::io::{Error, Plan, ScenarioFile, output, read_plan};
use crate::render::{Color, Figure, Panel};
use draft::Draft;

/// Write a scenario that empties a plan, and a picture of how the plan was understood
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// The floor plan, as DXF, GeoJSON or WKT
    plan: PathBuf,
    /// The scenario to write, ending in .toml [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// The picture, an .svg or .png file [default: the scenario's name with .png]
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// How many people [default: one for 10 m², from 10 to 2,000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
    count: Option<u32>,
    /// Replace files that exist
    #[arg(long)]
    force: bool,
    #[command(flatten)]
    reading: Reading,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let scenario = arguments
        .output
        .as_deref()
        .filter(|&path| !output::is_stream(path) && path != Path::new("-"));
    let picture = arguments.plot.clone().or(scenario.map(|path| path.with_extension("png")));
    picture.as_deref().map(Figure::check_name).transpose()?;
    for path in scenario.into_iter().chain(picture.as_deref()).filter(|_| !arguments.force) {
        if path.is_file() {
            return Err(Error::new(
                "exists already; choose another name, or replace it with --force",
            )
            .in_file(path));
        }
    }

    let (mut options, mut notes) = (arguments.reading.options(), Vec::new());
    let is_scaled = options.plan_unit.is_some() || options.scale.is_some();
    if let Some((unit, why)) =
        (!is_scaled).then(|| likely_unit(&arguments.plan, &options)).flatten()
    {
        notes.push(format!("took the drawing to be in {unit}: {why}; change it with --plan-unit"));
        options.plan_unit = Some(unit.to_owned());
    }
    tell_notes(&notes);
    let plan = read_plan(&arguments.plan, &options)?;
    let plan = building::read(&arguments.plan, &options, &plan)?.unwrap_or(plan);
    tell_findings(&arguments.plan, &plan);
    let draft =
        Draft::new(&plan, arguments.count).map_err(|error| error.in_file(&arguments.plan))?;
    tell_notes(&draft.notes);
    notes.extend([plan.warnings(), plan.notes(), &draft.notes].concat());

    let folder =
        scenario.and_then(Path::parent).filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
    output::create_folder(folder)?;
    let text = text::scenario(&relative(&arguments.plan, folder), &options, &plan, &draft, &notes);
    let refusal = |error: Error| {
        Error::new(format!("gives no scenario that runs: {}", error.message()))
            .in_file(&arguments.plan)
    };
    let file = ScenarioFile::parse(&text, folder, &[]).map_err(refusal)?;
    let untold = file.warnings().into_iter().filter(|warning| !plan.warnings().contains(warning));
    tell_warnings(&arguments.plan, &Vec::from_iter(untold));
    let start = file.start().map_err(refusal)?;
    if let Some(path) = &picture {
        Figure::single(picture_of(&plan, &draft, &start).titled(&describe(plan.domain())))
            .save(path)?;
    }
    write_to(arguments.output.as_deref(), |file| file.write_all(text.as_bytes()))?;
    tell(format_args!("{}: {}", arguments.plan.display(), describe(plan.domain())));
    if let Some((scenario, picture)) = scenario.zip(picture) {
        tell(format_args!(
            "Compare {} with your plan, and then: ddn run {} -o out",
            picture.display(),
            scenario.display()
        ));
    }
    Ok(())
}

fn picture_of(plan: &Plan, draft: &Draft, start: &Simulation) -> Panel {
    if start.scenario().has_levels() {
        return Panel::crowd("", start, &[]);
    }
    let exits = Vec::from_iter(draft.exits.iter().map(|(_, exit)| exit.clone()));
    let served = draft.crowds.first().filter(|it| it.is_partly_cut_off).map(|it| &it.ground);
    let mut panel = Panel::plan(plan, &exits, served);
    start.agents().iter().for_each(|agent| panel.dot(agent.position(), Color::BLUE, 2.0));
    panel.label("people", Color::BLUE);
    panel
}

/// The way from a folder to a file, so that the two can be moved together. It is absolute if they
/// have only the root in common.
fn relative(file: &Path, folder: &Path) -> PathBuf {
    let own_folder = file.parent().filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
    let (Ok(to), Ok(from)) = (own_folder.canonicalize(), folder.canonicalize()) else {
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
