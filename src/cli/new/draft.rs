//! The exits and the people of a first scenario.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use crate::crowd::{Model, WaysOut};
use crate::domain::Domain;
use crate::geometry::{Point, Segment, Shape, angle_of, ring_edges};
use crate::io::words::{counted, listed};
use crate::io::{Error, Plan, significant};
use crate::routing::walkable_part;

const AREA_A_PERSON: f64 = 10.0;
/// In metres.
const PROPOSED_WIDTH: f64 = 1.2;
/// So many of the longest outer walls are tried for it.
const PROPOSALS: usize = 8;

pub(super) struct Draft {
    /// With their names.
    pub(super) exits: Vec<(String, Shape)>,
    /// In words that follow "The exits are".
    pub(super) exit_source: &'static str,
    /// The floor that has a way out.
    pub(super) ground: Shape,
    pub(super) is_partly_cut_off: bool,
    /// The drawing's own start regions, if people can leave from them.
    pub(super) starts: Option<Shape>,
    pub(super) count: u32,
    pub(super) notes: Vec<String>,
}

impl Draft {
    pub(super) fn new(plan: &Plan, count: Option<u32>) -> Result<Self, Error> {
        let (domain, findings) = (plan.domain(), &plan.findings);
        let ways = WaysOut::new(domain, 0, &Model::pedestrian());
        let (mut exits, mut refused) = (Vec::<Shape>::new(), Vec::new());
        for drawn in &findings.exits {
            match ways.try_exit(drawn) {
                // A door that is drawn as a box has two lines along the wall.
                Some((exit, _))
                    if exits.iter().any(|known| middle(known).distance(middle(&exit)) < 0.3) => {}
                Some((exit, _)) => exits.push(exit),
                None => refused.push(format!("({:.1}, {:.1})", middle(drawn).x, middle(drawn).y)),
            }
        }
        let (mut notes, mut exit_source) = (findings.exit_notes.clone(), findings.exit_source);
        if !refused.is_empty() {
            notes.push(format!(
                "left out {}, too narrow or with no floor before it: at {}",
                counted(refused.len(), "exit"),
                listed(refused)
            ));
        }
        if exits.is_empty() {
            let exit = proposed_exit(domain, &ways).ok_or_else(too_small)?;
            notes.push(format!(
                "found no opening to the outside, and propose an exit in the outer wall at ({:.1}, {:.1}); \
                 move it to where the door is, or name a drawing's doors with --doors",
                middle(&exit).x,
                middle(&exit).y
            ));
            (exits, exit_source) = (vec![exit], "a proposal: the plan shows none");
        } else {
            notes.insert(0, format!("found {}: {exit_source}", counted(exits.len(), "exit")));
        }

        let ground = ways.ground(&exits).ok_or_else(too_small)?;
        let served = Domain::from_computed(&ground).map_err(Error::new)?;
        let cut_off = domain.area() - served.area();
        let is_partly_cut_off = cut_off >= 0.5;
        if is_partly_cut_off {
            notes.push(format!(
                "{} of the {} m² have no way out, and get no people; the picture shows where",
                significant(cut_off, 3),
                significant(domain.area(), 4)
            ));
        }
        let has_starts = !findings.starts.polygons().is_empty();
        let own = has_starts.then(|| served_part(&findings.starts, &served, domain)).flatten();
        if has_starts && own.is_none() {
            notes.push(
                "left out the drawing's start regions, since not all have a way out".to_owned(),
            );
        }
        let room = own.as_ref().unwrap_or(&served).area();
        let usual =
            (served.area() / AREA_A_PERSON).round().clamp(10.0, 2000.0).min(room.ceil()) as u32;
        if count.is_none() {
            notes.push(format!("put in {usual} people; set their number with --count"));
        }
        Ok(Self {
            exits: named(exits, domain),
            exit_source,
            ground,
            is_partly_cut_off,
            starts: own.map(|_| findings.starts.clone()),
            count: count.unwrap_or(usual),
            notes,
        })
    }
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
fn proposed_exit(domain: &Domain, ways: &WaysOut<'_>) -> Option<Shape> {
    let outlines = crate::floor::tidied(&domain.traced());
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
    let tried = doors.chain(curved).filter_map(|door| ways.try_exit(&Shape::new().with_line(door)));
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
