//! The scenario files of the companion systems.

use std::f64::consts::{PI, TAU};
use std::path::PathBuf;

use toml::Table;

use super::FORMAT;
use super::document::{Document, as_numbers};
use super::files::Files;
use super::keys::Keys;
use crate::companions::flocking::{Flock, Parameters};
use crate::companions::measures::{Densities, Inflow, Population, Repellers, Senses, Swarm, Zone};
use crate::companions::{Companion, System};
use crate::crowd::{Allowed, End};
use crate::geometry::Point;
use crate::io::{Error, ReadOptions, to_wkt};
use crate::routing::Potential;
use crate::routing::grid::Grid;

const MOST_POPULATIONS: usize = 8;
const MOST_AGENTS: f64 = 1e6;
/// Of pairs within the cut-off, and of forces kept for the delay.
const MOST_STORED: f64 = 2e7;
const UP_TO_INFINITY: Allowed = Allowed(1e-9, f64::INFINITY);

/// Reads the keys of one system, and returns it with its time step.
type Read = fn(&mut Keys<'_>, &mut Files<'_>, u64) -> Result<(System, f64), Error>;

#[derive(Clone, Debug)]
pub struct CompanionFile {
    /// At its start.
    pub companion: Companion,
    /// With every default filled in.
    pub(crate) table: Table,
    pub(crate) inputs: Vec<PathBuf>,
    pub(crate) plan: Option<crate::io::Plan>,
}

impl CompanionFile {
    /// None if the document is of a crowd.
    pub(crate) fn from_document(
        document: &Document,
        options: &ReadOptions,
    ) -> Result<Option<Self>, Error> {
        let (root, mut files) = (document.root(), Files::new(document, options)?);
        root.format(FORMAT)?;
        let mut keys = Keys::new(root.clone(), &["plan_unit", "duration", "steps"]);
        keys.put("format", FORMAT as i64);
        let systems: [(&str, Option<Read>); 4] = [
            ("vtp", None),
            ("measures", Some(measures)),
            ("swarm", Some(swarm)),
            ("flocking", Some(flocking)),
        ];
        let Some(read) = keys.choice("system", &systems)? else { return Ok(None) };
        let seed = keys.whole("seed", 1, Allowed(0.0, 1e19))?;
        let end = match (root.get("duration"), root.get("steps")) {
            (Some(_), Some(_)) => {
                return Err(root.error("steps", "is given beside `duration`; keep one of them"));
            }
            (Some(_), None) => End::Duration(keys.number("duration", 0.0, Allowed(0.0, 1e15))?),
            (None, _) => End::Steps(keys.whole("steps", 1000, Allowed(0.0, 1e19))?),
        };
        let every = keys.table("output", |output| output.whole("every", 10, Allowed(0.0, 1e19)))?;
        let (system, dt) = read(&mut keys, &mut files, seed)?;
        let companion = Companion { system, dt, steps: 0, max_steps: end.steps(dt), every };
        Ok(Some(Self { companion, table: keys.finish()?, inputs: files.inputs, plan: files.plan }))
    }
}

fn senses(model: &mut Keys<'_>, usual: Senses) -> Result<Senses, Error> {
    let mut zone = |[strength, radius, angle]: [&'static str; 3], usual: Zone| {
        Ok::<_, Error>(Zone {
            strength: model.number(strength, usual.strength, Allowed::NOT_NEGATIVE)?,
            radius: model.number(radius, usual.radius, UP_TO_INFINITY)?,
            // A whole turn may be rounded up.
            angle: model.number(angle, usual.angle, Allowed(1e-9, 6.3))?.min(TAU),
        })
    };
    Ok(Senses {
        repulsion: zone(["repulsion", "repulsion_radius", "repulsion_angle"], usual.repulsion)?,
        cohesion: zone(["cohesion", "cohesion_radius", "cohesion_angle"], usual.cohesion)?,
        company: model.number("company", usual.company, UP_TO_INFINITY)?,
    })
}

fn measures(keys: &mut Keys<'_>, files: &mut Files<'_>, seed: u64) -> Result<(System, f64), Error> {
    let domain = files.domain(&keys.section, |_| true)?;
    keys.put("domain", to_wkt(domain.shape()));
    let usual = Senses {
        repulsion: Zone { strength: 1.0, radius: 0.1, angle: PI },
        cohesion: Zone { strength: 0.0, radius: f64::INFINITY, angle: TAU },
        company: f64::INFINITY,
    };
    let (longer, finest) = (
        domain.bounds().longer_side(),
        Grid::least_cell(&domain).max((domain.area() / Potential::MAX_UNKNOWNS).sqrt()),
    );
    let (cell, dt, senses) = keys.table("model", |model| {
        let cell = model.number("cell", longer / 100.0, Allowed(finest, longer))?;
        Ok((cell, model.number("dt", cell, Allowed::POSITIVE)?, senses(model, usual)?))
    })?;
    let populations =
        keys.tables("group", |group, index| population(group, files, index, senses))?;
    if !(1..=MOST_POPULATIONS).contains(&populations.len()) {
        return Err(keys.section.error(
            "group",
            format!(
                "has {} tables; give 1 to {MOST_POPULATIONS}, each headed [[group]]",
                populations.len()
            ),
        ));
    }
    let densities = Densities::new(domain, cell, &populations, seed).map_err(|(index, key)| {
        keys.section.error(
            &format!("group.{index}.{key}"),
            "meets no cell that the group can use; move it, or lower `model.cell`",
        )
    })?;
    Ok((System::Measures(densities), dt))
}

