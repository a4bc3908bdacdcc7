use clap::value_parser;

use super::files::Format;
use super::sites::Sites;
use crate::io::{Error, LevelColumn, table};
use crate::render::Panel;
use crate::{CoterieHistogram, VisibilityMatrix};

/// Group the points that see the same points, as CSV `id,coterie`
#[derive(clap::Args)]
#[group(skip)]
#[command(mut_arg("points", |points| points.required(false).required_unless_present("random")))]
pub(super) struct Arguments {
    #[command(flatten)]
    sites: Sites,
    /// In place of POINTS: print the domain's niceness, the mean number of coteries of N uniform
    /// points over N. The plot is then their histogram
    #[arg(long, value_name = "N", conflicts_with = "points", help_heading = "Niceness", value_parser = value_parser!(u32).range(1..=VisibilityMatrix::MAX_POINTS as i64))]
    random: Option<u32>,
    /// How many configurations to draw
    #[arg(long, value_name = "N", default_value_t = 1000, conflicts_with = "points", help_heading = "Niceness", value_parser = value_parser!(u64).range(1..))]
    samples: u64,
    /// Fixes the configurations
    #[arg(long, default_value_t = 1, conflicts_with = "points", help_heading = "Niceness")]
    seed: u64,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let sites = &arguments.sites;
    sites.format(&[Format::Csv])?;
    if let Some(count) = arguments.random {
        return niceness(arguments, count as usize);
    }
    let (plan, points) = sites.read()?;
    let domain = plan.domain().clone();
    let matrix = VisibilityMatrix::new(&domain, points.spots());
    let coteries = matrix.map_err(|error| sites.explain(&error, &domain, &points))?.coteries();
    let title = format!("{} coteries of {} points", coteries.count(), points.points().len());
    sites
        .files
        .plot(|| Panel::coteries(&title, &domain, &Vec::from_iter(points.spots()), &coteries))?;
    sites.files.write(|file| {
        let levels = LevelColumn::new(&domain);
        writeln!(file, "id,coterie{}", levels.header())?;
        let mut labels = coteries.labels().iter().zip(points.spots()).enumerate();
        labels.try_for_each(|(index, (label, spot))| {
            writeln!(
                file,
                "{},{label}{}",
                table::escape(&points.id(index)),
                levels.cell(spot.level)
            )
        })
    })
}

fn niceness(Arguments { sites, samples, seed, .. }: &Arguments, count: usize) -> Result<(), Error> {
    let domain = sites.files.read_plan()?.domain().clone();
    let uniform = |seed| Vec::from_iter(domain.random_spots(seed).take(count));
    let histogram =
        CoterieHistogram::sample_spots(&domain, *samples, *seed, uniform).map_err(Error::new)?;
    let (mean, error, even) =
        (histogram.mean(), histogram.standard_error(), histogram.share_even());
    let title = format!("{count} uniform points: {mean:.1} coteries on average");
    sites.files.plot(|| Panel::histogram(&title, &histogram, count))?;
    sites.files.write(|file| {
        writeln!(file, "points,samples,mean,standard_error,share_even,niceness")?;
        writeln!(file, "{count},{samples},{mean},{error},{even},{}", mean / count as f64)
    })
}
