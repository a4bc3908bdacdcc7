//! Values over the whole floor: interpolation between points, and grids to sample on.

mod error;
mod grid;
mod sibson;

use std::cell::RefCell;
use std::fmt;
use std::sync::OnceLock;

use crate::domain::{Domain, Place, PointFault};
use crate::geometry::Spot;
use crate::mesh::apart;
use crate::network::{Probe, Ring, Searchable};
use crate::walking::{DistanceMap, Ways};

pub use error::FieldError;
pub use grid::Grid;

/// Values at points, spread over the floor between them without passing through walls.
///
/// A probe takes its value from the points that it sees, by Sibson's natural neighbours. That
/// reproduces a linear field inside their convex hull. Outside, it takes the value at the nearest
/// point of the hull. A probe that sees none takes the value of the point nearest on foot.
///
/// ```
/// use ddn::{Domain, Interpolator, Polygon, Shape};
///
/// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]))
///     .with_line([[5.0, 0.0], [5.0, 6.0]]);
/// let sensors = [([1.0, 3.0], 18.0), ([4.0, 3.0], 21.0), ([5.5, 3.0], 60.0)];
/// let heat = Interpolator::new(&Domain::new(&plan)?, sensors)?;
///
/// assert_eq!(heat.at([2.5, 3.0])?, Some(19.5));
/// assert_eq!(heat.at([4.9, 3.0])?, Some(21.0)); // the sauna is behind the wall
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Interpolator {
    sites: Searchable,
    /// By rank.
    values: Vec<f64>,
    /// None if the plan is too intricate for ways.
    on_foot: OnceLock<Option<DistanceMap>>,
}

thread_local! {
    static MEMORY: RefCell<(Probe, sibson::Weights)> = RefCell::default();
}

impl Interpolator {
    /// Prepares for probes, from each point and its value.
    ///
    /// # Errors
    /// If a point is not walkable or is given twice, or a value is not finite.
    pub fn new(
        domain: &Domain,
        samples: impl IntoIterator<Item = (impl Into<Spot>, f64)>,
    ) -> Result<Self, FieldError> {
        let (spots, values) = checked(samples)?;
        Ok(Self::of(Searchable::of_spots(domain, spots)?, &values))
    }

    /// The same, but points may repeat. Those on one spot count as one, with their mean value.
    ///
    /// # Errors
    /// As [`new`](Self::new), but for repeats.
    pub fn with_repeats(
        domain: &Domain,
        samples: impl IntoIterator<Item = (impl Into<Spot>, f64)>,
    ) -> Result<Self, FieldError> {
        let (spots, values) = checked(samples)?;
        let (sites, means) = Searchable::of_repeating_spots(domain, spots, |points| {
            points.iter().map(|&point| values[point as usize] / points.len() as f64).sum()
        })?;
        Ok(Self::of(sites, &means))
    }

    fn of(sites: Searchable, values: &[f64]) -> Self {
        let values = (0..sites.len() as u32).map(|rank| values[sites.row(rank) as usize]).collect();
        Self { sites, values, on_foot: OnceLock::new() }
    }

    /// The value at a point. None if it has no way to any of the points; or if it sees none, on a
    /// plan past the limit of [`Ways`].
    ///
    /// # Errors
    /// If the point is not walkable.
    pub fn at(&self, point: impl Into<Spot>) -> Result<Option<f64>, PointFault> {
        let place = self.sites.domain().place(point)?;
        let seen =
            MEMORY.with_borrow_mut(|(probe, weights)| match self.sites.ring_at(place, probe) {
                Ring::OnSite(rank) => Some(self.values[rank as usize]),
                Ring::Around(ring) => weights.mean(place.point, ring, &self.values),
            });
        Ok(seen.or_else(|| self.nearest_on_foot(place)))
    }

    fn nearest_on_foot(&self, place: Place) -> Option<f64> {
        let prepare = || {
            let ways = Ways::new(self.sites.domain()).ok()?;
            let mut ranks = Vec::from_iter(0..self.sites.len());
            ranks.sort_by_key(|&rank| self.sites.row(rank as u32));
            let places = ranks.into_iter().map(|rank| (self.sites.places()[rank], rank));
            let places = places.map(|(place, rank)| (place.point, place, rank));
            Some(DistanceMap::of_places(&ways, places))
        };
        let map = self.on_foot.get_or_init(|| apart(prepare)?).as_ref()?;
        Some(self.values[map.at_place(place)?.target])
    }
}

fn checked(
    samples: impl IntoIterator<Item = (impl Into<Spot>, f64)>,
) -> Result<(Vec<Spot>, Vec<f64>), FieldError> {
    let (spots, values): (Vec<Spot>, Vec<f64>) =
        samples.into_iter().map(|(spot, value)| (spot.into(), value)).unzip();
    match values.iter().position(|value| !value.is_finite()) {
        Some(index) => Err(FieldError::InvalidValue { index, value: values[index] }),
        None => Ok((spots, values)),
    }
}

impl fmt::Debug for Interpolator {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Interpolator").field("sites", &self.sites).finish_non_exhaustive()
    }
}
