use std::io::{self, Write};
use std::path::PathBuf;

use super::experiment::number_in;
use super::files::{Format, Needs};
use super::in_batches;
use super::sites::Sites;
use crate::geometry::direction_at;
use crate::io::{Error, Extras, LevelColumn, Plan, PointSet, table};
use crate::render::{Color, Panel, Spread};
use crate::{Network, Point, PointFault, Spot};

/// Find each point's nearest wall, the first wall ahead of it, and the neighbours it would have
///
/// The columns are `id,wall_x,wall_y,wall_distance`; then `hit_x,hit_y,hit_distance` if there are
/// headings; then `neighbors` with --among
#[derive(clap::Args)]
#[group(skip)]
pub(super) struct Arguments {
    /// Look this way, counter-clockwise from east, from points with no `heading` of their own
    #[arg(long, value_name = "DEGREES", allow_negative_numbers = true, value_parser = degrees)]
    heading: Option<f64>,
    /// The points of a network, of which each probe alone is tried as one more
    #[arg(long, value_name = "POINTS")]
    among: Option<PathBuf>,
    #[command(flatten)]
    sites: Sites,
}

fn degrees(text: &str) -> Result<f64, String> {
    number_in(text, -360.0..=360.0, "from -360 to 360")
}

struct Answer {
    spot: Spot,
    wall: Option<Point>,
    hit: Option<Point>,
    neighbors: Vec<usize>,
}

pub(super) fn run(Arguments { heading, among, sites }: &Arguments) -> Result<(), Error> {
    let files = &sites.files;
    let inputs = [sites.points_path(), among.as_deref().unwrap_or(sites.points_path())];
    files.format(&[Format::Csv], &inputs)?;
    let extras = Extras { headings: true, ..Extras::default() };
    let (plan, probes) =
        sites.read_with(Needs { extras, keeps_repeats: true, ..Needs::default() })?;
    let members = among.as_ref().map(|path| files.read_points(path, &plan, Needs::default()));
    let (domain, members) = (plan.domain(), members.transpose()?);
    let network = members.as_ref().map(|members| Network::new(domain, members.spots()));
    let network = network.transpose().map_err(Error::new)?;

    let spots = Vec::from_iter(probes.spots());
    let answers = Vec::from_iter(in_batches(spots.len(), |index| {
        let (spot, angle) = (spots[index], probes.heading(index).or(heading.map(f64::to_radians)));
        let neighbors = network.as_ref().map(|network| match network.neighbors_of_new(spot) {
            // As for a repeat that is kept.
            Err(PointFault::Repeated { first }) => {
                network.out_neighbors(first).chain([first]).collect()
            }
            found => found.unwrap_or_default(),
        });
        let hit = angle.and_then(|angle| domain.first_wall(spot, direction_at(angle)));
        Answer {
            spot,
            wall: domain.nearest_wall(spot),
            hit,
            neighbors: neighbors.unwrap_or_default(),
        }
    }));
    files.plot(|| panel(&plan, &answers, network.as_ref()))?;
    files.write(|file| write_csv(file, &plan, (&probes, members.as_ref()), &answers))
}

fn write_csv(
    file: &mut dyn Write,
    plan: &Plan,
    (probes, members): (&PointSet, Option<&PointSet>),
    answers: &[Answer],
) -> io::Result<()> {
    let (levels, has_hits) =
        (LevelColumn::new(plan.domain()), answers.iter().any(|it| it.hit.is_some()));
    let hits = if has_hits { ",hit_x,hit_y,hit_distance" } else { "" };
    let neighbors = if members.is_some() { ",neighbors" } else { "" };
    writeln!(file, "id,wall_x,wall_y,wall_distance{hits}{neighbors}{}", levels.header())?;
    for (index, answer) in answers.iter().enumerate() {
        write!(file, "{}", table::escape(&probes.id(index)))?;
        for found in [answer.wall, answer.hit].into_iter().take(1 + usize::from(has_hits)) {
            match found.map(|at| (plan.to_map(at), at.distance(answer.spot.point))) {
                Some((at, distance)) => write!(file, ",{},{},{distance}", at.x, at.y)?,
                None => write!(file, ",,,")?,
            }
        }
        if let Some(members) = members {
            let ids = Vec::from_iter(answer.neighbors.iter().map(|&it| members.id(it)));
            write!(file, ",{}", table::escape(&ids.join("|")))?;
        }
        writeln!(file, "{}", levels.cell(answer.spot.level))?;
    }
    Ok(())
}

fn panel(plan: &Plan, answers: &[Answer], network: Option<&Network>) -> Panel {
    let (domain, spread) = (plan.domain(), Spread::of(plan.domain()));
    let mut panel = Panel::floor("Probes", domain);
    panel.walls(domain);
    let ends = |answer: &Answer| {
        let neighbors =
            network.iter().flat_map(|it| answer.neighbors.iter().map(|&at| it.points()[at]));
        [Vec::from_iter(answer.wall), Vec::from_iter(answer.hit), neighbors.collect()]
    };
    let kinds =
        [("nearest wall", Color::ORANGE), ("ahead", Color::RED), ("neighbours", Color::BLUE)];
    for (kind, (label, color)) in kinds.into_iter().enumerate() {
        let lines = answers.iter().flat_map(|it| {
            let ends = std::mem::take(&mut ends(it)[kind]).into_iter();
            ends.map(|end| [it.spot, end.on(it.spot.level)].map(|at| spread.at(at)))
        });
        if lines.map(|line| panel.line(line, color, 1.5)).count() > 0 {
            panel.label(label, color);
        }
    }
    panel.markers(domain, answers.iter().map(|answer| answer.spot));
    panel
}
