//! Adding what was drawn.

use toml_edit::{Array, ArrayOfTables, InlineTable, Item, Table, Value};

use super::{Editor, pick};
use crate::geometry::{Point, Polygon, Segment, Shape};
use crate::io::Error;
use crate::live::address::Address;
use crate::live::items::{Kind, TABLES};

/// What a new thing gets until the user says otherwise.
const SERVICE_TIME: i64 = 10;
const WAITING_TIME: i64 = 30;
const ZONE_SPEED: f64 = 0.5;
const SQUARE_FALLOFFS_A_PERSON: f64 = 12.0;
/// A new group has these of the first.
const INHERITED: [&str; 4] = ["speed_sd", "exit", "exit_choice", "target"];

impl Editor<'_> {
    pub(super) fn add(
        &mut self,
        kind: Kind,
        drawn: &[[f64; 2]],
        group: Option<usize>,
        level: Option<usize>,
    ) -> Result<(), Error> {
        let spread = &self.before.stage.spread;
        let first = spread.spot_at(Point::from(*pick(drawn, 0)?));
        let shift = Point::from(drawn[0]) - first.point;
        let points = Vec::from_iter(drawn.iter().map(|&point| Point::from(point) - shift));
        if kind == Kind::Stair {
            return self.add_stair(&points, [first.level, level.unwrap_or(first.level)]);
        }
        let shape = shape_of(kind, &points)?.on(first.level);
        let geometry = Value::from(self.before.written(&shape, true)?);
        let groups = match group {
            Some(group) => vec![pick(&self.groups(), group)?.clone()],
            None => self.groups(),
        };
        let stage = |name, task: &str, time: i64| {
            let name = ("name", self.free_name(name).into());
            InlineTable::from_iter([name, ("at", geometry.clone()), (task, time.into())]).into()
        };
        match kind {
            Kind::Exit => {
                let name = self.free_name("exit");
                groups
                    .iter()
                    .try_for_each(|group| self.add_exit(group, &name, geometry.clone()))?;
            }
            Kind::Start => self.add_start(&groups, group.is_some(), &shape, geometry),
            Kind::Waypoint => self.add_stage(&groups, geometry),
            Kind::Queue => self.add_stage(&groups, stage("queue", "serve", SERVICE_TIME)),
            Kind::Waiting => self.add_stage(&groups, stage("waiting area", "wait", WAITING_TIME)),
            _ => {
                let (key, _) =
                    TABLES.into_iter().find(|it| it.1 == kind).ok_or_else(super::is_gone)?;
                let name = (kind != Kind::Wall).then(|| ("name", self.free_name(key).into()));
                let speed = (kind == Kind::Zone).then(|| ("speed", ZONE_SPEED.into()));
                self.append(
                    key,
                    Table::from_iter(name.into_iter().chain([("geometry", geometry)]).chain(speed)),
                );
            }
        }
        Ok(())
    }

    /// Like `door 2`.
    fn free_name(&self, word: &str) -> String {
        let groups = self.groups();
        let of_groups = groups.iter().filter_map(|group| group.key("name").text(&self.document));
        let of_things = self.before.things.iter().filter_map(|thing| thing.name.as_deref());
        let taken = Vec::from_iter(of_things.chain(of_groups));
        let mut names = (1..).map(|number| format!("{word} {number}"));
        names.find(|name| !taken.contains(&&name[..])).unwrap_or_default()
    }

    /// Adds to a list of tables at the top level, however that is written.
    pub(super) fn append(&mut self, key: &str, table: Table) {
        let list = self.document.entry(key).or_insert(ArrayOfTables::new().into());
        *list = match std::mem::take(list) {
            Item::Table(only) => ArrayOfTables::from_iter([only]).into(),
            Item::Value(only @ Value::InlineTable(_)) => Array::from_iter([only]).into(),
            list => list,
        };
        match list {
            Item::ArrayOfTables(tables) => tables.push(table),
            Item::Value(Value::Array(values)) => values.push(table.into_inline_table()),
            _ => {}
        }
    }

    /// Exits without names were known by their numbers, and get those for names.
    pub(super) fn add_exit(
        &mut self,
        group: &Address,
        name: &str,
        geometry: Value,
    ) -> Result<(), Error> {
        let exits = group.key("exit");
        if exits.get(&self.document).is_some_and(|item| !item.is_table_like()) {
            let mut named = InlineTable::new();
            for old in self.exits_one_by_one(&exits)? {
                named.insert(named.len().to_string(), old.into());
            }
            exits.set(&mut self.document, named);
        }
        exits.key(name).set(&mut self.document, geometry);
        let shares =
            group.key("exit_shares").get_mut(&mut self.document).and_then(Item::as_array_mut);
        shares.into_iter().for_each(|shares| shares.push(1));
        Ok(())
    }

    /// Each part of a lone geometry counts as an exit, and must go on doing so.
    fn exits_one_by_one(&self, exits: &Address) -> Result<Vec<String>, Error> {
        let lone =
            self.before.things.iter().find(|it| it.mentions.iter().any(|it| it.whole == *exits));
        let parts = Vec::from_iter(lone.iter().flat_map(|it| &it.shapes).flat_map(Shape::parts));
        if parts.len() > 1 {
            return parts.iter().map(|part| self.before.written(part, true)).collect();
        }
        let members = exits.members(&self.document);
        Ok(members.iter().filter_map(|it| it.text(&self.document)).map(str::to_owned).collect())
    }

    /// Unless a group was chosen, the region goes to a lone group that has none, or to a new one.
    fn add_start(&mut self, groups: &[Address], is_chosen: bool, region: &Shape, geometry: Value) {
        let has_region = self.before.things.iter().any(|thing| thing.kind == Kind::Start);
        let has_count = |group: &Address| group.key("count").get(&self.document).is_some();
        if let [group] = groups
            && (is_chosen || (!has_region && has_count(group)))
        {
            return group.key("start").set(&mut self.document, geometry);
        }
        let room = SQUARE_FALLOFFS_A_PERSON * self.before.stage.falloff.powi(2);
        let count = (region.oriented_area().abs() / room).clamp(1.0, 2000.0) as i64;
        let name = ("name", self.free_name("group").into());
        let mut table = Table::from_iter([name, ("count", count.into()), ("start", geometry)]);
        for key in INHERITED {
            let item = groups.first().and_then(|first| first.key(key).get(&self.document));
            table.extend(item.and_then(without_comments).map(|value| (key, value)));
        }
        self.append("group", table);
    }

    fn add_stage(&mut self, groups: &[Address], stage: Value) {
        for list in groups.iter().map(|group| group.key("waypoints")) {
            match (list.get_mut(&mut self.document), stage.clone()) {
                (Some(Item::Value(Value::Array(stages))), stage) => stages.push(stage),
                (Some(Item::ArrayOfTables(stages)), Value::InlineTable(it)) => {
                    stages.push(it.into_table())
                }
                (Some(Item::ArrayOfTables(stages)), at) => {
                    stages.push(Table::from_iter([("at", at)]))
                }
                (_, stage) => {
                    let members = list.members(&self.document);
                    let known =
                        members.iter().filter_map(|it| without_comments(it.get(&self.document)?));
                    let stages = Array::from_iter(known.chain([stage]));
                    list.set(&mut self.document, stages);
                }
            }
        }
    }

    /// Two points give its first end, and a third how far it runs.
    fn add_stair(&mut self, points: &[Point], levels: [usize; 2]) -> Result<(), Error> {
        let &[a, b, far] = points else { return Err(too_few()) };
        if levels[0] == levels[1]
            || levels[1] >= self.before.stage.space.domain().map_or(0, |it| it.levels().len())
        {
            return Err(Error::new(
                "A stair joins two levels; add one, or choose another for it to lead to",
            ));
        }
        let across = Segment::new(a, b).vector().left().unit_or_zero();
        let run = across * across.dot(far - a);
        let plan = self.before.written(&Polygon::new([a, a + run, b + run, b]).into(), false)?;
        let ends = [[a, b], [a + run, b + run]].into_iter().zip(levels);
        let ends = ends.map(|(line, level)| {
            self.before.written(&Shape::new().with_line(line).on(level), true)
        });
        let ends = Value::Array(ends.collect::<Result<_, _>>()?);
        let name = ("name", self.free_name("stair").into());
        self.append("stair", Table::from_iter([name, ("domain", plan.into()), ("ends", ends)]));
        Ok(())
    }
}

/// Two points of a region are opposite corners.
fn shape_of(kind: Kind, points: &[Point]) -> Result<Shape, Error> {
    let is_region = matches!(kind, Kind::Start | Kind::Waiting | Kind::Area | Kind::Zone);
    match (kind, points) {
        (Kind::Waypoint, &[point]) => Ok(point.into()),
        (_, [] | [_]) => Err(too_few()),
        (_, &[corner, opposite]) if is_region => Ok(Polygon::rectangle(corner, opposite).into()),
        _ if is_region => Ok(Polygon::new(points.iter().copied()).into()),
        _ => Ok(Shape::new().with_line(points.iter().copied())),
    }
}

fn too_few() -> Error {
    Error::new("That needs more points")
}

/// A copy that fits on one line.
fn without_comments(item: &Item) -> Option<Value> {
    let mut value = item.clone().into_value().ok()?.decorated(" ", "");
    value.decor_mut().clear();
    if let Value::InlineTable(table) = &mut value {
        table.set_dotted(false);
        table.fmt();
    }
    Some(value)
}
