use std::borrow::Cow;
use std::fmt;

use super::control::no_such_group;
use super::entry::{self, gates_of};
use super::events::Events;
use super::flock::{Changes, Flock};
use super::review::Review;
use super::site::Site;
use super::triangulate::Freshness;
use super::{
    Agent, Crossing, Departure, Scenario, ScenarioError, Served, Start, State, passable, placement,
};
use crate::domain::{Place, Random};
use crate::journey::{Detour, Gate, Outlook, Turn};
use crate::pedestrian::Appearance;
use crate::space::Tessellation;

/// A running scenario. See the [module](crate::vtp) for an example.
pub struct Simulation {
    /// With the barriers to movement among its walls.
    pub(super) scenario: Scenario,
    /// As it was given, if that differs.
    pub(super) given: Option<Box<Scenario>>,
    pub(super) review: Review,
    pub(super) site: Site,
    /// These three are by group.
    pub(super) changes: Vec<Changes>,
    pub(super) flocks: Vec<Flock>,
    pub(super) gates: Vec<Option<Gate>>,
    pub(super) state: State,
    pub(super) outlook: Outlook,
    pub(super) events: Events,
    pub(super) tessellation: Tessellation,
    pub(super) freshness: Freshness,
    /// By agent, its place in the tessellation's space; empty if that is the one in which it walks.
    pub(super) viewpoints: Vec<Place>,
    /// Memory that each step uses.
    pub(super) appearances: Vec<Appearance>,
}

impl Simulation {
    /// Prepares the routes and places the agents.
    ///
    /// # Errors
    /// If a parameter is out of range, an agent cannot be placed, or an exit cannot be reached.
    pub fn new(given: &Scenario) -> Result<Self, ScenarioError> {
        given.check()?;
        passable::check_levels(given)?;
        given.as_seen(std::iter::empty())?;
        let walked = given.as_walked()?;
        let (scenario, changes) = (&*walked, vec![Changes::default(); given.groups.len()]);
        let review = Review::new(scenario)?;
        let site = Site::new(scenario, &review);
        let flocks = Flock::prepare_all((scenario, &review), site.bears_on_ways(), &changes, &[])?;
        let starts = placement::place_all(scenario, &flocks)?;
        review.check_each_exit(scenario, &Vec::from_iter(flocks.iter().map(|it| &it.itinerary)))?;
        entry::check_arrivals(scenario, &flocks)?;
        let (gates, mut state) = (gates_of(scenario, &flocks)?, State::new(scenario, &site));
        for (group, starts) in starts.into_iter().enumerate() {
            for (left, start) in (1..=starts.len()).rev().zip(starts) {
                entry::enrol(scenario, &flocks, &mut state, (group, Some(left)), start);
            }
        }
        state.agents.sort_by_key(Agent::id);
        entry::admit(scenario, &flocks, &gates, &mut state);
        let simulation = Self {
            given: matches!(walked, Cow::Owned(_)).then(|| given.clone().into()),
            tessellation: Tessellation::new(&scenario.space),
            scenario: walked.into_owned(),
            review,
            site,
            changes,
            flocks,
            gates,
            state,
            outlook: Outlook::default(),
            events: Events::default(),
            freshness: Freshness::Unrelated,
            viewpoints: Vec::new(),
            appearances: Vec::new(),
        };
        simulation.check_doors().map(|()| simulation)
    }

    /// Whether the scenario's end has come, the crowd is stalled, or nobody is left and nobody is
    /// still to come. Stepping on is allowed.
    pub fn is_finished(&self) -> bool {
        self.state.steps >= self.scenario.max_steps()
            || self.is_stalled()
            || (self.state.agents.is_empty() && self.have_all_come())
    }

    fn have_all_come(&self) -> bool {
        let is_spent = |(gate, &admitted): (&Option<Gate>, &u64)| {
            gate.as_ref().is_none_or(|gate| admitted >= gate.limit())
        };
        let is_over = |(flock, turn): (&Flock, &Turn)| flock.timetable.is_over(turn);
        self.gates.iter().zip(&self.state.admitted).all(is_spent)
            && self.flocks.iter().zip(&self.state.turns).all(is_over)
    }

    /// Whether nobody who means to leave is inside, and nobody is still to come.
    pub(crate) fn is_emptied(&self) -> bool {
        self.have_all_come() && !self.agents().iter().any(|agent| self.means_to_leave(agent))
    }

    fn means_to_leave(&self, agent: &Agent) -> bool {
        let itinerary = &self.flocks[agent.group()].itinerary;
        !itinerary.exits.is_empty()
            && !matches!(itinerary.detour(&agent.progress), Some(Detour::Place(_)))
    }

    /// Whether somebody inside means to leave, and nobody has come nearer for the model's `patience`.
    /// A wait for a door, for a counter or for a time is no stall.
    pub fn is_stalled(&self) -> bool {
        let (State { agents, steps, last_progress, .. }, model) =
            (&self.state, &self.scenario.model);
        (steps - last_progress) as f64 * model.dt > model.patience
            && agents.iter().any(|agent| self.means_to_leave(agent))
    }

