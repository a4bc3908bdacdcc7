use super::files::Needs;
use super::probes::{Entry, Where};
use super::sites::Sites;
use super::tell;
use crate::Interpolator;
use crate::io::{Error, Extras};

/// Spread the points' values over the floor, but not through walls, as CSV `x,y,value`
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The column or property of the points that holds their values
    #[arg(long, value_name = "COLUMN")]
    value: String,
    #[command(flatten)]
    at: Where,
    /// Let points share a spot, which then has their mean value
    #[arg(long)]
    keep_repeats: bool,
    #[command(flatten)]
    sites: Sites,
}

pub(super) fn run(Arguments { value, at, keep_repeats, sites }: &Arguments) -> Result<(), Error> {
    let (files, format) = (&sites.files, at.format(&sites.files, sites.points_path())?);
    let extras = Extras { value: Some(value), ..Extras::default() };
    let (plan, points) =
        sites.read_with(Needs { extras, keeps_repeats: *keep_repeats, ..Needs::default() })?;
    if points.points().is_empty() {
        return Err(Error::new("has no points to take values from").in_file(sites.points_path()));
    }
    let probes = at.read(files, &plan, format)?;
    let field = Interpolator::with_repeats(plan.domain(), points.spots().zip(points.values()))
        .map_err(|error| Error::new(error).in_file(sites.points_path()))?;
    let samples = probes.sample(&plan, |spot| Some(field.at(spot).ok()?.unwrap_or(f64::NAN)));
    let unknown = samples.iter().filter(|(_, value)| value.is_nan()).count();
    if unknown > 0 {
        tell(format_args!("warning: {unknown} probes have no way to any point, and so no value"));
    }
    files.plot(|| {
        let title = format!("{value}, from {} points", points.points().len());
        let mut panel = samples.panel(&title, value, |&value| value);
        panel.markers(plan.domain(), points.spots());
        panel
    })?;
    samples.write((files, format), ["value"], |&value| [Entry::Number(value)], |&value| value)
}
