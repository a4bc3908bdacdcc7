use std::fmt;

use rayon::prelude::*;

use super::events::Events;
use super::flock::Flock;
use super::hops::Hops;
use super::motion::{self, Limits};
use super::source::Gate;
use super::step::{Crowd, Scratch};
use super::{
    Agent, Crossing, Departure, ExitChoice, Model, Scenario, ScenarioError, Start, State,
    Tessellation, choice, direction_at, leavers, placement,
};
use crate::domain::{Random, scramble};
use crate::geometry::Point;
use crate::routing::RouteHint;

const AGENTS_A_TASK: usize = 128;

/// A running scenario. See the [module](super) for an example.
pub struct Simulation {
    scenario: Scenario,
    flocks: Vec<Flock>,
    gates: Vec<Option<Gate>>,
    state: State,
    events: Events,
    tessellation: Tessellation,
    /// What the tessellation was built on; empty once that is out of date.
    positions: Vec<Point>,
    /// By slot of the tessellation.
    moved: Vec<Agent>,
}

impl Simulation {
    /// Prepares the routes and places the agents.
    ///
    /// # Errors
    /// If a parameter is out of range, an agent cannot be placed, or an exit cannot be reached.
    pub fn new(scenario: &Scenario) -> Result<Self, ScenarioError> {
        scenario.check()?;
        let flocks = Flock::prepare_all(scenario, &[]);
        let starts = placement::place_all(scenario, &flocks)?;
        let mut simulation = Self {
            scenario: scenario.clone(),
            gates: gates_of(scenario, &flocks)?,
            state: State {
                admitted: vec![0; flocks.len()],
                enrolled: vec![0; flocks.len()],
                ..State::default()
            },
            flocks,
            events: Events::default(),
            tessellation: Tessellation::new(&scenario.space),
            positions: Vec::new(),
            moved: Vec::new(),
        };
        for (group, starts) in starts.into_iter().enumerate() {
            starts.into_iter().for_each(|start| simulation.enrol(group, start));
        }
        simulation.state.agents.sort_by_key(Agent::id);
        simulation.admit_at_sources();
        Ok(simulation)
    }

    /// Moves every agent once, all from the same picture of the crowd, then lets newcomers in.
    pub fn step(&mut self) {
        self.tessellate();
        self.choose_exits();
        let events = self.move_agents();
        self.settle(events);
        self.admit_at_sources();
    }

    /// Whether the scenario's end has come, the crowd is stalled, or nobody is left and nobody is
    /// still to come. Stepping on is allowed.
    pub fn is_finished(&self) -> bool {
        let is_spent = |(gate, &admitted): (&Option<Gate>, &u64)| {
            gate.as_ref().is_none_or(|gate| admitted >= gate.limit())
        };
        self.state.steps >= self.scenario.max_steps()
            || self.is_stalled()
            || (self.state.agents.is_empty()
                && self.gates.iter().zip(&self.state.admitted).all(is_spent))
    }

    /// Whether somebody inside means to leave, and nobody has come nearer for the model's `patience`.
    pub fn is_stalled(&self) -> bool {
        let (State { agents, steps, last_progress, .. }, model) =
            (&self.state, &self.scenario.model);
        (steps - last_progress) as f64 * model.dt > model.patience
            && agents.iter().any(|agent| !self.flocks[agent.group()].exits.is_empty())
    }

