//! What agents know of the floor, the doors and the crowd on their way. It is renewed now and then,
//! and not at every step.

use std::sync::{Arc, OnceLock};

use super::{Goal, Homing};
use crate::domain::Place;
use crate::geometry::Point;
use crate::routing::{Baseline, Footing, Forecast, Hindrance, RouteHint, Toll, Way};

/// Agents look again after the time it takes to cross this many triangles of the terrain. On a large
/// floor these are larger, and each look costs more.
pub(crate) const TRIANGLES_BETWEEN_OUTLOOKS: f64 = 1.5;

/// A goal, with its number among all of the scenario.
pub(crate) type Numbered<'a> = (usize, &'a Goal);

/// The ways that follow from the floor and from how the doors stand.
pub(crate) struct Conditions {
    footing: Arc<Footing>,
    tolls: Arc<[Toll]>,
    /// By the goal's number.
    baselines: Vec<OnceLock<Baseline>>,
}

impl Conditions {
    /// None if the shortest ways will do.
    pub(crate) fn new(footing: &Arc<Footing>, tolls: Vec<Toll>, goal_count: usize) -> Option<Self> {
        (!footing.is_even() || !tolls.is_empty()).then(|| Self {
            footing: Arc::clone(footing),
            tolls: tolls.into(),
            baselines: (0..goal_count).map(|_| OnceLock::new()).collect(),
        })
    }

    pub(crate) fn tolls(&self) -> &[Toll] {
        &self.tolls
    }

    #[inline]
    fn baseline(&self, (number, goal): Numbered<'_>) -> Option<&Baseline> {
        let (traffic, known) = (goal.traffic()?, self.baselines.get(number)?);
        Some(known.get_or_init(|| traffic.baseline(&self.footing, Arc::clone(&self.tolls))))
    }

    /// The length of even floor that takes as long as the way to a goal, with its tolls. None where
    /// that is not known.
    pub(crate) fn cost(&self, goal: Numbered<'_>, place: Place) -> Option<f64> {
        goal.1.traffic()?.cost(self.baseline(goal)?, place)
    }
}

/// The quickest ways that follow from one survey of the crowd. Each goal's are worked out when they
/// are first wanted, so a checkpoint need hold only the survey.
#[derive(Default)]
pub(crate) struct Outlook {
    survey: Arc<[Hindrance]>,
    pub(crate) conditions: Option<Arc<Conditions>>,
    /// By the goal's number.
    forecasts: Vec<OnceLock<Forecast>>,
}

impl Outlook {
    pub(crate) fn new(
        survey: Arc<[Hindrance]>,
        conditions: Option<Arc<Conditions>>,
        goal_count: usize,
    ) -> Self {
        Self { survey, conditions, forecasts: (0..goal_count).map(|_| OnceLock::new()).collect() }
    }

    #[inline]
    fn baseline(&self, goal: Numbered<'_>) -> Option<&Baseline> {
        self.conditions.as_ref()?.baseline(goal)
    }

    #[inline]
    pub(crate) fn forecast(&self, goal: Numbered<'_>) -> Option<&Forecast> {
        let traffic = goal.1.traffic().filter(|_| !self.survey.is_empty())?;
        let known = self.forecasts.get(goal.0)?;
        Some(known.get_or_init(|| traffic.forecast(&self.survey, self.baseline(goal))))
    }

    /// The way of somebody who was going along `intent`. None where the shortest will do.
    #[inline]
    pub(crate) fn way(
        &self,
        goal: Numbered<'_>,
        homing: Homing,
        (place, intent): (Place, Point),
        hint: &mut RouteHint,
    ) -> Option<Way> {
        let base = (homing != Homing::Straight).then(|| self.baseline(goal)).flatten();
        let crowded = (homing == Homing::Quickest).then(|| self.forecast(goal)).flatten();
        let forecast = crowded.or(base.map(|base| &base.forecast))?;
        goal.1.traffic()?.way((forecast, base), place, intent, hint)
    }
}
