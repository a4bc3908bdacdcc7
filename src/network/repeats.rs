//! Points that may share spots.

use foldhash::{HashMap, HashMapExt};

use super::adjacency::Adjacency;
use super::{NetworkError, Sites};
use crate::domain::Domain;

/// The spots are numbered in the order of their first points.
pub(super) struct Repeats {
    distinct: Sites,
    spot_of: Vec<u32>,
    points_at: Adjacency,
}

impl Repeats {
    pub(super) fn find(domain: &Domain, sites: &Sites) -> Result<Self, NetworkError> {
        let mut numbers = HashMap::with_capacity(sites.points.len());
        let (mut firsts, mut spot_of) = (Vec::new(), Vec::new());
        for (index, spot) in sites.spots().enumerate() {
            let fault = |fault| NetworkError::InvalidPoint { index, at: spot.point, fault };
            let place = domain.place(spot).map_err(fault)?;
            spot_of.push(*numbers.entry((place.point.bits(), place.sheet)).or_insert_with(|| {
                firsts.push(spot);
                firsts.len() as u32 - 1
            }));
        }
        let points_at = Adjacency::of_pairs(firsts.len(), || spot_of.iter().copied().zip(0..));
        Ok(Self { distinct: firsts.into_iter().collect(), spot_of, points_at })
    }

    pub(super) fn distinct(&self) -> &Sites {
        &self.distinct
    }

    pub(super) fn point_count(&self) -> usize {
        self.spot_of.len()
    }

    pub(super) fn spot_of(&self, point: u32) -> u32 {
        self.spot_of[point as usize]
    }

    /// In ascending order.
    pub(super) fn points_at(&self, spot: u32) -> &[u32] {
        self.points_at.row(spot as usize)
    }
}
