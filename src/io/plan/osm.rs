//! OpenStreetMap's Simple Indoor Tagging.

use super::Findings;
use crate::domain::DomainError;
use crate::floor::{Door, IndoorMap};
use crate::geometry::{Point, Shape};
use crate::io::Error;
use crate::io::geojson::Item;
use crate::io::words::{counted, listed};

/// Of a door with no `width`, in metres.
const DOOR_WIDTH: f64 = 0.9;

pub(super) fn is_indoor(items: &[Item]) -> bool {
    items.iter().any(is_floor)
}

fn is_floor(item: &Item) -> bool {
    !item.shape.polygons().is_empty()
        && matches!(item.tag("indoor").as_deref(), Some("room" | "corridor" | "area"))
}

fn has(item: &Item, key: &str) -> bool {
    item.tag(key).is_some_and(|value| value != "no")
}

/// Each range of levels in a value like `0`, `0;2` or `-1-3`.
fn ranges(value: &str) -> impl Iterator<Item = [f64; 2]> {
    value.split([';', ',']).filter_map(|part| {
        let part = part.trim();
        let dash = part.char_indices().skip(1).find(|&(_, c)| c == '-').map(|(at, _)| at);
        let (low, high) = dash.map_or((part, part), |at| (&part[..at], &part[at + 1..]));
        let [low, high]: [f64; 2] = [low.trim().parse().ok()?, high.trim().parse().ok()?];
        Some([low.min(high), low.max(high)])
    })
}

fn levels_of(item: &Item) -> Vec<[f64; 2]> {
    ["level", "repeat_on"]
        .iter()
        .filter_map(|key| item.tag(key))
        .flat_map(|it| Vec::from_iter(ranges(&it)))
        .collect()
}

/// Drops what is on other levels, and returns the level. None if the map has no levels.
pub(super) fn keep_level(
    items: &mut Vec<Item>,
    wanted: Option<f64>,
    findings: &mut Findings,
) -> Result<Option<f64>, Error> {
    let is_indoor = is_indoor(items);
    let floors = items.iter().filter(|item| {
        if is_indoor {
            is_floor(item) && !is_shaft(item)
        } else {
            !item.shape.polygons().is_empty()
        }
    });
    let mut levels: Vec<f64> = floors.flat_map(levels_of).flatten().collect();
    levels.sort_by(f64::total_cmp);
    levels.dedup();
    findings.levels.clone_from(&levels);
    let names = listed(levels.iter().map(f64::to_string));
    let ground = levels.iter().copied().find(|&level| level >= 0.0).or(levels.last().copied());
    let Some(level) = wanted.or(ground) else { return Ok(None) };
    let is_on =
        |item: &Item| levels_of(item).iter().any(|&[low, high]| (low..=high).contains(&level));
    if !items.iter().any(|item| is_on(item) && !item.shape.polygons().is_empty() && !is_shaft(item))
    {
        let cure = if levels.is_empty() {
            "no polygon has a `level`".to_owned()
        } else {
            format!("choose from {names}")
        };
        return Err(Error::new(format!("has no floor on level {level}; {cure}")));
    }
    if wanted.is_none() && levels.len() > 1 {
        findings.notes.push(format!("took level {level} of {names}; choose with --level"));
    }
    // Entrances are often mapped with no level, and are then on the ground.
    let is_kept = |item: &Item| {
        let is_grounded = Some(level) == ground && (is_door(item) || item.tag("indoor").is_some());
        is_on(item) || (levels_of(item).is_empty() && is_indoor && is_grounded)
    };
    items.retain(is_kept);
    Ok(Some(level))
}

/// A warning, if a map that is no indoor map has polygons on several levels.
pub(super) fn mixed_levels(items: &[Item]) -> Option<String> {
    let polygons = items.iter().filter(|item| !item.shape.polygons().is_empty());
    let mut levels = polygons.flat_map(levels_of);
    let first = levels.next()?;
    levels.any(|other| other != first).then(|| {
        "its polygons have several values of `level`, and were united; choose one with --level"
            .to_owned()
    })
}

fn is_stair(item: &Item) -> bool {
    has(item, "stairs") || has(item, "conveying") || item.tag("room").as_deref() == Some("stairs")
}

/// A stair or a lift that leads to other levels.
fn is_shaft(item: &Item) -> bool {
    let is_lift =
        ["highway", "room"].iter().any(|key| item.tag(key).as_deref() == Some("elevator"));
    let levels = levels_of(item);
    (is_stair(item) || is_lift) && (levels.len() > 1 || levels.iter().any(|[low, high]| low < high))
}

/// A flight that is mapped as a line.
#[derive(Clone, Debug)]
pub(crate) struct Steps {
    pub(crate) feature: usize,
    pub(crate) line: Vec<Point>,
    pub(crate) width: Option<f64>,
    /// Whether the line leads up.
    pub(crate) rises: Option<bool>,
    /// Whether it is an escalator, and whether that moves as the line leads.
    pub(crate) moves: bool,
    pub(crate) moves_forward: Option<bool>,
}

