//! The floor as it stands at one moment: its speeds, and which doors are shut.

use std::sync::Arc;

use super::flock::Flock;
use super::review::Review;
use super::{Agent, Crossing, Scenario, State};
use crate::domain::Sheets;
use crate::geometry::{Segment, Shape};
use crate::journey::{Comer, Conditions, Doorkeeper, Leaf, Standing};
use crate::routing::{Footing, Toll, WAIT};

#[derive(Default)]
pub(super) struct Site {
    pub(super) footing: Arc<Footing>,
    /// The scenario's doors, and then the ends of one-way stairs.
    pub(super) leaves: Vec<Leaf>,
    /// The measurement lines, and then the doors.
    pub(super) lines: Vec<(Segment, Sheets)>,
    /// How the doors stood when the ways and the sight were last prepared.
    pub(super) prepared_for: Option<Vec<Standing>>,
    pub(super) conditions: Option<Arc<Conditions>>,
}

impl Site {
    pub(super) fn new(scenario: &Scenario, review: &Review) -> Self {
        let levels = scenario.lines.iter().map(|line| line.level);
        let lines = review.lines.iter().zip(levels).map(|(&[from, to], level)| {
            let shape = Shape::new().with_line([from, to]).on(level);
            let sheets = scenario.space.domain().map(|domain| domain.sheets_under(&shape));
            (Segment::new(from, to), sheets.unwrap_or(Sheets::from_elem(0, 1)))
        });
        let mut site = Self { lines: lines.collect(), ..Self::default() };
        if let Some(domain) = scenario.space.domain() {
            let doors = scenario.doors.iter().zip(&review.doors);
            site.leaves.extend(doors.map(|(door, &ends)| Leaf::new(domain, door, ends)));
            site.lines.extend(site.leaves.iter().map(|leaf| (leaf.line, leaf.sheets.clone())));
            site.leaves.extend(Leaf::of_stairs(domain).map(|(_, leaf)| leaf));
            site.footing = Arc::new(Footing::new(domain, &scenario.zones));
        }
        site
    }

    /// Whether the shortest way may not be the one to take, even with nobody about.
    pub(super) fn bears_on_ways(&self) -> bool {
        !self.leaves.is_empty() || !self.footing.is_even()
    }

    pub(super) fn forget_ways(&mut self) {
        self.prepared_for = None;
    }

    pub(super) fn tolls(&self, standings: &[Standing]) -> Vec<Toll> {
        self.leaves.iter().zip(standings).filter_map(|(leaf, &it)| leaf.toll(it)).collect()
    }

    pub(super) fn standings(&self, scenario: &Scenario, state: &State) -> Vec<Standing> {
        let (time, doors) = (state.time(scenario), self.leaves.iter().zip(&state.doors));
        doors.map(|(leaf, door)| leaf.standing(door, time, scenario.model.dt)).collect()
    }

    pub(super) fn doorkeeper<'a>(
        &'a self,
        scenario: &Scenario,
        flocks: &[Flock],
        state: &State,
    ) -> Doorkeeper<'a> {
        let Some(domain) = scenario.space.domain() else { return Doorkeeper::default() };
        let comer = |(index, agent): (usize, &Agent)| {
            let body = flocks[agent.group()].model.door_distance();
            Some((Comer { index, place: agent.place()?, body }, agent.intent))
        };
        let comers = || state.agents.iter().enumerate().filter_map(comer);
        let clock = [state.time(scenario), scenario.model.dt];
        Doorkeeper::new(domain, self.leaves.iter().zip(&state.doors), clock, comers)
    }

    /// Makes each door with a rate that somebody has just passed wait for its next turn.
    pub(super) fn note_passings(
        &self,
        scenario: &Scenario,
        state: &mut State,
        crossings: &[Crossing],
    ) {
        for door in crossings.iter().filter_map(|it| it.line.checked_sub(scenario.lines.len())) {
            if let Some(rate) = self.leaves[door].rate {
                state.doors[door].free_at = state.time(scenario) + 1.0 / rate;
            }
        }
    }

    /// Whether somebody waits for a door that will let it through.
    pub(super) fn keeps_anybody_waiting(&self, scenario: &Scenario, state: &State) -> bool {
        let time = state.time(scenario);
        let will_open = state.doors.iter().any(|door| door.standing == Standing::ShutForNow);
        state.doors.iter().any(|door| door.free_at > time)
            || (will_open
                && state.agents.iter().any(|it| (WAIT..f64::INFINITY).contains(&it.distance)))
    }
}
