use std::sync::Arc;

use super::review::Review;
use super::{Agent, Model, Scenario, ScenarioError};
use crate::geometry::Shape;
use crate::journey::{Counter, Detour, Goal, Guidance, Itinerary, Places, Task, Timetable};
use crate::pedestrian::amended::{self, Terms};
use crate::pedestrian::{Gait, Walker};
use crate::vtp::rule::Rule;

/// In falloffs: how far a leaver is felt, and so how far it walks.
const LEAVER_REACH: f64 = 2.0;

/// A group as the step needs it.
#[derive(Clone)]
pub(super) struct Flock {
    pub(super) model: Model,
    pub(super) steering: Steering,
    pub(super) itinerary: Itinerary,
    pub(super) timetable: Timetable,
    pub(super) presence: Presence,
    /// None if its agents vanish at an exit.
    pub(super) aftermath: Option<Aftermath>,
    /// Whether it has parties, or stages that are more than waypoints.
    pub(super) needs_steward: bool,
}

/// The rule that a group steers by.
#[derive(Clone)]
pub(super) enum Steering {
    Published(Rule),
    Amended(Rule, Terms),
    Walker(Box<Gait>),
}

/// How a group's leavers walk on beyond the exit.
#[derive(Clone, Copy)]
pub(super) struct Aftermath {
    /// How far they walk, and from how far they are felt.
    pub(super) reach: f64,
    /// The distance over which they gather speed.
    pub(super) run_up: f64,
    /// Whether they go on at a right angle to the exit, or else as they came.
    pub(super) goes_straight_out: bool,
}

/// How a group's agents count for those who seek the quickest way. See [`Walker::queue_area`].
#[derive(Clone, Copy)]
pub(super) struct Presence {
    pub(super) area: f64,
    pub(super) caution: f64,
    pub(super) oncoming: f64,
    pub(super) memory: f64,
}

impl Presence {
    fn new(model: &Model) -> Self {
        if let Some(&Walker { queue_area, caution, oncoming, memory, .. }) = model.walker_in_use() {
            return Self { area: queue_area, caution, oncoming, memory };
        }
        // Other models have units of their own.
        let (usual, metres) = (Walker::default(), Model::pedestrian());
        let length = model.falloff / metres.falloff;
        let memory = usual.memory * length * metres.speed / model.speed;
        Self {
            area: usual.queue_area * length * length,
            caution: usual.caution,
            oncoming: usual.oncoming,
            memory,
        }
    }
}

/// What a program has changed of a group's journey.
#[derive(Clone, Default)]
pub(super) struct Changes {
    pub(super) shut: Vec<usize>,
    pub(super) detours: Vec<Detour>,
}

impl Flock {
    /// Goals are prepared once, however many groups have them, and are taken over from `known`.
    pub(super) fn prepare_all(
        (scenario, review): (&Scenario, &Review),
        heeds_floor: bool,
        changes: &[Changes],
        known: &[Self],
    ) -> Result<Vec<Self>, ScenarioError> {
        let mut prepared: Vec<Arc<Goal>> =
            known.iter().flat_map(|flock| flock.itinerary.goals.clone()).collect();
        let counters = counters_of(scenario)?;
        let flocks = scenario.groups.iter().enumerate().map(|(index, group)| {
            let model = scenario.model_of(index);
            let places = Places {
                stages: &review.stages[index],
                counters: &counters,
                exits: &review.exits[index],
                shut: &changes[index].shut,
                choice: &group.exit_choice,
                target: group.target.as_ref(),
                has_parties: group.party[1] > 1,
                detours: &changes[index].detours,
            };
            let guidance = Guidance { heeds_floor, ..model.guidance() };
            let itinerary = Itinerary::new(&scenario.space, places, guidance, &mut prepared);
            let is_plain =
                places.stages.iter().all(|it| it.task == Task::Visit && it.at.len() == 1);
            let needs_steward = places.has_parties || !is_plain;
            Self::new(model, itinerary, Timetable::new(&group.arrivals), needs_steward)
        });
        Ok(flocks.collect())
    }

    /// Whether an agent makes for a place to stay at, or cannot walk.
    #[inline]
    pub(super) fn may_stay(&self, agent: &Agent) -> bool {
        self.itinerary.stays_at_goal(&agent.progress) || agent.free_speed(&self.model) == 0.0
    }

    fn new(model: Model, itinerary: Itinerary, timetable: Timetable, needs_steward: bool) -> Self {
        let (walker, reach) = (model.walker_in_use(), LEAVER_REACH * model.falloff);
        let steering = match (walker, model.terms()) {
            (Some(walker), _) => {
                Steering::Walker(Gait::new(walker, model.body, model.clearance(), model.dt).into())
            }
            (None, terms) if terms == Terms::default() => Steering::Published(model.rule()),
            (None, terms) => Steering::Amended(model.rule(), terms),
        };
        let run_up = match walker {
            Some(walker) => Some(walker.run_up),
            None => model.treats_exits_as_doors().then_some(amended::RUN_UP * model.falloff),
        };
        let presence = Presence::new(&model);
        let aftermath =
            run_up.map(|run_up| Aftermath { reach, run_up, goes_straight_out: walker.is_some() });
        Self { model, steering, itinerary, timetable, presence, aftermath, needs_steward }
    }
}

/// How many numbers the goals of all groups take.
pub(super) fn goal_count(flocks: &[Flock]) -> usize {
    let numbers = flocks.iter().flat_map(|flock| &flock.itinerary.numbers);
    numbers.max().map_or(0, |last| last + 1)
}

fn counters_of(scenario: &Scenario) -> Result<Vec<(Shape, Arc<Counter>)>, ScenarioError> {
    let Some(domain) = scenario.space.domain() else { return Ok(Vec::new()) };
    let counters = scenario.queue_lines().into_iter().enumerate().map(|(number, line)| {
        let falloff = scenario.model_of(line.group).falloff;
        let counter = Counter::new(domain, &line.shape, number, falloff).map_err(|at| {
            let level = domain.on_level(line.shape.level());
            let problem = format!(
                "has the queue `{}`, which is off the floor at ({:.2}, {:.2}){level}; move it",
                line.name, at.x, at.y
            );
            ScenarioError::invalid(format!("group.{}.waypoints", line.group), problem)
        })?;
        Ok((line.shape, Arc::new(counter)))
    });
    counters.collect()
}