    /// The scenario, with any change of model.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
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
        self.state.steps as f64 * self.scenario.model.dt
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
        self.enrol(group, Start { heading: start.heading.or(Some(drawn)), ..start });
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
        let flocks = Flock::prepare_all(&scenario, &self.flocks);
        self.gates = gates_of(&scenario, &flocks)?;
        (self.scenario, self.flocks) = (scenario, flocks);
        self.state.agents.iter_mut().for_each(|agent| agent.route_hint = RouteHint::default());
        Ok(())
    }

    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    /// Goes on from a state that a simulation of the same scenario had. None if it cannot have.
    pub(crate) fn restored(mut self, mut state: State) -> Option<Self> {
        state.fit_to(&self.scenario.space, &self.flocks)?;
        self.positions.clear();
        Some(Self { state, ..self })
    }

    fn index_of(&self, id: u64) -> Result<usize, usize> {
        self.state.agents.binary_search_by_key(&id, Agent::id)
    }

    /// Appends an agent whose start was checked.
    fn enrol(&mut self, group: usize, start: Start) {
        self.positions.clear();
        let (time, flock) = (self.time(), &self.flocks[group]);
        let state = &mut self.state;
        let id = start.id.unwrap_or(state.next_id);
        state.next_id = state.next_id.max(id + 1);
        state.entered += 1;
        state.last_progress = state.steps;
        let number = state.enrolled[group];
        state.enrolled[group] += 1;
        let mut random = Random::new(scramble(!self.scenario.seed) ^ group as u64, number);
        let (pace, delay, exit) = placement::draw_traits(
            &self.scenario.groups[group],
            flock.model.speed,
            number,
            &mut random,
        );
        let place =
            self.scenario.space.domain().and_then(|domain| domain.place(start.position).ok());
        state.agents.push(Agent {
            id,
            position: start.position,
            heading: direction_at(start.heading.unwrap_or(0.0)),
            speed: 0.0,
            intent: Point::ZERO,
            pace: pace as f32,
            swing: Default::default(),
            waits_until: time + delay,
            distance: f64::INFINITY,
            best_distance: f64::INFINITY,
            group: group as u32,
            goal: if flock.waypoint_count == 0 { exit } else { 0 },
            exit,
            location: place.map(|place| place.location),
            route_hint: RouteHint::default(),
            wall_free: 0.0,
        });
    }

    /// Differs from step to step and from seed to seed.
    fn salt(&self) -> u64 {
        scramble(scramble(self.scenario.seed) ^ self.state.steps)
    }

    fn admit_at_sources(&mut self) {
        for group in 0..self.gates.len() {
            let (Some(gate), Some(domain)) = (&self.gates[group], self.scenario.space.domain())
            else {
                continue;
            };
            let room = Scenario::MAX_AGENTS.saturating_sub(self.state.agents.len()) as u64;
            let most =
                gate.allowance(self.time()).saturating_sub(self.state.admitted[group]).min(room);
            if most > 0 {
                let (falloff, mut random) =
                    (self.flocks[group].model.falloff, Random::new(self.salt(), group as u64));
                for (position, heading) in
                    gate.admit(domain, falloff, &self.state.agents, most, &mut random)
                {
                    self.state.admitted[group] += 1;
                    self.enrol(group, Start::facing(position, heading));
                }
            }
        }
    }

    pub(crate) fn tessellation(&self) -> &Tessellation {
        &self.tessellation
    }

    /// Brings the tessellation up to date.
    pub(crate) fn tessellate(&mut self) {
        if !self.positions.is_empty() {
            return;
        }
        for attempt in 0.. {
            self.positions.clear();
            self.positions.extend(self.state.agents.iter().map(Agent::position));
            if self.tessellation.rebuild(&self.positions).is_ok() {
                return;
            }
            self.part_coincident(attempt);
        }
    }

    /// Two agents on one spot have no bisector. All but the first are nudged aside, and then their
    /// repulsion parts them.
    #[cold]
    fn part_coincident(&mut self, attempt: u64) {
        let mut random = Random::new(self.salt(), !attempt);
        let space = &self.scenario.space;
        let mut seen = std::collections::HashSet::new();
        for agent in &mut self.state.agents {
            // Distinct coordinates can be one point too: at a pole, or in a rounded copy on the torus.
            if seen.insert(agent.position.bits()) && (attempt == 0 || space.domain().is_some()) {
                continue;
            }
            let least =
                self.flocks[agent.group()].model.tolerance().max(1e-14 * agent.position.length());
            let length = least * 2_f64.powf((random.fraction() - 0.5) * attempt.min(60) as f64);
            let (direction, before) =
                (direction_at(std::f64::consts::TAU * random.fraction()), *agent);
            // A slit may be too narrow for the usual distance from its walls.
            let limits = Limits { exits: Default::default(), skin: 0.0, dt: 1.0 };
            motion::advance(space, limits, agent, direction, length);
            (agent.heading, agent.speed) = (before.heading, before.speed);
        }
    }

    fn choose_exits(&mut self) {
        let model = &self.scenario.model;
        let interval = (choice::FALLOFFS_BETWEEN_CHOICES * model.falloff / (model.speed * model.dt))
            .max(1.0) as u64;
        let is_wanted = self.flocks.iter().any(|flock| flock.choice == ExitChoice::Quickest);
        if is_wanted && self.state.steps.is_multiple_of(interval) {
            choice::choose_exits(&self.scenario.space, &self.flocks, &mut self.state.agents);
        }
    }

    /// Each agent writes its next state to its slot, and then takes it from there.
    fn move_agents(&mut self) -> Vec<Events> {
        let (tessellation, salt, time) = (&self.tessellation, self.salt(), self.time());
        let crowd = Crowd {
            agents: &self.state.agents,
            leavers: &self.state.leavers,
            flocks: &self.flocks,
            tessellation,
            salt,
            time,
        };
        let Some(&filler) = crowd.agents.first() else { return Vec::new() };
        let hops = Hops::new(&crowd);
        self.moved.resize(tessellation.slot_count(), filler);
        let tasks = self.moved.par_chunks_mut(AGENTS_A_TASK).enumerate();
        let events = tasks.map_init(Scratch::default, |scratch, (task, moved)| {
            let mut events = Events::default();
            for (slot, moved) in (task * AGENTS_A_TASK..).zip(moved) {
                let Some(index) = tessellation.agent_in(slot) else { continue };
                let leaving;
                (*moved, leaving) = crowd.step(&hops, index, slot, scratch);
                events.note(&self.scenario, time, &crowd.agents[index], moved, leaving);
            }
            events
        });
        let events = events.collect();

        let mut slots = vec![0; crowd.agents.len()];
        for slot in 0..tessellation.slot_count() {
            tessellation.agent_in(slot).into_iter().for_each(|index| slots[index] = slot as u32);
        }
        let agents = self.state.agents.par_iter_mut().zip(slots).with_min_len(16 * AGENTS_A_TASK);
        agents.for_each(|(agent, slot)| *agent = self.moved[slot as usize]);
        events
    }

    fn settle(&mut self, events: Vec<Events>) {
        let state = &mut self.state;
        self.positions.clear();
        self.events = Events::merged(events);
        leavers::walk_on(&mut state.leavers, &self.events.departures, &self.flocks);
        state.agent_steps += state.agents.len() as u64;
        state.exited += self.events.departures.len() as u64;
        if self.events.has_progress {
            state.last_progress = state.steps;
        }
        if !self.events.departures.is_empty() {
            let mut gone =
                self.events.departures.iter().map(|departure| departure.agent.id).peekable();
            state.agents.retain(|agent| gone.next_if_eq(&agent.id).is_none());
        }
        state.steps += 1;
    }
}

fn no_such_group(group: usize) -> ScenarioError {
    ScenarioError::invalid(format!("group.{group}"), "does not exist; groups count from 0")
}

fn gates_of(scenario: &Scenario, flocks: &[Flock]) -> Result<Vec<Option<Gate>>, ScenarioError> {
    let gates = scenario.groups.iter().zip(flocks).enumerate().map(|(index, (group, flock))| {
        let Some(source) = &group.source else { return Ok(None) };
        let gate = Gate::new(&scenario.space, source, flock).ok_or_else(|| {
            let problem =
                "has no walkable ground beside it; draw it on a wall or inside the domain";
            ScenarioError::invalid(format!("group.{index}.source"), problem)
        })?;
        placement::check_way(scenario, flock, index, gate.middle())?;
        Ok(Some(gate))
    });
    gates.collect()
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
