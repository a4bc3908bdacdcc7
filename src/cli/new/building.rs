//! An indoor map's levels as one building.

use std::collections::BTreeMap;
use std::path::Path;

use super::stairwell::stairs_in;
use crate::domain::{Domain, Level, Stair};
use crate::geometry::{Point, Polygon};
use crate::io::plan::Findings;
use crate::io::words::{counted, listed};
use crate::io::{Error, Plan, ReadOptions, read_plan};

/// In metres, from one whole level to the next.
const STOREY: f64 = 3.0;

/// The levels that stairs join to the `ground` floor. None if there are no others.
pub(super) fn read(
    path: &Path,
    options: &ReadOptions,
    ground: &Plan,
) -> Result<Option<Plan>, Error> {
    let all = &ground.findings.levels;
    let own = all.iter().position(|&level| Some(level) == ground.findings.level);
    let Some(own) = own.filter(|_| options.level.is_none() && all.len() > 1) else {
        return Ok(None);
    };
    let floors = all.iter().map(|&level| {
        let (level, map_bounds) = (Some(level), ground.findings.map_bounds());
        read_plan(path, &ReadOptions { level, stairwells: true, map_bounds, ..options.clone() })
    });
    let floors = floors.collect::<Result<Vec<_>, _>>()?;
    let (mut stairs, mut notes) = stairs_between(&floors);

    // Each stair rises by one level, so those that are joined follow one another.
    let rises = |level: &usize| stairs.iter().any(|stair| stair.ends[0].level() == *level);
    let lowest = (0..own).rev().take_while(rises).last().unwrap_or(own);
    let highest = (own..).find(|level| !rises(level)).unwrap_or(own);
    if lowest == highest {
        return Ok(None);
    }
    let kept = lowest..=highest;
    stairs.retain(|stair| kept.contains(&stair.ends[0].level()));
    for end in stairs.iter_mut().flat_map(|stair| &mut stair.ends) {
        *end = end.clone().on(end.level() - lowest);
    }
    let lost = (0..all.len()).filter(|it| !kept.contains(it)).map(|it| all[it].to_string());
    if let Some(lost) = Some(Vec::from_iter(lost)).filter(|lost| !lost.is_empty()) {
        let (count, names) = (counted(lost.len(), "level"), listed(lost));
        notes.push(format!("left out {count} that no stair joins to the ground: {names}"));
    }
    notes.push(format!(
        "guessed {} from the walls and doors of the stairwells, and levels {STOREY} m apart; \
         check each `stair` and `height`, or take one level alone with --level",
        counted(stairs.len(), "stair")
    ));

    let floors = Vec::from_iter(floors.into_iter().skip(lowest).take(kept.count()));
    let levels = floors.iter().zip(&all[lowest..]).map(|(floor, number)| {
        Level::new(number.to_string(), floor.domain().shape().clone(), STOREY * number)
    });
    let domain = Domain::with_levels(levels.collect(), stairs).map_err(|error| {
        let problem =
            format!("its stairs cannot be put in: {error}; or take one level with --level");
        Error::new(problem).in_file(path)
    })?;
    let mut findings = findings_of(floors, &domain, own - lowest);
    findings.notes.extend(notes);
    Ok(Some(Plan::of_levels(domain, findings)))
}

/// With notes on the wells that get none.
fn stairs_between(floors: &[Plan]) -> (Vec<Stair>, Vec<String>) {
    let mut wells = BTreeMap::<_, (&Polygon, Vec<(usize, &[Point])>)>::new();
    for (level, floor) in floors.iter().enumerate() {
        for (feature, outline) in &floor.findings.stairwells {
            let corner = outline.outline().first().map(|corner| corner.bits());
            let (_, levels) = wells.entry((*feature, corner)).or_insert((outline, Vec::new()));
            levels.push((level, &floor.findings.doors));
        }
    }
    let (mut stairs, mut small) = (Vec::new(), Vec::new());
    for ((feature, _), (outline, levels)) in wells {
        for levels in levels.chunk_by(|a, b| a.0 + 1 == b.0).filter(|levels| levels.len() > 1) {
            let Some(own) = stairs_in(outline, levels) else {
                small.push(feature.to_string());
                continue;
            };
            let name = |stair: &Stair| {
                let number = floors[stair.ends[1].level()].findings.level.unwrap_or_default();
                format!("well {feature} to {number}")
            };
            stairs.extend(own.into_iter().map(|it| Stair { name: Some(name(&it)), ..it }));
        }
    }
    let note = (!small.is_empty()).then(|| {
        let count = counted(small.len(), "stairwell");
        format!("put no stair into {count}, too small for one: feature {}", listed(small))
    });
    (stairs, Vec::from_iter(note))
}

/// The exits are the entrances of all levels, or else what the ground floor has.
fn findings_of(floors: Vec<Plan>, domain: &Domain, ground: usize) -> Findings {
    let has_entrances = floors.iter().any(|floor| floor.findings.has_entrances);
    let level = floors[ground].findings.level;
    let mut all = None;
    for (index, (floor, own)) in floors.into_iter().zip(domain.levels()).enumerate() {
        let Findings { exits, exit_notes, exit_source, .. } = floor.findings.clone();
        let has_exits = if has_entrances { floor.findings.has_entrances } else { index == ground };
        let mut so_far = floor.findings.of_level(&own.name, all);
        if has_exits {
            so_far.exits.extend(exits.into_iter().map(|exit| exit.on(index)));
            so_far
                .exit_notes
                .extend(exit_notes.iter().map(|it| format!("level `{}`: {it}", own.name)));
            so_far.exit_source = exit_source;
        }
        all = Some(so_far);
    }
    let mut all = all.unwrap_or_default();
    all.level = level;
    all
}
