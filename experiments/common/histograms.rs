//! Coterie histograms over a range of δ, as tables and figures.

use std::fmt::Write;

use ddn::cli::experiment::{Folder, refusal};
use ddn::cli::progress_bar;
use ddn::io::Error;
use ddn::render::{Color, Figure, Panel};
use ddn::{CoterieHistogram, Domain, Point, Shape, VisibilityMatrix};

#[derive(clap::Args, Debug)]
pub struct Sampling {
    /// Configurations for each δ
    #[arg(long, value_name = "N", default_value_t = 10_000, value_parser = clap::value_parser!(u64).range(1..))]
    samples: u64,
    /// Fixes the output
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
}

/// A family of domains, and the way points are put in them.
pub trait Family: Sync {
    fn plan(&self, delta: f64) -> Shape;
    fn point_count(&self, delta: f64) -> usize;
    fn configuration(&self, domain: &Domain, count: usize, seed: u64) -> Vec<Point>;
}

/// `shown` are the δ of the sample configurations.
pub fn measure(
    family: &impl Family,
    deltas: &[f64],
    shown: &[f64],
    sampling: &Sampling,
    folder: &Folder,
) -> Result<(), Error> {
    let mut counts = String::from("delta,coteries,count\n");
    let mut summary = String::from("delta,points,mean,standard_error,share_even\n");
    let (mut panels, mut means, mut shares) = (Vec::new(), Vec::new(), Vec::new());
    for &delta in progress_bar(deltas.len() as u64).wrap_iter(deltas.iter()) {
        let (domain, count) =
            (Domain::new(&family.plan(delta)).map_err(refusal)?, family.point_count(delta));
        let configuration = |seed| family.configuration(&domain, count, seed);
        let histogram =
            CoterieHistogram::sample(&domain, sampling.samples, sampling.seed, configuration)
                .map_err(refusal)?;
        let (mean, even) = (histogram.mean(), histogram.share_even());
        histogram
            .counts()
            .for_each(|(coteries, times)| _ = writeln!(counts, "{delta},{coteries},{times}"));
        let _ = writeln!(
            summary,
            "{delta},{count},{mean:.3},{:.3},{even:.4}",
            histogram.standard_error()
        );
        panels.push(Panel::histogram(
            &format!("δ = {delta}, n = {count}: mean {mean:.1}"),
            &histogram,
            count,
        ));
        means.push([delta, mean]);
        shares.push([delta, even]);
    }
    folder.write("histogram.csv", &counts)?;
    folder.report("summary.csv", &summary)?;
    panels.truncate(60);
    folder.save("histograms.png", &Figure::grid(panels, 3, (440, 250)))?;

    let curves = [("Mean number of coteries", means), ("Share of even counts", shares)].map(
        |(title, mut curve)| {
            curve.sort_by(|a, b| a[0].total_cmp(&b[0]));
            let mut panel = Panel::chart(title, "δ", "");
            panel.series("", curve, Color::BLUE);
            panel
        },
    );
    folder.save("mean.png", &Figure::grid(curves.into(), 2, (560, 340)))?;

    let samples = shown.iter().map(|&delta| {
        let domain = Domain::new(&family.plan(delta)).map_err(refusal)?;
        let points = family.configuration(&domain, family.point_count(delta), sampling.seed);
        let coteries = VisibilityMatrix::new(&domain, points.clone()).map_err(refusal)?.coteries();
        Ok(Panel::coteries(
            &format!("δ = {delta}: {} coteries", coteries.count()),
            &domain,
            &points,
            &coteries,
        ))
    });
    folder.save("sample.png", &Figure::grid(samples.collect::<Result<_, Error>>()?, 2, (560, 580)))
}
