//! Shortest ways on foot, and what follows from them: distance matrices, maps and catchments.

mod borders;
mod cells;
mod corners;
mod distance_map;
mod error;
mod matrix;
mod search;
mod spans;

use std::fmt;
use std::sync::Arc;

use crate::domain::{Domain, Place, PointFault};
use crate::geometry::Spot;

pub use cells::WalkingCell;
pub use distance_map::{DistanceMap, Nearest};
pub use error::WalkError;
pub use matrix::DistanceMatrix;

use corners::Corners;

/// A point too near a wall may step this many clearances to get clear of it.
const LONGEST_LEAD: f64 = 2.0;

/// A domain prepared for shortest ways. Cloning is cheap.
///
/// A way may touch walls and corners. It does not cross a wall, or pass through a gap of no width.
/// Which ways exist is decided exactly; their lengths are sums in floating point. Among levels,
/// lengths are measured on the plan, and every stair can be walked in both directions.
///
/// ```
/// use ddn::{Domain, Polygon, Shape, Ways};
///
/// let plan = Shape::from(Polygon::rectangle([0.0, 0.0], [10.0, 6.0]))
///     .with_line([[5.0, 0.0], [5.0, 5.0]]);
/// let ways = Ways::new(&Domain::new(&plan)?)?;
///
/// let way = ways.shortest([2.0, 1.0], [8.0, 1.0])?.expect("the wall has an end");
/// assert_eq!((way.length(), way.spots().len()), (10.0, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Ways {
    domain: Domain,
    clearance: f64,
    /// Of the floor that is clear of the walls. None if there is none.
    corners: Option<Arc<Corners>>,
}

/// A shortest way.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Way {
    length: f64,
    spots: Vec<Spot>,
}

impl Way {
    /// Its length.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// Its start, each corner that it rounds, and its end.
    pub fn spots(&self) -> &[Spot] {
        &self.spots
    }
}

/// Where a point's ways start on the clear floor, and how far it is to there.
#[derive(Clone, Copy)]
struct Entry {
    place: Place,
    lead: f64,
}

impl Ways {
    /// The most pairs of corners that a taut string could join. Each takes 32 bytes.
    pub const MAX_LINKS: usize = 100_000_000;

    /// Prepares the ways of a walker with no width, on the current `rayon` pool.
    ///
    /// # Errors
    /// If the plan has more than [`MAX_LINKS`](Self::MAX_LINKS).
    pub fn new(domain: &Domain) -> Result<Self, WalkError> {
        let corners = Some(Arc::new(Corners::new(domain)?));
        Ok(Self { domain: domain.clone(), clearance: 0.0, corners })
    }

    /// Prepares ways that keep `clearance` from every wall. Needs the feature `simulation`.
    ///
    /// They round corners on polygons, up to 0.5% further out than the true arcs, so a gap must be
    /// that much wider than two clearances. A point nearer to a wall first steps straight to the
    /// nearest clear floor. If that is over two clearances away, it has no ways.
    ///
    /// # Errors
    /// As [`new`](Self::new), or if the clearance is negative or not finite.
    #[cfg(feature = "simulation")]
    pub fn with_clearance(domain: &Domain, clearance: f64) -> Result<Self, WalkError> {
        if !(clearance >= 0.0 && clearance.is_finite()) {
            return Err(WalkError::InvalidClearance { clearance });
        }
        if clearance == 0.0 {
            return Self::new(domain);
        }
        let floor = crate::routing::finely_eroded(domain, clearance)
            .map_err(|_| WalkError::TooIntricate)?;
        let corners = floor.map(|floor| Corners::new(&floor)).transpose()?.map(Arc::new);
        Ok(Self { domain: domain.clone(), clearance, corners })
    }

    /// The domain the ways are in.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }

    /// The shortest way between two points; none if there is no way.
    ///
    /// # Errors
    /// If a point is not walkable.
    pub fn shortest(
        &self,
        from: impl Into<Spot>,
        to: impl Into<Spot>,
    ) -> Result<Option<Way>, WalkError> {
        let (from, to) = (from.into(), to.into());
        let start = self.domain.place(from).map_err(|it| WalkError::source(0, from, it))?;
        let end = self.domain.place(to).map_err(|it| WalkError::target(0, to, it))?;
        if is_same(start, end) {
            return Ok(Some(Way { length: 0.0, spots: vec![from, to] }));
        }
        let entries = self.enter(start).zip(self.enter(end));
        Ok(entries.and_then(|(start, end)| self.join([(from, start), (to, end)])))
    }

    fn join(&self, [(from, start), (to, end)]: [(Spot, Entry); 2]) -> Option<Way> {
        let corners = self.corners.as_ref()?;
        let (length, rounded) = search::shortest(corners, start.place, end.place)?;
        let stepped = |it: Entry| (it.lead > 0.0).then(|| self.domain.spot_of(it.place));
        let rounded = rounded.into_iter().map(|corner| {
            let (point, sheet) = corners.position(corner);
            point.on(self.domain.level_of(sheet))
        });
        let spots = [from].into_iter().chain(stepped(start)).chain(rounded);
        let spots = spots.chain(stepped(end)).chain([to]).collect();
        Some(Way { length: start.lead + length + end.lead, spots })
    }

    fn enter(&self, place: Place) -> Option<Entry> {
        let floor = self.corners.as_ref()?.floor();
        if self.clearance == 0.0 {
            return Some(Entry { place, lead: 0.0 });
        }
        if let Ok(place) = floor.place_on(place.point, place.sheet) {
            return Some(Entry { place, lead: 0.0 });
        }
        let sheets = Vec::from_iter(0..floor.sheet_count());
        let reach = LONGEST_LEAD * self.clearance;
        let holds = floor.footholds(place.point, &sheets, reach, |hold| {
            self.domain.has_straight_way(place, hold.place)
        });
        holds
            .first()
            .map(|it| Entry { place: it.place, lead: it.place.point.distance(place.point) })
    }

    fn places(
        &self,
        spots: &[Spot],
        error: fn(usize, Spot, PointFault) -> WalkError,
    ) -> Result<Vec<Place>, WalkError> {
        let place = |(index, &spot)| self.domain.place(spot).map_err(|it| error(index, spot, it));
        spots.iter().enumerate().map(place).collect()
    }
}

fn is_same(a: Place, b: Place) -> bool {
    a.point == b.point && a.sheet == b.sheet
}

impl fmt::Debug for Ways {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Ways");
        fields.field("domain", &self.domain).field("clearance", &self.clearance);
        fields.finish_non_exhaustive()
    }
}
