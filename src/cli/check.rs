use std::path::PathBuf;

use super::{Reading, tell_findings, tell_notes, tell_warnings, write_to};
use crate::crowd::Simulation;
use crate::domain::Domain;
use crate::io::plan::{doubts_about, table_of_layers};
use crate::io::words::counted;
use crate::io::{Error, Plan, output, read_plan, significant};
use crate::render::{Figure, Panel, Spread};
use crate::run::AnyScenario;

/// Validate a plan or a scenario without running it
#[derive(clap::Args)]
pub(super) struct Arguments {
    /// A scenario, ending in .toml; or a plan, as WKT, GeoJSON or DXF
    file: PathBuf,
    /// Draw it, with any fault marked, to an .svg or .png file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Override a key of the scenario
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    reading: Reading,
}

/// What there is to say, or the fault; and the picture, if there is anything to draw.
type Finding = (Result<String, Error>, Option<Panel>);

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    if let Some(path) = &arguments.plot {
        Figure::check_name(path)?;
        output::spare_inputs(path, &[&arguments.file])?;
    }
    let finding = if output::extension(&arguments.file) == "toml" {
        scenario(arguments)
    } else {
        plan(arguments)
    };
    let (verdict, panel) = finding.unwrap_or_else(|error| {
        let panel = error.sketch().map(|(shape, at)| Panel::sketch(shape).marked(*at));
        (Err(error), panel)
    });
    let panel = panel.map(|panel| {
        panel.titled(
            verdict
                .as_deref()
                .map(|verdict| verdict.lines().next().unwrap_or(""))
                .unwrap_or_else(|error| error.message().split(';').next().unwrap_or("")),
        )
    });
    match (&arguments.plot, panel) {
        (Some(path), Some(panel)) => Figure::single(panel).save(path)?,
        (None, Some(_)) => {
            return verdict
                .map_err(|error| error.with_hint("To see where, add --plot fault.png"))
                .and_then(|verdict| say(arguments, &verdict));
        }
        _ => {}
    }
    say(arguments, &verdict?)
}

fn say(arguments: &Arguments, verdict: &str) -> Result<(), Error> {
    write_to(None, |out| writeln!(out, "{}: {verdict}", arguments.file.display()))
}

fn plan(arguments: &Arguments) -> Result<Finding, Error> {
    let plan = read_plan(&arguments.file, &arguments.reading.options())?;
    tell_findings(&arguments.file, &plan);
    if !plan.findings.is_metric {
        let doubt =
            doubts_about(plan.domain()).map(|doubt| format!("as a place for people, {doubt}"));
        tell_warnings(&arguments.file, doubt.as_slice());
    }
    let panel = arguments.plot.as_ref().map(|_| Panel::plan(&plan, &plan.findings.exits, None));
    Ok((Ok(report(&plan)), panel))
}

/// A line on the floor, and a drawing's layers.
fn report(plan: &Plan) -> String {
    format!("a valid plan, {}\n{}", describe(plan.domain()), table_of_layers(&plan.findings.layers))
        .trim_end()
        .to_owned()
}

pub(super) fn describe(domain: &Domain) -> String {
    let (size, walls) = (domain.bounds().size(), domain.walls().count());
    let [width, height, area] = [size.x, size.y, domain.area()].map(|it| significant(it, 6));
    let parts = match domain.outer_outlines().count() {
        _ if !domain.levels().is_empty() => {
            format!(
                "{} and {}",
                counted(domain.levels().len(), "level"),
                counted(domain.stairs().len(), "stair")
            )
        }
        1 => "one part".to_owned(),
        parts => format!("{parts} separate parts"),
    };
    format!("{width} by {height}, with {walls} walls and an area of {area} in {parts}")
}

fn scenario(arguments: &Arguments) -> Result<Finding, Error> {
    let overrides: Vec<&str> = arguments.set.iter().map(String::as_str).collect();
    let any = AnyScenario::read(&arguments.file, &overrides, &arguments.reading.options())?;
    tell_notes(&any.notes());
    tell_warnings(&arguments.file, &any.warnings(true));
    let plan = any.plan().map_or(String::new(), |plan| format!("\nits domain: {}", report(plan)));
    let file = match &any {
        AnyScenario::Crowd(file) => file,
        AnyScenario::Companion(file) => {
            let verdict = format!("a valid scenario of {} steps{plan}", file.companion.max_steps);
            return Ok((Ok(verdict), Some(Panel::companion("", &file.companion))));
        }
    };
    Ok(match Simulation::new(file.scenario()) {
        Ok(simulation) => {
            let (agents, steps) = (simulation.agents().len(), file.scenario().max_steps());
            (
                Ok(format!(
                    "a valid scenario, with {agents} agents at the start and at most {steps} steps{plan}"
                )),
                Some(Panel::crowd("", &simulation, &[])),
            )
        }
        Err(error) => (
            Err(file.locate(&error)),
            Some(
                Panel::setting(file.scenario()).marked(
                    file.scenario()
                        .place_of(&error)
                        .map(|at| Spread::of_space(&file.scenario().space).at(at)),
                ),
            ),
        ),
    })
}