fn steps_of(item: &Item) -> Option<Steps> {
    let line =
        item.shape.lines().next().filter(|_| item.tag("highway").as_deref() == Some("steps"))?;
    let either = |key: &str, values: [&str; 2]| {
        item.tag(key).and_then(|value| values.iter().position(|&it| it == value)).map(|it| it == 0)
    };
    Some(Steps {
        feature: item.number,
        line: line.to_vec(),
        width: width_of(item),
        rises: either("incline", ["up", "down"]),
        moves: has(item, "conveying"),
        moves_forward: either("conveying", ["forward", "backward"]),
    })
}

fn is_door(item: &Item) -> bool {
    // `door=no` is an opening with no leaf in it.
    item.tag("door").is_some()
        || has(item, "entrance")
        || item.tag("indoor").as_deref() == Some("door")
}

/// In metres, from a value like `1.4`, `1,4 m` or `90 cm`.
fn width_of(door: &Item) -> Option<f64> {
    let value = door.tag("width").or(door.tag("door:width"))?.replace(',', ".");
    let (number, unit) =
        value.split_at(value.find(|c: char| c.is_alphabetic()).unwrap_or(value.len()));
    let unit =
        crate::io::unit::Unit::named(if unit.is_empty() { "m" } else { unit.trim() }).ok()?;
    Some(number.trim().parse::<f64>().ok()? * unit.metres())
        .filter(|width| (0.3..=30.0).contains(width))
}

/// `items` are of one level, and in metres.
pub(super) fn floor(
    items: &[Item],
    keeps_stairwells: bool,
    findings: &mut Findings,
) -> Result<Shape, DomainError> {
    let (mut map, mut shafts, mut unsized_doors, mut others) = (IndoorMap::default(), 0, 0, 0);
    let has_corridors =
        items.iter().any(|it| is_floor(it) && it.tag("indoor").as_deref() != Some("room"));
    for item in items {
        let polygons = item.shape.polygons().iter().cloned();
        let is_stairwell = is_floor(item) && is_shaft(item) && is_stair(item);
        if is_floor(item) && is_stair(item) {
            findings.stairwells.extend(polygons.clone().map(|polygon| (item.number, polygon)));
        }
        findings.steps.extend(steps_of(item));
        match item.tag("indoor").as_deref() {
            _ if is_floor(item) && is_shaft(item) && !(is_stairwell && keeps_stairwells) => {
                shafts += 1;
                map.stairs.extend(polygons.filter(|_| is_stair(item)));
            }
            Some("room") => map.rooms.extend(polygons),
            Some("corridor" | "area") => map.open.extend(polygons),
            Some("wall" | "column") => {
                map.solids.extend(polygons);
                map.walls.extend(item.shape.lines().map(<[_]>::to_vec));
            }
            _ if has(item, "barrier") && !is_door(item) => {
                map.walls.extend(item.shape.lines().map(<[_]>::to_vec))
            }
            // The level's outline stands in where the ways between the rooms are not mapped.
            Some("level") => map.open.extend(polygons.filter(|_| !has_corridors)),
            _ => others += polygons.len(),
        }
        if is_door(item) {
            let is_entrance = has(item, "entrance") || has(item, "exit");
            let points = item.shape.points().iter().map(|&at| (at, None));
            let lines = item.shape.line_segments().map(|line| (line.at(0.5), Some(line.length())));
            for (at, length) in points.chain(lines) {
                let width = width_of(item).or(length);
                unsized_doors += usize::from(width.is_none());
                map.doors.push(Door { at, width: width.unwrap_or(DOOR_WIDTH), is_entrance });
            }
        }
    }
    findings.doors = map.doors.iter().map(|door| door.at).collect();
    let floor = map.floor()?;
    findings.has_entrances = !floor.entrances.is_empty();
    let steps = if keeps_stairwells { 0 } else { findings.steps.len() };
    let remarks = [
        (unsized_doors, "door", format!("with no `width`, taken as {DOOR_WIDTH} m wide")),
        (shafts, "shaft", "of stairs or lifts to other levels, left out".to_owned()),
        (steps, "flight", "of steps mapped as a line, left out".to_owned()),
        (others, "polygon", "left out, being no room, corridor, area or wall".to_owned()),
        (floor.lost_doors, "door", "left out, being on no wall of this level's floor".to_owned()),
    ];
    let remarks = remarks.into_iter().filter(|remark| remark.0 > 0);
    findings
        .notes
        .extend(remarks.map(|(count, noun, what)| format!("{} {what}", counted(count, noun))));
    let choices = [
        (floor.entrances, "the doors that are mapped as entrances"),
        (floor.to_stairs, "the doors to the stairs, since this level has no entrance"),
        (floor.outer_doors, "the doors in the outer walls"),
    ];
    let mut choices = choices.into_iter().filter(|(doors, _)| !doors.is_empty());
    if let Some((exits, source)) = choices.next() {
        findings.add_exit_lines(exits);
        findings.exit_source = source;
    }
    let shut: usize = choices.map(|(doors, _)| doors.len()).sum();
    findings.exit_notes.extend((shut > 0).then(|| {
        format!(
            "{} to stairs or to unmapped ground, taken as shut; add any as an exit",
            counted(shut, "door")
        )
    }));
    Ok(floor.shape)
}
