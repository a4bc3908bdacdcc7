use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::files::{Format, Needs, write_features};
use super::sites::Sites;
use super::walking::Walker;
use super::{in_batches, tell};
use crate::io::{Error, Plan, PointSet};
use crate::{DistanceMatrix, Spot, Way, Ways, render};

/// The most ways in a file, each of which takes a search of its own.
const MOST_WAYS: usize = 1_000_000;
const MOST_WAYS_PLOTTED: usize = 2000;

/// List the walking distances between points, as CSV `source,target,distance`; or the ways
/// themselves, as GeoJSON
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// The points to go to [default: each other]
    #[arg(long, value_name = "POINTS")]
    to: Option<PathBuf>,
    #[command(flatten)]
    walker: Walker,
    #[command(flatten)]
    sites: Sites,
}

pub(super) fn run(Arguments { to, walker, sites }: &Arguments) -> Result<(), Error> {
    let inputs = [sites.points_path(), to.as_deref().unwrap_or(sites.points_path())];
    let (files, needs) = (&sites.files, Needs { keeps_repeats: true, ..Needs::default() });
    let format = files.format(&[Format::Csv, Format::GeoJson], &inputs)?;
    let (plan, sources) = sites.read_with(needs)?;
    let others = to.as_ref().map(|path| files.read_points(path, &plan, needs)).transpose()?;
    let pairs = Pairs { sources: &sources, others: others.as_ref() };
    if format == Format::GeoJson && pairs.count() > MOST_WAYS {
        return Err(Error::new(format!(
            "{} ways are more than the limit of {MOST_WAYS}; use fewer points, or write CSV",
            pairs.count()
        )));
    }
    let ways = walker.ways(plan.domain())?;
    let matrix = ways.distances(sources.spots(), pairs.targets().spots()).map_err(Error::new)?;
    let cut_off = pairs.iter().filter(|&(from, to)| matrix.row(from)[to].is_infinite()).count();
    if cut_off > 0 {
        tell(format_args!("note: {cut_off} of {} pairs have no way", pairs.count()));
    }
    files.plot(|| {
        let shown = pairs.count().min(MOST_WAYS_PLOTTED);
        let drawn = (0..shown).filter_map(|it| pairs.way(&ways, it * (pairs.count() / shown)));
        let ends = Vec::from_iter(sources.spots().chain(pairs.targets().spots()));
        let title = match shown == pairs.count() {
            true => "Shortest ways".to_owned(),
            false => format!("Shortest ways, for {shown} of {} pairs", pairs.count()),
        };
        render::walking::ways(&title, plan.domain(), drawn, &ends)
    })?;
    files.write(|file| match format {
        Format::GeoJson => pairs.write_geojson(file, &plan, &ways, &matrix),
        _ => pairs.write_csv(file, &matrix),
    })
}

struct Pairs<'a> {
    sources: &'a PointSet,
    /// None if the sources go to each other.
    others: Option<&'a PointSet>,
}

impl Pairs<'_> {
    fn targets(&self) -> &PointSet {
        self.others.unwrap_or(self.sources)
    }

    fn targets_each(&self) -> usize {
        self.targets().points().len().saturating_sub(usize::from(self.others.is_none()))
    }

    fn count(&self) -> usize {
        self.sources.points().len() * self.targets_each()
    }

    fn pair(&self, number: usize) -> (usize, usize) {
        let (source, target) = (number / self.targets_each(), number % self.targets_each());
        (source, target + usize::from(self.others.is_none() && target >= source))
    }

    fn iter(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.count()).map(|number| self.pair(number))
    }

    fn way(&self, ways: &Ways, number: usize) -> Option<Way> {
        let spot = |set: &PointSet, index: usize| set.points()[index].on(set.level(index));
        let (source, target) = self.pair(number);
        ways.shortest(spot(self.sources, source), spot(self.targets(), target)).ok()?
    }

    fn write_csv(&self, file: &mut dyn Write, matrix: &DistanceMatrix) -> io::Result<()> {
        let [sources, targets] = [self.sources, self.targets()].map(PointSet::ids_as_cells);
        writeln!(file, "source,target,distance")?;
        self.iter().try_for_each(|(from, to)| {
            writeln!(file, "{},{},{}", sources[from], targets[to], matrix.row(from)[to])
        })
    }

    /// A pair with no way has neither geometry nor distance.
    fn write_geojson(
        &self,
        file: &mut dyn Write,
        plan: &Plan,
        ways: &Ways,
        matrix: &DistanceMatrix,
    ) -> io::Result<()> {
        let features = in_batches(self.count(), |number| {
            let (from, to) = self.pair(number);
            let (source, target) = (self.sources.id(from), self.targets().id(to));
            let mut properties =
                json!({ "source": source, "target": target, "distance": matrix.row(from)[to] });
            let Some(way) = self.way(ways, number) else { return (Value::Null, properties) };
            let (spots, levels) = (way.spots(), plan.domain().levels());
            let corners = spots[1..spots.len() - 1].iter().map(|spot| plan.to_map(spot.point));
            let line = [self.sources.as_given()[from]].into_iter().chain(corners);
            let line =
                Vec::from_iter(line.chain([self.targets().as_given()[to]]).map(<[f64; 2]>::from));
            if !levels.is_empty() {
                let name = |spot: &Spot| levels[spot.level].name.as_str();
                properties["levels"] = spots.iter().map(name).collect();
            }
            (json!({ "type": "LineString", "coordinates": line }), properties)
        });
        write_features(file, plan, features)
    }
}
