//! The three curves of the rule: the published ones, or a user's own.

use std::f64::consts::PI;
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// From here on tanh is 1 in floating point, and a user's curve is taken to be constant.
pub(crate) const SATURATION: f64 = 20.0;
/// Into how many parts a user's curve is cut to check it.
const CHECKED_PARTS: u32 = 2000;

/// The three curves that the papers choose freely and suggest fitting to a species. The default is
/// the published ones.
///
/// ```
/// use ddn::vtp::{Curves, Group, Model, Scenario, Simulation, Space};
///
/// let pull = 0.3;
/// let mut model = Model::paper();
/// model.alignment = 2.0;
/// model.curves = Curves::default()
///     // Repel up to one falloff away, and attract a little from there on.
///     .with_transition(move |distance| (1.0 - distance).max(-pull))
///     // Heed those who come head on as much as any.
///     .with_alignment_weight(|_| 1.0)
///     .with_speed(|room| room.min(1.0));
///
/// let mut scenario = Scenario::new(Space::Torus(20.0), model);
/// scenario.groups.push(Group::random(100));
/// Simulation::new(&scenario)?.step();
/// # Ok::<(), ddn::vtp::ScenarioError>(())
/// ```
///
/// A curve must give the same value whenever it gets the same argument, or runs will not repeat.
/// A simulation tries it at 2,001 even places, and refuses it if a value is out of range. Elsewhere
/// such a value counts as the nearest that is allowed, and NaN as 0.
///
/// The walker has no use for the curves, and the laws of [`Entry`](super::Entry) keep the published ones.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Curves {
    transition: Option<Curve>,
    alignment_weight: Option<Curve>,
    speed: Option<Curve>,
}

impl Curves {
    /// Sets σ: the weight of repulsion, from −1 to 1. Its argument is the distance to the nearest
    /// neighbour or wall in falloffs, from 0 to 20; anything further counts as 20. Where it is
    /// negative a neighbour attracts, and a wall does nothing.
    ///
    /// It takes the place of the model's `repulsion`, which must stay claustrophobic.
    #[must_use]
    pub fn with_transition(
        self,
        curve: impl Fn(f64) -> f64 + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        let curve = Curve { function: Arc::new(curve), end: SATURATION, least: -1.0 };
        Self { transition: Some(curve), ..self }
    }

    /// Sets g: how much a neighbour's heading counts in alignment, from 0 to 1. Its argument is the
    /// angle between the two headings, from 0 to π.
    #[must_use]
    pub fn with_alignment_weight(
        self,
        curve: impl Fn(f64) -> f64 + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        let curve = Curve { function: Arc::new(curve), end: PI, least: 0.0 };
        Self { alignment_weight: Some(curve), ..self }
    }

    /// Sets ρ, in place of tanh: the share of its speed at which an agent moves, from 0 to 1. Its
    /// argument is the room ahead as the model's `speed_rule` measures it, times the `gain`, from 0
    /// to 20. More room counts as 20, and so does an exit straight ahead.
    #[must_use]
    pub fn with_speed(
        self,
        curve: impl Fn(f64) -> f64 + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        let curve = Curve { function: Arc::new(curve), end: SATURATION, least: 0.0 };
        Self { speed: Some(curve), ..self }
    }

    /// None for the published σ.
    #[inline]
    pub(crate) fn own_transition(&self) -> Option<&Curve> {
        self.transition.as_ref()
    }

    /// The weight g of an angle.
    #[inline]
    pub(crate) fn alignment_weight(&self, angle: f64) -> f64 {
        self.alignment_weight.as_ref().map_or_else(|| transition(angle / PI), |own| own.at(angle))
    }

    #[inline]
    pub(crate) fn speed(&self, room: f64) -> f64 {
        self.speed.as_ref().map_or_else(|| tanh(room), |own| own.at(room))
    }

    /// The name of the first curve that leaves its range, and how it does.
    pub(crate) fn fault(&self) -> Option<(&'static str, String)> {
        let named = [
            ("transition", &self.transition),
            ("alignment_weight", &self.alignment_weight),
            ("speed", &self.speed),
        ];
        named.into_iter().find_map(|(name, curve)| Some((name, curve.as_ref()?.fault()?)))
    }
}

/// A user's function, from the numbers 0 to `end` to the numbers `least` to 1.
#[derive(Clone)]
pub(crate) struct Curve {
    function: Arc<dyn Fn(f64) -> f64 + Send + Sync + RefUnwindSafe>,
    end: f64,
    least: f64,
}

impl Curve {
    pub(crate) fn at(&self, argument: f64) -> f64 {
        let value = (self.function)(argument.min(self.end));
        if value.is_nan() { 0.0 } else { value.clamp(self.least, 1.0) }
    }

    fn fault(&self) -> Option<String> {
        (0..=CHECKED_PARTS).find_map(|part| {
            let argument = self.end * (f64::from(part) / f64::from(CHECKED_PARTS));
            let (value, least) = ((self.function)(argument), self.least);
            (!(least..=1.0).contains(&value))
                .then(|| format!("gives {value} at {argument}; keep it from {least} to 1"))
        })
    }
}

/// Functions cannot be compared, so a curve equals only its own clones.
impl PartialEq for Curve {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.function, &other.function)
    }
}

impl fmt::Debug for Curve {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Curve").finish_non_exhaustive()
    }
}

/// σ(s) = z(1 − s) / (z(s) + z(1 − s)) with z(s) = exp(−1/s), in one exponential.
#[inline]
pub(crate) fn transition(s: f64) -> f64 {
    if s >= 1.0 {
        return 0.0;
    }
    1.0 / (1.0 + libm::exp((2.0 * s - 1.0) / (s * (1.0 - s))))
}

/// For arguments from 0 on, within 3e-16.
#[inline]
fn tanh(x: f64) -> f64 {
    if x >= SATURATION { 1.0 } else { 1.0 - 2.0 / (libm::exp(2.0 * x) + 1.0) }
}