    /// The scenario, with any change of model.
    pub fn scenario(&self) -> &Scenario {
        self.given.as_deref().unwrap_or(&self.scenario)
    }

    /// What was put right in the scenario, or taken otherwise than it may have been meant: a
    /// sentence each, for whoever wrote it.
    pub fn notes(&self) -> &[String] {
        &self.review.notes
    }

    /// The agents inside, in ascending order of id.
    pub fn agents(&self) -> &[Agent] {
        &self.state.agents
    }

    /// The agent with this id, if it is inside.
    pub fn agent(&self, id: u64) -> Option<&Agent> {
        Some(&self.state.agents[self.state.index_of(id).ok()?])
    }

    /// How high an agent is: its level's height, or on a stair a height between its ends'.
    pub fn height_of(&self, agent: &Agent) -> f64 {
        agent.place().map_or(0.0, |place| self.site.footing.height(place))
    }

    /// The share of its free speed, on the floor that it is on, at which an agent last moved.
    pub(crate) fn share_of_free_speed(&self, agent: &Agent) -> f64 {
        let on_flat = agent.free_speed(&self.flocks[agent.group()].model);
        let stride = agent.place().map(|at| self.site.footing.stride(at, agent.intent, on_flat));
        (agent.speed / stride.map_or(on_flat, |stride| stride.free_speed)).min(1.0)
    }

    /// Whose turn at a counter came in the last step.
    pub(crate) fn served(&self) -> &[Served] {
        &self.events.served
    }

    /// Those who left in the last step, in ascending order of id.
    pub fn departures(&self) -> &[Departure] {
        &self.events.departures
    }

    /// Who passed a measurement line or a door in the last step, in ascending order of id.
    pub fn crossings(&self) -> &[Crossing] {
        &self.events.crossings
    }

    /// How many steps were taken.
    pub fn steps(&self) -> u64 {
        self.state.steps
    }

    /// The model time.
    pub fn time(&self) -> f64 {
        self.state.time(&self.scenario)
    }

    /// How many agents were ever inside.
    pub fn entered(&self) -> u64 {
        self.state.entered
    }

    /// How many left by an exit.
    pub fn exited(&self) -> u64 {
        self.state.exited
    }

    /// Adds an agent to a group, and returns its id. If somebody stands there already, they part.
    ///
    /// # Errors
    /// If there is no such group, the id is inside already, or the position is not walkable or has
    /// no way to the group's exit.
    pub fn add_agent(
        &mut self,
        group: usize,
        start: impl Into<Start>,
    ) -> Result<u64, ScenarioError> {
        let mut start = start.into();
        let key = format!("group.{group}.positions");
        let flock = self.flocks.get(group).ok_or_else(|| no_such_group(group))?;
        let at = start.position;
        start.position = (self.scenario.space.admit(start.spot())).map_err(|fault| {
            ScenarioError::InvalidPosition { key: key.clone(), index: 0, at, fault }
        })?;
        super::Allowed(-1e9, 1e9).check(&key, start.heading.unwrap_or(0.0))?;
        super::Allowed(0.0, Scenario::MAX_AGENTS as f64)
            .check(&key, self.agents().len() as f64 + 1.0)?;
        placement::check_way(&self.scenario, flock, group, start.spot())?;
        let id = start.id.unwrap_or(self.state.next_id);
        let index = self.state.index_of(id).err().filter(|_| id < 1 << 53).ok_or_else(|| {
            ScenarioError::invalid(
                key,
                format!("has the id {id}, which is taken or too large; give another"),
            )
        })?;
        let Scenario { space, groups, seed, .. } = &self.scenario;
        let drawn = placement::draw_heading(
            space,
            &groups[group],
            start.position,
            &mut Random::new(*seed, !id),
        );
        start.heading = start.heading.or(Some(drawn));
        self.freshness = Freshness::Unrelated;
        entry::enrol(&self.scenario, &self.flocks, &mut self.state, (group, None), start);
        self.state.agents[index..].rotate_right(1);
        Ok(id)
    }

    /// Takes an agent out. It does not count as having left by an exit.
    pub fn remove_agent(&mut self, id: u64) -> Option<Agent> {
        self.freshness = Freshness::Unrelated;
        Some(self.state.agents.remove(self.state.index_of(id).ok()?))
    }

    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    /// Goes on from a state that a simulation of the same scenario had. None if it cannot have.
    pub(crate) fn restored(mut self, mut state: State) -> Option<Self> {
        state.fit_to(&self.scenario.space, &self.flocks, &self.state)?;
        self.site.forget_ways();
        Some(Self { state, freshness: Freshness::Unrelated, ..self })
    }

    /// An agent's place in the space of the tessellation.
    pub(crate) fn viewpoint(&self, index: usize) -> Option<Place> {
        self.viewpoints.get(index).copied().or(self.agents()[index].place())
    }

    pub(crate) fn tessellation(&self) -> &Tessellation {
        &self.tessellation
    }
}

impl fmt::Debug for Simulation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Simulation");
        fields
            .field("steps", &self.steps())
            .field("agents", &self.agents().len())
            .finish_non_exhaustive()
    }
}
