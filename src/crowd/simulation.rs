use std::fmt;

use super::entry::{self, gates_of};
use super::events::Events;
use super::flock::Flock;
use super::review::Review;
use super::{
    Agent, Crossing, Departure, Model, Scenario, ScenarioError, Start, State, placement, survey,
};
use crate::domain::Random;
use crate::geometry::Point;
use crate::journey::{Gate, Outlook, Turn};
use crate::routing::RouteHint;
use crate::space::Tessellation;

/// A running scenario. See the [module](crate::vtp) for an example.
pub struct Simulation {
    pub(super) scenario: Scenario,
    pub(super) review: Review,
    pub(super) flocks: Vec<Flock>,
    pub(super) gates: Vec<Option<Gate>>,
    pub(super) state: State,
    pub(super) outlook: Outlook,
    pub(super) events: Events,
    pub(super) tessellation: Tessellation,
    /// What the tessellation was built on; empty once that is out of date.
    pub(super) positions: Vec<Point>,
    /// By slot of the tessellation.
    pub(super) moved: Vec<Agent>,
}

impl Simulation {
    /// Prepares the routes and places the agents.
    ///
    /// # Errors
    /// If a parameter is out of range, an agent cannot be placed, or an exit cannot be reached.
    pub fn new(scenario: &Scenario) -> Result<Self, ScenarioError> {
        scenario.check()?;
        let review = Review::new(scenario)?;
        let flocks = Flock::prepare_all(scenario, &review, &[]);
        let starts = placement::place_all(scenario, &flocks)?;
        review.check_each_exit(scenario, &Vec::from_iter(flocks.iter().map(|it| &it.itinerary)))?;
        entry::check_arrivals(scenario, &flocks)?;
        let mut simulation = Self {
            scenario: scenario.clone(),
            gates: gates_of(scenario, &flocks)?,
            state: State {
                admitted: vec![0; flocks.len()],
                enrolled: vec![0; flocks.len()],
                turns: vec![Turn::default(); flocks.len()],
                ..State::default()
            },
            review,
            flocks,
            outlook: Outlook::default(),
            events: Events::default(),
            tessellation: Tessellation::new(&scenario.space),
            positions: Vec::new(),
            moved: Vec::new(),
        };
        for (group, starts) in starts.into_iter().enumerate() {
            starts.into_iter().for_each(|start| {
                entry::enrol(scenario, &simulation.flocks, &mut simulation.state, group, start)
            });
        }
        simulation.state.agents.sort_by_key(Agent::id);
        entry::admit(scenario, &simulation.flocks, &simulation.gates, &mut simulation.state);
        Ok(simulation)
    }

    /// Whether the scenario's end has come, the crowd is stalled, or nobody is left and nobody is
    /// still to come. Stepping on is allowed.
    pub fn is_finished(&self) -> bool {
        let is_spent = |(gate, &admitted): (&Option<Gate>, &u64)| {
            gate.as_ref().is_none_or(|gate| admitted >= gate.limit())
        };
        let is_over = |(flock, turn): (&Flock, &Turn)| flock.timetable.is_over(turn);
        self.state.steps >= self.scenario.max_steps()
            || self.is_stalled()
            || (self.state.agents.is_empty()
                && self.gates.iter().zip(&self.state.admitted).all(is_spent)
                && self.flocks.iter().zip(&self.state.turns).all(is_over))
    }

    /// Whether somebody inside means to leave, and nobody has come nearer for the model's `patience`.
    pub fn is_stalled(&self) -> bool {
        let (State { agents, steps, last_progress, .. }, model) =
            (&self.state, &self.scenario.model);
        (steps - last_progress) as f64 * model.dt > model.patience
            && agents.iter().any(|agent| !self.flocks[agent.group()].itinerary.exits.is_empty())
    }

    /// The scenario, with any change of model.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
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
        Some(&self.state.agents[self.index_of(id).ok()?])
    }

    /// Those who left in the last step, in ascending order of id.
    pub fn departures(&self) -> &[Departure] {
        &self.events.departures
    }

    /// Who passed a measurement line in the last step, in ascending order of id.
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
        start.position = (self.scenario.space.admit(at)).map_err(|fault| {
            ScenarioError::InvalidPosition { key: key.clone(), index: 0, at, fault }
        })?;
        super::Allowed(-1e9, 1e9).check(&key, start.heading.unwrap_or(0.0))?;
        super::Allowed(0.0, Scenario::MAX_AGENTS as f64)
            .check(&key, self.agents().len() as f64 + 1.0)?;
        placement::check_way(&self.scenario, flock, group, start.position)?;
        let id = start.id.unwrap_or(self.state.next_id);
        let index = self.index_of(id).err().filter(|_| id < 1 << 53).ok_or_else(|| {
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
        self.positions.clear();
        entry::enrol(&self.scenario, &self.flocks, &mut self.state, group, start);
        self.state.agents[index..].rotate_right(1);
        Ok(id)
    }

    /// Takes an agent out. It does not count as having left by an exit.
    pub fn remove_agent(&mut self, id: u64) -> Option<Agent> {
        self.positions.clear();
        Some(self.state.agents.remove(self.index_of(id).ok()?))
    }

    /// Changes the parameters of one group, or with none given the scenario's, from the next step.
    ///
    /// # Errors
    /// If there is no such group, a parameter is out of range, or the time step differs. Nothing
    /// is changed then.
    pub fn set_model(&mut self, group: Option<usize>, model: Model) -> Result<(), ScenarioError> {
        let mut scenario = self.scenario.clone();
        if model.dt != scenario.model.dt {
            return Err(ScenarioError::invalid(
                "model.dt",
                "cannot change during a run; start a new one",
            ));
        }
        match group {
            Some(group) => {
                scenario.groups.get_mut(group).ok_or_else(|| no_such_group(group))?.model =
                    Some(model)
            }
            None => scenario.model = model,
        }
        scenario.check()?;
        let review = Review::new(&scenario)?;
        let flocks = Flock::prepare_all(&scenario, &review, &self.flocks);
        self.gates = gates_of(&scenario, &flocks)?;
        self.outlook = survey::outlook_of(&flocks, &self.state);
        (self.scenario, self.review, self.flocks) = (scenario, review, flocks);
        self.state.agents.iter_mut().for_each(|agent| agent.progress.hint = RouteHint::default());
        Ok(())
    }

    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    /// Goes on from a state that a simulation of the same scenario had. None if it cannot have.
    pub(crate) fn restored(mut self, mut state: State) -> Option<Self> {
        state.fit_to(&self.scenario.space, &self.flocks)?;
        self.positions.clear();
        Some(Self { outlook: survey::outlook_of(&self.flocks, &state), state, ..self })
    }

    fn index_of(&self, id: u64) -> Result<usize, usize> {
        self.state.agents.binary_search_by_key(&id, Agent::id)
    }

    pub(crate) fn tessellation(&self) -> &Tessellation {
        &self.tessellation
    }
}

fn no_such_group(group: usize) -> ScenarioError {
    ScenarioError::invalid(format!("group.{group}"), "does not exist; groups count from 0")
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