fn population(
    group: &mut Keys<'_>,
    files: &mut Files<'_>,
    index: usize,
    senses: Senses,
) -> Result<Population, Error> {
    let name = group.section.text("name")?.map_or_else(|| index.to_string(), str::to_owned);
    group.put("name", name.clone());
    let is_direction = |&direction: &Point| direction.is_supported() && direction != Point::ZERO;
    let direction = group.section.value("direction", "a vector, like [1, 0]", |value| {
        Some(Point::from(<[f64; 2]>::try_from(as_numbers(value)?).ok()?)).filter(is_direction)
    })?;
    group.put_optional("direction", direction.map(|direction| vec![direction.x, direction.y]));
    let source = group.shape(files, "source")?;
    let (rate, period) = (
        group.number("rate", 1.0, Allowed::NOT_NEGATIVE)?,
        group.number("period", f64::INFINITY, UP_TO_INFINITY)?,
    );
    let start = group.shape(files, "start")?;
    Ok(Population {
        name,
        density: group.number(
            "density",
            if source.is_some() && start.is_none() { 0.0 } else { 1.0 },
            Allowed::NOT_NEGATIVE,
        )?,
        start,
        unevenness: group.number("unevenness", 0.0, Allowed(0.0, 1.0))?,
        speed: group.number("speed", 1.0, Allowed::NOT_NEGATIVE)?,
        direction,
        exit: group.shape(files, "exit")?,
        inflow: source.map(|source| Inflow { source, rate, period }),
        repellers: group
            .choice("repelled_by", &[("all", Repellers::All), ("others", Repellers::Others)])?,
        senses,
    })
}

fn swarm(keys: &mut Keys<'_>, _: &mut Files<'_>, seed: u64) -> Result<(System, f64), Error> {
    let usual = Senses {
        repulsion: Zone { strength: 1.0, radius: 1.0, angle: TAU },
        cohesion: Zone { strength: 1.0, radius: f64::INFINITY, angle: TAU },
        company: 7.0,
    };
    let (dt, body, senses, sideways) = keys.table("model", |model| {
        Ok((
            model.number("dt", 0.02, Allowed::POSITIVE)?,
            model.number("body", 0.25, Allowed::POSITIVE)?,
            senses(model, usual)?,
            model.number("sideways_repulsion", 1.0, Allowed(0.0, 1.0))?,
        ))
    })?;
    let swarm = keys.table("start", |start| {
        let count = start.whole("count", 100, Allowed(1.0, MOST_AGENTS))? as usize;
        let spacing = start.number("spacing", 4.0 * body, Allowed(body, 4e9))?;
        Ok(Swarm::new(
            count,
            spacing,
            start.number("disorder", 1.0, Allowed(0.0, 1.0))?,
            (senses, body, sideways),
            seed,
        ))
    })?;
    Ok((System::Swarm(swarm), dt))
}

fn flocking(keys: &mut Keys<'_>, _: &mut Files<'_>, seed: u64) -> Result<(System, f64), Error> {
    let (count, is_ordered) = keys.table("start", |start| {
        Ok((
            start.whole("count", 200, Allowed(1.0, MOST_AGENTS))? as f64,
            start.choice("state", &[("disordered", false), ("ordered", true)])?,
        ))
    })?;
    keys.table("model", |model| {
        let side = model.number("side", 50.0 * libm::cbrt(count / 200.0), Allowed::POSITIVE)?;
        // Further, an agent would meet another twice; or the list of pairs would outgrow the memory.
        let longest = side * libm::cbrt(MOST_STORED / (2.0 * count * count)).min(0.5);
        let cutoff = model.number("cutoff", longest.min(10.0), Allowed(1e-10, longest))?;
        let relaxation = model.number("relaxation", 1.0, Allowed::POSITIVE)?;
        let dt = model.number("dt", relaxation.min(1e-3), Allowed(1e-9, relaxation))?;
        let delay = model.number(
            "delay",
            0.0,
            Allowed(0.0, dt * (MOST_STORED / (2.0 * count + 4.0)).floor()),
        )? / dt;
        if (delay - delay.round()).abs() > 1e-6 {
            return Err(model
                .section
                .wrong("delay", &format!("a multiple of `dt`, which is {dt}")));
        }
        let (speed, noise) = (
            model.number("speed", 5.0, Allowed::POSITIVE)?,
            model.number("noise", 0.0, Allowed::NOT_NEGATIVE)?,
        );
        let parameters = Parameters {
            side,
            cutoff,
            speed,
            relaxation,
            noise,
            delay: delay.round() as usize,
            seed,
        };
        Ok((System::Flocking(Flock::new(parameters, count as usize, is_ordered)), dt))
    })
}
