//! An indoor map's levels as one building.

use std::path::Path;

use super::stairwell::stairs_in;
use super::steps::{USUAL_WIDTH, stairs_along};
use crate::domain::{Domain, Level, Stair};
use crate::geometry::{Bounds, Point, Polygon};
use crate::io::plan::Findings;
use crate::io::words::{counted, listed};
use crate::io::{Error, Plan, ReadOptions, read_plan};

/// In metres, from one whole level to the next.
const STOREY: f64 = 3.0;
/// In metres: how far the bounds of one stairwell may differ from level to level.
const SAME_WELL: f64 = 0.5;

struct Well<'a> {
    feature: usize,
    outline: &'a Polygon,
    /// The index of each level that it is on, and all the doors there.
    levels: Vec<(usize, &'a [Point])>,
}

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
    let (mut stairs, mut notes) = stairs_in_wells(&floors);
    notes.extend(add_steps(&floors, &mut stairs));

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
        "guessed {} from what the map says of them, and levels {STOREY} m apart; \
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
    Ok(Some(Plan::judged(domain, findings)))
}

/// A well may be one feature for all its levels, or one for each.
fn wells_of(floors: &[Plan]) -> Vec<Well<'_>> {
    let is_same = |first: &Polygon, second: &Polygon| {
        let [a, b] = [first, second].map(|it| Bounds::around(it.outline().iter().copied()));
        a.zip(b).is_some_and(|(a, b)| {
            a.min().distance(b.min()).max(a.max().distance(b.max())) < SAME_WELL
        })
    };
    let mut wells = Vec::<Well<'_>>::new();
    for (level, floor) in floors.iter().enumerate() {
        for &(feature, ref outline) in &floor.findings.stairwells {
            let own = (level, &floor.findings.doors[..]);
            match wells.iter_mut().find(|well| is_same(well.outline, outline)) {
                Some(well) if well.levels.iter().any(|known| known.0 == level) => {}
                Some(well) => well.levels.push(own),
                None => wells.push(Well { feature, outline, levels: vec![own] }),
            }
        }
    }
    wells
}

/// Adds the flights that are mapped as lines from one level to the next, and returns notes on them.
fn add_steps(floors: &[Plan], stairs: &mut Vec<Stair>) -> Vec<String> {
    let (mut unfit, mut without_width) = (Vec::new(), 0);
    for (level, pair) in floors.windows(2).enumerate() {
        let wells = Vec::from_iter(stairs.iter().filter(|it| it.ends[0].level() == level).cloned());
        let is_on_next = |feature| pair[1].findings.steps.iter().any(|it| it.feature == feature);
        for steps in pair[0].findings.steps.iter().filter(|it| is_on_next(it.feature)) {
            let is_in_well = |&at: &Point| {
                wells.iter().flat_map(|it| it.shape.polygons()).any(|it| it.contains(at))
            };
            let middles = steps.line.windows(2).map(|piece| (piece[0] + piece[1]) / 2.0);
            if middles.chain(steps.line.iter().copied()).any(|at| is_in_well(&at)) {
                continue;
            }
            let fits = |new: &Stair| fit_together(floors, stairs.iter().chain([new]), level);
            match stairs_along(steps, level).into_iter().find(fits) {
                Some(stair) => {
                    without_width += usize::from(steps.width.is_none());
                    stairs.push(stair);
                }
                None => unfit.push(steps.feature.to_string()),
            }
        }
    }
    let flights = |count| counted(count, "flight");
    let guess = (without_width > 0).then(|| {
        format!(
            "{} of steps with no `width`, taken as {USUAL_WIDTH} m wide",
            flights(without_width)
        )
    });
    let loss = (!unfit.is_empty()).then(|| {
        format!(
            "left out {} of steps, for lack of floor at an end: feature {}",
            flights(unfit.len()),
            listed(unfit)
        )
    });
    guess.into_iter().chain(loss).collect()
}

/// Whether those of the stairs that end at most a level above `level` are valid.
fn fit_together<'a>(
    floors: &[Plan],
    stairs: impl Iterator<Item = &'a Stair>,
    level: usize,
) -> bool {
    let levels = floors[..level + 2].iter().enumerate().map(|(index, floor)| {
        Level::new(index.to_string(), floor.domain().shape().clone(), index as f64)
    });
    let stairs = stairs.filter(|stair| stair.ends[0].level() <= level).cloned();
    Domain::with_levels(levels.collect(), stairs.collect()).is_ok()
}

/// With a note on the wells that get none.
fn stairs_in_wells(floors: &[Plan]) -> (Vec<Stair>, Vec<String>) {
    let (mut stairs, mut small) = (Vec::new(), Vec::new());
    for Well { feature, outline, levels } in wells_of(floors) {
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
