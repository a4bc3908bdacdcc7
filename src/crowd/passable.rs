//! Refusing, before the first step, a level or a door that leaves people no way.

use petgraph::unionfind::UnionFind;

use super::flock::goal_count;
use super::{Scenario, ScenarioError, Simulation};
use crate::domain::{Domain, Place};
use crate::journey::{Conditions, Itinerary, Leaf, Standing};

/// Refuses a level that no stairs join to any exit or target.
pub(super) fn check_levels(scenario: &Scenario) -> Result<(), ScenarioError> {
    let Some(domain) = scenario.space.domain() else { return Ok(()) };
    let mut joined = UnionFind::<usize>::new(domain.level_count());
    domain.flights().iter().for_each(|flight| _ = joined.union(flight.levels[0], flight.levels[1]));
    let ends = scenario
        .groups
        .iter()
        .flat_map(|group| group.exits.iter().map(|exit| &exit.shape).chain(&group.target));
    let served = Vec::from_iter(ends.map(|shape| joined.find(shape.level())));
    let has_exits = scenario.groups.iter().any(|group| !group.exits.is_empty());
    let mut levels = domain.levels().iter().enumerate();
    match levels.find(|&(index, _)| has_exits && !served.contains(&joined.find(index))) {
        Some((index, level)) => Err(ScenarioError::invalid(
            format!("level.{index}"),
            format!(
                "({}) has no way out: it has no exit, and no stairs lead to one; add either, or leave the level out",
                level.name
            ),
        )),
        None => Ok(()),
    }
}

/// Somebody's way from a place to the next stage of its journey.
struct Leg<'a> {
    group: usize,
    itinerary: &'a Itinerary,
    /// Any of these will do.
    from: Vec<Place>,
    goals: std::ops::Range<usize>,
}

impl Leg<'_> {
    fn is_barred(&self, conditions: Option<&Conditions>) -> bool {
        let is_barred = |(goal, &from): (usize, &Place)| {
            let cost = conditions
                .zip(self.itinerary.numbered(goal))
                .and_then(|(it, to)| it.cost(to, from));
            cost.is_some_and(f64::is_infinite)
        };
        let mut ways =
            self.goals.clone().flat_map(|goal| self.from.iter().map(move |at| (goal, at)));
        !self.goals.is_empty() && !self.from.is_empty() && ways.all(is_barred)
    }
}

impl Simulation {
    /// Refuses a door that never opens, or leads the wrong way, on somebody's only way.
    pub(super) fn check_doors(&self) -> Result<(), ScenarioError> {
        let Some(domain) = self.scenario.space.domain() else { return Ok(()) };
        let at_best = |it| if it == Standing::ShutForGood { it } else { Standing::Open };
        let standings = self.site.standings(&self.scenario, &self.state).into_iter().map(at_best);
        let tolls =
            Vec::from_iter(self.site.leaves.iter().zip(standings).map(|(it, at)| it.toll(at)));
        // With the tolls of the doors from one on.
        let conditions = |first: usize| {
            let tolls = tolls[first..].iter().flatten().cloned().collect();
            Conditions::new(&self.site.footing, tolls, goal_count(&self.flocks))
        };
        if tolls.iter().all(Option::is_none) {
            return Ok(());
        }
        let (all, none) = (conditions(0), conditions(tolls.len()));
        let is_at_fault =
            |leg: &Leg<'_>| leg.is_barred(all.as_ref()) && !leg.is_barred(none.as_ref());
        let Some(leg) = self.legs(domain).find(is_at_fault) else { return Ok(()) };
        // The doors are taken away one after the other, until the way is free.
        let counts = Vec::from_iter(1..=tolls.len());
        let door = counts.partition_point(|&gone| leg.is_barred(conditions(gone).as_ref()));
        Err(self.blame(domain, door, &leg))
    }

    fn legs<'a>(&'a self, domain: &'a Domain) -> impl Iterator<Item = Leg<'a>> {
        let leg = |group: usize, from: Vec<Place>, first_stop: usize| {
            let itinerary = &self.flocks[group].itinerary;
            let stage = itinerary.stops.get(first_stop).map(|stop| stop.choices.clone());
            Leg { group, itinerary, from, goals: stage.unwrap_or(itinerary.last_goals()) }
        };
        let inside = self.agents().iter().map(|agent| (agent.group(), agent.spot()));
        let later = self.scenario.groups.iter().zip(&self.gates).enumerate();
        let later = later.flat_map(|(index, (group, gate))| {
            let spots =
                group.arrivals.iter().map(|it| it.spot()).chain(gate.iter().map(|it| it.middle()));
            spots.map(move |spot| (index, spot))
        });
        let first = inside
            .chain(later)
            .map(move |(group, spot)| leg(group, Vec::from_iter(domain.place(spot)), 0));
        let onward = self.flocks.iter().enumerate().flat_map(move |(group, flock)| {
            flock.itinerary.stops.iter().zip(&flock.itinerary.goals).map(move |(stop, goal)| {
                let around = goal.traffic().into_iter().flat_map(|traffic| traffic.surroundings());
                leg(group, around.collect(), stop.choices.end)
            })
        });
        first.chain(onward)
    }

    fn blame(&self, domain: &Domain, leaf: usize, leg: &Leg<'_>) -> ScenarioError {
        let (from, group) = (domain.spot_of(leg.from[0]), self.scenario.group_name(leg.group));
        let doors = &self.scenario.doors;
        let stair =
            || Leaf::of_stairs(domain).nth(leaf - doors.len()).map_or(0, |(stair, _)| stair);
        let (key, name, fault, cure) = match doors.get(leaf) {
            Some(door)
                if self.site.standings(&self.scenario, &self.state)[leaf]
                    == Standing::ShutForGood =>
            {
                (
                    format!("door.{leaf}"),
                    door.name.clone(),
                    "never opens",
                    "give it a time to be `open`",
                )
            }
            Some(door) => {
                (format!("door.{leaf}"), door.name.clone(), "leads the other way", "turn its `way`")
            }
            None => (
                format!("stair.{}", stair()),
                domain.stair_name(stair()),
                "leads the other way",
                "turn its `way`",
            ),
        };
        let problem = format!(
            "({name}) {fault}, and is on the only way of group {group} from ({:.2}, {:.2}){}; {cure}, or add another way",
            from.point.x,
            from.point.y,
            domain.on_level(from.level),
        );
        let (group, gap) = (format!("group {group}"), 2.0 * leg.itinerary.guidance.clearance);
        ScenarioError::Unreachable { key, group, from: from.point, level: from.level, gap, problem }
    }
}
