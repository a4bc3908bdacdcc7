use std::path::{Path, PathBuf};

use super::files::Files;
use super::probes::{Entry, Where};
use super::tell;
use super::walking::Walker;
use crate::io::{Error, Plan, read_targets, significant};
use crate::render::{self, Color, Spread};
use crate::{Nearest, Shape, WalkError};

/// Map the walking distance to the nearest exit or other target, as CSV `x,y,distance,target`
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    #[command(flatten)]
    at: Where,
    #[command(flatten)]
    walker: Walker,
    #[command(flatten)]
    files: Files,
    /// Points, lines and polygons, as WKT or GeoJSON; a table of points; or a scenario, for its
    /// exits. They may lie on walls [default: the exits of DOMAIN, if it is a scenario]
    #[arg(help_heading = None)]
    targets: Option<PathBuf>,
}

pub(super) fn run(Arguments { at, walker, files, targets }: &Arguments) -> Result<(), Error> {
    let path = targets.as_deref().unwrap_or(&files.domain);
    if targets.is_none() && crate::io::output::extension(path) != "toml" {
        return Err(Error::new(
            "only a scenario has exits of its own; name a file of targets after the plan",
        ));
    }
    let format = at.format(files, path)?;
    let plan = files.read_plan()?;
    let (names, shapes): (Vec<String>, Vec<Shape>) =
        read_targets(path, &plan, &files.reading.options())?.into_iter().unzip();
    let probes = at.read(files, &plan, format)?;
    let ways = walker.ways(plan.domain())?;
    let map = ways.distance_map(&shapes).map_err(|error| explain(&error, &names, &plan, path))?;
    let samples = probes.sample(&plan, |spot| map.at(spot).ok());
    let distance = |it: &Option<Nearest>| it.map_or(f64::INFINITY, |nearest| nearest.distance);

    let cut_off = samples.iter().filter(|(_, it)| it.is_none()).count();
    if cut_off > 0 {
        tell(format_args!("warning: {cut_off} probes have no way to any target"));
    }
    let reached = samples.iter().filter_map(|(index, it)| Some((index, (*it)?)));
    let furthest = reached.max_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
    let mut title = "Walking distance to the nearest target".to_owned();
    if let Some((index, Nearest { target, distance })) = furthest {
        let (length, level) = (significant(distance, 4), samples.spot(index).level);
        let from = format!("{}{}", samples.as_written(index), plan.domain().on_level(level));
        tell(format_args!("note: the longest way is {length}, from {from} to `{}`", names[target]));
        title += &format!("; the longest is {length}");
    }
    files.plot(|| {
        let mut panel = samples.panel(&title, "distance on foot", distance);
        let spread = Spread::of(plan.domain());
        shapes.iter().for_each(|shape| panel.shape(&spread.shape(shape), Color::RED));
        if let Some(way) = furthest.and_then(|(index, _)| map.way_from(samples.spot(index)).ok()?) {
            render::walking::draw_way(&mut panel, &spread, &way, Color::RED, 2.0);
            panel.markers(plan.domain(), way.spots().iter().copied().take(1));
        }
        panel
    })?;
    let row = |it: &Option<Nearest>| {
        [Entry::Number(distance(it)), Entry::Text(it.map_or("", |nearest| &names[nearest.target]))]
    };
    samples.write((files, format), ["distance", "target"], row, distance)
}

fn explain(error: &WalkError, names: &[String], plan: &Plan, path: &Path) -> Error {
    let WalkError::InvalidTarget { index, at, fault } = error else { return Error::new(error) };
    let (name, at) = (&names[*index], plan.to_map(*at));
    Error::new(format!("the target `{name}` at {at} {fault}; move it onto the floor or a wall"))
        .in_file(path)
}
