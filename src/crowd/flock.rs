use std::sync::Arc;

use super::{Model, Scenario};
use crate::journey::{Goal, Itinerary, Places};
use crate::pedestrian::amended::{self, Terms};
use crate::vtp::rule::Rule;

/// In falloffs: how far a leaver is felt, and so how far it walks.
const LEAVER_REACH: f64 = 2.0;

/// A group as the step needs it.
#[derive(Clone)]
pub(super) struct Flock {
    pub(super) model: Model,
    pub(super) steering: Steering,
    pub(super) itinerary: Itinerary,
    /// None if its agents vanish at an exit.
    pub(super) aftermath: Option<Aftermath>,
}

/// The rule that a group steers by.
#[derive(Clone)]
pub(super) enum Steering {
    Published(Rule),
    Amended(Rule, Terms),
}

/// How a group's leavers walk on beyond the exit.
#[derive(Clone, Copy)]
pub(super) struct Aftermath {
    /// How far they walk, and from how far they are felt.
    pub(super) reach: f64,
    /// The distance over which they gather speed.
    pub(super) run_up: f64,
}

impl Flock {
    /// Goals are prepared once, however many groups have them, and are taken over from `known`.
    pub(super) fn prepare_all(scenario: &Scenario, known: &[Self]) -> Vec<Self> {
        let mut prepared: Vec<Arc<Goal>> =
            known.iter().flat_map(|flock| flock.itinerary.goals.clone()).collect();
        let flocks = scenario.groups.iter().enumerate().map(|(index, group)| {
            let model = scenario.model_of(index);
            let places = Places {
                waypoints: &group.waypoints,
                exits: &group.exits,
                choice: &group.exit_choice,
                target: group.target.as_ref(),
            };
            let itinerary =
                Itinerary::new(&scenario.space, places, model.guidance(), &mut prepared);
            Self::new(model, itinerary)
        });
        flocks.collect()
    }

    fn new(model: Model, itinerary: Itinerary) -> Self {
        let steering = match model.terms() {
            terms if terms == Terms::default() => Steering::Published(model.rule()),
            terms => Steering::Amended(model.rule(), terms),
        };
        let aftermath = model.treats_exits_as_doors().then_some(Aftermath {
            reach: LEAVER_REACH * model.falloff,
            run_up: amended::RUN_UP * model.falloff,
        });
        Self { model, steering, itinerary, aftermath }
    }
}
