//! What it costs a way to pass a door that is shut, or that leads the other way.

use foldhash::HashMap;

use super::Terrain;
use crate::domain::{Place, Sheet, Sheets};
use crate::geometry::{Bounds, Segment};

/// The toll of a door that will open. It is more than any way round, so people wait only if there is
/// none.
pub(crate) const WAIT: f64 = 1e4;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Toll {
    pub(crate) line: Segment,
    pub(crate) sheets: Sheets,
    /// For passing it rightwards, and leftwards. Infinite where nobody may.
    pub(crate) costs: [f64; 2],
}

impl Toll {
    /// What it takes of a short straight way, which begins and ends on these sheets.
    pub(crate) fn on(&self, path: Segment, sheets: [Sheet; 2]) -> f64 {
        let is_here = sheets.iter().any(|sheet| self.sheets.contains(sheet));
        let passing = is_here.then(|| path.passes(self.line)).flatten();
        passing.map_or(0.0, |is_leftward| self.costs[usize::from(is_leftward)])
    }
}

pub(super) fn tolls_on(tolls: &[Toll], path: Segment, sheets: [Sheet; 2]) -> f64 {
    tolls.iter().fold(0.0, |sum, toll| sum + toll.on(path, sheets))
}

/// The tolls on the edges of a terrain.
#[derive(Default)]
pub(super) struct Tariff {
    /// By vertex. Empty if there are no tolls.
    is_by_door: Vec<bool>,
    /// By the vertices from which and to which one walks.
    costs: HashMap<[usize; 2], f64>,
}

impl Tariff {
    pub(super) fn new(terrain: &Terrain, tolls: &[Toll]) -> Self {
        let mut tariff = Self::default();
        let boxes = Vec::from_iter(tolls.iter().map(|it| Bounds::new(it.line.from, it.line.to)));
        let edges = (0..terrain.vertex_count()).filter(|_| !tolls.is_empty()).flat_map(|from| {
            terrain.far_sides(from).iter().flatten().map(move |&to| [from, to as usize])
        });
        for edge in edges {
            let [Some(from), Some(to)]: [Option<Place>; 2] = edge.map(|end| terrain.places[end])
            else {
                continue;
            };
            let span = Bounds::new(from.point, to.point);
            if !boxes.iter().any(|bounds| bounds.meets(&span)) {
                continue;
            }
            let cost = tolls_on(tolls, Segment::new(from.point, to.point), [from.sheet, to.sheet]);
            if cost > 0.0 {
                tariff.is_by_door.resize(terrain.vertex_count(), false);
                edge.into_iter().for_each(|end| tariff.is_by_door[end] = true);
                tariff.costs.insert(edge, cost);
            }
        }
        tariff
    }

    #[inline]
    pub(super) fn is_by_door(&self, vertex: usize) -> bool {
        self.is_by_door.get(vertex) == Some(&true)
    }

    #[inline]
    pub(super) fn cost(&self, from: usize, to: usize) -> f64 {
        if self.is_by_door(from) {
            self.costs.get(&[from, to]).copied().unwrap_or(0.0)
        } else {
            0.0
        }
    }
}
