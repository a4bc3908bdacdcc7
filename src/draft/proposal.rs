//! The exits and the people of a first scenario.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use crate::crowd::{Model, WaysOut};
use crate::domain::{Domain, Sheet};
use crate::geometry::{Point, Segment, Shape, angle_of, ring_edges};
use crate::io::words::{counted, listed};
use crate::io::{Error, Plan, significant};
use crate::routing::walkable_part;

const AREA_A_PERSON: f64 = 10.0;
/// In metres.
const PROPOSED_WIDTH: f64 = 1.2;
/// So many of the longest outer walls are tried for it.
const PROPOSALS: usize = 8;

pub(crate) struct Draft {
    /// With their names.
    pub(crate) exits: Vec<(String, Shape)>,
    /// In words that follow "The exits are".
    pub(crate) exit_source: &'static str,
    /// One for each level that gets people.
    pub(crate) crowds: Vec<Crowd>,
    /// The drawing's own start regions, if people can leave from them.
    pub(crate) starts: Option<Shape>,
    pub(crate) notes: Vec<String>,
}

pub(crate) struct Crowd {
    /// The floor that has a way out, on its level.
    pub(crate) ground: Shape,
    served: Domain,
    pub(crate) is_partly_cut_off: bool,
    pub(crate) count: u32,
}

impl Draft {
    pub(crate) fn new(plan: &Plan, count: Option<u32>) -> Result<Self, Error> {
        let (domain, findings, model) = (plan.domain(), &plan.findings, Model::pedestrian());
        let ways = (0..domain.level_count()).map(|level| WaysOut::new(domain, level, &model));
        let (ways, mut notes) = (Vec::from_iter(ways), Vec::new());
        let (exits, exit_source) = exits_of(plan, &ways, &mut notes)?;
        let crowds = (0..ways.len())
            .map(|level| Crowd::new(domain, level, ways[level].ground(&exits), &mut notes));
        let mut crowds = Vec::from_iter(crowds.flatten());
        let first = crowds.first().ok_or_else(too_small)?;

        let has_starts = !findings.starts.polygons().is_empty();
        let own =
            has_starts.then(|| served_part(&findings.starts, &first.served, domain)).flatten();
        if has_starts && own.is_none() {
            notes.push(
                "left out the drawing's start regions, since not all have a way out".to_owned(),
            );
        }
        let area: f64 = crowds.iter().map(|crowd| crowd.served.area()).sum();
        let room = own.as_ref().map_or(area, Domain::area);
        let usual = (area / AREA_A_PERSON).round().clamp(10.0, 2000.0).min(room.ceil()) as u32;
        if count.is_none() {
            notes.push(format!("put in {usual} people; set their number with --count"));
        }
        // Rounding the running sum keeps the total.
        let (total, mut covered, mut placed) = (f64::from(count.unwrap_or(usual)), 0.0, 0);
        for crowd in &mut crowds {
            covered += crowd.served.area();
            crowd.count = (total * covered / area).round() as u32 - placed;
            placed += crowd.count;
        }
        crowds.retain(|crowd| crowd.count > 0);
        let starts = own.map(|_| findings.starts.clone());
        Ok(Self { exits: named(exits, domain), exit_source, crowds, starts, notes })
    }
}

impl Crowd {
    /// As yet of nobody. None if nothing of the level has a way out.
    fn new(
        domain: &Domain,
        level: usize,
        ground: Option<Shape>,
        notes: &mut Vec<String>,
    ) -> Option<Self> {
        let served = ground.as_ref().and_then(|it| Domain::from_computed(&it.clone().on(0)).ok());
        let whole = floor_of(domain, level).area();
        let cut_off = whole - served.as_ref().map_or(0.0, Domain::area);
        let is_partly_cut_off = cut_off >= 0.5;
        if is_partly_cut_off {
            notes.push(format!(
                "{} of the {} m²{} have no way out, and get no people{}",
                significant(cut_off, 3),
                significant(whole, 4),
                domain.on_level(level),
                if domain.levels().is_empty() { "; the picture shows where" } else { "" },
            ));
        }
        Some(Self { ground: ground?, served: served?, is_partly_cut_off, count: 0 })
    }
}

fn floor_of(domain: &Domain, level: usize) -> &Domain {
    domain.sheet(level as Sheet).unwrap_or(domain)
}

