use std::path::{Path, PathBuf};

use super::check::describe;
use super::{Reading, tell, tell_findings, tell_notes, tell_warnings, write_to};
use crate::crowd::Simulation;
use crate::draft::{Draft, Source, folder_of};
use crate::io::{Error, Plan, ScenarioFile, output};
use crate::render::{Color, Figure, Panel};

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

    let source = Source::new(&arguments.plan, arguments.reading.options());
    tell_notes(&source.notes);
    let plan = source.plan()?;
    tell_findings(&arguments.plan, &plan);
    let draft =
        Draft::new(&plan, arguments.count).map_err(|error| error.in_file(&arguments.plan))?;
    tell_notes(&draft.notes);

    let folder = scenario.map_or(Path::new("."), folder_of);
    output::create_folder(folder)?;
    let text = source.scenario(&plan, &draft, folder);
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
