use super::files::Files;
use super::probes::{Entry, Where};
use crate::Isovist;
use crate::io::Error;

/// Measure what is seen from each point, as CSV `x,y,area,perimeter,farthest`
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    at: Where,
    /// Which measure a plot or a raster shows
    #[arg(long, value_enum, default_value = "area")]
    measure: Measure,
    #[command(flatten)]
    files: Files,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Measure {
    Area,
    Perimeter,
    Farthest,
}

pub(super) fn run(Arguments { at, measure, files }: &Arguments) -> Result<(), Error> {
    let format = at.format(files, &files.domain)?;
    let plan = files.read_plan()?;
    let samples = at.read(files, &plan, format)?.sample(&plan, |spot| plan.domain().isovist(spot));
    let measures = |it: &Isovist| [it.area, it.perimeter, it.farthest];
    let chosen = |it: &Isovist| measures(it)[*measure as usize];
    let label =
        ["area seen", "perimeter of what is seen", "longest line of sight"][*measure as usize];
    files.plot(|| samples.panel("What each point sees", label, chosen))?;
    let columns = ["area", "perimeter", "farthest"];
    samples.write((files, format), columns, |it| measures(it).map(Entry::Number), chosen)
}