/// The drawn exits that can be used, or else a proposal; and where they are from.
fn exits_of(
    plan: &Plan,
    ways: &[WaysOut<'_>],
    notes: &mut Vec<String>,
) -> Result<(Vec<Shape>, &'static str), Error> {
    let (domain, findings) = (plan.domain(), &plan.findings);
    let (mut exits, mut refused) = (Vec::<Shape>::new(), Vec::new());
    let is_same =
        |a: &Shape, b: &Shape| a.level() == b.level() && middle(a).distance(middle(b)) < 0.3;
    let place = |exit: &Shape| {
        format!("({:.1}, {:.1}){}", middle(exit).x, middle(exit).y, domain.on_level(exit.level()))
    };
    for drawn in &findings.exits {
        match ways[drawn.level()].try_exit(drawn) {
            // A door that is drawn as a box has two lines along the wall.
            Some((exit, _)) if exits.iter().any(|known| is_same(known, &exit)) => {}
            Some((exit, _)) => exits.push(exit),
            None => refused.push(place(drawn)),
        }
    }
    notes.extend(findings.exit_notes.iter().cloned());
    if !refused.is_empty() {
        notes.push(format!(
            "left out {}, too narrow or with no floor before it: at {}",
            counted(refused.len(), "exit"),
            listed(refused)
        ));
    }
    if !exits.is_empty() {
        notes
            .insert(0, format!("found {}: {}", counted(exits.len(), "exit"), findings.exit_source));
        return Ok((exits, findings.exit_source));
    }
    let ground = findings.level.and_then(|it| domain.level_named(&it.to_string())).unwrap_or(0);
    let exit = proposed_exit(domain, ground, &ways[ground]).ok_or_else(too_small)?;
    notes.push(format!(
        "found no opening to the outside, and propose an exit in the outer wall at {}; \
         move it to where the door is, or name a drawing's doors with --doors",
        place(&exit)
    ));
    Ok((vec![exit], "a proposal: the plan shows none"))
}

/// The floor in the start regions, if nearly all of it has a way out.
fn served_part(starts: &Shape, served: &Domain, floor: &Domain) -> Option<Domain> {
    let whole = walkable_part(floor, 0.0, Some(starts))?;
    walkable_part(served, 0.0, Some(starts)).filter(|part| part.area() > 0.98 * whole.area())
}

fn too_small() -> Error {
    Error::new(
        "has no floor that people fit on; check its unit, and look at it with `ddn check --plot`",
    )
}

fn middle(shape: &Shape) -> Point {
    shape.bounds().map_or(Point::ZERO, |bounds| bounds.center())
}

/// In the middle of a long outer wall, and serving as much floor as it can.
fn proposed_exit(domain: &Domain, level: usize, ways: &WaysOut<'_>) -> Option<Shape> {
    let outlines = crate::floor::tidied(&floor_of(domain, level).traced());
    let mut walls =
        Vec::from_iter(outlines.polygons().iter().flat_map(|it| ring_edges(it.outline())));
    walls.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let doors = walls.into_iter().take(PROPOSALS).map(|wall: Segment| {
        let half = (PROPOSED_WIDTH / wall.length()).min(1.0) / 2.0;
        vec![wall.at(0.5 - half).flushed(), wall.at(0.5 + half).flushed()]
    });
    // A curved wall has no side that is wide enough, so there it is several in a row.
    let curved = outlines.polygons().iter().take(PROPOSALS).map(|polygon| {
        let ring = polygon.outline();
        let end = ring.iter().position(|at| at.distance(ring[0]) >= PROPOSED_WIDTH);
        ring[..=end.unwrap_or(1)].to_vec()
    });
    let tried = doors
        .chain(curved)
        .filter_map(|door| ways.try_exit(&Shape::new().with_line(door).on(level)));
    tried.reduce(|best, next| if next.1 > best.1 { next } else { best }).map(|(exit, _)| exit)
}

/// By the compass from the floor's middle, and numbered where that is not enough.
fn named(exits: Vec<Shape>, domain: &Domain) -> Vec<(String, Shape)> {
    const POINTS: [&str; 8] =
        ["east", "northeast", "north", "northwest", "west", "southwest", "south", "southeast"];
    let (center, size) = (domain.bounds().center(), domain.bounds().size());
    let mut by_point: BTreeMap<usize, Vec<Shape>> = BTreeMap::new();
    for exit in exits {
        let offset = middle(&exit) - center;
        let turns = angle_of(Point::new(offset.x / size.x, offset.y / size.y)) / TAU;
        by_point.entry((8.0 * turns).round().rem_euclid(8.0) as usize).or_default().push(exit);
    }
    let named = by_point.into_iter().flat_map(|(point, mut exits)| {
        exits.sort_by(|a, b| middle(a).lexicographic(middle(b)));
        let is_alone = exits.len() == 1;
        let name = move |number| {
            if is_alone { POINTS[point].to_owned() } else { format!("{}_{number}", POINTS[point]) }
        };
        (1..).map(name).zip(exits)
    });
    named.collect()
}
