use toml::{Table, Value};

use super::vocabulary::ENTRIES;
use super::{FORMAT, model, timing_value};
use crate::crowd::{Branching, End, Group, Heading, Members, Scenario, Start};
use crate::geometry::Shape;
use crate::io::to_wkt;
use crate::journey::{Entry, ExitChoice};
use crate::space::Space;

/// Keys with their values, where they have one.
pub(super) fn table<const N: usize>(entries: [(&str, Option<Value>); N]) -> Table {
    entries.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect()
}

fn whole(number: u64) -> Option<Value> {
    Some(i64::try_from(number).unwrap_or(i64::MAX).into())
}

/// None if there are none.
pub(super) fn tables(all: impl Iterator<Item = Table>) -> Option<Value> {
    Some(Vec::from_iter(all)).filter(|all| !all.is_empty()).map(Value::from)
}

/// Knows the names of the levels.
pub(super) struct Writer(Vec<String>);

impl Writer {
    pub(super) fn shape(&self, shape: &Shape) -> Value {
        let level = self.0.get(shape.level()).map_or(String::new(), |name| format!(" @ {name}"));
        (to_wkt(shape) + &level).into()
    }

    pub(super) fn shapes(&self, shapes: &[Shape]) -> Value {
        Value::Array(shapes.iter().map(|shape| self.shape(shape)).collect())
    }

    pub(super) fn row(&self, numbers: impl Iterator<Item = Value>, level: usize) -> Value {
        Value::Array(numbers.chain(self.0.get(level).cloned().map(Value::from)).collect())
    }

    fn start(&self, start: &Start) -> Value {
        let heading = start.heading.or(start.id.map(|_| f64::NAN));
        let numbers =
            [start.position.x, start.position.y].into_iter().chain(heading).map(Value::from);
        self.row(numbers.chain(start.id.and_then(whole)), start.level)
    }
}

/// A scenario with every default filled in and every geometry inline.
pub(crate) fn to_table(scenario: &Scenario) -> Table {
    let writer = Writer(scenario.level_names());
    let shape = |shape: &Shape| writer.shape(shape);
    let (levels, stairs) =
        scenario.space.domain().map_or((&[][..], &[][..]), |it| (it.levels(), it.stairs()));
    let domain = match &scenario.space {
        Space::Walled(domain) => shape(domain.shape()),
        Space::Plane => "plane".into(),
        &Space::Torus(side) => table([("torus", Some(side.into()))]).into(),
        &Space::Sphere(radius) => table([("sphere", Some(radius.into()))]).into(),
    };
    let end = match scenario.end {
        End::Duration(duration) => ("duration", Some(duration.into())),
        End::Steps(steps) => ("steps", whole(steps)),
    };
    let shared = model::write(&scenario.model);
    let groups =
        scenario.groups.iter().enumerate().map(|(index, group)| {
            let mut entries = group_table(group, &writer);
            let own = model::write(&scenario.model_of(index));
            // Without `walker` beside it, another key of the model may turn the walker off.
            let is_own = own != shared;
            entries.extend(own.into_iter().filter(|(key, value)| {
                shared.get(key) != Some(value) || (is_own && key == "walker")
            }));
            Value::Table(entries)
        });
    let center = scenario.output.center.map(|center| shape(&center.into()));
    let branching = match scenario.output.branching {
        Branching::None => None,
        Branching::Within(angle) => Some(angle.into()),
        Branching::Best => Some("best".into()),
    };
    let output = table([
        ("every", whole(scenario.output.every)),
        ("center", center),
        ("branching", branching),
        ("sqlite", Some(scenario.output.sqlite.into())),
        ("animation", Some(scenario.output.animation.into())),
    ]);
    let mut all = table([
        ("format", whole(FORMAT)),
        ("seed", whole(scenario.seed)),
        end,
        ("domain", levels.is_empty().then_some(domain)),
        ("as_drawn", Some(scenario.as_drawn.into())),
        ("level", tables(levels.iter().map(Writer::level))),
        ("stair", tables(stairs.iter().map(|stair| writer.stair(stair)))),
        ("model", Some(shared.clone().into())),
        ("group", Some(Value::Array(groups.collect()))),
    ]);
    all.extend(writer.fixtures(scenario));
    all.insert("output".to_owned(), output.into());
    all
}

fn group_table(group: &Group, writer: &Writer) -> Table {
    let shape = |shape: &Shape| writer.shape(shape);
    let mut entries = table([("name", group.name.clone().map(Value::from))]);
    entries.extend(match &group.members {
        Members::Random { count, region } => {
            table([("count", whole(*count as u64)), ("start", region.as_ref().map(shape))])
        }
        Members::Dense { density, region } => {
            table([("density", Some((*density).into())), ("start", region.as_ref().map(shape))])
        }
        Members::Listed(starts) => table([(
            "positions",
            Some(Value::Array(starts.iter().map(|it| writer.start(it)).collect())),
        )]),
    });
    let heading = match group.heading {
        Heading::Random => "random".into(),
        Heading::Angle(angle) => angle.into(),
        Heading::Around(center) => table([("around", Some(shape(&center.into())))]).into(),
    };
    let named: Option<Table> =
        group.exits.iter().map(|exit| Some((exit.name.clone()?, shape(&exit.shape)))).collect();
    let exit = match (&group.exits[..], named) {
        ([], _) => None,
        (_, Some(named)) => Some(named.into()),
        ([only], None) if only.shape.polygons().len() + only.shape.lines().len() == 1 => {
            Some(shape(&only.shape))
        }
        (exits, None) => Some(Value::Array(exits.iter().map(|exit| shape(&exit.shape)).collect())),
    };
    let (choice, shares) = match &group.exit_choice {
        ExitChoice::Any => ("any", None),
        ExitChoice::Nearest => ("nearest", None),
        ExitChoice::Quickest => ("quickest", None),
        ExitChoice::Assigned(shares) => ("assigned", Some(shares.clone().into())),
    };
    entries.extend(table([
        (
            "arrivals",
            (!group.arrivals.is_empty()).then(|| {
                Value::Array(group.arrivals.iter().map(|it| writer.arrival(it)).collect())
            }),
        ),
        ("heading", Some(heading)),
        ("heading_spread", Some(group.heading_spread.into())),
        ("speed_sd", Some(group.speed_sd.into())),
        ("speed_range", group.speed_range.map(|range| range.to_vec().into())),
        ("delay", Some(timing_value(group.delay_timing()))),
        (
            "party",
            (group.party != [1; 2]).then(|| group.party.map(|size| size as i64).to_vec().into()),
        ),
        ("waypoints", Some(writer.waypoints(group))),
        ("exit", exit),
        ("exit_choice", Some(choice.into())),
        ("exit_shares", shares),
        ("target", group.target.as_ref().map(shape)),
    ]));
    if let Some(source) = &group.source {
        let entry = match source.entry {
            Entry::Rate(rate) => ("rate", Some(rate.into())),
            entry => ("entry", Some(model::name_of(ENTRIES, &entry))),
        };
        entries.extend(table([
            ("source", Some(shape(&source.shape))),
            entry,
            ("source_spacing", Some(source.spacing.into())),
            ("limit", source.limit.and_then(whole)),
        ]));
    }
    entries
}
