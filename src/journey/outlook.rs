//! What agents know of the crowd on their way. It is renewed now and then, and not at every step.

use std::sync::{Arc, OnceLock};

use super::Goal;
use crate::routing::{Forecast, Hindrance};

/// Agents look again after the time it takes to cross this many triangles of the terrain. On a large
/// floor these are larger, and each look costs more.
pub(crate) const TRIANGLES_BETWEEN_OUTLOOKS: f64 = 1.5;

/// The quickest ways that follow from one survey of the crowd. Each goal's are worked out when they
/// are first wanted, so a checkpoint need hold only the survey.
#[derive(Default)]
pub(crate) struct Outlook {
    survey: Arc<[Hindrance]>,
    /// By the goal's number among all of the scenario.
    forecasts: Vec<OnceLock<Forecast>>,
}

impl Outlook {
    pub(crate) fn new(survey: Arc<[Hindrance]>, goal_count: usize) -> Self {
        Self { survey, forecasts: (0..goal_count).map(|_| OnceLock::new()).collect() }
    }

    #[inline]
    pub(crate) fn forecast(&self, number: usize, goal: &Goal) -> Option<&Forecast> {
        let traffic = goal.traffic().filter(|_| !self.survey.is_empty())?;
        Some(self.forecasts.get(number)?.get_or_init(|| traffic.forecast(&self.survey)))
    }
}
